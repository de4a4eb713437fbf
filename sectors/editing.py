"""Changes to a sector's data, in the shape of its file, that keep its parts consistent."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from sectors.definition import KG_IN, NO_MEASURE, joined
from sectors.figures import NOT_AVAILABLE
from sectors.pollutants import POLLUTANTS, proper_name
from sectors.price_index import DOCUMENT_PRICE_YEAR
from sectors.prices import COUNTRY_PRICES
from sectors.translations import DERIVED, NO_SECONDARY_MEASURE, USUAL_PRACTICES, texts_of

Data = dict[str, Any]

LISTS = ("installations", "primary_measures", "secondary_measures", "prices")
COST_UNITS = {"investment": "€", "fixed_cost": "€/y", "variable_cost": "€/y"}
_OPTIONAL_UNITS = {"lifetime": "y", "applicability": "%", "recovered": "%"}
_FIGURE_IN_A_FORMULA = re.compile(r"""(\w+)\s*\(\s*["']([0-9 ]+)["']""")


def blank() -> Data:
    return {
        "format": 2,
        "edition": 1,
        "installations": [],
        "primary_measures": [{"code": NO_MEASURE, "name": USUAL_PRACTICES}],
        "secondary_measures": [{"code": NO_MEASURE, "name": NO_SECONDARY_MEASURE}],
        "combinations": [],
    }


def get(data: Mapping[str, Any], path: str) -> Any:
    """The value at a path such as "activity.unit"; None if there is none."""
    found: Any = data
    for step in path.split("."):
        found = found.get(step) if found else None
    return found


def put(data: Data, path: str, value: Any) -> None:
    """Set the value at a dotted path. TOML has no null, so an empty value removes the key."""
    *parents, last = path.split(".")
    for step in parents:
        data = data.setdefault(step, {})
    if value in (None, "", []):
        data.pop(last, None)
    else:
        data[last] = value


def set_activity_unit(data: Data, unit: str) -> None:
    if get(data, "activity.unit") != unit:
        for installation in data["installations"]:
            if "capacity" in installation:
                installation["capacity"]["unit"] = f"{unit}/y"
        for factor in (item["emission_factor"] for item in data["combinations"]):
            factor["unit"] = f"{_mass(factor['unit'])}/{unit}"
    put(data, "activity.unit", unit)


def _mass(ef_unit: str) -> str:
    """The unit of the pollutant's mass in an emission factor: "g" of "g/m²". 1 g/kg is 1 kg/t."""
    return "kg" if ef_unit == "g/kg" else ef_unit.partition("/")[0]


def _in_kg(item: Data) -> Decimal:
    factor = item["emission_factor"]
    return Decimal(factor["value"]) * KG_IN[_mass(factor["unit"])]


def ef_units(data: Data) -> list[str]:
    """The units that an emission factor may have. The first is for a new combination."""
    unit = get(data, "activity.unit")
    in_use = [item["emission_factor"]["unit"] for item in data["combinations"]]
    others = [f"{mass}/{unit}" for mass in ("kg", *KG_IN)]
    if unit == "t":
        others.append("g/kg")
    return list(dict.fromkeys((*in_use, *others)))


def set_format(data: Data) -> None:
    """Keep the file's format, unless the sector needs the other one.

    Only format 1 takes any pollutant. Only format 2 has a price year and shares recovered.
    """
    has_price_year = data.get("price_year", DOCUMENT_PRICE_YEAR) != DOCUMENT_PRICE_YEAR
    if proper_name(data["pollutant"]) not in POLLUTANTS:
        data["format"] = 1
    elif has_price_year or any("recovered" in item for item in data["combinations"]):
        data["format"] = 2


def set_list(data: Data, part: str, entries: list[Data]) -> None:
    """Replace one of `LISTS`. The combinations and weights of a removed entry go with it."""
    data[part] = entries
    rics, pmcs, smcs = ({entry["code"] for entry in data[name]} for name in LISTS[:3])
    prices = price_names(data)
    kept = []
    for item in data["combinations"]:
        ric, pmc, smc = item["code"].split()
        if ric in rics and pmc in pmcs and smc in smcs:
            weights = {code: w for code, w in item.get("weights", {}).items() if code in prices}
            put(item, "weights", weights or None)
            kept.append(item)
    data["combinations"] = kept


def price_names(data: Data) -> dict[str, str]:
    own = {price["code"]: price["name"] for price in data.get("prices", [])}
    return {price.code: price.name for price in COUNTRY_PRICES} | own


def candidates(data: Data, ric: str) -> dict[str, str]:
    """Every pair of measures on an installation, with its name; a sector offers some of them."""
    return {
        f"{ric} {primary['code']} {secondary['code']}": joined(
            primary["name"], secondary["code"], secondary["name"]
        )
        for primary in data["primary_measures"]
        for secondary in data["secondary_measures"]
    }


def figures_of(data: Data, code: str) -> Data:
    """A combination as the flat values that `set_combinations` takes."""
    item: Data = next((item for item in data["combinations"] if item["code"] == code), {})
    names = ("emission_factor", *COST_UNITS, *_OPTIONAL_UNITS)
    return {
        **{name: get(item, f"{name}.value") for name in names},
        **{name: get(item, f"emission_factor.{name}") for name in ("ci", "quality")},
        "unit": get(item, "emission_factor.unit") or ef_units(data)[0],
        **{f"weight_{price}": get(item, f"weights.{price}.value") for price in price_names(data)},
    }


def set_combinations(data: Data, ric: str, rows: Mapping[str, Data], source: str) -> None:
    """Replace an installation's combinations by these rows, each in the shape of `figures_of`.

    A row without an emission factor is not offered. Each changed figure gets this source.
    """
    old = {item["code"]: item for item in data["combinations"]}
    factors = {code: _in_kg(item) for code, item in old.items()}
    offered = {code: row for code, row in rows.items() if row["emission_factor"] is not None}
    for code, row in offered.items():
        item = old.setdefault(code, {"code": code})
        ef_unit = row.get("unit") or get(item, "emission_factor.unit") or ef_units(data)[0]
        units = {"emission_factor": ef_unit, **COST_UNITS, **_OPTIONAL_UNITS}
        for name, unit in units.items():
            _set_figure(item, name, row.get(name, get(item, f"{name}.value")), unit, source)
        for price in price_names(data):
            _set_figure(item, f"weights.{price}", row[f"weight_{price}"] or None, "€/y", source)
        for name in ("ci", "quality"):
            put(item, f"emission_factor.{name}", row[name])
    kept = [item for code, item in old.items() if code in offered or code[:2] != ric]
    data["combinations"] = sorted(kept, key=lambda item: item["code"][:2])
    _derive(data, ric, [item for item in kept if item["code"] in offered], factors)


def installation_of(data: Data, ric: str) -> Data:
    return next(item for item in data["installations"] if item["code"] == ric)


def _set_figure(item: Data, path: str, value: Any, unit: str, source: str) -> None:
    figure = get(item, path) or {"unit": unit}
    if value is None:
        if get(item, path):
            put(item, path, None)
    elif (figure.get("value"), figure["unit"]) != (value, unit):
        kept = {key: figure[key] for key in ("ci", "quality") if key in figure}
        put(item, path, {"value": value, "unit": unit, **kept, "source": source})


def _derive(data: Data, ric: str, items: Sequence[Data], before: Mapping[str, Any]) -> None:
    """Recalculate the efficiency and the solvent's share where an emission factor has changed."""
    base = next((item for item in items if item["code"] == f"{ric} 00 00"), None)
    if base is None or not _in_kg(base):
        return
    unabated = _in_kg(base)
    old_base = before.get(base["code"])
    old_share = get(base, "share_of_solvent_input.value")
    for item in items:
        factor = _in_kg(item)
        if (factor, unabated) == (before.get(item["code"]), old_base):
            continue
        efficiency = round(100 * (1 - factor / unabated), 1) if factor <= unabated else None
        _set_figure(item, "efficiency", efficiency, "%", DERIVED)
        if old_share and old_base and factor <= unabated:
            share = round(old_share * factor / old_base, 2)
            _set_figure(item, "share_of_solvent_input", share, "%", DERIVED)


@contextmanager
def keeping_consistent(data: Data) -> Iterator[None]:
    """After any change, the handbook's savings and derivations follow the figures.

    A text that is changed or gone loses its translations.
    """
    before = _savings(data)
    yield
    after = _savings(data)
    for item in data["combinations"]:
        if after.get(item["code"]) != before.get(item["code"]):
            _set_figure(item, "savings", after.get(item["code"]), "€/y", DERIVED)
    _drop_unworkable_derivations(data)
    _drop_unused_translations(data)
    set_format(data)


def _drop_unused_translations(data: Data) -> None:
    texts = set(texts_of(data))
    kept = {
        language: {text: translation for text, translation in given.items() if text in texts}
        for language, given in data.get("translations", {}).items()
    }
    put(data, "translations", {code: given for code, given in kept.items() if given} or None)


def _savings(data: Data) -> dict[str, int]:
    """The savings of each combination at the default price, in €/y."""
    prices = {price["code"]: price["default"]["value"] for price in data.get("prices", [])}
    capacities = {item["code"]: get(item, "capacity.value") for item in data["installations"]}
    items = {item["code"]: item for item in data["combinations"]}
    price = prices.get(data.get("savings_price"))
    savings = {}
    if price:
        for code, item in items.items():
            unabated = items.get(f"{code[:2]} 00 00")
            if unabated and capacities[code[:2]] and _in_kg(item) <= _in_kg(unabated):
                abated_kg = (_in_kg(unabated) - _in_kg(item)) * capacities[code[:2]]
                savings[code] = round(abated_kg * price * recovered_share(item) / 100)
    return savings


def recovered_share(item: Data) -> Decimal:
    """In %, by the rule of `Combination.recovered_share`."""
    given = get(item, "recovered.value")
    if given is not None:
        return Decimal(given)
    return Decimal(0 if get(item, "savings.value") == 0 else 100)


def _drop_unworkable_derivations(data: Data) -> None:
    """Drop each derivation that uses a figure that is gone, or the result of a dropped one."""
    parts = {item["code"]: item for item in (*data["installations"], *data["combinations"])}
    kept = []
    lost_keys: set[str | None] = set()
    for derivation in get(data, "handbook.derivations") or ():
        used = _FIGURE_IN_A_FORMULA.findall(derivation["formula"])
        values = [get(parts, f"{code}.{name}.value") for name, code in used]
        words = re.findall(r"\w+", derivation["formula"])
        if None in values or NOT_AVAILABLE in values or lost_keys.intersection(words):
            lost_keys.add(derivation.get("key"))
        else:
            kept.append(derivation)
    if lost_keys:
        put(data, "handbook.derivations", kept)
