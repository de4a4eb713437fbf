"""The messages of a grid that shows rates as amounts. The small sector burns 2 000 t a year."""

import pytest

from questionnaires.answers.grid_corrections import in_shown_unit
from questionnaires.answers.grid_tools import GridAnswers
from tests.support import small_sector
from tests.support.answers import keyed

PLAIN, FILTERED = "application_rate-01.00.00", "application_rate-01.00.01"


@pytest.mark.parametrize(
    ("answers", "wanted"),
    [
        ({f"{FILTERED}-2000": "40"}, "add up to 1 800 t/y, but the activity is 2 000 t/y. Add 200"),
        ({f"{FILTERED}-2000": "60"}, "but the activity is 2 000 t/y. Subtract 200 t/y."),
        ({f"{FILTERED}-2000": "150"}, "the amount is 3 000 t/y. Enter from 0 to 2 000 t/y."),
        ({f"{PLAIN}-2000": "", f"{FILTERED}-2000": ""}, "Enter amounts that add up to 2 000 t/y."),
        (
            {f"{PLAIN}-2020": "50", f"{FILTERED}-2020": "50", "applicability-01.00.01-2020": "30"},
            "1 000 t/y is more than the applicability of 30 % allows. Lower it to 600 t/y",
        ),
    ],
)
def test_a_wrong_rate_is_put_in_amounts(answers, wanted):
    assessment = small_sector.assess(small_sector.definition(), answers)
    texts = {key: text for key, text in keyed(small_sector.ANSWERS | answers).items() if text}
    grid_answers = GridAnswers(assessment.questionnaire, texts, amounts=True)
    assert wanted in " ".join(in_shown_unit(assessment.errors[0], grid_answers).message.split())
