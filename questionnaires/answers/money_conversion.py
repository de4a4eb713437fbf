"""Amounts of money that were typed in one currency or price year, in another."""

from decimal import Context, Decimal

from egtei_site.language import N_, _
from questionnaires.answers.evaluation import Texts
from questionnaires.answers.numbers import all_readings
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
    if currency == EURO:
        # Translators: {old} and {new} are such as "euros of 2000" and "PLN of 2020".
        message = N_(
            "Prices and own costs in {old} are converted to {new}: they are multiplied by {factor}."
        )
    else:
        # Translators: {old} and {new} are such as "PLN of 2020" and "euros of 2000".
        message = N_(
            "Prices and own costs in {old} at {rate} for one euro are converted to {new}: "
            "they are multiplied by {factor}."
        )
    return _(
        message,
        old=currency.of_year(price_year),
        new=questionnaire.money,
        rate=significant(currency.rate, 8),
        factor=significant(times, 6),
    )
