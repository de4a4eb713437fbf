"""Stores a sector's editions and turns them back into definitions."""

import json
from collections.abc import Collection
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import Any

from django.db import models, transaction
from pydantic import BaseModel

from sectors import definition, loader
from sectors.definition import SectorDefinition
from sectors.models import Combination, Measure, ReferenceInstallation, Sector


class EditionChangedError(Exception):
    pass


@transaction.atomic
def store(sector: SectorDefinition) -> Sector:
    """Store an edition. Storing the same one again does nothing."""
    if stored := Sector.objects.filter(slug=sector.slug, edition=sector.edition).first():
        if read(stored).model_dump() != sector.model_dump():
            raise EditionChangedError(
                f"{stored} is already stored with other figures, and an edition never changes. "
                f"Set edition = {next_number(sector.slug)} in the file."
            )
        return stored
    return _create(
        sector, is_leading=Sector.objects.filter(slug=sector.slug, is_leading=True).exists()
    )


def _create(sector: SectorDefinition, **place: Any) -> Sector:
    data = sector.model_dump(mode="json") | place
    installations, combinations = data.pop("installations"), data.pop("combinations")
    measures = {kind: data.pop(f"{kind}_measures") for kind in Measure.Kind}
    stored = Sector.objects.create(**data)
    by_ric = {item["code"]: stored.installations.create(**item) for item in installations}
    by_kind = {
        kind: {item["code"]: stored.measures.create(kind=kind, **item) for item in items}
        for kind, items in measures.items()
    }
    for item in combinations:
        ric, pmc, smc = item.pop("code").split()
        by_ric[ric].combinations.create(
            primary=by_kind[Measure.Kind.PRIMARY][pmc],
            secondary=by_kind[Measure.Kind.SECONDARY][smc],
            **item,
        )
    return stored


@transaction.atomic
def store_bundled(slugs: Collection[str] = ()) -> list[Sector]:
    """Store the editions that ship with the package, beside any that the site has written."""
    present = {(s.slug, s.bundled_as): s for s in Sector.objects.exclude(bundled_as=None)}
    found = []
    for slug, path in loader.bundled_files().items():
        if slugs and slug not in slugs:
            continue
        sector = loader.load(path)
        found.append(present.get((slug, sector.edition)) or _store_bundled(sector, path))
    return found


def _store_bundled(sector: SectorDefinition, path: Path) -> Sector:
    place = {"bundled_as": sector.edition, "is_leading": path.parent == loader.DATA_FOLDER}
    same = Sector.objects.filter(slug=sector.slug, edition=sector.edition, bundled_as=None)
    if (stored := same.first()) and read(stored).model_dump() == sector.model_dump():
        # It was stored from this very file, before editions knew where they came from.
        same.update(**place)
        Sector.objects.filter(slug=sector.slug).update(is_leading=place["is_leading"])
        return Sector.objects.get(pk=stored.pk)
    return _create(sector, edition=max(sector.edition, next_number(sector.slug)), **place)


def next_number(slug: str) -> int:
    return 1 + max(Sector.objects.filter(slug=slug).values_list("edition", flat=True), default=0)


def latest() -> dict[str, Sector]:
    """By slug, the edition that a new round gets: the site's own newest, else the bundled one."""
    found: dict[str, Sector] = {}
    for sector in Sector.objects.order_by("edition"):
        known = found.get(sector.slug)
        if known is None or known.bundled_as is not None or sector.bundled_as is None:
            found[sector.slug] = sector
    return dict(sorted(found.items(), key=lambda item: (not item[1].is_leading, item[1].name)))


def current() -> dict[str, list[Sector]]:
    """By slug, the site's own newest edition and the newest bundled one, as far as they exist."""
    newest = {(s.slug, s.origin): s for s in Sector.objects.order_by("edition")}
    return {slug: [s for s in newest.values() if s.slug == slug] for slug in latest()}


def read(sector: Sector) -> SectorDefinition:
    return _read(sector, sector.created_at)


# Editions never change, so they cache well. The time tells apart rows that reuse a primary key.
@lru_cache(maxsize=256)
def _read(sector: Sector, _created_at: datetime) -> SectorDefinition:
    if deferred := sector.get_deferred_fields():
        sector.refresh_from_db(fields=deferred)
    measures = list(sector.measures.all())
    combinations = Combination.objects.filter(installation__sector=sector).select_related()
    installations = ReferenceInstallation.objects.filter(sector=sector)
    parts = {
        "installations": [_fields(row, definition.Installation) for row in installations],
        "combinations": [_fields(row, definition.Combination) for row in combinations],
        **{
            f"{kind}_measures": [_fields(m, definition.Measure) for m in measures if m.kind == kind]
            for kind in Measure.Kind
        },
    }
    own = {name: getattr(sector, name) for name in SectorDefinition.model_fields.keys() - parts}
    return SectorDefinition.model_validate_json(json.dumps(own | parts))


def _fields(row: models.Model, shape: type[BaseModel]) -> dict[str, Any]:
    return {name: getattr(row, name) for name in shape.model_fields}
