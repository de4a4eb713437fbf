"""Tells what a file is from its content, and hands it to the right reader."""

from questionnaires.exchange import answers_csv
from questionnaires.exchange.uploads import LARGEST_FILE, MEGABYTE, UnreadableFileError, Upload
from questionnaires.exchange.workbook import reader
from sectors.definition import SectorDefinition

_CURE = "Use a workbook (.xlsx, .xlsm or .ods) or a table in a .csv file."
_OTHER_KINDS = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"{\\rtf": "a text document",
    b"\x1f\x8b": "a compressed archive",
    b"7z\xbc\xaf": "a compressed archive",
    b"Rar!": "a compressed archive",
    b"<?xml": "an XML document",
    b"<!DOCTYPE": "a web page",
    b"<html": "a web page",
}
_OFFICE_CONTAINER = b"\xd0\xcf\x11\xe0"
TOO_LARGE = (
    f"The file is larger than {LARGEST_FILE // MEGABYTE} MB. Remove pictures and sheets of your "
    "own, or copy your answers into a fresh download."
)


def read(content: bytes, sector: SectorDefinition | None = None) -> Upload:
    """`sector` is the one that the file should be for, where that is known."""
    if len(content) > LARGEST_FILE:
        raise UnreadableFileError(TOO_LARGE)
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return reader.read(content, sector)
    if content.startswith(_OFFICE_CONTAINER):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise UnreadableFileError(reader.ENCRYPTED)
        raise UnreadableFileError(
            "This is an Office 97–2003 file, such as .xls. Open it and save it as .xlsx."
        )
    for start, kind in _OTHER_KINDS.items():
        if content.startswith(start):
            raise UnreadableFileError(f"This is {kind}. {_CURE}")
    return answers_csv.read(content)
