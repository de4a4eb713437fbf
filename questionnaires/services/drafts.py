"""Changes a draft, cell by cell. A write that rests on a stale view of its cell is refused."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from django.db import transaction
from django.utils import timezone

from egtei_site.accounts.models import User
from egtei_site.errors import RefusedError
from egtei_site.language import _
from questionnaires.answers import money_conversion
from questionnaires.answers.evaluation import normalise
from questionnaires.method import fallbacks
from questionnaires.method.answers import RATES_TABLE, Address, Field
from questionnaires.method.cell_rules import too_long
from questionnaires.method.display import plain
from questionnaires.method.questions import LONGEST_TEXT, Table
from questionnaires.models import Event, Status, Submission, Version
from questionnaires.services import currencies, dossiers, notes
from questionnaires.services.dossiers import Dossier, Snapshot
from sectors import unit_changes

_ON_THE_METHOD = (Field.VERDICT, Field.METHOD_COMMENT)


class TooLongError(RefusedError):
    def __init__(self, message: str, address: Address) -> None:
        super().__init__(message)
        self.address = address


@dataclass(frozen=True)
class Edit:
    address: Address
    seen: str  # the kept text that the person had before them
    text: str


@dataclass(frozen=True)
class Conflict:
    """An edit that was not saved, because someone else had changed its cell."""

    address: Address
    mine: str  # the text that was not saved
    theirs: str  # the text that the draft has


@dataclass(frozen=True)
class Saved:
    dossier: Dossier  # with the new answers
    changed: int  # cells
    conflicts: tuple[Conflict, ...]


@transaction.atomic
def save(*, dossier: Dossier, by: User, edits: Iterable[Edit], money: str = "") -> Saved:
    """Write every edit whose cell nobody else has changed, and report the others.

    `money` is the `currencies.label` that the person's page had, if it is known.
    """
    dossier = lock_draft(dossier, by)
    changes, conflicts = _compare(dossier, edits)
    currencies.check_label(dossier, money, changes)
    return Saved(_write(dossier, by, changes, Event.Kind.EDITED), len(changes), conflicts)


def save_upload(*, dossier: Dossier, by: User, edits: Iterable[Edit], file_name: str) -> Saved:
    return save_all(dossier=dossier, by=by, edits=edits, kind=Event.Kind.UPLOADED, note=file_name)


@transaction.atomic
def save_all(
    *,
    dossier: Dossier,
    by: User,
    edits: Iterable[Edit],
    kind: Event.Kind,
    note: str = "",
    note_parts: Sequence[notes.Part] = (),
) -> Saved:
    """Write all of the edits, or none. `note` is a person's words, and `note_parts` the site's."""
    dossier = lock_draft(dossier, by)
    changes, conflicts = _compare(dossier, edits)
    if conflicts:
        label = dossier.draft.questionnaire.questions[conflicts[0].address].label
        refusal = _(
            "Nothing was changed, because the draft was edited in the meantime ({cell}).",
            cell=label,
        )
        if kind == Event.Kind.UPLOADED:
            advice = _("Upload the file again.")
        else:
            advice = _("History can restore an earlier state.")
        raise RefusedError(f"{refusal} {advice}")
    return Saved(_write(dossier, by, changes, kind, note, note_parts), len(changes), ())


@transaction.atomic
def split_totals(*, dossier: Dossier, by: User, how: fallbacks.Split) -> int:
    """Share each year's total between the installations, and clear it.

    Returns how many figures of activity this replaced.
    """
    dossier = lock_draft(dossier, by)
    try:
        parts = fallbacks.split_totals(dossier.draft.assessment.inputs, how)
    except fallbacks.CannotSplitError as error:
        raise RefusedError(error) from error
    texts = {address: plain(value) for address, value in parts.items()}
    replaced = sum(dossier.draft.texts.get(cell, text) != text for cell, text in texts.items())
    texts |= {Address(Field.TOTAL_ACTIVITY, "", address.year): "" for address in parts}
    _write(dossier, by, texts, Event.Kind.SPLIT)
    return replaced


@transaction.atomic
def choose_rates_table(*, dossier: Dossier, by: User, choice: str) -> None:
    """Choose between detailed and aggregated rates. The other table keeps its answers."""
    dossier = lock_draft(dossier, by)
    question = dossier.draft.questionnaire.questions.get(RATES_TABLE)
    if question is None or choice not in question.choices:
        raise RefusedError(_("This sector has no such table."))
    _write(dossier, by, {RATES_TABLE: choice}, Event.Kind.EDITED)


@transaction.atomic
def acknowledge_edition(*, dossier: Dossier, by: User) -> None:
    """Dismiss the notice that the draft has moved to a new edition."""
    submission = dossiers.lock(dossier, by).submission
    submission.known_edition = dossier.round_sector.sector
    submission.save(update_fields=["known_edition"])


def last_accepted(dossier: Dossier) -> Version | None:
    """The Party's figures for this sector from the latest earlier round that accepted some."""
    earlier = Submission.objects.filter(
        participation__party=dossier.party,
        participation__round_id__lt=dossier.round.pk,
        round_sector__slug=dossier.round_sector.slug,
        accepted_version__notation_key="",
    )
    submission = earlier.order_by("-participation__round_id").first()
    return submission.accepted_version if submission else None


@transaction.atomic
def start_from_last_accepted(*, dossier: Dossier, by: User) -> int:
    """Fill the empty cells that the earlier round asked too. Returns how many."""
    dossier = lock_draft(dossier, by)
    if not (version := last_accepted(dossier)):
        raise RefusedError(_("No earlier round has accepted answers for this sector."))
    old = Snapshot.of(version)
    draft = dossier.draft
    if unit_changes.changed_units(
        old.questionnaire.sector.original, draft.questionnaire.sector.original
    ):
        raise RefusedError(
            _("The sector's units have changed since then, so those answers do not fit.")
        )
    if not draft.questionnaire.terms.covers(version.price_year):
        raise RefusedError(
            _(
                "This round's price index lacks {year}. Tell the secretariat.",
                year=version.price_year,
            )
        )
    money = (old.questionnaire.currency, version.price_year)
    taken = money_conversion.into(draft.questionnaire, old.texts, *money)
    texts = {a: text for a, text in taken.items() if a.field not in _ON_THE_METHOD}
    first_year, *later = draft.questionnaire.terms.years
    counting = old.assessment.rates_table or Table.RATES
    texts |= _latest_rates(old, counting, first_year)
    # A plan holds from its year on, also where this round does not ask for a plan in that year.
    for before, year in pairwise([0, *later]):
        texts |= _latest_rates(old, Table.PLAN, year, after=before)
    wanted = {
        address: text
        for address, text in texts.items()
        if address in draft.questionnaire.questions and address not in draft.texts
    }
    parts = [notes.copied(version.submission.participation.round.name, version.number)]
    currency = draft.questionnaire.currency
    terms = draft.questionnaire.terms
    factor = money_conversion.factor(*money, currency, terms)
    if factor != 1 and money_conversion.converted(wanted, factor):
        parts.append(notes.converted(*money, currency, terms.price_year, factor))
    _write(dossier, by, wanted, Event.Kind.COPIED, note_parts=parts)
    return len(wanted)


def _latest_rates(old: Snapshot, table: Table, year: int, after: int = 0) -> dict[Address, str]:
    """The old round's latest rates of a table up to a year, as answers for that year."""
    years = [other for other in old.questionnaire.terms.years if after < other <= year]
    found = {}
    for group in old.questionnaire.groups_of(table):
        filled = [other for other in years if any(c in old.texts for c in group.column(other))]
        for cell in group.column(filled[-1]) if filled else ():
            if cell in old.texts:
                found[cell._replace(year=year)] = old.texts[cell]
    return found


def lock_draft(dossier: Dossier, by: User) -> Dossier:
    """As `dossiers.lock`, and refuses a questionnaire whose draft cannot change."""
    dossier = dossiers.lock(dossier, by)
    if dossier.submission.status == Status.SUBMITTED:
        raise RefusedError(_("This questionnaire has been submitted. Withdraw it to make changes."))
    if not dossier.submission.is_editable:
        raise RefusedError(
            _("This questionnaire has been accepted. Start a revision to make changes.")
        )
    return dossier


def _compare(
    dossier: Dossier, edits: Iterable[Edit]
) -> tuple[dict[Address, str], tuple[Conflict, ...]]:
    """Sort edits into the texts to write and the conflicts. Those that change nothing drop out."""
    changes = {}
    conflicts = []
    answers = dossier.answers
    questions = dossier.questionnaire.questions
    for edit in edits:
        question = questions.get(edit.address)
        if question is None:
            raise RefusedError(
                _("The questionnaire has changed since you opened it. Open it again.")
            )
        text = normalise(question, edit.text)
        kept = answers.get(edit.address.key, "")
        if text in (kept, edit.seen):
            continue
        if len(text) > LONGEST_TEXT:
            raise TooLongError(too_long(question, text), edit.address)
        if kept == edit.seen:
            changes[edit.address] = text
        else:
            conflicts.append(Conflict(edit.address, text, kept))
    return changes, tuple(conflicts)


def _write(
    dossier: Dossier,
    by: User,
    texts: dict[Address, str],
    kind: Event.Kind,
    note: str = "",
    note_parts: Sequence[notes.Part] = (),
) -> Dossier:
    """Store the texts with their events. Country prices go to the row that all sectors share."""
    currencies.check_change(dossier, texts)
    noted = notes.stored(*note_parts) if note_parts else {"note": note}
    questions = dossier.round_sector.questionnaire.questions
    now = timezone.now()
    for holder, shared in ((dossier.participation, True), (dossier.submission, False)):
        changes = [
            (address.key, holder.answers.get(address.key, ""), text)
            for address, text in texts.items()
            if (questions[address].table is Table.COUNTRY_PRICES) == shared
            and holder.answers.get(address.key, "") != text
        ]
        if not changes:
            continue
        merged = holder.answers | {key: text for key, _old, text in changes}
        holder.answers = {key: text for key, text in merged.items() if text}
        fields = ["answers"]
        if isinstance(holder, Submission) and any(a.field in _ON_THE_METHOD for a in texts):
            holder.verdict_at = now
            fields.append("verdict_at")
        holder.save(update_fields=fields)
        dossiers.record(dossier, kind, by, shared=shared, changes=changes, at=now, **noted)
    return Dossier(dossier.round_sector, dossier.party, dossier.participation, dossier.submission)
