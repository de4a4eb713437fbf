"""What a questionnaire keeps between requests, and the reasons that versions have stored."""

import gc
import weakref
from dataclasses import replace
from decimal import Decimal

import pytest

from egtei_site.language import speaking
from questionnaires.method.money import Currency
from questionnaires.method.potential import AbatementOptions, NoCurveReason, merged
from tests.support.answers import PAINTS


@pytest.mark.parametrize(
    ("stored", "reason"),
    [
        ("none of its activity has a cost", NoCurveReason.NO_COSTS),
        ("it was submitted when the round did not ask for 2010", NoCurveReason.NOT_ASKED),
        ("2010 is its first year, which has no applicabilities", NoCurveReason.FIRST_YEAR),
        ("answers that the curve needs are missing or in error", NoCurveReason.IN_ERROR),
    ],
)
def test_the_reasons_of_earlier_releases_are_read(stored, reason):
    assert NoCurveReason.from_stored(stored, 2010) is reason


def test_an_unknown_reason_is_shown_as_it_is_stored():
    options = AbatementOptions(why_no_curve="another reason")
    [(_party, _sector, shown)] = merged([("FR", PAINTS.sector, options)], 2010).skipped
    assert shown == "another reason"


def test_a_questionnaire_is_translated_once():
    with speaking("fr"):
        assert PAINTS.in_language() is PAINTS.in_language()


def test_a_questionnaire_keeps_only_a_few_currencies():
    questionnaire = replace(PAINTS)
    zloty = Currency("PLN", Decimal("4.3"))
    first = weakref.ref(questionnaire.in_currency(zloty))
    assert questionnaire.in_currency(zloty) is first()
    for rate in range(5, 50):
        questionnaire.in_currency(Currency("PLN", Decimal(rate)))
    gc.collect()
    assert first() is None
