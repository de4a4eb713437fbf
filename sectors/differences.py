"""What one edition of a sector changes in another."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from pydantic import BaseModel

from egtei_site.language import ENGLISH, LANGUAGES, _, conventions, speaking
from sectors import pollutants
from sectors.definition import SectorDefinition
from sectors.figures import Cost, Figure, Weight
from sectors.plain_words import ENTRY_NAMES, PART_NAMES, key_in_words, value_in_words
from sectors.prices import COUNTRY_PRICES
from sectors.translations import DERIVED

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
