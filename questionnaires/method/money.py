"""The money in which a Party answers, and what makes figures fit to be added."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from babel.numbers import list_currencies

from egtei_site.language import _
from questionnaires.method.answers import COST_FIELDS, Field
from questionnaires.method.display import exact
from sectors import pollutants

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
        if self.code == "EUR":
            # Translators: money at one year's prices. It stands alone, or after "in".
            return _("euros of {year}", year=price_year)
        # Translators: such as "PLN of 2020". It stands alone, or after "in".
        return _("{currency} of {year}", currency=self.code, year=price_year)


EURO = Currency()


# Babel builds the set anew on each call, and every assessment in another currency asks for it.
@cache
def currency_codes() -> frozenset[str]:
    return frozenset(list_currencies())


@dataclass(frozen=True)
class ResultBasis:
    """The pollutant, price year and interest rate of a result. Only like results can be added."""

    pollutant: str
    price_year: int
    interest_rate: Decimal  # in %

    @property
    def money(self) -> str:
        year, rate = self.price_year, exact(self.interest_rate)
        # Translators: it stands alone, or after "in".
        return _("euros of {year}, at {rate} % interest", year=year, rate=rate)

    def __str__(self) -> str:
        name = pollutants.shown(self.pollutant)
        # Translators: such as "NMVOC, in euros of 2000, at 4 % interest".
        return _("{pollutant}, in {money}", pollutant=name, money=self.money)


class MixedResultBasesError(ValueError):
    def __init__(self, result_bases: set[ResultBasis]) -> None:
        super().__init__(f"These cannot be added: {'; '.join(sorted(map(str, result_bases)))}.")
