"""`egtei calculate`: check and compute one file, without a database."""

import argparse
import json
import sys
from dataclasses import replace
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from egtei_site.accounts.parties import PARTIES
from egtei_site.commands import Commands, WrongCallError, replacing
from egtei_site.language import ENGLISH, LANGUAGES, _, speaking
from questionnaires.answers import money_conversion
from questionnaires.answers.cover import INVENTED, Cover
from questionnaires.answers.evaluation import evaluate
from questionnaires.answers.fingerprints import sector_check
from questionnaires.answers.numbers import all_readings
from questionnaires.importing import files
from questionnaires.importing.entries import file_problem, file_warning
from questionnaires.importing.labelled.vocabulary import year_in
from questionnaires.importing.limits import LARGEST_FILE, UnreadableFileError
from questionnaires.importing.uploads import Origin, interpret
from questionnaires.method.problems import Problem, placed
from questionnaires.method.questions import Questionnaire
from questionnaires.method.terms import (
    DOCUMENT_TERMS,
    LOWEST_INTEREST,
    MOST_YEARS,
    Terms,
    usual_cis,
)
from questionnaires.reports import calculation_output
from questionnaires.workbook import writer
from sectors import loader
from sectors.bundled import bundled_files
from sectors.definition import SectorDefinition
from sectors.price_index import DOCUMENT_PRICE_YEAR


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
    years = sorted({year_in(part) or 0 for part in text.replace(",", " ").split()})
    if not 2 <= len(years) <= MOST_YEARS or 0 in years:
        raise argparse.ArgumentTypeError(f"give 2 to {MOST_YEARS} years, such as 2020,2030,2050")
    return tuple(years)


def _interest(text: str) -> Decimal:
    rates = [rate for rate in all_readings(text) if 0 <= rate <= 100]
    if not rates or 0 < rates[-1] < LOWEST_INTEREST:
        raise argparse.ArgumentTypeError("give per cent from 0 to 100: 4, not 0.04")
    return rates[-1]


def _terms(stated: Terms, options: argparse.Namespace, sector: SectorDefinition) -> Terms:
    terms = stated
    if options.years:
        terms = replace(terms, years=options.years, default_cis=usual_cis(len(options.years)))
    if options.interest is not None:
        terms = replace(terms, interest_rate=options.interest)
    if options.price_year is not None:
        terms = replace(terms, price_year=options.price_year)
    if not all(map(terms.covers, (sector.price_year, stated.price_year, DOCUMENT_PRICE_YEAR))):
        raise WrongCallError(
            _(
                "The price index covers {first} to {last}, so money of {old} cannot be "
                "given in {new}. Choose another --price-year.",
                first=terms.price_index[0][0],
                last=terms.price_index[-1][0],
                old=sector.price_year,
                new=terms.price_year,
            )
        )
    return terms


def run(options: argparse.Namespace) -> int:
    with speaking(options.language):
        return _calculate(options)


def _calculate(options: argparse.Namespace) -> int:
    _check_output(options.output, options.file)
    try:
        chosen = _chosen_sector(options.sector) if options.sector else None
        upload = files.read(_content(options.file), chosen)
        origin = upload.origin
        sector = _sector(chosen, origin)
        terms = _terms(origin.terms or DOCUMENT_TERMS, options, sector)
        questionnaire = Questionnaire(sector, terms).in_language()
    except (UnreadableFileError, loader.SectorFileError) as error:
        return _finish(options.format, {}, "", [file_problem(str(error))])

    contents = interpret(upload, questionnaire)
    stated_year = (origin.terms or questionnaire.terms).price_year
    factor = questionnaire.terms.factor_from(stated_year)
    amounts = money_conversion.converted(contents.texts, factor) if factor != 1 else {}
    contents = replace(contents, texts={**contents.texts, **amounts})
    assessment = evaluate(questionnaire, contents.texts, contents.disputed)
    if options.output:
        party = PARTIES.get(origin.party_code, "")
        now = datetime.now(UTC)
        cover = Cover(now, origin.party_code, party, origin.round_name, invented=origin.invented)
        with replacing(options.output) as path:
            path.write_bytes(writer.write(questionnaire, contents.texts, cover))
    problems = [*contents.problems, *map(contents.locate, assessment.problems)]
    if amounts:
        problems.append(
            file_warning(
                _(
                    "The file's own prices and costs are of {old}. They are converted to "
                    "money of {new}.",
                    old=stated_year,
                    new=questionnaire.terms.price_year,
                )
            )
        )
    data, text = calculation_output.as_json(assessment), calculation_output.as_text(assessment)
    if origin.invented:
        data, text = {"notice": INVENTED, **data}, "\n\n".join((_(INVENTED), text))
    return _finish(options.format, data, text, problems)


def _finish(form: str, data: dict[str, Any], text: str, problems: list[Problem]) -> int:
    if form == "json":
        print(
            json.dumps(
                {**data, "problems": calculation_output.problems_as_json(problems)}, indent=2
            )
        )
    else:
        lines = "\n".join(map(_line, problems))
        print("\n\n".join(filter(None, (text, lines))), file=sys.stdout if text else sys.stderr)
    return int(any(problem.is_error for problem in problems))


def _line(problem: Problem) -> str:
    return placed(_("Error") if problem.is_error else _("Warning"), problem.message)


def _check_output(output: Path | None, source: Path) -> None:
    if output and output.suffix.lower() != ".xlsx":
        raise WrongCallError(_("--output takes a file name that ends in .xlsx."))
    if output and output.exists() and source.exists() and output.samefile(source):
        raise WrongCallError(_("--output would overwrite the answers. Give it another name."))


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(LARGEST_FILE + 1)
    except OSError as error:
        message = _("{path} cannot be read: {reason}.", path=path, reason=error.strerror)
        raise UnreadableFileError(message) from error


def _chosen_sector(name: str) -> SectorDefinition:
    bundled = bundled_files()
    path = bundled.get(name.lower(), Path(name))
    if not path.is_file():
        raise WrongCallError(
            _(
                "There is no sector “{name}”. Use {sectors} or a file.",
                name=name,
                sectors=", ".join(bundled),
            )
        )
    return loader.load(path)


def _sector(chosen: SectorDefinition | None, origin: Origin) -> SectorDefinition:
    if chosen and origin.sector_slug not in ("", chosen.slug):
        raise UnreadableFileError(
            _(
                "This file contains answers for the sector “{found}”, not for “{chosen}”. "
                "Leave out --sector, or use the other file.",
                found=origin.sector_slug,
                chosen=chosen.slug,
            )
        )
    if sector := chosen or origin.sector:
        return sector
    bundled = bundled_files()
    if origin.sector_slug not in bundled:
        raise WrongCallError(
            _("Name the sector with --sector: {sectors} or a file.", sectors=", ".join(bundled))
        )
    sector = loader.load(bundled[origin.sector_slug])
    # A file without a check is from a release that had no sectors of format 2.
    is_same = origin.edition in (None, sector.edition) and sector.format == 1
    if not (origin.sector_check == sector_check(sector) if origin.sector_check else is_same):
        raise WrongCallError(
            _(
                "These answers are for edition {edition} of the sector, which is not the one "
                "that this program has. Give the sector file with --sector, or use the workbook.",
                edition=origin.edition,
            )
        )
    return sector
