"""What holds for any valid answers, tried on seeded random ones."""

import math
import re
from decimal import Decimal

import pytest

from questionnaires.answers.evaluation import evaluate
from questionnaires.method import workings
from questionnaires.method.answers import RATES_TABLE, Address, Field
from questionnaires.method.display import plain
from questionnaires.method.explanations import explain
from questionnaires.method.fallbacks import CannotSplitError, Split, split_totals
from questionnaires.method.questions import Table
from questionnaires.method.workings import Subject, TermOrigin
from tests.support import other_money
from tests.support.answers import QUESTIONNAIRES, assess, random_answers

SEEDS = [(slug, seed) for slug in QUESTIONNAIRES for seed in range(3 if slug == "panels" else 15)]


def close(value):
    return pytest.approx(value, rel=Decimal("1e-20"), abs=Decimal("1e-15"))


@pytest.mark.parametrize(("slug", "seed"), SEEDS)
def test_tonnes_are_conserved(slug, seed):
    questionnaire = QUESTIONNAIRES[slug]
    texts = random_answers(questionnaire, seed)
    assessment = evaluate(questionnaire, texts)
    assert not assessment.errors
    for address, text in texts.items():
        if address.field == Field.ACTIVITY:
            lines = assessment.years[address.year].combinations
            shared = sum(line.activity for code, line in lines.items() if code[:2] == address.code)
            assert shared == close(Decimal(text))


@pytest.mark.parametrize(("slug", "seed"), SEEDS)
def test_results_scale_with_activity(slug, seed):
    questionnaire = QUESTIONNAIRES[slug]
    texts = random_answers(questionnaire, seed)
    tripled = {a: plain(3 * Decimal(t)) for a, t in texts.items() if a.field == Field.ACTIVITY}
    once, thrice = evaluate(questionnaire, texts), evaluate(questionnaire, texts | tripled)
    for year, result in once.years.items():
        for name in ("emissions", "emissions_sd", "annual_cost", "annual_cost_sd"):
            figure = getattr(result.total, name)
            wanted = None if figure is None else close(3 * figure)
            assert getattr(thrice.years[year].total, name) == wanted


@pytest.mark.parametrize(("slug", "seed"), [item for item in SEEDS if item[0] != "polystyrene"])
def test_the_aggregated_table_equals_equal_rates_on_every_installation(slug, seed):
    questionnaire = QUESTIONNAIRES[slug]
    aggregated = random_answers(questionnaire, seed, Table.AGGREGATED_RATES)
    fields = {
        Field.AGGREGATED_RATE: Field.APPLICATION_RATE,
        Field.AGGREGATED_APPLICABILITY: Field.APPLICABILITY,
    }
    detailed = {a: t for a, t in aggregated.items() if a.field not in fields and a != RATES_TABLE}
    detailed |= {
        Address(fields[a.field], f"{installation.code} {a.code}", a.year): text
        for a, text in aggregated.items()
        if a.field in fields
        for installation in questionnaire.sector.installations
    }
    first, second = evaluate(questionnaire, aggregated), evaluate(questionnaire, detailed)
    assert (first.rates_table, second.rates_table) == (Table.AGGREGATED_RATES, Table.RATES)
    assert not first.errors
    assert first.years == second.years


def _worked_out(explanation):
    formula = explanation.formula.format(*(f"({float(term.value)})" for term in explanation.terms))
    for sign, python in {"×": "*", "−": "-", "^": "**", "²": "**2", "√": "sqrt"}.items():
        formula = formula.replace(sign, python)
    assert re.fullmatch(r"[-+*/(). 0-9esqrt]+", formula)
    return eval(formula, {"sqrt": math.sqrt})


@pytest.mark.parametrize(("slug", "seed"), [item for item in SEEDS if item[1] < 3])
def test_every_explanation_works_out_to_its_figure(slug, seed):
    questionnaire = QUESTIONNAIRES[slug]
    assert_explained(evaluate(questionnaire, random_answers(questionnaire, seed)))


@pytest.mark.parametrize("name", other_money.CASES)
def test_so_does_each_in_other_money_and_of_other_sectors(name):
    assert_explained(evaluate(*other_money.CASES[name]))


def assert_explained(assessment):
    year = assessment.questionnaire.terms.years[1]
    result = assessment.years[year]
    codes = ["", *result.installations, *result.combinations]
    subjects = [Subject(f, code, year) for f in workings.YEAR_FIGURES for code in codes]
    subjects += [Subject(f, c) for f in workings.UNIT_FIGURES for c in assessment.combinations]
    found = [explain(assessment, subject) for subject in subjects]
    with_figures = [item for item in found if item.result.value is not None]
    assert len(with_figures) > len(found) / 3
    for item in with_figures:
        assert _worked_out(item) == pytest.approx(float(item.result.value), rel=1e-9, abs=1e-6)


def test_an_explanation_marks_each_number_as_default_own_or_assumed():
    found = explain(assess({"price-wages": "30"}), Subject("variable_cost", "01 00 01"))
    origins = {term.label: term.origin for term in found.terms}
    assert origins["Wages, price"] == TermOrigin.OWN
    assert origins["Steam, price"] == TermOrigin.DEFAULT
    assert origins["Steam, weight"] == TermOrigin.ASSUMED


@pytest.mark.parametrize(
    ("how", "parts"), [(Split.EQUAL, ["500.5", "500.5"]), (Split.FIRST_YEAR, ["750.75", "250.25"])]
)
def test_a_yearly_total_is_split(how, parts):
    given = {"activity-01-2000": "300", "activity-02-2000": "100", "total_activity--2010": "1001"}
    assert split_totals(assess(given).inputs, how) == {
        Address("activity", ric, 2010): Decimal(part)
        for ric, part in zip(("01", "02"), parts, strict=True)
    }


def test_thirds_of_a_total_add_up_to_it_exactly():
    given = {"activity-01-2000": "1", "activity-02-2000": "2", "total_activity--2010": "100"}
    assert sum(split_totals(assess(given).inputs, Split.FIRST_YEAR).values()) == 100


def test_a_first_year_of_zeros_gives_no_proportions():
    given = {"activity-01-2000": "0", "activity-02-2000": "0", "total_activity--2010": "100"}
    with pytest.raises(CannotSplitError, match="no proportions"):
        split_totals(assess(given).inputs, Split.FIRST_YEAR)
