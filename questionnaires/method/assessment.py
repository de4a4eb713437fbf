"""Checks a questionnaire's answers and computes its results. `assess` is the way in."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from questionnaires.method import gross_mistakes
from questionnaires.method.activity_rules import check_activity
from questionnaires.method.answers import Address, Answers, Field
from questionnaires.method.cell_rules import check_cells
from questionnaires.method.cost_rules import check_own_costs, check_uncosted, check_verdicts
from questionnaires.method.costs import UnitResult, unit_results
from questionnaires.method.emissions import YearResult, year_result
from questionnaires.method.inputs import Inputs, Mixes
from questionnaires.method.money import EURO, MONEY_FIELDS
from questionnaires.method.money_rules import check_amounts, check_currency
from questionnaires.method.plan_rules import check_emissions, check_plan
from questionnaires.method.problems import Problem
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import Table
from questionnaires.method.rate_rules import check_rates, is_set_aside, table_that_counts


class Figures(NamedTuple):
    """The results of one set of answers, as a version stores them."""

    combinations: Mapping[str, UnitResult]
    years: Mapping[int, YearResult]


@dataclass(frozen=True)
class Assessment:
    """The problems and the results of one set of answers."""

    inputs: Inputs
    rates_table: Table | None  # the one that counts; None while that is undecided
    mixes: Mixes
    problems: tuple[Problem, ...]
    combinations: Mapping[str, UnitResult]
    years: Mapping[int, YearResult]
    planned_mixes: Mixes = field(default_factory=dict)  # empty where no plan is given

    @property
    def questionnaire(self) -> Questionnaire:
        return self.inputs.questionnaire

    @property
    def has_plan(self) -> bool:
        return any(result.planned for result in self.years.values())

    def with_plan(self) -> "Assessment":
        """With the mixes and results of the plan, in the years that it is asked for."""
        later = self.questionnaire.terms.years[1:]
        years = {year: self.years[year].planned or self.years[year] for year in later}
        return replace(self, mixes=self.planned_mixes or self.mixes, years=years)

    @property
    def errors(self) -> list[Problem]:
        return [problem for problem in self.problems if problem.is_error]

    @property
    def warnings(self) -> list[Problem]:
        return [problem for problem in self.problems if not problem.is_error]

    def emissions_with_own_ci(self, year: int) -> Decimal:
        """The emissions of the installations whose activity or factor has the Party's own CI."""
        found = Decimal(0)
        for ric, outcome in self.years[year].installations.items():
            cis = Address(Field.ACTIVITY_CI, ric, year), Address(Field.UNABATED_EF_CI, ric)
            if outcome.emissions and any(map(self.inputs.is_own, cis)):
                found += outcome.emissions
        return found

    def of_party(self, party: str) -> "Assessment":
        """With the warning that needs the Party's population. `party` is its code, or empty."""
        slip = gross_mistakes.for_each_inhabitant(self.inputs, self.years, party)
        if slip is None or slip in self.problems:
            return self
        return replace(self, problems=(*self.problems, slip))

    def table_of(self, problem: Problem) -> Table | None:
        question = self.questionnaire.questions.get(problem.cells[0]) if problem.cells else None
        return question.table if question else None


def assess(
    questionnaire: Questionnaire,
    answers: Answers,
    reading_problems: Iterable[Problem] = (),
    stored: Figures | None = None,
) -> Assessment:
    """Check the answers, and compute whatever does not depend on an error.

    A version gives its `stored` figures. It has no errors then: only newer rules could find one.
    """
    currency, currency_problems = check_currency(answers)
    questionnaire = questionnaire.in_language().in_currency(currency or EURO)
    cell_problems = [*reading_problems, *currency_problems, *check_cells(questionnaire, answers)]
    faulty = answers.unreadable | {p.address for p in cell_problems if p.is_error and p.address}
    if currency is None:
        # Without a rate, no amount of the Party's is known in euros.
        faulty |= {address for address in answers.numbers if address.field in MONEY_FIELDS}
        cell_problems = [p for p in cell_problems if p.is_error or p.address not in faulty]
    inputs = Inputs(questionnaire, answers, faulty)

    table = table_that_counts(questionnaire, answers)
    mixes, rate_problems = check_rates(inputs, table)
    planned, plan_problems = check_plan(inputs, table, mixes)
    units, years = stored or _figures(inputs, mixes, planned)

    asked = questionnaire.positions
    problems = [
        # An answer in the rates table that does not count is no obstacle.
        *(p for p in cell_problems if not (p.address in asked and is_set_aside(p.address, table))),
        *check_activity(inputs),
        *rate_problems,
        *plan_problems,
        *check_emissions(inputs, years),
        *check_verdicts(inputs),
        *check_own_costs(inputs),
        *gross_mistakes.in_own_costs(inputs, units),
        *gross_mistakes.in_lifetimes(inputs, units),
        *check_amounts(inputs),
        *check_uncosted(inputs, units, years),
    ]
    if stored:
        problems = [problem for problem in problems if not problem.is_error]
    problems.sort(key=lambda problem: asked.get(problem.cells[0], -1) if problem.cells else -1)
    return Assessment(inputs, table, mixes, tuple(problems), units, years, planned)


def _figures(inputs: Inputs, mixes: Mixes, planned: Mixes) -> Figures:
    units = unit_results(inputs)
    asked = inputs.questionnaire.terms.years
    years = {year: year_result(inputs, units, mixes, year) for year in asked}
    for year in asked[1:] if planned else ():
        years[year] = replace(years[year], planned=year_result(inputs, units, planned, year))
    return Figures(units, years)
