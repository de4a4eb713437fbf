"""Reads and writes sector files. Reading is strict, and names every fault that it finds."""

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

from egtei_site.language import ENGLISH, _, current
from sectors import consistency, limits, schema_faults
from sectors.definition import SectorDefinition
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
    """Which limit of size the text exceeds, as a message; empty if none.

    This runs before parsing, since the parser's cost grows with the square of a key's parts.
    """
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
    """The message for a syntax error. The parser gives its reason only in English."""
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
    return {_nul_replaced(key): _nul_replaced(value) for key, value in data.items()}


def _nul_replaced(value: Any) -> Any:
    if isinstance(value, dict):
        return without_nul(value)
    if isinstance(value, list):
        return [_nul_replaced(item) for item in value]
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
    """The sector that a file's data defines. Raises SectorFileError, with `name` for the file."""
    try:
        sector = SectorDefinition.model_validate(data)
    except ValidationError as error:
        raise SectorFileError(name, schema_faults.described(error, data)) from error
    if faults := consistency.faults(sector):
        raise SectorFileError(name, faults)
    return sector
