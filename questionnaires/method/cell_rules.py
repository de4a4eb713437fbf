"""The rules that look at one answer alone: that it is asked, and that it lies in its range."""

from collections.abc import Callable
from decimal import Decimal

from questionnaires.method.answers import CI_FIELDS, RATES_TABLE, Address, Answers, Field
from questionnaires.method.display import exact
from questionnaires.method.problems import Kind, Problem, error, warning
from questionnaires.method.questions import (
    LONGEST_LIFETIME,
    LONGEST_TEXT,
    PRICE_FACTOR,
    USUAL_CI,
    Question,
    Questionnaire,
)

_NOT_NEGATIVE = "It cannot be negative. Enter 0 or more."


def check_cells(questionnaire: Questionnaire, answers: Answers) -> list[Problem]:
    asked = questionnaire.questions
    found: list[Problem | None] = [
        error(address, why_not_asked(questionnaire, address))
        for address in answers.addresses
        if address not in asked
    ]
    for address, value in answers.numbers.items():
        if question := asked.get(address):
            found.append(_NUMBER_RULES.get(address.field, _out_of_range)(question, value))
    found += [_bad_text(asked[a], text) for a, text in answers.texts.items() if a in asked]
    return [problem for problem in found if problem]


def _out_of_range(question: Question, value: Decimal) -> Problem | None:
    low, high, unit = question.minimum, question.maximum, question.unit
    if (low is None or value >= low) and (high is None or value <= high):
        return None
    if low is not None and high is not None:
        advice = f"Enter a value from {exact(low)} to {exact(high)} {unit}."
        if question.address.field == Field.UNABATED_EF and question.default:
            band = exact(100 * (high / question.default - 1))
            advice = f"It must stay within ±{band} % of {exact(question.default)}. {advice}"
    else:
        advice = _NOT_NEGATIVE
    return _refusal(question, value, advice)


def _bad_lifetime(question: Question, value: Decimal) -> Problem | None:
    if 0 < value <= LONGEST_LIFETIME:
        return None
    advice = f"Enter a number of years above 0 and up to {exact(LONGEST_LIFETIME)}."
    return _refusal(question, value, advice)


def _bad_size(question: Question, value: Decimal) -> Problem | None:
    return None if value > 0 else _refusal(question, value, "Enter a size above 0.")


def _refusal(question: Question, value: Decimal, advice: str) -> Problem:
    stated = f"{question.place}: the {question.subject} is {exact(value)} {question.unit}."
    return error(question.address, f"{stated} {advice}", kind=Kind.OUT_OF_RANGE)


def _bad_ci(question: Question, value: Decimal) -> Problem | None:
    if value < 0:
        return _refusal(question, value, _NOT_NEGATIVE)
    if value <= USUAL_CI:
        return None
    doubt = "Is it a figure that belongs in the column before?"
    if question.maximum is not None and value > question.maximum:
        return _refusal(question, value, f"{doubt} A CI is at most {exact(question.maximum)} %.")
    stated = f"{question.place}: the CI is {exact(value)} %, which is above {USUAL_CI} %."
    return warning(question.address, f"{stated} {doubt}")


def _bad_price(question: Question, value: Decimal) -> Problem | None:
    default, unit = question.default, question.unit
    if (problem := _out_of_range(question, value)) or default is None:
        return problem
    if value > default * PRICE_FACTOR:
        how = "more than five times"
    elif value * PRICE_FACTOR < default:
        how = "less than a fifth of"
    else:
        return None
    shown = exact(question.shown_default or default)
    return warning(
        question.address,
        f"{question.place}: {exact(value)} {unit} is {how} the default of {shown}. "
        f"Check that your price is in {unit}.",
    )


_NUMBER_RULES: dict[str, Callable[[Question, Decimal], Problem | None]] = {
    Field.LIFETIME: _bad_lifetime,
    Field.CAPACITY: _bad_size,
    Field.EXCHANGE_RATE: lambda question, value: None,  # checked with its currency
    Field.PRICE: _bad_price,
    **dict.fromkeys(CI_FIELDS, _bad_ci),
}


def _bad_text(question: Question, text: str) -> Problem | None:
    if question.choices and text not in question.choices:
        options = " or ".join(f"“{label}” ({code})" for code, label in question.choices.items())
        return error(question.address, f"{question.label}: choose {options}.")
    if len(text) > LONGEST_TEXT:
        return error(question.address, too_long(question, text))
    return None


def too_long(question: Question, text: str) -> str:
    return (
        f"{question.label}: the text has {exact(Decimal(len(text)))} characters. "
        f"Shorten it to {exact(Decimal(LONGEST_TEXT))}."
    )


def why_not_asked(questionnaire: Questionnaire, address: Address) -> str:
    """Say which part of an address the questionnaire does not have, and what it has instead."""
    name, code, year = address
    sector = questionnaire.sector.name
    if name not in list(Field):
        return f"“{name}” is not a field. Use one of: {', '.join(Field)}."
    alike = questionnaire.by_field.get(name)
    if not alike:
        what = "choice of rates table" if address == RATES_TABLE else f"table for “{name}”"
        return f"{sector} has no {what}. Remove this answer, or check the sector."
    codes = list(dict.fromkeys(other.code for other in alike))
    if code not in codes:
        if codes == [""]:
            return f"“{name}” takes no code. Leave the code empty."
        if not code:
            return f"“{name}” needs a code. Use one of: {', '.join(codes)}."
        if " " in codes[0]:
            return (
                f"{sector} has no combination {code}. It has {', '.join(codes)}. "
                "If a measure is missing, ask the secretariat to add it."
            )
        return f"{sector} has no code “{code}” for “{name}”. Use one of: {', '.join(codes)}."
    years = [str(other.year) for other in alike if other.code == code and other.year]
    if not years:
        return f"“{name}” takes no year. Leave the year empty."
    stated = f"is not asked for {year}" if year else "needs a year"
    return f"“{name}” {stated}. Use one of: {', '.join(years)}."
