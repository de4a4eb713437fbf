"""A sector's texts in the current language. A text without a translation stays English."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any

from pydantic import BaseModel

from egtei_site.language import ENGLISH, current
from egtei_site.language.catalogues import SECTORS, catalogue

# The keys whose values are words. A unit is never among them: logic reads it.
_WORDS = {
    *("name", "description", "document", "note", "source", "scope", "process", "summary"),
    *("exclusions", "emission_sources", "references", "topic", "title", "reason", "printed"),
    *("holds", "caveat"),
}


def translator(slug: str, own: Mapping[Any, Mapping[str, str]]) -> Callable[[str], str]:
    """The sector's own translations come first, then those of the bundled sector of its slug."""
    language = current()
    given = own.get(language, {})
    if language == ENGLISH or slug not in _bundled():
        return lambda text: given.get(text, text)
    bundled = catalogue(language, SECTORS)
    return lambda text: given.get(text) or (text and bundled.gettext(text))


@cache
def _bundled() -> frozenset[str]:
    from sectors.loader import bundled_files

    return frozenset(bundled_files())


def translated(value: Any, translate: Callable[[str], str], key: str = "") -> Any:
    """A copy of any part of a sector, with its words translated."""
    if isinstance(value, BaseModel):
        fields = type(value).model_fields
        parts = {name: translated(getattr(value, name), translate, name) for name in fields}
        return value.model_construct(**parts)
    if isinstance(value, tuple):
        return tuple(translated(item, translate, key) for item in value)
    if isinstance(value, dict) and key != "translations":
        return {code: translated(item, translate, key) for code, item in value.items()}
    is_words = isinstance(value, str) and key in _WORDS and any(map(str.isalpha, value))
    return translate(value) if is_words else value


def texts_of(sector: BaseModel) -> Iterator[str]:
    """Each text that can be translated, once."""
    found: dict[str, str] = {}
    translated(sector, lambda text: found.setdefault(text, text))
    return iter(found)
