"""Fills the empty years between two given ones in a straight line, for activity and rates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from itertools import pairwise

from egtei_site.language import _
from questionnaires.answers.evaluation import number_in
from questionnaires.answers.grid_tools import GridAnswers, ToolError
from questionnaires.method.answers import Address, Field
from questionnaires.method.display import exact
from questionnaires.method.maybe import known
from questionnaires.method.questions import HUNDRED, ZERO, Table
from questionnaires.method.rate_rules import SUM_TOLERANCE

_ACTIVITY_DIGITS = 6
# A rate gets as many decimals as the given ones have, within these bounds.
_FEWEST_PLACES = 2
_MOST_PLACES = 4

# One year of an installation: its activity, or all of its rates.
_Column = tuple[Address, ...]


@dataclass(frozen=True)
class _Gap:
    """An empty year between two that are given. Their figures are None if they are in error."""

    cells: _Column
    before: list[Decimal] | None
    after: list[Decimal] | None
    elapsed: Decimal  # the share of the time between them that has passed


def has_gaps(grid_answers: GridAnswers, table: Table) -> bool:
    """Whether `fill` would fill anything."""
    return any(gap.before and gap.after for gap in _gaps(grid_answers, table))


def fill(grid_answers: GridAnswers, table: Table) -> tuple[dict[Address, str], str]:
    """What to type into the empty cells, and a sentence if some must stay empty."""
    texts: dict[Address, str] = {}
    note = ""
    for gap in _gaps(grid_answers, table):
        if not (gap.before and gap.after):
            note = _("The years next to an error stay empty.")
        elif table is Table.ACTIVITY:
            texts[gap.cells[0]] = exact(_activity(gap.before[0], gap.after[0], gap.elapsed))
        else:
            rates = _rates(gap.before, gap.after, gap.elapsed)
            # With its sign a rate stays exact where the grid shows amounts.
            sign = " %" if grid_answers.amounts else ""
            texts |= {
                cell: exact(rate) + sign
                for cell, rate, *ends in zip(gap.cells, rates, gap.before, gap.after, strict=True)
                if any(ends)
            }
    if not texts:
        raise ToolError(note or _("There is no empty year between two that are filled in."))
    return texts, note


def _gaps(grid_answers: GridAnswers, table: Table) -> Iterator[_Gap]:
    for columns in _series(grid_answers, table):
        given = [y for y, cells in columns.items() if any(c in grid_answers.texts for c in cells)]
        for first, last in pairwise(given):
            for year in (year for year in columns if first < year < last):
                yield _Gap(
                    columns[year],
                    before=_figures(grid_answers, columns[first]),
                    after=_figures(grid_answers, columns[last]),
                    elapsed=Decimal(year - first) / (last - first),
                )


def _series(grid_answers: GridAnswers, table: Table) -> Iterator[dict[int, _Column]]:
    """For each installation, its cells by year."""
    questionnaire = grid_answers.questionnaire
    years = questionnaire.terms.years
    if table is Table.ACTIVITY:
        for installation in questionnaire.sector.installations:
            yield {year: (Address(Field.ACTIVITY, installation.code, year),) for year in years}
    for group in questionnaire.groups_of(table):
        yield {year: group.column(year) for year in years}


def _figures(grid_answers: GridAnswers, cells: _Column) -> list[Decimal] | None:
    """A given year's numbers, or None if they are in error. A blank rate beside others is 0."""
    numbers = known(
        number_in(grid_answers.questions[cell], grid_answers.texts.get(cell, "0")) for cell in cells
    )
    if numbers is None or min(numbers) < 0:
        return None
    is_activity = cells[0].field == Field.ACTIVITY
    return numbers if is_activity or abs(sum(numbers) - HUNDRED) <= SUM_TOLERANCE else None


def _activity(before: Decimal, after: Decimal, elapsed: Decimal) -> Decimal:
    value = before + (after - before) * elapsed
    places = max(_places([before, after]), _ACTIVITY_DIGITS - 1 - value.adjusted())
    # Rounds as `quantize` does, which would refuse a figure of more than 28 digits.
    return value.scaleb(places).to_integral_value(ROUND_HALF_UP).scaleb(-places)


def _rates(before: list[Decimal], after: list[Decimal], elapsed: Decimal) -> list[Decimal]:
    """Rates that add up to exactly 100: all are rounded down, and those that lose most go up."""
    places = min(max(_places(before + after), _FEWEST_PLACES), _MOST_PLACES)
    step = Decimal(1).scaleb(-places)
    line = [one + (other - one) * elapsed for one, other in zip(before, after, strict=True)]
    # The given years may be off by the tolerance.
    whole = sum(line, ZERO)
    line = [rate * HUNDRED / whole for rate in line]
    rates = [rate.quantize(step, ROUND_DOWN) for rate in line]
    by_loss = sorted(range(len(rates)), key=lambda row: rates[row] - line[row])
    for row in by_loss[: int((HUNDRED - sum(rates)) / step)]:
        rates[row] += step
    return rates


def _places(numbers: Sequence[Decimal]) -> int:
    """The most decimals that any of them has."""
    return max(0, *(-int(number.normalize().as_tuple().exponent) for number in numbers))
