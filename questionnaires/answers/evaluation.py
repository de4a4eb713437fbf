"""Answers are stored as text. This makes that text from what is typed, and evaluates it."""

import re
from collections.abc import Mapping
from decimal import Decimal

from egtei_site.language import _, conventions
from questionnaires.answers.arithmetic import is_formula, work_out
from questionnaires.answers.numbers import (
    NumberError,
    ParsedNumber,
    TwoReadingsError,
    all_readings,
    quote,
    read_number,
    tidy,
)
from questionnaires.method.answers import CURRENCY, EXCHANGE_RATE, Address, Answers, Field
from questionnaires.method.assessment import Assessment, Figures, assess
from questionnaires.method.display import exact, plain
from questionnaires.method.money import EURO, MONEY_FIELDS, Currency
from questionnaires.method.money_rules import stated_currency
from questionnaires.method.problems import Problem, ProblemKind, error, placed, warning
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import Question

Texts = Mapping[Address, str]

RATE_FIELDS = (Field.APPLICATION_RATE, Field.AGGREGATED_RATE, Field.PLANNED_RATE)
_EURO_NAMES = ("€", "euro", "euros", "евро")
_LINE_END = re.compile("\r\n?|[\v\f\x85\u2028\u2029]")
_UNSTORABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def evaluate(
    questionnaire: Questionnaire,
    texts: Texts,
    disputed: frozenset[Address] = frozenset(),
    stored: Figures | None = None,
) -> Assessment:
    """Read, check and compute. Results that depend on a `disputed` answer are withheld."""
    questionnaire = in_stated_currency(questionnaire.in_language(), texts)
    numbers: dict[Address, Decimal] = {}
    words: dict[Address, str] = {}
    problems: list[Problem] = []
    for address, text in texts.items():
        question = questionnaire.questions.get(address)
        if not (question and question.is_number):
            if text:
                words[address] = text
            continue
        try:
            reading = read_number(text, plausible=question.plausible)
        except NumberError as fault:
            why = _why_not_a_share(questionnaire, question, text)
            why = why or _why_not_worked_out(question, text) or fault
            kind = (
                ProblemKind.TWO_READINGS if isinstance(why, TwoReadingsError) else ProblemKind.OTHER
            )
            problems.append(error(address, placed(question.label, str(why)), kind=kind))
            continue
        if reading is None:
            continue
        is_in_euros = reading.symbol == "€" and address.field in MONEY_FIELDS
        if is_in_euros and questionnaire.currency != EURO:
            problems.append(_euros_error(question, text, reading, questionnaire.currency))
            continue
        numbers[address] = reading.value
        if reading.symbol and _has_foreign_symbol(question, reading):
            problems.append(_symbol_warning(question, text, reading))
    unreadable = disputed | {p.address for p in problems if p.is_error and p.address}
    return assess(questionnaire, Answers(numbers, words, unreadable), problems, stored)


def currency_of(texts: Texts) -> Currency | None:
    """The currency that the answers state. None if it or its exchange rate is in error."""
    rate = texts.get(EXCHANGE_RATE, "")
    readings = all_readings(rate)
    if rate and len(readings) != 1:
        return None
    return stated_currency(texts.get(CURRENCY, ""), readings[0] if readings else None)


def in_stated_currency(questionnaire: Questionnaire, texts: Texts) -> Questionnaire:
    return questionnaire.in_currency(currency_of(texts) or EURO)


def normalise(question: Question | None, text: str, decimal_mark: str = "") -> str:
    """The text to keep: a number in its one clear spelling, and anything else as it was typed."""
    text = storable(text)
    if not tidy(text):
        return ""
    if question and question.choices:
        return _choice(question, text)
    if question and question.address == CURRENCY:
        return EURO.code if tidy(text).casefold() in _EURO_NAMES else tidy(text).upper()
    if not (question and question.is_number):
        return text
    if question.address.field in MONEY_FIELDS and (code := re.match("[A-Z]{3}", question.unit)):
        text = re.sub(rf"(?i)^{code[0]}\s*(?=[-−0-9])|(?<=[0-9])\s*{code[0]}$", "", text)
    try:
        reading = read_number(text, plausible=question.plausible, decimal_mark=decimal_mark)
    except NumberError:
        # An input drops line ends, which would join two numbers into one.
        return text.replace("\n", "↵")
    if reading is None:
        return ""
    # Keeping the symbol keeps the warning about it.
    symbol = f" {reading.symbol}" if _has_foreign_symbol(question, reading) else ""
    return plain(reading.value) + symbol


def storable(text: str) -> str:
    """Text that every database and file format takes: control characters become visible ones."""
    return _UNSTORABLE.sub(_visible_character, _LINE_END.sub("\n", text)).strip()


def number_in(question: Question, text: str) -> Decimal | None:
    """The number in a kept text; None for a blank, for words, and for what cannot be read."""
    try:
        reading = read_number(text, plausible=question.plausible) if question.is_number else None
    except NumberError:
        return None
    return reading.value if reading else None


def shown(question: Question, text: str) -> str:
    """A kept text as people see it, in an input or a table. It reads back in any language."""
    value = number_in(question, text)
    if value is None:
        return text
    if text != (digits := plain(value)):
        has_symbol = text in (f"{digits} %", f"{digits} €")
        return text.replace(".", conventions.decimal_mark()) if has_symbol else text
    # A rate needs no fourth decimal to tell 33.333 from thirty-three thousand.
    short = f"{value.normalize():f}"
    unpadded = text == f"{short}0" and number_in(question, short) == value
    return exact(value)[:-1] if unpadded else exact(value)


def in_words(question: Question, text: str) -> str:
    """Like `shown`, with a choice spelt out."""
    return question.choices.get(text) or shown(question, text)


def _euros_error(
    question: Question, text: str, reading: ParsedNumber, currency: Currency
) -> Problem:
    message = _(
        "{place}: {text} is in euros. Enter it in {currency}: {amount} at your rate.",
        place=question.label,
        text=quote(shown(question, text)),
        currency=currency.code,
        amount=exact(reading.value * currency.rate),
    )
    return error(question.address, message)


def _symbol_warning(question: Question, text: str, reading: ParsedNumber) -> Problem:
    message = _(
        "{place}: {text} is read as {value} {unit}. Check the unit.",
        place=question.label,
        text=quote(shown(question, text)),
        value=exact(reading.value),
        unit=conventions.unit(question.unit),
    )
    return warning(question.address, message)


def _why_not_a_share(
    questionnaire: Questionnaire, question: Question, text: str
) -> NumberError | None:
    """Explain a rate that was entered in the activity's unit and could not be converted."""
    unit = questionnaire.sector.activity_unit
    if question.address.field not in RATE_FIELDS or not text.endswith(f" {unit}"):
        return None
    try:
        reading = read_number(text.removesuffix(f" {unit}"))
    except NumberError as fault:
        return fault
    amount = f"{exact(reading.value)} {conventions.unit(unit)}" if reading else text
    return NumberError(
        _(
            "{text} is not yet a share of the activity. Give that year's activity, above 0, "
            "then enter this amount again or enter a percentage.",
            text=quote(amount),
        )
    )


def _why_not_worked_out(question: Question, text: str) -> NumberError | None:
    """Explain a formula that the grid could not work out. One from a file is never worked out."""
    try:
        if is_formula(text):
            work_out(text, in_per_cent=question.unit == "%")
    except NumberError as fault:
        return fault
    return None


def _has_foreign_symbol(question: Question, reading: ParsedNumber) -> bool:
    return reading.symbol not in question.unit


def _choice(question: Question, text: str) -> str:
    """The code of the choice that the text spells, or else the text."""
    wanted = tidy(text).casefold()
    for code, spelling in question.spellings():
        if wanted == tidy(spelling).casefold():
            return str(code)
    return text


def _visible_character(match: re.Match[str]) -> str:
    point = ord(match[0])
    return chr(0x2400 + point) if point < 0x20 else "\ufffd"
