"""Corrections that one click makes, and messages in the unit that the grid shows."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from enum import StrEnum

from egtei_site.language import _, conventions
from questionnaires.answers.evaluation import RATE_FIELDS, number_in
from questionnaires.answers.grid_tools import GridAnswers, ToolError
from questionnaires.answers.numbers import both_readings
from questionnaires.method.answers import Address
from questionnaires.method.display import plain, significant
from questionnaires.method.problems import Problem, ProblemKind
from questionnaires.method.questions import HUNDRED, ZERO

# Further from 100 than this, a rate is missing or wrong, and scaling would hide it.
_NEAR = 10
_STEP = Decimal("0.0001")


class Correction(StrEnum):
    PER_CENT = "per_cent"
    SCALE = "scale"
    THOUSANDS = "thousands"
    DECIMALS = "decimals"


def offered(problem: Problem, grid_answers: GridAnswers) -> dict[Correction, str]:
    """Each correction that suits a problem, with the words of its button."""
    if problem.kind is ProblemKind.TWO_READINGS:
        return {
            Correction.THOUSANDS: _("These are thousands"),
            Correction.DECIMALS: _("These are decimals"),
        }
    if problem.kind is ProblemKind.FRACTIONS:
        label = _("Multiply by 100") if grid_answers.amounts else _("Convert to per cent")
        return {Correction.PER_CENT: label}
    if (
        problem.kind is ProblemKind.SUM
        and abs(_sum(problem.cells[0], grid_answers) - HUNDRED) <= _NEAR
    ):
        label = _("Scale to the activity") if grid_answers.amounts else _("Scale to 100 %")
        return {Correction.SCALE: label}
    return {}


def corrected(
    correction: Correction, at: Address, problems: Iterable[Problem], grid_answers: GridAnswers
) -> dict[Address, str]:
    """What to type into the cells. Scaling is for the message at `at`; the rest for the table."""
    suited = [problem for problem in problems if correction in offered(problem, grid_answers)]
    if correction is Correction.SCALE:
        suited = [problem for problem in suited if at in problem.cells]
    cells = [cell for problem in suited for cell in problem.cells if cell in grid_answers.texts]
    if not cells:
        raise ToolError(_("There is nothing left to correct."))
    if correction in (Correction.THOUSANDS, Correction.DECIMALS):
        index = 0 if correction is Correction.THOUSANDS else 1
        return {
            c: plain(both[index]) for c in cells if (both := both_readings(grid_answers.shown(c)))
        }
    rates: dict[Address, Decimal] = {}
    for cell in cells:
        if cell not in rates:
            rates |= _scaled(cell, grid_answers)
    return grid_answers.showing({address: plain(rate) for address, rate in rates.items()})


def _column(cell: Address, grid_answers: GridAnswers) -> dict[Address, Decimal]:
    """The rates that are given in the cell's column, in per cent. An unreadable one is 0."""
    cells = (
        address
        for address in grid_answers.group(cell).column(cell.year or 0)
        if address in grid_answers.texts
    )
    return {a: number_in(grid_answers.questions[a], grid_answers.texts[a]) or ZERO for a in cells}


def _sum(cell: Address, grid_answers: GridAnswers) -> Decimal:
    return sum(_column(cell, grid_answers).values(), ZERO)


def _scaled(cell: Address, grid_answers: GridAnswers) -> dict[Address, Decimal]:
    """The rates of a column in the same proportions, adding up to exactly 100."""
    rates = _column(cell, grid_answers)
    whole = _sum(cell, grid_answers)
    if whole == 1:
        return {address: rate * HUNDRED for address, rate in rates.items()}
    scaled = {address: (rate * HUNDRED / whole).quantize(_STEP) for address, rate in rates.items()}
    largest = max(scaled, key=scaled.__getitem__)
    scaled[largest] += HUNDRED - sum(scaled.values())
    return scaled


def in_shown_unit(problem: Problem, grid_answers: GridAnswers) -> Problem:
    """The problem, reworded in amounts of activity if the grid shows rates as amounts."""
    cell = problem.cells[0] if problem.cells else None
    if not (grid_answers.amounts and cell and cell.field in RATE_FIELDS):
        return problem
    activity = grid_answers.activity(cell)
    if not activity:
        return problem
    message = _in_amounts(problem.kind, cell, activity, grid_answers)
    return replace(problem, message=message) if message else problem


def _in_amounts(
    kind: ProblemKind, cell: Address, activity: Decimal, grid_answers: GridAnswers
) -> str:
    """The message for a problem of a rate, or "" if its usual one will do."""
    unit = conventions.unit(grid_answers.questionnaire.sector.activity_unit)
    group = grid_answers.group(cell)

    def amount(rate: Decimal) -> str:
        return f"{significant(rate * activity / HUNDRED, 10)} {unit}"

    place = grid_answers.questions[cell].place
    rate = _column(cell, grid_answers).get(cell)
    column = f"{group.place}, {cell.year}"
    whole = amount(HUNDRED)
    if kind in (ProblemKind.SUM, ProblemKind.FRACTIONS):
        found = _sum(cell, grid_answers)
        stated = _(
            "{place}: the amounts add up to {sum}, but the activity is {activity}.",
            place=column,
            sum=amount(found),
            activity=whole,
        )
        gap = amount(abs(found - HUNDRED))
        if found < HUNDRED:
            advice = _("Add {amount}.", amount=gap)
        else:
            advice = _("Subtract {amount}.", amount=gap)
        return f"{stated} {advice}"
    if kind is ProblemKind.NO_RATES:
        return _(
            "{place}: the amounts are missing. Enter amounts that add up to {activity}.",
            place=column,
            activity=whole,
        )
    if kind is ProblemKind.OUT_OF_RANGE and rate is not None:
        return _(
            "{place}: the amount is {amount}. Enter from 0 to {activity}.",
            place=place,
            amount=amount(rate),
            activity=whole,
        )
    if kind is ProblemKind.ABOVE_APPLICABILITY and rate is not None:
        address = cell._replace(field=group.applicability_field)
        question = grid_answers.questions[address]
        own = number_in(question, grid_answers.texts.get(address, ""))
        limit = (question.default or ZERO) if own is None else own
        return _(
            "{place}: {amount} is more than the applicability of {limit} % allows. "
            "Lower it to {most}, or raise the applicability.",
            place=place,
            amount=amount(rate),
            limit=significant(limit, 10),
            most=amount(limit),
        )
    return ""
