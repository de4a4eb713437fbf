"""A block of cells as the person sees it, whether from a workbook, a text file or a paste."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from egtei_site.language import N_, _


@dataclass(frozen=True, slots=True)
class Content:
    """What one cell holds."""

    text: str
    typed: bool = True  # false for a cell stored as a number
    is_formula: bool = False
    unit: str = ""  # that the cell's format shows after the number
    fault: str = ""  # why the number cannot be trusted, as the end of a sentence


BLANK = Content("")
MERGED = N_("the cell is merged with another, so it is not clear which of them the value is for.")
# The filled cells, by row and column, both counted from 1.
Rows = dict[int, dict[int, Content]]


class Place(str):
    """Where a cell is, in words. It keeps its parts, so that nothing has to parse the words."""

    sheet: str
    row: int
    column: int

    @classmethod
    def of(cls, sheet: str, row: int, column: int) -> "Place":
        if sheet:
            place = cls(_("sheet “{sheet}”, cell {cell}", sheet=sheet, cell=_cell(row, column)))
        else:
            place = cls(_("row {row}, column {column}", row=row, column=column))
        place.sheet, place.row, place.column = sheet, row, column
        return place

    @property
    def cell(self) -> str:
        return _cell(self.row, self.column)


def _cell(row: int, column: int) -> str:
    return f"{xl_col_to_name(max(column, 1) - 1)}{row}"


class Area(NamedTuple):
    """A rectangle of cells, with its edges included."""

    top: int
    left: int
    bottom: int
    right: int

    def holds(self, row: Any, column: Any) -> Any:
        """Whether the cell lies in the area. Given numpy arrays, it tests many at once."""
        is_in_rows = (self.top <= row) & (row <= self.bottom)
        return is_in_rows & (self.left <= column) & (column <= self.right)


@dataclass(frozen=True)
class Sheet:
    name: str  # "" for a text file or a paste
    rows: Rows
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    merged: tuple[Area, ...] = ()
    # Where a decimal comma without quotes would fall into two cells.
    is_comma_separated: bool = field(default=False, kw_only=True)

    @classmethod
    def of_texts(
        cls, rows: Sequence[tuple[int, Sequence[str]]], *, commas: bool = False
    ) -> "Sheet":
        """A sheet of numbered rows of text. `commas` says that commas parted the cells."""
        filled = {
            number: {at: Content(text) for at, text in enumerate(cells, start=1) if text.strip()}
            for number, cells in rows
        }
        return cls("", {at: row for at, row in filled.items() if row}, is_comma_separated=commas)

    def cell(self, row: int, column: int) -> Content:
        return self.rows.get(row, {}).get(column, BLANK)

    def where(self, row: int, column: int) -> str:
        return Place.of(self.name, row, column)

    def value(self, row: int, column: int) -> Content:
        """The cell as an answer: if it is merged with others, it has the fault MERGED."""
        cell = self.cell(row, column)
        if self.merged and self._filled_areas.holds(row, column).any():
            return replace(cell, fault=MERGED)
        return cell

    @cached_property
    def _filled_areas(self) -> Area:
        """All merged areas that have a value, as one whose edges are arrays."""
        areas = [area for area in self.merged if self.cell(area.top, area.left).text]
        # A damaged file may give edges that are too large for numpy's integers.
        edges = np.array(areas, dtype=object).clip(-(2**62), 2**62).astype(np.int64)
        return Area(*edges.reshape(-1, 4).T.copy())
