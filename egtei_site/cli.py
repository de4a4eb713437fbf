"""The `egtei` command."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib.metadata import version

from egtei_site.commands import accounts, backup, calculate, export, serve
from egtei_site.errors import RefusedError, WrongCallError

COMMANDS = (serve, accounts, calculate, export, backup)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="egtei", description="Questionnaires on emissions and abatement costs."
    )
    parser.add_argument("--version", action="version", version=f"egtei {version('egtei')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in COMMANDS:
        command.add_to(commands)
    _keep_every_letter()
    options = parser.parse_args(arguments)
    try:
        status: int = options.run(options)
    except RefusedError as error:
        print(f"egtei: {error}", file=sys.stderr)
        return 2 if isinstance(error, WrongCallError) else 1
    return status


def _keep_every_letter() -> None:
    """Windows gives a file or a pipe its code page, which may have no Cyrillic."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
