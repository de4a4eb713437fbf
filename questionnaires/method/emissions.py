"""A country's emissions and costs in one year, by combination, by installation and in total."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property, lru_cache
from operator import attrgetter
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
    weighted_total,
)
from questionnaires.method.money import MixedResultBasesError, ResultBasis
from questionnaires.method.questions import HUNDRED, ZERO

COST_PARTS = ("annualised_investment", "fixed_cost", "variable_cost", "savings", "annual_cost")
_EMISSIONS = ("emission_factor", "emission_factor_sd")
_COSTS = ("abated", *COST_PARTS)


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
    # The parts of the two spreads that come from defaults, by default. They do not average out.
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
        return self.costed and bool(self.uncosted_activity)

    def without_costs(self) -> "Outcome":
        return replace(self, costed=False, shared_costs={}, **_NO_COSTS)


_NO_COSTS: dict[str, Any] = dict.fromkeys(("costed_abatement", *COST_PARTS, "annual_cost_sd"))


@dataclass(frozen=True)
class YearResult:
    total: Outcome
    installations: Mapping[str, Outcome]
    tonnes: Mapping[str, Maybe]  # by combination
    units: Mapping[str, UnitResult] = field(compare=False)

    @cached_property
    def combinations(self) -> Mapping[str, Outcome]:
        """Worked out on demand: saving a cell and adding up a round need only the totals."""
        return {code: _combination(self.tonnes[code], unit) for code, unit in self.units.items()}


def add_up(outcomes: Iterable[Outcome]) -> Outcome:
    """The sum of parts that are independent but for the defaults that they share."""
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
    """The spread of a sum, and what it has from each default."""
    variance, sums = ZERO, dict[str, Decimal]()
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
        codes, rates = [item.code for item in sector.combinations_of(ric)], mixes[ric, year].rates
        installations[ric], shared = _installation(
            inputs.value(Address(Field.ACTIVITY, ric, year)),
            inputs.value(Address(Field.ACTIVITY_CI, ric, year)),
            None if rates is None else tuple(map(rates.__getitem__, codes)),
            tuple(map(units.__getitem__, codes)),
        )
        tonnes.update(zip(codes, shared, strict=True))
    return YearResult(add_up(installations.values()), installations, tonnes, units)


# Saving a cell changes one installation in one year; the others come from here.
@lru_cache(maxsize=1024)
def _installation(
    activity: Maybe,
    activity_ci: Maybe,
    rates: tuple[Decimal, ...] | None,
    units: tuple[UnitResult, ...],
) -> tuple[Outcome, Sequence[Maybe]]:
    """Its outcome, and the tonnes on each combination."""
    tonnes: Sequence[Maybe] = [ZERO if activity == 0 else None] * len(units)
    if activity and rates:
        whole = sum(rates, ZERO)
        tonnes = [activity * rate / whole if whole else None for rate in rates]
    return _outcome(activity, activity_ci, tonnes, units), tonnes


def _outcome(
    activity: Maybe, activity_ci: Maybe, tonnes: Sequence[Maybe], units: Sequence[UnitResult]
) -> Outcome:
    """What an activity emits and costs, with these tonnes on combinations of one installation."""
    unabated = activity and ratio(product(activity, units[0].unabated_factor), KG_PER_TONNE)
    amounts, result_basis, default = known(tonnes), units[0].result_basis, units[0].shared_factor
    if amounts is None:
        return Outcome(
            activity, None, unabated, None, None, True, **_NO_COSTS, result_basis=result_basis
        )
    # An error in a combination that is not in use changes nothing.
    uses = [(amount, unit) for amount, unit in zip(amounts, units, strict=True) if amount]
    uncosted = sum((amount for amount, unit in uses if not unit.costed), ZERO)
    spread = product(activity_ci, PER_CENT)
    # One installation's factors move together, so their spreads add up in full.
    emissions, factors_sd = (ratio(kg, KG_PER_TONNE) for kg in _weighted(uses, _EMISSIONS))
    emissions_sd = in_quadrature((product(emissions, spread), factors_sd))
    physical: dict[str, Any] = {
        "activity": activity,
        "uncosted_activity": uncosted,
        "unabated_emissions": unabated,
        "emissions": emissions,
        "emissions_sd": emissions_sd,
        "result_basis": result_basis,
        "shared_emissions": {default: factors_sd} if default and factors_sd else {},
    }

    plants = [(amount / unit.capacity, unit) for amount, unit in uses if unit.costed]
    if uncosted and all(unit.is_nominal for _, unit in plants):
        return Outcome(**physical, costed=False, **_NO_COSTS)
    costs = dict(zip(("costed_abatement", *COST_PARTS), _weighted(plants, _COSTS), strict=True))
    spreads = [(product(count, unit.annual_cost_sd), unit.shared_cost) for count, unit in plants]
    return Outcome(
        **physical,
        **costs,  # type: ignore[arg-type]
        costed=True,
        annual_cost_sd=in_quadrature(
            (product(costs["annual_cost"], spread), *(s for s, _ in spreads))
        ),
        shared_costs={default: part for part, default in spreads if default and part},
    )


def _weighted(uses: list[tuple[Decimal, UnitResult]], names: Sequence[str]) -> list[Maybe]:
    """For each name, the sum of that figure of the units, times their weights."""
    if not uses:
        return [ZERO] * len(names)
    weights, units = zip(*uses, strict=True)
    columns = zip(*map(attrgetter(*names), units), strict=True)
    return [weighted_total(weights, column) for column in columns]


def _combination(tonnes: Maybe, unit: UnitResult) -> Outcome:
    found = _outcome(tonnes, ZERO, [tonnes], [unit])
    # Even while it is unused, a combination without a cost shows none.
    return found if unit.costed else found.without_costs()
