"""`egtei calculate`: check and compute one file, without a database."""

import argparse
import json
import sys
from decimal import Decimal
from pathlib import Path
from typing import Any

from egtei_site.commands import Commands, replacing
from egtei_site.errors import WrongCallError
from egtei_site.language import ENGLISH, LANGUAGES, _, speaking
from questionnaires.answers.numbers import all_readings
from questionnaires.file_calculation import Options, calculate_file, checked_interest, checked_years
from questionnaires.importing.entries import file_problem
from questionnaires.importing.limits import UnreadableFileError
from questionnaires.method.problems import Problem, placed
from questionnaires.reports import calculation_output
from sectors import loader
from sectors.bundled import bundled_files


def add_to(commands: Commands) -> None:
    parser = commands.add_parser(
        "calculate",
        help="check and compute one file of answers",
        description="Check and compute one file of answers. Exits with 1 if it holds errors.",
    )
    parser.add_argument("file", type=Path, metavar="FILE", help=".csv, .xlsx, .xlsm or .ods")
    parser.add_argument(
        "--sector",
        help=f"a sector file, or one of: {', '.join(bundled_files())}. A download names its own",
    )
    parser.add_argument("--format", choices=["table", "json"], default="table")
    parser.add_argument("--output", type=Path, metavar="FILE.xlsx", help="write the workbook too")
    parser.add_argument(
        "--years", type=_years, metavar="2020,2030,2050", help="the base year first"
    )
    parser.add_argument(
        "--price-year",
        type=int,
        metavar="YEAR",
        help="of the results, and of a file that names none",
    )
    parser.add_argument("--interest", type=_interest, metavar="PER_CENT")
    parser.add_argument(
        "--language",
        choices=list(LANGUAGES),
        default=ENGLISH,
        help="of the messages, the table and the workbook",
    )
    parser.set_defaults(run=run)


def _years(text: str) -> tuple[int, ...]:
    try:
        return checked_years(text.replace(",", " ").split())
    except WrongCallError as error:
        raise argparse.ArgumentTypeError(error) from error


def _interest(text: str) -> Decimal:
    try:
        return checked_interest(all_readings(text))
    except WrongCallError as error:
        raise argparse.ArgumentTypeError(error) from error


def run(options: argparse.Namespace) -> int:
    with speaking(options.language):
        return _calculate(options)


def _calculate(options: argparse.Namespace) -> int:
    _check_output(options.output, options.file)
    chosen = Options(options.sector, options.years, options.price_year, options.interest)
    try:
        found = calculate_file(options.file, chosen)
    except (UnreadableFileError, loader.SectorFileError) as error:
        problem = file_problem(str(error))
        if options.format == "json":
            _print_json({"problems": calculation_output.problems_as_json([problem])})
        else:
            print(_line(problem), file=sys.stderr)
        return 1
    if options.output:
        with replacing(options.output) as path:
            path.write_bytes(found.workbook())
    if options.format == "json":
        _print_json(found.as_json())
    else:
        print(found.as_text())
        if found.problems:
            print("", *map(_line, found.problems), sep="\n")
    return int(any(problem.is_error for problem in found.problems))


def _print_json(data: dict[str, Any]) -> None:
    print(json.dumps(data, indent=2))


def _line(problem: Problem) -> str:
    return placed(_("Error") if problem.is_error else _("Warning"), problem.message)


def _check_output(output: Path | None, source: Path) -> None:
    if output and output.suffix.lower() != ".xlsx":
        raise WrongCallError(_("--output takes a file name that ends in .xlsx."))
    if output and output.exists() and source.exists() and output.samefile(source):
        raise WrongCallError(_("--output would overwrite the answers. Give it another name."))
