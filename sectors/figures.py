"""A published figure: a number with its unit and the place that it comes from."""

from decimal import Decimal
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StrictBool,
    StrictInt,
    StringConstraints,
    ValidationInfo,
)

from egtei_site.language import _

NOT_AVAILABLE = "NA"


def _unquoted(value: Any, info: ValidationInfo) -> Any:
    # The database holds decimals as JSON strings; a file must hold real numbers.
    if info.mode == "python" and (isinstance(value, bool) or not isinstance(value, int | Decimal)):
        raise ValueError("not a number")
    return value


def _none_if_not_available(value: Any) -> Any:
    return None if value == NOT_AVAILABLE else value


def with_short_exponent(value: Decimal) -> Decimal:
    """The same number, safe to print: 0e-999999999 would have a thousand million zeros."""
    return value.normalize() if abs(int(value.as_tuple().exponent)) > 100 else value


Number = Annotated[
    Decimal, Field(max_digits=15), BeforeValidator(_unquoted), AfterValidator(with_short_exponent)
]
Positive = Annotated[Number, Field(gt=0)]
NotNegative = Annotated[Number, Field(ge=0)]
Percentage = Annotated[Number, Field(ge=0, le=100)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
Prose = Annotated[str, StringConstraints(strip_whitespace=True, max_length=5000)]


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Provenance(Frozen):
    unit: Name
    source: Name
    quality: Annotated[StrictInt, Field(ge=1, le=5)] | None = None
    ci: NotNegative | None = None
    assumed: StrictBool = False
    note: Prose = ""

    @property
    def citation(self) -> str:
        """The source in words: a bare number is a table of the sector's document."""
        if self.assumed:
            return _("Assumed: {source}", source=self.source)
        is_table = self.source.replace(".", "").isdigit()
        return _("Table {number}", number=self.source) if is_table else self.source


class Figure(Provenance):
    value: NotNegative


class Weight(Provenance):
    """A part of a variable cost. It is negative for an input that the measure saves."""

    value: Number


class Cost(Provenance):
    """The one kind of figure that a document may give as not available."""

    value: Annotated[Number | None, BeforeValidator(_none_if_not_available)]
