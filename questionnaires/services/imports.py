"""What an uploaded file would change. Nothing here writes; `drafts.save_upload` does."""

from dataclasses import dataclass

from egtei_site.accounts.parties import PARTIES
from questionnaires.exchange import files
from questionnaires.exchange.reading import Texts, evaluate
from questionnaires.exchange.uploads import (
    Origin,
    UnreadableFileError,
    fingerprint,
    interpret,
    travels,
)
from questionnaires.method.answers import RATES_TABLE, Answers
from questionnaires.method.problems import Problem
from questionnaires.method.questions import Questionnaire, RatesTable, Table
from questionnaires.method.rate_rules import table_that_counts
from questionnaires.services import history
from questionnaires.services.dossiers import Dossier, is_demo
from questionnaires.services.drafts import Edit
from sectors import editions


@dataclass(frozen=True)
class Proposal:
    change: history.Change
    where: str
    overwrites_newer: bool


@dataclass(frozen=True)
class Preview:
    edits: list[Edit]
    proposals: list[Proposal]
    # Faults of the file, which stop the upload.
    faults: list[Problem]
    # What the draft would then have to mend or check.
    problems: list[Problem]
    notices: list[str]


def preview(dossier: Dossier, content: bytes) -> Preview:
    """Raises UnreadableFileError for a file from which nothing can be taken."""
    upload, draft = files.read(content), dossier.draft
    origin, questionnaire = upload.origin, draft.questionnaire
    _check_origin(dossier, origin)
    contents = interpret(upload, questionnaire)
    texts = _with_choice_of_table(questionnaire, contents.texts, draft.texts)
    if not texts and not contents.problems:
        raise UnreadableFileError("The file has a header but no answers. Choose another file.")

    edits = [
        Edit(address, draft.texts.get(address, ""), texts[address])
        for address in questionnaire.questions
        if address in texts and texts[address] != draft.texts.get(address, "")
    ]
    has_moved = bool(origin.fingerprint) and origin.fingerprint != fingerprint(draft.texts)
    newer = (
        history.changed_since(dossier, origin.made_at) if has_moved and origin.made_at else set()
    )
    proposals = [
        Proposal(
            history.describe(questionnaire, edit.address, edit.seen, edit.text),
            contents.places.get(edit.address, ""),
            edit.address in newer,
        )
        for edit in edits
    ]
    assessment = evaluate(questionnaire, {**draft.texts, **texts}, contents.disputed)
    notices = _notices(dossier, origin, texts, edits)
    if has_moved and edits:
        notices.insert(0, _MOVED)
    return Preview(
        edits,
        proposals,
        [problem for problem in contents.problems if problem.is_error],
        [
            *(p for p in contents.problems if not p.is_error),
            *map(contents.locate, assessment.problems),
        ],
        notices,
    )


_MOVED = (
    "The draft has changed since this file was downloaded. Confirming replaces the newer answers "
    "with those in the file."
)


def _check_origin(dossier: Dossier, origin: Origin) -> None:
    cure = f"Use the file for {dossier}."
    if origin.sector_slug not in ("", dossier.round_sector.slug):
        other = editions.latest().get(origin.sector_slug)
        name = other.name if other else origin.sector_slug
        raise UnreadableFileError(f"This file is for another sector: {name}. {cure}")
    if origin.party_code not in ("", dossier.party.code):
        name = PARTIES.get(origin.party_code, origin.party_code)
        raise UnreadableFileError(f"This file is for another Party: {name}. {cure}")
    if origin.invented and not is_demo():
        raise UnreadableFileError(
            f"This file comes from a demonstration with invented figures. {cure}"
        )


def _with_choice_of_table(questionnaire: Questionnaire, given: Texts, draft: Texts) -> Texts:
    """A file that fills one rates table means that table, whichever the draft was using."""
    if RATES_TABLE not in questionnaire.questions or given.get(RATES_TABLE):
        return given
    filled = {questionnaire.questions[a].table for a, text in given.items() if text and a.year}
    tables = filled & questionnaire.rate_groups.keys()
    merged = Answers(texts={a: text for a, text in {**draft, **given}.items() if text})
    if len(tables) != 1 or table_that_counts(questionnaire, merged) in tables:
        return given
    choice = RatesTable.DETAILED if Table.RATES in tables else RatesTable.AGGREGATED
    return {**given, RATES_TABLE: choice.value}


def _notices(dossier: Dossier, origin: Origin, texts: Texts, edits: list[Edit]) -> list[str]:
    questionnaire, notices = dossier.draft.questionnaire, []
    tables = {questionnaire.questions[edit.address].table for edit in edits}
    others = dossier.round.sectors.exclude(pk=dossier.round_sector.pk).select_related("sector")
    if Table.COUNTRY_PRICES in tables and others:
        notices.append(
            f"This changes the country prices of {dossier.party}, which the drafts of its other "
            f"sectors share: {'; '.join(map(str, others))}. Submitted versions keep theirs."
        )
    if origin.edition not in (None, questionnaire.sector.edition):
        notices.append(
            f"The file was made for edition {origin.edition} of the sector. The draft uses "
            f"edition {questionnaire.sector.edition}, so its results may differ from the file's."
        )
    if origin.round_name not in ("", dossier.round.name):
        notices.append(f"The file was made for another round: {origin.round_name}.")
    if kept := sum(address not in texts and travels(address) for address in dossier.draft.texts):
        notices.append(
            f"Answers of the draft that the file does not mention stay as they are: {kept}."
        )
    return notices
