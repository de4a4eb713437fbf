"""Amounts of money that were typed in one currency or price year, in another."""

from decimal import Context, Decimal

from questionnaires.exchange.numbers import all_readings
from questionnaires.exchange.reading import Texts
from questionnaires.method.answers import CURRENCY, EXCHANGE_RATE, Address
from questionnaires.method.display import plain, significant
from questionnaires.method.money import EURO, MONEY_FIELDS, Currency
from questionnaires.method.questions import Questionnaire
from questionnaires.method.terms import Terms

# Enough to leave every result as it was, and few enough to read in a cell.
_TYPED = Context(prec=10)


def factor(old: Currency, old_price_year: int, new: Currency, terms: Terms) -> Decimal:
    """By way of euros, whose prices the round's index follows."""
    return terms.factor_from(old_price_year) * new.rate / old.rate


def converted(texts: Texts, factor: Decimal) -> dict[Address, str]:
    """Only the amounts of money, and of those only bare numbers: a symbol keeps its problem."""
    return {
        address: text if factor == 1 else plain(_TYPED.plus(readings[0] * factor))
        for address, text in texts.items()
        if address.field in MONEY_FIELDS
        and text[-1:].isdigit()
        and len(readings := all_readings(text)) == 1
    }


def into(questionnaire: Questionnaire, texts: Texts, currency: Currency, price_year: int) -> Texts:
    """Answers from elsewhere, in this questionnaire's money and silent about their own."""
    amounts = converted(
        texts, factor(currency, price_year, questionnaire.currency, questionnaire.terms)
    )
    return {
        a: amounts.get(a, text) for a, text in texts.items() if a not in (CURRENCY, EXCHANGE_RATE)
    }


def notice(questionnaire: Questionnaire, texts: Texts, currency: Currency, price_year: int) -> str:
    """What `into` does to the amounts, if anything."""
    times = factor(currency, price_year, questionnaire.currency, questionnaire.terms)
    if times == 1 or not converted(texts, times):
        return ""
    rate = "" if currency == EURO else f" at {significant(currency.rate, 8)} for one euro"
    return (
        f"Prices and own costs in {currency.of_year(price_year)}{rate} are converted to "
        f"{questionnaire.money}: they are multiplied by {significant(times, 6)}."
    )
