"""An assessment's results as rows of text."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from egtei_site.language import _, conventions
from questionnaires.answers.result_figures import (
    NO_RATIO,
    PARTIAL_MARK,
    RESULT_FIGURES,
    WITHHELD,
    ResultFigure,
    cell_text,
    figure,
    in_words,
    unit_text,
)
from questionnaires.method import curves
from questionnaires.method.answers import COST_ANSWERS, Address, Field
from questionnaires.method.assessment import Assessment
from questionnaires.method.display import exact, rounded
from questionnaires.method.emissions import COST_PARTS, Outcome
from questionnaires.method.explanations import Subject
from questionnaires.method.scales import EUROS, TONNES, Scale, per_cent
from questionnaires.method.scales import figure as to_digits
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
    return f"± {per_cent(ci)}"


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
                    NO_RATIO
                    if figure(result.total, name) == WITHHELD
                    else cell_text(result.total, RESULT_FIGURES[name]),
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
    return [
        n
        for n in names
        if n != "abated" and not (n in RESULT_FIGURES and RESULT_FIGURES[n].is_cost)
    ]


class _Scales:
    """One unit for all the emissions of a questionnaire's tables, and one for all its money."""

    def __init__(self, assessment: Assessment) -> None:
        totals = [result.total for result in assessment.years.values()]
        self.sector = assessment.questionnaire.sector
        self.by_unit = {
            "t/y": Scale.of(
                TONNES, (n for t in totals for n in (t.unabated_emissions, t.emissions))
            ),
            "€/y": Scale.of(EUROS, (getattr(t, name) for t in totals for name in COST_PARTS)),
        }

    def unit(self, measure: ResultFigure) -> str:
        scale = self.by_unit.get(measure.unit)
        return conventions.unit(f"{scale.unit}/y" if scale else measure.unit_in(self.sector))

    def text(self, outcome: Outcome, measure: ResultFigure) -> str:
        value, scale = figure(outcome, measure.name), self.by_unit.get(measure.unit)
        if isinstance(value, str):
            return in_words(value)
        mark = PARTIAL_MARK if outcome.is_partial and measure.is_cost else ""
        return (scale.number(value) if scale else to_digits(value, 2 if measure.unit else 3)) + mark

    def spread(self, outcome: Outcome, name: str) -> str:
        if name == "annual_cost" and outcome.annual_cost_sd:
            return f"± {self.by_unit['€/y'].number(outcome.annual_cost_sd)}"
        return spread_of(outcome, name)


def by_year(assessment: Assessment, link: Link) -> list[Line]:
    totals = {year: result.total for year, result in assessment.years.items()}
    scales, with_costs = _Scales(assessment), shows_costs(assessment)
    is_partial = with_costs and any(total.uncosted_activity for total in totals.values())
    lines = []
    for name in _shown(RESULT_FIGURES, assessment):
        measure = RESULT_FIGURES[name]
        if name != "uncosted_activity" or is_partial:
            figures = [
                Figure(scales.text(total, measure), link(Subject(name, "", year)))
                for year, total in totals.items()
            ]
            is_strong = name in ("emissions", "annual_cost")
            lines.append(Line(scales.unit(measure), _(measure.title), figures, is_strong))
        if name == "abatement":
            number = scales.by_unit["t/y"].number
            lowest = [Figure(number(curves.lowest_emissions(assessment, y)), "") for y in totals]
            lines.append(Line(scales.unit(measure), _("Lowest reachable emissions"), lowest))
    return lines


def breakdown_columns(assessment: Assessment) -> list[tuple[str, str]]:
    scales = _Scales(assessment)
    return [
        (_(RESULT_FIGURES[n].title), scales.unit(RESULT_FIGURES[n]))
        for n in _shown(_BREAKDOWN, assessment)
    ]


def breakdown(assessment: Assessment, year: int, link: Link) -> list[Line]:
    sector, result = assessment.questionnaire.sector, assessment.years[year]
    scales = _Scales(assessment)

    def line(code: str, name: str, outcome: Outcome, *, strong: bool) -> Line:
        figures = [
            Figure(
                scales.text(outcome, RESULT_FIGURES[n]),
                link(Subject(n, code, year)),
                scales.spread(outcome, n) if strong else "",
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
        lines.append(line("", _("Total"), result.total, strong=True))
    return lines


def unit_columns(assessment: Assessment) -> list[tuple[str, str]]:
    columns = {
        "emission_factor": (_("Emission factor"), assessment.questionnaire.sector.ef_unit),
        "abated": (_("Abatement"), "t/y"),
        **{name: (_(measure.title), measure.unit) for name, measure in RESULT_FIGURES.items()},
    }
    wanted = (columns[name] for name in _shown(_UNIT_COLUMNS, assessment))
    return [(title, conventions.unit(unit)) for title, unit in wanted]


def unit_lines(assessment: Assessment, link: Link) -> list[Line]:
    sector = assessment.questionnaire.sector
    return [
        Line(
            item.code,
            _with_own_size(assessment, item.code, sector.name_of(item)),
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


def _with_own_size(assessment: Assessment, code: str, name: str) -> str:
    size = assessment.inputs.answers.numbers.get(Address(Field.CAPACITY, code))
    if not size:
        return name
    unit = conventions.unit(assessment.questionnaire.sector.activity_unit)
    return _("{name} (own plant of {size} {unit})", name=name, size=exact(size), unit=unit)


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
