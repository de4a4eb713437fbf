"""The first sheet: whose answers these are, the main results, and what is still wrong."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from egtei_site.language import N_, _, conventions, ngettext
from questionnaires.answers.cover import Cover
from questionnaires.answers.result_figures import RESULT_FIGURES, cost_status, figure
from questionnaires.method.assessment import Assessment
from questionnaires.method.problems import Problem
from questionnaires.workbook.appearance import MUTED, SERIES, decimals, figure_width
from questionnaires.workbook.book_writer import FIRST_ROW, Formula, SheetWriter
from questionnaires.workbook.formula_words import shown
from questionnaires.workbook.formulas import withheld
from questionnaires.workbook.ledger_table import Ledger
from questionnaires.workbook.result_sheets import NOTES, headings
from sectors import pollutants

_LABEL_WIDTH = 34
_YEAR_WIDTH = 16
_MOST_PROBLEMS = 200
_HOW_TO_USE = N_(
    "The yellow sheets are the questionnaire: fill in their yellow cells. The blue sheets are "
    "formulas that follow your answers. Upload this file on the site to bring your changes back. "
    "You may add rows, columns and sheets, but keep the hidden ones. The other cells are locked "
    "to prevent mistakes, without a password."
)


class SummaryLine(NamedTuple):
    title: str
    cells: Mapping[int, Formula]  # by year
    places: int = 0
    is_main: bool = False


def write(
    sheet: SheetWriter,
    assessment: Assessment,
    cover: Cover,
    totals: Ledger,
    is_intact: str = "TRUE",
    file_problems: Sequence[Problem] = (),
    of_plan: Sequence[SummaryLine] = (),
) -> None:
    years = list(assessment.years)
    last = max(len(years), 5)
    lines = _result_lines(assessment, totals)
    label_width = max(_LABEL_WIDTH, *(len(line.title) + 2 for line in (*lines, *of_plan)))
    year_width = max(_YEAR_WIDTH, int(figure_width()) + 2)
    width = label_width + year_width * last
    sheet.worksheet.set_column(0, 0, label_width)
    sheet.worksheet.set_column(1, last, year_width)
    sheet.worksheet.set_portrait()
    sheet.worksheet.freeze_panes(FIRST_ROW - 1, 0)

    row = FIRST_ROW
    for label, fact in _facts(assessment, cover):
        if fact:
            sheet.put(row, 0, label, "cell muted prose")
            sheet.merged(row, 1, last, fact, "cell prose")
            sheet.fit_text(row, fact, width - label_width)
            row += 1

    row = _table(sheet, row + 1, years, lines, is_intact)
    if of_plan:
        row = _table(sheet, row, years, of_plan, is_intact)
    for note in NOTES:
        sheet.paragraph(row, last, _(note), width + 10, "prose muted")
        row += 1
    _emissions_chart(sheet, totals, years, row + 1, width)
    row += 17

    sheet.put(row, 0, _("How to use this workbook"), "section")
    sheet.paragraph(row + 1, last, _(_HOW_TO_USE), width)
    sheet.put(row + 3, 0, _("Checks when this file was made"), "section")
    problems = [*file_problems, *assessment.problems]
    for at, line in enumerate(_problem_lines(problems), start=row + 4):
        sheet.paragraph(at, last, line, width + 10)


def _facts(assessment: Assessment, cover: Cover) -> tuple[tuple[str, str], ...]:
    sector = assessment.questionnaire.sector
    money = _("Results are in {money}.", money=assessment.questionnaire.result_basis.money)
    if not sector.has_costs:
        money += " " + _("No costs are published for this sector.")
    # Translators: {document} is the title of the sector's document, in the nominative.
    edition = _("{edition}, from the {document}", edition=sector.edition, document=sector.document)
    return (
        (_("Party"), _(cover.party_name) or cover.party_code),
        (_("Sector"), sector.name),
        (_("Edition"), edition),
        (_("Pollutant"), pollutants.shown(sector.pollutant_name)),
        (_("Money"), money),
        (_("Round"), cover.round_name),
        (_("Status"), cover.status),
        (_("Date"), conventions.moment(cover.made_at)),
    )


def _problem_lines(problems: list[Problem]) -> list[str]:
    lines = [
        _("Error: {text}", text=p.message) if p.is_error else _("Warning: {text}", text=p.message)
        for p in problems
    ]
    if len(lines) > _MOST_PROBLEMS:
        more = len(lines) - _MOST_PROBLEMS
        lines[_MOST_PROBLEMS:] = [
            ngettext("And {count} more problem.", "And {count} more problems.", more)
        ]
    return lines or [_("No errors and no warnings.")]


def total_cells(assessment: Assessment, totals: Ledger, name: str) -> dict[int, Formula]:
    """By year, a reference to this figure, or to the "status", in the table of totals."""
    cells = {}
    for year, result in assessment.years.items():
        value = cost_status(result.total) if name == "status" else figure(result.total, name)
        cells[year] = Formula(totals.ref(year, name), shown(value))
    return cells


def _result_lines(assessment: Assessment, totals: Ledger) -> list[SummaryLine]:
    columns = headings(assessment.questionnaire.sector)
    lines = []
    for heading in (h for h in columns if h.name in (*RESULT_FIGURES, "status")):
        name = heading.name
        cells = total_cells(assessment, totals, name)
        places = RESULT_FIGURES[name].places if name in RESULT_FIGURES else 0
        lines.append(
            SummaryLine(heading.title, cells, places, name in ("emissions", "annual_cost"))
        )
    return lines


def _table(
    sheet: SheetWriter, row: int, years: list[int], lines: Sequence[SummaryLine], is_intact: str
) -> int:
    """Write the lines by year from this row on, and return the row for what follows."""
    sheet.put(row, 0, _("Results"), "header")
    sheet.worksheet.set_row(row, 20)
    for column, year in enumerate(years, start=1):
        sheet.put(row, column, year, "header right")
    for at, line in enumerate(lines, start=row + 1):
        styles = "cell total" if line.is_main else "cell"
        sheet.put(at, 0, line.title, styles)
        sheet.worksheet.set_row(at, 17)
        for column, year in enumerate(years, start=1):
            cell = line.cells.get(year)
            value = cell and Formula(f"IF({is_intact},{cell.text},{withheld()})", cell.result)
            sheet.put(at, column, value, f"{styles} right", decimals(line.places))
    sheet.show_small_numbers(row + 1, at, len(years))
    return at + 2


def _emissions_chart(
    sheet: SheetWriter, totals: Ledger, years: list[int], row: int, width: int
) -> None:
    """Only emissions: a spreadsheet would draw a cost that is not available as zero."""
    chart = sheet.book.workbook.add_chart({"type": "column"})
    for name, colour in (("unabated_emissions", "#B1B4B6"), ("emissions", SERIES[0])):
        series = {
            "name": _(RESULT_FIGURES[name].title),
            "categories": f"={totals.span(years, 'year')}",
            "values": f"={totals.span(years, name)}",
            "fill": {"color": colour},
            "gap": 90,
        }
        if name == "emissions":
            spreads = f"={totals.span(years, 'emissions_sd')}"
            series["name"] = _("Remaining emissions, ± one standard deviation")
            series["y_error_bars"] = {
                "type": "custom",
                "plus_values": spreads,
                "minus_values": spreads,
            }
        chart.add_series(series)
    font = {"name": "Arial", "size": 9, "color": MUTED}
    chart.set_y_axis(
        {
            "name": conventions.unit("t/y"),
            "name_font": font,
            "num_font": font,
            "num_format": decimals(0),
            "min": 0,
            "line": {"none": True},
            "major_gridlines": {"visible": True, "line": {"color": "#E3E7EA"}},
        }
    )
    chart.set_x_axis({"num_font": font})
    chart.set_legend({"position": "bottom", "font": font})
    chart.set_chartarea({"border": {"none": True}})
    chart.set_size({"width": width * 7, "height": 295})
    sheet.worksheet.insert_chart(row, 0, chart, {"description": _("Emissions by year")})
