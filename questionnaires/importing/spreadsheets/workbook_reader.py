"""Opens a workbook, and takes the answers from the product's own sheets or from the person's."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from zipfile import ZipFile

from egtei_site.language import N_, _, ngettext, speaking
from questionnaires.answers.fingerprints import travels
from questionnaires.answers.numbers import all_readings
from questionnaires.importing import answers_csv, text_tables, zips
from questionnaires.importing.entries import Entry, file_problem, file_warning
from questionnaires.importing.labelled.reader import may_be_a_table
from questionnaires.importing.labelled.vocabulary import Vocabulary
from questionnaires.importing.limits import MEGABYTE, MOST_PARTS, UnreadableFileError
from questionnaires.importing.sheet import Sheet
from questionnaires.importing.spreadsheets import marks_reader, ods, overwritten, xlsx
from questionnaires.importing.spreadsheets.marked_limits import check_sector, check_size
from questionnaires.importing.spreadsheets.marked_sheet import MarkedSheet
from questionnaires.importing.spreadsheets.marks_reader import has_marks, marked_entries
from questionnaires.importing.spreadsheets.read_budget import Budget, PastLimitError
from questionnaires.importing.uploads import Origin, Upload, currency_in
from questionnaires.method.answers import Address, Field
from questionnaires.method.problems import Problem
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.workbook import marks, result_labels
from questionnaires.workbook.recorded_labels import ResultWording
from sectors.definition import SectorDefinition
from sectors.former_labels import bundled_editions

ENCRYPTED = N_("This workbook is protected by a password. Save a copy without one, and use that.")
_DAMAGED = N_(
    "This workbook is damaged or incomplete. Open it, save it again as .xlsx, and use that."
)
_UNRELATED = N_(
    "This workbook is not an EGTEI questionnaire: it is unrelated, or much larger than a table of "
    "answers. Copy your table into an empty workbook, or fill in the questionnaire's workbook."
)
_TOO_BIG_AS_ODS = N_("Save it as .xlsx, which may be larger, or remove the sheets that you added.")
_OTHER_METHOD = N_(
    "This workbook is packed by a method that spreadsheets do not use, such as bzip2 or LZMA. Use "
    "the file as your spreadsheet saved it, or save it again as .xlsx."
)
_OF_CURRENCY = (Field.CURRENCY, Field.EXCHANGE_RATE)
# The first format of workbook that has a cell for each of these fields.
_SINCE_FORMAT: dict[str, int] = dict.fromkeys((*_OF_CURRENCY, Field.CAPACITY), 2)


def read(content: bytes, sector: SectorDefinition | None = None) -> Upload:
    """Read an .xlsx, .xlsm or .ods file. `sector` serves where the workbook has lost its own."""
    with _opened(content) as archive:
        sheets = _sheets(archive)
        rows = (row for sheet in sheets for row in sheet.rows.values())
        texts = [c.text for row in rows for c in row.values() if c.text.startswith(marks.PREFIX)]
        if not any(text.startswith((marks.ABOUT, marks.COLUMN)) for text in texts):
            return _own_workbook(sheets)
        abouts = list(dict.fromkeys(text for text in texts if text.startswith(marks.ABOUT)))
        marked = [sheet for sheet in sheets if has_marks(sheet)]
        check_size(marked, abouts)
        origin = marks_reader.origin(
            abouts, (text for text in texts if text.startswith(marks.SECTOR))
        )
        wording = marks_reader.read_wording(
            text for text in texts if text.startswith(marks.WORDING)
        )
        sector = origin.sector or _sector_by_slug(origin, sector).original
        return _marked_workbook(
            sheets, marked, origin, sector, marks_reader.language_of(abouts[0]), wording
        )


def first_sheet(content: bytes) -> list[tuple[int, list[str]]]:
    """The rows of any workbook's first visible table, under the same limits."""
    return visible_sheets(content)[0]


def visible_sheets(content: bytes) -> list[list[tuple[int, list[str]]]]:
    """The rows of each visible sheet that has any."""
    with _opened(content) as archive:
        first, *others = (s for s in _sheets(archive) if s.rows and not s.is_hidden)
    return [_text_rows(sheet, _filled_columns(sheet)) for sheet in (first, *others)]


@contextmanager
def _opened(content: bytes) -> Iterator[ZipFile]:
    """Whatever fails while it is open becomes an UnreadableFileError."""
    try:
        with zips.open_archive(io.BytesIO(content), MOST_PARTS) as archive:
            yield archive
    except UnreadableFileError:
        raise
    except zips.TooManyMembersError as error:
        raise PastLimitError(N_("The workbook has more than {limit} parts."), MOST_PARTS) from error
    except zips.CompressionMethodError as error:
        raise UnreadableFileError(_(_OTHER_METHOD)) from error
    # The parsers of a damaged file fail in every way that Python can.
    except Exception as error:
        raise UnreadableFileError(_(_DAMAGED)) from error


def _filled_columns(sheet: Sheet) -> list[int]:
    return sorted({column for row in sheet.rows.values() for column in row})[:100]


def _text_rows(sheet: Sheet, columns: list[int]) -> list[tuple[int, list[str]]]:
    return [(at, [sheet.cell(at, column).text for column in columns]) for at in sorted(sheet.rows)]


def _sheets(archive: ZipFile) -> list[Sheet]:
    names = archive.namelist()
    has_password = any(part.flag_bits & 1 for part in archive.infolist())
    if has_password or _has_near_start(archive, "manifest", b"encryption-data"):
        raise UnreadableFileError(_(ENCRYPTED))
    if "xl/workbook.bin" in names:
        raise UnreadableFileError(_("This is a binary workbook (.xlsb). Save it as .xlsx."))
    is_ods = _has_near_start(archive, "mimetype", b"opendocument.spreadsheet")
    if not is_ods and not any(name.startswith("xl/") for name in names):
        is_document = "mimetype" in names or "[Content_Types].xml" in names
        if is_document:
            what = _("This is a document or a presentation, not a workbook.")
        else:
            what = _("This is a ZIP archive, not a workbook.")
        raise UnreadableFileError(" ".join([what, _("Use the questionnaire's workbook.")]))
    is_ours = any(
        _has_near_start(archive, p, b"egtei:") for p in ("sharedStrings", "content.xml", "sheet")
    )
    budget = Budget(archive) if is_ours else Budget(archive, share=0.6, refusal=_UNRELATED)
    if is_ours and is_ods:
        budget.refusal = _TOO_BIG_AS_ODS
    budget.check_size()
    return ods.read(budget) if is_ods else xlsx.read(budget, _is_calculated if is_ours else None)


def _is_calculated(start: Sheet) -> bool:
    """Whether these first rows are of a sheet of results, which is large and holds no answers."""
    return bool(overwritten.title_of(start)) and not has_marks(start)


def _has_near_start(archive: ZipFile, name: str, sign: bytes) -> bool:
    """Whether a sign stands near the start of a part with such a name."""
    for path in [path for path in archive.namelist() if name in path.rpartition("/")[2]][:30]:
        with zips.open_member(archive, path) as part:
            if sign in part.read(2 * MEGABYTE):
                return True
    return False


def _sector_by_slug(origin: Origin, sector: SectorDefinition | None) -> SectorDefinition:
    """The edition that the workbook names, if it is at hand, and else the nearest one."""
    given = [sector] if sector and sector.slug == origin.sector_slug else []
    known = [*given, *bundled_editions(origin.sector_slug)]
    if known:
        return next((other for other in known if other.edition == origin.edition), known[0])
    raise UnreadableFileError(
        # Translators: the name of that sheet is the same in every language.
        _(
            "This workbook is for the sector “{sector}”, and has lost its hidden sheet "
            "“Edition”. Use it with that sector, or copy your answers into a fresh download.",
            sector=origin.sector_slug,
        )
    )


def _marked_workbook(
    sheets: Sequence[Sheet],
    marked: Sequence[Sheet],
    origin: Origin,
    sector: SectorDefinition,
    language: str,
    wording: ResultWording | None,
) -> Upload:
    """`language` and `wording` are the workbook's. The messages are in the current language."""
    assert origin.terms is not None, "the marks always hold the terms"
    check_sector(sector, len(origin.terms.years))
    asked = Questionnaire(sector, origin.terms)
    stated = tuple(
        entry for sheet in marked for _row, _column, entry in marked_entries(sheet, _OF_CURRENCY)
    )
    asked = asked.in_currency(currency_in(Upload(origin, stated), asked))
    vocabulary = Vocabulary(asked)
    # Without a record any title is tried, since a summary may spell the pollutant in another way.
    recorded = wording
    if wording is None:
        with speaking(language):
            wording = result_labels.wording_of(asked)
    entries: list[Entry] = []
    problems: list[Problem] = []
    withheld: set[Address] = set()
    for sheet in sorted(sheets, key=lambda sheet: sheet.is_hidden):
        if any(sheet is other for other in marked):
            reading = MarkedSheet(sheet, vocabulary, language).read()
            repeated = {e.address for e in reading.entries} & {e.address for e in entries}
            if sheet.is_hidden and repeated:
                problems.append(_hidden(sheet))
                continue
            entries += reading.entries
            problems += reading.problems
            withheld |= reading.withheld
        elif overwritten.title_of(sheet, recorded):
            problems += overwritten.problems(sheet, asked, wording)
        elif _has_figures(sheet):
            reason = _(
                "Sheet “{name}” is not part of the questionnaire, so its numbers are not read.",
                name=sheet.name,
            )
            problems.append(file_warning(reason))
    problems += _lost_cells(asked.in_language(), entries, origin.format)
    kept = tuple(entry for entry in entries if entry.address not in withheld)
    return Upload(origin, kept, tuple(problems), withheld=frozenset(withheld))


def _has_figures(sheet: Sheet) -> bool:
    """Whether it has a number, and more than one filled cell."""
    texts = [cell.text for row in sheet.rows.values() for cell in row.values()]
    return len(texts) > 1 and any(map(all_readings, texts))


def _lost_cells(asked: Questionnaire, entries: list[Entry], format_: int) -> Iterator[Problem]:
    """An error for each table that is missing from the workbook, in whole or in part."""
    present = {entry.address for entry in entries}
    gone = [
        question
        for address, question in asked.questions.items()
        if address not in present
        and travels(address)
        and _SINCE_FORMAT.get(address.field, 1) <= format_
    ]
    cure = _("Undo that, or copy your answers into a fresh download.")
    for table, number in asked.table_numbers.items():
        labels = [question.label for question in gone if question.table is table]
        if present.isdisjoint(question.address for question in asked.by_table[table]):
            reason = _(
                "Table {number} is missing: its sheet, or the hidden column that marks its rows, "
                "was removed or not copied with the others.",
                number=number,
            )
            yield file_problem(f"{reason} {cure}")
        elif labels:
            reason = ngettext(
                "Table {number} has lost {count} of its cells, starting with “{label}”.",
                "Table {number} has lost {count} of its cells, starting with “{label}”.",
                len(labels),
                number=number,
                label=labels[0],
            )
            why = _("A row, a column or its hidden mark was removed.")
            yield file_problem(f"{reason} {why} {cure}")


def _hidden(sheet: Sheet) -> Problem:
    return file_warning(_("Sheet “{name}” is hidden, so it is not read.", name=sheet.name))


def _own_workbook(sheets: Sequence[Sheet]) -> Upload:
    """Read a workbook without marks, whose sheets hold answers tables or labelled tables."""
    filled = [sheet for sheet in sheets if sheet.rows and not overwritten.title_of(sheet)]
    problems = [_hidden(sheet) for sheet in filled if sheet.is_hidden]
    parts = []
    for sheet in (sheet for sheet in filled if not sheet.is_hidden):
        if part := _own_sheet(sheet):
            parts.append(part)
        else:
            reason = _("Sheet “{name}” has no table, so it is not read.", name=sheet.name)
            problems.append(file_warning(reason))
    if not parts:
        raise UnreadableFileError(" ".join([_(_UNRELATED), *(p.message for p in problems[:3])]))
    return Upload(
        next((part.origin for part in parts if part.origin != Origin()), Origin()),
        tuple(entry for part in parts for entry in part.entries),
        (*problems, *(problem for part in parts for problem in part.problems)),
        tuple(sheet for part in parts for sheet in part.sheets),
    )


def _own_sheet(sheet: Sheet) -> Upload | None:
    """None if the sheet has no table."""
    columns = _filled_columns(sheet)
    rows = _text_rows(sheet, columns)
    # Translators: the number of the row follows.
    place = _("sheet “{sheet}”, row", sheet=sheet.name)
    # The empty rows between such lines are read too, and a sheet has a million.
    is_a_column_of_lines = len(columns) == 1 and max(sheet.rows) <= 100 * len(sheet.rows)
    if is_a_column_of_lines and (lines := text_tables.whole_lines(rows)):
        try:
            return answers_csv.read_text(lines, place)
        except UnreadableFileError:
            return None
    header = next((cells for _number, cells in rows[:50] if answers_csv.is_header(cells)), None)
    if header is None:
        return Upload(Origin(), (), sheets=(sheet,)) if may_be_a_table(sheet) else None
    upload = answers_csv.read_rows(rows, place=place)
    column = columns[[text.strip().casefold() for text in header].index("value")]
    cells = {f"{place} {at}": sheet.value(at, column) for at in sheet.rows}
    entries = []
    for entry in upload.entries:
        cell = cells[entry.where]
        unit = entry.unit or cell.unit
        entries.append(replace(entry, typed=cell.typed, unit=unit, fault=cell.fault))
    return replace(upload, entries=tuple(entries))
