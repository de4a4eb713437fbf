"""Numbers as text. Whatever is written here reads back as the same number."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal

from egtei_site.language.conventions import decimal_mark

THIN_SPACE = "\u202f"
MINUS = "\u2212"

# 15.125 is fifteen thousand to half of Europe; 15.1250 is not.
_TWO_READINGS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")
_WIDE = Context(prec=200, rounding=ROUND_HALF_UP)


def plain(value: Decimal) -> str:
    """Every digit, for files and storage: `1400000.5`."""
    return _one_reading(f"{value.normalize(_WIDE):f}" if value else "0")


def exact(value: Decimal) -> str:
    """Every digit, for people: `1 400 000.5`, or with a decimal comma in their language."""
    return _grouped(plain(value)).replace(".", decimal_mark())


def rounded(value: Decimal, places: int = 0) -> str:
    """The one function that rounds for display. Every digit that it prints is the value's own.

    It gives more places than asked where fewer would leave only zeros, or have two readings.
    """
    places = max(places, 0)
    shown = value.quantize(Decimal(1).scaleb(-places), context=_WIDE)
    if value and not shown:
        return significant(value, 2)
    text = f"{shown if value else abs(shown):f}"
    if places == 3 and _TWO_READINGS.fullmatch(text):
        return rounded(value, 4)
    return _grouped(text).replace(".", decimal_mark())


def significant(value: Decimal, digits: int) -> str:
    """To so many digits, but a whole number keeps all of its own: 70 233 is never 70 200."""
    kept = Context(prec=digits, rounding=ROUND_HALF_UP).normalize(value)
    return rounded(value, -int(kept.as_tuple().exponent))


def value_of(text: str) -> Decimal:
    """The number that one of these functions has printed."""
    return Decimal(text.replace(THIN_SPACE, "").replace(MINUS, "-").replace(",", "."))


def _one_reading(text: str) -> str:
    """The text, with a zero added where its decimal point could be taken for a thousands mark."""
    return f"{text}0" if _TWO_READINGS.fullmatch(text) else text


def _grouped(text: str) -> str:
    whole, point, decimals = text.lstrip("-").partition(".")
    sign = MINUS if text.startswith("-") else ""
    return sign + f"{int(whole):,}".replace(",", THIN_SPACE) + point + decimals
