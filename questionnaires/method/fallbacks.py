"""The documents' two ways to share a yearly total between the installations."""

from collections.abc import Sequence
from decimal import ROUND_DOWN, Decimal
from enum import StrEnum

from egtei_site.language import _
from questionnaires.method.answers import Address, Field
from questionnaires.method.inputs import Inputs
from questionnaires.method.maybe import known


class Split(StrEnum):
    EQUAL = "equal"
    FIRST_YEAR = "first_year"


class CannotSplitError(Exception):
    pass


def split_totals(inputs: Inputs, how: Split) -> dict[Address, Decimal]:
    """The activity of every installation, in each year that has a total to split."""
    questionnaire = inputs.questionnaire
    rics = [installation.code for installation in questionnaire.sector.installations]
    asked = [a for a in questionnaire.questions if a.field == Field.TOTAL_ACTIVITY]
    given = [address for address in asked if inputs.is_own(address)]
    totals = known(map(inputs.value, given))
    if not given:
        raise CannotSplitError(_("Enter the total of at least one year, then split it."))
    if totals is None:
        raise CannotSplitError(_("Nothing was split. Correct the totals first."))

    weights: list[Decimal] | None = [Decimal(1)] * len(rics)
    first_year = questionnaire.terms.first_year
    if how is Split.FIRST_YEAR:
        weights = known(inputs.value(Address(Field.ACTIVITY, ric, first_year)) for ric in rics)
    if not weights or not any(weights):
        raise CannotSplitError(
            _(
                "Nothing was split: {year} gives no proportions yet. Enter the activity of "
                "every installation in {year}, or split equally.",
                year=first_year,
            )
        )
    return {
        Address(Field.ACTIVITY, ric, address.year): part
        for address, whole in zip(given, totals, strict=True)
        for ric, part in zip(rics, apportion(whole, weights), strict=True)
    }


def apportion(whole: Decimal, weights: Sequence[Decimal]) -> list[Decimal]:
    """Parts that keep the proportions to seven digits of the whole, and add up to it exactly."""
    step = Decimal(1).scaleb(min(whole.adjusted() - 6, -1))
    parts = [(whole * weight / sum(weights)).quantize(step, ROUND_DOWN) for weight in weights]
    parts[weights.index(max(weights))] += whole - sum(parts)
    return parts
