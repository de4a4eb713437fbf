from dataclasses import dataclass
from enum import StrEnum

from questionnaires.method.answers import Address


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


@dataclass(frozen=True)
class Problem:
    severity: Severity
    message: str
    address: Address | None = None
    # The inputs that can mend it: a whole column, where the address is the column's total.
    cells: tuple[Address, ...] = ()
    # Something not yet answered, as opposed to answered wrongly.
    missing: bool = False

    @property
    def is_error(self) -> bool:
        return self.severity is Severity.ERROR


def error(address: Address, message: str, *cells: Address, missing: bool = False) -> Problem:
    return Problem(Severity.ERROR, message, address, cells or (address,), missing)


def warning(address: Address, message: str, *cells: Address) -> Problem:
    return Problem(Severity.WARNING, message, address, cells or (address,))
