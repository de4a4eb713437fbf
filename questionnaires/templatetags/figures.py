"""Numbers in templates. A missing figure is a dash, never a zero."""

import math
from decimal import Decimal

from django import template

from egtei_site.language import _, conventions
from questionnaires.importing.limits import MEGABYTE
from questionnaires.method import display
from sectors import pollutants

register = template.Library()
register.filter("listed", conventions.listed)
register.filter("unit", conventions.unit)
register.filter("pollutant", pollutants.shown)

Number = Decimal | float | int | str | None


def _decimal(value: Number) -> Decimal | None:
    found = None if value is None else Decimal(str(value))
    return found if found is not None and found.is_finite() else None


@register.filter
def exact(value: Number) -> str:
    return "–" if (number := _decimal(value)) is None else display.exact(number)


@register.filter
def rounded(value: Number, places: int = 0) -> str:
    return "–" if (number := _decimal(value)) is None else display.rounded(number, places)


@register.filter
def significant(value: Number, digits: int = 4) -> str:
    return "–" if (number := _decimal(value)) is None else display.significant(number, digits)


@register.filter
def file_size(size: int) -> str:
    if size < MEGABYTE:
        return _("{size} kB", size=math.ceil(size / 1024))
    return _("{size} MB", size=display.rounded(Decimal(size) / MEGABYTE, 1))
