"""What one or many questionnaires could abate in a year, and at what cost."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto

from egtei_site.language import N_, _
from questionnaires.method import curves
from questionnaires.method.assessment import Assessment
from questionnaires.method.curves import Curve, CurveStep, Plan
from questionnaires.method.display import rounded
from questionnaires.method.emissions import Outcome, add_up
from questionnaires.method.maybe import Maybe
from questionnaires.method.questions import ZERO
from sectors.definition import SectorLabel

NO_COSTS = "none of its activity has a cost"


class NoCurveReason(Enum):
    """Why a questionnaire has no cost curve in a year."""

    NO_COSTS = auto()
    NOT_ASKED = auto()
    FIRST_YEAR = auto()
    IN_ERROR = auto()

    @classmethod
    def from_stored(cls, stored: str, year: int) -> "NoCurveReason | None":
        return next((reason for reason in cls if reason.stored(year) == stored), None)

    def stored(self, year: int) -> str:
        return _STORED_REASONS[self].format(year=year)

    def in_words(self, year: int) -> str:
        return _(_SHOWN_REASONS[self], year=year)


# Submitted versions hold these texts, so they never change. Reword only the table after this one.
_STORED_REASONS = {
    NoCurveReason.NO_COSTS: NO_COSTS,
    NoCurveReason.NOT_ASKED: "it was submitted when the round did not ask for {year}",
    NoCurveReason.FIRST_YEAR: "{year} is its first year, which has no applicabilities",
    NoCurveReason.IN_ERROR: "answers that the curve needs are missing or in error",
}
_SHOWN_REASONS = {
    # Translators: why a questionnaire ("it") has no cost curve.
    NoCurveReason.NO_COSTS: N_("none of its activity has a cost"),
    # Translators: why a questionnaire ("it") has no cost curve.
    NoCurveReason.NOT_ASKED: N_("it was submitted when the round did not ask for {year}"),
    # Translators: why a questionnaire ("it") has no cost curve.
    NoCurveReason.FIRST_YEAR: N_("{year} is its first year, which has no applicabilities"),
    # Translators: why a questionnaire has no cost curve.
    NoCurveReason.IN_ERROR: N_("answers that the curve needs are missing or in error"),
}


class UnreachableError(Exception):
    """No mix meets a ceiling. The message says why."""


@dataclass(frozen=True)
class Owner:
    """One Party's sector, with no more of its results than a curve needs."""

    party: str
    sector: SectorLabel
    reported: dict[str, Decimal]  # activity, by combination
    uncosted: tuple[str, ...]

    def name(self, code: str) -> str:
        return self.sector.combination_names[code]


@dataclass(frozen=True)
class AbatementOptions:
    """What one questionnaire could abate in one year."""

    reported: Outcome | None = None
    lowest_emissions: Maybe = None
    why_no_curve: str = ""  # see `NoCurveReason.stored`; empty where there is a curve
    tonnes: dict[str, Decimal] = field(default_factory=dict)  # as reported, by combination
    uncosted: tuple[str, ...] = ()
    # The cheapest mix, and the steps from it: source, target, activity, abatement, marginal cost.
    emissions: Decimal = ZERO
    annual_cost: Decimal = ZERO
    mix: dict[str, Decimal] = field(default_factory=dict)
    steps: tuple[tuple[str, str, Decimal, Decimal, Decimal], ...] = ()
    # Only shown, never computed with. The measures of the cheapest mix: code, t/y and €/t.
    first_steps: tuple[tuple[str, float, float], ...] = ()
    # By combination, what the cleanest mix avoids beyond the reported one, in t/y.
    reachable: dict[str, float] = field(default_factory=dict)

    def curve(self, owner: int) -> Curve:
        steps = tuple([CurveStep(*step, owner) for step in self.steps])
        mix = {(owner, code): activity for code, activity in self.mix.items()}
        return Curve(self.emissions, self.annual_cost, steps, mix)


@dataclass(frozen=True)
class Costless:
    """A sector's questionnaires that have no curve, only because they have no costs."""

    sector: str
    reported: Outcome
    lowest_emissions: Decimal
    parties: tuple[str, ...]


@dataclass(frozen=True)
class Potential:
    """The merged cost curve of a year, beside what the questionnaires on it have reported."""

    year: int
    owners: tuple[Owner, ...]
    curve: Curve
    reported: Outcome
    lowest_emissions: Decimal
    # Party, sector and reason of each questionnaire that has no curve in this year.
    skipped: tuple[tuple[str, str, str], ...]
    costless: tuple[Costless, ...] = ()

    @property
    def questionnaires(self) -> int:
        return len(self.owners) + len(self.skipped)

    @property
    def reported_emissions(self) -> Decimal:
        return self.reported.emissions or ZERO

    @property
    def least_cost_as_reported(self) -> Decimal:
        """The least cost of emitting no more than the reported mix does."""
        return self.plan(max(self.reported_emissions, self.curve.cleanest)).annual_cost

    @property
    def excess_cost(self) -> Decimal:
        """What the reported mix costs more than the cheapest one with its emissions, in €/y."""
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
        """The cheapest mix under a ceiling in t/y. Raises UnreachableError if there is none."""
        if plan := self.curve.cheapest_under(ceiling):
            return plan
        if ceiling < self.lowest_emissions:
            raise UnreachableError(
                _(
                    "No mix reaches {ceiling} t/y. Within the applicabilities, "
                    "the lowest emissions are {lowest} t/y.",
                    ceiling=rounded(ceiling, 2),
                    lowest=rounded(self.lowest_emissions, 2),
                )
            )
        raise UnreachableError(
            _(
                "No mix reaches {ceiling} t/y at a known cost. The curve ends at {lowest} t/y; "
                "going lower changes the share of options whose cost is not available.",
                ceiling=rounded(ceiling, 2),
                lowest=rounded(self.curve.cleanest, 2),
            )
        )


def potential(parts: Iterable[tuple[str, Assessment]], year: int) -> Potential:
    """Merge the curves of assessments, each given with its Party's name."""
    return merged(
        ((party, a.questionnaire.sector, abatement_options(a, year)) for party, a in parts), year
    )


def merged(parts: Iterable[tuple[str, SectorLabel, AbatementOptions]], year: int) -> Potential:
    """One curve for many questionnaires, each given with its Party's name and its sector.

    Raises MixedResultBasesError rather than trade one pollutant or money against another.
    """
    owners: list[Owner] = []
    costless: dict[str, list[tuple[str, Outcome, Decimal]]] = {}
    own_curves = []
    outcomes = []
    skipped = []
    lowest = ZERO
    for party, sector, part in parts:
        if part.reported is None or part.lowest_emissions is None:
            skipped.append((party, sector.name, _in_words(part.why_no_curve, year)))
        elif part.why_no_curve:
            skipped.append((party, sector.name, _in_words(part.why_no_curve, year)))
            costless.setdefault(sector.name, []).append(
                (party, part.reported, part.lowest_emissions)
            )
        else:
            own_curves.append(part.curve(len(owners)))
            owners.append(Owner(party, sector, part.tonnes, part.uncosted))
            outcomes.append(part.reported)
            lowest += part.lowest_emissions
    apart = tuple(_costless(name, rows) for name, rows in costless.items())
    curve = curves.merge(own_curves)
    return Potential(year, tuple(owners), curve, add_up(outcomes), lowest, tuple(skipped), apart)


def _in_words(stored: str, year: int) -> str:
    reason = NoCurveReason.from_stored(stored, year)
    return reason.in_words(year) if reason else stored


def _costless(sector: str, rows: list[tuple[str, Outcome, Decimal]]) -> Costless:
    parties, reported, lowest = zip(*rows, strict=True)
    return Costless(sector, add_up(reported), sum(lowest, ZERO), parties)


def not_asked(year: int) -> AbatementOptions:
    return AbatementOptions(why_no_curve=NoCurveReason.NOT_ASKED.stored(year))


def abatement_options(assessment: Assessment, year: int) -> AbatementOptions:
    if year not in assessment.years:
        return not_asked(year)
    if year == assessment.questionnaire.terms.first_year:
        return AbatementOptions(why_no_curve=NoCurveReason.FIRST_YEAR.stored(year))
    result = assessment.years[year]
    lowest = curves.lowest_emissions(assessment, year)
    reachable = {code: float(n) for code, n in curves.reachable(assessment, year).items()}
    if lowest is not None and not curves.has_costs(assessment, year):
        why = NoCurveReason.NO_COSTS.stored(year)
        return AbatementOptions(result.total, lowest, why, reachable=reachable)
    curve = curves.cost_curve(assessment, year)
    if curve is None:
        return AbatementOptions(why_no_curve=NoCurveReason.IN_ERROR.stored(year))
    return AbatementOptions(
        reported=result.total,
        lowest_emissions=lowest,
        tonnes={code: tonnes or ZERO for code, tonnes in result.tonnes.items()},
        uncosted=tuple(code for code, unit in assessment.combinations.items() if not unit.costed),
        emissions=curve.emissions,
        annual_cost=curve.annual_cost,
        mix={code: activity for (_owner, code), activity in curve.mix.items()},
        steps=tuple(
            (s.source, s.target, s.activity, s.abatement, s.marginal_cost) for s in curve.steps
        ),
        first_steps=tuple(
            (step.target, float(step.abatement), float(step.marginal_cost))
            for step in curves.cheapest_measures(assessment, year, curve)
        ),
        reachable=reachable,
    )
