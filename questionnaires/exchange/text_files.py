"""Text files as people save them, and text that is safe to open in a spreadsheet."""

import codecs
import re

from charset_normalizer import from_bytes

from questionnaires.exchange.uploads import UnreadableFileError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Those of the Parties' languages, the most likely first.
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257"]
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NOT_TEXT = "This is neither a workbook nor a text file. Use an .xlsx, .xlsm, .ods or .csv file."


def decode(content: bytes) -> tuple[str, str]:
    """The text, and the code page if it had to be inferred."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    head = content[:400]
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    try:
        text, guessed = content.decode(encoding or "utf-8"), ""
    except UnicodeDecodeError as error:
        if encoding:
            message = "The text in this file is damaged. Save it again as “CSV UTF-8”."
            raise UnreadableFileError(message) from error
        guessed = _code_page(content)
        text = content.decode(guessed, errors="replace")
    if len(re.findall("[\x00-\x08\x0e-\x19]", text[:2000])) > 20:
        raise UnreadableFileError(_NOT_TEXT)
    # Old DOS programs end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a\x00"), guessed


def _code_page(content: bytes) -> str:
    # Only the lines with accents carry evidence; the codes and digits would drown it.
    sample = b"\n".join(line for line in content[:200_000].splitlines() if not line.isascii())
    matches = list(from_bytes(sample, cp_isolation=_CODE_PAGES))
    if not matches:
        return _CODE_PAGES[0]
    best = {
        name
        for match in matches
        if match.chaos <= matches[0].chaos
        for name in match.could_be_from_charset
    }
    return next((name for name in _CODE_PAGES if name in best), _CODE_PAGES[0])


def defuse(text: str) -> str:
    """Keep a spreadsheet from running a text in a CSV file as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def undefuse(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text[1:]) else text
