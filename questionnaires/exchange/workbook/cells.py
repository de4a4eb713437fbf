"""A spreadsheet's filled cells as text, whatever the format of the file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from zipfile import ZipFile

from questionnaires.exchange.numbers import to_spreadsheet_precision
from questionnaires.exchange.uploads import (
    LONGEST_CELL,
    MOST_ROWS,
    MOST_XML_TAGS,
    UnreadableFileError,
)
from questionnaires.method.display import plain

TOO_BIG = (
    "This workbook holds far more than a questionnaire. Remove the sheets that you added, or "
    "copy your answers into a fresh download."
)


@dataclass(frozen=True, slots=True)
class Content:
    text: str
    typed: bool = True  # false for a cell stored as a number


# By row and column, both counted from 1.
Rows = dict[int, dict[int, Content]]
Sheets = Iterator[tuple[str, Rows]]


def number(value: float | str, *, percentage: bool = False) -> Content:
    """The number as the cell shows it: 0.5 in a percentage format is 50 %."""
    exact = Decimal(str(value))
    if not exact.is_finite() or abs(exact.adjusted()) > 40:
        return Content(str(value), typed=False)
    shown = to_spreadsheet_precision(exact * 100 if percentage else exact)
    return Content(plain(shown) + (" %" if percentage else ""), typed=False)


class Budget:
    """Keeps the time and memory that one file may cost within the stated limits."""

    def __init__(self, archive: ZipFile) -> None:
        self.archive, self.tags, self.rows = archive, MOST_XML_TAGS, MOST_ROWS

    def xml(self, name: str, padding: re.Pattern[bytes] | None = None) -> bytes:
        """A part of the archive, without its `padding`."""
        content = self.archive.read(name)
        if padding:
            content = _without(padding, content)
        # Attributes cost memory as tags do, and a real tag has only a few.
        self.spend(max(content.count(b"<"), content.count(b"=") // 4))
        return content

    def spend(self, tags: int) -> None:
        self.tags -= abs(tags)
        if self.tags < 0:
            raise UnreadableFileError(TOO_BIG)

    def row(self, cells: dict[int, Content]) -> None:
        self.rows -= 1
        if self.rows < 0 or any(len(cell.text) > LONGEST_CELL + 1 for cell in cells.values()):
            raise UnreadableFileError(TOO_BIG)


def _without(pattern: re.Pattern[bytes], content: bytes) -> bytes:
    # `sub` would hold a list of millions of pieces.
    kept, view, start = bytearray(), memoryview(content), 0
    for match in pattern.finditer(content):
        kept += view[start : match.start()]
        start = match.end()
    return bytes(kept + view[start:]) if start else content
