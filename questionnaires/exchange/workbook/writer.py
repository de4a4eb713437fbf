"""Puts the questionnaire's workbook together."""

from questionnaires.exchange.cover import Cover
from questionnaires.exchange.reading import Texts, evaluate
from questionnaires.exchange.tables import grids
from questionnaires.exchange.workbook import (
    answer_sheets,
    defaults_sheet,
    marks,
    result_sheets,
    summary_sheet,
    unit_sheet,
)
from questionnaires.exchange.workbook.rates_sheet import RatesSheet
from questionnaires.exchange.workbook.sheets import Book
from questionnaires.method.answers import Address
from questionnaires.method.questions import Questionnaire


def write(questionnaire: Questionnaire, texts: Texts, cover: Cover) -> bytes:
    sector, assessment = questionnaire.sector, evaluate(questionnaire, texts)
    party = cover.party_name or cover.party_code
    parts = (party, f"{sector.name}, edition {sector.edition}", f"{cover.made_at:%Y-%m-%d}")
    book = Book(f"EGTEI questionnaire: {sector.name}", " · ".join(filter(None, parts)), cover)

    # Sheets appear in the order in which they are added, and are filled in that of their formulas.
    summary = book.sheet("Summary", f"{sector.pollutant} emissions and abatement costs")
    tables = [(grid, answer_sheets.add_sheet(book, grid)) for grid in grids(questionnaire).values()]
    results = (
        book.sheet("By year", "Results by year"),
        book.sheet("By installation", "Results by reference installation"),
        book.sheet("By combination", "Results by combination of measures"),
    )
    units = book.sheet("Unit costs", "Each combination on one reference installation")
    rates = book.sheet("Rates used", "The rates that count in each year")
    defaults = book.sheet("Defaults", "Defaults, and the figures used")
    edition = book.bare_sheet("Edition")
    edition.worksheet.hide()
    for row, chunk in enumerate(marks.sector_chunks(sector)):
        edition.put(row, 0, chunk)

    about = marks.about(questionnaire, texts, cover)
    cells: dict[Address, str] = {}
    for grid, sheet in tables:
        cells |= answer_sheets.AnswerSheet(sheet, grid, questionnaire, texts, about).write()
    figures = defaults_sheet.write(defaults, assessment.inputs, cells)
    sources = result_sheets.Sources(
        cells,
        figures,
        unit_sheet.write(units, assessment, cells, figures),
        RatesSheet(rates, assessment, texts, cells).write(),
    )
    summary_sheet.write(
        summary, assessment, cover, result_sheets.write(results, assessment, sources)
    )
    return book.close()
