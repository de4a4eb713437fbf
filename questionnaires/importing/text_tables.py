"""Text as rows of cells: a CSV file in any dialect, or a block from the clipboard."""

import csv
import io
import re
from collections.abc import Iterator

from egtei_site.language import _, ngettext
from questionnaires.answers.numbers import is_figure, tidy
from questionnaires.importing.limits import MOST_ROWS, UnreadableFileError
from questionnaires.method.answers import Field
from questionnaires.workbook.book_writer import LONGEST_CELL

# The comma is last, since it also stands in numbers.
DELIMITERS = "\t;|,"
Rows = list[tuple[int, list[str]]]

_PASTED_CELL = re.compile(r'(?:"((?:[^"]|"")*+)"(?=[\t\n]|$)|([^\t\n]*))(\t|\n|$)')


def first_lines(text: str) -> list[str]:
    """The first 50 lines that are not blank, cut short."""
    return [line[:2000] for line in re.split("\r\n?|\n", text[:200_000]) if tidy(line)][:50]


def likely_delimiter(text: str) -> str:
    """The first of DELIMITERS that is in over half as many lines as the commonest one."""
    lines = [re.sub('"[^"]*"', "", line) for line in first_lines(text)]
    counts = {mark: sum(mark in line for line in lines) for mark in DELIMITERS}
    enough = max(counts.values()) / 2
    return next((mark for mark, count in counts.items() if count > enough), ";")


def rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The filled rows, with their numbers."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    filled = number = 0
    try:
        for number, cells in enumerate(reader, start=1):
            if not any(cell.strip() for cell in cells):
                continue
            filled += 1
            if filled > MOST_ROWS:
                raise UnreadableFileError(
                    ngettext(
                        "The file has more than {count} row. Keep only this sector's answers.",
                        "The file has more than {count} rows. Keep only this sector's answers.",
                        MOST_ROWS,
                    )
                )
            if len(cells) > 1000 or max(map(len, cells)) > LONGEST_CELL:
                raise csv.Error
            if any(_holds_rows(cell, delimiter) for cell in cells if "\n" in cell):
                raise csv.Error
            if any(map(tidy, cells)):
                yield number, cells
    except csv.Error as fault:
        raise UnreadableFileError(
            _(
                "Near row {row}, a quotation mark is never closed, or a row has more than 1000 "
                "cells or a cell more than {longest} characters. Correct that row.",
                row=max(number, 1),
                longest=LONGEST_CELL,
            )
        ) from fault


def whole_lines(found: Rows) -> str | None:
    """The text, if each line of it has ended up in one cell, as in a spreadsheet's first column."""
    firsts = [cells[0] for _number, cells in found]
    alone = [cells[0] for _number, cells in found if not any(map(tidy, cells[1:]))]
    parted = [cell for cell in alone if re.search(f"[{DELIMITERS}]", cell) and not is_figure(cell)]
    if len(alone) < len(found) or len(parted) * 2 <= len(firsts):
        return None
    lines = dict(zip((number for number, _cells in found), firsts, strict=True))
    return "\n".join(lines.get(number, "") for number in range(1, found[-1][0] + 1))


def pasted_rows(text: str) -> list[list[str]]:
    """The cells of a pasted block: parted by tabs, or else as in a CSV file or a text table."""
    # Spreadsheets add a line end after the last row.
    text = re.sub("\r\n?", "\n", text).removesuffix("\n")
    block: list[list[str]] = [[]]
    for match in _PASTED_CELL.finditer(text):
        block[-1].append(match[2] if match[1] is None else match[1].replace('""', '"'))
        if not match[3]:
            break
        if match[3] == "\n":
            block.append([])
    if "\t" in text or whole_lines(list(enumerate(block, start=1))) is None:
        return block
    delimiter = likely_delimiter(text)
    lines = [cells[0].strip().strip("|") for cells in block if not _is_rule(cells[0])]
    try:
        return [cells or [""] for cells in csv.reader(lines, delimiter=delimiter)] or block
    except csv.Error:
        return block


def _is_rule(line: str) -> bool:
    """The dashes under the headings of a table in plain text."""
    return "---" in line and not line.strip("-:| ")


def _holds_rows(cell: str, delimiter: str) -> bool:
    """Whether a cell has swallowed rows of answers, as after an unclosed quotation mark."""
    names = "|".join(Field)
    gap = re.escape(delimiter)
    return bool(re.search(rf"\n({names}){gap}[^\n]*{gap}[0-9]*{gap}", cell))
