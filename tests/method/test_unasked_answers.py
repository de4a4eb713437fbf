"""The messages for an answer that the questionnaire does not ask, or cannot take."""

import pytest

from questionnaires.answers.evaluation import evaluate
from questionnaires.method.answers import Address
from questionnaires.method.cell_rules import why_not_asked
from questionnaires.method.fallbacks import CannotSplitError, Split, split_totals
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.terms import DOCUMENT_TERMS
from tests.support import small_sector
from tests.support.answers import PAINTS, assess, keyed


@pytest.mark.parametrize(
    ("address", "message"),
    [
        (Address("rates_table"), "Boilers has no choice of rates table."),
        (Address("aggregated_rate", "00 01", 2000), "Boilers has no table for “aggregated_rate”."),
        (Address("investment", "01 00 01", 2000), "“investment” takes no year."),
        (Address("activity", "01"), "“activity” needs a year. Use one of: 2000, 2005"),
        (Address("activity", "", 2000), "“activity” needs a code. Use one of: 01."),
        (Address("currency", "01"), "“currency” takes no code."),
    ],
)
def test_the_wrong_part_of_an_address_is_named(address, message):
    assert message in why_not_asked(
        Questionnaire(small_sector.definition(), DOCUMENT_TERMS), address
    )


def test_a_choice_that_is_not_on_the_list_is_an_error():
    [error] = assess({"verdict-investments": "perhaps"}).errors
    assert (error.address.key, "choose “" in error.message) == ("verdict-investments", True)


@pytest.mark.parametrize(
    ("answers", "message"),
    [({}, "Enter the total of at least one year"), ({"total_activity--2000": "-5"}, "Correct")],
)
def test_a_missing_or_wrong_total_is_not_split(answers, message):
    with pytest.raises(CannotSplitError, match=message):
        split_totals(evaluate(PAINTS, keyed(answers)).inputs, Split.FIRST_YEAR)
