"""A spreadsheet's filled cells as text, whatever the format of the file."""

from decimal import Decimal
from functools import lru_cache

import numpy as np

from egtei_site.language import N_
from questionnaires.answers.numbers import to_spreadsheet_precision
from questionnaires.importing.sheet import Content, Rows
from questionnaires.importing.units import split_unit
from questionnaires.method.display import plain

STALE = N_(
    "the cell holds a formula, and the workbook is set to calculate only on request, so its result "
    "may be out of date. Turn on automatic calculation and save it again, or enter the number."
)
SCALED = N_("the cell's format shows another number than it holds. Give it a plain number format.")
MOST_COLUMNS = 16_384
# What is read of a number format and of a sheet's name. Excel allows no more.
LONGEST_FORMAT = LONGEST_NAME = 255
_RAISED = str.maketrans("0123456789()-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁻")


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
    """The text in superscript, so that a footnote mark cannot pass for a digit."""
    return text.translate(_RAISED)


# An .ods file repeats the words in every cell, and finding a unit is slow.
@lru_cache(maxsize=256)
def unit_shown(words: str) -> str:
    """The unit among the words that a cell's format adds to its number."""
    return " or ".join(split_unit(words[:LONGEST_FORMAT])[1]) if words.strip(" %()-") else ""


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
