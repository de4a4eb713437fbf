"""One questionnaire's results as JSON or as plain text, for `egtei calculate` and the API."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from egtei_site.language import _, conventions
from questionnaires.answers.result_figures import (
    LOWEST_TITLES,
    PLANNED_TITLES,
    RESULT_FIGURES,
    cell_text,
    lowest_emissions_texts,
    unit_text,
)
from questionnaires.method import curves
from questionnaires.method.assessment import Assessment
from questionnaires.method.display import MINUS, THIN_SPACE
from questionnaires.method.emissions import COST_PARTS, Outcome, YearResult
from questionnaires.method.plan_effects import planned_measures
from questionnaires.method.problems import Problem

_UNIT_KEYS = ("emission_factor", *COST_PARTS, "cost_per_tonne_abated")


def as_json(assessment: Assessment) -> dict[str, Any]:
    sector = assessment.questionnaire.sector
    result_basis = assessment.questionnaire.result_basis
    return {
        "sector": sector.slug,
        "edition": sector.edition,
        "pollutant": result_basis.pollutant,
        "price_year": result_basis.price_year,
        "interest_rate": _number(result_basis.interest_rate),
        "combinations": {
            code: {key: _number(getattr(unit, key)) for key in _UNIT_KEYS}
            for code, unit in assessment.combinations.items()
        },
        "years": {str(year): _year(assessment, year) for year in assessment.years},
    }


def problems_as_json(problems: Iterable[Problem]) -> list[dict[str, Any]]:
    return [
        {
            "severity": problem.severity.value,
            "field": str(problem.address.field) if problem.address else None,
            "code": (str(problem.address.code) or None) if problem.address else None,
            "year": problem.address.year if problem.address else None,
            "message": problem.message,
        }
        for problem in problems
    ]


def as_text(assessment: Assessment) -> str:
    """Two tables, by year and by combination, aligned for a terminal."""
    sector = assessment.questionnaire.sector
    totals = [result.total for result in assessment.years.values()]
    by_year = [
        ["", *map(str, assessment.years)],
        *(
            [
                ", ".join((_(measure.title), conventions.unit(measure.unit_in(sector)))),
                *(cell_text(t, measure) for t in totals),
            ]
            for measure in RESULT_FIGURES.values()
        ),
    ]
    for stated_only, title in LOWEST_TITLES.items():
        lowest = lowest_emissions_texts(assessment, stated_only=stated_only)
        by_year.append([f"{_(title)}, {conventions.unit('t/y')}", *lowest])
    planned = [(result.planned or result).total for result in assessment.years.values()]
    for name, title in PLANNED_TITLES.items() if assessment.has_plan else ():
        measure = RESULT_FIGURES[name]
        label = f"{_(title)}, {conventions.unit(measure.unit)}"
        by_year.append([label, *(cell_text(total, measure) for total in planned)])
    titles = (
        # Translators: EF is short for emission factor.
        _("EF, {unit}", unit=conventions.unit(sector.ef_unit)),
        _("Annuity"),
        _("Fixed cost"),
        _("Variable cost"),
        _("Savings"),
        _("Net cost"),
        conventions.unit("€/t"),
    )
    by_combination = [
        [_("One installation, €/y"), *titles],
        *(
            [code, *(unit_text(unit, key, sector.kg_in(sector.ef_unit)) for key in _UNIT_KEYS)]
            for code, unit in assessment.combinations.items()
        ),
    ]
    title = _(
        "{sector}, edition {edition}: {result_basis}",
        sector=sector.name,
        edition=sector.edition,
        result_basis=assessment.questionnaire.result_basis,
    )
    parts = [title, _align(by_year), _align(by_combination)]
    if not sector.has_costs:
        parts.append(_("No costs are published for this sector."))
    if any(total.is_partial for total in (*totals, *planned)):
        parts.append(_("* Partial: leaves out the uncosted activity."))
    return "\n\n".join(parts).replace(THIN_SPACE, " ").replace(MINUS, "-")


def _year(assessment: Assessment, year: int) -> dict[str, Any]:
    result = assessment.years[year]
    found = _outcome(result.total)
    if year != assessment.questionnaire.terms.first_year:
        lowest_stated = curves.lowest_emissions(assessment, year, stated_only=True)
        found["lowest_stated_emissions"] = _number(lowest_stated)
        found["lowest_emissions"] = _number(curves.lowest_emissions(assessment, year))
        found["further_curve"] = _corners(curves.further_curve(assessment, year))
        found["cost_curve"] = _corners(curves.cost_curve(assessment, year))
    found |= _parts(result)
    if result.planned:
        measures = planned_measures(assessment.questionnaire.sector, result)
        found["planned"] = _outcome(result.planned.total) | _parts(result.planned)
        found["planned"]["measures"] = {
            m.code: {"abatement": _number(m.abatement), "annual_cost": _number(m.annual_cost)}
            for m in measures or ()
        }
    return found


def _parts(result: YearResult) -> dict[str, Any]:
    return {
        "installations": {ric: _outcome(part) for ric, part in result.installations.items()},
        "combinations": {code: _outcome(part) for code, part in result.combinations.items()},
    }


def _corners(curve: curves.Curve | None) -> list[list[float | None]] | None:
    return None if curve is None else [list(map(_number, corner)) for corner in curve.corners]


def _outcome(outcome: Outcome) -> dict[str, Any]:
    return {name: _number(getattr(outcome, name)) for name in RESULT_FIGURES}


def _number(value: Decimal | None) -> float | None:
    # Adding 0.0 turns a negative zero into a plain one.
    return None if value is None else float(value) + 0.0


def _align(rows: Sequence[Sequence[str]]) -> str:
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    return "\n".join(
        "  ".join([row[0].ljust(first), *map(str.rjust, row[1:], widths)]) for row in rows
    )
