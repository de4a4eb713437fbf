"""Where a step's problems and totals appear. The page and the live replies both use it."""

from collections import defaultdict
from dataclasses import dataclass, field

from questionnaires.exchange.entry import Lens
from questionnaires.exchange.tables import Total
from questionnaires.forms.steps import Step
from questionnaires.method.answers import Address, Field
from questionnaires.method.problems import Problem


@dataclass
class Annotations:
    # The place of each cell's messages: under its row, or under its own input.
    anchors: dict[Address, str]
    messages: dict[str, list[Problem]] = field(default_factory=lambda: defaultdict(list))
    severities: dict[Address, str] = field(default_factory=dict)
    totals: dict[Address, str] = field(default_factory=dict)


def annotate(step: Step, lens: Lens, *, with_missing: bool) -> Annotations:
    """A table that is being filled in is not scolded for its gaps unless `with_missing`."""
    found = Annotations({})
    for question in step.extras:
        is_total = question.address.field == Field.TOTAL_ACTIVITY
        found.anchors[question.address] = "totals" if is_total else question.address.key
    for index, row in enumerate(step.grid.rows):
        anchor = f"{step.grid.table}-{index}"
        found.anchors |= dict.fromkeys(row.addresses, anchor)
        for cell in row.cells if row.kind == "total" else ():
            if isinstance(cell, Total):
                found.anchors[cell.address], found.totals[cell.address] = anchor, lens.total(cell)

    for problem in step.problems:
        if problem.missing and not with_missing:
            continue
        at_total = problem.address in found.totals
        place = problem.address if at_total and problem.address else problem.cells[0]
        found.messages[found.anchors.get(place, "table")].append(problem)
        for address in (place, *(problem.cells if problem.is_error or not at_total else ())):
            if problem.is_error or address not in found.severities:
                found.severities[address] = problem.severity
    return found
