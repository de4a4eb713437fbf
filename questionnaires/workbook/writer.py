"""Puts the questionnaire's workbook together."""

from collections.abc import Sequence

from egtei_site.language import _, conventions
from questionnaires.answers.cover import INVENTED, Cover
from questionnaires.answers.evaluation import Texts, evaluate
from questionnaires.answers.table_layout import grids
from questionnaires.method.answers import Address
from questionnaires.method.problems import Problem
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import Table
from questionnaires.workbook import (
    defaults_sheet,
    lookup_sheet,
    marks,
    plan_sheets,
    result_labels,
    result_sheets,
    summary_sheet,
    titles,
    unit_sheet,
)
from questionnaires.workbook.answer_sheets import AnswerSheet, add_sheet
from questionnaires.workbook.book_writer import Book
from questionnaires.workbook.checks_sheet import ChecksSheet
from questionnaires.workbook.rates_sheet import RatesSheet
from sectors import pollutants


def write(
    questionnaire: Questionnaire, texts: Texts, cover: Cover, file_problems: Sequence[Problem] = ()
) -> bytes:
    """The .xlsx file with these answers and their results, in the current language.

    `file_problems` arose in reading the answers from another file. The summary lists them first.
    """
    assessment = evaluate(questionnaire.in_language(), texts)
    questionnaire = assessment.questionnaire
    sector = questionnaire.sector
    book = _new_book(questionnaire, cover)

    # Sheets appear in the order in which they are added, and are filled in that of their formulas.
    summary = book.sheet(*titles.summary(pollutants.shown(sector.pollutant_name)))
    about = marks.about(questionnaire, texts, cover)
    tables = {
        table: AnswerSheet(add_sheet(book, grid), grid, questionnaire, texts, about)
        for table, grid in grids(questionnaire).items()
    }
    by_year, by_installation, by_combination, units, rates, defaults, lookups, checked = (
        book.sheet(*title) for title in titles.calculated()
    )
    of_plan = [book.sheet(*title) for title in titles.of_plan() if questionnaire.terms.asks_plan]
    _add_edition_sheet(book, questionnaire)

    checks = ChecksSheet(checked)
    cells: dict[Address, str] = {}
    for table in tables.values():
        cells |= table.write(tables[Table.COUNTRY_PRICES].money_cells())
        what = _("The labels and defaults of table {number}", number=table.grid.number)
        checks.require(what, table.conditions)
    read = lookup_sheet.write(lookups, questionnaire, texts, tables, checks.labels_are_intact)
    cells |= {address: read.ref(address, "value") for address in cells if address in read}
    figures = defaults_sheet.write(defaults, assessment.inputs, cells)
    what = _("The sheet “{name}”", name=defaults.name)
    checks.require(what, defaults_sheet.conditions(figures, questionnaire))
    with_measures = RatesSheet(rates, assessment, texts, cells)
    sources = result_sheets.Sources(
        cells, figures, unit_sheet.write(units, assessment, cells, figures), with_measures.write()
    )
    results = result_sheets.write_all(
        (by_year, by_installation, by_combination), assessment, sources
    )
    planned = plan_sheets.write(of_plan, with_measures, sources) if of_plan else ()
    lines = plan_sheets.summary_lines(assessment, results, planned) if planned else []
    summary_sheet.write(
        summary, assessment, cover, results[0], checks.all_is_intact, file_problems, lines
    )

    ledgers = (*results, sources.units, sources.rates, figures, read, *planned)
    for ledger in ledgers:
        checks.require_formulas(ledger)
    checks.write()
    shown = [table.sheet for table in tables.values()] + [ledger.sheet for ledger in ledgers]
    for sheet in (summary, *shown, checked):
        checks.warn_on(sheet, _(INVENTED) if cover.invented else "")
        sheet.protect()
    return book.close()


def _new_book(questionnaire: Questionnaire, cover: Cover) -> Book:
    sector = questionnaire.sector
    parts = (
        _(cover.party_name) or cover.party_code,
        _("{sector}, edition {edition}", sector=sector.name, edition=sector.edition),
        # Translators: {money} is "euros of 2020, at 4 % interest".
        _("Results in {money}", money=questionnaire.result_basis.money),
        conventions.day(cover.made_at),
    )
    name = _("EGTEI questionnaire: {sector}", sector=sector.name)
    return Book(name, " · ".join(filter(None, parts)), cover)


def _add_edition_sheet(book: Book, questionnaire: Questionnaire) -> None:
    """A hidden sheet with the sector and the labels, for an upload to read."""
    edition = book.bare_sheet("Edition")
    edition.worksheet.hide()
    wording = marks.wording_chunks(result_labels.wording_of(questionnaire))
    for row, chunk in enumerate(marks.sector_chunks(questionnaire.sector) + wording):
        edition.put(row, 0, chunk)
