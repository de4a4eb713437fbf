"""The rules for the activity table."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from questionnaires.method.answers import Address, Field
from questionnaires.method.display import exact
from questionnaires.method.inputs import Inputs
from questionnaires.method.maybe import total
from questionnaires.method.problems import Kind, Problem, error, warning

JUMP_FACTOR = 3


def check_activity(inputs: Inputs) -> Iterator[Problem]:
    sector, years = inputs.questionnaire.sector, inputs.questionnaire.terms.years
    rows = [[Address(Field.ACTIVITY, i.code, year) for year in years] for i in sector.installations]
    for row in rows:
        yield from _missing(inputs, row)
        yield from _jumps(inputs, row)

    totals = [total(map(inputs.value, column)) for column in zip(*rows, strict=True)]
    for year, found in zip(years, totals, strict=True):
        yield from _unsplit(inputs, year, found)
        yield from _too_small(inputs, year, found)
    if len(years) > 1 and len(set(totals)) == 1 and totals[0] is not None:
        yield warning(
            Address(Field.ACTIVITY),
            f"Total activity is {exact(totals[0])} {sector.activity_unit} in every year. "
            "It should follow the outlook for the sector.",
            rows[0][-1],
        )


def _missing(inputs: Inputs, row: list[Address]) -> Iterator[Problem]:
    for address in row:
        if not inputs.is_own(address):
            question = inputs.questionnaire.questions[address]
            advice = f"Enter it in {question.unit}, or 0 if there is none."
            message = f"{question.place}: the activity is missing. {advice}"
            yield error(address, message, missing=True, kind=Kind.NO_ACTIVITY)


def _jumps(inputs: Inputs, row: list[Address]) -> Iterator[Problem]:
    for earlier, later in pairwise(row):
        before, after = inputs.value(earlier), inputs.value(later)
        if before is None or after is None:
            continue
        if max(before, after) > JUMP_FACTOR * min(before, after):
            question = inputs.questionnaire.questions[later]
            yield warning(
                later,
                f"{question.place}: the activity goes from {exact(before)} in {earlier.year} to "
                f"{exact(after)} {question.unit}, more than a threefold change. Check both.",
            )


def _too_small(inputs: Inputs, year: int, found: Decimal | None) -> Iterator[Problem]:
    sector = inputs.questionnaire.sector
    sizes = (item.capacity.value for item in sector.installations if item.capacity)
    smallest, unit = min(sizes, default=Decimal(0)), sector.activity_unit
    if found and found < smallest / 10:
        yield warning(
            Address(Field.ACTIVITY, "", year),
            f"Total activity, {year}: {exact(found)} {unit} is under a tenth of one reference "
            f"installation ({exact(smallest)} {unit}). Check that your figures are in {unit}, "
            "not in thousands.",
            *(Address(Field.ACTIVITY, item.code, year) for item in sector.installations),
            kind=Kind.SMALL_ACTIVITY,
        )


def _unsplit(inputs: Inputs, year: int, found: Decimal | None) -> Iterator[Problem]:
    address = Address(Field.TOTAL_ACTIVITY, "", year)
    question = inputs.questionnaire.questions.get(address)
    if question and (given := inputs.value(address)) is not None and given != found:
        yield warning(
            address,
            f"{question.place}: the total of {exact(given)} {question.unit} does not count until "
            "it is split between the installations. Split it, or clear it.",
        )
