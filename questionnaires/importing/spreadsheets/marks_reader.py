"""Reads the hidden marks of the product's workbook: its answers, origin, sector and labels."""

import base64
import json
import zlib
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache

from egtei_site.language import ENGLISH, LANGUAGES, N_, _
from questionnaires.importing.entries import Entry
from questionnaires.importing.limits import (
    MEGABYTE,
    UnreadableFileError,
)
from questionnaires.importing.sheet import Sheet
from questionnaires.importing.uploads import Origin
from questionnaires.method.answers import Address
from questionnaires.method.terms import Terms
from questionnaires.workbook import marks
from questionnaires.workbook.marks import ABOUT, FORMAT, LABELS, About
from questionnaires.workbook.recorded_labels import (
    ResultWording,
    TableWording,
)
from sectors import consistency
from sectors.definition import SectorDefinition

_MOST_JSON_OBJECTS = 80_000
_DAMAGED = N_(
    "The hidden cells that describe this workbook were changed. Download the workbook again and "
    "copy your answers into it."
)


def marks_in_row(sheet: Sheet, row: int, prefix: str) -> dict[int, str]:
    """By column, what follows the prefix in each of the row's marks that has it."""
    return {
        column: cell.text.strip().removeprefix(prefix)
        for column, cell in sheet.rows[row].items()
        if cell.text.startswith(prefix)
    }


def read_labels(mark: str) -> TableWording | None:
    """The labels that a sheet of answers was written with. None if the mark is damaged."""
    try:
        return TableWording.model_validate_json(_unpack(mark.removeprefix(LABELS)))
    except (ValueError, zlib.error):
        return None


def read_wording(chunks: Iterable[str]) -> ResultWording | None:
    """The labels that the calculated sheets were written with. None if lost or damaged."""
    try:
        return ResultWording.model_validate_json(_joined(sorted(set(chunks))))
    except (ValueError, zlib.error):
        return None


def language_of(about: str) -> str:
    """The language in which the workbook was made."""
    language = _read_about(about).language
    return language if language in LANGUAGES else ENGLISH


def origin(abouts: Iterable[str], chunks: Iterable[str]) -> Origin:
    """What the ABOUT marks and the SECTOR chunks say. Of several downloads, the oldest counts."""
    found = [_read_about(text) for text in dict.fromkeys(abouts)]
    if not found:
        raise UnreadableFileError(_(_DAMAGED))
    if len({(item.sector, item.party) for item in found}) > 1:
        raise UnreadableFileError(
            _(
                "This workbook mixes sheets of different sectors or countries. Keep one set of "
                "sheets."
            )
        )
    first = min(found, key=lambda item: item.made_at)
    years, cis = zip(*sorted(first.default_cis.items()), strict=True)
    index = tuple(sorted(first.price_index.items()))
    asks_plan = any(item.asks_plan for item in found)
    return Origin(
        sector_slug=first.sector,
        edition=first.edition,
        sector=_read_sector(tuple(sorted(set(chunks)))),
        terms=Terms(years, cis, first.interest_rate, first.price_year, index, asks_plan),
        party_code=first.party,
        round_name=first.round,
        made_at=first.made_at,
        fingerprint=first.fingerprint,
        invented=first.invented,
        format=first.format,
    )


def _read_about(text: str) -> About:
    try:
        data = json.loads(_unpack(text.removeprefix(ABOUT)))
        if data["format"] > FORMAT:
            raise UnreadableFileError(
                _(
                    "This workbook comes from a newer release of the application. Upgrade to "
                    "read it."
                )
            )
        return About.model_validate(data)
    except (ValueError, zlib.error, TypeError, KeyError, RecursionError) as error:
        raise UnreadableFileError(_(_DAMAGED)) from error


# The workbooks of a batch carry the same few editions.
@lru_cache(maxsize=32)
def _read_sector(chunks: tuple[str, ...]) -> SectorDefinition | None:
    """None if the chunks are lost or damaged, or the sector is inconsistent."""
    try:
        text = _joined(chunks)
        # An empty object is short, yet validating it makes several errors.
        if text.count(b"{") > _MOST_JSON_OBJECTS:
            return None
        sector = SectorDefinition.model_validate_json(text)
    except (ValueError, zlib.error):
        return None
    return None if consistency.faults(sector) else sector


def _joined(chunks: Iterable[str]) -> bytes:
    return _unpack("".join(chunk.rpartition(":")[2] for chunk in chunks))


def _unpack(packed: str) -> bytes:
    return zlib.decompressobj().decompress(base64.b64decode(packed), 2 * MEGABYTE)


def has_marks(sheet: Sheet) -> bool:
    """Whether the sheet holds one of the questionnaire's own tables."""
    return any(
        cell.text.startswith(marks.COLUMN) for row in sheet.rows.values() for cell in row.values()
    )


def marked_entries(sheet: Sheet, only: Collection[str] = ()) -> Iterator[tuple[int, int, Entry]]:
    """Each cell in which the mark of a row crosses that of a column, with its row and column.

    `only` names the fields that are wanted, if not all are.
    """
    columns: dict[int, Address] = {}
    for index in sorted(sheet.rows):
        if marked := marks_in_row(sheet, index, marks.COLUMN):
            columns = {column: Address.from_key(key) for column, key in marked.items()}
            columns = {at: a for at, a in columns.items() if not only or a.field in only}
        elif codes := list(marks_in_row(sheet, index, marks.ROW).values()):
            for column, address in columns.items():
                cell = sheet.cell(index, column)
                entry = Entry(
                    address._replace(code=codes[0]),
                    cell.text,
                    sheet.where(index, column),
                    typed=cell.typed,
                    unit=cell.unit,
                    fault=cell.fault,
                )
                yield index, column, entry
