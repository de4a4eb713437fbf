"""Turns a mix on the cost curve into the answers of a plan."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from decimal import ROUND_CEILING, Decimal
from itertools import product

from questionnaires.method.answers import Address
from questionnaires.method.assessment import Assessment
from questionnaires.method.curves import Plan
from questionnaires.method.display import plain
from questionnaires.method.inputs import Mix
from questionnaires.method.questions import ZERO
from questionnaires.method.rate_groups import RateGroup
from questionnaires.method.rate_rules import has_rates

_Rates = Mapping[str, Decimal]  # in %, by combination
_STEP = Decimal("0.01")
# Beyond this, a share differs only by the rounding of a division.
_PLACES = 12


def planned_texts(assessment: Assessment, year: int, point: Plan) -> dict[Address, str]:
    """The planned rates from `year` on, for a point on that year's curve. "" clears a cell.

    Later years keep its measures, as far as they apply and no cleaner one is in use.
    """
    activity = {code: amount for (_owner, code), amount in point.mix.items()}
    texts: dict[Address, str] = {}
    for group in assessment.questionnaire.planned_groups:
        if assessment.years[year].installations[group.code].activity:
            rates = _rounded(assessment, group, year, activity)
            texts |= _columns(assessment, group, year, rates)
    return texts


def _mix(assessment: Assessment, group: RateGroup, year: int) -> Mix:
    """With measures, and of this installation alone: the aggregated table's has them all."""
    mix = assessment.mixes[group.code, year]
    rates = mix.rates and {row.code: mix.rates[row.code] for row in group.rows}
    return replace(mix, rates=rates)


def _rounded(assessment: Assessment, group: RateGroup, year: int, activity: _Rates) -> _Rates:
    """The shares of this activity, rounded towards the cleaner, so that a ceiling stays met."""
    mix = _mix(assessment, group, year)
    reported = dict(mix.rates or {})
    whole = sum(activity[code] for code in reported)
    exact = {code: activity[code] * sum(reported.values()) / whole for code in reported}
    changed = [code for code in reported if round(exact[code] - reported[code], _PLACES)]
    changed.sort(key=lambda code: assessment.combinations[code].emission_factor or ZERO)
    to_share = sum((reported[code] for code in changed), ZERO)
    rates = dict(reported)
    wanted = given = ZERO
    for code in changed:
        wanted += exact[code]
        reached = min(round(wanted, _PLACES).quantize(_STEP, ROUND_CEILING), to_share)
        rates[code] = min(reached - given, mix.applicabilities[code] or ZERO)
        given += rates[code]
    return rates


def _columns(
    assessment: Assessment, group: RateGroup, first: int, chosen: _Rates
) -> dict[Address, str]:
    """A column stays empty where it would come to the same rates anyway."""
    years = assessment.questionnaire.terms.years[1:]
    at_first = _mix(assessment, group, first).rates or {}
    raised = [code for code, rate in chosen.items() if rate > at_first[code]]
    is_following = not any(has_rates(assessment.inputs, group, y) for y in years if y < first)
    repeated = None
    texts: dict[Address, str] = {}
    for year in (year for year in years if year >= first):
        mix = _mix(assessment, group, year)
        texts |= dict.fromkeys(group.column(year), "")
        if not (mix.rates and any(mix.rates.values())):
            continue
        wanted = chosen if year == first else _towards(assessment, mix, chosen, raised)
        if wanted != (mix.rates if is_following else repeated):
            texts |= {
                group.rate(r, year): plain(wanted[r.code]) for r in group.rows if wanted[r.code]
            }
            is_following = False
            repeated = wanted
    return texts


def _towards(assessment: Assessment, mix: Mix, chosen: _Rates, raised: Collection[str]) -> _Rates:
    """A later year's mix, with the `raised` combinations at no less than their `chosen` rates.

    As on the curve, only dirtier combinations with a cost give way. They do so down to their own
    chosen rates first, which keeps the result near the chosen mix.
    """
    rates = dict(mix.rates or {})
    units = assessment.combinations
    factors = {code: units[code].emission_factor or ZERO for code in rates if units[code].costed}
    cleanest_first = sorted(factors, key=factors.__getitem__)
    passes = ((chosen, cleanest_first), (dict.fromkeys(chosen, ZERO), cleanest_first[::-1]))
    for floors, givers in passes:
        for to, off in product(cleanest_first, givers):
            lacking = min(chosen[to], mix.applicabilities[to] or ZERO) - rates[to]
            moved = min(lacking, rates[off] - floors[off])
            if to in raised and factors[off] > factors[to] and moved > 0:
                rates[off] -= moved
                rates[to] += moved
    return rates
