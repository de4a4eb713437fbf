"""Why a sector's emissions change between two years."""

from decimal import Decimal
from typing import NamedTuple

from questionnaires.method.emissions import YearResult
from questionnaires.method.questions import ZERO

# Below a milligram lies only the rounding of divisions.
_PLACES = 9


class EmissionChange(NamedTuple):
    """In t/y. The start and the three causes add up to the end exactly."""

    start: Decimal
    activity: Decimal
    installation_mix: Decimal
    measures: Decimal
    end: Decimal


def change(before: YearResult, after: YearResult) -> EmissionChange | None:
    """Split the change of emissions into its three causes. None where an error withholds a total.

    Emissions are a product of three factors. Each cause is the mean effect of one factor, over
    every order in which the three could change (its Shapley value).
    """
    start, end = before.total.emissions, after.total.emissions
    if start is None or end is None:
        return None
    causes = [ZERO] * 3
    for ric in before.installations:
        old, new = _factors(before, ric), _factors(after, ric)
        pairs = [_old_and_new(a, b) for a, b in zip(old, new, strict=True)]
        for cause in range(3):
            (x0, x1), (y0, y1), (z0, z1) = pairs[cause:] + pairs[:cause]
            causes[cause] += (x1 - x0) * (2 * (y0 * z0 + y1 * z1) + y0 * z1 + y1 * z0) / 6
    start, end, *causes = (round(figure, _PLACES) for figure in (start, end, *causes))
    # The largest cause takes what rounding leaves over.
    causes[causes.index(max(causes, key=abs))] += end - start - sum(causes)
    activity, installation_mix, measures = causes
    return EmissionChange(start, activity, installation_mix, measures, end)


def _old_and_new(old: Decimal | None, new: Decimal | None) -> tuple[Decimal, Decimal]:
    """Without activity there is no share and no emission factor, and so no change in them."""
    if old is None:
        old = new
    if new is None:
        new = old
    return old or ZERO, new or ZERO


def _factors(result: YearResult, ric: str) -> tuple[Decimal | None, ...]:
    """The sector's activity, the installation's share of it, and its mean emission factor."""
    whole = result.total.activity or ZERO
    own = result.installations[ric]
    activity, emissions = own.activity or ZERO, own.emissions or ZERO
    return whole, activity / whole if whole else None, emissions / activity if activity else None
