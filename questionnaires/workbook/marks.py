"""Hidden text that lets a reader find each answer, wherever its cell has moved.

A hidden row names the field and year of each input column, and a hidden column the code of each
row. Unlike defined names, these survive every program that keeps cells, and both formats.
"""

import base64
import zlib
from decimal import Decimal
from typing import Annotated

from pydantic import AfterValidator, AwareDatetime, BaseModel, Field

from egtei_site.language import ENGLISH, current
from questionnaires.answers.cover import Cover
from questionnaires.answers.evaluation import Texts
from questionnaires.answers.fingerprints import fingerprint
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.workbook.book_writer import LONGEST_CELL
from questionnaires.workbook.recorded_labels import ResultWording, TableWording
from sectors.definition import SectorDefinition
from sectors.figures import with_short_exponent
from sectors.price_index import DOCUMENT_PRICE_YEAR, EURO_AREA

# Format 2 added the price year, the currency and the size of own plants.
FORMAT = 2
# What each kind of mark starts with.
PREFIX = "egtei:"  # of every mark
ROW = "egtei:row:"
COLUMN = "egtei:column:"
ABOUT = "egtei:about:"
SECTOR = "egtei:sector:"
LABELS = "egtei:labels:"
WORDING = "egtei:wording:"
# A row of the table that holds no answers: a heading, a default or a total.
FIXED_ROW = "egtei:fixed"
_CHUNK = 20_000

_Number = Annotated[Decimal, Field(max_digits=20), AfterValidator(with_short_exponent)]
_Percentage = Annotated[_Number, Field(ge=0, le=10_000)]


class About(BaseModel):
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
    asks_plan: bool = False


def about(questionnaire: Questionnaire, texts: Texts, cover: Cover) -> str:
    """The mark that says whose answers these are, and under which terms."""
    sector, terms = questionnaire.sector, questionnaire.terms
    described = About(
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
        asks_plan=terms.asks_plan,
    )
    return ABOUT + _pack(described.model_dump_json())


def sector_chunks(sector: SectorDefinition) -> list[str]:
    """The whole edition as marks of one cell each, so that the file can be computed anywhere."""
    return _chunks(SECTOR, sector.original.model_dump_json(exclude_defaults=True))


def wording_chunks(wording: ResultWording) -> list[str]:
    return _chunks(WORDING, wording.model_dump_json())


def labels(wording: TableWording) -> str:
    """The mark with a table's labels. Empty if too long: a reader then uses its own catalogue."""
    mark = LABELS + _pack(wording.model_dump_json())
    return mark if len(mark) <= LONGEST_CELL else ""


def _chunks(prefix: str, text: str) -> list[str]:
    packed = _pack(text)
    starts = range(0, len(packed), _CHUNK)
    return [f"{prefix}{index:03}:{packed[at : at + _CHUNK]}" for index, at in enumerate(starts)]


def _pack(text: str) -> str:
    return base64.b64encode(zlib.compress(text.encode())).decode()
