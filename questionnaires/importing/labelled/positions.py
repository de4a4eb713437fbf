"""The ways in which rows or columns without labels can lie on a table."""

from collections.abc import Sequence
from dataclasses import dataclass

from egtei_site.language import _
from questionnaires.answers.table_layout import Grid, GridColumn, GridRow, GridTotal
from questionnaires.importing.labelled.vocabulary import (
    Fact,
    Facts,
    Role,
    facts_of_code,
    facts_of_field,
)
from questionnaires.method.answers import QUALIFIERS, Address, Field


@dataclass(frozen=True)
class Way:
    name: str
    slots: Sequence[Facts] | None  # what each line then stands for; None if its labels tell
    is_whole: bool = True
    is_at_cursor: bool = True


def row_ways(grid: Grid, at: Address, count: int, is_bare: bool, as_shown: bool) -> list[Way]:
    if at.field == Field.TOTAL_ACTIVITY:
        return [Way("", [{}])]
    is_grouped = any(row.kind == "heading" for row in grid.rows)
    # Translators: these name the ways to place a pasted block on a table.
    choices = [
        (_("Row by row"), list(grid.rows)),
        (_("Without rows of totals"), [row for row in grid.rows if row.kind == "answers"]),
        (_("With rows of totals"), [row for row in grid.rows if row.kind in ("answers", "total")]),
    ]
    lines = [
        (
            name if is_grouped else "",
            [_row_facts(row) for row in rows],
            next((n for n, row in enumerate(rows) if at in row.addresses), 0),
        )
        for name, rows in (choices[1:2] if as_shown else choices)
    ]
    return _ways(lines, count, is_bare, _("From the first row"))


def column_ways(grid: Grid, at: Address, count: int, is_bare: bool, as_shown: bool) -> list[Way]:
    inputs = [column for column in grid.columns if column.field]
    if at.field == Field.TOTAL_ACTIVITY:
        inputs = [
            GridColumn("", field=at.field, year=c.year) for c in inputs if c.field not in QUALIFIERS
        ]
    choices = {}
    if at.year and not (as_shown and at.field != Field.TOTAL_ACTIVITY):
        main = inputs[0].field
        spans_the_years = not is_bare and count == sum(column.field == main for column in inputs)
        field = main if spans_the_years else at.field
        choices[_("One column for each year")] = [
            column for column in inputs if column.field == field
        ]
    choices[_("Column by column")] = inputs
    if not as_shown and at.field != Field.TOTAL_ACTIVITY:
        choices[_("With the columns of defaults")] = list(grid.columns)
    lines = [
        (
            name,
            [_column_facts(column) for column in columns],
            next((n for n, c in enumerate(columns) if (c.field, c.year) == (at.field, at.year)), 0),
        )
        for name, columns in choices.items()
    ]
    return _ways(lines, count, is_bare, _("From the first column"))


def _ways(
    lines: list[tuple[str, list[Facts], int]], count: int, is_bare: bool, from_start: str
) -> list[Way]:
    at_cursor, whole = [], []
    for name, slots, start in lines:
        at_cursor.append(Way(name, slots[start:], is_whole=start == 0 and count == len(slots)))
        if count == len(slots):
            named = " · ".join(filter(None, (name, from_start if start else "")))
            whole.append(Way(named, slots, is_at_cursor=start == 0))
    # A block with labels that spans the table goes there wherever the cursor is.
    return at_cursor + whole if is_bare else whole or at_cursor


def _row_facts(row: GridRow) -> Facts:
    if row.kind == "answers":
        return facts_of_code(row.addresses[0].code)
    if row.kind == "total":
        code = next(cell.address.code for cell in row.cells if isinstance(cell, GridTotal))
        return {**facts_of_code(code), Fact.ROLE: Role.TOTAL}
    return {Fact.ROLE: Role.DEFAULT if row.kind == "default" else Role.OUTSIDE}


def _column_facts(column: GridColumn) -> Facts:
    year = {Fact.YEAR: str(column.year)} if column.year else {}
    if column.field:
        return facts_of_field(column.field) | year
    if column.default_of:
        return {**facts_of_field(column.default_of), Fact.ROLE: Role.DEFAULT}
    return {Fact.ROLE: Role.OUTSIDE}
