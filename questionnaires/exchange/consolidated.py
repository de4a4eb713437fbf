"""A round's tidy tables, their sums, and the workbook and CSV files that carry them."""

import csv
import io
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from questionnaires.exchange.cover import INVENTED, Cover
from questionnaires.exchange.outcomes import FIGURES, MEASURES
from questionnaires.exchange.sums import SHARED, add_up, with_coverage
from questionnaires.exchange.text_files import defuse
from questionnaires.exchange.workbook.sheets import FIRST_ROW, Book, Heading, Sheet, decimals
from questionnaires.method.emissions import COST_PARTS
from questionnaires.method.money import Footing
from questionnaires.method.terms import DOCUMENT_TERMS, Terms
from sectors.definition import Label

__all__ = ["FIGURES", "add_up"]

FIGURES_GIVEN, MISSING = "figures", "missing"
CONFIDENTIAL = "C"
ALL_SECTORS = "All sectors"
# Its member states are Parties too, so adding its figures to theirs would count them twice.
UNION = "EU"
UNION_NOTE = "The European Union's own figures stay out of the totals: its members report theirs."
NOTES = (
    "An empty cost is not available; it is never zero. A partial cost leaves out the uncosted "
    "activity, and its cost per tonne the tonnes abated there.",
    "CI is the coefficient of variation, in %, and a spread (sd) one standard deviation. Parties "
    "that use the same default share its error; all else counts as independent.",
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
    *(_text("pollutant", 12), _number("price_year"), _number("interest_rate", "General")),
    *(_text("sector_name", 36), _text("nfr", 8)),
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
        _number("price_year"),
    ),
)
STATUS = _columns(
    *_WHOSE,
    *(_text("status", 13), _text("counts_with", 19), _VERSION, _number("edition")),
    *(_text("submitted", 14), _text("late", 8), _text("by_secretariat", 18), _text("reason", 70)),
)


def frame(rows: list[tuple[Any, ...]], columns: Mapping[str, Heading]) -> pd.DataFrame:
    values = zip(*rows, strict=True) if rows else [()] * len(columns)
    return pd.DataFrame(
        {name: _typed(column, columns[name]) for name, column in zip(columns, values, strict=False)}
    )


def _typed(values: Sequence[Any], heading: Heading) -> Any:
    if heading.name in ("year", "version", "price_year"):
        return pd.array(np.array(values, float), "Int64")
    return np.array(values, float if heading.number_format else object)


@dataclass(frozen=True)
class Coverage:
    sector: Label
    with_figures: list[str]
    partly_costed: list[str]
    declared: list[str]
    missing: list[str]
    # Their versions were frozen when the round asked for other years.
    other_years: list[str]
    # And these at another interest rate or price year.
    rebased: list[str] = field(default_factory=list)
    overtaken: list[str] = field(default_factory=list)
    marked: list[str] = field(default_factory=list)

    @property
    def lines(self) -> list[tuple[str, list[str]]]:
        named = (
            ("With figures", self.with_figures),
            ("Only partly costed, or not at all", self.partly_costed),
            ("Not in every year", self.other_years),
            ("Recalculated in the round's money and at its interest rate", self.rebased),
            ("Would change on recalculation", self.overtaken),
            ("Confidential, and included", self.marked),
            ("Declared without figures", self.declared),
            ("Missing", self.missing),
        )
        return [(title, parties) for title, parties in named if parties]


@dataclass(frozen=True)
class Tables:
    sectors: Mapping[str, Label]
    totals: pd.DataFrame  # by Party, sector and year
    results: pd.DataFrame  # and by combination
    answers: pd.DataFrame
    status: pd.DataFrame
    terms: Terms = DOCUMENT_TERMS
    rebased: Collection[tuple[str, str]] = ()  # slug and Party's name, as is the next
    overtaken: Collection[tuple[str, str]] = ()
    marked: Collection[tuple[str, str]] = ()  # confidential, and included
    # Party, its name, slug and pollutant of what is confidential, and in no total.
    hidden: Sequence[tuple[str, str, str, str]] = ()
    notes: Sequence[str] = ()

    def with_hidden(self, table: pd.DataFrame) -> pd.DataFrame:
        """Adds a row without figures for each confidential questionnaire and year."""
        if not self.hidden:
            return table
        rows = [(*row, year, CONFIDENTIAL) for row in self.hidden for year in self.terms.years]
        columns = ["party", "party_name", "sector", "pollutant", "year", "cost_status"]
        return pd.concat([table, pd.DataFrame(rows, columns=columns)], ignore_index=True)

    @property
    def money(self) -> str:
        return Footing("", self.terms.price_year, self.terms.interest_rate).money

    @cached_property
    def years(self) -> list[int]:
        return sorted(map(int, self.totals["year"].unique()))

    @cached_property
    def counted(self) -> pd.DataFrame:
        is_member = self.totals["party"] != UNION
        return self.totals if is_member.all() else self.totals[is_member]

    @cached_property
    def by_year(self) -> pd.DataFrame:
        """And by pollutant, as all sums are."""
        sums = with_coverage(add_up(self.counted, ["year"]), self.counted, "party")
        most = sums.groupby("pollutant", observed=True)["questionnaires"].transform("max")
        return sums.assign(
            covers=[
                text or (f"{count} of {whole} questionnaires" if count < whole else "")
                for text, count, whole in zip(
                    sums["covers"], sums["questionnaires"], most, strict=True
                )
            ]
        )

    @cached_property
    def by_sector(self) -> pd.DataFrame:
        sums = add_up(self.counted, ["sector", "year"])
        return with_coverage(sums, self.counted, "party")

    @cached_property
    def by_party(self) -> pd.DataFrame:
        sums = add_up(self.totals, ["party_name", "party", "year"])
        return with_coverage(sums, self.totals, "sector")

    @cached_property
    def coverage(self) -> list[Coverage]:
        found = {
            slug: Coverage(sector, [], [], [], [], []) for slug, sector in self.sectors.items()
        }
        rows = list(rows_of(self.totals, ["sector", "party_name", "cost_status"]))
        years = Counter([row[:2] for row in rows])
        partly = {row[:2] for row in rows if row[2] != "complete"}
        for slug, name, counts_with in rows_of(
            self.status, ["sector", "party_name", "counts_with"]
        ):
            coverage = found[slug]
            if counts_with == MISSING:
                coverage.missing.append(name)
            elif counts_with != FIGURES_GIVEN:
                coverage.declared.append(f"{name} ({counts_with})")
            else:
                coverage.with_figures.append(name)
                if (slug, name) in partly:
                    coverage.partly_costed.append(name)
                if years[slug, name] < len(self.years):
                    coverage.other_years.append(name)
                if (slug, name) in self.rebased:
                    coverage.rebased.append(name)
                if (slug, name) in self.overtaken:
                    coverage.overtaken.append(name)
                if (slug, name) in self.marked:
                    coverage.marked.append(name)
        return list(found.values())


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
    columns = [name for name in table.columns if name not in SHARED.values()]
    writer.writerow([*columns, *(["notice"] if notice else [])])
    for row in rows_of(table, columns):
        writer.writerow([*(defuse(v) if isinstance(v, str) else v for v in row), *notice])
    return output.getvalue().encode("utf-8-sig")


def as_workbook(tables: Tables, cover: Cover) -> bytes:
    subtitle = f"{cover.round_name} · {cover.status} · {tables.money} · {cover.made_at:%Y-%m-%d}"
    book = Book(f"EGTEI consolidated database: {cover.round_name}", subtitle, cover)
    _summary(book.sheet("Summary", "Consolidated emissions and abatement costs"), tables)
    for name, table, columns in (
        ("By Party", tables.with_hidden(tables.totals), TOTALS),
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
        Heading("pollutant", "Pollutant", width=12),
        Heading("covers", "Covers only", width=22),
    ]
    names = {slug: sector.name for slug, sector in tables.sectors.items()}
    order = {slug: at for at, slug in enumerate(names)}
    by_sector = tables.by_sector.sort_values("sector", key=lambda s: s.map(order), kind="stable")
    by_year = tables.by_year.sort_values("pollutant", kind="stable")
    is_mixed = by_year["pollutant"].nunique() > 1
    labels = [
        f"{ALL_SECTORS}, {name}" if is_mixed else ALL_SECTORS for name in by_year["pollutant"]
    ]
    parts = (by_year.assign(sector=labels), by_sector.replace({"sector": names}))
    rows = (row for part in parts for row in rows_of(part, [h.name for h in headings]))
    row = sheet.table(FIRST_ROW, headings, rows, frozen_columns=0) + 1
    last, width = len(headings) - 1, sum(heading.width for heading in headings)
    units = "; ".join(f"{m.name} {m.unit or 'as activity_unit'}" for m in MEASURES.values())
    for note in (
        f"Money is in {tables.money}. Each total is of one pollutant. Answers are in the money "
        "that their unit and price_year name.",
        *tables.notes,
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
