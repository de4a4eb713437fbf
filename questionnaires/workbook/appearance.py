"""The look of every workbook: colours, cell styles, number formats and widths."""

import textwrap
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from questionnaires.answers.result_figures import WITHHELD
from questionnaires.workbook.formula_words import word

ACCENT = "#14507A"
MUTED = "#505A5F"
LINE = "#C9D1D6"
RED = "#B3261E"
SERIES = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00")
_RULED = {"bottom": 1, "bottom_color": LINE}
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 15, "font_color": ACCENT},
    "subtitle": {"font_color": MUTED},
    "section": {"bold": True, "font_size": 11, "font_color": ACCENT},
    "prose": {"text_wrap": True, "valign": "top"},
    "alert": {"bold": True, "font_color": RED},
    "header": {"bold": True, "font_color": "#FFFFFF", "bg_color": ACCENT, "text_wrap": True},
    "cell": _RULED,
    "wrap": {"text_wrap": True},
    "right": {"align": "right", "indent": 1},
    "left": {"align": "left"},
    "centre": {"align": "center"},
    "indent": {"indent": 1},
    "muted": {"font_color": MUTED},
    "total": {"bold": True, "bg_color": "#EAF1F6"},
    "input": {"bg_color": "#FFF9DB", "border": 1, "border_color": "#B9AE73", "locked": False},
    "free": {"locked": False},
}


def lines_in(text: str, width: float) -> int:
    """How many lines a text takes in a column of this width."""
    if len(text) <= width and "\n" not in text:
        return 1
    return sum(len(textwrap.wrap(line, max(1, int(width)))) or 1 for line in text.split("\n"))


def width_for(texts: Iterable[str], least: float) -> float:
    """A width at which no word of these headings is broken."""
    return max([least, *(len(part) + 3 for text in texts for part in text.split(" "))])


def figure_width() -> float:
    """The least width of a column whose figures may be missing."""
    return len(word(WITHHELD)) + 1


def decimals(places: int) -> str:
    """A number format with so many decimal places."""
    return "#,##0" + ("." + "0" * places if places else "")


def every_digit(value: object) -> str:
    """A number format that hides none of a value's digits."""
    if isinstance(value, Decimal) and abs(value) >= 1000:
        return decimals(max(0, -int(value.normalize().as_tuple().exponent)))
    return "General"
