"""The answers table: one answer a row, under `field,code,year,value`."""

import csv
import io
import re
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal

from questionnaires.exchange import text_files
from questionnaires.exchange.addresses import read_code, read_name, read_year
from questionnaires.exchange.cover import INVENTED, Cover
from questionnaires.exchange.numbers import NumberError, quote, read_number, tidy
from questionnaires.exchange.reading import Texts, number_in, storable
from questionnaires.exchange.uploads import (
    LONGEST_CELL,
    MOST_ROWS,
    Entry,
    Origin,
    UnreadableFileError,
    Upload,
    file_problem,
    fingerprint,
    travels,
)
from questionnaires.method.answers import Address, Field
from questionnaires.method.display import plain
from questionnaires.method.problems import Problem, Severity
from questionnaires.method.questions import Questionnaire
from questionnaires.method.terms import Terms

HEADER = ("field", "code", "year", "value")
# Rows of this field describe the file; they are not answers.
ABOUT = "about"
_DELIMITERS = ",;\t|"
_HEADER_WITHIN = 50

Rows = list[tuple[int, list[str]]]


def write(questionnaire: Questionnaire, texts: Texts, cover: Cover) -> bytes:
    """Every question gets a row, so that an empty one can be filled in or cleared."""
    sector, terms = questionnaire.sector, questionnaire.terms
    about = [
        ("notice", None, INVENTED if cover.invented else ""),
        ("sector", None, sector.slug),
        ("edition", None, str(sector.edition)),
        ("party", None, cover.party_code),
        ("round", None, text_files.defuse(cover.round_name)),
        ("downloaded", None, cover.made_at.isoformat()),
        ("fingerprint", None, f"f{fingerprint(texts)}"),
        ("interest_rate", None, plain(terms.interest_rate)),
        *(("default_ci", year, plain(terms.default_ci(year))) for year in terms.years),
    ]
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(HEADER)
    writer.writerows((ABOUT, *row) for row in about if row[2])
    for address, question in questionnaire.questions.items():
        if travels(address):
            text = texts.get(address, "")
            is_number = number_in(question, text) is not None
            writer.writerow((*address, text if is_number else text_files.defuse(text)))
    # The mark makes Excel read the file as UTF-8.
    return output.getvalue().encode("utf-8-sig")


def read(content: bytes) -> Upload:
    text, code_page = text_files.decode(content)
    if not text.strip():
        raise UnreadableFileError("The file is empty. Choose the file that holds your answers.")
    delimiter = _delimiter(text)
    upload = read_rows(list(_rows(text, delimiter)), comma_separated=delimiter == ",")
    accented = [e.where for e in upload.entries if any(c.isalpha() and c > "~" for c in e.text)]
    if code_page and accented:
        notice = file_problem(
            f"The file is not UTF-8, so it was read as Windows-{code_page[2:]}. Check the accented "
            f"letters, or save it as “CSV UTF-8”. ({accented[0]})",
            Severity.WARNING,
        )
        return Upload(upload.origin, upload.entries, (*upload.problems, notice))
    return upload


def is_header(cells: list[str]) -> bool:
    return set(HEADER) <= {read_name(cell) for cell in cells if len(cell) < 40}


def read_rows(rows: Rows, *, comma_separated: bool = False, place: str = "row") -> Upload:
    """Read numbered rows, among which the header stands."""
    start = next(index for index, (_, cells) in enumerate(rows) if is_header(cells))
    titles = [read_name(cell) for cell in rows[start][1]]
    if repeated := [name for name in HEADER if titles.count(name) > 1]:
        raise UnreadableFileError(f"Two columns are called “{repeated[0]}”. Keep one.")
    entries: list[Entry] = []
    problems: list[Problem] = []
    for number, cells in rows[start + 1 :]:
        if is_header(cells) or tidy(cells[0]).startswith("#"):
            continue
        where = f"{place} {number}"
        try:
            entries.append(_entry(titles, cells, where, comma_separated=comma_separated))
        except ValueError as fault:
            problems.append(file_problem(f"{fault} ({where})"))
    about = [entry for entry in entries if entry.address.field == ABOUT]
    answers = tuple(entry for entry in entries if entry.address.field != ABOUT)
    return Upload(_origin(about), answers, tuple(problems))


def _entry(titles: list[str], cells: list[str], where: str, *, comma_separated: bool) -> Entry:
    found = dict(zip(titles, cells, strict=False))
    name, code, year, value = (storable(found.get(title, "")) for title in HEADER)
    name = read_name(name)
    stray = [c for i, c in enumerate(cells) if tidy(c) and (i >= len(titles) or not titles[i])]
    after = cells[titles.index("value") + 1 :][:1]
    # 0,094 without quotes falls into two columns, and must not be read as 0.
    cut = (
        comma_separated
        and re.fullmatch(r"-?[0-9 .]+", value)
        and re.fullmatch("[0-9]+", "".join(after))
        and len(cells) > len(titles)
    )
    if cut or (stray and len(cells) > len(titles)) or (stray and titles[0]):
        cure = "Put a value that holds a comma in quotes, or use a decimal point."
        raise ValueError(
            f"The row has more cells than the header, with {quote((stray or after)[0])} left over. "
            + (cure if comma_separated else "Remove what is not an answer.")
        )
    if not name:
        raise ValueError("The row has no field. Name one, or remove the row.")
    if "value" not in found and "year" not in found:
        raise ValueError(f"{quote(name)} is not an answer. A row holds {', '.join(HEADER)}.")
    try:
        address = Address(name[:80], read_code(name, code[:80]), read_year(year))
    except ValueError as fault:
        raise ValueError(f"{quote(year)} is not a year. Write it like 2005.") from fault
    return Entry(address, text_files.undefuse(value), where)


def _delimiter(text: str) -> str:
    lines = [line[:2000] for line in re.split("\r\n?|\n", text[:200_000]) if tidy(line)]
    for line in lines[:_HEADER_WITHIN]:
        for delimiter in _DELIMITERS:
            if is_header([cell.strip(" \"'") for cell in line.split(delimiter)]):
                return delimiter
    raise UnreadableFileError(
        f"This is not an answers table: it has no header row “{','.join(HEADER)}”. "
        "Download the answers table or the workbook, and fill in that."
    )


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    source = io.StringIO(text, newline="")
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
    filled = number = 0
    try:
        for number, cells in enumerate(reader, start=1):
            if not any(cell.strip() for cell in cells):
                continue
            filled += 1
            if filled > MOST_ROWS:
                raise UnreadableFileError(
                    f"The file has more than {MOST_ROWS} rows. Keep only this sector's answers."
                )
            if len(cells) > 1000 or max(map(len, cells)) > LONGEST_CELL:
                raise csv.Error
            if any(_holds_rows(cell, delimiter) for cell in cells):
                raise csv.Error
            if any(map(tidy, cells)):
                yield number, cells
    except csv.Error as fault:
        raise UnreadableFileError(
            f"Near row {max(number, 1)}, a quotation mark is never closed, or a row has more than "
            f"1000 cells or a cell more than {LONGEST_CELL} characters. Mend that row."
        ) from fault


def _holds_rows(cell: str, delimiter: str) -> bool:
    """An unclosed quotation mark swallows the rows below it."""
    names = "|".join(Field)
    gap = re.escape(delimiter)
    return "\n" in cell and bool(re.search(rf"\n({names}){gap}[^\n]*{gap}[0-9]*{gap}", cell))


def _origin(about: list[Entry]) -> Origin:
    said = {entry.address.code: entry.text for entry in about}
    cis = {e.address.year: e for e in about if e.address.code == "default_ci" and e.address.year}
    terms = None
    if cis:
        rate = next((e for e in about if e.address.code == "interest_rate"), None)
        years = tuple(sorted(cis))
        terms = Terms(years, tuple(_percentage(cis[year]) for year in years), _percentage(rate))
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
    )


def _percentage(entry: Entry | None) -> Decimal:
    limit = Decimal(999)
    try:
        reading = read_number(entry.text if entry else "", plausible=(Decimal(0), limit))
    except NumberError:
        reading = None
    if reading is None or not 0 <= reading.value <= limit:
        raise UnreadableFileError(
            "The “about” rows must give the interest rate and each default CI as a percentage. "
            f"Restore them, or remove them all.{f' ({entry.where})' if entry else ''}"
        )
    return reading.value
