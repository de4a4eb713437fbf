"""The rules for a Party's currency and its exchange rate."""

from decimal import Decimal

from questionnaires.method.answers import CURRENCY, EXCHANGE_RATE, Answers
from questionnaires.method.money import EURO, Currency, currency_codes
from questionnaires.method.problems import Problem, error


def stated_currency(code: str, rate: Decimal | None) -> Currency | None:
    """None where the two answers do not make a currency."""
    if code in ("", EURO.code):
        return EURO if rate in (None, 1) else None
    return Currency(code, rate) if code in currency_codes() and rate and rate > 0 else None


def check_currency(answers: Answers) -> tuple[Currency | None, list[Problem]]:
    code, rate = answers.texts.get(CURRENCY, ""), answers.numbers.get(EXCHANGE_RATE)
    if not answers.unreadable.isdisjoint((CURRENCY, EXCHANGE_RATE)):
        return None, []
    if currency := stated_currency(code, rate):
        return currency, []
    if code in ("", EURO.code):
        message = "Currency: a rate is given, but no other currency. Name it, or clear the rate."
        return None, [error(CURRENCY, message)]
    if code not in currency_codes():
        return None, [
            error(CURRENCY, f"Currency: “{code[:40]}” is not an ISO 4217 code, such as PLN.")
        ]
    message = (
        f"Currency: {code} needs an exchange rate above 0. Enter how many {code} make one euro."
    )
    return None, [error(EXCHANGE_RATE, message)]
