"""What a workbook records of its own words.

A reader compares the cells with these, because the workbook may be in another language than the
reader's, and its translation may have been corrected since it was made.
"""

from collections.abc import Callable
from dataclasses import replace

from pydantic import BaseModel

from questionnaires.exchange.numbers import tidy
from questionnaires.exchange.tables import Column, Grid, Row
from questionnaires.method.answers import Address


class TableWording(BaseModel):
    """Of one sheet of answers."""

    labels: dict[str, str]  # by the keys of `relabelled`
    symbol: str  # of the currency in those labels
    code_title: str
    guidance: str  # its first sentence
    texts: list[str] = []  # the other texts around the table
    choices: dict[str, str] = {}  # the code of each label in a list


class ResultWording(BaseModel):
    """Of the sheets that the workbook calculates."""

    titles: list[str]
    defaults_title: str
    label_columns: list[str]  # which say what each row is
    results: str  # beside the years of the summary
    names: list[str]  # the facts of the summary that may look like a number
    defaults: dict[str, str]  # the key of each label


def as_compared(text: str) -> str:
    return " ".join(tidy(text).split())


def relabelled(grid: Grid, label: Callable[[str, str], str]) -> Grid:
    """The grid with `label(key, text)` for each of its texts. A key is the same in any language."""

    def of_column(at: int, column: Column) -> Column:
        key = Address(column.field, "", column.year).key if column.field else at
        title, group = label(f"title:{key}", column.title), label(f"group:{key}", column.group)
        return replace(column, title=title, group=group)

    def of_row(at: int, row: Row) -> Row:
        key = row.addresses[0].key if row.addresses else at
        cells = (
            label(f"cell:{key}:{position}", cell) if isinstance(cell, str) and cell else cell
            for position, cell in enumerate(row.cells)
        )
        return replace(row, name=label(f"name:{key}", row.name), cells=tuple(cells))

    return replace(
        grid,
        row_title=label("rows", grid.row_title),
        columns=tuple(of_column(*pair) for pair in enumerate(grid.columns)),
        rows=tuple(of_row(*pair) for pair in enumerate(grid.rows)),
    )


def labels_of(grid: Grid) -> dict[str, str]:
    found: dict[str, str] = {}
    relabelled(grid, found.setdefault)
    return found
