"""`egtei calculate`: check and compute one file, without a database."""

import argparse
import json
import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from egtei_site.accounts.parties import PARTIES
from egtei_site.commands import Commands, WrongCallError, replacing
from questionnaires.exchange import files, report
from questionnaires.exchange.cover import INVENTED, Cover
from questionnaires.exchange.reading import evaluate
from questionnaires.exchange.uploads import (
    LARGEST_FILE,
    Origin,
    UnreadableFileError,
    file_problem,
    interpret,
)
from questionnaires.exchange.workbook import writer
from questionnaires.method.problems import Problem
from questionnaires.method.questions import Questionnaire
from questionnaires.method.terms import DOCUMENT_TERMS
from sectors import loader
from sectors.definition import SectorDefinition


def add_to(commands: Commands) -> None:
    parser = commands.add_parser(
        "calculate",
        help="check and compute one file of answers",
        description="Check and compute one file of answers. Exits with 1 if it holds errors.",
    )
    parser.add_argument("file", type=Path, metavar="FILE", help=".csv, .xlsx, .xlsm or .ods")
    parser.add_argument(
        "--sector",
        help=f"{', '.join(loader.bundled_files())} or a sector file; a download names its own",
    )
    parser.add_argument("--format", choices=["table", "json"], default="table")
    parser.add_argument("--output", type=Path, metavar="FILE.xlsx", help="write the workbook too")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    _check_output(options.output, options.file)
    try:
        chosen = _chosen_sector(options.sector) if options.sector else None
        upload = files.read(_content(options.file), chosen)
        origin = upload.origin
        questionnaire = Questionnaire(_sector(chosen, origin), origin.terms or DOCUMENT_TERMS)
    except (UnreadableFileError, loader.SectorFileError) as error:
        return _finish(options.format, {}, "", [file_problem(str(error))])

    contents = interpret(upload, questionnaire)
    assessment = evaluate(questionnaire, contents.texts, contents.disputed)
    if options.output:
        party = PARTIES.get(origin.party_code, "")
        now = datetime.now(UTC)
        cover = Cover(now, origin.party_code, party, origin.round_name, invented=origin.invented)
        with replacing(options.output) as path:
            path.write_bytes(writer.write(questionnaire, contents.texts, cover))
    problems = [*contents.problems, *map(contents.locate, assessment.problems)]
    data, text = report.as_json(assessment), report.as_text(assessment)
    if origin.invented:
        data, text = {"notice": INVENTED, **data}, f"{INVENTED}\n\n{text}"
    return _finish(options.format, data, text, problems)


def _finish(form: str, data: dict[str, Any], text: str, problems: list[Problem]) -> int:
    if form == "json":
        print(json.dumps({**data, "problems": report.problems_as_json(problems)}, indent=2))
    else:
        lines = "\n".join(f"{p.severity.capitalize()}: {p.message}" for p in problems)
        print("\n\n".join(filter(None, (text, lines))), file=sys.stdout if text else sys.stderr)
    return int(any(problem.is_error for problem in problems))


def _check_output(output: Path | None, source: Path) -> None:
    if output and output.suffix.lower() != ".xlsx":
        raise WrongCallError("--output takes a file name that ends in .xlsx.")
    if output and output.exists() and source.exists() and output.samefile(source):
        raise WrongCallError("--output would overwrite the answers. Give it another name.")


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise UnreadableFileError(f"{path} cannot be read: {error.strerror}.") from error


def _chosen_sector(name: str) -> SectorDefinition:
    bundled = loader.bundled_files()
    path = bundled.get(name.lower(), Path(name))
    if not path.is_file():
        raise WrongCallError(f"There is no sector “{name}”. Use {', '.join(bundled)} or a file.")
    return loader.load(path)


def _sector(chosen: SectorDefinition | None, origin: Origin) -> SectorDefinition:
    if chosen and origin.sector_slug not in ("", chosen.slug):
        raise UnreadableFileError(
            f"This file holds answers for the sector “{origin.sector_slug}”, not for "
            f"“{chosen.slug}”. Leave out --sector, or use the other file."
        )
    if sector := chosen or origin.sector:
        return sector
    bundled = loader.bundled_files()
    if origin.sector_slug not in bundled:
        raise WrongCallError(f"Name the sector with --sector: {', '.join(bundled)} or a file.")
    sector = loader.load(bundled[origin.sector_slug])
    if origin.edition not in (None, sector.edition):
        raise WrongCallError(
            f"These answers are for edition {origin.edition} of the sector, and this program has "
            f"edition {sector.edition}. Give the sector file with --sector, or use the workbook."
        )
    return sector
