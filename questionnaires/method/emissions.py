"""A country's emissions and costs in one year, by combination, by installation and in total."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from questionnaires.method.answers import Address, Field
from questionnaires.method.costs import KG_PER_TONNE, PER_CENT, UnitResult
from questionnaires.method.inputs import Inputs, Mixes
from questionnaires.method.maybe import (
    Maybe,
    difference,
    in_quadrature,
    known,
    product,
    ratio,
    total,
)
from questionnaires.method.money import MixedResultBasesError, ResultBasis
from questionnaires.method.questions import HUNDRED, ZERO

COST_PARTS = ("annualised_investment", "fixed_cost", "variable_cost", "savings", "annual_cost")
# Combinations, each after its weight: an activity, or a number of reference installations.
_Weighted = Sequence[tuple[Decimal, UnitResult]]


@dataclass(frozen=True)
class Outcome:
    """Activity in the sector's unit, emissions in t/y, costs in €/y.

    A figure is None where an error withholds it. Costs leave out the uncosted activity, and are
    None too where that is all the activity there is: then `costed` is false.
    """

    activity: Maybe
    uncosted_activity: Maybe
    unabated_emissions: Maybe
    emissions: Maybe
    emissions_sd: Maybe
    costed: bool
    costed_abatement: Maybe
    annualised_investment: Maybe
    fixed_cost: Maybe
    variable_cost: Maybe
    savings: Maybe
    annual_cost: Maybe
    annual_cost_sd: Maybe
    result_basis: ResultBasis | None = None
    # What each default adds to the two spreads. These parts do not average out in a sum.
    shared_emissions: Mapping[str, Decimal] = field(default_factory=dict)
    shared_costs: Mapping[str, Decimal] = field(default_factory=dict)

    @property
    def abatement(self) -> Maybe:
        return difference(self.unabated_emissions, self.emissions)

    @property
    def emissions_ci(self) -> Maybe:
        return product(ratio(self.emissions_sd, self.emissions), HUNDRED)

    @property
    def cost_per_tonne_abated(self) -> Maybe:
        """Tonnes abated at an unknown cost are left out, or they would count as free."""
        return ratio(self.annual_cost, self.costed_abatement)

    @property
    def is_partial(self) -> bool:
        """Whether the costs cover only a part of the activity."""
        return self.costed and bool(self.uncosted_activity)

    def without_costs(self) -> "Outcome":
        return replace(self, costed=False, shared_costs={}, **_NO_COSTS)


_NO_COSTS: dict[str, Any] = dict.fromkeys(("costed_abatement", *COST_PARTS, "annual_cost_sd"))


@dataclass(frozen=True)
class YearResult:
    total: Outcome
    installations: Mapping[str, Outcome]
    tonnes: Mapping[str, Maybe]  # the activity on each combination, in the sector's unit
    units: Mapping[str, UnitResult] = field(compare=False)
    # The same with additional measures. None in the first year, and where no plan is given.
    planned: "YearResult | None" = None

    @cached_property
    def combinations(self) -> Mapping[str, Outcome]:
        """Worked out on demand: saving a cell and adding up a round need only the totals."""
        return {code: _combination(self.tonnes[code], unit) for code, unit in self.units.items()}


def add_up(outcomes: Iterable[Outcome]) -> Outcome:
    """The sum of outcomes, whose errors are independent but for the defaults that they share.

    Raises MixedResultBasesError for different pollutants, price years or interest rates.
    """
    parts = list(outcomes)
    result_bases = {part.result_basis for part in parts if part.result_basis}
    if len(result_bases) > 1:
        raise MixedResultBasesError(result_bases)
    with_cost = [part for part in parts if part.costed]
    uncosted = total(part.uncosted_activity for part in parts)
    costed = not uncosted or any(part.activity != 0 for part in with_cost)
    is_known = costed and uncosted is not None
    emissions_sd, shared_emissions = _spread((p.emissions_sd, p.shared_emissions) for p in parts)
    cost_sd, shared_costs = _spread((p.annual_cost_sd, p.shared_costs) for p in with_cost)
    return Outcome(
        activity=total(part.activity for part in parts),
        uncosted_activity=uncosted,
        unabated_emissions=total(part.unabated_emissions for part in parts),
        emissions=total(part.emissions for part in parts),
        emissions_sd=emissions_sd,
        costed=costed,
        annual_cost_sd=cost_sd if is_known else None,
        result_basis=next(iter(result_bases), None),
        shared_emissions=shared_emissions,
        shared_costs=shared_costs,
        **{
            name: total(getattr(part, name) for part in with_cost) if is_known else None
            for name in (*COST_PARTS, "costed_abatement")
        },
    )


def _spread(
    parts: Iterable[tuple[Maybe, Mapping[str, Decimal]]],
) -> tuple[Maybe, dict[str, Decimal]]:
    """The spread of a sum, and the part of it that comes from each default.

    Parts that rest on the same default err together, which adds their covariance.
    """
    variance = ZERO
    sums: dict[str, Decimal] = {}
    for spread, shared in parts:
        if spread is None:
            return None, {}
        variance += spread * spread
        for default, part in shared.items():
            before = sums.get(default, ZERO)
            variance += 2 * before * part
            sums[default] = before + part
    return variance.sqrt(), sums


def year_result(
    inputs: Inputs, units: Mapping[str, UnitResult], mixes: Mixes, year: int
) -> YearResult:
    sector = inputs.questionnaire.sector
    installations = {}
    tonnes: dict[str, Maybe] = {}
    for installation in sector.installations:
        ric = installation.code
        codes = [item.code for item in sector.combinations_of(ric)]
        activity = inputs.value(Address(Field.ACTIVITY, ric, year))
        activity_ci = inputs.value(Address(Field.ACTIVITY_CI, ric, year))
        amounts = _shared_out(activity, mixes[ric, year].rates, codes)
        installations[ric] = _outcome(activity, activity_ci, amounts, [units[c] for c in codes])
        tonnes.update(zip(codes, amounts, strict=True))
    return YearResult(add_up(installations.values()), installations, tonnes, units)


def _shared_out(
    activity: Maybe, rates: Mapping[str, Decimal] | None, codes: Sequence[str]
) -> list[Maybe]:
    """The activity on each of these combinations. Rates are scaled to add up to exactly 100 %."""
    if activity == 0:
        return [ZERO] * len(codes)
    if activity is None or rates is None:
        return [None] * len(codes)
    whole = sum((rates[code] for code in codes), ZERO)
    return [activity * rates[code] / whole if whole else None for code in codes]


def _outcome(
    activity: Maybe, activity_ci: Maybe, tonnes: Sequence[Maybe], units: Sequence[UnitResult]
) -> Outcome:
    """What an activity emits and costs, with these tonnes on combinations of one installation."""
    first = units[0]  # all have the same unabated factor and result basis
    unabated = activity and ratio(product(activity, first.unabated_factor), KG_PER_TONNE)
    amounts = known(tonnes)
    if amounts is None:
        return Outcome(
            activity=activity,
            uncosted_activity=None,
            unabated_emissions=unabated,
            emissions=None,
            emissions_sd=None,
            costed=True,
            result_basis=first.result_basis,
            **_NO_COSTS,
        )
    # An error in a combination that is not in use changes nothing.
    uses = [(amount, unit) for amount, unit in zip(amounts, units, strict=True) if amount]
    uncosted = sum((amount for amount, unit in uses if not unit.costed), ZERO)
    activity_spread = product(activity_ci, PER_CENT)
    emissions = ratio(_weighted(uses, "emission_factor"), KG_PER_TONNE)
    # One installation's factors move together, so their spreads add up in full.
    factors_sd = ratio(_weighted(uses, "emission_factor_sd"), KG_PER_TONNE)
    default = first.shared_factor
    return Outcome(
        activity=activity,
        uncosted_activity=uncosted,
        unabated_emissions=unabated,
        emissions=emissions,
        emissions_sd=in_quadrature((product(emissions, activity_spread), factors_sd)),
        result_basis=first.result_basis,
        shared_emissions={default: factors_sd} if default and factors_sd else {},
        **_cost_fields(uses, uncosted, activity_spread),
    )


def _cost_fields(uses: _Weighted, uncosted: Decimal, activity_spread: Maybe) -> dict[str, Any]:
    """The fields of an `Outcome` that are about costs, from the activity on each combination."""
    plants = [(amount / unit.capacity, unit) for amount, unit in uses if unit.costed]
    if uncosted and all(unit.is_nominal for _, unit in plants):
        return {"costed": False, **_NO_COSTS}
    costs = {name: _weighted(plants, name) for name in COST_PARTS}
    spreads = [(unit.shared_cost, product(count, unit.annual_cost_sd)) for count, unit in plants]
    from_activity = product(costs["annual_cost"], activity_spread)
    return {
        **costs,
        "costed": True,
        "costed_abatement": _weighted(plants, "abated"),
        "annual_cost_sd": in_quadrature((from_activity, *(spread for _, spread in spreads))),
        "shared_costs": {default: spread for default, spread in spreads if default and spread},
    }


def _weighted(units: _Weighted, name: str) -> Maybe:
    """The sum of one figure of the units, each times its weight."""
    found = ZERO
    for weight, unit in units:
        figure = getattr(unit, name)
        if figure is None:
            return None
        found += weight * figure
    return found


def _combination(tonnes: Maybe, unit: UnitResult) -> Outcome:
    found = _outcome(tonnes, ZERO, [tonnes], [unit])
    # Even while it is unused, a combination without a cost shows none.
    return found if unit.costed else found.without_costs()
