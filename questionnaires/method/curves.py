"""The lowest emissions within the applicabilities, and the least cost of each emission ceiling.

With `stated_only`, a combination without a stated applicability stays within its reported rate.
Without it, 100 % is assumed there, and the result is a technical bound.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from questionnaires.method import applicability
from questionnaires.method.assessment import Assessment
from questionnaires.method.costs import KG_PER_TONNE
from questionnaires.method.maybe import Maybe
from questionnaires.method.questions import HUNDRED, ROUNDING, ZERO


@dataclass(frozen=True)
class CurveStep:
    """Activity moves from one combination to a cleaner one."""

    source: str
    target: str
    activity: Decimal
    abatement: Decimal  # t/y
    marginal_cost: Decimal  # €/t
    owner: int = 0  # which of several merged questionnaires it belongs to
    is_assumed: bool = False  # nobody has stated the applicability of its target


@dataclass(frozen=True)
class Curve:
    """A mix to start from, and the steps that lead from it to the cleanest, cheapest first."""

    emissions: Decimal
    annual_cost: Decimal
    steps: tuple[CurveStep, ...]
    mix: Mapping[tuple[int, str], Decimal]  # activity, by owner and combination

    @property
    def corners(self) -> list[tuple[Decimal, Decimal]]:
        """Emissions in t/y and cost in €/y, at each end and wherever the slope changes."""
        corners, slope = [(self.emissions, self.annual_cost)], None
        for step in self.steps:
            emissions, cost = corners[-1]
            if slope is not None and abs(step.marginal_cost - slope) <= ROUNDING * abs(slope):
                corners.pop()
            corners.append((emissions - step.abatement, cost + step.abatement * step.marginal_cost))
            slope = step.marginal_cost
        return corners

    @cached_property
    def cleanest(self) -> Decimal:
        """The emissions after the last step, in t/y."""
        return self.emissions - sum((step.abatement for step in self.steps), ZERO)

    def emissions_at(self, highest_cost: Decimal) -> Decimal:
        """What is left after every step that costs at most so much, in €/t."""
        taken = (s for s in self.steps if s.marginal_cost <= highest_cost * (1 + ROUNDING))
        return self.emissions - sum((step.abatement for step in taken), ZERO)

    def cheapest_under(self, ceiling: Decimal) -> "Plan | None":
        """The cheapest mix that emits at most so much, if the curve reaches that far.

        It takes every step that saves money, and so may emit less than the ceiling.
        """
        if ceiling < self.cleanest * (1 - ROUNDING):
            return None
        emissions, cost, marginal, mix = self.emissions, self.annual_cost, ZERO, dict(self.mix)
        for step in self.steps:
            saves_money = step.marginal_cost < -ROUNDING
            if emissions <= ceiling * (1 + ROUNDING) and not saves_money:
                break
            abated = step.abatement if saves_money else min(step.abatement, emissions - ceiling)
            moved = (
                step.activity
                if abated == step.abatement
                else step.activity * abated / step.abatement
            )
            mix[step.owner, step.source] -= moved
            mix[step.owner, step.target] += moved
            emissions, marginal = emissions - abated, step.marginal_cost
            cost += abated * marginal
        return Plan(emissions, cost, marginal, mix)


@dataclass(frozen=True)
class Plan:
    """A point on a curve: emissions in t/y, cost in €/y, and the last tonne's cost in €/t."""

    emissions: Decimal
    annual_cost: Decimal
    marginal_cost: Decimal
    mix: Mapping[tuple[int, str], Decimal]


@dataclass(frozen=True)
class _Option:
    """A combination, with its emissions and cost for one unit of activity."""

    code: str
    emissions: Decimal
    cost: Maybe
    costed: bool
    reported: Decimal
    limit: Decimal
    is_stated: bool


def lowest_emissions(assessment: Assessment, year: int, *, stated_only: bool = False) -> Maybe:
    """The lowest emissions within the applicabilities, at any cost, in t/y.

    None in the first year, which has no applicabilities, and where an error withholds it.
    """
    installations = _options(assessment, year, stated_only=stated_only)
    if installations is None:
        return None
    lowest = ZERO
    for options in installations:
        used = _cleanest_mix(options)
        lowest += sum(used[option.code] * option.emissions for option in options)
    return lowest


def reachable(
    assessment: Assessment, year: int, *, stated_only: bool = False
) -> dict[str, Decimal]:
    """What each combination avoids more in the cleanest mix than in the reported one, in t/y."""
    found: dict[str, Decimal] = {}
    for options in _options(assessment, year, stated_only=stated_only) or ():
        used = _cleanest_mix(options)
        moves = [(option, used[option.code] - option.reported) for option in options]
        crumb = sum(used.values(), ZERO) * ROUNDING
        if given_up := [(option, -moved) for option, moved in moves if moved < -crumb]:
            before = sum((o.emissions * n for o, n in given_up), ZERO) / sum(n for _, n in given_up)
            found |= {o.code: n * (before - o.emissions) for o, n in moves if n > crumb}
    return found


def unstated(assessment: Assessment, year: int) -> list[str]:
    """The combinations that have no stated applicability, and are cleaner than some in use."""
    return [
        to.code
        for options in _options(assessment, year) or ()
        for to in options
        if not to.is_stated
        and any(off.reported and off.emissions > to.emissions for off in options)
    ]


def cheapest_measures(assessment: Assessment, year: int, curve: Curve) -> list[CurveStep]:
    """The moves from no measure to a curve's cheapest mix. Most of them save money."""
    sector, steps = assessment.questionnaire.sector, []
    mix = {code: activity for (_, code), activity in curve.mix.items()}
    for options in _options(assessment, year) or ():
        base = next(option for option in options if sector.combination(option.code).is_unabated)
        for option in options:
            avoided, activity = base.emissions - option.emissions, mix[option.code]
            if option.cost is not None and activity and avoided > 0:
                slope = (option.cost - (base.cost or ZERO)) / avoided
                steps.append(CurveStep(base.code, option.code, activity, activity * avoided, slope))
    return steps


def further_curve(assessment: Assessment, year: int, *, stated_only: bool = False) -> Curve | None:
    """The curve from the reported mix, on which activity only moves to cleaner combinations.

    None in the first year, without costs, and where an error withholds a figure.
    """
    installations = _options(assessment, year, stated_only=stated_only)
    return _curve(assessment, year, installations, _reported_mix, owner=0)


def cost_curve(assessment: Assessment, year: int, owner: int = 0) -> Curve | None:
    """For modellers: the curve on which every share is chosen anew, from the cheapest mix of all.

    It removes installed equipment, so no finding may rest on it. None as for `further_curve`.
    """
    return _curve(assessment, year, _options(assessment, year), _cheapest_mix, owner)


def _curve(
    assessment: Assessment,
    year: int,
    installations: list[list[_Option]] | None,
    start: Callable[[list[_Option]], dict[str, Decimal]],
    owner: int,
) -> Curve | None:
    if installations is None or not has_costs(assessment, year):
        return None
    if any(o.costed and o.cost is None for options in installations for o in options):
        return None
    return merge(_installation_curve(options, start(options), owner) for options in installations)


def has_costs(assessment: Assessment, year: int) -> bool:
    """Whether there are costs for a curve. Where none is published, one own cost is enough."""
    if assessment.questionnaire.sector.has_costs:
        return assessment.years[year].total.costed
    return any(unit.costed and not unit.is_nominal for unit in assessment.combinations.values())


def merge(curves: Iterable[Curve]) -> Curve:
    parts = list(curves)
    steps = sorted((s for part in parts for s in part.steps), key=lambda step: step.marginal_cost)
    emissions = sum((part.emissions for part in parts), ZERO)
    mix = {key: activity for part in parts for key, activity in part.mix.items()}
    return Curve(emissions, sum((part.annual_cost for part in parts), ZERO), tuple(steps), mix)


def _options(
    assessment: Assessment, year: int, *, stated_only: bool = False
) -> list[list[_Option]] | None:
    """The options of each installation that has activity. None where a figure is unknown."""
    sector, result = assessment.questionnaire.sector, assessment.years[year]
    if year == assessment.questionnaire.terms.first_year:
        return None
    stated = applicability.stated(assessment, year)
    installations = []
    for installation in sector.installations:
        activity = result.installations[installation.code].activity
        if activity == 0:
            continue
        options = []
        for item in sector.combinations_of(installation.code):
            unit, tonnes = assessment.combinations[item.code], result.tonnes[item.code]
            share = assessment.mixes[installation.code, year].applicabilities.get(item.code)
            factor, cost = unit.emission_factor, unit.annual_cost
            if activity is None or share is None or factor is None or tonnes is None:
                return None
            per_unit = None if cost is None else cost / unit.capacity
            # Rates that add up to 99.99 are scaled up, and may then just pass their limit.
            limit = max(activity * share / HUNDRED, tonnes)
            is_stated = item.code in stated
            options.append(
                _Option(
                    code=item.code,
                    emissions=factor / KG_PER_TONNE,
                    cost=per_unit,
                    costed=unit.costed,
                    reported=tonnes,
                    limit=tonnes if stated_only and not is_stated else limit,
                    is_stated=is_stated,
                )
            )
        installations.append(options)
    return installations


def _reported_mix(options: list[_Option]) -> dict[str, Decimal]:
    return {option.code: option.reported for option in options}


def _cleanest_mix(options: list[_Option]) -> dict[str, Decimal]:
    """Of options that emit the same, those in use keep their activity."""
    used = _reported_mix(options)
    cleanest_first = sorted(options, key=lambda option: option.emissions)
    for to in cleanest_first:
        for off in reversed(cleanest_first):
            if used[off.code] and off.emissions > to.emissions:
                moved = min(used[off.code], to.limit - used[to.code])
                used[off.code] -= moved
                used[to.code] += moved
    return used


def _cheapest_mix(options: list[_Option]) -> dict[str, Decimal]:
    """Options without a cost keep their reported activity."""
    free = [option for option in options if option.cost is not None]
    left, used = sum((option.reported for option in free), ZERO), _reported_mix(options)
    for option in sorted(free, key=lambda option: (option.cost, option.emissions)):
        used[option.code] = min(left, option.limit)
        left -= used[option.code]
    return used


def _installation_curve(options: list[_Option], used: dict[str, Decimal], owner: int) -> Curve:
    """`used` is the activity of each option at the start."""
    cost = {option.code: option.cost for option in options if option.cost is not None}
    free = sorted((o for o in options if o.code in cost), key=lambda o: (cost[o.code], o.emissions))
    emissions = sum((used[option.code] * option.emissions for option in options), ZERO)
    annual_cost = sum((used[code] * per_unit for code, per_unit in cost.items()), ZERO)
    mix = {(owner, code): activity for code, activity in used.items()}

    # As the price on a tonne rises, each pair of options swaps rank once, at its slope. Taking
    # the cheapest possible move each time therefore stays optimal all the way.
    moves = sorted(
        (
            ((cost[to.code] - cost[off.code]) / (off.emissions - to.emissions), off, to)
            for off in free
            for to in free
            if to.emissions < off.emissions
        ),
        key=lambda move: move[0],
    )
    crumb = sum(used.values(), ZERO) * ROUNDING
    steps = []
    while move := next(
        (m for m in moves if min(used[m[1].code], m[2].limit - used[m[2].code]) > crumb), None
    ):
        slope, off, to = move
        moved = min(used[off.code], to.limit - used[to.code])
        used[off.code] -= moved
        used[to.code] += moved
        abatement = moved * (off.emissions - to.emissions)
        steps.append(CurveStep(off.code, to.code, moved, abatement, slope, owner, not to.is_stated))
    return Curve(emissions, annual_cost, tuple(steps), mix)
