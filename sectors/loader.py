"""Reads sector files, strictly, and names every fault that it finds."""

import codecs
import re
import tomllib
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from itertools import accumulate
from pathlib import Path
from typing import Any

import tomli_w
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from egtei_site.language import ENGLISH, LANGUAGES, N_, _, current
from sectors import consistency, limits
from sectors.definition import SectorDefinition
from sectors.faults import fault, quoted
from sectors.figures import NOT_AVAILABLE

_LARGEST_FILE = limits.LARGEST_FILE_MB * 1024 * 1024

# A string that is never closed matches too, so that no text is searched twice.
_STRING_OR_COMMENT = re.compile(
    r"""
      "{3} (?: [^"\\]++ | \\. | "(?!"") )*+ "{0,5}
    | '{3} (?: [^']++ | '(?!'') )*+ '{0,5}
    | " (?: [^"\\\n]++ | \\. )*+ "?
    | ' [^'\n]*+ '?
    | \# [^\n]*+
    """,
    re.VERBOSE | re.DOTALL,
)
_DEEP_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{limits.DEEPEST}}}")
_LONG_INTEGER = re.compile(
    rf"(?<![\w.])(?:0[xob])?(?:_?[0-9a-fA-F]){{{limits.LONGEST_INTEGER + 1}}}"
)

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
_PATTERNS = {
    "slug": N_("{place}: must be lower-case letters, digits and hyphens"),
    "tables": N_('{place}: must be a table number, such as "6.2.1"'),
    "combinations": N_('{place}: needs a code like "01 00 01", and price codes like natural_gas'),
    "prices": N_("{place}: must be lower-case letters, digits and underscores"),
    "handbook": N_("{place}: is not a valid key or Party code"),
    "savings_price": N_("{place}: must be the code of one of the sector's prices"),
}


class SectorFileError(Exception):
    def __init__(self, name: str, faults: list[str]) -> None:
        self.faults = faults
        listed = "".join(f"\n  {item}" for item in faults)
        super().__init__(_("{name} is not a valid sector file:", name=name) + listed)


def load(path: Path) -> SectorDefinition:
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST_FILE + 1)
    except OSError as error:
        why = _("The file cannot be read: {reason}", reason=error.strerror)
        raise SectorFileError(str(path), [why]) from error
    return parse(content, name=str(path))


def parse(content: bytes, *, name: str) -> SectorDefinition:
    if len(content) > _LARGEST_FILE:
        why = _("The file is larger than {size} MB.", size=limits.LARGEST_FILE_MB)
        raise SectorFileError(name, [why])
    return build(read_toml(content, name=name), name=name)


def read_toml(content: bytes, *, name: str) -> dict[str, Any]:
    marked_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if marked_utf16 else "utf-8-sig")
        if why := _past_a_limit(text):
            raise SectorFileError(name, [why])
        return without_nul(tomllib.loads(text, parse_float=Decimal))
    except InvalidOperation as error:
        raise SectorFileError(name, [_too_many_digits()]) from error
    except UnicodeDecodeError as error:
        raise SectorFileError(name, [_("The file is not UTF-8 text. Save it as UTF-8.")]) from error
    except (ValueError, RecursionError) as error:
        raise SectorFileError(name, [_not_toml(str(error))]) from error


def _past_a_limit(text: str) -> str:
    """Found before parsing, since the parser's cost grows with the square of a key's parts."""
    bare = _STRING_OR_COMMENT.sub("s", text)
    if sum(map(bare.count, "=,.[{")) > limits.MOST_ITEMS:
        return _("The file has more than {limit} keys, values and tables.", limit=limits.MOST_ITEMS)
    depths = accumulate(1 if sign in "[{" else -1 for sign in re.findall(r"[][{}]", bare))
    if _DEEP_KEY.search(bare) or max(depths, default=0) > limits.DEEPEST:
        return _(
            "A key, a table or a list is nested more than {limit} levels deep. Check its dots "
            "and brackets.",
            limit=limits.DEEPEST,
        )
    return _too_many_digits() if _LONG_INTEGER.search(bare) else ""


def _too_many_digits() -> str:
    return _("A number in the file has more than {limit} digits.", limit=limits.LONGEST_INTEGER)


def _not_toml(reason: str) -> str:
    """The parser gives its reason only in English."""
    if current() == ENGLISH:
        return f"The file is not TOML: {reason}"
    if found := re.search(r"at line (\d+), column (\d+)", reason):
        return _(
            "The file is not TOML. Check line {line}, column {column}.",
            line=found[1],
            column=found[2],
        )
    return _("The file is not TOML. Check its quotation marks and brackets.")


def without_nul(data: dict[str, Any]) -> dict[str, Any]:
    """PostgreSQL holds no NUL, so each becomes the symbol that stands for it."""
    return {_visible(key): _visible(value) for key, value in data.items()}


def _visible(value: Any) -> Any:
    if isinstance(value, dict):
        return without_nul(value)
    if isinstance(value, list):
        return [_visible(item) for item in value]
    return value.replace("\x00", "␀") if isinstance(value, str) else value


def as_data(sector: SectorDefinition) -> dict[str, Any]:
    """What a file of this sector would hold."""
    data: dict[str, Any] = _for_file(sector.original.model_dump(exclude_defaults=True))
    return data


def as_toml(data: Mapping[str, Any]) -> str:
    return tomli_w.dumps(data, multiline_strings=True)


def _for_file(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _for_file(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_for_file(item) for item in value]
    if isinstance(value, Decimal) and value == value.to_integral_value():
        return int(value)
    return NOT_AVAILABLE if value is None else value


def build(data: Mapping[str, Any], *, name: str) -> SectorDefinition:
    try:
        sector = SectorDefinition.model_validate(data)
    except ValidationError as error:
        found = error.errors(include_url=False, include_input=False)[: limits.MOST_FAULTS]
        described = [_fault(_place(data, item), item) for item in found]
        raise SectorFileError(name, described) from error
    if faults := consistency.faults(sector):
        raise SectorFileError(name, faults)
    return sector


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
    kind, part = error["type"], str(error["loc"][0]) if error["loc"] else ""
    if kind == "string_pattern_mismatch":
        return fault(place, _PATTERNS.get(part, N_('{place}: must be two digits, such as "01"')))
    if kind == "literal_error" and part == "format":
        return fault(place, N_("{place}: must be 1 or 2"))
    if kind == "literal_error" and part == "translations":
        message = N_("{place}: is not a language for translations; use one of {choices}")
        return fault(place, message, choices=", ".join(c for c in LANGUAGES if c != ENGLISH))
    message = _MESSAGES.get(kind, N_("{place}: is not valid"))
    return fault(place, message, example=_EXAMPLE, **error.get("ctx", {}))
