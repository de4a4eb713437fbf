"""What the readers of all file formats give, and what that means for one questionnaire."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from egtei_site.language import N_, _
from questionnaires.answers.evaluation import currency_of, normalise
from questionnaires.answers.numbers import quote
from questionnaires.importing.entries import Contents, Entry, file_problem, file_warning, settle
from questionnaires.importing.labelled import reader, size
from questionnaires.importing.labelled.target import Target
from questionnaires.importing.mapping import TableToConfirm
from questionnaires.importing.sheet import Sheet
from questionnaires.method.answers import CURRENCY, EXCHANGE_RATE, Address, Field
from questionnaires.method.money import EURO, Currency
from questionnaires.method.problems import Problem, Severity
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import Table
from questionnaires.method.terms import Terms
from sectors.definition import SectorDefinition

UNRELATED = N_(
    "This file is not an EGTEI questionnaire, and has no table with this sector's codes or names "
    "as labels. Label the rows and the years, or fill in the questionnaire's workbook."
)


@dataclass(frozen=True)
class Origin:
    """What a file says about itself. A plain table says nothing."""

    sector_slug: str = ""
    edition: int | None = None
    sector: SectorDefinition | None = None
    terms: Terms | None = None
    party_code: str = ""
    round_name: str = ""
    made_at: datetime | None = None
    fingerprint: str = ""
    invented: bool = False
    format: int = 1
    sector_check: str = ""


@dataclass(frozen=True)
class Upload:
    """What was read from a file, before any questionnaire is applied to it."""

    origin: Origin
    entries: tuple[Entry, ...]
    problems: tuple[Problem, ...] = ()
    # The person's own tables, whose labels mean something only to a questionnaire.
    sheets: tuple[Sheet, ...] = ()
    withheld: frozenset[Address] = frozenset()  # for a reason that `problems` gives
    is_unrelated: bool = False  # its sheets were read, and none is about the questionnaire


def interpret(upload: Upload, questionnaire: Questionnaire, table: Table | None = None) -> Contents:
    """The upload as answers to this questionnaire.

    `table` is the one that the person means, where a sheet's labels leave that open.
    """
    questionnaire = questionnaire.in_language()
    if upload.sheets:
        upload, _tables = with_own_tables(upload, Target(questionnaire, table))
    entries = list(upload.entries)
    problems = list(upload.problems)
    if upload.origin.terms and not questionnaire.terms.asks_plan:
        problems += _unasked_plan(entries)
        entries = [entry for entry in entries if not _is_of_the_plan(entry)]
    old_years = set(upload.origin.terms.years if upload.origin.terms else ())
    if old_years and not _has_terms(upload.origin, questionnaire.terms):
        of_other_round = [e for e in entries if e.address.year in old_years]
        unasked = {e.address for e in of_other_round if _is_of_other_years(e, questionnaire)}
        problems += _other_years([e for e in entries if e.address in unasked], questionnaire)
        entries = [entry for entry in entries if entry.address not in unasked]
    questionnaire = questionnaire.in_currency(currency_in(upload, questionnaire))
    contents = settle(entries, questionnaire, questionnaire.questions)
    if upload.origin.edition not in (None, questionnaire.sector.edition):
        # What another edition asked and this one does not is no fault of the file.
        found = (
            p if p.address in questionnaire.questions else replace(p, severity=Severity.WARNING)
            for p in contents.problems
        )
        contents = replace(contents, problems=tuple(found))
    disputed = contents.disputed | frozenset(upload.withheld & questionnaire.questions.keys())
    return replace(
        contents,
        problems=(*problems, *contents.problems),
        disputed=disputed,
        is_unrelated=upload.is_unrelated,
    )


def with_own_tables(
    upload: Upload, target: Target, chosen: Mapping[str, str] | None = None
) -> tuple[Upload, list[TableToConfirm]]:
    """The upload with its sheets read, and those tables that the person must confirm.

    `chosen` is what they have chosen so far. It is None where nobody can be asked.
    """
    readable, too_large = size.within_limits(upload.sheets)
    own = reader.read_sheets(readable, target, chosen)
    entries = (*upload.entries, *own.reading.entries)
    problems = [*upload.problems, *own.reading.problems]
    problems += map(file_warning if entries or own.to_confirm else file_problem, too_large)
    is_unrelated = len(own.unrelated) == len(upload.sheets) and not upload.entries
    if is_unrelated:
        problems.append(file_problem(_(UNRELATED)))
    elif own.unrelated:
        problems.append(file_warning(_without_a_table(own.unrelated)))
    read = Upload(upload.origin, entries, tuple(problems), (), upload.withheld, is_unrelated)
    return read, own.to_confirm


def _has_terms(origin: Origin, terms: Terms) -> bool:
    """Whether a file was made under these terms, with or without the table of a plan."""
    return origin.terms in (replace(terms, asks_plan=False), replace(terms, asks_plan=True))


def _without_a_table(sheets: Sequence[str]) -> str:
    if len(sheets) == 1:
        return _("Sheet “{sheet}” has no table of this sector, so it is not read.", sheet=sheets[0])
    return _(
        "These sheets have no table of this sector, so they are not read: {sheets}.",
        sheets=", ".join(map(quote, sheets)),
    )


def currency_in(upload: Upload, questionnaire: Questionnaire) -> Currency:
    """The currency of a file's amounts.

    If it names none, a download is in euros, and any other file in the questionnaire's currency.
    """
    stated = [entry for entry in upload.entries if entry.address in (CURRENCY, EXCHANGE_RATE)]
    texts = {e.address: normalise(questionnaire.questions[e.address], e.text) for e in stated}
    if not (upload.origin.terms or any(texts.values())):
        return questionnaire.currency
    if EXCHANGE_RATE not in texts and texts.get(CURRENCY) == questionnaire.currency.code:
        return questionnaire.currency
    return currency_of(texts) or EURO


def _is_of_the_plan(entry: Entry) -> bool:
    name, code, _year = entry.address
    return name == Field.PLANNED_RATE or (name, code) == (Field.REMARKS, Table.PLAN)


def _unasked_plan(entries: Sequence[Entry]) -> Iterator[Problem]:
    if any(_is_of_the_plan(entry) and entry.text.strip() for entry in entries):
        yield file_warning(
            _("This round does not ask for additional measures (WAM), so the plan is not read.")
        )


def _is_of_other_years(entry: Entry, questionnaire: Questionnaire) -> bool:
    """Whether the questionnaire asks for the entry's field, but not in its year."""
    alike = questionnaire.by_field.get(entry.address.field, ())
    return bool(alike) and all(address.year != entry.address.year for address in alike)


def _other_years(entries: Sequence[Entry], questionnaire: Questionnaire) -> Iterator[Problem]:
    """Warnings for answers from another round, in years for which this one does not ask them."""
    years = sorted({entry.address.year or 0 for entry in entries if entry.text.strip()})
    if gone := [str(year) for year in years if year not in questionnaire.terms.years]:
        if len(gone) == 1:
            message = _(
                "This round does not ask for {year}, so the file's answers for that year are not "
                "read.",
                year=gone[0],
            )
        else:
            message = _(
                "This round does not ask for {years}, so the file's answers for those years are "
                "not read.",
                years=", ".join(gone),
            )
        yield file_warning(message)
    first = questionnaire.terms.first_year
    fields = {e.address.field for e in entries if e.address.year == first and e.text.strip()}
    if fields - {Field.PLANNED_RATE}:
        yield file_warning(
            _(
                "This round asks for no applicability in its first year, so those of {year} are "
                "not read.",
                year=first,
            )
        )
    if Field.PLANNED_RATE in fields:
        yield file_warning(
            _(
                "A plan starts after {year}, so the planned rates of that year are not read.",
                year=first,
            )
        )
