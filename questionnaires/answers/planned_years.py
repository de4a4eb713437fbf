"""What sums and reports need of a plan. A version stores it with each year's total."""

from dataclasses import dataclass

from questionnaires.answers.result_figures import cost_status
from questionnaires.method.assessment import Assessment
from questionnaires.method.maybe import Maybe
from questionnaires.method.plan_effects import PlannedMeasure, planned_measures


@dataclass(frozen=True)
class PlannedYear:
    """The totals with additional measures, in t/y and €/y, and the measures that lead there."""

    emissions: Maybe
    emissions_sd: Maybe
    annual_cost: Maybe
    annual_cost_sd: Maybe
    cost_status: str
    measures: tuple[PlannedMeasure, ...]


def planned_years(assessment: Assessment) -> dict[int, PlannedYear]:
    """Empty without a plan, and if an error withholds the emissions of any of its years."""
    found = {}
    for year, result in assessment.years.items():
        if result.planned is None:
            continue
        measures = planned_measures(assessment.questionnaire.sector, result)
        if measures is None:
            return {}
        total = result.planned.total
        found[year] = PlannedYear(
            emissions=total.emissions,
            emissions_sd=total.emissions_sd,
            annual_cost=total.annual_cost,
            annual_cost_sd=total.annual_cost_sd,
            cost_status=cost_status(total),
            measures=tuple(measures),
        )
    return found
