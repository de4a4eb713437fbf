"""Words pydantic's errors about a sector file for the author of that file."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from egtei_site.language import ENGLISH, LANGUAGES, N_, _
from sectors.faults import fault, quoted
from sectors.limits import MOST_FAULTS

_NOT_A_WHOLE_NUMBER = N_("{place}: must be a whole number without quotes")
# Translators: examples of what to write in a file keep their decimal point and straight quotes.
_NOT_A_NUMBER = N_("{place}: must be a number without quotes, with a decimal point, such as 39.4")
_TOO_MANY_DIGITS = N_("{place}: has too many digits; the limit is {max_digits}")
# By pydantic's type of error. The parts are those of the error's context.
_MESSAGES = {
    # Translators: the place is a key of a sector file, or its name, and has no fixed gender.
    "missing": N_("{place}: is missing"),
    "extra_forbidden": N_("{place}: is not a known key; check its spelling"),
    "string_type": N_('{place}: must be text in quotes, such as "01"'),
    "model_type": N_("{place}: must be a table, such as {example}"),
    "dict_type": N_("{place}: must be a table of keys and values"),
    "string_too_short": N_("{place}: must not be empty"),
    "string_too_long": N_("{place}: has too many characters; the limit is {max_length}"),
    "tuple_type": N_("{place}: must be a list"),
    "bool_type": N_("{place}: must be true or false, without quotes"),
    "finite_number": N_("{place}: must be a finite number"),
    "greater_than": N_("{place}: must be above {gt}"),
    "greater_than_equal": N_("{place}: must be {ge} or more"),
    "less_than_equal": N_("{place}: must be {le} or less"),
    "decimal_max_digits": _TOO_MANY_DIGITS,
    "value_error": _NOT_A_NUMBER,
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float"), _NOT_A_WHOLE_NUMBER),
}
_EXAMPLE = '{ value = 11, unit = "kg/t", source = "5.3.1" }'
# For a text that misses its pattern, by the key at the top of the file.
_PATTERNS = {
    "slug": N_("{place}: must be lower-case letters, digits and hyphens"),
    "tables": N_('{place}: must be a table number, such as "6.2.1"'),
    "combinations": N_('{place}: needs a code like "01 00 01", and price codes like natural_gas'),
    "prices": N_("{place}: must be lower-case letters, digits and underscores"),
    "handbook": N_("{place}: is not a valid key or Party code"),
    "savings_price": N_("{place}: must be the code of one of the sector's prices"),
}


def described(error: ValidationError, data: Mapping[str, Any]) -> list[str]:
    """A fault for each of the first errors that pydantic found in this data."""
    details = error.errors(include_url=False, include_input=False)[:MOST_FAULTS]
    return [_fault(_place(data, item), item) for item in details]


def _place(data: Any, error: ErrorDetails) -> str:
    """The path to a fault, with entries named by their code rather than by their position."""
    if error["loc"][:1] == ("translations",):
        steps = [str(step) for step in error["loc"] if step != "[key]"]
        return ".".join((*steps[:2], *map(quoted, steps[2:])))
    place = ""
    for step in error["loc"]:
        if isinstance(step, int):
            data = data[step]
            code = data.get("code") if isinstance(data, Mapping) else None
            name = code if isinstance(code, str) else _("entry {number}", number=step + 1)
            place += f"[{name}]"
        else:
            data = data.get(step) if isinstance(data, Mapping) else None
            place += f".{step}"
    return place.lstrip(".")


def _fault(place: str, error: ErrorDetails) -> str:
    kind = error["type"]
    part = str(error["loc"][0]) if error["loc"] else ""
    if kind == "string_pattern_mismatch":
        return fault(place, _PATTERNS.get(part, N_('{place}: must be two digits, such as "01"')))
    if kind == "literal_error" and part == "format":
        return fault(place, N_("{place}: must be 1 or 2"))
    if kind == "literal_error" and part == "translations":
        message = N_("{place}: is not a language for translations; use one of {choices}")
        return fault(place, message, choices=", ".join(c for c in LANGUAGES if c != ENGLISH))
    message = _MESSAGES.get(kind, N_("{place}: is not valid"))
    return fault(place, message, example=_EXAMPLE, **error.get("ctx", {}))
