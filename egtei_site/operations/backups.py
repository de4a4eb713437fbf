"""Writes and restores backups: a ZIP of JSON lines, one file a table, for either database.

It names the migrations that it was made under. Restoring builds that very schema, fills it and
migrates forward, so every later release opens it by the same road as an old database.
"""

import base64
import json
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.apps.registry import Apps
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import BinaryField, Model
from django.utils import timezone

from egtei_site.errors import RefusedError
from egtei_site.operations import installation
from questionnaires.importing import zips
from questionnaires.importing.limits import MEGABYTE
from sectors.loader import without_nul

FORMAT = 1
# Sessions and failed sign-ins are not worth keeping.
APPS = ("accounts", "otp_static", "otp_totp", "sectors", "questionnaires")
_MANIFEST = "manifest.json"
_BYTES_IN_A_BATCH = MEGABYTE
# One for each table. Rows have no limit, since whatever `write` wrote must be restored.
MOST_FILES = 1000
_NEWER = "This comes from a newer release. Upgrade the application first."


def write(path: Path) -> dict[str, int]:
    """Returns the number of rows in each table."""
    executor = MigrationExecutor(connection)
    applied = sorted(key for key in executor.loader.applied_migrations if key[0] in APPS)
    if not applied:
        raise RefusedError(
            "There is no site here to back up. Check EGTEI_DATA_DIR and DATABASE_URL."
        )
    counts = {}
    with ZipFile(path, "w", ZIP_DEFLATED) as archive, _one_moment():
        for model in _models(_apps_at(executor, applied)):
            label = model._meta.label_lower
            counts[label] = 0
            with archive.open(f"{label}.jsonl", "w", force_zip64=True) as file:
                for row in _rows(model):
                    file.write(json.dumps(row, default=_as_text).encode() + b"\n")
                    counts[label] += 1
        manifest = {
            "format": FORMAT,
            "release": version("egtei"),
            "made_at": timezone.now().isoformat(),
            "migrations": applied,
            "rows": counts,
        }
        archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))
    return counts


def _rows(model: type[Model]) -> Iterator[dict[str, Any]]:
    """Rows that hold a file are fetched one by one, and others some thousand at a time."""
    rows = model._default_manager.order_by("pk")
    if not any(isinstance(field, BinaryField) for field in model._meta.fields):
        yield from rows.values().iterator()
        return
    for pk in list(rows.values_list("pk", flat=True)):
        yield rows.values().get(pk=pk)


def is_backup(path: Path) -> bool:
    try:
        with path.open("rb") as file, zips.open_archive(file, MOST_FILES) as archive:
            return _MANIFEST in archive.namelist()
    except (*zips.FAULTS, zips.TooManyMembersError):
        return False


def restore(path: Path) -> dict[str, int]:
    if installation.holds_data():
        raise RefusedError(
            "This installation holds data, and a restore never overwrites. Point EGTEI_DATA_DIR or "
            "DATABASE_URL at an empty one."
        )
    try:
        with path.open("rb") as file, zips.open_archive(file, MOST_FILES) as archive:
            with zips.open_member(archive, _MANIFEST) as member:
                manifest = json.loads(member.read(MEGABYTE))
            if manifest["format"] > FORMAT:
                raise RefusedError(_NEWER)
            _fill(
                archive,
                _build_schema([tuple(key) for key in manifest["migrations"]]),
                manifest["rows"],
            )
    except OSError as error:
        raise RefusedError(f"{path} cannot be read: {error.strerror}.") from error
    except zips.TooManyMembersError as error:
        raise RefusedError(
            f"{path} holds more than {MOST_FILES} files, so it is not an EGTEI backup."
        ) from error
    except zips.CompressionMethodError as error:
        raise RefusedError(
            f"{path} is packed by a method that is not read, such as bzip2 or LZMA. Use the file "
            "that `egtei backup` wrote, or pack it again as an ordinary ZIP (Deflate)."
        ) from error
    except (
        *zips.FAULTS,
        AttributeError,
        KeyError,
        TypeError,
        ValidationError,
        DataError,
        IntegrityError,
    ) as error:
        raise RefusedError(f"{path} is not a whole EGTEI backup. Nothing was restored.") from error
    installation.prepare()
    return dict(manifest["rows"])


@contextmanager
def _one_moment() -> Iterator[None]:
    """All reads see the same state of the database, and writers do not wait for them."""
    connection.ensure_connection()
    mode = getattr(connection, "transaction_mode", None)
    if connection.vendor == "sqlite":
        connection.transaction_mode = "DEFERRED"  # type: ignore[attr-defined]
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    finally:
        connection.transaction_mode = mode  # type: ignore[attr-defined]


def _apps_at(executor: MigrationExecutor, migrations: list[Any]) -> Apps:
    if not set(migrations) <= executor.loader.graph.nodes.keys():
        raise RefusedError(_NEWER)
    return executor.loader.project_state(migrations).apps


def _models(apps: Apps) -> list[type[Model]]:
    return [m for m in apps.get_models(include_auto_created=True) if m._meta.app_label in APPS]


def _build_schema(migrations: list[Any]) -> Apps:
    executor = MigrationExecutor(connection)
    apps = _apps_at(executor, migrations)
    for app in reversed(APPS):
        MigrationExecutor(connection).migrate([(app, None)])
    for key in dict.fromkeys(migrations):
        if key not in (executor := MigrationExecutor(connection)).loader.applied_migrations:
            executor.migrate([key])
    return apps


@transaction.atomic
def _fill(archive: ZipFile, apps: Apps, counts: dict[str, int]) -> None:
    models = _models(apps)
    # Migrations seed the Parties; the backup has its own.
    apps.get_model("accounts", "Party").objects.all().delete()
    for model in models:
        label = model._meta.label_lower
        fields = {field.attname: field for field in model._meta.fields}
        with zips.open_member(archive, f"{label}.jsonl") as file:
            while lines := file.readlines(_BYTES_IN_A_BATCH):
                model._default_manager.bulk_create(
                    model(**{k: fields[k].to_python(v) for k, v in _row(line).items()})
                    for line in lines
                )
        if model._default_manager.count() != counts[label]:
            raise ValueError(label)
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)


def _row(line: bytes) -> dict[str, Any]:
    """One row's values, without NUL: SQLite can hold that character, but PostgreSQL cannot."""
    row: dict[str, Any] = json.loads(line)
    return without_nul(row) if b"\\u0000" in line else row


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return value.isoformat() if isinstance(value, date | datetime) else str(value)
