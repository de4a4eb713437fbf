"""Arithmetic in which an unknown figure makes the result unknown, never zero."""

from collections.abc import Iterable
from decimal import Decimal
from operator import mul

Maybe = Decimal | None
_ZERO, _ONE = Decimal(0), Decimal(1)


def known(values: Iterable[Maybe]) -> list[Decimal] | None:
    """The values, if every one is known."""
    found = []
    for value in values:
        if value is None:
            return None
        found.append(value)
    return found


def total(values: Iterable[Maybe]) -> Maybe:
    found = _ZERO
    for value in values:
        if value is None:
            return None
        found += value
    return found


def product(*factors: Maybe) -> Maybe:
    found = _ONE
    for factor in factors:
        if factor is None:
            return None
        found *= factor
    return found


def difference(left: Maybe, right: Maybe) -> Maybe:
    return None if left is None or right is None else left - right


def ratio(numerator: Maybe, denominator: Maybe) -> Maybe:
    """The quotient; None where a figure is unknown or the denominator is zero."""
    return numerator / denominator if numerator is not None and denominator else None


def in_quadrature(values: Iterable[Maybe]) -> Maybe:
    """The spread of a sum of independent parts."""
    found = known(values)
    return None if found is None else sum(map(mul, found, found), _ZERO).sqrt()
