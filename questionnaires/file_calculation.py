"""Checks and computes one file of answers without a database, for the command and for Python."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any

from egtei_site.accounts.parties import PARTIES
from egtei_site.errors import WrongCallError
from egtei_site.language import _
from questionnaires.answers import money_conversion
from questionnaires.answers.cover import INVENTED, Cover
from questionnaires.answers.evaluation import Texts, evaluate
from questionnaires.answers.fingerprints import sector_check
from questionnaires.importing import files
from questionnaires.importing.entries import Contents, file_warning
from questionnaires.importing.labelled.codes import year_in
from questionnaires.importing.limits import LARGEST_FILE, UnreadableFileError
from questionnaires.importing.uploads import Origin, interpret
from questionnaires.method.answers import CURRENCY
from questionnaires.method.assessment import Assessment
from questionnaires.method.problems import Problem
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import Table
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
from sectors.bundled import bundled_files, edition_files
from sectors.definition import SectorDefinition
from sectors.price_index import DOCUMENT_PRICE_YEAR


@dataclass(frozen=True)
class Options:
    """What overrides the file's own sector and terms. None leaves it to the file."""

    sector: str | None = None  # a bundled sector's slug, or the path of a sector file
    years: tuple[int, ...] | None = None
    price_year: int | None = None
    interest: Decimal | None = None  # in %


@dataclass(frozen=True)
class FileCalculation:
    questionnaire: Questionnaire
    origin: Origin
    contents: Contents
    conversion_notes: tuple[Problem, ...] = ()

    @cached_property
    def assessment(self) -> Assessment:
        found = evaluate(self.questionnaire, self.contents.texts, self.contents.disputed)
        return found.of_party(self.origin.party_code)

    @cached_property
    def problems(self) -> list[Problem]:
        """Those of the file, then those of its answers, each with its row or cell."""
        of_answers = map(self.contents.locate, self.assessment.problems)
        return [*self.contents.problems, *of_answers, *self.conversion_notes]

    @property
    def cover(self) -> Cover:
        origin = self.origin
        name = PARTIES.get(origin.party_code, "")
        now = datetime.now(UTC)
        return Cover(now, origin.party_code, name, origin.round_name, invented=origin.invented)

    def as_json(self) -> dict[str, Any]:
        notice = {"notice": INVENTED} if self.origin.invented else {}
        problems = calculation_output.problems_as_json(self.problems)
        return {**notice, **calculation_output.as_json(self.assessment), "problems": problems}

    def as_text(self) -> str:
        """The results as plain-text tables, without the problems."""
        text = calculation_output.as_text(self.assessment)
        return f"{_(INVENTED)}\n\n{text}" if self.origin.invented else text

    def workbook(self) -> bytes:
        """An answer that was given but could not be taken stands in it as a question mark."""
        texts = dict(self.contents.texts)
        for address in self.contents.disputed:
            question = self.questionnaire.questions[address]
            # Left empty, it would take its default, and the results would look complete.
            if question.is_number or question.choices or address == CURRENCY:
                texts[address] = "?"
        file_problems = (*self.contents.problems, *self.conversion_notes)
        return writer.write(self._to_write(texts), texts, self.cover, file_problems)

    def _to_write(self, texts: Texts) -> Questionnaire:
        """A plan is always taken, but gets its sheets only if the file asked for one or has one."""
        questions = self.questionnaire.by_table.get(Table.PLAN, ())
        was_asked = self.origin.terms is not None and self.origin.terms.asks_plan
        if was_asked or any(texts.get(question.address) for question in questions):
            return self.questionnaire
        return replace(self.questionnaire, terms=replace(self.questionnaire.terms, asks_plan=False))


def calculate_file(path: Path, options: Options) -> FileCalculation:
    """Raises UnreadableFileError, SectorFileError or WrongCallError if nothing can be computed."""
    chosen = _chosen_sector(options.sector) if options.sector else None
    upload = files.read(_content(path), chosen)
    sector = _sector(chosen, upload.origin)
    terms = _terms(upload.origin.terms or DOCUMENT_TERMS, options, sector)
    questionnaire = Questionnaire(sector, terms).in_language()
    found = FileCalculation(questionnaire, upload.origin, interpret(upload, questionnaire))
    return _in_price_year(found, stated_year=(upload.origin.terms or terms).price_year)


def checked_years(texts: Iterable[str]) -> tuple[int, ...]:
    years = sorted({year_in(text) or 0 for text in texts})
    if not 2 <= len(years) <= MOST_YEARS or 0 in years:
        raise WrongCallError(f"give 2 to {MOST_YEARS} years, such as 2020,2030,2050")
    return tuple(years)


def checked_interest(readings: Sequence[Decimal]) -> Decimal:
    """The interest rate in %, from the possible readings of a number, the largest first."""
    rates = [rate for rate in readings if 0 <= rate <= 100]
    if not rates or 0 < rates[-1] < LOWEST_INTEREST:
        raise WrongCallError("give per cent from 0 to 100: 4, not 0.04")
    return rates[-1]


def _in_price_year(found: FileCalculation, stated_year: int) -> FileCalculation:
    """With the file's own amounts converted from the price year that it states."""
    terms, texts = found.questionnaire.terms, found.contents.texts
    factor = terms.factor_from(stated_year)
    amounts = money_conversion.converted(texts, factor) if factor != 1 else {}
    if not amounts:
        return found
    note = _(
        "The file's own prices and costs are in {old} prices. They are converted to {new} prices.",
        old=stated_year,
        new=terms.price_year,
    )
    contents = replace(found.contents, texts={**texts, **amounts})
    return replace(found, contents=contents, conversion_notes=(file_warning(note),))


def _terms(stated: Terms, options: Options, sector: SectorDefinition) -> Terms:
    terms = replace(stated, asks_plan=True)
    if options.years:
        terms = replace(terms, years=options.years, default_cis=usual_cis(len(options.years)))
    if options.interest is not None:
        terms = replace(terms, interest_rate=options.interest)
    if options.price_year is not None:
        terms = replace(terms, price_year=options.price_year)
    if not all(map(terms.covers, (sector.price_year, stated.price_year, DOCUMENT_PRICE_YEAR))):
        raise WrongCallError(
            _(
                "The price index covers {first} to {last}, so {old} prices cannot be converted "
                "to {new}. Choose another --price-year.",
                first=terms.price_index[0][0],
                last=terms.price_index[-1][0],
                old=sector.price_year,
                new=terms.price_year,
            )
        )
    return terms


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
    for sector in map(loader.load, edition_files(origin.sector_slug)):
        if _was_made_with(origin, sector):
            return sector
    raise WrongCallError(
        _(
            "These answers are for edition {edition} of the sector, which is not the one "
            "that this program has. Give the sector file with --sector, or use the workbook.",
            edition=origin.edition,
        )
    )


def _was_made_with(origin: Origin, sector: SectorDefinition) -> bool:
    if origin.sector_check:
        return origin.sector_check == sector_check(sector)
    # An edition without a check is from a release that had no sectors of format 2.
    return origin.edition is None or (origin.edition == sector.edition and sector.format == 1)
