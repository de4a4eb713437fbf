"""A round's tidy tables, their sums, and the workbook and CSV files that carry them."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from questionnaires.exchange.cover import INVENTED, Cover
from questionnaires.exchange.outcomes import MEASURES
from questionnaires.exchange.tables import NOT_AVAILABLE
from questionnaires.exchange.text_files import defuse
from questionnaires.exchange.workbook.sheets import FIRST_ROW, Book, Heading, Sheet, decimals
from questionnaires.method.emissions import COST_PARTS
from sectors.definition import SectorDefinition

FIGURES = (*MEASURES, "emissions_sd", "costed_abatement")
FIGURES_GIVEN, MISSING = "figures", "missing"
ALL_SECTORS = "All sectors"
# Its member states are Parties too, so adding its figures to theirs would count them twice.
UNION = "EU"
UNION_NOTE = "The European Union's own figures stay out of the totals: its members report theirs."
NOTES = (
    "An empty cost is not available; it is never zero. A partial cost leaves out the uncosted "
    "activity, and its cost per tonne the tonnes abated there.",
    "CI is the coefficient of variation, in %, and a spread (sd) one standard deviation. Parties "
    "and sectors count as independent. Money is in euros of 2000.",
    UNION_NOTE,
)


def _columns(*headings: Heading) -> dict[str, Heading]:
    return {heading.name: heading for heading in headings}


def _text(name: str, width: float) -> Heading:
    return Heading(name, name, width=width)


def _number(name: str, number_format: str = "0") -> Heading:
    return Heading(name, name, number_format, max(10, len(name) + 5))


_WHOSE = (_text("party", 9), _text("party_name", 22), _text("sector", 14))
_YEAR, _VERSION, _UNIT = _number("year"), _number("version"), _text("activity_unit", 16)
_FIGURES = (
    *(_number(n, decimals(MEASURES[n].places if n in MEASURES else 1)) for n in FIGURES),
    _text("cost_status", 15),
)
TOTALS = _columns(*_WHOSE, _VERSION, _YEAR, _UNIT, *_FIGURES)
RESULTS = _columns(
    *_WHOSE,
    *(_VERSION, _YEAR, _text("installation", 15), _text("combination", 15), _text("measures", 36)),
    *(_UNIT, *_FIGURES),
)
ANSWERS = _columns(
    *_WHOSE,
    *(_VERSION, _text("table", 9), _text("field", 24), _text("code", 17), _YEAR),
    *(
        _number("value", "General"),
        _text("unit", 9),
        _number("default", "General"),
        _text("text", 70),
    ),
)
STATUS = _columns(
    *_WHOSE,
    *(_text("status", 13), _text("counts_with", 19), _VERSION, _number("edition")),
    *(_text("submitted", 14), _text("late", 8), _text("by_secretariat", 18), _text("reason", 70)),
)


def frame(rows: list[tuple[Any, ...]], columns: Mapping[str, Heading]) -> pd.DataFrame:
    types = {
        name: "Int64" if name in ("year", "version") else "float64"
        for name, heading in columns.items()
        if heading.number_format
    }
    return pd.DataFrame(rows, columns=list(columns)).astype(types)


def add_up(totals: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Sum rows by these columns. A cost that no row has stays missing; spreads add as squares."""
    squared = totals.assign(
        emissions_sd=totals["emissions_sd"] ** 2,
        annual_cost_sd=totals["annual_cost_sd"] ** 2,
        incomplete=totals["cost_status"] != "complete",
        priced=(totals["cost_status"] != NOT_AVAILABLE) & (totals["activity"] > 0),
    )
    groups = squared.groupby(keys, sort=True)
    sums = groups[[*FIGURES, "incomplete", "priced"]].sum(min_count=1)
    unpriced = (sums["incomplete"] > 0) & (sums["priced"] == 0)
    sums.loc[unpriced, [*COST_PARTS, "annual_cost_sd", "costed_abatement"]] = float("nan")
    sums[["emissions_sd", "annual_cost_sd"]] **= 0.5
    sums["emissions_ci"] = (
        100 * sums["emissions_sd"] / sums["emissions"].where(sums["emissions"] > 0)
    )
    abated = sums["costed_abatement"]
    sums["cost_per_tonne_abated"] = sums["annual_cost"] / abated.where(abated > 0)
    sums["cost_status"] = "complete"
    sums.loc[sums["incomplete"] > 0, "cost_status"] = "partial"
    sums.loc[unpriced, "cost_status"] = NOT_AVAILABLE
    sums["parties"] = groups["party"].nunique()
    if "sector" not in keys:
        # Sectors measure their activity in different things.
        sums[["activity", "uncosted_activity"]] = float("nan")
    return sums.drop(columns=["incomplete", "priced"]).reset_index()


@dataclass(frozen=True)
class Coverage:
    sector: SectorDefinition
    with_figures: list[str]
    partly_costed: list[str]
    declared: list[str]
    missing: list[str]
    # Their versions were frozen when the round asked for other years.
    other_years: list[str]

    @property
    def lines(self) -> list[tuple[str, list[str]]]:
        named = (
            ("With figures", self.with_figures),
            ("Only partly costed", self.partly_costed),
            ("Not in every year", self.other_years),
            ("Declared without figures", self.declared),
            ("Missing", self.missing),
        )
        return [(title, parties) for title, parties in named if parties]


@dataclass(frozen=True)
class Tables:
    sectors: Mapping[str, SectorDefinition]
    totals: pd.DataFrame  # by Party, sector and year
    results: pd.DataFrame  # and by combination
    answers: pd.DataFrame
    status: pd.DataFrame

    @cached_property
    def years(self) -> list[int]:
        return sorted(map(int, self.totals["year"].unique()))

    @cached_property
    def counted(self) -> pd.DataFrame:
        return self.totals[self.totals["party"] != UNION]

    @cached_property
    def by_year(self) -> pd.DataFrame:
        return add_up(self.counted, ["year"])

    @cached_property
    def by_sector(self) -> pd.DataFrame:
        return add_up(self.counted, ["sector", "year"])

    @cached_property
    def by_party(self) -> pd.DataFrame:
        return add_up(self.totals, ["party_name", "party", "year"])

    @cached_property
    def coverage(self) -> list[Coverage]:
        found, year_count = [], len(self.years)
        for slug, sector in self.sectors.items():
            status = self.status[self.status["sector"] == slug]
            totals = self.totals[self.totals["sector"] == slug]
            names, counts = status["party_name"], status["counts_with"]
            declared = ~counts.isin([FIGURES_GIVEN, MISSING])
            years = totals["party_name"].value_counts(sort=False)
            found.append(
                Coverage(
                    sector,
                    list(names[counts == FIGURES_GIVEN]),
                    list(totals.loc[totals["cost_status"] != "complete", "party_name"].unique()),
                    [
                        f"{n} ({why})"
                        for n, why in zip(names[declared], counts[declared], strict=True)
                    ],
                    list(names[counts == MISSING]),
                    list(years[years < year_count].index),
                )
            )
        return found


def rows_of(table: pd.DataFrame, columns: Sequence[str]) -> Iterator[tuple[Any, ...]]:
    """Plain Python values, with None for what is missing."""
    missing: Any = None
    values = (table[name].to_numpy(dtype=object, na_value=missing).tolist() for name in columns)
    return zip(*values, strict=True)


def as_csv(table: pd.DataFrame, cover: Cover) -> bytes:
    """A demonstration's notice is a column, so that the file stays one tidy table."""
    notice = [INVENTED] if cover.invented else []
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow([*table.columns, *(["notice"] if notice else [])])
    for row in rows_of(table, list(table.columns)):
        writer.writerow([*(defuse(v) if isinstance(v, str) else v for v in row), *notice])
    return output.getvalue().encode("utf-8-sig")


def as_workbook(tables: Tables, cover: Cover) -> bytes:
    subtitle = f"{cover.round_name} · {cover.status} · {cover.made_at:%Y-%m-%d}"
    book = Book(f"EGTEI consolidated database: {cover.round_name}", subtitle, cover)
    _summary(book.sheet("Summary", "Consolidated emissions and abatement costs"), tables)
    for name, table, columns in (
        ("By Party", tables.totals, TOTALS),
        ("Results", tables.results, RESULTS),
        ("Answers", tables.answers, ANSWERS),
        ("Status", tables.status, STATUS),
    ):
        headings, rows = list(columns.values()), rows_of(table, list(columns))
        if cover.invented:
            headings.append(_text("notice", 55))
            rows = ((*row, INVENTED) for row in rows)
        book.bare_sheet(name).table(0, headings, rows, frozen_columns=3)
    return book.close()


def _summary(sheet: Sheet, tables: Tables) -> None:
    shown = [m for m in MEASURES.values() if m.unit and m.name not in COST_PARTS[:4]]
    headings = [
        Heading("sector", "Sector", width=40),
        Heading("year", "Year", "0", 8),
        Heading("parties", "Parties", "0", 11),
        *(Heading(m.name, f"{m.title}, {m.unit}", decimals(m.places), 15) for m in shown),
        Heading("cost_status", "Cost is", width=12),
    ]
    names = {slug: sector.name for slug, sector in tables.sectors.items()}
    parts = (tables.by_year.assign(sector=ALL_SECTORS), tables.by_sector.replace({"sector": names}))
    rows = (row for part in parts for row in rows_of(part, [h.name for h in headings]))
    row = sheet.table(FIRST_ROW, headings, rows, frozen_columns=0) + 1
    last, width = len(headings) - 1, sum(heading.width for heading in headings)
    units = "; ".join(f"{m.name} {m.unit or 'as activity_unit'}" for m in MEASURES.values())
    for note in (
        *NOTES,
        f"Units on the other sheets: {units}; emissions_sd and costed_abatement t/y.",
    ):
        sheet.paragraph(row, last, note, width, "prose muted")
        row += 1
    for coverage in tables.coverage:
        sheet.put(row + 1, 0, coverage.sector.name, "section")
        row += 2
        for title, parties in coverage.lines:
            sheet.put(row, 0, f"{title}: {len(parties)}", "cell prose")
            sheet.merged(row, 1, last, ", ".join(parties), "cell prose")
            sheet.fit_text(row, ", ".join(parties), width - headings[0].width)
            row += 1
