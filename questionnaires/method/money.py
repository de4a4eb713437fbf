"""The money in which a Party answers, and what makes figures fit to be added."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from babel.numbers import list_currencies

from questionnaires.method.answers import COST_FIELDS, Field
from questionnaires.method.display import exact

MONEY_FIELDS = (Field.PRICE, *COST_FIELDS)


@dataclass(frozen=True)
class Currency:
    code: str = "EUR"  # of ISO 4217
    rate: Decimal = Decimal(1)  # units for one euro

    @property
    def symbol(self) -> str:
        return "€" if self.code == "EUR" else self.code

    def unit(self, in_euros: str) -> str:
        return in_euros.replace("€", self.symbol)

    def of_year(self, price_year: int) -> str:
        return f"{'euros' if self.code == 'EUR' else self.code} of {price_year}"


EURO = Currency()


@cache
def currency_codes() -> frozenset[str]:
    return frozenset(list_currencies())


@dataclass(frozen=True)
class Footing:
    """What a figure is a figure of. Only figures on one footing can be added or compared."""

    pollutant: str
    price_year: int
    interest_rate: Decimal  # in %

    @property
    def money(self) -> str:
        return f"euros of {self.price_year}, at {exact(self.interest_rate)} % interest"

    def __str__(self) -> str:
        return f"{self.pollutant}, in {self.money}"


class MixedFootingsError(ValueError):
    def __init__(self, footings: set[Footing]) -> None:
        super().__init__(f"These cannot be added: {'; '.join(sorted(map(str, footings)))}.")
