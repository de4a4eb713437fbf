"""A block of cells as the person sees it, whether from a workbook, a text file or a paste."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from operator import xor
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name

from egtei_site.language import N_, _


@dataclass(frozen=True, slots=True)
class Content:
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
    top: int
    left: int
    bottom: int
    right: int

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right


class _Spans:
    """Tells which of many ranges hold a number, without trying each. Bit n stands for range n."""

    def __init__(self, ranges: Iterable[tuple[int, int]]) -> None:
        # A range's bit goes on at its first number, and off after its last.
        switches = sorted(
            (edge, 1 << n)
            for n, (first, last) in enumerate(ranges)
            if first <= last
            for edge in (first, last + 1)
        )
        self.edges = [edge for edge, _bit in switches]
        self.bits = list(accumulate((bit for _edge, bit in switches), xor, initial=0))

    def holding(self, number: int) -> int:
        return self.bits[bisect_right(self.edges, number)]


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
        """A cell that is to hold a figure, which it cannot if it shares one with other cells."""
        cell, (down, across) = self.cell(row, column), self._merged_spans
        return replace(cell, fault=MERGED) if down.holding(row) & across.holding(column) else cell

    @cached_property
    def _merged_spans(self) -> tuple[_Spans, _Spans]:
        areas = [area for area in self.merged if self.cell(area.top, area.left).text]
        return _Spans((a.top, a.bottom) for a in areas), _Spans((a.left, a.right) for a in areas)
