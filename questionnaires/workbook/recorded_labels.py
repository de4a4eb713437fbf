"""What a workbook records of its own words.

A reader compares the cells with these, because the workbook may be in another language than the
reader's, and its translation may have been corrected since it was made.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated

from pydantic import BaseModel, Field

from questionnaires.answers.numbers import tidy
from questionnaires.answers.table_layout import Grid, GridColumn, GridRow
from questionnaires.method.answers import Address
from questionnaires.workbook.xml_text import xml_safe

# A real list has a few dozen entries, and is searched for every row.
_Texts = Annotated[list[str], Field(max_length=500)]


class TableWording(BaseModel):
    """The labels of one sheet of answers."""

    labels: dict[str, str]  # by the keys of `relabelled`
    symbol: str  # of the currency in those labels
    code_title: str
    guidance: str  # its first sentence
    texts: Annotated[list[str], Field(fail_fast=True)] = []  # the others around the table
    choices: dict[str, str] = {}  # the code of each label in a list


class ResultWording(BaseModel):
    """The labels of the sheets that the workbook calculates."""

    titles: _Texts
    defaults_title: str
    label_columns: _Texts  # which say what each row is
    results: str  # beside the years of the summary
    names: _Texts  # the facts of the summary that may look like a number
    defaults: dict[str, str]  # the key of each label


def as_compared(text: str) -> str:
    """The text without the differences that saving may make, such as in its spaces."""
    return " ".join(tidy(xml_safe(text)).split())


def relabelled(grid: Grid, label: Callable[[str, str], str]) -> Grid:
    """The grid with `label(key, text)` for each of its texts. A key is the same in any language."""

    def of_column(at: int, column: GridColumn) -> GridColumn:
        key = Address(column.field, "", column.year).key if column.field else at
        title, group = label(f"title:{key}", column.title), label(f"group:{key}", column.group)
        return replace(column, title=title, group=group)

    def of_row(at: int, row: GridRow) -> GridRow:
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
    """Every text of the grid, by the keys of `relabelled`."""
    found: dict[str, str] = {}
    relabelled(grid, found.setdefault)
    return found
