"""What one edition of a sector changes in another."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from pydantic import BaseModel

from sectors.definition import SectorDefinition
from sectors.figures import Cost, Figure, Weight

_SINGULAR = {
    "installations": "Installation",
    "primary_measures": "Primary measure",
    "secondary_measures": "Secondary measure",
    "combinations": "Combination",
    "prices": "Price",
}
_NAMING_KEYS = ("code", "title", "name", "printed", "year", "above")


class Difference(NamedTuple):
    label: str
    old: str
    new: str


def between(old: SectorDefinition | None, new: SectorDefinition) -> list[Difference]:
    before, after = _flat(old) if old else {}, _flat(new)
    return [
        Difference(label, before.get(label, ""), after.get(label, ""))
        for label in after | before
        if before.get(label, "") != after.get(label, "")
    ]


def _flat(sector: SectorDefinition) -> dict[str, str]:
    found: dict[str, str] = {}
    # Iterating over the sector itself would also yield whatever it has cached.
    for name in SectorDefinition.model_fields:
        if name not in ("format", "slug", "edition"):
            value = getattr(sector, name)
            for label, text in _leaves(_SINGULAR.get(name, _words(name).capitalize()), value):
                found[label] = f"{found[label]}; {text}" if label in found else text
    return found


def _leaves(label: str, value: Any) -> Iterator[tuple[str, str]]:
    if isinstance(value, Figure | Cost | Weight):
        yield label, _figure(value)
    elif isinstance(value, BaseModel | dict):
        for name, item in dict(value).items():
            if name != "code":
                yield from _leaves(f"{label}, {_words(name)}", item)
    elif isinstance(value, tuple):
        for item in value:
            names = (
                getattr(item, key)
                for key in _NAMING_KEYS
                if key in getattr(type(item), "model_fields", ())
            )
            yield from _leaves(f"{label} {next(names, '')}".strip(), item)
    elif value is not None:
        yield label, _number(value) if isinstance(value, Decimal) else str(value)


def _figure(figure: Figure | Cost | Weight) -> str:
    stated = "not available" if figure.value is None else f"{_number(figure.value)} {figure.unit}"
    details = (
        figure.citation,
        "" if figure.ci is None else f"CI {_number(figure.ci)} %",
        f"Q {figure.quality}" if figure.quality else "",
        figure.note,
    )
    return f"{stated} ({'; '.join(filter(None, details))})"


def _number(value: Decimal) -> str:
    return f"{value.normalize():,f}".replace(",", "\u202f")


def _words(name: str) -> str:
    return name.replace("_", " ")
