"""An assessment's results as rows of text and as charts."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import zip_longest
from typing import Any

from questionnaires.exchange.outcomes import (
    MEASURES,
    NO_RATIO,
    WITHHELD,
    Measure,
    cell_text,
    lowest_emissions_texts,
    unit_text,
)
from questionnaires.method.answers import COST_ANSWERS, Address, Field
from questionnaires.method.assessment import Assessment
from questionnaires.method.display import exact, rounded, significant
from questionnaires.method.emissions import COST_PARTS, Outcome
from questionnaires.method.explanations import Subject
from sectors.handbook import RainsRegion

# The spread is shown under the figure that it belongs to, not in a column of its own.
_BREAKDOWN = (
    "activity",
    "unabated_emissions",
    "emissions",
    "abatement",
    *COST_PARTS,
    "cost_per_tonne_abated",
)
_UNIT_COLUMNS = ("emission_factor", "abated", *COST_PARTS, "cost_per_tonne_abated")

Link = Callable[[Subject], str]


@dataclass(frozen=True)
class Figure:
    text: str
    url: str
    spread: str = ""


@dataclass(frozen=True)
class Line:
    code: str
    name: str
    figures: list[Figure]
    strong: bool = False


def ci_text(ci: Decimal) -> str:
    return f"± {significant(ci, 3)} %"


def spread_of(outcome: Outcome, name: str) -> str:
    if name == "emissions" and outcome.emissions_ci is not None:
        return ci_text(outcome.emissions_ci)
    if name == "annual_cost" and outcome.annual_cost_sd:
        return f"± {rounded(outcome.annual_cost_sd)}"
    return ""


def effect(assessment: Assessment) -> list[list[str]]:
    """Year, emissions and their CI, net cost and its spread: what stands beside the form."""
    return [
        [
            str(year),
            *(
                text
                for name in ("emissions", "annual_cost")
                for text in (
                    cell_text(result.total, MEASURES[name]).replace(WITHHELD, NO_RATIO),
                    spread_of(result.total, name),
                )
            ),
        ]
        for year, result in assessment.years.items()
    ]


def shows_costs(assessment: Assessment) -> bool:
    """Without published costs or the Party's own, there is only “n/a” to show."""
    has_own = not assessment.inputs.answers.fields.isdisjoint(COST_ANSWERS)
    return assessment.questionnaire.sector.has_costs or has_own


def _shown(names: Iterable[str], assessment: Assessment) -> list[str]:
    if shows_costs(assessment):
        return list(names)
    return [n for n in names if n != "abated" and not (n in MEASURES and MEASURES[n].is_cost)]


def by_year(assessment: Assessment, link: Link) -> list[Line]:
    sector = assessment.questionnaire.sector
    totals = {year: result.total for year, result in assessment.years.items()}
    uncosted = any(total.uncosted_activity for total in totals.values())
    with_costs = shows_costs(assessment)
    lowest = [Figure(text, "") for text in lowest_emissions_texts(assessment)]
    lines = [
        Line(
            measure.unit_in(sector),
            measure.title,
            [
                Figure(cell_text(t, measure), link(Subject(name, "", year)))
                for year, t in totals.items()
            ],
            strong=name in ("emissions", "annual_cost"),
        )
        for name, measure in MEASURES.items()
        if (
            uncosted and with_costs
            if name == "uncosted_activity"
            else with_costs or not measure.is_cost
        )
    ]
    at = list(MEASURES).index("abatement") + 1
    return [*lines[:at], Line("t/y", "Lowest reachable emissions", lowest), *lines[at:]]


def breakdown_columns(assessment: Assessment) -> list[tuple[str, str]]:
    sector = assessment.questionnaire.sector
    return [
        (MEASURES[n].title, MEASURES[n].unit_in(sector)) for n in _shown(_BREAKDOWN, assessment)
    ]


def breakdown(assessment: Assessment, year: int, link: Link) -> list[Line]:
    sector, result = assessment.questionnaire.sector, assessment.years[year]

    def line(code: str, name: str, outcome: Outcome, *, strong: bool) -> Line:
        figures = [
            Figure(
                cell_text(outcome, MEASURES[n]),
                link(Subject(n, code, year)),
                spread_of(outcome, n) * strong,
            )
            for n in _shown(_BREAKDOWN, assessment)
        ]
        return Line(code, name, figures, strong)

    lines = []
    for installation in sector.installations:
        ric = installation.code
        lines.append(line(ric, installation.name, result.installations[ric], strong=True))
        lines += [
            line(item.code, sector.name_of(item), result.combinations[item.code], strong=False)
            for item in sector.combinations_of(ric)
        ]
    if len(sector.installations) > 1:
        lines.append(line("", "Total", result.total, strong=True))
    return lines


def unit_columns(assessment: Assessment) -> list[tuple[str, str]]:
    columns = {
        "emission_factor": ("Emission factor", assessment.questionnaire.sector.ef_unit),
        "abated": ("Abatement", "t/y"),
        **{name: (measure.title, measure.unit) for name, measure in MEASURES.items()},
    }
    return [columns[name] for name in _shown(_UNIT_COLUMNS, assessment)]


def unit_lines(assessment: Assessment, link: Link) -> list[Line]:
    sector = assessment.questionnaire.sector
    return [
        Line(
            item.code,
            sector.name_of(item) + _own_size(assessment, item.code),
            [
                Figure(
                    unit_text(
                        assessment.combinations[item.code], name, sector.kg_in(sector.ef_unit)
                    ),
                    link(Subject(name, item.code)),
                )
                for name in _shown(_UNIT_COLUMNS, assessment)
            ],
        )
        for item in sector.combinations
    ]


def _own_size(assessment: Assessment, code: str) -> str:
    size = assessment.inputs.answers.numbers.get(Address(Field.CAPACITY, code))
    unit = assessment.questionnaire.sector.activity_unit
    return f" (own plant of {exact(size)} {unit})" if size else ""


def floats(values: Iterable[Decimal | float | None]) -> list[float | None]:
    return [None if value is None or value != value else float(value) for value in values]


def bar_charts(
    years: Iterable[int],
    column: Callable[[str], Iterable[Any]],
    partial: Iterable[bool],
    gaps: Iterable[str] = (),
) -> dict[str, Any]:
    """Emissions and net cost by year. `column` gives a figure's values by its name."""
    labels = [
        f"{year} (only {gap})" if gap else str(year) for year, gap in zip_longest(years, gaps)
    ]

    def series(measure: Measure, spread: str = "") -> dict[str, Any]:
        label = measure.title + (" ± one standard deviation" if spread else "")
        return {
            "label": label,
            "data": floats(column(measure.name)),
            "spread": floats(column(spread)) if spread else [],
        }

    emissions = [
        {**series(MEASURES["unabated_emissions"]), "muted": True},
        {**series(MEASURES["emissions"], "emissions_sd"), "colour": 0},
    ]
    cost = series(MEASURES["annual_cost"], "annual_cost_sd")
    marked = [
        f"{label} (no figure)" if value is None else f"{label} (partial)" if is_partial else label
        for label, value, is_partial in zip(labels, cost["data"], partial, strict=True)
    ]
    return {
        "emissions": {"type": "bar", "labels": labels, "series": emissions, "y": "t/y", "floor": 0},
        "cost": {"type": "bar", "labels": marked, "series": [{**cost, "colour": 1}], "y": "€/y"},
    }


def charts(assessment: Assessment) -> Mapping[str, Any]:
    totals = [result.total for result in assessment.years.values()]
    if all(total.emissions is None for total in totals):
        return {}
    partial = (total.is_partial for total in totals)
    return bar_charts(assessment.years, lambda name: [getattr(t, name) for t in totals], partial)


def rains(assessment: Assessment, party: str) -> dict[str, Any]:
    """RAINS's emissions for this Party, beside its own in kt."""
    found = assessment.questionnaire.sector.handbook.rains
    regions: list[RainsRegion] = [r for r in found.regions if r.party == party] if found else []
    if not found or not regions:
        return {}
    theirs: dict[int, Decimal] = {}
    for region in regions:
        for item in region.years:
            theirs[item.year] = theirs.get(item.year, Decimal(0)) + item.emissions
    own = {year: result.total for year, result in assessment.years.items()}
    rows = [
        (
            year,
            theirs.get(year),
            emitted and emitted / 1000,
            spread_of(own[year], "emissions") if year in own else "",
        )
        for year in sorted(theirs.keys() | own.keys())
        for emitted in [own[year].emissions if year in own else None]
    ]
    return {"caveat": found.caveat, "regions": regions, "rows": rows}
