"""The address of an answer (field, code and year), and the answers of one questionnaire."""

from collections.abc import KeysView, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple, Self


class Field(StrEnum):
    PRICE = "price"
    CURRENCY = "currency"
    EXCHANGE_RATE = "exchange_rate"
    ACTIVITY = "activity"
    ACTIVITY_CI = "activity_ci"
    TOTAL_ACTIVITY = "total_activity"
    RATES_TABLE = "rates_table"
    APPLICATION_RATE = "application_rate"
    APPLICABILITY = "applicability"
    AGGREGATED_RATE = "aggregated_rate"
    AGGREGATED_APPLICABILITY = "aggregated_applicability"
    PLANNED_RATE = "planned_rate"
    UNABATED_EF = "unabated_ef"
    UNABATED_EF_CI = "unabated_ef_ci"
    INVESTMENT = "investment"
    FIXED_COST = "fixed_cost"
    VARIABLE_COST = "variable_cost"
    LIFETIME = "lifetime"
    CAPACITY = "capacity"
    JUSTIFICATION = "justification"
    VERDICT = "verdict"
    METHOD_COMMENT = "method_comment"
    REMARKS = "remarks"


COST_FIELDS = (Field.INVESTMENT, Field.FIXED_COST, Field.VARIABLE_COST)
OWN_COST_FIELDS = (*COST_FIELDS, Field.LIFETIME)
COST_ANSWERS = (*OWN_COST_FIELDS, Field.CAPACITY)
CI_FIELDS = (Field.ACTIVITY_CI, Field.UNABATED_EF_CI)
APPLICABILITY_FIELDS = (Field.APPLICABILITY, Field.AGGREGATED_APPLICABILITY)
# The optional columns, each of which stands beside the figure that it qualifies.
QUALIFIERS = (*CI_FIELDS, *APPLICABILITY_FIELDS)


class Address(NamedTuple):
    field: str
    code: str = ""
    year: int | None = None

    @property
    def key(self) -> str:
        """The address as one word, such as `activity-01-2005`: an input's name, a stored key."""
        parts = (self.field, self.code.replace(" ", "."), str(self.year or ""))
        return "-".join(parts).rstrip("-")

    @classmethod
    def from_key(cls, key: str) -> Self:
        name, code, year = (*key.split("-"), "", "")[:3]
        return cls(name, code.replace(".", " "), int(year) if year else None)


RATES_TABLE = Address(Field.RATES_TABLE)
CURRENCY, EXCHANGE_RATE = Address(Field.CURRENCY), Address(Field.EXCHANGE_RATE)


@dataclass(frozen=True)
class Answers:
    """Answers after reading. A blank has no entry; what could not be read is in `unreadable`."""

    numbers: Mapping[Address, Decimal] = field(default_factory=dict)
    texts: Mapping[Address, str] = field(default_factory=dict)
    unreadable: frozenset[Address] = frozenset()

    @cached_property
    def addresses(self) -> KeysView[Address]:
        """Of everything that is answered, whether it could be read or not."""
        return {**self.numbers, **self.texts, **dict.fromkeys(self.unreadable)}.keys()

    @cached_property
    def fields(self) -> set[str]:
        return {address.field for address in self.addresses}
