"""A submitted version's results in the money and at the interest rate of its round."""

from dataclasses import replace

from questionnaires.method.assessment import Assessment, assess
from questionnaires.method.costs import UnitResult
from questionnaires.method.emissions import Outcome, YearResult
from questionnaires.method.money import MONEY_FIELDS, ResultBasis
from questionnaires.method.terms import Terms


def differs(own: Terms, wanted: Terms) -> bool:
    """Whether the two have another price year or interest rate."""
    return (own.price_year, own.interest_rate) != (wanted.price_year, wanted.interest_rate)


def rebased(assessment: Assessment, wanted: Terms) -> Assessment:
    """The assessment with its costs at the wanted price year and interest rate.

    Its years, CIs, edition and method stay, and so do its emissions.
    """
    questionnaire, answers = assessment.questionnaire, assessment.inputs.answers
    own = questionnaire.terms
    if not differs(own, wanted):
        return assessment
    terms = replace(own, interest_rate=wanted.interest_rate)
    if own.price_year != wanted.price_year:
        terms = replace(terms, price_year=wanted.price_year, price_index=wanted.price_index)
    factor = terms.factor_from(own.price_year)
    numbers = {a: n * factor if a.field in MONEY_FIELDS else n for a, n in answers.numbers.items()}
    moved = replace(questionnaire, terms=terms)
    found = assess(moved, replace(answers, numbers=numbers))
    if not found.errors:
        return found
    # A rule that came later stands in the way of new costs. The emissions still count.
    units = {
        code: _uncosted(unit, moved.result_basis) for code, unit in assessment.combinations.items()
    }

    def without_costs(result: YearResult) -> YearResult:
        total = _only_emissions(result.total, moved.result_basis)
        planned = without_costs(result.planned) if result.planned else None
        return replace(result, total=total, units=units, planned=planned)

    years = {year: without_costs(result) for year, result in assessment.years.items()}
    return replace(assessment, years=years, combinations=units)


def _only_emissions(total: Outcome, result_basis: ResultBasis) -> Outcome:
    return replace(
        total.without_costs(), uncosted_activity=total.activity, result_basis=result_basis
    )


def _uncosted(unit: UnitResult, result_basis: ResultBasis) -> UnitResult:
    return UnitResult(
        capacity=unit.capacity,
        unabated_factor=unit.unabated_factor,
        emission_factor=unit.emission_factor,
        emission_factor_ci=unit.emission_factor_ci,
        abated=unit.abated,
        costed=False,
        result_basis=result_basis,
    )
