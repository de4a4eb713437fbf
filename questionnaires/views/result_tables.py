"""The tables of one questionnaire's results, rounded and worded for its pages."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import Any

from egtei_site.language import _, conventions
from questionnaires.answers.result_figures import (
    LOWEST_TITLES,
    NO_RATIO,
    PARTIAL_MARK,
    RESULT_FIGURES,
    WITHHELD,
    ResultFigure,
    cell_text,
    figure,
    further_cost,
    in_words,
    lowest_to_show,
    unit_text,
)
from questionnaires.answers.table_layout import NOT_AVAILABLE
from questionnaires.forms.steps import Step
from questionnaires.method.answers import COST_ANSWERS, Address, Field
from questionnaires.method.assessment import Assessment
from questionnaires.method.display import exact, rounded
from questionnaires.method.emissions import COST_PARTS, Outcome
from questionnaires.method.plan_effects import planned_measures
from questionnaires.method.scales import DIGITS, EUROS, NOISE, TONNES, FindingScale, Scale, per_cent
from questionnaires.method.scales import figure as to_digits
from questionnaires.method.workings import Subject
from questionnaires.reports.report_elements import Cell, ReportRow, ReportTable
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

Link = Callable[[Subject], str]  # gives the URL of a figure's explanation


def spread_of(outcome: Outcome, name: str) -> str:
    """The “± …” beside the figure of this name: % for emissions, €/y for the net cost, or none."""
    if name == "emissions" and outcome.emissions_ci is not None:
        return f"± {per_cent(outcome.emissions_ci)}"
    if name == "annual_cost" and outcome.annual_cost_sd:
        return f"± {rounded(outcome.annual_cost_sd)}"
    return ""


def effect(assessment: Assessment) -> list[list[str]]:
    """The rows beside the form: year, emissions, their CI, net cost and its spread."""
    return [
        [
            str(year),
            *_effect_on(result.total, "emissions"),
            *_effect_on(result.total, "annual_cost"),
        ]
        for year, result in assessment.years.items()
    ]


def effect_of(step: Step) -> dict[str, Any]:
    """The rows and the legend beside a table. Beside the plan, they are those of the plan."""
    assessment = step.snapshot.assessment
    if not step.is_plan:
        return {"effect": effect(assessment), "effect_legend": effect_legend(assessment)}
    planned = assessment.with_plan()
    rows = []
    for year, emissions, _ci, cost, _spread in effect(planned):
        of_emissions, of_cost = _changes_by_plan(assessment, int(year))
        rows.append([year, emissions, of_emissions, cost, of_cost])
    legend = [_("With the plan. The small figures are its changes."), effect_legend(planned)]
    return {"effect": rows, "effect_legend": " ".join(filter(None, legend))}


def _changes_by_plan(assessment: Assessment, year: int) -> tuple[str, str]:
    """Of the emissions and of the net cost, with their signs. Empty where there is none."""
    result = assessment.years[year]
    measures = planned_measures(assessment.questionnaire.sector, result)
    if not measures:
        return "", ""
    abated = sum((measure.abatement for measure in measures), Decimal(0))
    cost = further_cost(result, measures)
    of_cost = "" if isinstance(cost, str) else Scale("").signed(cost)
    return Scale("", places=1).signed(-abated), of_cost


def effect_legend(assessment: Assessment) -> str:
    """What the marks in the rows of `effect` mean. It names only those that are there."""
    texts = [text for row in effect(assessment) for text in row]
    no_cost = in_words(NOT_AVAILABLE)
    parts = []
    if NO_RATIO in texts:
        parts.append(f"{NO_RATIO} {_('answers are missing')}")
    if any(text.endswith(PARTIAL_MARK) for text in texts):
        parts.append(f"{PARTIAL_MARK} {_('some costs are not known')}")
    if no_cost in texts:
        parts.append(f"{no_cost} {_('no cost published')}")
    return " · ".join(parts)


def _effect_on(total: Outcome, name: str) -> tuple[str, str]:
    is_withheld = figure(total, name) == WITHHELD
    text = NO_RATIO if is_withheld else cell_text(total, RESULT_FIGURES[name])
    return text, spread_of(total, name)


def shows_costs(assessment: Assessment) -> bool:
    """Whether there are any costs to show: published ones, or the Party's own."""
    has_own = not assessment.inputs.answers.fields.isdisjoint(COST_ANSWERS)
    return assessment.questionnaire.sector.has_costs or has_own


def _shown(names: Iterable[str], assessment: Assessment) -> list[str]:
    """The names of these figures, without those about costs where there are none to show."""
    if shows_costs(assessment):
        return list(names)
    about_costs = {"abated", *(name for name, item in RESULT_FIGURES.items() if item.is_cost)}
    return [name for name in names if name not in about_costs]


class _Scales:
    """One unit for all the emissions of a questionnaire's tables, and one for all its money."""

    def __init__(self, assessment: Assessment) -> None:
        totals = [result.total for result in assessment.years.values()]
        self.sector = assessment.questionnaire.sector
        self.by_unit = {
            "t/y": FindingScale.of(
                TONNES, (n for t in totals for n in (t.unabated_emissions, t.emissions))
            ),
            "€/y": FindingScale.of(
                EUROS, (getattr(t, name) for t in totals for name in COST_PARTS)
            ),
        }

    def unit(self, measure: ResultFigure) -> str:
        scale = self.by_unit.get(measure.unit)
        return conventions.unit(f"{scale.unit}/y" if scale else measure.unit_in(self.sector))

    def text(self, outcome: Outcome, measure: ResultFigure) -> str:
        value = figure(outcome, measure.name)
        if isinstance(value, str):
            return in_words(value)
        mark = PARTIAL_MARK if outcome.is_partial and measure.is_cost else ""
        if scale := self.by_unit.get(measure.unit):
            if measure.name == "annual_cost_sd":
                return to_digits(scale.in_unit(value)) + mark
            return scale.number(value) + mark
        return to_digits(value, 2 if measure.unit == "%" else DIGITS) + mark

    def spread(self, outcome: Outcome, name: str) -> str:
        if name == "annual_cost" and outcome.annual_cost_sd:
            return f"± {to_digits(self.by_unit['€/y'].in_unit(outcome.annual_cost_sd))}"
        return spread_of(outcome, name)


def by_year(assessment: Assessment, link: Link) -> ReportTable:
    """The questionnaire's totals: a row for each figure, and a column for each year."""
    totals = {year: result.total for year, result in assessment.years.items()}
    scales = _Scales(assessment)
    has_uncosted = any(total.uncosted_activity for total in totals.values())
    is_partial = shows_costs(assessment) and has_uncosted
    rows = []
    for name in _shown(RESULT_FIGURES, assessment):
        if name == "uncosted_activity" and not is_partial:
            continue
        measure = RESULT_FIGURES[name]
        rows.append(
            ReportRow(
                _(measure.title),
                [scales.text(total, measure) for total in totals.values()],
                note=scales.unit(measure),
                is_total=name in ("emissions", "annual_cost"),
                cell_urls=[link(Subject(name, "", year)) for year in totals],
            )
        )
        if name == "abatement":
            rows += _lowest_rows(assessment, scales)
    note = ""
    if any(row.label == _(LOWEST_TITLES[False]) for row in rows):
        note = _(
            "The technical upper bound assumes an applicability of 100 % where none is stated."
        )
    return ReportTable(_("Results by year"), [_("Figure"), *map(str, totals)], rows, note)


def _lowest_rows(assessment: Assessment, scales: _Scales) -> Iterator[ReportRow]:
    """A row is left out where it would only repeat the emissions, or the row before it."""
    above = [result.total.emissions for result in assessment.years.values()]
    tonnes, unit = scales.by_unit["t/y"], scales.unit(RESULT_FIGURES["emissions"])
    for stated_only, title in LOWEST_TITLES.items():
        lowest = [lowest_to_show(assessment, y, stated_only=stated_only) for y in assessment.years]
        pairs = zip(above, lowest, strict=True)
        if any(high and low is not None and high - low > NOISE for high, low in pairs):
            yield ReportRow(_(title), list(map(tonnes.number, lowest)), unit)
        above = [high if low is None else low for high, low in zip(above, lowest, strict=True)]


def breakdown_columns(assessment: Assessment) -> list[tuple[str, str]]:
    """The title and the unit of each column of `breakdown`."""
    scales = _Scales(assessment)
    return [
        (_(RESULT_FIGURES[n].title), scales.unit(RESULT_FIGURES[n]))
        for n in _shown(_BREAKDOWN, assessment)
    ]


def breakdown(assessment: Assessment, year: int, link: Link) -> list[ReportRow]:
    """One year's results for each installation, with its combinations below it."""
    sector = assessment.questionnaire.sector
    result = assessment.years[year]
    scales = _Scales(assessment)
    columns = _shown(_BREAKDOWN, assessment)

    def line(code: str, name: str, outcome: Outcome, *, strong: bool) -> ReportRow:
        cells: list[Cell] = []
        for column in columns:
            text = scales.text(outcome, RESULT_FIGURES[column])
            spread = scales.spread(outcome, column) if strong else ""
            cells.append((text, spread) if spread else text)
        urls = [link(Subject(column, code, year)) for column in columns]
        return ReportRow(name, cells, is_total=strong, cell_urls=urls, code=code)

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
    """The title and the unit of each column of `unit_lines`."""
    columns = {
        "emission_factor": (_("Emission factor"), assessment.questionnaire.sector.ef_unit),
        "abated": (_("Abatement"), "t/y"),
        **{name: (_(measure.title), measure.unit) for name, measure in RESULT_FIGURES.items()},
    }
    wanted = (columns[name] for name in _shown(_UNIT_COLUMNS, assessment))
    return [(title, conventions.unit(unit)) for title, unit in wanted]


def unit_lines(assessment: Assessment, link: Link) -> list[ReportRow]:
    """What each combination emits, abates and costs on one reference installation."""
    sector = assessment.questionnaire.sector
    kg_in_unit = sector.kg_in(sector.ef_unit)
    columns = _shown(_UNIT_COLUMNS, assessment)
    lines = []
    for item in sector.combinations:
        result = assessment.combinations[item.code]
        cells = [unit_text(result, column, kg_in_unit) for column in columns]
        urls = [link(Subject(column, item.code)) for column in columns]
        label = _with_own_size(assessment, item.code, sector.name_of(item))
        lines.append(ReportRow(label, cells, cell_urls=urls, code=item.code))
    return lines


def _with_own_size(assessment: Assessment, code: str, name: str) -> str:
    size = assessment.inputs.answers.numbers.get(Address(Field.CAPACITY, code))
    if not size:
        return name
    unit = conventions.unit(assessment.questionnaire.sector.activity_unit)
    return _("{name} (own plant of {size} {unit})", name=name, size=exact(size), unit=unit)


def rains(assessment: Assessment, party: str) -> dict[str, Any]:
    """The RAINS model's emissions for this Party beside the Party's own, in kt.

    Empty if they have no year in common.
    """
    found = assessment.questionnaire.sector.handbook.rains
    regions: list[RainsRegion] = [r for r in found.regions if r.party == party] if found else []
    if not found or not regions:
        return {}
    theirs: dict[int, Decimal] = {}
    for region in regions:
        for item in region.years:
            theirs[item.year] = theirs.get(item.year, Decimal(0)) + item.emissions
    own = {year: result.total for year, result in assessment.years.items()}
    if theirs.keys().isdisjoint(assessment.questionnaire.terms.years):
        return {}
    rows = []
    for year in sorted(theirs.keys() | own.keys()):
        tonnes = own[year].emissions if year in own else None
        ci = spread_of(own[year], "emissions") if year in own else ""
        rows.append((year, theirs.get(year), tonnes / 1000 if tonnes else tonnes, ci))
    return {"caveat": found.caveat, "regions": regions, "rows": rows}
