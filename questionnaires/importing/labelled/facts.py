"""What a label may say of the figures under it or beside it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from questionnaires.method.answers import Field


class Fact(StrEnum):
    YEAR = "year"
    RIC = "ric"
    PMC = "pmc"
    SMC = "smc"
    ITEM = "item"  # a code in words, such as a price's
    FIELD = "field"
    QUALIFIER = "qualifier"
    AGGREGATED = "aggregated"
    PLANNED = "planned"  # "yes", or "" for the rates with measures
    UNIT = "unit"
    ROLE = "role"
    PARTY = "party"


class Qualifier(StrEnum):
    CI = "ci"
    APPLICABILITY = "applicability"


class Role(StrEnum):
    """Why a row or a column holds no answers."""

    TOTAL = "total"
    DEFAULT = "default"
    REMINDER = "reminder"  # such as the allowed range
    OTHER = "other"  # a result, such as emissions
    OUTSIDE = "outside"  # beyond the cells that take answers
    LEFT_OUT = "left_out"  # by our proposal or the person's choice


class Holds(StrEnum):
    """What a column holds."""

    CODES = "codes"
    PMC = "pmc"
    SMC = "smc"
    YEARS = "years"
    UNITS = "units"
    POWERS = "powers"  # of ten, by which the unit is multiplied
    ROW_NUMBERS = "row_numbers"
    NOTES = "notes"
    PARTIES = "parties"
    VALUES = "values"


Facts = Mapping[Fact, str]
CODE_PARTS = (Fact.RIC, Fact.PMC, Fact.SMC)
CODE_FACTS = (*CODE_PARTS, Fact.ITEM)
_QUALIFIED: dict[str, dict[Fact, str]] = {
    Field.ACTIVITY_CI: {Fact.FIELD: Field.ACTIVITY, Fact.QUALIFIER: Qualifier.CI},
    Field.UNABATED_EF_CI: {Fact.FIELD: Field.UNABATED_EF, Fact.QUALIFIER: Qualifier.CI},
    Field.APPLICABILITY: {Fact.QUALIFIER: Qualifier.APPLICABILITY},
    Field.AGGREGATED_RATE: {Fact.FIELD: Field.APPLICATION_RATE, Fact.AGGREGATED: "yes"},
    Field.PLANNED_RATE: {Fact.FIELD: Field.APPLICATION_RATE, Fact.PLANNED: "yes"},
    Field.AGGREGATED_APPLICABILITY: {
        Fact.QUALIFIER: Qualifier.APPLICABILITY,
        Fact.AGGREGATED: "yes",
    },
}


@dataclass(frozen=True)
class Label:
    """What one cell of words says. Where some are `unknown`, its facts are only a guess."""

    text: str
    facts: Facts = field(default_factory=dict)
    holds: Holds | None = None
    units: tuple[str, ...] = ()
    is_clear: bool = True  # it has a code or a quantity, or else no unknown word
    clashes: bool = False  # its code and its name, say, disagree
    is_list: bool = False  # it names several things, as in "rate and applicability"
    unknown: tuple[str, ...] = ()
    # Such as "price" or "VOC", which mean nothing in one table and change another's meaning.
    topical: tuple[str, ...] = ()
    has_full_code: bool = False  # such as 01 or RIC 1. A bare 1 may only number the rows.

    @property
    def has_code(self) -> bool:
        return has_code(self.facts)


def has_code(facts: Facts) -> bool:
    return any(fact in facts for fact in CODE_FACTS)


def facts_of_field(name: str) -> dict[Fact, str]:
    return dict(_QUALIFIED.get(name, {Fact.FIELD: name}))


def facts_of_code(code: str) -> dict[Fact, str]:
    parts = code.split()
    if not all(part.isdecimal() for part in parts):
        return {Fact.ITEM: code}
    names = {1: CODE_PARTS[:1], 2: CODE_PARTS[1:], 3: CODE_PARTS}.get(len(parts), ())
    return dict(zip(names, parts, strict=False))


def only(facts: Facts, *kinds: Fact) -> dict[Fact, str]:
    return {fact: value for fact, value in facts.items() if fact in kinds}


def without(facts: Facts, *kinds: Fact) -> dict[Fact, str]:
    return {fact: value for fact, value in facts.items() if fact not in kinds}


def merged(parts: Iterable[Facts]) -> tuple[dict[Fact, str], bool]:
    """The facts of several labels, the outermost first, and whether they contradict each other."""
    facts: dict[Fact, str] = {}
    clashes = False
    for part in parts:
        if Fact.QUALIFIER in part:
            # A CI under "Activity, kt" is not in kt.
            facts.pop(Fact.UNIT, None)
        clashes |= any(facts.get(f, value) != value for f, value in part.items() if f != Fact.ROLE)
        facts |= part
    return facts, clashes
