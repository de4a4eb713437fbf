"""Hidden text that lets a reader find each answer, wherever its cell has moved.

A hidden row names the field and year of each input column, and a hidden column the code of each
row. Unlike defined names, these survive every program that keeps cells, and both formats.
"""

import base64
import json
import zlib
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from typing import Annotated

from pydantic import AfterValidator, AwareDatetime, BaseModel, Field

from egtei_site.language import ENGLISH, LANGUAGES, N_, _, current
from questionnaires.answers.cover import Cover
from questionnaires.answers.evaluation import Texts
from questionnaires.importing.limits import LONGEST_CELL
from questionnaires.importing.uploads import MEGABYTE, Origin, UnreadableFileError, fingerprint
from questionnaires.method.questions import Questionnaire
from questionnaires.method.terms import Terms
from questionnaires.workbook.recorded_labels import ResultWording, TableWording
from sectors import consistency
from sectors.definition import SectorDefinition
from sectors.figures import with_short_exponent
from sectors.price_index import DOCUMENT_PRICE_YEAR, EURO_AREA

# 2 has the price year, the currency and the size of own plants.
FORMAT = 2
ROW, COLUMN, ABOUT, SECTOR = (f"egtei:{kind}:" for kind in ("row", "column", "about", "sector"))
LABELS, WORDING = "egtei:labels:", "egtei:wording:"
# A row of the table that holds no answers: a heading, a default or a total.
FIXED_ROW = "egtei:fixed"
_CHUNK = 20_000
_MOST_TABLES = 80_000
_DAMAGED = N_(
    "The hidden cells that describe this workbook were changed. Download the workbook again and "
    "copy your answers into it."
)

_Number = Annotated[Decimal, Field(max_digits=20), AfterValidator(with_short_exponent)]
_Percentage = Annotated[_Number, Field(ge=0, le=10_000)]


class _About(BaseModel):
    format: int
    sector: str
    edition: int
    party: str
    round: str
    made_at: AwareDatetime
    fingerprint: str
    invented: bool
    interest_rate: _Percentage
    default_cis: Annotated[
        dict[Annotated[int, Field(ge=1000, le=2999)], _Percentage],
        Field(min_length=1, max_length=50),
    ]
    price_year: int = DOCUMENT_PRICE_YEAR
    price_index: dict[int, Annotated[_Number, Field(gt=0)]] = dict(EURO_AREA)
    language: str = ENGLISH


def about(questionnaire: Questionnaire, texts: Texts, cover: Cover) -> str:
    sector, terms = questionnaire.sector, questionnaire.terms
    described = _About(
        format=FORMAT,
        sector=sector.slug,
        edition=sector.edition,
        party=cover.party_code,
        round=cover.round_name,
        made_at=cover.made_at,
        fingerprint=fingerprint(texts),
        invented=cover.invented,
        interest_rate=terms.interest_rate,
        default_cis=dict(zip(terms.years, terms.default_cis, strict=True)),
        price_year=terms.price_year,
        price_index=dict(terms.price_index),
        language=current(),
    )
    return ABOUT + _pack(described.model_dump_json())


def sector_chunks(sector: SectorDefinition) -> list[str]:
    """The whole edition travels along, so that the workbook can be computed anywhere."""
    return _chunks(SECTOR, sector.original.model_dump_json(exclude_defaults=True))


def wording_chunks(wording: ResultWording) -> list[str]:
    return _chunks(WORDING, wording.model_dump_json())


def labels(wording: TableWording) -> str:
    """Empty if one cell cannot hold them. The reader then takes them from its own catalogue."""
    mark = LABELS + _pack(wording.model_dump_json())
    return mark if len(mark) <= LONGEST_CELL else ""


def read_labels(mark: str) -> TableWording | None:
    try:
        return TableWording.model_validate_json(_unpack(mark.removeprefix(LABELS)))
    except (ValueError, zlib.error):
        return None


def read_wording(chunks: Iterable[str]) -> ResultWording | None:
    try:
        return ResultWording.model_validate_json(_joined(sorted(set(chunks))))
    except (ValueError, zlib.error):
        return None


def language_of(about: str) -> str:
    """In which the workbook was made."""
    language = _read_about(about).language
    return language if language in LANGUAGES else ENGLISH


def origin(abouts: Iterable[str], chunks: Iterable[str]) -> Origin:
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
    first = min(found, key=_made_at)
    years, cis = zip(*sorted(first.default_cis.items()), strict=True)
    index = tuple(sorted(first.price_index.items()))
    return Origin(
        sector_slug=first.sector,
        edition=first.edition,
        sector=_read_sector(tuple(sorted(set(chunks)))),
        terms=Terms(years, cis, first.interest_rate, first.price_year, index),
        party_code=first.party,
        round_name=first.round,
        made_at=first.made_at,
        fingerprint=first.fingerprint,
        invented=first.invented,
        format=first.format,
    )


def _made_at(item: _About) -> datetime:
    return item.made_at


def _read_about(text: str) -> _About:
    try:
        data = json.loads(_unpack(text.removeprefix(ABOUT)))
        if data["format"] > FORMAT:
            raise UnreadableFileError(
                _(
                    "This workbook comes from a newer release of the application. Upgrade to "
                    "read it."
                )
            )
        return _About.model_validate(data)
    except (ValueError, zlib.error, TypeError, KeyError, RecursionError) as error:
        raise UnreadableFileError(_(_DAMAGED)) from error


# The workbooks of a round carry the same few editions.
@lru_cache(maxsize=32)
def _read_sector(chunks: tuple[str, ...]) -> SectorDefinition | None:
    try:
        text = _joined(chunks)
        # Empty tables are short, and each would cost several errors.
        if text.count(b"{") > _MOST_TABLES:
            return None
        sector = SectorDefinition.model_validate_json(text)
    except (ValueError, zlib.error):
        return None
    return None if consistency.faults(sector) else sector


def _chunks(prefix: str, text: str) -> list[str]:
    packed = _pack(text)
    starts = range(0, len(packed), _CHUNK)
    return [f"{prefix}{index:03}:{packed[at : at + _CHUNK]}" for index, at in enumerate(starts)]


def _joined(chunks: Iterable[str]) -> bytes:
    return _unpack("".join(chunk.rpartition(":")[2] for chunk in chunks))


def _pack(text: str) -> str:
    return base64.b64encode(zlib.compress(text.encode())).decode()


def _unpack(packed: str) -> bytes:
    return zlib.decompressobj().decompress(base64.b64decode(packed), 2 * MEGABYTE)
