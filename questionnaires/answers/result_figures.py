"""The figures of a result: their names and units, and what stands in place of a missing one."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from egtei_site.language import N_, _
from questionnaires.answers.table_layout import NOT_AVAILABLE
from questionnaires.method import applicability, curves
from questionnaires.method.assessment import Assessment
from questionnaires.method.costs import UnitResult
from questionnaires.method.display import rounded, significant
from questionnaires.method.emissions import Outcome, YearResult
from questionnaires.method.maybe import Maybe, total
from questionnaires.method.plan_effects import PlannedMeasure
from sectors.definition import SectorDefinition

WITHHELD = "withheld"  # because of an error in the answers
NO_RATIO = "–"  # nothing is abated, or nothing is emitted
PARTIAL_MARK = "*"
_WORDS = {
    WITHHELD: N_("not calculated"),
    NOT_AVAILABLE: N_("n/a"),
    "partial": N_("partial"),
    "complete": N_("complete"),
}


@dataclass(frozen=True)
class ResultFigure:
    name: str
    title: str
    unit: str  # "" for the sector's activity unit
    places: int = 0

    @property
    def is_cost(self) -> bool:
        return self.unit.startswith("€")

    def unit_in(self, sector: SectorDefinition) -> str:
        return self.unit or sector.activity_unit


RESULT_FIGURES = {
    measure.name: measure
    for measure in (
        ResultFigure("activity", N_("Activity"), ""),
        ResultFigure("unabated_emissions", N_("Unabated emissions"), "t/y", 1),
        ResultFigure("emissions", N_("Remaining emissions"), "t/y", 1),
        ResultFigure("emissions_ci", N_("CI of emissions"), "%", 1),
        ResultFigure("abatement", N_("Abatement"), "t/y", 1),
        ResultFigure("annualised_investment", N_("Annualised investment"), "€/y"),
        ResultFigure("fixed_cost", N_("Fixed cost"), "€/y"),
        ResultFigure("variable_cost", N_("Variable cost"), "€/y"),
        ResultFigure("savings", N_("Savings"), "€/y"),
        ResultFigure("annual_cost", N_("Net cost"), "€/y"),
        ResultFigure("annual_cost_sd", N_("Spread of net cost"), "€/y"),
        ResultFigure("cost_per_tonne_abated", N_("Cost per tonne abated"), "€/t"),
        ResultFigure("uncosted_activity", N_("Uncosted activity"), ""),
    )
}
FIGURES = (*RESULT_FIGURES, "emissions_sd", "costed_abatement")
_RATIOS = {
    "emissions_ci": ("emissions_sd", "emissions"),
    "cost_per_tonne_abated": ("annual_cost", "costed_abatement"),
}
_EMISSION_FIGURES = ("unabated_factor", "emission_factor", "emission_factor_ci", "abated")


def in_words(code: str) -> str:
    """A cost's status, or what stands for a missing figure, as people read it.

    Programs get the codes themselves. Any other text comes back as it is.
    """
    return _(_WORDS[code]) if code in _WORDS else code


def figure(outcome: Outcome, name: str) -> Decimal | str:
    """A figure of an outcome, or the word that says why there is none."""
    value: Decimal | None = getattr(outcome, name)
    if value is not None:
        return value
    is_cost = name in RESULT_FIGURES and RESULT_FIGURES[name].is_cost
    if not outcome.costed and (is_cost or name == "costed_abatement"):
        return NOT_AVAILABLE
    if name in _RATIOS and all(getattr(outcome, part) is not None for part in _RATIOS[name]):
        return NO_RATIO
    return WITHHELD


def unit_figure(unit: UnitResult, name: str, kg_in_unit: Decimal = Decimal(1)) -> Decimal | str:
    """A figure of one reference installation, or the word that says why there is none.

    `kg_in_unit` is the size of the unit in which to give an emission factor.
    """
    value: Decimal | None = getattr(unit, name)
    if value is not None:
        return value / kg_in_unit if name == "emission_factor" else value
    if not unit.costed and name not in _EMISSION_FIGURES:
        return NOT_AVAILABLE
    if name == "cost_per_tonne_abated" and None not in (unit.annual_cost, unit.abated):
        return NO_RATIO
    return NO_RATIO if name == "lifetime" and unit.investment == 0 else WITHHELD


def cost_status(outcome: Outcome) -> str:
    if not outcome.costed:
        return NOT_AVAILABLE
    if outcome.uncosted_activity is None:
        return WITHHELD
    return "partial" if outcome.is_partial else "complete"


def further_cost(result: YearResult, measures: Sequence[PlannedMeasure]) -> Decimal | str:
    """What the plan costs beyond the rates with measures, or the word that says why not."""
    sides = (result, result.planned or result)
    pairs = zip(*(side.combinations.values() for side in sides), strict=True)
    costs = set()
    for before, after in pairs:
        if not before.costed and before.activity != after.activity:
            return NOT_AVAILABLE
        costs |= {figure(before, "annual_cost"), figure(after, "annual_cost")}
    found = total(measure.annual_cost for measure in measures)
    return WITHHELD if found is None or WITHHELD in costs else found


def cell_text(outcome: Outcome, measure: ResultFigure) -> str:
    """`figure`, rounded or put in words for people. A partial cost gets PARTIAL_MARK."""
    value = figure(outcome, measure.name)
    if isinstance(value, str):
        return in_words(value)
    partial = outcome.is_partial and measure.is_cost
    return rounded(value, measure.places) + (PARTIAL_MARK if partial else "")


def unit_text(unit: UnitResult, name: str, kg_in_unit: Decimal = Decimal(1)) -> str:
    """`unit_figure`, rounded or put in words for people."""
    if name == "abated" and not unit.has_size:
        return NO_RATIO
    value = unit_figure(unit, name, kg_in_unit)
    if isinstance(value, str):
        return in_words(value)
    return significant(value, 5) if name in (*_EMISSION_FIGURES, "lifetime") else rounded(value)


PLANNED_TITLES = {
    "emissions": N_("Emissions with the plan (WAM)"),
    "annual_cost": N_("Net cost with the plan (WAM)"),
}
# By whether only stated applicabilities count.
LOWEST_TITLES = {
    True: N_("Lowest within stated applicabilities"),
    False: N_("Lowest at the technical upper bound"),
}


def lowest_to_show(assessment: Assessment, year: int, *, stated_only: bool = False) -> Maybe:
    """The lowest emissions. None for a past year, and with `stated_only` if nothing is stated."""
    if assessment.questionnaire.terms.is_past(year):
        return None
    if stated_only and not applicability.stated(assessment, year):
        return None
    return curves.lowest_emissions(assessment, year, stated_only=stated_only)


def lowest_emissions_texts(assessment: Assessment, *, stated_only: bool = False) -> list[str]:
    found = (lowest_to_show(assessment, y, stated_only=stated_only) for y in assessment.years)
    return [NO_RATIO if lowest is None else rounded(lowest, 1) for lowest in found]
