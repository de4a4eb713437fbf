"""A spreadsheet's filled cells as text, whatever the format of the file."""

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from egtei_site.language import N_, _
from questionnaires.exchange.limits import (
    LONGEST_CELL,
    MOST_ROWS,
    MOST_XML_TAGS,
    UnreadableFileError,
)
from questionnaires.exchange.numbers import to_spreadsheet_precision
from questionnaires.exchange.sheet import Area, Content, Rows, Sheet
from questionnaires.exchange.units import split_unit
from questionnaires.method.display import plain

__all__ = ["Content", "Rows"]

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
_MOST_MERGED = 2000
_RAISED = str.maketrans("0123456789()-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁻")

Sheets = Iterator[tuple[str, Rows]]


# A workbook repeats its figures from sheet to sheet.
@lru_cache(maxsize=2048, typed=True)
def number(value: float | str, *, percentage: bool = False) -> Content:
    """The number as the cell shows it: 0.5 in a percentage format is 50 %."""
    exact = Decimal(str(value))
    if not exact.is_finite() or abs(exact.adjusted()) > 40:
        return Content(str(value), typed=False)
    shown = to_spreadsheet_precision(exact * 100 if percentage else exact)
    return Content(plain(shown) + (" %" if percentage else ""), typed=False)


def raised(text: str) -> str:
    """A footnote mark in characters that cannot pass for digits."""
    return text.translate(_RAISED)


def unit_shown(words: str) -> str:
    """The unit among the words that a cell's format adds to its number."""
    return " or ".join(split_unit(words)[1]) if words.strip(" %()-") else ""


def with_merged(sheet: Sheet, areas: Sequence[Area]) -> Sheet:
    """Without what merged cells cover, since nobody sees it."""
    merged = replace(sheet, merged=tuple(areas[:_MOST_MERGED]))
    for area in merged.merged:
        for index in sheet.rows.keys() & range(area.top, min(area.bottom, area.top + 200) + 1):
            covered = [at for at in sheet.rows[index] if area.holds(index, at)]
            row = {at: cell for at, cell in sheet.rows[index].items() if at not in covered}
            if index == area.top and area.left in covered:
                row[area.left] = sheet.rows[index][area.left]
            sheet.rows[index] = row
    return replace(merged, rows={index: row for index, row in sheet.rows.items() if row})


class Budget:
    """Keeps the time and memory that one file may cost within the stated limits."""

    def __init__(self, archive: ZipFile, share: float = 1, refusal: str = TOO_BIG) -> None:
        self.archive, self.refusal = archive, refusal
        self.tags, self.rows = int(MOST_XML_TAGS * share), MOST_ROWS

    def xml(self, name: str, padding: re.Pattern[bytes] | None = None) -> bytes:
        """A part of the archive, without its `padding`."""
        content = self.archive.read(name)
        if padding:
            content = _without(padding, content)
        # Entities could blow a small part up. No spreadsheet writes them, or UTF-16 to hide them.
        if b"<!DOCTYPE" in content or b"\0" in content:
            raise ValueError(name)
        # Attributes cost memory as tags do, and a real tag has only a few.
        self.spend(max(content.count(b"<"), content.count(b"=") // 4))
        return content

    def tree(self, name: str) -> Element:
        return fromstring(self.xml(name))

    def elements(self, name: str, padding: re.Pattern[bytes] | None = None) -> Iterator[Element]:
        """Each element as it ends."""
        return (element for _event, element in iterparse(io.BytesIO(self.xml(name, padding))))

    def spend(self, tags: int) -> None:
        self.tags -= abs(tags)
        if self.tags < 0:
            raise UnreadableFileError(_(self.refusal))

    def row(self, cells: dict[int, Content]) -> None:
        self.rows -= 1
        if self.rows < 0 or any(len(cell.text) > LONGEST_CELL + 1 for cell in cells.values()):
            raise UnreadableFileError(_(self.refusal))


def _without(pattern: re.Pattern[bytes], content: bytes) -> bytes:
    # `sub` would hold a list of millions of pieces.
    kept, view, start = bytearray(), memoryview(content), 0
    for match in pattern.finditer(content):
        kept += view[start : match.start()]
        start = match.end()
    return bytes(kept + view[start:]) if start else content
