"""Submitting, withdrawing, deciding and revising."""

import logging
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from django.db import transaction
from django.utils import timezone

from egtei_site.accounts.access import require_secretariat
from egtei_site.accounts.models import User
from egtei_site.errors import RefusedError
from egtei_site.language import N_, _
from questionnaires.answers.cover import Cover
from questionnaires.answers.evaluation import storable
from questionnaires.answers.fingerprints import travels
from questionnaires.method.terms import METHOD
from questionnaires.models import Event, NotationKey, Status, Version
from questionnaires.services import (
    attachments,
    closing,
    confidentiality,
    dossiers,
    notes,
    notices,
    results,
)
from questionnaires.services.dossiers import Dossier, Snapshot

logger = logging.getLogger("egtei.workflow")


class Move(StrEnum):
    SUBMIT = "submit"
    WITHDRAW = "withdraw"
    ACCEPT = "accept"
    RETURN = "return"
    REVISE = "revise"


@dataclass(frozen=True)
class Rule:
    sources: tuple[Status, ...]
    target: Status
    event: Event.Kind
    secretariat_only: bool = False


MOVES = {
    Move.SUBMIT: Rule((Status.DRAFT, Status.RETURNED), Status.SUBMITTED, Event.Kind.SUBMITTED),
    Move.WITHDRAW: Rule((Status.SUBMITTED,), Status.DRAFT, Event.Kind.WITHDRAWN),
    Move.ACCEPT: Rule((Status.SUBMITTED,), Status.ACCEPTED, Event.Kind.ACCEPTED, True),
    Move.RETURN: Rule((Status.SUBMITTED,), Status.RETURNED, Event.Kind.RETURNED, True),
    Move.REVISE: Rule((Status.ACCEPTED,), Status.DRAFT, Event.Kind.REVISED),
}
_DONE_ALREADY: dict[str, str] = {
    Version.Outcome.PENDING: N_("Nothing more was done: version {number} has been submitted."),
    Version.Outcome.ACCEPTED: N_("Nothing more was done: version {number} has been accepted."),
    Version.Outcome.RETURNED: N_("Nothing more was done: version {number} has been returned."),
    Version.Outcome.WITHDRAWN: N_("Nothing more was done: version {number} has been withdrawn."),
}


class AlreadySubmittedError(RefusedError):
    pass


@transaction.atomic
def submit(
    *, dossier: Dossier, by: User, checked: str, confidential: bool | None = None
) -> Version:
    """Freeze the draft. `checked` is the fingerprint of the answers that the person looked at.

    `confidential` puts the mark on or takes it off; None leaves it as it is.
    """
    dossier = _begin(Move.SUBMIT, dossier, by)
    draft = dossier.draft
    if draft.fingerprint != checked:
        raise RefusedError(_("The answers changed after you opened this page. Check them again."))
    if errors := draft.assessment.errors:
        raise RefusedError(
            _("The answers cannot be submitted yet. {error}", error=errors[0].message)
        )
    answers = {address.key: text for address, text in draft.texts.items() if travels(address)}
    marked = confidentiality.for_new_version(dossier, by, confidential)
    version = _freeze(dossier, by, answers, is_confidential=marked)
    version.attachments.add(*attachments.of(dossier, draft))
    results.store(version, draft.assessment)
    return version


def is_confidential(dossier: Dossier, snapshot: Snapshot) -> bool:
    """Whether these figures are for the secretariat alone.

    A version is confidential if it was marked so. A draft is while the confidential mark is on.
    """
    if snapshot.version:
        return snapshot.version.is_confidential
    return confidentiality.is_marked(dossier)


def cover_of(dossier: Dossier, snapshot: Snapshot) -> Cover:
    """For a file of answers. That of a draft, too, says when they are confidential."""
    cover = dossier.cover(snapshot)
    if snapshot.version or not is_confidential(dossier, snapshot):
        return cover
    return replace(cover, status=_("{version}, confidential", version=cover.status))


@transaction.atomic
def declare(*, dossier: Dossier, by: User, key: str, reason: str) -> Version:
    """Submit a notation key in place of figures. The draft keeps what it holds."""
    dossier = _begin(Move.SUBMIT, dossier, by)
    if key not in NotationKey.values or not reason.strip():
        raise RefusedError(_("Choose what applies, and give the reason."))
    if key == NotationKey.CONFIDENTIAL:
        confidentiality.for_new_version(dossier, by, wanted=True)
    return _freeze(dossier, by, {}, key, storable(reason))


@transaction.atomic
def withdraw(*, dossier: Dossier, by: User, number: int) -> None:
    dossier = _begin(Move.WITHDRAW, dossier, by, number)
    version = _end_review(dossier, by, Version.Outcome.WITHDRAWN)
    _finish(Move.WITHDRAW, dossier, by, version.number)


@transaction.atomic
def accept(*, dossier: Dossier, by: User, number: int, note: str = "") -> None:
    dossier = _begin(Move.ACCEPT, dossier, by, number)
    version = _end_review(dossier, by, Version.Outcome.ACCEPTED, note)
    dossier.submission.accepted_version = version
    dossier.submission.is_reopened = False
    _finish(Move.ACCEPT, dossier, by, number, note=version.decision_note)
    notices.tell_party(
        dossier,
        lambda: _("version {number} is accepted", number=number),
        "decision",
        version=version,
        path="" if version.decision_note else dossier.path,
    )


@transaction.atomic
def return_to_party(*, dossier: Dossier, by: User, number: int, note: str) -> None:
    dossier = _begin(Move.RETURN, dossier, by, number)
    if not note.strip():
        raise RefusedError(_("Say why you return it, so that the expert knows what to change."))
    version = _end_review(dossier, by, Version.Outcome.RETURNED, note)
    _finish(Move.RETURN, dossier, by, number, note=version.decision_note)
    notices.tell_party(
        dossier,
        lambda: _("version {number} is returned", number=number),
        "decision",
        version=version,
    )


@transaction.atomic
def take_back(*, dossier: Dossier, by: User, number: int, reason: str) -> None:
    """Undo the acceptance of a version. An earlier accepted version counts in its place.

    The version is under review again, or is returned if the Party has begun a revision since.
    """
    require_secretariat(by)
    dossier = dossiers.lock(dossier, by)
    reason = closing.required(reason)
    submission = dossier.submission
    version = submission.accepted_version
    if version is None or version.number != number:
        raise RefusedError(
            _("Nothing was done: version {number} is not the accepted one.", number=number)
        )
    if submission.status == Status.ACCEPTED:
        submission.status = Status.SUBMITTED
        _set_outcome(version, Version.Outcome.PENDING, by=None)
    else:
        _set_outcome(version, Version.Outcome.RETURNED, by, reason)
    submission.accepted_version = submission.versions.filter(
        outcome=Version.Outcome.ACCEPTED
    ).first()
    submission.save()
    if confidentiality.is_marked(dossier):
        confidentiality.mark(dossier=dossier, by=by)  # the version may be under review again
    dossiers.record(dossier, Event.Kind.TAKEN_BACK, by, version_number=number, note=reason)
    notices.tell_party(
        dossier,
        lambda: _("version {number} is no longer accepted", number=number),
        "notice",
        taken_back=number,
        reason=reason,
    )


@transaction.atomic
def revise(*, dossier: Dossier, by: User, number: int) -> None:
    """Open the draft again. The accepted version counts until a newer one is accepted."""
    _finish(Move.REVISE, _begin(Move.REVISE, dossier, by, number), by, number)


def _begin(move: Move, dossier: Dossier, by: User, number: int | None = None) -> Dossier:
    """Lock the dossier, and refuse a move that its status or a newer version rules out."""
    rule = MOVES[move]
    if rule.secretariat_only:
        require_secretariat(by)
    dossier = dossiers.lock(dossier, by)
    latest = dossier.submission.latest_version
    if latest and number not in (None, latest.number):
        raise RefusedError(
            _(
                "Nothing was done: you were looking at version {seen}, and the latest is now "
                "version {latest}.",
                seen=number,
                latest=latest.number,
            )
        )
    if dossier.submission.status in rule.sources:
        return dossier
    if latest is None:
        raise RefusedError(_("Nothing was done: this questionnaire has not been submitted."))
    kind = AlreadySubmittedError if move is Move.SUBMIT else RefusedError
    raise kind(_(_DONE_ALREADY[latest.outcome], number=latest.number))


def _finish(move: Move, dossier: Dossier, by: User, number: int, **note: Any) -> None:
    rule = MOVES[move]
    dossier.submission.status = rule.target
    dossier.submission.save()
    dossiers.record(dossier, rule.event, by, version_number=number, **note)
    place = (dossier.round.pk, dossier.party.code, dossier.round_sector.slug)
    transaction.on_commit(
        lambda: logger.info("%s: %s version %s of round %s, %s, %s", by.email, move, number, *place)
    )


def _freeze(
    dossier: Dossier,
    by: User,
    answers: dict[str, str],
    key: str = "",
    reason: str = "",
    *,
    is_confidential: bool = False,
) -> Version:
    """Store the next version with a copy of the round's terms, and tell both sides."""
    submission = dossier.submission
    round_ = dossier.round
    version = submission.versions.create(
        number=submission.latest_version.number + 1 if submission.latest_version else 1,
        sector=dossier.round_sector.sector,
        default_cis=round_.default_cis,
        interest_rate=round_.interest_rate,
        price_year=round_.price_year,
        price_index=round_.price_index,
        asks_plan=round_.asks_plan,
        method=METHOD,
        answers=answers,
        notation_key=key,
        notation_reason=reason,
        submitted_by=by,
        on_behalf=by.is_secretariat,
        late=round_.is_overdue,
        is_confidential=is_confidential,
    )
    submission.latest_version = version
    submission.known_edition = version.sector
    note = notes.stored(notes.declared(key, reason)) if key else {}
    _finish(Move.SUBMIT, dossier, by, version.number, **note)
    for tell in (notices.tell_party, notices.tell_secretariat):
        tell(
            dossier,
            lambda: _("version {number} is submitted", number=version.number),
            "submitted",
            version=version,
            by=by,
            path=dossier.url("version", version.number),
        )
    return version


def _end_review(dossier: Dossier, by: User, outcome: Version.Outcome, note: str = "") -> Version:
    version = dossier.submission.latest_version
    assert version is not None, "the database refuses a submitted questionnaire without a version"
    _set_outcome(version, outcome, by, storable(note))
    return version


def _set_outcome(
    version: Version, outcome: Version.Outcome, by: User | None, note: str = ""
) -> None:
    version.outcome = outcome
    version.decision_note = note
    version.decided_by = by
    version.decided_at = timezone.now() if by else None
    version.save(update_fields=["outcome", "decision_note", "decided_by", "decided_at"])
