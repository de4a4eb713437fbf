"""Unpacks a ZIP of workbooks, within limits, and packs one."""

import io
import zlib
from collections.abc import Iterable, Iterator
from zipfile import BadZipFile, ZipFile, ZipInfo

from egtei_site.language import N_, ngettext
from questionnaires.exchange.files import TOO_LARGE
from questionnaires.exchange.limits import LARGEST_FILE, MEGABYTE, UnreadableFileError

MOST_FILES, LARGEST_PILE = 1000, 200 * MEGABYTE
_OF_A_DOCUMENT = {"[Content_Types].xml", "mimetype"}
# What operating systems and Excel leave in a folder.
_LITTER = (".", "~$", "Thumbs.db", "desktop.ini")
_FAULTS = (BadZipFile, RuntimeError, NotImplementedError, zlib.error, EOFError, OSError, ValueError)


def unpack(uploads: Iterable[tuple[str, bytes]]) -> Iterator[tuple[str, bytes | str]]:
    """Each file's name, with its content or the reason that it has none, not yet translated."""
    size = 0
    for count, (name, content) in enumerate(_each(uploads), start=1):
        size += len(content)
        if count > MOST_FILES or size > LARGEST_PILE:
            raise UnreadableFileError(
                ngettext(
                    "These are more than {count} file, or {size} MB unpacked. Load them in parts.",
                    "These are more than {count} files, or {size} MB unpacked. Load them in parts.",
                    MOST_FILES,
                    size=LARGEST_PILE // MEGABYTE,
                )
            )
        yield name, content


def _each(uploads: Iterable[tuple[str, bytes]]) -> Iterator[tuple[str, bytes | str]]:
    for name, content in uploads:
        archive = _as_archive(content)
        if archive is None:
            yield name, content if len(content) <= LARGEST_FILE else TOO_LARGE
            continue
        for item in archive.infolist():
            if not (item.is_dir() or item.filename.rpartition("/")[2].startswith(_LITTER)):
                yield item.filename, _member(archive, item)


def _as_archive(content: bytes) -> ZipFile | None:
    """A workbook is a ZIP too. Whatever is not plainly an archive is left to the file's reader."""
    try:
        archive = ZipFile(io.BytesIO(content))
    except _FAULTS:
        return None
    return archive if _OF_A_DOCUMENT.isdisjoint(archive.namelist()) else None


def _member(archive: ZipFile, item: ZipInfo) -> bytes | str:
    try:
        with archive.open(item) as file:
            content = file.read(LARGEST_FILE + 1)
    except _FAULTS:
        return N_("This file is damaged, or the ZIP has a password. Pack it again.")
    return content if len(content) <= LARGEST_FILE else TOO_LARGE


def pack(files: Iterable[tuple[str, bytes]]) -> bytes:
    output = io.BytesIO()
    with ZipFile(output, "w") as archive:
        for name, content in files:
            archive.writestr(name, content)
    return output.getvalue()
