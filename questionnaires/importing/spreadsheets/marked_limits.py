"""Refuses a workbook whose marks or sector would take too long to read."""

from collections.abc import Sequence

from egtei_site.language import N_
from questionnaires.importing.limits import (
    MOST_MARKED_CELLS,
    MOST_MARKED_SHEETS,
    MOST_OTHER_CELLS,
    MOST_QUESTIONS,
)
from questionnaires.importing.sheet import Sheet
from questionnaires.importing.spreadsheets.marks_reader import has_marks, marks_in_row
from questionnaires.importing.spreadsheets.read_budget import PastLimitError
from questionnaires.workbook import marks
from sectors.definition import SectorDefinition


def check_size(sheets: Sequence[Sheet], abouts: Sequence[str]) -> None:
    """Refuse too many marked cells: a few marks of rows and columns cross in millions."""
    marked = [sheet for sheet in sheets if has_marks(sheet)]
    if max(len(marked), len(abouts)) > MOST_MARKED_SHEETS:
        reason = N_("More than {limit} sheets hold tables of the questionnaire.")
        raise PastLimitError(reason, MOST_MARKED_SHEETS)
    inputs = others = 0
    for sheet in marked:
        columns: dict[int, str] = {}
        for index, row in sorted(sheet.rows.items()):
            columns = marks_in_row(sheet, index, marks.COLUMN) or columns
            if marks_in_row(sheet, index, marks.ROW):
                inputs += len(columns)
                others += sum(at not in columns for at in row)
            else:
                others += len(row)
    if inputs > MOST_MARKED_CELLS:
        reason = N_("The questionnaire's tables have more than {limit} cells for answers.")
        raise PastLimitError(reason, MOST_MARKED_CELLS)
    if others > MOST_OTHER_CELLS:
        reason = N_("More than {limit} cells are filled around the questionnaire's answers.")
        raise PastLimitError(reason, MOST_OTHER_CELLS)


def check_sector(sector: SectorDefinition, years: int) -> None:
    """Refuse a sector that asks too much. A small workbook can describe a vast one."""
    rates_and_costs = len(sector.combinations) * (2 * years + 6)
    if rates_and_costs + len(sector.prices) > MOST_QUESTIONS:
        reason = N_("The workbook's sector asks for more than {limit} rates, costs and prices.")
        raise PastLimitError(reason, MOST_QUESTIONS)
