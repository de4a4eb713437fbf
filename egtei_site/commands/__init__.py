"""The subcommands of `egtei`. Each imports Django only when it runs, so `calculate` needs none."""

import argparse
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from egtei_site.errors import RefusedError
from egtei_site.language import _

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def start_django() -> None:
    import django
    from django.core.exceptions import ImproperlyConfigured
    from django.db import DatabaseError, connection

    os.environ["DJANGO_SETTINGS_MODULE"] = "egtei_site.settings"
    try:
        django.setup()
        connection.ensure_connection()
    except (ImproperlyConfigured, ValueError) as error:
        raise RefusedError(error) from error
    except DatabaseError as error:
        raise RefusedError(f"The database cannot be opened: {error}") from error


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write in place of `path`: all of it arrives, or what was there stays."""
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".egtei-") as folder:
            draft = Path(folder) / "draft"
            yield draft
            draft.replace(path)
    except OSError as error:
        raise RefusedError(
            _("{path} cannot be written: {reason}.", path=path, reason=error.strerror)
        ) from error
