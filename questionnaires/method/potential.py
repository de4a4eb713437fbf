"""What one or many questionnaires could abate in a year, and at what cost."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from questionnaires.method import curves
from questionnaires.method.assessment import Assessment
from questionnaires.method.curves import Curve, Plan
from questionnaires.method.display import rounded
from questionnaires.method.emissions import Outcome, add_up
from questionnaires.method.questions import ZERO
from sectors.definition import SectorDefinition


class UnreachableError(Exception):
    """No mix meets a ceiling. The message says why."""


@dataclass(frozen=True)
class Owner:
    """One Party's sector, with no more of its results than a curve needs."""

    party: str
    sector: SectorDefinition
    reported: dict[str, Decimal]  # activity, by combination
    uncosted: tuple[str, ...]

    def name(self, code: str) -> str:
        return self.sector.name_of(self.sector.combination(code))


@dataclass(frozen=True)
class Potential:
    year: int
    owners: tuple[Owner, ...]
    curve: Curve
    reported: Outcome
    lowest_emissions: Decimal
    # Party, sector and reason of each questionnaire that has no curve in this year.
    skipped: tuple[tuple[str, str, str], ...]

    @property
    def reported_emissions(self) -> Decimal:
        return self.reported.emissions or ZERO

    @property
    def least_cost_as_reported(self) -> Decimal:
        """The least cost of emitting no more than the reported mix does."""
        return self.plan(max(self.reported_emissions, self.curve.cleanest)).annual_cost

    @property
    def excess_cost(self) -> Decimal:
        excess = (self.reported.annual_cost or ZERO) - self.least_cost_as_reported
        return max(ZERO, round(excess, 6))

    @property
    def left_out(self) -> dict[tuple[str, str, str], list[str]]:
        """The Parties that have no cost for a combination, by its sector, code and name."""
        found: dict[tuple[str, str, str], list[str]] = {}
        for owner in self.owners:
            for code in owner.uncosted:
                found.setdefault((owner.sector.name, code, owner.name(code)), []).append(
                    owner.party
                )
        return found

    def ceiling_for_cut(self, per_cent: Decimal) -> Decimal:
        return self.reported_emissions * (100 - per_cent) / 100

    def plan(self, ceiling: Decimal) -> Plan:
        if plan := self.curve.cheapest_under(ceiling):
            return plan
        asked = f"No mix reaches {rounded(ceiling, 2)} t/y"
        if ceiling < self.lowest_emissions:
            raise UnreachableError(
                f"{asked}. Within the applicabilities, the lowest emissions are "
                f"{rounded(self.lowest_emissions, 2)} t/y."
            )
        raise UnreachableError(
            f"{asked} at a known cost. The curve ends at {rounded(self.curve.cleanest, 2)} t/y; "
            "going lower changes the share of options whose cost is not available."
        )


def potential(parts: Iterable[tuple[str, Assessment]], year: int) -> Potential:
    """Merge the curves of assessments, each given with its Party's name."""
    owners: list[Owner] = []
    found, outcomes, skipped, lowest = [], [], [], ZERO
    for party, assessment in parts:
        sector = assessment.questionnaire.sector
        curve = (
            curves.cost_curve(assessment, year, len(owners)) if year in assessment.years else None
        )
        if curve is None:
            skipped.append((party, sector.name, _why_no_curve(assessment, year)))
            continue
        result = assessment.years[year]
        reported = {code: tonnes or ZERO for code, tonnes in result.tonnes.items()}
        uncosted = tuple(code for code, unit in assessment.combinations.items() if not unit.costed)
        owners.append(Owner(party, sector, reported, uncosted))
        found.append(curve)
        outcomes.append(result.total)
        lowest += curves.lowest_emissions(assessment, year) or ZERO
    curve = curves.merge(found)
    return Potential(year, tuple(owners), curve, add_up(outcomes), lowest, tuple(skipped))


def _why_no_curve(assessment: Assessment, year: int) -> str:
    if year not in assessment.years:
        return f"it was submitted when the round did not ask for {year}"
    if year == assessment.questionnaire.terms.first_year:
        return f"{year} is its first year, which has no applicabilities"
    if not assessment.years[year].total.costed:
        return "none of its activity has a cost"
    return "answers that the curve needs are missing or in error"
