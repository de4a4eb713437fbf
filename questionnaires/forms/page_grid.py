"""A table as a page shows it: without the rows and columns that would only repeat others."""

from dataclasses import replace
from decimal import Decimal

from questionnaires.answers.table_layout import Cell, Grid, GridColumn, GridRow
from questionnaires.method.display import significant
from questionnaires.method.inputs import Mixes
from questionnaires.method.questions import Table


def page_grid(grid: Grid, *, has_inputs: bool = False) -> Grid:
    """Only inputs show their defaults in grey, so a table without them keeps its defaults."""
    if grid.table is Table.ACTIVITY:
        return _activity(grid, has_inputs)
    if grid.table in (Table.RATES, Table.AGGREGATED_RATES):
        return _rates(grid, has_inputs)
    return grid


def beside_reported(plan: Grid, mixes: Mixes) -> Grid:
    """The table of the plan, with each year's rates with measures before its own column."""

    def reported(row: GridRow, year: int | None) -> Cell:
        if row.kind != "answers" or year is None:
            return ""
        rates = mixes[row.code[:2], year].rates
        return rate_text(rates[row.code]) if rates else "–"

    columns = [new for old in plan.columns for new in (GridColumn("WM\u00a0%", old.group), old)]
    rows = []
    for row in plan.rows:
        pairs = zip(plan.columns, row.cells, strict=False)
        cells = [new for column, cell in pairs for new in (reported(row, column.year), cell)]
        rows.append(replace(row, cells=tuple(cells)))
    return replace(plan, columns=tuple(columns), rows=tuple(rows))


def rate_text(rate: Decimal) -> str:
    """A rate that was entered as an amount has more digits than a narrow column holds."""
    return significant(rate, 4)


def has_several_rows(grid: Grid) -> bool:
    return sum(row.kind == "answers" for row in grid.rows) > 1


def _activity(grid: Grid, has_inputs: bool) -> Grid:
    is_needed = {"answers": True, "default": not has_inputs, "total": has_several_rows(grid)}
    return replace(grid, rows=tuple(row for row in grid.rows if is_needed[row.kind]))


def _rates(grid: Grid, has_inputs: bool) -> Grid:
    *asked, proposed = grid.columns
    # A round of one year asks for no applicability, so no grey figure shows the proposal.
    is_in_grey = has_inputs and any(column.field == proposed.default_of for column in asked)
    if not is_in_grey and any(isinstance(cell, Decimal) for row in grid.rows for cell in row.cells):
        return grid
    rows = tuple(replace(row, cells=row.cells[:-1]) for row in grid.rows)
    return replace(grid, columns=tuple(asked), rows=rows)
