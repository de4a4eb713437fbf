"""Reads a list of people: name, e-mail address, Parties, and perhaps sectors."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from egtei_site.accounts.models import User
from egtei_site.accounts.parties import PARTIES
from questionnaires.exchange import text_files, text_tables
from questionnaires.exchange.limits import MEGABYTE, UnreadableFileError
from questionnaires.exchange.reading import storable
from questionnaires.exchange.workbook import reader
from sectors import editions

MOST_PEOPLE = 500
Rows = Sequence[tuple[int, Sequence[str]]]
_ADDRESS = re.compile(r"""<?(?:mailto:)?([^\s<>,;"]+@[^\s<>,;"]*)>?""")
_NAME_HEADINGS = ("name", "full name", "expert", "person", "nom")
_OTHER_NAMES = {
    "Turkey": "TR",
    "Czech Republic": "CZ",
    "UK": "GB",
    "EL": "GR",
    "USA": "US",
    "Russia": "RU",
    "Moldova": "MD",
}


@dataclass
class Person:
    row: int
    name: str = ""
    email: str = ""
    parties: list[str] = field(default_factory=list)
    sectors: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    is_known: bool = False  # has just such an account already

    @property
    def party_names(self) -> list[str]:
        return [PARTIES[code] for code in self.parties]

    @property
    def is_new(self) -> bool:
        return not (self.faults or self.is_known)


def rows_of(content: bytes) -> Rows:
    if len(content) > MEGABYTE:
        raise UnreadableFileError("The list is larger than 1 MB.")
    if content.startswith(b"PK"):
        rows = reader.first_sheet(content)
    else:
        text = text_files.decode(content)[0]
        rows = list(text_tables.rows(text, text_tables.likely_delimiter(text)))
    if not 0 < len(rows) <= MOST_PEOPLE + 1:
        raise UnreadableFileError(f"The list must have 1 to {MOST_PEOPLE} people.")
    return rows


def people(rows: Rows) -> list[Person]:
    parties = {_plain(word): code for code, name in PARTIES.items() for word in (code, name)}
    parties |= {_plain(name): code for name, code in _OTHER_NAMES.items()}
    sectors = {
        _plain(word): slug for slug, s in editions.latest().items() for word in (slug, s.name)
    }
    accounts = {user.email: user for user in User.objects.prefetch_related("parties")}
    first = " ".join(rows[0][1]).casefold()
    has_header = "@" not in first and "mail" in first
    headings = [_plain(cell) for cell in rows[0][1]] if has_header else []
    name_column = next((at for at, text in enumerate(headings) if text in _NAME_HEADINGS), None)
    found = [
        _person(number, cells, name_column, {**parties, **sectors})
        for number, cells in rows[1 if has_header else 0 :]
    ]
    for person in found:
        if same := [str(p.row) for p in found if p.email == person.email != "" and p is not person]:
            person.faults.append(
                f"Row {', '.join(same)} has the same address. Keep one row, with all its Parties."
            )
        elif user := accounts.get(person.email):
            held = (sorted(party.code for party in user.parties.all()), sorted(user.sectors))
            person.is_known = user.is_active and held == (
                sorted(person.parties),
                sorted(person.sectors),
            )
            if not person.is_known:
                person.faults.append(
                    "This address has an account with other settings. Change it under People."
                )
    return found


def _person(
    number: int, cells: Sequence[str], name_column: int | None, known: Mapping[str, str]
) -> Person:
    """The name is told by its place alone: someone may well be called Al or Georgia."""
    person, texts = Person(number), [storable(cell) for cell in cells]
    addresses = [address for text in texts for address in _ADDRESS.findall(text)]
    person.email = addresses[0].lower() if addresses else ""
    try:
        validate_email(person.email if len(addresses) == 1 and len(person.email) < 255 else "")
    except ValidationError:
        person.faults.append("The row must have one whole e-mail address.")
        person.name = texts[0][:150]
        return person
    texts = [_ADDRESS.sub("", text).strip() for text in texts]
    if name_column is None:
        name_column = next((at for at, text in enumerate(texts) if text), 0)
    person.name = " ".join(texts.pop(name_column).split())[:150] if name_column < len(texts) else ""
    for text in filter(None, texts):
        if (keys := _all_known(text, known)) is None:
            person.faults.append(f"“{text[:60]}” is not a Party or a sector.")
        for key in keys or ():
            chosen = person.parties if key in PARTIES else person.sectors
            if key not in chosen:
                chosen.append(key)
    if not (person.faults or (person.name and person.parties)):
        person.faults.append("The row needs a name first, and then a Party.")
    return person


def _all_known(text: str, known: Mapping[str, str]) -> list[str] | None:
    """What the words name, taking the longest names first; None if any is left over."""
    words, found = _plain(text).split(), []
    while words:
        if name := next(filter(known.__contains__, _beginnings(words)), None):
            found.append(known[name])
            del words[: len(name.split())]
        elif words.pop(0) not in ("and", "the"):
            return None
    return found or None


def _beginnings(words: list[str]) -> Iterable[str]:
    return (" ".join(words[:count]) for count in range(min(len(words), 30), 0, -1))


def _plain(text: str) -> str:
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"\w+", bare.casefold()))
