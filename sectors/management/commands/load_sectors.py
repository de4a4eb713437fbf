"""The command that stores sector files as editions."""

from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import transaction

from sectors import editions, loader
from sectors.models import Sector


class Command(BaseCommand):
    help = "Store the given sector files, or else the sectors that ship with the package."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="*", type=Path, metavar="FILE")

    @transaction.atomic
    def handle(self, *args: Any, files: list[Path], **options: Any) -> None:
        try:
            stored = [_store(path) for path in files]
        except (loader.SectorFileError, editions.EditionChangedError) as error:
            raise CommandError(error) from error
        for sector in stored or editions.store_bundled():
            self.stdout.write(str(sector))


def _store(path: Path) -> Sector:
    sector = loader.load(path)
    same = Sector.objects.filter(slug=sector.slug, edition=sector.edition).first()
    base = same or editions.latest().get(sector.slug)
    if faults := editions.size_faults(loader.as_data(sector), base):
        raise loader.SectorFileError(str(path), faults)
    return editions.store(sector)
