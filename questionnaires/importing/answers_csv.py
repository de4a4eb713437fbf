"""Reads a CSV file. The "answers table" has one answer a row, under `field,code,year,value`."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from itertools import accumulate, pairwise

from egtei_site.language import _
from questionnaires.answers import csv_safety
from questionnaires.answers.addresses import read_code, read_name, read_year
from questionnaires.answers.csv_writer import ABOUT, HEADER
from questionnaires.answers.evaluation import storable
from questionnaires.answers.numbers import (
    NumberError,
    all_readings,
    is_date,
    quote,
    read_number,
    tidy,
)
from questionnaires.importing import text_files, text_tables, units
from questionnaires.importing.entries import Entry, file_problem, file_warning
from questionnaires.importing.labelled.codes import year_in
from questionnaires.importing.labelled.reader import NOT_PARTED, is_unparted, may_be_a_table
from questionnaires.importing.labelled.size import MOST_CELLS
from questionnaires.importing.limits import UnreadableFileError
from questionnaires.importing.sheet import Sheet
from questionnaires.importing.text_tables import Rows
from questionnaires.importing.uploads import Origin, Upload
from questionnaires.method.answers import Address, Field
from questionnaires.method.problems import Problem
from questionnaires.method.terms import Terms

_NOTES = re.compile("notes?|comments?|remarks?|sources?|references?|description|id|page|row")
# It names no unit, unless it is a multiple such as 1,000.
_BARE_NUMBER = re.compile("(?!.*000)[-0-9.,]+")


def read(content: bytes) -> Upload:
    text, code_page = text_files.decode(content)
    if not text.strip():
        raise UnreadableFileError(_("The file is empty. Choose the file that holds your answers."))
    upload = read_text(text)
    accented = [e for e in upload.entries if any(c.isalpha() and c > "~" for c in e.text)]
    if not (code_page and accented):
        return upload
    notice = _code_page_warning(accented[0], code_page, text_files.code_pages(content)[1:])
    return replace(upload, problems=(*upload.problems, notice))


def _code_page_warning(example: Entry, code_page: str, others: list[str]) -> Problem:
    """Shows an accented answer as it was read, and as the other likely code pages have it."""
    raw = example.text.encode(code_page, errors="replace")
    sentences = [
        _(
            "The file is not UTF-8, so it was read as Windows-{page}: {text}.",
            page=code_page[2:],
            text=quote(example.text),
        ),
        *(
            _(
                "In Windows-{page} it would be {text}.",
                page=name[2:],
                text=quote(raw.decode(name, errors="replace")),
            )
            for name in others
        ),
        _("Check the accented letters, or save it as “CSV UTF-8”."),
    ]
    return file_warning(f"{' '.join(sentences)} ({example.where})")


def read_text(text: str, place: str = "") -> Upload:
    """An answers table, or else a labelled table of the person's own."""
    rows, delimiter = _split(text)
    if lines := text_tables.whole_lines(rows):
        rows, delimiter = _split(lines)
    if any(is_header(cells) for _number, cells in rows[:50]):
        return read_rows(rows, comma_separated=delimiter == ",", place=place)
    if is_unparted([cells for _number, cells in rows]):
        raise UnreadableFileError(_(NOT_PARTED))
    # A table past the limit will be refused, for which the first row past it is enough.
    counts = accumulate(sum(bool(cell.strip()) for cell in cells) for _number, cells in rows)
    end = next((n for n, count in enumerate(counts, start=1) if count > MOST_CELLS), None)
    sheet = Sheet.of_texts(rows[:end], commas=delimiter == ",")
    if not may_be_a_table(sheet):
        raise UnreadableFileError(
            _(
                "This is not a table of answers: it has no header row “{header}”, and no years or "
                "codes as labels. Download the workbook, and fill in that.",
                header=",".join(HEADER),
            )
        )
    return Upload(Origin(), (), sheets=(sheet,))


def _split(text: str) -> tuple[Rows, str]:
    """The rows and their delimiter, which the header decides if there is one."""
    headers = (
        (line, mark)
        for line in text_tables.first_lines(text)
        for mark in text_tables.DELIMITERS
        if is_header([cell.strip(" \"'") for cell in line.strip(" ;\t").split(mark)])
    )
    line, delimiter = next(headers, ("", text_tables.likely_delimiter(text)))
    if delimiter == "," and line.rstrip().endswith((";", "\t")):
        # A spreadsheet kept each line in one cell, and saved it with empty cells beside it.
        delimiter = line.rstrip(" ")[-1]
    return list(text_tables.rows(text, delimiter)), delimiter


def is_header(cells: list[str]) -> bool:
    names = (read_name(cell) for cell in set(cells) if len(cell) < 40)
    return len(cells) >= len(HEADER) and set(HEADER) <= set(names)


def read_rows(rows: Rows, *, comma_separated: bool = False, place: str = "") -> Upload:
    """Read numbered rows, among which the header stands. `place` goes before a row's number."""
    starts = [index for index, (_number, cells) in enumerate(rows) if is_header(cells)]
    above = [cell for _number, cells in rows[: starts[0]] for cell in cells]
    title_units = tuple(unit for cell in above for unit in units.split_unit(cell[:400])[1])
    entries: list[Entry] = []
    misplaced = _("This answer is above the header. Move it below.")
    problems = [
        file_problem(f"{misplaced} ({_row(place, number)})")
        for number, cells in rows[: starts[0]]
        if len(cells) > 2 and read_name(cells[0]) in list(Field) and any(map(all_readings, cells))
    ]
    for start, end in pairwise([*starts, len(rows)]):
        titles = [read_name(cell) for cell in rows[start][1]]
        if repeated := [name for name in HEADER if titles.count(name) > 1]:
            raise UnreadableFileError(
                _("Two columns are called “{title}”. Keep one.", title=repeated[0])
            )
        body = [row for row in rows[start + 1 : end] if not tidy(row[1][0]).startswith("#")]
        may_be_cut = comma_separated and not _has_a_column_of_numbers(titles, body)
        for number, cells in body:
            where = _row(place, number)
            try:
                entry = _entry(titles, cells, where, comma_separated, may_be_cut)
                entries.append(replace(entry, title_units=title_units))
            except ValueError as fault:
                problems.append(file_problem(f"{fault} ({where})"))
        problems += _other_columns(titles, body, place)
    about = [entry for entry in entries if entry.address.field == ABOUT]
    answers = tuple(entry for entry in entries if entry.address.field != ABOUT)
    return Upload(_origin(about), answers, tuple(problems))


def _row(place: str, number: int) -> str:
    return f"{place} {number}" if place else _("row {row}", row=number)


def _has_a_column_of_numbers(titles: list[str], body: Rows) -> bool:
    """Whether the column after the value holds numbers of its own, such as years of sources."""
    after = titles.index("value") + 1
    if {len(cells) for _number, cells in body} != {len(titles)} or after == len(titles):
        return False
    digits = [cells[after] for _number, cells in body if cells[after].isdecimal()]
    are_years = all(re.fullmatch("(19|20)[0-9]{2}", text) for text in digits)
    return are_years or len(digits) == len(body) > 2


def _other_columns(titles: list[str], body: Rows, place: str) -> Iterator[Problem]:
    """Warnings for units and numbers in columns that are not read."""
    columns: list[list[tuple[int, str]]] = [[] for _title in titles]
    for number, cells in body:
        for column, cell in zip(columns, cells, strict=False):
            if cell:
                column.append((number, cell))
    for title, column in zip(titles, columns, strict=True):
        if title in (*HEADER, "unit", "units", ""):
            continue
        notes = {cell[:400]: number for number, cell in column if not _BARE_NUMBER.fullmatch(cell)}
        stated = (
            (unit, number) for note, number in notes.items() for unit in units.split_unit(note)[1]
        )
        if found_unit := next((pair for pair in stated if units.is_known(pair[0])), None):
            message = _(
                "The column {title} names the unit {unit}, but only a column “unit” converts a "
                "value. Check that.",
                title=quote(title),
                unit=units.shown(found_unit[0]),
            )
            yield file_warning(f"{message} ({_row(place, found_unit[1])})")
        if _NOTES.fullmatch(title):
            continue
        if found := next((number for number, cell in column if all_readings(cell)), None):
            message = _(
                "The numbers in the column {title} are not read. Give each answer a row of its "
                "own.",
                title=quote(title),
            )
            yield file_warning(f"{message} ({_row(place, found)})")


def _refuse_extra_cells(
    titles: list[str], cells: list[str], value: str, comma_separated: bool, may_be_cut: bool
) -> None:
    """Raises ValueError for a cell under no title, or one that may be the value's decimals."""
    stray = [c for i, c in enumerate(cells) if tidy(c) and (i >= len(titles) or not titles[i])]
    has_stray = stray and (len(cells) > len(titles) or titles[0])
    after = cells[titles.index("value") + 1 :][:1]
    # 0,094 without quotes falls into two columns, and must not be read as 0.
    is_cut = (
        may_be_cut and re.fullmatch(r"-?[0-9 .]+", value) and re.fullmatch("[0-9]+", "".join(after))
    )
    if is_cut or has_stray:
        if comma_separated:
            cure = _("Put a value that holds a comma in quotes, or use a decimal point.")
        else:
            cure = _("Remove what is not an answer.")
        message = _(
            "The row has a cell too many, with {text} left over.", text=quote((stray or after)[0])
        )
        raise ValueError(f"{message} {cure}")


def _entry(
    titles: list[str], cells: list[str], where: str, comma_separated: bool, may_be_cut: bool
) -> Entry:
    """The answer in one row. Raises ValueError with a message for the person."""
    found = dict(zip(titles, cells, strict=False))
    name, code, year, value = (storable(found.get(title, "")) for title in HEADER)
    name = read_name(name)
    _refuse_extra_cells(titles, cells, value, comma_separated, may_be_cut)
    if not name:
        raise ValueError(_("The row has no field. Name one, or remove the row."))
    if "value" not in found and "year" not in found:
        raise ValueError(
            _(
                "{text} is not an answer. A row holds {columns}.",
                text=quote(name),
                columns=", ".join(HEADER),
            )
        )
    code = read_code(name, code[:80])
    if is_date(code):
        raise ValueError(
            _(
                "The code {code} is a date, which a spreadsheet has made of it. Write it with "
                "spaces, like 01 01 00.",
                code=quote(code),
            )
        )
    try:
        address = Address(name[:80], code, read_year(year))
    except ValueError as fault:
        raise ValueError(
            _("{text} is not a year. Write it like 2005.", text=quote(year))
        ) from fault
    unit = storable(found.get("unit") or found.get("units", "")).strip("-")[:80]
    return Entry(address, csv_safety.undefuse(value), where, unit=unit)


def _origin(about: list[Entry]) -> Origin:
    """What the "about" rows say of the file."""
    said = {entry.address.code: entry.text for entry in about}
    if any(value > 2 for value in all_readings(said.get("decimal_check", ""))):
        raise UnreadableFileError(
            _(
                "A spreadsheet has taken this file's decimal points for marks between thousands, "
                "so "
                "its numbers are wrong. Download the workbook instead, which holds them as numbers."
            )
        )
    cis = {e.address.year: e for e in about if e.address.code == "default_ci" and e.address.year}
    terms = None
    if cis:
        rate = next((e for e in about if e.address.code == "interest_rate"), None)
        years = tuple(sorted(cis))
        terms = Terms(years, tuple(_percentage(cis[year]) for year in years), _percentage(rate))
        terms = replace(_with_money(terms, about), asks_plan="asks_plan" in said)
    try:
        made_at = datetime.fromisoformat(said.get("downloaded", "").upper())
    except ValueError:
        made_at = None
    edition = re.match("[0-9]{1,4}", said.get("edition", ""))
    return Origin(
        sector_slug=said.get("sector", "").lower(),
        edition=int(edition[0]) if edition else None,
        terms=terms,
        party_code=said.get("party", "").upper(),
        round_name=said.get("round", ""),
        made_at=made_at if made_at and made_at.tzinfo else None,
        fingerprint=said.get("fingerprint", "").lower().removeprefix("f"),
        invented=bool(said.get("notice")),
        sector_check=said.get("sector_check", "").lower().removeprefix("s"),
    )


def _with_money(terms: Terms, about: list[Entry]) -> Terms:
    """The terms with the price year and price index of the "about" rows."""
    levels = {e.address.year: _percentage(e) for e in about if e.address.code == "price_index"}
    index = dict(terms.price_index) | {
        year: level for year, level in levels.items() if year and level
    }
    stated = next((e.text for e in about if e.address.code == "price_year"), str(terms.price_year))
    if (price_year := year_in(stated)) not in index:
        raise UnreadableFileError(
            _("The “about” rows give a price year without its index. Restore them.")
        )
    return replace(terms, price_year=price_year or 0, price_index=tuple(sorted(index.items())))


def _percentage(entry: Entry | None) -> Decimal:
    limit = Decimal(999)
    try:
        reading = read_number(entry.text if entry else "", plausible=(Decimal(0), limit))
    except NumberError:
        reading = None
    if reading is None or not 0 <= reading.value <= limit:
        message = _(
            "The “about” rows must give the interest rate and each default CI as a percentage. "
            "Restore them, or remove them all."
        )
        raise UnreadableFileError(f"{message} ({entry.where})" if entry else message)
    return reading.value
