"""One pollutant's facts, from which a page or a report takes every sentence, chart and table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from questionnaires.method.potential import Part
from questionnaires.reports import abatement_findings, coverage, plan_findings, trend, trend_charts
from questionnaires.reports.colours import Palette
from questionnaires.reports.further_abatement import USUAL_PRICE, FurtherAbatement
from questionnaires.reports.pollutant_sums import Link, Overview, no_link, overviews
from questionnaires.reports.report_elements import Chart, Section, joined
from questionnaires.reports.tidy import TidyTables, rows_of
from questionnaires.reports.trend import YearSum

Parts = Callable[[int, str], Sequence[Part]]  # the abatement options of a year and a pollutant


@dataclass(frozen=True)
class Facts:
    overview: Overview
    year: int  # that the rankings and the further abatement are of
    parts: Parts | None = None  # None where further abatement is not wanted
    price: int = USUAL_PRICE

    @property
    def pollutant(self) -> str:
        return self.overview.pollutant

    @cached_property
    def further(self) -> FurtherAbatement:
        return self._further(self.year)

    def _further(self, year: int) -> FurtherAbatement:
        is_past = self.overview.tables.terms.is_past(year)
        parts = self.parts(year, self.pollutant) if self.parts and not is_past else ()
        return FurtherAbatement(parts, year, is_past, self.price)

    @cached_property
    def years(self) -> list[YearSum]:
        """The totals. A Party's also have their lowest emissions."""
        if not self.overview.tables.party:
            return self.overview.years
        return [
            with_lowest(
                total, self.further if total.year == self.year else self._further(total.year)
            )
            for total in self.overview.years
        ]

    def lead(self, title: str = "") -> Section:
        """The main findings, and under them what qualifies them."""
        paragraphs = (
            trend.describe(self.years, self.pollutant),
            abatement_findings.describe(self.further),
        )
        remarks = (
            [
                coverage.describe(self.overview.tables, self.pollutant),
                *trend.uncertainty(self.years),
            ],
            abatement_findings.qualifications(self.further),
        )
        return Section(title, joined(paragraphs), remarks=joined(remarks))

    def trend_charts(self) -> list[Chart]:
        return [
            trend_charts.emissions_chart(self.years, self.pollutant),
            trend_charts.cost_chart(self.years, self.overview.tables.money),
        ]

    def plans(self) -> Section:
        """The additional measures. Empty where no questionnaire of the totals has a plan."""
        tables = self.overview.tables
        if not tables.plans:
            return Section("")
        counted = set(rows_of(tables.counted, ["party", "sector", "pollutant"]))
        answers = {(party, slug) for party, slug, name in counted if name == self.pollutant}
        plans = [plan for plan in tables.plans if (plan.party, plan.sector.slug) in answers]
        return plan_findings.section(self.years, plans, self.year, self.overview.palette, answers)

    def rankings(self) -> list[Chart]:
        return [self.overview.by_sector(self.year), self.overview.by_party(self.year)]


def gather(
    tables: TidyTables,
    palette: Palette,
    parts: Parts | None = None,
    *,
    link: Link = no_link,
    year: int | None = None,
    price: int = USUAL_PRICE,
) -> list[Facts]:
    """The facts of each pollutant that has figures, in its last full year unless one is chosen."""
    return [
        Facts(overview, year or overview.last_year, parts, price)
        for overview in overviews(tables, palette, link)
    ]


def with_lowest(total: YearSum, further: FurtherAbatement) -> YearSum:
    """The total with its lowest emissions, if every questionnaire in it has them."""
    if not further.parts or len(further.known) < len(further.parts):
        return total
    room = further.total
    return replace(
        total,
        lowest_emissions=room.emissions - room.upper_bound,
        lowest_stated_emissions=room.emissions - room.avoidable if further.stated_by else None,
    )
