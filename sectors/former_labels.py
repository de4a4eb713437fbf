"""What a bundled sector's rows were called in other editions, so that old tables still load."""

import tomllib
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from pathlib import Path

from egtei_site.language import speaking
from sectors import bundled, loader
from sectors.definition import SectorDefinition


@cache
def _former_translations() -> dict[str, list[str]]:
    return tomllib.loads(Path(__file__).with_name("former_translations.toml").read_text("utf-8"))


@lru_cache(maxsize=64)  # a slug may come from an upload
def bundled_editions(slug: str) -> tuple[SectorDefinition, ...]:
    return tuple(map(loader.load, bundled.edition_files(slug)))


def other_names(sector: SectorDefinition, languages: Iterable[str]) -> dict[str, str]:
    """Each name that an installation or a measure has had, with its English name in `sector`."""
    languages = list(languages)
    english: dict[tuple[str, str], set[str]] = {}
    spelled: dict[tuple[str, str], set[str]] = {}
    for edition in bundled_editions(sector.slug):
        for key, name in _names(edition):
            english.setdefault(key, set()).add(name)
            spelled.setdefault(key, set()).update([name, *_former_translations().get(name, ())])
        for language in languages:
            with speaking(language):
                for key, name in _names(edition.in_language()):
                    spelled[key].add(name)
    return {
        other: name
        for key, name in _names(sector.original)
        # A site's own edition may have given the code to something else.
        if name in english.get(key, ())
        for other in sorted(spelled[key])
    }


def _names(sector: SectorDefinition) -> Iterator[tuple[tuple[str, str], str]]:
    for part in ("installations", "primary_measures", "secondary_measures"):
        yield from (((part, item.code), item.name) for item in getattr(sector, part))
