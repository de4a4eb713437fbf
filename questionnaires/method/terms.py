from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Terms:
    """What a collection round fixes for every sector."""

    years: tuple[int, ...]
    default_cis: tuple[Decimal, ...]  # of the activity, in %, one for each year
    interest_rate: Decimal  # in %

    @property
    def first_year(self) -> int:
        return self.years[0]

    def default_ci(self, year: int) -> Decimal:
        return self.default_cis[self.years.index(year)]


DOCUMENT_TERMS = Terms(
    years=(2000, 2005, 2010, 2015, 2020),
    default_cis=tuple(map(Decimal, (10, 20, 50, 100, 100))),
    interest_rate=Decimal(4),
)
