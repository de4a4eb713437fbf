"""What a plan changes against the projection with measures (WM), in total and by measure."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from questionnaires.method.costs import KG_PER_TONNE
from questionnaires.method.emissions import YearResult
from questionnaires.method.maybe import Maybe, difference, product, ratio, total
from questionnaires.method.questions import ROUNDING, ZERO
from sectors.definition import SectorDefinition


@dataclass(frozen=True)
class PlannedMeasure:
    """A combination that gains activity in the plan."""

    code: str
    abatement: Decimal  # t/y beyond WM
    annual_cost: Maybe  # €/y beyond WM; None if it, or one that it replaces, has no cost


def planned_measures(sector: SectorDefinition, result: YearResult) -> list[PlannedMeasure] | None:
    """They add up to the year's whole change. None where an error withholds it."""
    planned = result.planned or result
    if None in (result.total.emissions, planned.total.emissions):
        return None
    return [
        measure
        for installation in sector.installations
        for measure in _of_installation(sector, installation.code, result, planned)
    ]


def _of_installation(
    sector: SectorDefinition, ric: str, result: YearResult, planned: YearResult
) -> Iterator[PlannedMeasure]:
    units = {item.code: result.units[item.code] for item in sector.combinations_of(ric)}
    factors = {code: unit.emission_factor or ZERO for code, unit in units.items()}
    costs = {code: ratio(unit.annual_cost, unit.capacity) for code, unit in units.items()}
    gains = {
        code: (planned.tonnes[code] or ZERO) - (result.tonnes[code] or ZERO)
        for code in sorted(units, key=factors.__getitem__, reverse=True)
    }
    sources = _sources(gains, crumb=(result.installations[ric].activity or ZERO) * ROUNDING)
    for code in (code for code in units if code in sources):
        taken = sources[code].items()
        abated = sum((n * (factors[source] - factors[code]) for source, n in taken), ZERO)
        cost = total(product(n, difference(costs[code], costs[source])) for source, n in taken)
        yield PlannedMeasure(code, abated / KG_PER_TONNE, cost)


def _sources(gains: Mapping[str, Decimal], crumb: Decimal) -> dict[str, dict[str, Decimal]]:
    """For each combination that gains activity, how much it takes from each that loses some.

    `gains` has the dirtiest first, and they are paired in that order. So where recycling is added
    to plants with and without an incinerator, it is not credited with removing incinerators.
    """
    left = dict(gains)
    found: dict[str, dict[str, Decimal]] = {}
    for target in gains:
        for source in gains:
            if (moved := min(left[target], -left[source])) > crumb:
                found.setdefault(target, {})[source] = moved
                left[target] -= moved
                left[source] += moved
    return found
