"""`egtei backup` and `egtei restore`."""

import argparse
from pathlib import Path

from egtei_site.commands import Commands, replacing, start_django
from egtei_site.errors import WrongCallError


def add_to(commands: Commands) -> None:
    for name, run, purpose in (
        ("backup", run_backup, "write all data to one file, also while the site runs"),
        ("restore", run_restore, "fill an empty installation from a backup"),
    ):
        parser = commands.add_parser(name, help=purpose)
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.set_defaults(run=run)


def run_backup(options: argparse.Namespace) -> int:
    start_django()
    from egtei_site.operations import backups

    if options.file.exists() and not backups.is_backup(options.file):
        raise WrongCallError(f"{options.file} exists and is not a backup. Choose another name.")
    with replacing(options.file) as path:
        path.touch(mode=0o600)  # It holds password hashes.
        counts = backups.write(path)
    print(f"{options.file} holds {_summary(counts)}.")
    return 0


def run_restore(options: argparse.Namespace) -> int:
    start_django()
    from egtei_site.operations import backups

    print(f"Restored {_summary(backups.restore(options.file))}.")
    return 0


def _summary(counts: dict[str, int]) -> str:
    tables = {
        "accounts.user": "account",
        "questionnaires.round": "round",
        "questionnaires.version": "version",
    }
    return ", ".join(
        f"{counts[t]} {noun}{'' if counts[t] == 1 else 's'}" for t, noun in tables.items()
    )
