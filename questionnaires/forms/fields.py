"""Number fields for the forms outside the questionnaire's tables."""

from decimal import Decimal
from typing import Any

from django import forms

from egtei_site.language import _
from questionnaires.answers.numbers import NumberError, Range, read_number
from questionnaires.method.display import exact
from sectors.figures import NOT_AVAILABLE


def number_input(**attrs: Any) -> forms.TextInput:
    """Not type="number": that changes under the scroll wheel and drops what it cannot parse."""
    return forms.TextInput(
        {"inputmode": "decimal", "autocomplete": "off", "class": "number", **attrs}
    )


class NumberField(forms.Field):
    """A number outside the questionnaire, read as those inside it are."""

    def __init__(self, *, within: Range | None = None, signed: bool = False, **kwargs: Any) -> None:
        super().__init__(widget=number_input(), **kwargs)
        self.within = within
        self.signed = signed

    def prepare_value(self, value: Any) -> Any:
        return exact(Decimal(value)) if isinstance(value, int | Decimal) else value

    def to_python(self, value: Any) -> Any:
        try:
            reading = read_number(value or "", plausible=self.within)
        except NumberError as error:
            # Some of these messages are written to follow a label.
            message = str(error)
            raise forms.ValidationError(message[0].upper() + message[1:]) from error
        if reading is None:
            return None
        if reading.symbol == "%" and self.within not in (PERCENTAGE, CI):
            raise forms.ValidationError(_("This figure is not a percentage."))
        if self.within and not self.within[0] <= reading.value <= self.within[1]:
            low, high = map(exact, self.within)
            raise forms.ValidationError(
                _("Enter a number from {low} to {high}.", low=low, high=high)
            )
        if reading.value < 0 and not self.signed:
            raise forms.ValidationError(_("Enter 0 or more."))
        if reading.value % 1:
            return reading.value + 0  # rounds it to Decimal's precision
        return Decimal(int(reading.value))


class CostField(NumberField):
    """A number, or NA for a cost that is not known."""

    def to_python(self, value: Any) -> Any:
        is_unknown = (value or "").replace("/", "").strip().upper() == NOT_AVAILABLE
        return NOT_AVAILABLE if is_unknown else super().to_python(value)


PERCENTAGE = (Decimal(0), Decimal(100))
CI = (Decimal(0), Decimal(999))
