"""The results with additional measures: the same sheets once more, on the rates of the plan."""

from collections.abc import Sequence
from dataclasses import replace

from egtei_site.language import _, conventions
from questionnaires.answers.result_figures import (
    PLANNED_TITLES,
    RESULT_FIGURES,
    WITHHELD,
    further_cost,
)
from questionnaires.method.assessment import Assessment
from questionnaires.method.plan_effects import planned_measures
from questionnaires.method.questions import ZERO
from questionnaires.workbook import result_sheets
from questionnaires.workbook.book_writer import Formula, SheetWriter
from questionnaires.workbook.formula_words import shown
from questionnaires.workbook.formulas import guarded, not_available, unless_withheld, withheld
from questionnaires.workbook.ledger_table import Ledger
from questionnaires.workbook.rates_sheet import PlannedRatesSheet, RatesSheet
from questionnaires.workbook.summary_sheet import SummaryLine, total_cells


def write(
    sheets: Sequence[SheetWriter], with_measures: RatesSheet, sources: result_sheets.Sources
) -> tuple[Ledger, ...]:
    """Fill the sheets of `titles.of_plan`, and return their tables in that order."""
    by_year, by_installation, by_combination, of_rates = sheets
    rates = PlannedRatesSheet(of_rates, with_measures)
    sources = replace(sources, rates=rates.write())
    of_results = (by_year, by_installation, by_combination)
    return (*result_sheets.write_all(of_results, rates.assessment, sources), sources.rates)


def summary_lines(
    assessment: Assessment, results: Sequence[Ledger], planned: Sequence[Ledger]
) -> list[SummaryLine]:
    """The plan's totals, and what they change. Both lists of tables are as `write` gives them."""
    with_plan = assessment.with_plan()
    lines = []
    for name, title in PLANNED_TITLES.items():
        cells = total_cells(with_plan, planned[0], name)
        measure = RESULT_FIGURES[name]
        label = f"{_(title)}, {conventions.unit(measure.unit)}"
        lines.append(SummaryLine(label, cells, measure.places, is_main=True))
    changes = {year: _changes(assessment, year, results, planned) for year in with_plan.years}
    return [
        *lines,
        SummaryLine(_("Cost completeness"), total_cells(with_plan, planned[0], "status")),
        SummaryLine(_("Further abatement, t/y"), {y: pair[0] for y, pair in changes.items()}, 1),
        SummaryLine(_("Further cost, €/y"), {y: pair[1] for y, pair in changes.items()}),
    ]


def _changes(
    assessment: Assessment, year: int, results: Sequence[Ledger], planned: Sequence[Ledger]
) -> tuple[Formula, Formula]:
    """The further abatement, and the further cost: n/a if uncosted activity has moved."""
    sector = assessment.questionnaire.sector
    keys = [
        (year, item.code) for i in sector.installations for item in sector.combinations_of(i.code)
    ]
    abatement = f"{results[0].ref(year, 'emissions')}-{planned[0].ref(year, 'emissions')}"
    before, after = (
        {name: tables[2].span(keys, name) for name in ("uncosted_activity", "annual_cost")}
        for tables in (results, planned)
    )
    moved = f"SUMPRODUCT(ABS({after['uncosted_activity']}-{before['uncosted_activity']}))"
    cost = f"SUM({after['annual_cost']})-SUM({before['annual_cost']})"
    cost = unless_withheld(before["annual_cost"], unless_withheld(after["annual_cost"], cost))
    cost = guarded(
        f"IF(ISNUMBER({abatement}),IF({moved}>1E-6,{not_available()},{cost}),{withheld()})"
    )

    result = assessment.years[year]
    measures = planned_measures(sector, result)
    if measures is None:
        return Formula(guarded(abatement), shown(WITHHELD)), Formula(cost, shown(WITHHELD))
    abated = sum((measure.abatement for measure in measures), ZERO)
    return Formula(guarded(abatement), abated), Formula(cost, shown(further_cost(result, measures)))
