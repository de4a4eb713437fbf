"""A round's results, answers and statuses as pandas tables: their columns, and their sums."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from egtei_site.accounts.parties import PARTIES
from egtei_site.language import N_, _, conventions, pgettext
from egtei_site.language.conventions import alphabetical
from questionnaires.answers.numbers import NOTATION_KEYS
from questionnaires.answers.planned_years import PlannedYear
from questionnaires.answers.result_figures import FIGURES, RESULT_FIGURES
from questionnaires.method.money import ResultBasis
from questionnaires.method.terms import DOCUMENT_TERMS, Terms
from questionnaires.reports.sums import OWN_CI, WORKING, Gap, add_up, with_coverage, with_gaps
from questionnaires.workbook.appearance import decimals
from questionnaires.workbook.book_writer import Heading
from sectors.definition import SectorLabel

FIGURES_GIVEN, MISSING = "figures", "missing"
IN_ERROR = N_("answers are missing or in error")
# What `counts_with` may hold in place of figures. These are its codes; people see the titles.
_STATES = {
    N_("not occurring"): N_("Not occurring"),
    N_("not estimated"): N_("Not estimated"),
    N_("included elsewhere"): N_("Included elsewhere"),
    N_("confidential"): N_("Confidential"),
    IN_ERROR: N_("Answers are missing or in error"),
}
CONFIDENTIAL = "C"
_MOST_NAMED = 10
_PLANNED_COLUMNS = ("emissions", "emissions_sd", "annual_cost", "annual_cost_sd", "cost_status")
# Its member states are Parties too, so adding its figures to theirs would count them twice.
UNION = "EU"
UNION_NOTE = N_(
    "The European Union's own figures stay out of the totals: its members report theirs."
)
NOTES = (
    N_(
        "An empty cost is not available; it is never zero. A partial cost leaves out the activity "
        "without a cost. Its cost per tonne also leaves out the tonnes abated there."
    ),
    N_(
        "CI is the coefficient of variation, in %, and a spread (sd) is one standard deviation. "
        "Parties that use the same default share its error; all other errors are treated as "
        "independent."
    ),
    UNION_NOTE,
    # Translators: the words with “_” are names of columns and stay English.
    N_("To add up rows of the other sheets, take one pollutant and year, and in_total TRUE."),
)


def probably_wrong_notes(names: Sequence[str]) -> list[str]:
    """The warning on these questionnaires, if there are any."""
    listed = list(names[:_MOST_NAMED])
    if more := len(names) - len(listed):
        listed.append(_("others: {count}", count=more))
    note = _(
        "These results include figures that are probably wrong, perhaps by a factor of 1 000: "
        "{names}.",
        names=conventions.listed(listed),
    )
    return [note] if names else []


def state_title(counts_with: str) -> str:
    """Why a questionnaire has no figures in the sums, in the current language."""
    return pgettext("coverage", "Missing") if counts_with == MISSING else _(_STATES[counts_with])


def _columns(*headings: Heading) -> dict[str, Heading]:
    return {heading.name: heading for heading in headings}


def text_column(name: str, width: float) -> Heading:
    return Heading(name, name, width=width)


def _number(name: str, number_format: str = "0") -> Heading:
    return Heading(name, name, number_format, max(10, len(name) + 5))


_PARTY_AND_SECTOR = (
    text_column("party", 9),
    text_column("party_name", 22),
    text_column("sector", 14),
)
_YEAR = _number("year")
_VERSION = _number("version")
_UNIT = text_column("activity_unit", 16)
_FIGURES = (
    *(
        _number(n, decimals(RESULT_FIGURES[n].places if n in RESULT_FIGURES else 1))
        for n in FIGURES
    ),
    text_column("cost_status", 15),
    text_column("pollutant", 12),
    _number("price_year"),
    _number("interest_rate", "General"),
    text_column("sector_name", 36),
    text_column("nfr", 8),
)
TOTALS = _columns(*_PARTY_AND_SECTOR, _VERSION, _YEAR, _UNIT, *_FIGURES)
WORKING_TOTALS = TOTALS | _columns(_number(OWN_CI))
RESULT_FIGURE_ROWS = _columns(
    *_PARTY_AND_SECTOR,
    _VERSION,
    _YEAR,
    text_column("installation", 15),
    text_column("combination", 15),
    text_column("measures", 36),
    _UNIT,
    *_FIGURES,
)
# What an export adds to its rows of figures. They come last, so that the others keep their places.
MARKS = _columns(
    text_column("in_total", 12),
    text_column("notation_key", 16),
    text_column("gains_sector", 16),
    text_column("gains_activity", 17),
)
RESULTS = RESULT_FIGURE_ROWS | MARKS
ANSWER_COLUMNS = _columns(
    text_column("table", 9),
    text_column("field", 24),
    text_column("code", 17),
    _YEAR,
    _number("value", "General"),
    text_column("unit", 9),
    _number("default", "General"),
    text_column("text", 70),
    _number("price_year"),
)
ANSWERS = _columns(*_PARTY_AND_SECTOR, _VERSION) | ANSWER_COLUMNS
STATUS = _columns(
    *_PARTY_AND_SECTOR,
    text_column("status", 13),
    text_column("counts_with", 19),
    _VERSION,
    _number("edition"),
    text_column("submitted", 14),
    text_column("late", 8),
    text_column("by_secretariat", 18),
    text_column("reason", 70),
)


def frame(rows: list[tuple[Any, ...]], columns: Mapping[str, Heading]) -> pd.DataFrame:
    """These rows as a table, typed by their headings. Values beyond the columns are dropped."""
    values = zip(*rows, strict=True) if rows else [()] * len(columns)
    return pd.DataFrame(
        {name: _typed(column, columns[name]) for name, column in zip(columns, values, strict=False)}
    )


def _typed(values: Sequence[Any], heading: Heading) -> Any:
    if heading.name in ("year", "version", "price_year"):
        return pd.array(np.array(values, float), "Int64")
    return np.array(values, float if heading.number_format else object)


def with_marks(table: pd.DataFrame, sectors: Mapping[str, SectorLabel]) -> pd.DataFrame:
    """Adds the columns `MARKS`. A row without figures has its notation key as `cost_status`."""
    is_declared = table["cost_status"].isin(list(NOTATION_KEYS))
    codes = {slug: sector.gains_codes for slug, sector in sectors.items()}
    return table.assign(
        in_total=~is_declared & (table["party"] != UNION),
        notation_key=table["cost_status"].where(is_declared, ""),
        gains_sector=table["sector"].map({slug: pair[0] for slug, pair in codes.items()}),
        gains_activity=table["sector"].map({slug: pair[1] for slug, pair in codes.items()}),
    )


@dataclass(frozen=True)
class Coverage:
    """The Parties of one sector, by their names in the current language."""

    sector: SectorLabel
    with_figures: list[str]
    partly_costed: list[str]
    declared: list[str]
    missing: list[str]
    # Their versions were frozen when the round asked for other years.
    other_years: list[str]
    # Their versions were frozen at another interest rate or price year.
    rebased: list[str] = field(default_factory=list)
    to_recalculate: list[str] = field(default_factory=list)
    marked: list[str] = field(default_factory=list)  # confidential, and included
    apart: list[str] = field(default_factory=list)  # the European Union, with figures

    @property
    def lines(self) -> list[tuple[str, list[str]]]:
        """The title and the Parties of each group that has any."""
        named = (
            (_("With figures"), self.with_figures),
            (_("Some or all costs are not available"), self.partly_costed),
            (_("Not in every year"), self.other_years),
            (_("Recalculated in the round's money and at its interest rate"), self.rebased),
            (_("Would change on recalculation"), self.to_recalculate),
            (_("Confidential, and included"), self.marked),
            (_("With figures, but in no total"), self.apart),
            (_("Declared without figures"), self.declared),
            # Translators: said of one Party or sector, or of several: “No answer”.
            (pgettext("coverage", "Missing"), self.missing),
        )
        return [(title, parties) for title, parties in named if parties]


@dataclass(frozen=True)
class SectorPlan:
    """One Party's additional measures in one sector."""

    party: str
    party_name: str  # in English
    sector: SectorLabel
    years: Mapping[int, PlannedYear]


@dataclass(frozen=True)
class TidyTables:
    """The tables of a round or of one Party, with sums that are computed once, when first used.

    The frames are English, for programs. `sectors` and `notes` are in the current language.
    """

    sectors: Mapping[str, SectorLabel]
    totals: pd.DataFrame  # by Party, sector and year
    results: pd.DataFrame  # and by combination
    answers: pd.DataFrame
    status: pd.DataFrame
    terms: Terms = DOCUMENT_TERMS
    # These three hold a sector's slug and a Party's English name. See `Coverage`.
    rebased: Collection[tuple[str, str]] = ()
    to_recalculate: Collection[tuple[str, str]] = ()
    marked: Collection[tuple[str, str]] = ()  # confidential, and included
    # Party, its name, slug and pollutant of what is confidential, and in no total.
    hidden: Sequence[tuple[str, str, str, str]] = ()
    notes: Sequence[str] = ()
    party: str = ""  # its code, where they are of one Party alone
    # The same as `hidden`, and the notation key, of the other questionnaires without figures.
    declared: Sequence[tuple[str, str, str, str, str]] = ()
    plans: Sequence[SectorPlan] = ()  # none of the frames above includes them

    def with_hidden(self, table: pd.DataFrame) -> pd.DataFrame:
        """For export: with its marks, and a row a year for each questionnaire without figures."""
        without = [*((*row, CONFIDENTIAL) for row in self.hidden), *self.declared]
        if without:
            rows = [(*row, year) for row in without for year in self.terms.years]
            columns = ["party", "party_name", "sector", "pollutant", "cost_status", "year"]
            table = pd.concat([table, pd.DataFrame(rows, columns=columns)], ignore_index=True)
        return with_marks(table, self.sectors)

    @property
    def money(self) -> str:
        """Such as “euros of 2000, at 4 % interest”."""
        return ResultBasis("", self.terms.price_year, self.terms.interest_rate).money

    @cached_property
    def years(self) -> list[int]:
        return sorted(map(int, self.totals["year"].unique()))

    @cached_property
    def counted(self) -> pd.DataFrame:
        """The totals that go into sums over Parties: all but the European Union's."""
        is_member = self.totals["party"] != UNION
        return self.totals if self.party or is_member.all() else self.totals[is_member]

    @cached_property
    def planned_totals(self) -> pd.DataFrame:
        """The main figures of `totals` with additional measures. Without a plan, a row stays."""
        plans = {(p.party, p.sector.slug, y): n for p in self.plans for y, n in p.years.items()}
        planned = [plans.get(key) for key in rows_of(self.totals, ["party", "sector", "year"])]
        table = self.totals.drop(columns=[*FIGURES, *WORKING], errors="ignore")
        for name in _PLANNED_COLUMNS:
            pairs = zip(planned, self.totals[name].tolist(), strict=True)
            values = [getattr(plan, name) if plan else own for plan, own in pairs]
            table[name] = _typed(values, TOTALS[name])
        return table.assign(unabated_emissions=self.totals["unabated_emissions"])

    @cached_property
    def by_year(self) -> pd.DataFrame:
        """The sums over all Parties and sectors, for each year and pollutant."""
        sums = with_coverage(add_up(self.counted, ["year"]), self.counted, "party")
        most = sums.groupby("pollutant", observed=True)["questionnaires"].transform("max")
        gaps = [
            gap or (Gap(count, whole, "questionnaire") if count < whole else None)
            for (gap, count), whole in zip(
                rows_of(sums, ["gap", "questionnaires"]), most, strict=True
            )
        ]
        return with_gaps(sums, gaps)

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
        years = Counter((slug, name) for slug, name, _status in rows)
        partly = {(slug, name) for slug, name, status in rows if status != "complete"}
        states = list(rows_of(self.status, ["sector", "party_name", "counts_with"]))
        names = {name: _(name) for name in {row[1] for row in states}}
        order = {name: alphabetical(shown) for name, shown in names.items()}
        for slug, name, counts_with in sorted(states, key=lambda row: order[row[1]]):
            coverage = found[slug]
            shown = names[name]
            if counts_with == MISSING:
                coverage.missing.append(shown)
            elif counts_with != FIGURES_GIVEN:
                coverage.declared.append(f"{shown} ({_(counts_with)})")
            elif name == PARTIES[UNION] and not self.party:
                coverage.apart.append(shown)
            else:
                coverage.with_figures.append(shown)
                if (slug, name) in partly:
                    coverage.partly_costed.append(shown)
                if years[slug, name] < len(self.years):
                    coverage.other_years.append(shown)
                if (slug, name) in self.rebased:
                    coverage.rebased.append(shown)
                if (slug, name) in self.to_recalculate:
                    coverage.to_recalculate.append(shown)
                if (slug, name) in self.marked:
                    coverage.marked.append(shown)
        return list(found.values())


def rows_of(table: pd.DataFrame, columns: Sequence[str]) -> Iterator[tuple[Any, ...]]:
    """Plain Python values, with None for what is missing."""
    missing: Any = None
    values = (table[name].to_numpy(dtype=object, na_value=missing).tolist() for name in columns)
    return zip(*values, strict=True)
