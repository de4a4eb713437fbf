"""What one edition of a sector changes in another."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from pydantic import BaseModel

from egtei_site.language import ENGLISH, LANGUAGES, N_, _, conventions, speaking
from sectors import pollutants
from sectors.definition import SectorDefinition
from sectors.faults import Fault, fault
from sectors.figures import Cost, Figure, Weight
from sectors.prices import COUNTRY_PRICES
from sectors.translations import DERIVED

# The lists at the top of a file, by what one of their entries is called.
ENTRY_NAMES = {
    "installations": N_("Installation {code}"),
    "primary_measures": N_("Primary measure {code}"),
    "secondary_measures": N_("Secondary measure {code}"),
    "combinations": N_("Combination {code}"),
    "prices": N_("Price {code}"),
}
# The keys at the top of a file. Their names begin a label.
PART_NAMES = {
    "format": N_("Format"),
    "slug": N_("Short name"),
    "edition": N_("Edition"),
    "name": N_("Name"),
    "pollutant": N_("Pollutant"),
    "document": N_("Document"),
    "price_year": N_("Price year"),
    "classification": N_("Codes"),
    "activity": N_("Activity"),
    "tables": N_("Table numbers"),
    "unabated_ef_band": N_("Allowed band of the unabated factors"),
    "cost_cis": N_("CIs of costs"),
    "prices": N_("Prices"),
    "savings_price": N_("Price of what is recovered"),
    "installations": N_("Installations"),
    "primary_measures": N_("Primary measures"),
    "secondary_measures": N_("Secondary measures"),
    "combinations": N_("Combinations"),
    "handbook": N_("Handbook"),
    "translations": N_("Translations"),
}
# The keys below them. Their names follow a comma.
_KEYS = {
    **{name: name.upper() for name in ("snap", "nfr", "gains", "rains")},
    "activity": N_("activity"),
    "activity_unit": N_("unit of activity"),
    "above": N_("lowest solvent input"),
    "aggregated_rates": N_("aggregated rates"),
    "applicability": N_("applicability"),
    "assumed": N_("assumption"),
    "capacity": N_("capacity"),
    "caveat": N_("caution"),
    "ci": N_("CI"),
    "code": N_("code"),
    "costs": N_("costs"),
    "country_prices": N_("country prices"),
    "default": N_("default price"),
    "derivations": N_("derivation"),
    "description": N_("description"),
    "efficiency": N_("efficiency"),
    "emission_factor": N_("emission factor"),
    "emission_factor_unit": N_("unit of the emission factors"),
    "emission_sources": N_("sources of emissions"),
    "emissions": N_("emissions"),
    "errata": N_("correction"),
    "exclusions": N_("exclusions"),
    "fixed_cost": N_("fixed cost"),
    "formula": N_("formula"),
    "fugitive": N_("fugitive emissions"),
    "gains_activity": N_("GAINS activity"),
    "holds": N_("correct text"),
    "investment": N_("investment"),
    "key": N_("key"),
    "lifetime": N_("lifetime"),
    "limits": N_("limit"),
    "name": N_("name"),
    "note": N_("note"),
    "options": N_("option"),
    "party": N_("Party"),
    "printed": N_("printed text"),
    "process": N_("process"),
    "product_mix": N_("product mix"),
    "published": N_("published figure"),
    "quality": N_("quality"),
    "rates": N_("rates"),
    "reason": N_("reason"),
    "recovered": N_("share recovered"),
    "references": N_("references"),
    "regions": N_("region"),
    "regulation": N_("regulation"),
    "rounded_to": N_("rounding step"),
    "savings": N_("savings"),
    "scope": N_("scope"),
    "sector_prices": N_("sector prices"),
    "share": N_("share"),
    "share_of_solvent_input": N_("share of solvent input"),
    "solvent_content": N_("solvent content"),
    "source": N_("source"),
    "summary": N_("summary"),
    "technical_efficiency": N_("technical efficiency"),
    "title": N_("title"),
    "topic": N_("topic"),
    "total": N_("total emissions"),
    "unabated_ef": N_("unabated emission factors"),
    "unit": N_("unit"),
    "unit_cost": N_("unit cost"),
    "value": N_("value"),
    "variable_cost": N_("variable cost"),
    "waste_gas": N_("waste gas"),
    "weights": N_("part of the variable cost"),
    "year": N_("year"),
    "years": N_("year"),
}
_COUNTRY_PRICES = {price.code: price.name for price in COUNTRY_PRICES}
# The first of these that an entry of a list has tells it from the others.
_NAMING_KEYS = ("code", "title", "name", "printed", "year", "above")


class Difference(NamedTuple):
    label: str
    old: str
    new: str


class _Leaf(NamedTuple):
    original: str  # in English, for comparing
    label: str
    shown: str


def between(old: SectorDefinition | None, new: SectorDefinition) -> list[Difference]:
    """Each figure or text that was added, changed or removed.

    It compares the English originals, and shows the sectors in the language that they are in.
    """
    before = _flat(old) if old else {}
    after = _flat(new)
    found = []
    nothing = _Leaf("", "", "")
    for key in after | before:
        was, now = before.get(key, nothing), after.get(key, nothing)
        if was.original != now.original:
            # Two texts may have one translation, which would hide the change.
            texts = (
                (was.original, now.original) if was.shown == now.shown else (was.shown, now.shown)
            )
            found.append(Difference(now.label or was.label, *texts))
    return found


def _flat(sector: SectorDefinition) -> dict[str, _Leaf]:
    """Every figure and text of a sector, by its English label."""
    with speaking(ENGLISH):
        originals = list(_all_leaves(sector.original))
    found: dict[str, _Leaf] = {}
    for (key, original), (label, shown) in zip(originals, _all_leaves(sector), strict=True):
        if known := found.get(key):
            original = f"{known.original}; {original}"
            shown = f"{known.shown}; {shown}"
        found[key] = _Leaf(original, label, shown)
    return found


def _all_leaves(sector: SectorDefinition) -> Iterator[tuple[str, str]]:
    # Iterating over the sector itself would also yield whatever it has cached.
    for name in SectorDefinition.model_fields:
        value, label = getattr(sector, name), _(PART_NAMES[name])
        if name in ENTRY_NAMES:
            for item in value:
                yield from _leaves(_(ENTRY_NAMES[name], code=item.code), item)
        elif name == "translations":
            for language, given in value.items():
                for text, translation in given.items():
                    yield f"{label}, {LANGUAGES[language]} · {text}", translation
        elif name == "pollutant":
            yield label, pollutants.shown(value)
        elif name not in ("format", "slug", "edition"):
            yield from _leaves(label, value)


def _leaves(label: str, value: Any) -> Iterator[tuple[str, str]]:
    """The label and the text of each figure or text within a value."""
    if isinstance(value, Figure | Cost | Weight):
        yield label, _figure(value)
    elif isinstance(value, dict):
        for code, weight in value.items():
            price = _(_COUNTRY_PRICES[code]) if code in _COUNTRY_PRICES else code
            yield f"{label}, {price}", _figure(weight)
    elif isinstance(value, BaseModel):
        for name, item in value:
            if name != "code":
                yield from _leaves(f"{label}, {key_in_words(name)}", item)
    elif isinstance(value, tuple):
        for item in value:
            yield from _leaves(f"{label} {_name_of_entry(item)}".strip(), item)
    elif value is not None:
        yield label, value_in_words(value)


def _name_of_entry(entry: object) -> str:
    fields = getattr(type(entry), "model_fields", ())
    return next((value_in_words(getattr(entry, key)) for key in _NAMING_KEYS if key in fields), "")


def _figure(figure: Figure | Cost | Weight) -> str:
    unit = conventions.unit(figure.unit)
    stated = (
        _("not available") if figure.value is None else f"{value_in_words(figure.value)} {unit}"
    )
    details = (
        _(DERIVED) if figure.source == DERIVED else figure.citation,
        "" if figure.ci is None else _("CI {ci} %", ci=value_in_words(figure.ci)),
        f"Q {figure.quality}" if figure.quality else "",
        figure.note,
    )
    return f"{stated} ({'; '.join(filter(None, details))})"


def value_in_words(value: object) -> str:
    if not isinstance(value, Decimal):
        return str(value)
    text = f"{value.normalize():,f}".replace(",", "\u202f")
    # 15.125 could be read as fifteen thousand; 15.1250 cannot.
    zero = "0" if re.fullmatch(r"-?[1-9][0-9]{0,2}\.[0-9]{3}", text) else ""
    return text.replace(".", conventions.decimal_mark()) + zero


def key_in_words(name: str) -> str:
    """What a key within a part of a sector file is called."""
    return _(_KEYS[name]) if name in _KEYS else name.replace("_", " ")


def in_words(fault: str) -> str:
    """A fault of a sector file, for those who see only the editor."""
    if not isinstance(fault, Fault) or not re.fullmatch(r"\w+(\[[^]]*\]|\.\w+)*", fault.place):
        return fault
    (part, code), *rest = re.findall(r"(\w+)(?:\[([^]]*)\])?", fault.place)
    if code and part in ENTRY_NAMES:
        first = _(ENTRY_NAMES[part], code=code)
    else:
        first = _(PART_NAMES.get(part, part))
    steps = [first, *(f"{key_in_words(name)} {entry}".strip() for name, entry in rest)]
    parts = {
        name: value_in_words(value) if isinstance(value, Decimal) else value
        for name, value in fault.parts.items()
    }
    return _(fault.in_editor, place=", ".join(steps), **parts)


def changed_units(old: SectorDefinition, new: SectorDefinition) -> list[str]:
    """A fault for each unit, or the pollutant, that the new edition changes.

    Answers move to a new edition as bare numbers, so a new unit would change what they mean.
    """
    message = N_(
        "{place}: Parties have answered in {unit}, so the unit must stay. Or make a new sector."
    )
    new_units = _units_of_answers(new)
    faults: list[str] = [
        fault(place, message, unit=unit)
        for place, unit in _units_of_answers(old).items()
        if new_units.get(place, unit) != unit
    ]
    if old.pollutant_name != new.pollutant_name:
        message = N_("{place}: Parties have answered for {pollutant}. Make a new sector.")
        faults.append(fault("pollutant", message, pollutant=pollutants.shown(old.pollutant_name)))
    return faults


def _units_of_answers(sector: SectorDefinition) -> dict[str, str]:
    """The units in which Parties answer, by their place in the sector's file."""
    units = {"activity": sector.activity.unit}
    units |= {f"prices[{price.code}]": price.default.unit for price in sector.prices}
    if sector.unabated_ef_band is not None:
        for item in sector.combinations:
            if item.is_unabated:
                unit = item.emission_factor.unit.replace("g/kg", "kg/t")  # they are equal
                units[f"combinations[{item.code}].emission_factor"] = unit
    return units
