"""The Parties' currencies, and the European Central Bank's rates for them."""

from datetime import date
from decimal import Context, Decimal
from functools import cache

import pandas as pd
from babel.numbers import get_currency_name, get_territory_currencies
from currency_converter import CURRENCY_FILE

from egtei_site.language import current

# The bank publishes a rate on some 255 days of a year.
_WHOLE_YEAR = 250


# It reads the bank's whole history, which is too slow for every page.
@cache
def annual_rates(year: int) -> dict[str, Decimal]:
    """Units for one euro: the mean of the daily reference rates, where the year has them all."""
    days = pd.read_csv(CURRENCY_FILE, index_col="Date", na_values="N/A")
    of_year = days[days.index.str.startswith(f"{year}-")]
    means = of_year.mean()[of_year.count() >= _WHOLE_YEAR]
    return {str(code): Context(prec=5).create_decimal(mean) for code, mean in means.items()}


def currencies_of(party: str, year: int) -> list[str]:
    """The codes of the Party's currencies: those of that year, and any since."""
    return get_territory_currencies(party, date(year, 1, 1), date.max)


def name_of(code: str) -> str:
    return f"{get_currency_name(code, locale=current())} ({code})"
