"""A spreadsheet's filled cells as text, whatever the format of the file."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from itertools import compress
from typing import Any
from xml.etree.ElementTree import Element, XMLPullParser, fromstring
from zipfile import ZipFile

import numpy as np

from egtei_site.language import N_, _
from questionnaires.answers.numbers import to_spreadsheet_precision
from questionnaires.importing import zips
from questionnaires.importing.limits import (
    LARGEST_UNPACKED,
    MEGABYTE,
    MOST_CHARACTERS,
    MOST_MERGED,
    MOST_ROWS,
    MOST_SHEETS,
    MOST_XML_TAGS,
    UnreadableFileError,
)
from questionnaires.importing.sheet import Area, Content, Rows, Sheet
from questionnaires.importing.units import split_unit
from questionnaires.method.display import plain, rounded
from questionnaires.workbook.book_writer import LONGEST_CELL

TOO_BIG = N_(
    "This workbook holds far more than a questionnaire. Remove the sheets that you added, or "
    "copy your answers into a fresh download."
)
STALE = N_(
    "the cell holds a formula, and the workbook is set to calculate only on request, so its result "
    "may be out of date. Turn on automatic calculation and save it again, or enter the number."
)
SCALED = N_("the cell's format shows another number than it holds. Give it a plain number format.")
MOST_COLUMNS = 16_384
# What is read of a number format and of a sheet's name. Excel allows no more.
LONGEST_FORMAT = LONGEST_NAME = 255
_PIECE_SIZE = 64 * 1024  # bytes
# The parser copies a namespace into every name that uses it. Real ones have up to 80 characters.
_LONG_NAMESPACE = re.compile(rb"""xmlns(?::[^=:\s]*+)?\s*+=\s*+(?:"[^"]{100}|'[^']{100})""")
_UNPACKED = N_("Unpacked, the workbook is larger than {limit} MB.")
_RAISED = str.maketrans("0123456789()-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁻")

Sheets = Iterator[tuple[str, Rows]]


class PastLimitError(UnreadableFileError):
    def __init__(self, reason: str, limit: int, refusal: str = TOO_BIG) -> None:
        """`reason` is an English sentence that names the `{limit}`."""
        super().__init__(f"{_(reason, limit=rounded(Decimal(limit)))} {_(refusal)}")


def number(value: float | str, *, percentage: bool = False) -> Content:
    """The number as the cell shows it: 0.5 in a percentage format is 50 %."""
    exact = Decimal(str(value))
    if not exact.is_finite() or abs(exact.adjusted()) > 40:
        return Content(str(value), typed=False)
    shown = to_spreadsheet_precision(exact * 100 if percentage else exact)
    return Content(plain(shown) + (" %" if percentage else ""), typed=False)


def raised(text: str) -> str:
    """The text in superscript, so that a footnote mark cannot pass for a digit."""
    return text.translate(_RAISED)


# An .ods file repeats the words in every cell, and finding a unit is slow.
@lru_cache(maxsize=256)
def unit_shown(words: str) -> str:
    """The unit among the words that a cell's format adds to its number."""
    return " or ".join(split_unit(words[:LONGEST_FORMAT])[1]) if words.strip(" %()-") else ""


def _rows_and_columns(places: Sequence[tuple[int, int]]) -> Any:
    """Two arrays, for `Area.holds`: there may be thousands both of places and of areas."""
    return np.array(places, dtype=np.int32).reshape(-1, 2).T.copy()


def in_merged_cells(
    sheet: Sheet, places: Sequence[tuple[int, int]], *, spare_lone_corner: bool = False
) -> list[tuple[int, int]]:
    """The places that lie in a merged area with a value.

    `spare_lone_corner` leaves out one that holds the value and shares it with no other place.
    """
    rows, columns = _rows_and_columns(places)
    asked = set(places)
    found = np.zeros(len(places), dtype=bool)
    for area in sheet.merged:
        if not sheet.cell(area.top, area.left).text:
            continue
        held = area.holds(rows, columns)
        is_lone_corner = (area.top, area.left) in asked and held.sum() == 1
        if not (spare_lone_corner and is_lone_corner):
            found |= held
    return list(compress(places, found))


def with_merged(sheet: Sheet, areas: Sequence[Area]) -> Sheet:
    """The sheet with these merged areas, and without the cells that they cover and so hide."""
    if len(areas) > MOST_MERGED:
        raise PastLimitError(N_("A sheet has more than {limit} merged areas."), MOST_MERGED)
    if not (areas and sheet.rows):
        return replace(sheet, merged=tuple(areas))
    places = [(index, at) for index, row in sheet.rows.items() for at in row]
    positions = {place: position for position, place in enumerate(places)}
    covered = np.zeros(len(places), dtype=bool)
    row_numbers, column_numbers = _rows_and_columns(places)
    for area in areas:
        held = area.holds(row_numbers, column_numbers)
        if (corner := positions.get((area.top, area.left))) is not None:
            held[corner] = False
        covered |= held
    rows: Rows = {}
    for index, at in compress(places, ~covered):
        rows.setdefault(index, {})[at] = sheet.rows[index][at]
    return replace(sheet, rows=rows, merged=tuple(areas))


class HiddenColumns:
    """A sheet's hidden columns. One short tag can hide thousands."""

    def __init__(self) -> None:
        self._flags = np.zeros(MOST_COLUMNS + 1, dtype=bool)

    def add(self, first: int, last: int) -> None:
        self._flags[max(first, 1) : max(last + 1, 0)] = True

    def among(self, rows: Rows) -> frozenset[int]:
        """The hidden columns that have a filled cell in these rows."""
        filled = {at for row in rows.values() for at in row}
        return frozenset(at for at in filled if 0 < at <= MOST_COLUMNS and self._flags[at])


class Budget:
    """Reads a workbook's XML, and raises PastLimitError once it costs more than is allowed."""

    def __init__(self, archive: ZipFile, share: float = 1, refusal: str = TOO_BIG) -> None:
        """`share` is the part of MOST_XML_TAGS that it allows. `refusal` ends each message."""
        self.archive = archive
        self.refusal = refusal
        self.most_tags = int(MOST_XML_TAGS * share)
        # What is left of each.
        self.tags = self.most_tags
        self.rows = MOST_ROWS
        self.sheets = MOST_SHEETS
        self.unpacked = LARGEST_UNPACKED
        self.characters = MOST_CHARACTERS

    def past(self, reason: str, limit: int) -> PastLimitError:
        return PastLimitError(reason, limit, self.refusal)

    def check_size(self) -> None:
        if sum(part.file_size for part in self.archive.infolist()) > LARGEST_UNPACKED:
            raise self.past(_UNPACKED, LARGEST_UNPACKED // MEGABYTE)

    def xml(self, name: str, padding: re.Pattern[bytes] | None = None) -> bytes:
        """A part of the archive, without its `padding`."""
        part = self.archive.getinfo(name)
        # Each time, since many sheets may name the same part.
        self._unpack(max(part.file_size, part.compress_size))
        content = zips.read_member(self.archive, part)
        return self._checked(_without(padding, content) if padding else content)

    def tree(self, name: str) -> Element:
        return fromstring(self.xml(name))

    def elements(self, name: str, padding: re.Pattern[bytes] | None = None) -> Iterator[Element]:
        """Each element as it ends."""
        return _elements(self.xml(name, padding), is_whole=True)

    def first_elements(self, name: str) -> Iterator[Element]:
        """The elements that end near the start of a part."""
        self._unpack(_PIECE_SIZE)
        with zips.open_member(self.archive, name) as part:
            return _elements(self._checked(part.read(_PIECE_SIZE)), is_whole=False)

    def _unpack(self, size: int) -> None:
        self.unpacked -= size
        if self.unpacked < 0:
            raise self.past(_UNPACKED, LARGEST_UNPACKED // MEGABYTE)

    def _checked(self, content: bytes) -> bytes:
        # Entities could blow a small part up. No spreadsheet writes them, or UTF-16 to hide them.
        if b"<!DOCTYPE" in content or b"\0" in content:
            raise ValueError("entities")
        # Attributes cost memory as tags do, and real tags have one or two on average.
        self.spend(max(content.count(b"<"), content.count(b"=") // 2))
        if _LONG_NAMESPACE.search(content):
            raise ValueError("namespace")
        return content

    def spend(self, tags: int) -> None:
        """Count so many XML elements."""
        self.tags -= abs(tags)
        if self.tags < 0:
            raise self.past(N_("The workbook has more than {limit} XML elements."), self.most_tags)

    def sheet(self) -> None:
        """Count one sheet."""
        self.sheets -= 1
        if self.sheets < 0:
            raise self.past(N_("The workbook has more than {limit} sheets."), MOST_SHEETS)

    def row(self, cells: dict[int, Content]) -> None:
        """Count one filled row, and its characters."""
        self.rows -= 1
        if self.rows < 0:
            raise self.past(N_("The workbook has more than {limit} filled rows."), MOST_ROWS)
        lengths = [len(cell.text) for cell in cells.values()]
        self.check_text(max(lengths, default=0), sum(lengths))
        self.characters -= sum(lengths)

    def check_text(self, longest: int, total: int = 0) -> None:
        """Refuse a cell of the `longest` length, or `total` more characters, if past a limit."""
        if longest > LONGEST_CELL + 1:
            raise self.past(N_("A cell has more than {limit} characters."), LONGEST_CELL)
        if total > self.characters:
            raise self.past(N_("The cells hold more than {limit} characters."), MOST_CHARACTERS)


def _elements(content: bytes, *, is_whole: bool) -> Iterator[Element]:
    parser: Any = XMLPullParser()
    start = 0
    size = _PIECE_SIZE
    while start < len(content):
        parser.feed(content[start : start + size])
        start += size
        ended = [element for _event, element in parser.read_events()]
        # The parser reads an unfinished tag again from its start with every piece.
        size = _PIECE_SIZE if ended else 2 * size
        yield from ended
    if is_whole:
        parser.close()
        yield from (element for _event, element in parser.read_events())


def _without(pattern: re.Pattern[bytes], content: bytes) -> bytes:
    # `sub` would hold a list of millions of pieces.
    kept = bytearray()
    view = memoryview(content)
    start = 0
    for match in pattern.finditer(content):
        kept += view[start : match.start()]
        start = match.end()
    return bytes(kept + view[start:]) if start else content
