"""The checks on the currency and the exchange rate that a Party states."""

import pytest

from tests.support.answers import assess


@pytest.mark.parametrize(
    ("currency", "rate", "message"),
    [
        ("", "4.3", "a rate is given, but no other currency"),
        ("ZLOTY", "4.3", "is not an ISO 4217 code"),
        ("PLN", "", "PLN needs an exchange rate above 0"),
    ],
)
def test_money_that_cannot_be_converted_is_an_error(currency, rate, message):
    [error] = assess({"currency": currency, "exchange_rate": rate}).errors
    assert message in error.message


def test_a_rate_that_looks_upside_down_gets_a_warning():
    assessment = assess({"currency": "HUF", "exchange_rate": "0.0025"})
    assert not assessment.errors
    assert any("not the reverse" in warning.message for warning in assessment.warnings)
