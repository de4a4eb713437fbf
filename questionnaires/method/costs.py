"""Emission factor and annual cost of each combination on one reference installation."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache

from questionnaires.method.answers import COST_ANSWERS, COST_FIELDS, OWN_COST_FIELDS, Address, Field
from questionnaires.method.inputs import Inputs
from questionnaires.method.maybe import Maybe, difference, in_quadrature, product, ratio, total
from questionnaires.method.money import ResultBasis
from questionnaires.method.questions import HUNDRED, Questionnaire
from sectors.definition import Combination, SectorDefinition

KG_PER_TONNE = Decimal(1000)
PER_CENT = Decimal("0.01")
# What the unabated case may cost too.
OUTLAYS = ("annualised_investment", "fixed_cost", "variable_cost")


@dataclass(frozen=True, eq=False)
class UnitResult:
    """A figure is None where an error withholds it; all costs are None unless `costed`."""

    capacity: Decimal
    unabated_factor: Maybe  # kg per unit of activity, as is the next
    emission_factor: Maybe
    emission_factor_ci: Maybe
    abated: Maybe  # t/y
    costed: bool
    investment: Maybe = None
    lifetime: Maybe = None
    annualised_investment: Maybe = None
    fixed_cost: Maybe = None
    variable_cost: Maybe = None
    savings: Maybe = None
    annual_cost_sd: Maybe = None
    result_basis: ResultBasis | None = None
    has_size: bool = True  # without one, `capacity` is a single unit of activity
    # The 0 of doing nothing, in a sector without published costs, says nothing of a total.
    is_nominal: bool = False
    # The defaults that it rests on, whose errors it shares with other Parties; "" for own figures.
    shared_factor: str = ""
    shared_cost: str = ""

    @cached_property
    def emission_factor_sd(self) -> Maybe:
        return product(self.emission_factor, self.emission_factor_ci, PER_CENT)

    @cached_property
    def annual_cost(self) -> Maybe:
        outlay = total((self.annualised_investment, self.fixed_cost, self.variable_cost))
        return difference(outlay, self.savings)

    @property
    def cost_per_tonne_abated(self) -> Maybe:
        return ratio(self.annual_cost, self.abated)


# A power of a Decimal is slow, and the same few come up again and again.
@lru_cache(maxsize=1024)
def annuity(investment: Decimal, lifetime: Decimal, interest_rate: Decimal) -> Decimal:
    """The yearly payment that repays an investment, at an interest rate in %."""
    rate = interest_rate * PER_CENT
    discounted = 1 - (1 + rate) ** -lifetime
    return investment * rate / discounted if discounted else investment / lifetime


def recovered_share(questionnaire: Questionnaire, item: Combination) -> Decimal:
    """The part of what a combination abates that earns the savings price, in %."""
    if item.is_unabated or not questionnaire.sector.savings_price:
        return Decimal(0)
    return HUNDRED if questionnaire.method < 2 else item.recovered_share


def scales_with_weights(questionnaire: Questionnaire, item: Combination) -> bool:
    """Whether the weights are the whole variable cost. Otherwise the rest does not move."""
    whole = sum((weight.value for weight in item.weights.values()), Decimal(0))
    published = item.variable_cost.value or Decimal(0)
    return bool(whole) and (
        questionnaire.method < 2 or abs(whole - published) * 100 <= abs(published)
    )


def counts_excess(questionnaire: Questionnaire) -> bool:
    """Whether the costs of the unabated case are taken off each combination."""
    return questionnaire.method >= 2


def unit_results(inputs: Inputs) -> Mapping[str, UnitResult]:
    questionnaire, gross = inputs.questionnaire, gross_results(inputs)
    if not counts_excess(questionnaire):
        return gross
    return {
        code: _in_excess(questionnaire, code, unit, gross[f"{code[:2]} 00 00"])
        for code, unit in gross.items()
    }


def gross_results(inputs: Inputs) -> Mapping[str, UnitResult]:
    """Before the costs of the unabated case are taken off."""
    questionnaire, given = inputs.questionnaire, inputs.answers.addresses
    return {
        code: _unit_result(
            questionnaire,
            code,
            tuple(inputs.values_in_euros(cells)),
            frozenset(given & cells),
            inputs.is_unjustified(code) or inputs.lacks_plant(code),
        )
        for code, cells in _cells_used(questionnaire).items()
    }


@lru_cache(maxsize=64)
def _cells_used(questionnaire: Questionnaire) -> Mapping[str, tuple[Address, ...]]:
    """For each combination, the only answers that its result can see."""
    sector, found = questionnaire.sector, {}
    for item in sector.combinations:
        cells = (
            *(Address(name, item.code) for name in COST_ANSWERS),
            *(Address(name, item.ric) for name in (Field.UNABATED_EF, Field.UNABATED_EF_CI)),
            *(Address(Field.PRICE, code) for code in (*item.weights, sector.savings_price) if code),
        )
        found[item.code] = tuple(cell for cell in cells if cell in questionnaire.questions)
    return found


# Cells are saved one by one, and a cell changes few of these results or none.
@lru_cache(maxsize=2048)
def _unit_result(
    questionnaire: Questionnaire,
    code: str,
    figures: tuple[Maybe, ...],
    own: frozenset[Address],
    are_costs_withheld: bool,
) -> UnitResult:
    values = dict(zip(_cells_used(questionnaire)[code], figures, strict=True))
    item = questionnaire.sector.combination(code)
    unit = _emissions(questionnaire, item, values, own)
    if not unit.costed or are_costs_withheld:
        return unit

    investment, fixed, variable, lifetime = (values[Address(n, code)] for n in OWN_COST_FIELDS)
    published_investment = questionnaire.euro_defaults[Address(Field.INVESTMENT, code)]
    if Address(Field.FIXED_COST, code) not in own and published_investment:
        fixed = ratio(product(fixed, investment), published_investment)
    if Address(Field.VARIABLE_COST, code) not in own and item.weights:
        variable = _repriced(questionnaire, item, values)
    savings: Maybe = Decimal(0)
    if share := recovered_share(questionnaire, item):
        price = values[Address(Field.PRICE, questionnaire.sector.savings_price or "")]
        savings = product(unit.abated, KG_PER_TONNE, share / HUNDRED, price)
    costed = replace(
        unit,
        investment=investment,
        lifetime=lifetime,
        annualised_investment=_annualised(investment, lifetime, questionnaire.terms.interest_rate),
        fixed_cost=fixed,
        variable_cost=variable,
        savings=savings,
    )
    return _with_spread(questionnaire.sector, item, costed)


def _emissions(
    questionnaire: Questionnaire,
    item: Combination,
    values: Mapping[Address, Maybe],
    own: frozenset[Address],
) -> UnitResult:
    sector, code = questionnaire.sector, item.code
    published, default = item.emission_factor, sector.unabated(item.ric).emission_factor
    unabated = values.get(Address(Field.UNABATED_EF, item.ric), default.value)
    unabated_ci = values.get(Address(Field.UNABATED_EF_CI, item.ric), default.ci)
    factor = ratio(product(sector.in_kg(published), unabated), default.value)
    unabated_kg = product(unabated, sector.kg_in(default.unit))
    size = values[Address(Field.CAPACITY, code)] or sector.capacity(item.ric)
    has_own_costs = any(Address(name, code) in own for name in COST_FIELDS)
    return UnitResult(
        capacity=size or Decimal(1),
        unabated_factor=unabated_kg,
        emission_factor=factor,
        emission_factor_ci=ratio(product(published.ci, unabated_ci), default.ci),
        abated=ratio(product(difference(unabated_kg, factor), size or Decimal(1)), KG_PER_TONNE),
        costed=all(
            getattr(item, name).value is not None or Address(name, code) in own
            for name in COST_FIELDS
        ),
        result_basis=questionnaire.result_basis,
        has_size=size is not None,
        is_nominal=item.is_unabated and not sector.has_costs and questionnaire.method >= 2,
        shared_factor=f"{sector.slug} {item.ric}" if unabated == default.value else "",
        shared_cost="" if has_own_costs else f"{sector.slug} {code}",
    )


@lru_cache(maxsize=2048)
def _in_excess(
    questionnaire: Questionnaire, code: str, unit: UnitResult, unabated: UnitResult
) -> UnitResult:
    """An abatement cost is what a plant pays more than an unabated one of its size."""
    if not (unit.costed and unabated.costed) or all(getattr(unabated, n) == 0 for n in OUTLAYS):
        return unit
    size = unit.capacity / unabated.capacity
    excess = {n: difference(getattr(unit, n), product(getattr(unabated, n), size)) for n in OUTLAYS}
    sector = questionnaire.sector
    return _with_spread(sector, sector.combination(code), replace(unit, **excess))  # type: ignore[arg-type]


def _with_spread(sector: SectorDefinition, item: Combination, unit: UnitResult) -> UnitResult:
    amounts = (
        total((unit.annualised_investment, unit.fixed_cost)),
        unit.variable_cost,
        unit.savings,
    )
    spread = in_quadrature(map(product, cost_cis(sector, item).values(), amounts))
    return replace(unit, annual_cost_sd=product(spread, PER_CENT))


def _annualised(investment: Maybe, lifetime: Maybe, interest_rate: Decimal) -> Maybe:
    if not investment:
        return investment
    return None if lifetime is None else annuity(investment, lifetime, interest_rate)


def _repriced(
    questionnaire: Questionnaire, item: Combination, values: Mapping[Address, Maybe]
) -> Maybe:
    """The published variable cost, at the Party's prices."""
    defaults, parts = questionnaire.euro_defaults, []
    for code, weight in item.weights.items():
        price = Address(Field.PRICE, code)
        parts.append(product(weight.value, ratio(values[price], defaults[price])))
    weights = total(weight.value for weight in item.weights.values())
    published = defaults[Address(Field.VARIABLE_COST, item.code)]
    if scales_with_weights(questionnaire, item):
        return product(published, ratio(total(parts), weights))
    return total(
        (published, product(difference(total(parts), weights), questionnaire.price_factor))
    )


def cost_cis(sector: SectorDefinition, combination: Combination) -> dict[str, Decimal]:
    """The CIs of the investment, the variable cost and the savings, in %."""
    found = {}
    for name in ("investment", "variable_cost", "savings"):
        own = getattr(getattr(combination, name), "ci", None)
        found[name] = getattr(sector.cost_cis, name) if own is None else own
    return found
