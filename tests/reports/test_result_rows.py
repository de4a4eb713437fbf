"""The rows of the tidy tables fit their columns."""

from dataclasses import replace
from decimal import Decimal

from egtei_site.language import speaking
from questionnaires.answers.evaluation import evaluate
from questionnaires.method import rebasing
from questionnaires.reports import tidy
from questionnaires.reports.result_rows import ResultLabels, result_rows
from questionnaires.services.tidy_rows import AnswerRow, StatusRow
from tests.support.answers import QUESTIONNAIRES, random_answers

PAINTS = QUESTIONNAIRES["paints"]
ANSWERS = random_answers(PAINTS, 0)


def test_named_rows_have_the_columns_of_their_tables():
    assert AnswerRow._fields == tuple(tidy.ANSWERS)
    assert StatusRow._fields == tuple(tidy.STATUS)
    assert ResultLabels._fields == tuple(tidy.TOTALS)[-len(ResultLabels._fields) :]


def test_rows_are_english_whatever_the_current_language():
    english = result_rows(evaluate(PAINTS, ANSWERS), "FR", "France", None)
    with speaking("fr"):
        assert result_rows(evaluate(PAINTS.in_language(), ANSWERS), "FR", "France", None) == english
    assert len(english) == len(PAINTS.terms.years) * len(PAINTS.sector.combinations)


def test_rebased_rows_name_the_new_interest_rate_even_without_costs():
    terms = replace(PAINTS.terms, interest_rate=Decimal(7))
    # Rebasing answers that are in error drops the costs, and keeps the old questionnaire.
    for answers in (ANSWERS, {}):
        rebased = rebasing.rebased(evaluate(PAINTS, answers), terms)
        table = tidy.frame(result_rows(rebased, "FR", "France", 1), tidy.RESULTS)
        assert set(table["interest_rate"]) == {7}
