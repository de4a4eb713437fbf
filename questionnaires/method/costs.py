"""Emission factor and annual cost of each combination on one reference installation."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from questionnaires.method.answers import COST_FIELDS, OWN_COST_FIELDS, Address, Field
from questionnaires.method.inputs import Inputs
from questionnaires.method.maybe import Maybe, difference, in_quadrature, product, ratio, total
from questionnaires.method.money import ResultBasis
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import HUNDRED
from sectors.definition import Combination, SectorDefinition

KG_PER_TONNE = Decimal(1000)
PER_CENT = Decimal("0.01")
# The costs that the unabated case may have too; it never has savings.
OUTLAYS = ("annualised_investment", "fixed_cost", "variable_cost")


@dataclass(frozen=True)
class UnitResult:
    """One combination on one reference installation. Costs are in €/y, the investment in €.

    A figure is None where an error withholds it; all costs are None unless `costed`.
    """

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
    # The unabated case of a sector without published costs. Its 0 does not make a total costed.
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
    """Whether the weights make up the whole variable cost, within 1 %.

    If they do not, the rest of the cost does not move with prices.
    """
    whole = sum((weight.value for weight in item.weights.values()), Decimal(0))
    published = item.variable_cost.value or Decimal(0)
    return bool(whole) and (
        questionnaire.method < 2 or abs(whole - published) * 100 <= abs(published)
    )


def counts_excess(questionnaire: Questionnaire) -> bool:
    """Whether the costs of the unabated case are taken off each combination."""
    return questionnaire.method >= 2


def unit_results(inputs: Inputs) -> Mapping[str, UnitResult]:
    """By combination code, with the costs of the unabated case taken off."""
    questionnaire = inputs.questionnaire
    gross = gross_results(inputs)
    if not counts_excess(questionnaire):
        return gross
    sector = questionnaire.sector
    return {
        item.code: _in_excess(sector, item, gross[item.code], gross[sector.unabated(item.ric).code])
        for item in sector.combinations
    }


def gross_results(inputs: Inputs) -> Mapping[str, UnitResult]:
    """By combination code, before the costs of the unabated case are taken off."""
    combinations = inputs.questionnaire.sector.combinations
    return {item.code: gross_result(inputs, item) for item in combinations}


def gross_result(inputs: Inputs, item: Combination) -> UnitResult:
    unit = _without_costs(inputs, item)
    are_costs_withheld = inputs.is_unjustified(item.code) or inputs.lacks_plant(item.code)
    if are_costs_withheld or not unit.costed:
        return unit
    return _with_costs(inputs, item, unit)


def _without_costs(inputs: Inputs, item: Combination) -> UnitResult:
    """The published factor and its CI move in proportion to the Party's unabated ones."""
    questionnaire = inputs.questionnaire
    sector = questionnaire.sector
    published = item.emission_factor
    default = sector.unabated(item.ric).emission_factor
    unabated, unabated_ci = _unabated_factor_and_ci(inputs, item.ric)
    factor = ratio(product(sector.in_kg(published), unabated), default.value)
    unabated_kg = product(unabated, sector.kg_in(default.unit))
    size = inputs.value(Address(Field.CAPACITY, item.code)) or sector.capacity(item.ric)
    capacity = size or Decimal(1)
    own_costs = [name for name in COST_FIELDS if inputs.is_own(Address(name, item.code))]
    return UnitResult(
        capacity=capacity,
        unabated_factor=unabated_kg,
        emission_factor=factor,
        emission_factor_ci=ratio(product(published.ci, unabated_ci), default.ci),
        abated=ratio(product(difference(unabated_kg, factor), capacity), KG_PER_TONNE),
        costed=all(
            name in own_costs or getattr(item, name).value is not None for name in COST_FIELDS
        ),
        result_basis=questionnaire.result_basis,
        has_size=size is not None,
        is_nominal=item.is_unabated and not sector.has_costs and questionnaire.method >= 2,
        shared_factor=f"{sector.slug} {item.ric}" if unabated == default.value else "",
        shared_cost="" if own_costs else f"{sector.slug} {item.code}",
    )


def _unabated_factor_and_ci(inputs: Inputs, ric: str) -> tuple[Maybe, Maybe]:
    """In the published factor's unit, and in %. Not every sector asks for them."""
    address = Address(Field.UNABATED_EF, ric)
    if address in inputs.questionnaire.questions:
        return inputs.value(address), inputs.value(Address(Field.UNABATED_EF_CI, ric))
    published = inputs.questionnaire.sector.unabated(ric).emission_factor
    return published.value, published.ci


def _with_costs(inputs: Inputs, item: Combination, unit: UnitResult) -> UnitResult:
    """A published fixed cost follows the investment, and a published variable cost the prices."""
    questionnaire = inputs.questionnaire
    cells = {name: Address(name, item.code) for name in OWN_COST_FIELDS}
    investment, fixed, variable, lifetime = inputs.values_in_euros(cells.values())
    published_investment = questionnaire.euro_defaults[cells[Field.INVESTMENT]]
    if published_investment and not inputs.is_own(cells[Field.FIXED_COST]):
        fixed = ratio(product(fixed, investment), published_investment)
    if item.weights and not inputs.is_own(cells[Field.VARIABLE_COST]):
        variable = _repriced(inputs, item)
    annualised = _annualised(investment, lifetime, questionnaire.terms.interest_rate)
    savings = _savings(inputs, item, unit.abated)
    return replace(
        unit,
        investment=investment,
        lifetime=lifetime,
        annualised_investment=annualised,
        fixed_cost=fixed,
        variable_cost=variable,
        savings=savings,
        annual_cost_sd=_cost_sd(questionnaire.sector, item, annualised, fixed, variable, savings),
    )


def _savings(inputs: Inputs, item: Combination, abated: Maybe) -> Maybe:
    """The worth of what is recovered from the tonnes abated, in €/y."""
    questionnaire = inputs.questionnaire
    share = recovered_share(questionnaire, item)
    if not share:
        return Decimal(0)
    price = inputs.value_in_euros(Address(Field.PRICE, questionnaire.sector.savings_price or ""))
    return product(abated, KG_PER_TONNE, share / HUNDRED, price)


def _in_excess(
    sector: SectorDefinition, item: Combination, unit: UnitResult, unabated: UnitResult
) -> UnitResult:
    """An abatement cost is what a plant pays more than an unabated one of its size."""
    is_unabated_free = all(getattr(unabated, name) == 0 for name in OUTLAYS)
    if is_unabated_free or not (unit.costed and unabated.costed):
        return unit
    size = unit.capacity / unabated.capacity
    annualised, fixed, variable = (
        difference(getattr(unit, name), product(getattr(unabated, name), size)) for name in OUTLAYS
    )
    return replace(
        unit,
        annualised_investment=annualised,
        fixed_cost=fixed,
        variable_cost=variable,
        annual_cost_sd=_cost_sd(sector, item, annualised, fixed, variable, unit.savings),
    )


def _cost_sd(
    sector: SectorDefinition,
    item: Combination,
    annualised_investment: Maybe,
    fixed_cost: Maybe,
    variable_cost: Maybe,
    savings: Maybe,
) -> Maybe:
    """The spread of the annual cost, in €/y. The fixed cost shares the investment's CI."""
    cis = cost_cis(sector, item)
    spreads = (
        product(cis["investment"], total((annualised_investment, fixed_cost))),
        product(cis["variable_cost"], variable_cost),
        product(cis["savings"], savings),
    )
    return product(in_quadrature(spreads), PER_CENT)


def _annualised(investment: Maybe, lifetime: Maybe, interest_rate: Decimal) -> Maybe:
    if not investment:
        return investment
    return None if lifetime is None else annuity(investment, lifetime, interest_rate)


def _repriced(inputs: Inputs, item: Combination) -> Maybe:
    """The published variable cost at the Party's prices, in €/y."""
    questionnaire = inputs.questionnaire
    defaults = questionnaire.euro_defaults
    parts = []
    for code, weight in item.weights.items():
        price = Address(Field.PRICE, code)
        parts.append(product(weight.value, ratio(inputs.value_in_euros(price), defaults[price])))
    weights = total(weight.value for weight in item.weights.values())
    published = defaults[Address(Field.VARIABLE_COST, item.code)]
    if scales_with_weights(questionnaire, item):
        return product(published, ratio(total(parts), weights))
    change = product(difference(total(parts), weights), questionnaire.price_factor)
    return total((published, change))


def cost_cis(sector: SectorDefinition, combination: Combination) -> dict[str, Decimal]:
    """The CIs of the investment, the variable cost and the savings, in %."""
    found = {}
    for name in ("investment", "variable_cost", "savings"):
        own = getattr(getattr(combination, name), "ci", None)
        found[name] = getattr(sector.cost_cis, name) if own is None else own
    return found
