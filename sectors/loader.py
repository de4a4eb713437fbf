"""Reads sector files, strictly, and names every fault that it finds."""

import codecs
import tomllib
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

import tomli_w
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from sectors import consistency
from sectors.definition import SectorDefinition
from sectors.figures import NOT_AVAILABLE

DATA_FOLDER = Path(__file__).parent / "data"

_MESSAGES = {
    "missing": "is missing",
    "extra_forbidden": "is not a known key; check its spelling",
    "string_type": 'must be text in quotes, such as "01"',
    "model_type": 'must be a table, such as { value = 11, unit = "kg/t", source = "5.3.1" }',
    "string_too_short": "must not be empty",
    "tuple_type": "must be a list",
}
_PATTERNS = {
    "slug": "must be lower-case letters, digits and hyphens",
    "tables": 'must be a table number, such as "6.2.1"',
    "combinations": 'needs a code like "01 00 01", and price codes like natural_gas',
    "prices": "must be lower-case letters, digits and underscores",
    "handbook": "is not a valid key or Party code",
    "savings_price": "must be the code of one of the sector's prices",
}


class SectorFileError(Exception):
    def __init__(self, name: str, faults: list[str]) -> None:
        self.faults = faults
        listed = "".join(f"\n  {fault}" for fault in faults)
        super().__init__(f"{name} is not a valid sector file:{listed}")


def bundled_files() -> dict[str, Path]:
    """The sectors that ship with the package, by slug. Those outside a subfolder lead."""
    paths = (*sorted(DATA_FOLDER.glob("*.toml")), *sorted(DATA_FOLDER.glob("*/*.toml")))
    return {path.stem: path for path in paths}


def load(path: Path) -> SectorDefinition:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise SectorFileError(str(path), [f"it cannot be read: {error.strerror}"]) from error
    return parse(content, name=str(path))


def parse(content: bytes, *, name: str) -> SectorDefinition:
    return build(read_toml(content, name=name), name=name)


def read_toml(content: bytes, *, name: str) -> dict[str, Any]:
    marked_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if marked_utf16 else "utf-8-sig")
        return without_nul(tomllib.loads(text, parse_float=Decimal))
    except UnicodeDecodeError as error:
        raise SectorFileError(name, ["it is not UTF-8 text; save it as UTF-8"]) from error
    except (ValueError, RecursionError) as error:
        raise SectorFileError(name, [f"it is not TOML: {error}"]) from error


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
    data: dict[str, Any] = _for_file(sector.model_dump(exclude_defaults=True))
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
        described = [f"{_place(data, item)}: {_message(item)}" for item in error.errors()]
        raise SectorFileError(name, described) from error
    if faults := consistency.faults(sector):
        raise SectorFileError(name, faults)
    return sector


def _place(data: Any, error: ErrorDetails) -> str:
    """The path to a fault, with entries named by their code rather than by their position."""
    place = ""
    for step in error["loc"]:
        if isinstance(step, int):
            data = data[step]
            code = data.get("code") if isinstance(data, Mapping) else None
            place += f"[{code}]" if isinstance(code, str) else f"[entry {step + 1}]"
        else:
            data = data.get(step) if isinstance(data, Mapping) else None
            place += f".{step}"
    return place.lstrip(".")


def _message(error: ErrorDetails) -> str:
    if error["type"] == "string_pattern_mismatch":
        return _PATTERNS.get(str(error["loc"][0]), 'must be two digits, such as "01"')
    plain = error["msg"].removeprefix("Value error, ").replace("Input should", "must")
    return _MESSAGES.get(error["type"], plain)
