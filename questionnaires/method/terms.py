"""A round's years, default CIs, interest rate and price year, and the method's version."""

from dataclasses import dataclass
from decimal import Decimal

from sectors.price_index import DOCUMENT_PRICE_YEAR, EURO_AREA, PriceIndex

# Raised whenever a release corrects a result. A version keeps the one that it was submitted under.
# 2: what is recovered, weights that are only a part of a cost, and costs on the unabated case.
METHOD = 2
MOST_YEARS = 12
# Anything above 0 and below this is a fraction that was meant as per cent.
LOWEST_INTEREST = Decimal("0.25")
_FIRST_CIS = (10, 20, 50)
_LATER_CI = 100


@dataclass(frozen=True)
class Terms:
    """What a collection round fixes for every sector."""

    years: tuple[int, ...]
    default_cis: tuple[Decimal, ...]  # of the activity, in %, one for each year
    interest_rate: Decimal  # in %
    price_year: int = DOCUMENT_PRICE_YEAR
    price_index: PriceIndex = EURO_AREA
    asks_plan: bool = False  # a projection with additional measures

    def factor_from(self, price_year: int) -> Decimal:
        """What turns money of another year into this round's. Raises KeyError beyond the index."""
        if price_year == self.price_year:
            return Decimal(1)
        index = dict(self.price_index)
        return index[self.price_year] / index[price_year]

    def covers(self, price_year: int) -> bool:
        """Whether money of that year can be turned into this round's."""
        index = dict(self.price_index)
        return price_year == self.price_year or (price_year in index and self.price_year in index)

    @property
    def first_year(self) -> int:
        return self.years[0]

    def is_past(self, year: int) -> bool:
        """Nothing more can be abated in a year whose prices are known."""
        return year <= self.price_year

    def default_ci(self, year: int) -> Decimal:
        return self.default_cis[self.years.index(year)]


def usual_cis(count: int) -> tuple[Decimal, ...]:
    """The default CIs of the activity for so many years, in %. Later years are less certain."""
    cis = [*_FIRST_CIS] + [_LATER_CI] * count
    return tuple(map(Decimal, cis[:count]))


DOCUMENT_TERMS = Terms((2000, 2005, 2010, 2015, 2020), usual_cis(5), interest_rate=Decimal(4))
COMING_TERMS = Terms(
    tuple(range(2020, 2051, 5)), usual_cis(7), Decimal(4), price_year=EURO_AREA[-1][0]
)
