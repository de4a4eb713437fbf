"""What a sector asks in a round: each question once, with its unit, default and range."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Context, Decimal
from enum import StrEnum
from functools import cached_property

from egtei_site.language import LANGUAGES, N_, _, earlier_terms, speaking
from questionnaires.method.answers import (
    Address,
)
from questionnaires.method.names import (
    table_name,
    title_of,
)

ZERO = Decimal(0)
HUNDRED = Decimal(100)
# Figures this close, relatively, differ only by the rounding of a division.
ROUNDING = Decimal("1e-18")
LONGEST_LIFETIME = Decimal(100)
LONGEST_TEXT = 5000
# A price this many times off its default is probably in another unit.
PRICE_FACTOR = 5
# In %. A CI above the usual is probably a tonnage in the wrong column; above the highest, surely.
USUAL_CI = Decimal(200)
HIGHEST_CI = Decimal(1000)
# "With additional measures". No document has this table, so the abbreviation is its number.
WAM = "WAM"


class Table(StrEnum):
    COUNTRY_PRICES = "country_prices"
    SECTOR_PRICES = "sector_prices"
    ACTIVITY = "activity"
    RATES = "rates"
    AGGREGATED_RATES = "aggregated_rates"
    UNABATED_EF = "unabated_ef"
    COSTS = "costs"
    PLAN = "plan"


class RatesTable(StrEnum):
    DETAILED = "detailed"
    AGGREGATED = "aggregated"


class Verdict(StrEnum):
    """An expert's opinion on the published costs."""

    VALIDATED = "validated"
    COMMENTED = "commented"
    OWN_COSTS = "own_costs"


VERDICT_SUBJECTS = {
    "investments": N_("Investments"),
    "operating_costs": N_("Operating-cost method"),
}
# Files hold these labels, so one that is reworded must still be read.
_VERDICTS: dict[str, str] = {
    # Translators: an expert's opinion on the published costs.
    Verdict.VALIDATED: N_("Validated"),
    # Translators: an expert's opinion on the published costs.
    Verdict.COMMENTED: N_("Commented on"),
    Verdict.OWN_COSTS: N_("Own costs given"),
}


@dataclass(frozen=True)
class Question:
    """One cell of a questionnaire: what it is called, and which answers it takes."""

    address: Address
    table: Table
    place: str  # "Installation 01, 2010": in every language, the year follows a comma
    subject: str  # "activity": for a label or a list, and never for a sentence
    unit: str = ""  # in English symbols; only numbers have one
    default: Decimal | None = None
    minimum: Decimal | None = ZERO
    maximum: Decimal | None = None
    # Settles a spelling with two readings, such as 33,333, when only one lies in this range.
    plausible: tuple[Decimal, Decimal] | None = None
    choices: Mapping[str, str] = field(default_factory=dict)
    # Of money: the default in euros of the round's price year, and as its document prints it.
    in_euros: Decimal | None = None
    published: Decimal | None = None
    # Of a choice between tables: the number of each.
    table_numbers: Mapping[str, str] = field(default_factory=dict)
    # Of an applicability that nobody has proposed. Its default is then not shown as one.
    is_assumed: bool = False
    band: Decimal | None = None  # in %, where the range is so much around the default
    is_default_rounded: bool = False  # for display, as converted money is

    @cached_property
    def shown_default(self) -> Decimal | None:
        """The default for display. Converted money is rounded to four digits, or to whole units."""
        if self.is_assumed:
            return None
        is_exact = self.published in (None, self.default) and not self.is_default_rounded
        if self.default is None or is_exact:
            return self.default
        return Context(prec=max(4, self.default.adjusted() + 1)).plus(self.default)

    @cached_property
    def is_number(self) -> bool:
        return bool(self.unit)

    @property
    def label(self) -> str:
        return f"{self.place}, {self.subject}"

    @property
    def title(self) -> str:
        """The subject where it stands alone: "Activity"."""
        return title_of(self.address.field)

    def spellings(self) -> Iterator[tuple[str, str]]:
        """Each choice with each way to write it. A catalogue is read only when its turn comes."""
        yield from ((code, code) for code in self.choices)
        yield from self.table_numbers.items()
        for language in LANGUAGES if self.choices else ():
            with speaking(language):
                labels = choice_labels(self.table_numbers)
            for code, label in labels.items():
                yield from ((code, spelling) for spelling in earlier_terms.spellings(label))


def choice_labels(table_numbers: Mapping[str, str]) -> dict[str, str]:
    """By code, the labels of a choice between these tables or, without any, between verdicts."""
    if table_numbers:
        return {code: table_name(number) for code, number in table_numbers.items()}
    return {code: _(label) for code, label in _VERDICTS.items()}
