"""What the grid's filling tools say when they cannot be used."""

import pytest

from questionnaires.answers.grid_tools import GridAnswers, ToolError
from questionnaires.method.answers import Address
from tests.support.answers import PAINTS, keyed

RATE, OTHER = "application_rate-01.00.00-2000", "application_rate-01.01.00-2000"


@pytest.mark.parametrize(
    ("tool", "at", "answers", "message"),
    [
        ("remainder", "activity-01-2000", {}, "Go to a rate first"),
        ("remainder", RATE, {OTHER: "most"}, "is not a number"),
        ("remainder", RATE, {OTHER: "120"}, r"add up to 120\s% already"),
        ("later_years", "price-wages", {}, "Go to a cell of the year"),
        ("later_years", "activity-01-2020", {"activity-01-2020": "5"}, "2020 is the last year"),
        ("later_years", "activity-01-2000", {"activity-01-2005": "5"}, "nothing to copy"),
    ],
)
def test_a_tool_says_why_it_does_nothing(tool, at, answers, message):
    with pytest.raises(ToolError, match=message):
        getattr(GridAnswers(PAINTS, keyed(answers)), tool)(Address.from_key(at))
