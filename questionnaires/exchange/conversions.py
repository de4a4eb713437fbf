"""Amounts of money that were typed in one currency or price year, in another."""

from decimal import Context, Decimal

from questionnaires.exchange.numbers import all_readings
from questionnaires.exchange.reading import Texts
from questionnaires.method.answers import Address
from questionnaires.method.display import plain
from questionnaires.method.money import MONEY_FIELDS, Currency
from questionnaires.method.terms import Terms

# Enough to leave every result as it was, and few enough to read in a cell.
_TYPED = Context(prec=10)


def factor(old: Currency, old_price_year: int, new: Currency, terms: Terms) -> Decimal:
    """By way of euros, whose prices the round's index follows."""
    return terms.factor_from(old_price_year) * new.rate / old.rate


def converted(texts: Texts, factor: Decimal, digits: Context = _TYPED) -> dict[Address, str]:
    """Only the amounts of money, and of those only the ones that can be read."""
    return {
        address: text if factor == 1 else plain(digits.plus(readings[0] * factor))
        for address, text in texts.items()
        if address.field in MONEY_FIELDS and len(readings := all_readings(text)) == 1
    }
