"""The rules that look at one answer alone: that it is asked, and that it lies in its range."""

from collections.abc import Callable, Iterable
from decimal import Decimal

from egtei_site.language import N_, _, conventions, ngettext
from questionnaires.method import gross_mistakes
from questionnaires.method.answers import (
    APPLICABILITY_FIELDS,
    CI_FIELDS,
    RATES_TABLE,
    Address,
    Answers,
    Field,
)
from questionnaires.method.display import exact
from questionnaires.method.grouping import alternatives
from questionnaires.method.problems import Problem, ProblemKind, error, warning
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import (
    LONGEST_LIFETIME,
    LONGEST_TEXT,
    PRICE_FACTOR,
    USUAL_CI,
    Question,
)

_NOT_NEGATIVE = N_("The value cannot be negative. Enter 0 or more.")
_STATED: dict[str, str] = {
    Field.PRICE: N_("{place}: the price is {value} {unit}."),
    Field.ACTIVITY: N_("{place}: the activity is {value} {unit}."),
    Field.TOTAL_ACTIVITY: N_("{place}: the total to split is {value} {unit}."),
    **dict.fromkeys(CI_FIELDS, N_("{place}: the CI is {value} {unit}.")),
    **dict.fromkeys(
        (Field.APPLICATION_RATE, Field.AGGREGATED_RATE),
        N_("{place}: the application rate is {value} {unit}."),
    ),
    Field.PLANNED_RATE: N_("{place}: the planned rate is {value} {unit}."),
    **dict.fromkeys(APPLICABILITY_FIELDS, N_("{place}: the applicability is {value} {unit}.")),
    Field.UNABATED_EF: N_("{place}: the unabated emission factor is {value} {unit}."),
    Field.INVESTMENT: N_("{place}: the investment is {value} {unit}."),
    Field.FIXED_COST: N_("{place}: the fixed operating cost is {value} {unit}."),
    Field.CAPACITY: N_("{place}: the plant size is {value} {unit}."),
}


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
    low, high = question.minimum, question.maximum
    if (low is None or value >= low) and (high is None or value <= high):
        return None
    if low is None or high is None:
        return _refusal(question, value, _(_NOT_NEGATIVE))
    unit = conventions.unit(question.unit)
    advice = _(
        "Enter a value from {low} to {high} {unit}.", low=exact(low), high=exact(high), unit=unit
    )
    if question.band is not None and question.default:
        # Translators: "It" is the unabated emission factor.
        limit = _(
            "It must stay within ±{band} % of {default}.",
            band=exact(question.band),
            default=exact(question.default),
        )
        return _refusal(question, value, limit, advice)
    return _refusal(question, value, advice)


def _bad_lifetime(question: Question, value: Decimal) -> Problem | None:
    if 0 < value <= LONGEST_LIFETIME:
        return None
    stated = ngettext(
        "{place}: the lifetime is {count} year.",
        "{place}: the lifetime is {count} years.",
        value,
        place=question.place,
        count=exact(value),
    )
    advice = _("Enter a number of years above 0 and up to {most}.", most=exact(LONGEST_LIFETIME))
    return error(question.address, f"{stated} {advice}", kind=ProblemKind.OUT_OF_RANGE)


def _bad_size(question: Question, value: Decimal) -> Problem | None:
    return None if value > 0 else _refusal(question, value, _("Enter a size above 0."))


def _refusal(question: Question, value: Decimal, *advice: str) -> Problem:
    message = _STATED[question.address.field]
    unit = conventions.unit(question.unit)
    stated = _(message, place=question.place, value=exact(value), unit=unit)
    return error(question.address, " ".join((stated, *advice)), kind=ProblemKind.OUT_OF_RANGE)


def _bad_ci(question: Question, value: Decimal) -> Problem | None:
    if value < 0:
        return _refusal(question, value, _(_NOT_NEGATIVE))
    if value <= USUAL_CI:
        return None
    doubt = _("Is it a figure that belongs in the column before?")
    if question.maximum is not None and value > question.maximum:
        limit = _("A CI is at most {most} %.", most=exact(question.maximum))
        return _refusal(question, value, doubt, limit)
    stated = _(
        "{place}: the CI is {value} %, which is above {usual} %.",
        place=question.place,
        value=exact(value),
        usual=exact(USUAL_CI),
    )
    return warning(question.address, f"{stated} {doubt}")


def _bad_price(question: Question, value: Decimal) -> Problem | None:
    default = question.default
    problem = _out_of_range(question, value)
    if problem or default is None:
        return problem
    is_slip = gross_mistakes.is_slip(value, default)
    if is_slip:
        message = N_("{place}: {value} {unit}, against a default of {default}.")
    elif value > default * PRICE_FACTOR:
        message = N_("{place}: {value} {unit} is more than five times the default of {default}.")
    elif value * PRICE_FACTOR < default:
        message = N_("{place}: {value} {unit} is less than a fifth of the default of {default}.")
    else:
        return None
    shown = exact(question.shown_default or default)
    unit = conventions.unit(question.unit)
    stated = _(message, place=question.place, value=exact(value), unit=unit, default=shown)
    advice = _("Check that your price is in {unit}.", unit=unit)
    if not is_slip:
        return warning(question.address, f"{stated} {advice}")
    slip = gross_mistakes.advice(gross_mistakes.times_apart(value, default))
    return warning(question.address, f"{stated} {slip}", kind=ProblemKind.PROBABLY_WRONG)


_NUMBER_RULES: dict[str, Callable[[Question, Decimal], Problem | None]] = {
    Field.LIFETIME: _bad_lifetime,
    Field.CAPACITY: _bad_size,
    Field.EXCHANGE_RATE: lambda question, value: None,  # checked with its currency
    Field.PRICE: _bad_price,
    **dict.fromkeys(CI_FIELDS, _bad_ci),
}


def _bad_text(question: Question, text: str) -> Problem | None:
    if question.choices and text not in question.choices:
        options = alternatives(
            _("“{label}” ({code})", label=label, code=code)
            for code, label in question.choices.items()
        )
        message = _("{place}: choose {options}.", place=question.label, options=options)
        return error(question.address, message)
    if len(text) > LONGEST_TEXT:
        return error(question.address, too_long(question, text))
    return None


def too_long(question: Question, text: str) -> str:
    return ngettext(
        "{place}: the text has {count} character. Shorten it to {most}.",
        "{place}: the text has {count} characters. Shorten it to {most}.",
        len(text),
        place=question.label,
        count=exact(Decimal(len(text))),
        most=exact(Decimal(LONGEST_TEXT)),
    )


def why_not_asked(questionnaire: Questionnaire, address: Address) -> str:
    """Say which part of an address the questionnaire does not have, and what it has instead."""
    name, code, year = address
    sector = questionnaire.sector.in_language().name
    if name not in list(Field):
        return _one_of(_("“{field}” is not a field.", field=name), Field)
    alike = questionnaire.by_field.get(name)
    if not alike and name == Field.PLANNED_RATE:
        return _("This round does not ask for additional measures (WAM). Remove the planned rates.")
    if not alike:
        if address == RATES_TABLE:
            stated = _("{sector} has no choice of rates table.", sector=sector)
        else:
            stated = _("{sector} has no table for “{field}”.", sector=sector, field=name)
        return " ".join((stated, _("Remove this answer, or check the sector.")))
    codes = list(dict.fromkeys(other.code for other in alike))
    if code not in codes:
        return _why_not_the_code(sector, address, codes)
    years = [str(other.year) for other in alike if other.code == code and other.year]
    if not years:
        return _("“{field}” takes no year. Leave the year empty.", field=name)
    if not year:
        return _one_of(_("“{field}” needs a year.", field=name), years)
    return _one_of(_("“{field}” is not asked for {year}.", field=name, year=year), years)


def _why_not_the_code(sector: str, address: Address, codes: list[str]) -> str:
    name, code = address.field, address.code
    if codes == [""]:
        return _("“{field}” takes no code. Leave the code empty.", field=name)
    if not code:
        return _one_of(_("“{field}” needs a code.", field=name), codes)
    if " " in codes[0]:
        return _(
            "{sector} has no combination {code}. It has {codes}. "
            "If a measure is missing, ask the secretariat to add it.",
            sector=sector,
            code=code,
            codes=", ".join(codes),
        )
    stated = _("{sector} has no code “{code}” for “{field}”.", sector=sector, code=code, field=name)
    return _one_of(stated, codes)


def _one_of(stated: str, allowed: Iterable[str]) -> str:
    return " ".join((stated, _("Use one of: {allowed}.", allowed=", ".join(allowed))))
