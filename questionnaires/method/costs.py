"""Emission factor and annual cost of each combination on one reference installation."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache

from questionnaires.method.answers import COST_FIELDS, OWN_COST_FIELDS, Address, Field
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
    questionnaire, given = inputs.questionnaire, inputs.answers.addresses
    return {
        code: _unit_result(
            questionnaire,
            code,
            tuple(inputs.values(cells)),
            frozenset(given & cells),
            inputs.is_unjustified(code),
        )
        for code, cells in _cells_used(questionnaire).items()
    }


@lru_cache(maxsize=64)
def _cells_used(questionnaire: Questionnaire) -> Mapping[str, tuple[Address, ...]]:
    """For each combination, the only answers that its result can see."""
    sector, found = questionnaire.sector, {}
    for item in sector.combinations:
        cells = (
            *(Address(name, item.code) for name in OWN_COST_FIELDS),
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
    is_unjustified: bool,
) -> UnitResult:
    values = dict(zip(_cells_used(questionnaire)[code], figures, strict=True))
    sector = questionnaire.sector
    combination = sector.combination(code)
    published, default = (
        combination.emission_factor,
        sector.unabated(combination.ric).emission_factor,
    )
    unabated: Maybe = default.value
    unabated_ci = default.ci
    if sector.tables.unabated_ef:
        unabated = values[Address(Field.UNABATED_EF, combination.ric)]
        unabated_ci = values[Address(Field.UNABATED_EF_CI, combination.ric)]
    factor = ratio(product(published.value, unabated), default.value)
    factor_ci = ratio(product(published.ci, unabated_ci), default.ci)
    capacity = sector.installation(combination.ric).capacity.value
    abated_kg = product(difference(unabated, factor), capacity)
    emissions = (capacity, unabated, factor, factor_ci, ratio(abated_kg, KG_PER_TONNE))

    costed = all(
        getattr(combination, name).value is not None or Address(name, code) in own
        for name in COST_FIELDS
    )
    if not costed or is_unjustified:
        return UnitResult(*emissions, costed=costed)

    investment, fixed, variable, lifetime = (values[Address(n, code)] for n in OWN_COST_FIELDS)
    annualised = _annualised(investment, lifetime, questionnaire.terms.interest_rate)
    if Address(Field.FIXED_COST, code) not in own and combination.investment.value:
        fixed = ratio(product(fixed, investment), combination.investment.value)
    if Address(Field.VARIABLE_COST, code) not in own and combination.weights:
        variable = _repriced(questionnaire, combination, values)
    savings: Maybe = Decimal(0)
    if sector.savings_price and not combination.is_unabated:
        savings = product(abated_kg, values[Address(Field.PRICE, sector.savings_price)])
    amounts = (total((annualised, fixed)), variable, savings)
    cis = cost_cis(sector, combination).values()
    spread = product(in_quadrature(map(product, cis, amounts)), PER_CENT)
    costs = (investment, lifetime, annualised, fixed, variable, savings, spread)
    return UnitResult(*emissions, True, *costs)


def _annualised(investment: Maybe, lifetime: Maybe, interest_rate: Decimal) -> Maybe:
    if not investment:
        return investment
    return None if lifetime is None else annuity(investment, lifetime, interest_rate)


def _repriced(
    questionnaire: Questionnaire, combination: Combination, values: Mapping[Address, Maybe]
) -> Maybe:
    """The published variable cost, at the Party's prices."""
    parts = []
    for code, weight in combination.weights.items():
        price = Address(Field.PRICE, code)
        parts.append(ratio(product(weight.value, values[price]), questionnaire.defaults[price]))
    weights = total(weight.value for weight in combination.weights.values())
    return ratio(product(combination.variable_cost.value, total(parts)), weights)


def cost_cis(sector: SectorDefinition, combination: Combination) -> dict[str, Decimal]:
    """The CIs of the investment, the variable cost and the savings, in %."""
    found = {}
    for name in ("investment", "variable_cost", "savings"):
        own = getattr(getattr(combination, name), "ci", None)
        found[name] = getattr(sector.cost_cis, name) if own is None else own
    return found
