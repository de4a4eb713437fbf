"""The `egtei` command."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib.metadata import version

from egtei_site.commands import WrongCallError, accounts, backup, calculate, export, serve
from egtei_site.errors import RefusedError

COMMANDS = (serve, accounts, calculate, export, backup)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="egtei", description="Questionnaires on emissions and abatement costs."
    )
    parser.add_argument("--version", action="version", version=f"egtei {version('egtei')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in COMMANDS:
        command.add_to(commands)
    options = parser.parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A Windows console may lack € or the typographic quotation marks.
        sys.stdout.reconfigure(errors="replace")
    try:
        status: int = options.run(options)
    except RefusedError as error:
        print(f"egtei: {error}", file=sys.stderr)
        return 2 if isinstance(error, WrongCallError) else 1
    return status
