"""An error or a warning about an answer. Errors withhold results; warnings do not."""

from dataclasses import dataclass
from enum import StrEnum

from egtei_site.language import _
from questionnaires.method.answers import Address


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


class ProblemKind(StrEnum):
    """The problems that a page groups, words in another unit, or offers to correct."""

    OTHER = "other"
    NO_ACTIVITY = "no_activity"
    SMALL_ACTIVITY = "small_activity"
    NO_RATES = "no_rates"
    CARRIED_FORWARD = "carried_forward"
    SUM = "sum"
    FRACTIONS = "fractions"
    ABOVE_APPLICABILITY = "above_applicability"
    PLAN_EMITS_MORE = "plan_emits_more"
    OUT_OF_RANGE = "out_of_range"
    TWO_READINGS = "two_readings"
    PROBABLY_WRONG = "probably_wrong"  # by a slip such as a factor of 1 000
    UNCOSTED = "uncosted"
    CONVERTED = "converted"
    ASSUMED = "assumed"  # a table was not understood, and nobody could be asked


@dataclass(frozen=True)
class Problem:
    severity: Severity
    message: str
    address: Address | None = None
    # The inputs that can correct it: a whole column, where the address is the column's total.
    cells: tuple[Address, ...] = ()
    # Something not yet answered, as opposed to answered wrongly.
    missing: bool = False
    kind: ProblemKind = ProblemKind.OTHER
    # Without the year, where several years' problems are worded anew as one.
    place: str = ""

    @property
    def is_error(self) -> bool:
        return self.severity is Severity.ERROR


def error(
    address: Address,
    message: str,
    *cells: Address,
    missing: bool = False,
    kind: ProblemKind = ProblemKind.OTHER,
) -> Problem:
    return Problem(Severity.ERROR, message, address, cells or (address,), missing, kind)


def warning(
    address: Address, message: str, *cells: Address, kind: ProblemKind = ProblemKind.OTHER
) -> Problem:
    return Problem(Severity.WARNING, message, address, cells or (address,), kind=kind)


def placed(place: str, *sentences: str) -> str:
    """The sentences after the place that they are about: "Installation 01, 2010: …"."""
    return _("{place}: {text}", place=place, text=" ".join(sentences))
