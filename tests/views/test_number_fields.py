"""Numbers in the forms outside the questionnaire's tables."""

from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from questionnaires.forms.fields import PERCENTAGE, NumberField


@pytest.mark.parametrize(
    ("options", "typed", "message"),
    [
        ({}, "many", "is not a number"),
        ({}, "-1", "Enter 0 or more"),
        ({"within": PERCENTAGE}, "101", "from 0 to 100"),
    ],
)
def test_a_wrong_number_is_refused_with_what_to_enter(options, typed, message):
    with pytest.raises(ValidationError, match=message):
        NumberField(**options).clean(typed)


def test_a_signed_field_takes_a_negative_number_with_a_decimal_comma():
    assert NumberField(signed=True).clean("-1,5") == Decimal("-1.5")
