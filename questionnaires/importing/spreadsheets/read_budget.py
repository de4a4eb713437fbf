"""Reads a workbook's XML within the limits on time and memory."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any
from xml.etree.ElementTree import Element, XMLPullParser, fromstring
from zipfile import ZipFile

from egtei_site.language import N_, _
from questionnaires.importing import zips
from questionnaires.importing.limits import (
    LARGEST_UNPACKED,
    MEGABYTE,
    MOST_CHARACTERS,
    MOST_ROWS,
    MOST_SHEETS,
    MOST_XML_TAGS,
    UnreadableFileError,
)
from questionnaires.importing.sheet import Content
from questionnaires.method.display import rounded
from questionnaires.workbook.book_writer import LONGEST_CELL

TOO_BIG = N_(
    "This workbook holds far more than a questionnaire. Remove the sheets that you added, or "
    "copy your answers into a fresh download."
)
_PIECE_SIZE = 64 * 1024  # bytes
# The parser copies a namespace into every name that uses it. Real ones have up to 80 characters.
_LONG_NAMESPACE = re.compile(rb"""xmlns(?::[^=:\s]*+)?\s*+=\s*+(?:"[^"]{100}|'[^']{100})""")
_UNPACKED = N_("Unpacked, the workbook is larger than {limit} MB.")


class PastLimitError(UnreadableFileError):
    def __init__(self, reason: str, limit: int, refusal: str = TOO_BIG) -> None:
        """`reason` is an English sentence that names the `{limit}`."""
        super().__init__(f"{_(reason, limit=rounded(Decimal(limit)))} {_(refusal)}")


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
