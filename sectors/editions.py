"""Stores a sector's editions and turns them back into definitions."""

import json
from datetime import datetime
from functools import lru_cache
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
                f"Set edition = {latest()[sector.slug].edition + 1} in the file."
            )
        return stored

    data = sector.model_dump(mode="json", exclude={"format"})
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


def store_bundled() -> list[Sector]:
    """Store the sectors that ship with the package, unless that edition or a later one is there."""
    present = latest()
    return [
        present[sector.slug]
        if sector.slug in present and present[sector.slug].edition >= sector.edition
        else store(sector)
        for sector in map(loader.load, loader.bundled_files().values())
    ]


def latest() -> dict[str, Sector]:
    """The newest edition of every sector, by slug."""
    return {sector.slug: sector for sector in Sector.objects.order_by("slug", "edition")}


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
        "format": 1,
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
