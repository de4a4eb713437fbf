"""Emission factor and annual cost of each combination on one reference installation."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache

from questionnaires.method.answers import COST_FIELDS, Address, Answers, Field
from questionnaires.method.inputs import Inputs
from questionnaires.method.maybe import Maybe, difference, in_quadrature, product, ratio, total
from questionnaires.method.questions import Questionnaire
from sectors.definition import Combination, SectorDefinition

KG_PER_TONNE = Decimal(1000)
PER_CENT = Decimal("0.01")


@dataclass(frozen=True, eq=False)
class UnitResult:
    """A figure is None where an error withholds it; all costs are None unless `costed`."""

    capacity: Decimal
    unabated_factor: Maybe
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


def unit_results(inputs: Inputs) -> Mapping[str, UnitResult]:
    asked = inputs.questionnaire.questions
    given = [a for a in inputs.answers.addresses if a.year is None and a in asked]
    return _unit_results(inputs.questionnaire, tuple((a, inputs.value(a)) for a in given))


# Cells are saved one by one, and most are of a year, which changes none of these results.
@lru_cache(maxsize=64)
def _unit_results(
    questionnaire: Questionnaire, given: tuple[tuple[Address, Maybe], ...]
) -> Mapping[str, UnitResult]:
    numbers = {address: value for address, value in given if value is not None}
    others = frozenset(address for address, value in given if value is None)
    inputs = Inputs(questionnaire, Answers(numbers, unreadable=others), others)
    return {item.code: _unit_result(inputs, item) for item in questionnaire.sector.combinations}


def _unit_result(inputs: Inputs, combination: Combination) -> UnitResult:
    sector, code = inputs.questionnaire.sector, combination.code
    published, default = (
        combination.emission_factor,
        sector.unabated(combination.ric).emission_factor,
    )
    unabated: Maybe = default.value
    unabated_ci = default.ci
    if sector.tables.unabated_ef:
        unabated = inputs.value(Address(Field.UNABATED_EF, combination.ric))
        unabated_ci = inputs.value(Address(Field.UNABATED_EF_CI, combination.ric))
    factor = ratio(product(published.value, unabated), default.value)
    factor_ci = ratio(product(published.ci, unabated_ci), default.ci)
    capacity = sector.installation(combination.ric).capacity.value
    abated_kg = product(difference(unabated, factor), capacity)
    emissions = (capacity, unabated, factor, factor_ci, ratio(abated_kg, KG_PER_TONNE))

    costed = all(
        getattr(combination, name).value is not None or inputs.is_own(Address(name, code))
        for name in COST_FIELDS
    )
    if not costed or inputs.is_unjustified(code):
        return UnitResult(*emissions, costed=costed)

    investment = inputs.value(Address(Field.INVESTMENT, code))
    lifetime = inputs.value(Address(Field.LIFETIME, code))
    annualised = _annualised(investment, lifetime, inputs.questionnaire.terms.interest_rate)
    fixed = _fixed_cost(inputs, combination, investment)
    variable = _variable_cost(inputs, combination)
    savings = _savings(inputs, combination, abated_kg)
    amounts = (total((annualised, fixed)), variable, savings)
    cis = cost_cis(sector, combination).values()
    spread = product(in_quadrature(map(product, cis, amounts)), PER_CENT)
    costs = (investment, lifetime, annualised, fixed, variable, savings, spread)
    return UnitResult(*emissions, True, *costs)


def _annualised(investment: Maybe, lifetime: Maybe, interest_rate: Decimal) -> Maybe:
    if not investment:
        return investment
    return None if lifetime is None else annuity(investment, lifetime, interest_rate)


def _fixed_cost(inputs: Inputs, combination: Combination, investment: Maybe) -> Maybe:
    address = Address(Field.FIXED_COST, combination.code)
    if inputs.is_own(address) or not combination.investment.value:
        return inputs.value(address)
    return ratio(product(combination.fixed_cost.value, investment), combination.investment.value)


def _variable_cost(inputs: Inputs, combination: Combination) -> Maybe:
    address = Address(Field.VARIABLE_COST, combination.code)
    if inputs.is_own(address) or not combination.weights:
        return inputs.value(address)
    repriced = []
    for code, weight in combination.weights.items():
        price = Address(Field.PRICE, code)
        default = inputs.questionnaire.questions[price].default
        repriced.append(ratio(product(weight.value, inputs.value(price)), default))
    weights = total(weight.value for weight in combination.weights.values())
    return ratio(product(combination.variable_cost.value, total(repriced)), weights)


def _savings(inputs: Inputs, combination: Combination, abated_kg: Maybe) -> Maybe:
    price = inputs.questionnaire.sector.savings_price
    if price is None or combination.is_unabated:
        return Decimal(0)
    return product(abated_kg, inputs.value(Address(Field.PRICE, price)))


def cost_cis(sector: SectorDefinition, combination: Combination) -> dict[str, Decimal]:
    """The CIs of the investment, the variable cost and the savings, in %."""
    found = {}
    for name in ("investment", "variable_cost", "savings"):
        own = getattr(getattr(combination, name), "ci", None)
        found[name] = getattr(sector.cost_cis, name) if own is None else own
    return found
