"""What a plan changes against the projection with measures (WM), in total and by measure."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from questionnaires.method.costs import KG_PER_TONNE
from questionnaires.method.curves import by_gainer
from questionnaires.method.emissions import YearResult
from questionnaires.method.maybe import Maybe, ratio
from questionnaires.method.questions import ZERO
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
    before, after = ({code: r.tonnes[code] or ZERO for code in units} for r in (result, planned))
    emissions = {code: ratio(unit.emission_factor, KG_PER_TONNE) for code, unit in units.items()}
    costs = {code: ratio(unit.annual_cost, unit.capacity) for code, unit in units.items()}
    further_costs = by_gainer(before, after, costs)
    for code, change in by_gainer(before, after, emissions).items():
        assert change is not None, "both mixes have known emissions"
        yield PlannedMeasure(code, -change, further_costs[code])
