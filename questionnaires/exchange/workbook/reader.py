"""Finds the answers in a workbook by its hidden marks."""

import io
from collections.abc import Iterator
from dataclasses import replace
from zipfile import ZipFile

from openpyxl.utils import get_column_letter

from questionnaires.exchange import answers_csv
from questionnaires.exchange.uploads import (
    LARGEST_UNPACKED,
    Entry,
    UnreadableFileError,
    Upload,
    file_problem,
    travels,
)
from questionnaires.exchange.workbook import marks, ods, xlsx
from questionnaires.exchange.workbook.cells import TOO_BIG, Budget, Content, Rows
from questionnaires.method.answers import Address
from questionnaires.method.problems import Problem, Severity
from questionnaires.method.questions import Questionnaire

ENCRYPTED = "This workbook is protected by a password. Save a copy without one, and use that."
_DAMAGED = "This workbook is damaged or incomplete. Open it, save it again as .xlsx, and use that."
_MOST_PARTS = 2000
_BLANK = Content("")


def read(content: bytes) -> Upload:
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            return _upload(_sheets(content, archive))
    except UnreadableFileError:
        raise
    # The parsers of a damaged file fail in every way that Python can.
    except Exception as error:
        raise UnreadableFileError(_DAMAGED) from error


def _sheets(content: bytes, archive: ZipFile) -> list[tuple[str, Rows]]:
    parts, budget = archive.infolist(), Budget(archive)
    if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > LARGEST_UNPACKED:
        raise UnreadableFileError(TOO_BIG)
    names = archive.namelist()
    manifest = "META-INF/manifest.xml"
    if any(part.flag_bits & 1 for part in parts) or (
        manifest in names and b"encryption-data" in archive.read(manifest)
    ):
        raise UnreadableFileError(ENCRYPTED)
    if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
        return list(ods.sheets(budget))
    if "xl/workbook.bin" in names:
        raise UnreadableFileError("This is a binary workbook (.xlsb). Save it as .xlsx.")
    if any(name.startswith("xl/") for name in names):
        return list(xlsx.sheets(content, budget))
    is_document = "mimetype" in names or "[Content_Types].xml" in names
    kind = "a document or a presentation" if is_document else "a ZIP archive"
    raise UnreadableFileError(f"This is {kind}, not a workbook. Use the questionnaire's workbook.")


def _upload(sheets: list[tuple[str, Rows]]) -> Upload:
    texts = [cell.text for _, rows in sheets for row in rows.values() for cell in row.values()]
    if not any(text.startswith((marks.ABOUT, marks.COLUMN)) for text in texts):
        return _answers_table(sheets)
    origin = marks.origin(
        (text for text in texts if text.startswith(marks.ABOUT)),
        (text for text in texts if text.startswith(marks.SECTOR)),
    )
    found = [item for name, rows in sheets for item in _scan(name, rows)]
    entries = [item for item in found if isinstance(item, Entry)]
    problems = [item for item in found if isinstance(item, Problem)]
    if origin.sector and origin.terms:
        asked = Questionnaire(origin.sector, origin.terms)
        # The marks of a row and a column also cross where nothing is asked.
        entries = [entry for entry in entries if entry.address in asked.questions]
        problems += _deleted(asked, entries)
    return Upload(origin, tuple(entries), tuple(problems))


def _scan(sheet: str, rows: Rows) -> Iterator[Entry | Problem]:
    columns: dict[int, Address] = {}
    for index in sorted(rows):
        row = rows[index]
        marked = _marked(row, marks.COLUMN)
        codes = list(_marked(row, marks.ROW).values())
        if marked:
            columns = {column: Address.from_key(key) for column, key in marked.items()}
        elif codes:
            for column, address in columns.items():
                cell = row.get(column, _BLANK)
                where = f"sheet “{sheet}”, cell {get_column_letter(column)}{index}"
                yield Entry(address._replace(code=codes[0]), cell.text, where, cell.typed)
        elif not _marked(row, marks.FIXED_ROW) and any(
            not row.get(column, _BLANK).typed for column in columns
        ):
            yield file_problem(
                f"Row {index} of sheet “{sheet}” is not part of the questionnaire, so its numbers "
                "are not read. If a measure is missing, ask the secretariat to add it.",
                Severity.WARNING,
            )


def _marked(row: dict[int, Content], prefix: str) -> dict[int, str]:
    return {
        column: cell.text.strip().removeprefix(prefix)
        for column, cell in row.items()
        if cell.text.startswith(prefix)
    }


def _deleted(asked: Questionnaire, entries: list[Entry]) -> Iterator[Problem]:
    present = {entry.address for entry in entries}
    gone = [q for a, q in asked.questions.items() if a not in present and travels(a)]
    for table, number in asked.table_numbers.items():
        if labels := [question.label for question in gone if question.table is table]:
            yield file_problem(
                f"Table {number} has lost {len(labels)} of its cells, starting with “{labels[0]}”. "
                "A row, a column or the sheet was deleted. Undo that, or copy your answers into a "
                "fresh download."
            )


def _answers_table(sheets: list[tuple[str, Rows]]) -> Upload:
    """The answers table, saved as a workbook."""
    for name, rows in sheets:
        columns = sorted({column for row in rows.values() for column in row})[:100]
        table = [
            (at, [row.get(c, _BLANK).text for c in columns]) for at, row in sorted(rows.items())
        ]
        if any(answers_csv.is_header(cells) for _, cells in table):
            upload = answers_csv.read_rows(table, place=f"sheet “{name}”, row")
            stored = {cell.text for row in rows.values() for cell in row.values() if not cell.typed}
            entries = (replace(e, typed=e.text not in stored) for e in upload.entries)
            return Upload(upload.origin, tuple(entries), upload.problems)
    raise UnreadableFileError(
        "This workbook is not an EGTEI questionnaire. Download the questionnaire's workbook and "
        "copy your answers into it."
    )
