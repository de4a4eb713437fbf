"""Finds figures that were typed over the workbook's results and defaults."""

from collections.abc import Iterator
from functools import lru_cache

from questionnaires.exchange.entries import file_warning, several
from questionnaires.exchange.numbers import all_readings, quote
from questionnaires.exchange.sheet import Content, Sheet
from questionnaires.exchange.workbook import defaults_sheet
from questionnaires.exchange.workbook.titles import DEFAULTS, RESULT_TITLES, SUMMARY_ENDING
from questionnaires.method.answers import Address
from questionnaires.method.problems import Problem
from questionnaires.method.questions import Questionnaire

# Their first rows say what the sheet is, and these columns what each row is.
_LABEL_COLUMNS = ("Year", "Code")


def title_of(sheet: Sheet) -> str:
    """The title, if this is one of the sheets that the workbook calculates."""
    texts = (cell.text for at in sorted(sheet.rows)[:3] for cell in sheet.rows[at].values())
    return next((t for t in texts if t in RESULT_TITLES or t.endswith(SUMMARY_ENDING)), "")


def problems(sheet: Sheet, asked: Questionnaire) -> Iterator[Problem]:
    if not any(cell.is_formula for row in sheet.rows.values() for cell in row.values()):
        yield file_warning(f"Sheet “{sheet.name}” has lost its formulas. Its figures are not read.")
    elif title_of(sheet) == DEFAULTS.title:
        yield from _defaults(sheet, asked)
    elif typed := list(_typed_results(sheet, asked)):
        yield file_warning(
            "Figures that are typed over results are not read. Change the yellow cells of the "
            f"tables instead. ({'; '.join(typed[:12])}{' and more' if len(typed) > 12 else ''})"
        )


def _is_typed(cell: Content) -> bool:
    # Most cells are labels, and this is the quickest way to tell.
    return not (cell.is_formula or cell.text[:2].isalpha()) and _is_number(cell.text)


# The other labels, such as codes, come again in every year and every workbook.
@lru_cache(maxsize=1024)
def _is_number(text: str) -> bool:
    return bool(all_readings(text))


def _typed_results(sheet: Sheet, asked: Questionnaire) -> Iterator[str]:
    rows = sheet.rows
    labels = {at for row in rows.values() for at, c in row.items() if c.text in _LABEL_COLUMNS}
    years = set(map(str, asked.terms.years))
    for index, row in sorted(rows.items()):
        texts = {cell.text for cell in row.values()}
        if years <= texts and "Results" in texts:
            continue
        if not texts.isdisjoint(("Round", "Sector")):
            continue
        yield from (sheet.where(index, at) for at in row if at not in labels and _is_typed(row[at]))


def _defaults(sheet: Sheet, asked: Questionnaire) -> Iterator[Problem]:
    items = {item.label: item for item in defaults_sheet.items(asked)}
    for index, row in sorted(sheet.rows.items()):
        item = next((items[cell.text] for cell in row.values() if cell.text in items), None)
        default = item.default if item else None
        typed = {
            at: c for at, c in row.items() if _is_typed(c) and default not in all_readings(c.text)
        }
        if not typed:
            continue
        if item and isinstance(item.key, Address) and item.key in asked.questions:
            cure = f"Give it in table {asked.table_numbers[asked.questions[item.key].table]}."
        else:
            cure = "The secretariat sets this figure; write to it if you disagree."
        what = item.label.lower() if item else "defaults"
        yield file_warning(
            f"{quote(next(iter(typed.values())).text)} was typed over the default ({what}), so it "
            f"is not read. {cure} ({several(sheet.where(index, at) for at in typed)})"
        )
