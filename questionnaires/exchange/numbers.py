"""The one reader of numbers, for forms, pastes, CSV and text cells of workbooks.

It returns the number that was meant or says why it cannot know. It never guesses.
"""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_HALF_EVEN, Context, Decimal
from functools import lru_cache

from questionnaires.method.display import exact

Range = tuple[Decimal, Decimal]

NOTATION_KEYS = {
    "NO": "not occurring",
    "NE": "not estimated",
    "NA": "not applicable",
    "IE": "included elsewhere",
    "C": "confidential",
}
_ALL_KEYS = NOTATION_KEYS | {"NR": "not relevant"}
LARGEST, SMALLEST = Decimal("1e15"), Decimal("1e-15")
_LONGEST = 60
# A spreadsheet holds 15 digits; the rest, as in 12.100000000000001, is binary noise.
_SPREADSHEET = Context(prec=15, rounding=ROUND_HALF_EVEN)

_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–‒‑‐－", "-")
    | dict.fromkeys("’‘ʼ´`", "'")
    | dict(zip("０１２３４５６７８９．，％＋", "0123456789.,%+", strict=True))
)
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?P<before>€|EUR|%)? ?(?P<late_sign>[-+]?)"
    r"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?:E(?P<exponent>[-+]?[0-9]{1,4}))?"
    r" ?(?P<after>€|EUR|%)?",
    re.IGNORECASE,
)
_PLAIN = re.compile(r"(?![1-9][0-9]{0,2}\.[0-9]{3}$)[0-9]+(\.[0-9]+)?")
_DATE = re.compile(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}([ T].*)?|[0-9]{1,2}:[0-9:]+")
# What a spreadsheet makes of 14.5 or 1/2: "14.Mai", "1-Feb", "May-14", "14 мая 2026".
_MONTH = (
    "(?:jan|feb|fév|mar|mär|mrz|apr|avr|ma[iy]|ju[nli]|aug|aoû|sep|o[ck]t|nov|d[eé][cz]"
    r"|янв|фев|мар|апр|ма[йя]|ию[нл]|авг|сен|окт|ноя|дек)[^\W\d]{0,6}\.?"
)
_NAMED_DATE = re.compile(
    rf"[0-9]{{1,2}}[-./ ]{{0,2}}{_MONTH}([-./ ][0-9]{{2,4}})?|{_MONTH}[-./ ][0-9]{{1,4}}",
    re.IGNORECASE,
)
_FOOTNOTED = re.compile(r".*[0-9] ?[⁰¹²³⁴⁵⁶⁷⁸⁹⁽*†].*")
_SPREADSHEET_ERROR = re.compile(r"#[^ ]+|Err:[0-9]+", re.IGNORECASE)


class NumberError(ValueError):
    """The text is not one number. The message says what would be right."""


class TwoReadingsError(NumberError):
    """Its mark may separate thousands or start the decimals."""


@dataclass(frozen=True)
class Reading:
    value: Decimal
    decimal_mark: str  # that this reading implies; "" where the spelling shows none
    symbol: str  # "%", "€" or ""


def tidy(text: str) -> str:
    """Plain spaces and signs for their look-alikes, and no invisible characters."""
    if text.isascii():
        return text.replace("`", "'").strip()
    kinds = {"Zs": " ", "Cf": ""}
    plain = "".join(kinds.get(unicodedata.category(char), char) for char in text)
    return plain.translate(_LOOKALIKES).strip()


def read_number(
    text: str, *, plausible: Range | None = None, decimal_mark: str = ""
) -> Reading | None:
    """The number in a text, or None for a blank.

    Of two readings, the only `plausible` one wins, or else the one with this `decimal_mark`.
    """
    if len(text) <= _SPREADSHEET.prec and (reading := _plain(text)):
        return reading
    readings = _candidates(text, plausible)
    if len(readings) < 2:
        return readings[0] if readings else None
    for reading in readings:
        if reading.decimal_mark == decimal_mark:
            return reading
    large, small = sorted((reading.value for reading in readings), key=abs, reverse=True)
    raise TwoReadingsError(
        f"{quote(text)} can be read in two ways. Write {exact(large)} if the mark separates "
        f"thousands, or {exact(small)} if it starts the decimals."
    )


def all_readings(text: str) -> list[Decimal]:
    """Every number that a text may be, the largest first. None at all is no fault here."""
    try:
        return sorted((reading.value for reading in _candidates(text, None)), key=abs, reverse=True)
    except NumberError:
        return []


def both_readings(text: str) -> tuple[Decimal, Decimal] | None:
    """For a spelling such as 15,000: the number if the mark separates thousands, and if not."""
    found = all_readings(text)
    return (found[0], found[1]) if len(found) == 2 else None


def common_decimal_mark(texts: Iterable[tuple[str, Range | None]]) -> str:
    """The decimal mark on which all the clear numbers of a file or a paste agree, or ""."""
    marks = set()
    for text, plausible in texts:
        try:
            readings = _candidates(text, plausible)
        except NumberError:
            continue
        if len(readings) == 1 and readings[0].decimal_mark:
            marks.add(readings[0].decimal_mark)
    return marks.pop() if len(marks) == 1 else ""


def to_spreadsheet_precision(value: Decimal) -> Decimal:
    return _SPREADSHEET.plus(value)


def quote(text: str) -> str:
    shown = " ".join(text.split())
    return f"“{shown[:39]}…”" if len(shown) > 40 else f"“{shown}”"


@lru_cache(maxsize=8192)
def _plain(text: str) -> Reading | None:
    """A short cut for the spelling in which numbers are kept, and read again at every save."""
    if not _PLAIN.fullmatch(text):
        return None
    return Reading(Decimal(text), "." if "." in text else "", "")


def _candidates(text: str, plausible: Range | None) -> list[Reading]:
    cleaned = tidy(text)
    if not cleaned:
        return []
    match = _NUMBER.fullmatch(cleaned) if len(cleaned) <= _LONGEST else None
    if not match or (match["sign"] and match["late_sign"]) or (match["before"] and match["after"]):
        raise NumberError(_why_not(cleaned))
    sign, exponent = match["sign"] + match["late_sign"], match["exponent"]
    symbol = (match["before"] or match["after"] or "").upper().replace("EUR", "€")
    readings = [
        Reading(to_spreadsheet_precision(Decimal(f"{sign}{digits}E{exponent or 0}")), mark, symbol)
        for digits, mark in _spellings(match["digits"], grouped=not exponent)
    ]
    if not readings:
        raise NumberError(_why_not(cleaned))
    if any(r.value and not SMALLEST <= abs(r.value) < LARGEST for r in readings):
        size = "large" if abs(readings[0].value) > 1 else "small"
        raise NumberError(
            f"{quote(text)} is too {size} to be right. Check the number and its unit."
        )
    likely = [r for r in readings if plausible and plausible[0] <= r.value <= plausible[1]]
    return likely or readings


def _spellings(digits: str, *, grouped: bool) -> list[tuple[str, str]]:
    """Each valid way to take the digits, as plain digits with the decimal mark that it implies."""
    found = {}
    for mark, other in ((".", ","), (",", ".")):
        whole, _, decimals = digits.partition(mark)
        thousands = re.fullmatch(rf"[1-9][0-9]{{0,2}}([{other}' ])[0-9]{{3}}(\1[0-9]{{3}})*", whole)
        valid = re.fullmatch("[0-9]*", whole) or (grouped and thousands)
        if valid and re.fullmatch("[0-9]*", decimals) and (whole or decimals):
            shows_mark = mark in digits or other in digits
            found[f"{re.sub('[^0-9]', '', whole)}.{decimals}"] = mark if shows_mark else ""
    return list(found.items())


def is_figure(text: str) -> bool:
    """Whether a text stands where a number should: it is one, or a key, a date or an error."""
    text = tidy(text)
    patterns = (_NUMBER, _DATE, _NAMED_DATE, _SPREADSHEET_ERROR)
    return len(text) <= _LONGEST and (
        any(pattern.fullmatch(text) for pattern in patterns)
        or bool(_notation_keys(text))
        or text in ("-", "—")
        or text.startswith("=")
    )


def is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text) or _NAMED_DATE.fullmatch(text))


def _notation_keys(text: str) -> list[str]:
    text = text.upper()
    for keys in ([re.sub("[./]", "", text)], re.split("[,;/ ]+", text.replace(".", ""))):
        if all(key in _ALL_KEYS for key in keys):
            return keys
    return []


def _why_not(text: str) -> str:
    if keys := _notation_keys(text):
        is_none = set(keys) <= {"NO", "NA", "NR"}
        cure = "Enter 0 if there is none" if is_none else "Enter your best estimate"
        meanings = " and ".join(f"“{_ALL_KEYS[key]}”" for key in keys)
        what = "is the notation key" if len(keys) == 1 else "holds the notation keys"
        return (
            f"{quote(text)} {what} for {meanings}, but this cell takes a number. {cure} and "
            "explain it in the remarks, or declare it for the whole sector."
        )
    if text.startswith("="):
        return (
            f"{quote(text)} is a formula without a result. Enter the number, or open the workbook "
            "in Excel or LibreOffice and save it again."
        )
    if _SPREADSHEET_ERROR.fullmatch(text):
        return f"{quote(text)} is a spreadsheet error. Mend its formula, or enter the number."
    if is_date(text):
        return (
            f"{quote(text)} is a date or a time, perhaps made by a spreadsheet from a number. "
            "Enter a number, such as 12.5."
        )
    if _FOOTNOTED.fullmatch(text[:_LONGEST]):
        return f"{quote(text)} is not a number: it carries a footnote mark. Remove the mark."
    if text in ("-", "—"):
        return "a dash is not a number. Enter 0 for none, or leave the cell empty."
    return f"{quote(text)} is not a number. Enter digits only, in the unit that is asked."
