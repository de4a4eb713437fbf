"""Tells what a file is from its content, and hands it to the right reader."""

from egtei_site.language import N_, _
from questionnaires.importing import answers_csv
from questionnaires.importing.labelled.size import within_limits
from questionnaires.importing.limits import LARGEST_FILE, UnreadableFileError
from questionnaires.importing.spreadsheets import workbook_reader
from questionnaires.importing.uploads import Upload
from sectors.definition import SectorDefinition

_CURE = N_("Use a workbook (.xlsx, .xlsm or .ods) or a table in a .csv file.")
_OTHER_KINDS = {
    b"%PDF": N_("This is a PDF document."),
    b"\x89PNG": N_("This is a picture."),
    b"\xff\xd8\xff": N_("This is a picture."),
    b"GIF8": N_("This is a picture."),
    b"{\\rtf": N_("This is a text document."),
    b"\x1f\x8b": N_("This is a compressed archive."),
    b"7z\xbc\xaf": N_("This is a compressed archive."),
    b"Rar!": N_("This is a compressed archive."),
    b"<?xml": N_("This is an XML document."),
    b"<!DOCTYPE": N_("This is a web page."),
    b"<html": N_("This is a web page."),
}
_OFFICE_CONTAINER = b"\xd0\xcf\x11\xe0"
TOO_LARGE = N_(
    "The file is larger than 5 MB. Remove pictures and sheets of your "
    "own, or copy your answers into a fresh download."
)


def read(content: bytes, sector: SectorDefinition | None = None) -> Upload:
    """Read a file of any kind, or raise UnreadableFileError. `sector` is the expected one."""
    upload = _by_kind(content, sector)
    readable, reasons = within_limits(upload.sheets)
    if reasons and not (readable or upload.entries):
        raise UnreadableFileError(reasons[0])
    return upload


def _by_kind(content: bytes, sector: SectorDefinition | None) -> Upload:
    if len(content) > LARGEST_FILE:
        raise UnreadableFileError(_(TOO_LARGE))
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return workbook_reader.read(content, sector)
    if content.startswith(_OFFICE_CONTAINER):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise UnreadableFileError(_(workbook_reader.ENCRYPTED))
        raise UnreadableFileError(
            _("This is an Office 97–2003 file, such as .xls. Open it and save it as .xlsx.")
        )
    for start, kind in _OTHER_KINDS.items():
        if content.startswith(start):
            raise UnreadableFileError(f"{_(kind)} {_(_CURE)}")
    return answers_csv.read(content)
