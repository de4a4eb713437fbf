"""What one edition of a sector changes in another."""

import re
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
_IN_WORDS = {
    "ci": "CI",
    "cost_cis": "CIs of costs",
    "unabated_ef": "unabated emission factors",
    "unabated_ef_band": "allowed band of the unabated factors",
    "tables": "table numbers",
    "savings_price": "price of what is recovered",
    "recovered": "share recovered",
    "weights": "part of the variable cost",
    "classification": "codes",
    "gains_activity": "GAINS activity",
    **{name: name.upper() for name in ("snap", "nfr", "gains", "rains")},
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
            for label, text in _leaves(_SINGULAR.get(name, _capital(_words(name))), value):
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
    return _IN_WORDS.get(name) or name.replace("_", " ")


def in_words(fault: str) -> str:
    """A fault of a sector file, for those who see only the editor."""
    place, colon, problem = fault.partition(": ")
    if not re.fullmatch(r"[a-z_]+(\[[^]]*\]|\.[a-z_]+)*", place):
        return fault
    steps = [
        f"{_SINGULAR.get(name) or _words(name)} {code}" if code else _words(name)
        for name, code in re.findall(r"([a-z_]+)(?:\[([^]]*)\])?", place)
    ]
    problem = re.sub(r"\b(?:[a-z]+[_.])+[a-z]+\b|\bci\b", _key_in_words, problem)
    return _capital(", ".join(steps)) + colon + problem


def _key_in_words(key: re.Match[str]) -> str:
    *part, name = key[0].split(".")
    return f"the table number of the {_words(name)}" if part == ["tables"] else _words(name)


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def changed_units(old: SectorDefinition, new: SectorDefinition) -> list[str]:
    """Answers move as bare numbers, so a new unit would change what they mean."""

    def units(sector: SectorDefinition) -> dict[str, str]:
        found = {"activity": sector.activity.unit}
        found |= {f"prices[{price.code}]": price.default.unit for price in sector.prices}
        for item in sector.combinations if sector.unabated_ef_band is not None else ():
            if item.is_unabated:
                unit = item.emission_factor.unit.replace("g/kg", "kg/t")
                found[f"combinations[{item.code}].emission_factor"] = unit
        return found

    faults = [
        f"{place}: Parties have answered in {unit}, so the unit must stay. Or make a new sector."
        for place, unit in units(old).items()
        if units(new).get(place, unit) != unit
    ]
    if old.pollutant_name != new.pollutant_name:
        faults.append(
            f"pollutant: Parties have answered for {old.pollutant_name}. Make a new sector."
        )
    return faults
