"""Which files may be attached as sources. They are kept and handed back, but never read."""

import codecs
import re
import unicodedata
from pathlib import PurePosixPath

from egtei_site.language import _
from questionnaires.importing.limits import LARGEST_ATTACHMENT, MEGABYTE, UnreadableFileError

_LONGEST_NAME = 150
_ZIP, _OLD_OFFICE = rb"PK\x03\x04", rb"\xd0\xcf\x11\xe0"
_TEXT = ("txt", "csv", "tsv", "md")
# How a file of each kind begins. An Office file with a password is in the old container.
_STARTS = {
    "pdf": rb"(?s).{0,1024}%PDF",
    **dict.fromkeys(("docx", "xlsx", "pptx"), _ZIP + b"|" + _OLD_OFFICE),
    **dict.fromkeys(("odt", "ods", "odp"), _ZIP),
    **dict.fromkeys(("doc", "xls", "ppt"), _OLD_OFFICE + rb"|\{\\rtf"),
    "rtf": rb"\{\\rtf",
    "png": rb"\x89PNG",
    **dict.fromkeys(("jpg", "jpeg"), rb"\xff\xd8\xff"),
    "gif": rb"GIF8",
    "webp": rb"(?s)RIFF....WEBP",
    **dict.fromkeys(("tif", "tiff"), rb"II[*+]\x00|MM\x00[*+]"),
}
ENDINGS = (*_STARTS, *_TEXT)


def plain_name(name: str) -> str:
    """Without folders and invisible characters, which could disguise its ending."""
    visible = "".join(char for char in name if not unicodedata.category(char).startswith("C"))
    path = PurePosixPath(" ".join(visible.replace("\\", "/").split()))
    ending = path.suffix[:10]
    return path.stem[: _LONGEST_NAME - len(ending)] + ending


def check(name: str, content: bytes) -> None:
    """Raises UnreadableFileError with the reason why this file cannot be attached."""
    ending = PurePosixPath(name).suffix.lower().removeprefix(".")
    if ending not in ENDINGS:
        reason = _(
            "This kind of file is not taken. Save it as PDF, or as one of: {endings}.",
            endings=", ".join(ENDINGS[1:]),
        )
    elif not content:
        reason = _("The file is empty.")
    elif len(content) > LARGEST_ATTACHMENT:
        reason = too_large()
    elif not _is_of_its_kind(ending, content):
        reason = _(
            "Its name ends in .{ending}, but it is damaged or of another kind. "
            "Open it and save it again.",
            ending=ending,
        )
    else:
        return
    raise UnreadableFileError(reason)


def too_large() -> str:
    return _(
        "The file is larger than {size} MB. Attach only the pages that matter.",
        size=LARGEST_ATTACHMENT // MEGABYTE,
    )


def _is_of_its_kind(ending: str, content: bytes) -> bool:
    if ending in _TEXT:
        return b"\0" not in content or content.startswith(
            (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        )
    return bool(re.match(_STARTS[ending], content))
