"""Numbers as text. Whatever is written here reads back as the same number."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

THIN_SPACE = "\u202f"
MINUS = "\u2212"

# 15.125 is fifteen thousand to half of Europe; 15.1250 is not.
_TWO_READINGS = re.compile(r"-?[1-9][0-9]{0,2}\.[0-9]{3}")
_WIDE = Context(prec=200, rounding=ROUND_HALF_UP)


def plain(value: Decimal) -> str:
    """Every digit, for files and storage: `1400000.5`."""
    return _one_reading(f"{value.normalize(_WIDE):f}" if value else "0")


# Every save words the same warnings again.
@lru_cache(maxsize=4096, typed=True)
def exact(value: Decimal) -> str:
    """Every digit, for people: `1 400 000.5`."""
    return _grouped(plain(value))


def rounded(value: Decimal, places: int = 0) -> str:
    """To so many decimals, or to two significant digits where that would leave only zeros."""
    shown = value.quantize(Decimal(1).scaleb(-places), context=_WIDE)
    if value and not shown:
        return significant(value, 2)
    return _grouped(_one_reading(f"{shown if value else abs(shown):f}"))


def significant(value: Decimal, digits: int) -> str:
    return exact(Context(prec=digits, rounding=ROUND_HALF_UP).plus(value))


def _one_reading(text: str) -> str:
    return f"{text}0" if _TWO_READINGS.fullmatch(text) else text


def _grouped(text: str) -> str:
    whole, point, decimals = text.lstrip("-").partition(".")
    sign = MINUS if text.startswith("-") else ""
    return sign + f"{int(whole):,}".replace(",", THIN_SPACE) + point + decimals
