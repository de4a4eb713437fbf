"""The rules for a Party's currency and its exchange rate."""

from collections.abc import Iterator
from decimal import Decimal

from egtei_site.language import _, conventions
from questionnaires.method.answers import CURRENCY, EXCHANGE_RATE, Answers, Field
from questionnaires.method.display import exact
from questionnaires.method.inputs import Inputs
from questionnaires.method.money import EURO, Currency, currency_codes
from questionnaires.method.problems import Problem, error, warning

# No currency is worth much more than three euros.
LOWEST_RATE = Decimal("0.3")
# An own cost this many times off its default is far from it.
_FAR = Decimal(3)


def stated_currency(code: str, rate: Decimal | None) -> Currency | None:
    """The currency that a code and a rate state; None if they do not make one."""
    if code in ("", EURO.code):
        return EURO if rate in (None, 1) else None
    return Currency(code, rate) if code in currency_codes() and rate and rate > 0 else None


def check_currency(answers: Answers) -> tuple[Currency | None, list[Problem]]:
    code, rate = answers.texts.get(CURRENCY, ""), answers.numbers.get(EXCHANGE_RATE)
    if not answers.unreadable.isdisjoint((CURRENCY, EXCHANGE_RATE)):
        return None, []
    if currency := stated_currency(code, rate):
        if currency.rate < LOWEST_RATE:
            return currency, [warning(EXCHANGE_RATE, _upside_down(currency))]
        return currency, []
    if code in ("", EURO.code):
        message = _("Currency: a rate is given, but no other currency. Name it, or clear the rate.")
        return None, [error(CURRENCY, message)]
    if code not in currency_codes():
        message = _("Currency: “{code}” is not an ISO 4217 code, such as PLN.", code=code[:40])
        return None, [error(CURRENCY, message)]
    message = _(
        "Currency: {code} needs an exchange rate above 0. Enter how many {code} make one euro.",
        code=code,
    )
    return None, [error(EXCHANGE_RATE, message)]


def _upside_down(currency: Currency) -> str:
    return _(
        "Currency: this rate makes one euro {rate} {code}. "
        "Enter how many {code} make one euro, not the reverse.",
        rate=exact(currency.rate),
        code=currency.code,
    )


def check_amounts(inputs: Inputs) -> Iterator[Problem]:
    """In another currency, an own cost far from its default was probably typed in euros."""
    questionnaire = inputs.questionnaire
    if questionnaire.currency == EURO:
        return
    for address, value in inputs.answers.numbers.items():
        question = questionnaire.questions.get(address)
        if address.field not in (Field.INVESTMENT, Field.FIXED_COST) or not question:
            continue
        default = question.shown_default
        has_own_size = inputs.is_own(address._replace(field=Field.CAPACITY))
        if value <= 0 or not default or has_own_size:
            continue
        if not 1 / _FAR <= value / default <= _FAR:
            message = _(
                "{place}: {value} {unit} is far from the default, {default}. Check the currency.",
                place=question.label,
                value=exact(value),
                unit=conventions.unit(question.unit),
                default=exact(default),
            )
            yield warning(address, message)
