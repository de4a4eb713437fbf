"""What the readers of all file formats have in common."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from questionnaires.exchange.numbers import common_decimal_mark, quote
from questionnaires.exchange.reading import Texts, normalise
from questionnaires.method.answers import RATES_TABLE, Address, Field
from questionnaires.method.cell_rules import why_not_asked
from questionnaires.method.problems import Problem, Severity, error
from questionnaires.method.questions import Questionnaire
from questionnaires.method.terms import Terms
from sectors.definition import SectorDefinition

MEGABYTE = 1024 * 1024
LARGEST_FILE = 5 * MEGABYTE
LARGEST_UNPACKED = 80 * MEGABYTE
MOST_ROWS = 20_000
MOST_XML_TAGS = 600_000
LONGEST_CELL = 32_767


class UnreadableFileError(Exception):
    """Nothing can be taken from the file. The message names the cause and the cure."""


@dataclass(frozen=True)
class Entry:
    address: Address
    text: str
    where: str  # "row 12", or "sheet “6.2.3 Activity”, cell D7"
    # A cell stored as a number says nothing about the decimal mark of the text cells.
    typed: bool = True


@dataclass(frozen=True)
class Origin:
    """What a file says about itself. A plain answers table says nothing."""

    sector_slug: str = ""
    edition: int | None = None
    sector: SectorDefinition | None = None
    terms: Terms | None = None
    party_code: str = ""
    round_name: str = ""
    made_at: datetime | None = None
    fingerprint: str = ""
    invented: bool = False


@dataclass(frozen=True)
class Upload:
    origin: Origin
    entries: tuple[Entry, ...]
    problems: tuple[Problem, ...] = ()


@dataclass(frozen=True)
class Contents:
    """An upload as answers to one questionnaire. A cell that was left empty holds ""."""

    texts: Texts
    # Faults of the file itself. The answers that they concern are not in `texts`.
    problems: tuple[Problem, ...]
    places: Mapping[Address, str]
    disputed: frozenset[Address] = frozenset()  # given twice, with different values

    def locate(self, problem: Problem) -> Problem:
        """The problem, with its row or its sheet and cell."""
        found = [self.places[cell] for cell in problem.cells if cell in self.places]
        if not found:
            return problem
        where = found[0] if len(found) == 1 else _several(found)
        return replace(problem, message=f"{problem.message} ({where})")


def interpret(upload: Upload, questionnaire: Questionnaire) -> Contents:
    questions = questionnaire.questions
    by_address = defaultdict(list)
    for entry in upload.entries:
        by_address[entry.address].append(entry)
    mark = common_decimal_mark(
        (entry.text, question.plausible)
        for entry in upload.entries
        if entry.typed and (question := questions.get(entry.address)) and question.is_number
    )

    texts, places, problems = {}, {}, list(upload.problems)
    for address, entries in by_address.items():
        question = questions.get(address)
        values = [normalise(question, entry.text, mark) for entry in entries]
        if question is None:
            # With only one rates table left, the choice between them says nothing.
            if any(values) and address != RATES_TABLE:
                where = _several(entry.where for entry in entries)
                problems.append(
                    error(address, f"{why_not_asked(questionnaire, address)} ({where})")
                )
        elif len(set(values)) > 1:
            given = " and ".join(
                f"{quote(entry.text) if value else 'empty'} in {entry.where}"
                for entry, value in zip(entries[:10], values, strict=False)
            )
            message = f"{question.label}: given more than once, as {given}. Keep one."
            problems.append(error(address, message))
        else:
            texts[address], places[address] = values[0], entries[0].where
    disputed = frozenset(by_address.keys() & questions.keys() - texts.keys())
    return Contents(texts, tuple(problems), places, disputed)


def file_problem(message: str, severity: Severity = Severity.ERROR) -> Problem:
    return Problem(severity, message)


def fingerprint(texts: Texts) -> str:
    """Tells whether a draft is still what it was when a file was made from it."""
    kept = sorted((a.key, text) for a, text in texts.items() if text and travels(a))
    return hashlib.sha256(repr(kept).encode()).hexdigest()[:16]


def travels(address: Address) -> bool:
    """Totals that wait to be split are the form's scratch space; exports leave them out."""
    return address.field != Field.TOTAL_ACTIVITY


def _several(places: Iterable[str]) -> str:
    found = list(places)
    sheet, _, _ = found[0].rpartition(", cell ")
    if sheet and len(found) > 1 and all(place.startswith(sheet) for place in found):
        return f"{sheet}, cells {found[0].split()[-1]} to {found[-1].split()[-1]}"
    return ", ".join(found[:12]) + (" and more" if len(found) > 12 else "")
