"""Finds figures that were typed over the workbook's results and defaults."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from egtei_site.language import ENGLISH, LANGUAGES, _, conventions, earlier_terms, speaking
from questionnaires.answers.numbers import all_readings, quote
from questionnaires.importing.entries import file_warning, several
from questionnaires.importing.sheet import Content, Sheet
from questionnaires.method.answers import Address
from questionnaires.method.display import plain
from questionnaires.method.problems import Problem
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.workbook import defaults_sheet, titles
from questionnaires.workbook.recorded_labels import ResultWording
from questionnaires.workbook.result_labels import key_as_text, wording_of
from questionnaires.workbook.xml_text import xml_safe

_MOST_NAMED = 12


def _first_texts(sheet: Sheet) -> list[str]:
    """The texts of the first three filled rows, among which a title stands."""
    return [cell.text for at in sorted(sheet.rows)[:3] for cell in sheet.rows[at].values()]


def title_of(sheet: Sheet, wording: ResultWording | None = None) -> str:
    """The title, if this is one of the sheets that the workbook calculates.

    Without the workbook's own `wording`, the titles of every language are tried.
    """
    texts = _first_texts(sheet)
    if wording and (found := _title_among(texts, wording.titles)):
        return found
    for language in [ENGLISH] if wording else LANGUAGES:
        with speaking(language):
            calculated = (*titles.calculated(), *titles.of_plan())
            known = {*titles.EARLIER_TITLES, *(item.title for item in calculated)}
            start, _gap, end = titles.summary("\0").title.partition("\0")
        known |= {text for text in texts if text.startswith(start) and text.endswith(end)}
        if found := _title_among(texts, known):
            return found
    return ""


def _title_among(texts: list[str], known: Iterable[str]) -> str:
    spelled = {spelling for title in known for spelling in earlier_terms.spellings(title)}
    return next((text for text in texts if text in spelled), "")


def problems(
    sheet: Sheet, asked: Questionnaire, wording: ResultWording | None = None
) -> Iterator[Problem]:
    """Warnings for a calculated sheet whose formulas were lost or typed over."""
    wording = wording or wording_of(asked)
    if not any(cell.is_formula for row in sheet.rows.values() for cell in row.values()):
        yield file_warning(
            _("Sheet “{name}” has lost its formulas. Its figures are not read.", name=sheet.name)
        )
    elif title_of(sheet, wording) == wording.defaults_title:
        yield from _defaults(sheet, asked.in_language(), wording)
    elif typed := list(_typed_results(sheet, asked, wording)):
        reason = _(
            "Figures that are typed over results are not read. Change the yellow cells of the "
            "tables instead."
        )
        places = conventions.listed(typed[:_MOST_NAMED])
        if len(typed) > _MOST_NAMED:
            places += "; …"
        yield file_warning(f"{reason} ({places})")


def _is_typed_number(cell: Content) -> bool:
    # Most cells are labels, and their first letters are the quickest way to tell.
    if cell.is_formula or cell.text[:2].isalpha():
        return False
    return _is_number(cell.text)


# The other labels, such as codes, come again in every year and every workbook.
@lru_cache(maxsize=1024)
def _is_number(text: str) -> bool:
    return bool(all_readings(text))


def _typed_results(sheet: Sheet, asked: Questionnaire, wording: ResultWording) -> Iterator[str]:
    """The place of each number that stands where a formula should."""
    headings = set(wording.label_columns)
    label_columns = {
        at for row in sheet.rows.values() for at, cell in row.items() if cell.text in headings
    }
    years = set(map(str, asked.terms.years))
    for index, row in sorted(sheet.rows.items()):
        texts = {cell.text for cell in row.values()}
        is_row_of_years = years <= texts and wording.results in texts
        is_row_of_a_name = not texts.isdisjoint(wording.names)
        if is_row_of_years or is_row_of_a_name:
            continue
        for at, cell in row.items():
            if at not in label_columns and _is_typed_number(cell):
                yield sheet.where(index, at)


def _defaults(sheet: Sheet, asked: Questionnaire, wording: ResultWording) -> Iterator[Problem]:
    by_key = {key_as_text(item.key): item for item in defaults_sheet.items(asked)}
    # Some workbooks have the name of a price in small letters.
    items = {
        xml_safe(spelling).casefold(): by_key.get(key)
        for label, key in wording.defaults.items()
        for spelling in earlier_terms.spellings(label)
    }
    for index, row in sorted(sheet.rows.items()):
        named = (items.get(xml_safe(cell.text).casefold()) for cell in row.values())
        item = next(filter(None, named), None)
        default = item.default if item else None
        written = None if default is None else plain(default)
        typed = {
            at: cell
            for at, cell in row.items()
            if cell.text != written
            and _is_typed_number(cell)
            and default not in all_readings(cell.text)
        }
        if not typed:
            continue
        if item and isinstance(item.key, Address) and item.key in asked.questions:
            number = asked.table_numbers[asked.questions[item.key].table]
            cure = _("Give it in table {number}.", number=number)
        else:
            cure = _("The secretariat sets this figure; write to it if you disagree.")
        text = quote(next(iter(typed.values())).text)
        if item:
            reason = _(
                "{text} was typed over the default ({label}), so it is not read.",
                text=text,
                label=item.label,
            )
        else:
            reason = _("{text} was typed over a default, so it is not read.", text=text)
        yield file_warning(f"{reason} {cure} ({several(sheet.where(index, at) for at in typed)})")
