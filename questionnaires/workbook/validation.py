"""What a spreadsheet accepts in an input cell, as options of XlsxWriter's `data_validation`."""

from decimal import Decimal
from typing import Any

from egtei_site.language import _, conventions, ngettext
from questionnaires.method.display import exact
from questionnaires.method.questions import LONGEST_TEXT, Question
from questionnaires.workbook.xml_text import xml_safe

_NO_LIMIT = 1e15
# Excel's own limits, in characters.
_LONGEST_TITLE = 32
_LONGEST_MESSAGE = 255


def of_number(question: Question) -> dict[str, Any]:
    low, high = question.minimum, question.maximum
    unit = _("Unit: {unit}", unit=conventions.unit(question.unit))
    return _rule(
        f"{_allowed(low, high)} {unit}",
        validate="decimal",
        criteria="between",
        minimum=-_NO_LIMIT if low is None else float(low),
        maximum=_NO_LIMIT if high is None else float(high),
    )


def of_choice(labels: list[str]) -> dict[str, Any]:
    return _rule(_("Choose from the list."), validate="list", source=labels)


def of_text() -> dict[str, Any]:
    message = ngettext(
        "Keep the text within {count} character.",
        "Keep the text within {count} characters.",
        LONGEST_TEXT,
    )
    return _rule(message, validate="length", criteria="<=", value=LONGEST_TEXT)


def _rule(message: str, **options: Any) -> dict[str, Any]:
    return {
        # Translators: at most 32 characters.
        "error_title": _("Check this answer")[:_LONGEST_TITLE],
        "error_message": xml_safe(message)[:_LONGEST_MESSAGE],
        **options,
    }


def _allowed(low: Decimal | None, high: Decimal | None) -> str:
    if low is None:
        return _("Enter a number.")
    if high is None:
        return _("Enter {low} or more.", low=exact(low))
    return _("Enter a number from {low} to {high}.", low=exact(low), high=exact(high))
