"""A table of formulas whose cells are found by row key and column name."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from questionnaires.workbook.appearance import every_digit, figure_width, lines_in
from questionnaires.workbook.book_writer import (
    FIRST_ROW,
    Formula,
    Heading,
    SheetWriter,
    Value,
    alignments,
)


class Ledger:
    """A table of formulas whose rows have keys, so that other formulas can refer to them."""

    def __init__(
        self,
        sheet: SheetWriter,
        headings: Sequence[Heading],
        keys: Iterable[Any],
        frozen_columns: int,
    ) -> None:
        least = figure_width()
        headings = [
            replace(h, width=max(h.width, least)) if h.number_format not in ("", "0") else h
            for h in headings
        ]
        self.sheet = sheet
        self.headings = headings
        self._alignments = alignments(headings)
        self._columns = {heading.name: index for index, heading in enumerate(headings)}
        self._rows = {key: row for row, key in enumerate(keys, start=FIRST_ROW + 1)}
        self.next_row = FIRST_ROW + 1 + len(self._rows)
        self.area = sheet.area(FIRST_ROW + 1, 0, self.next_row - 1, len(headings) - 1)
        self.formulas = 0  # how many have been written
        sheet.header(FIRST_ROW, headings, frozen_columns)
        sheet.show_small_numbers(FIRST_ROW + 1, self.next_row - 1, len(headings) - 1)

    def __contains__(self, key: Any) -> bool:
        return key in self._rows

    def ref(self, key: Any, name: str) -> str:
        return self.sheet.ref(self._rows[key], self._columns[name])

    def refs(self, key: Any) -> dict[str, str]:
        """The reference to each cell of a row, by its heading's name."""
        return {name: self.ref(key, name) for name in self._columns}

    def span(self, keys: Sequence[Any], name: str) -> str:
        return self.sheet.span(self._rows[keys[0]], self._rows[keys[-1]], self._columns[name])

    def write(self, key: Any, cells: Mapping[str, Value | Formula], styles: str = "") -> None:
        lines = 1
        for column, heading in enumerate(self.headings):
            value = cells.get(heading.name)
            if isinstance(value, Formula):
                self.formulas += 1
            number_format = heading.number_format
            if number_format == "General":
                number_format = every_digit(value.result if isinstance(value, Formula) else value)
            look = f"cell {styles} {self._alignments[column]}"
            if isinstance(value, str) and len(value) > heading.width:
                look += " wrap"
                lines = max(lines, lines_in(value, heading.width))
            self.sheet.put(self._rows[key], column, value, look, number_format)
        if lines > 1:
            self.sheet.worksheet.set_row(self._rows[key], min(409, 13.5 * lines + 2))

    def notes(self, *lines: str) -> None:
        """Write lines below the table."""
        for row, line in enumerate(lines, start=self.next_row + 1):
            self.sheet.put(row, 0, line, "muted")
