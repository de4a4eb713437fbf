"""The mark that keeps a Party's figures for a sector from everyone but the secretariat.

Only this module writes it. A version that is confidential stays so for good.
"""

from django.db import transaction
from django.db.models import QuerySet

from egtei_site.accounts.models import User
from egtei_site.language import _
from questionnaires.models import Event, Submission, Version
from questionnaires.services import dossiers
from questionnaires.services.dossiers import Dossier


def is_marked(dossier: Dossier) -> bool:
    """Whether the questionnaire's next version will be confidential.

    One that has no setting of its own follows the last earlier round that has, and also takes the
    mark of any later round.
    """
    if dossier.submission.is_confidential is not None:
        return dossier.submission.is_confidential
    with_setting = _in_all_rounds(dossier).exclude(is_confidential=None)
    marks = dict(with_setting.values_list("round_sector__round", "is_confidential"))
    earlier = sorted(round_id for round_id in marks if round_id < dossier.round.pk)
    superseded = earlier[:-1]
    return any(mark for round_id, mark in marks.items() if round_id not in superseded)


@transaction.atomic
def mark(*, dossier: Dossier, by: User) -> None:
    """Put the mark on. Called before a move, it holds even if that move is refused."""
    _set(dossiers.lock(dossier, by), by, is_confidential=True)


def for_new_version(dossier: Dossier, by: User, wanted: bool | None) -> bool:
    """Put the mark on, take it off, or with None leave it. Returns whether it is now on.

    The caller holds the dossier's lock.
    """
    was_marked = is_marked(dossier)
    is_confidential = was_marked if wanted is None else wanted
    if was_marked or is_confidential:
        _set(dossier, by, is_confidential=is_confidential)
    return is_confidential


def warning(dossier: Dossier) -> str:
    """A sentence if readers still see accepted figures of a marked questionnaire, or else ""."""
    accepted = dossier.submission.accepted_version
    is_published = accepted and not (accepted.is_confidential or accepted.notation_key)
    if not (accepted and is_published and is_marked(dossier)):
        return ""
    return _(
        "Version {number} was accepted without the confidential mark, so readers see its figures "
        "until a newer version is accepted, or the secretariat takes the acceptance back.",
        number=accepted.number,
    )


def _set(dossier: Dossier, by: User, *, is_confidential: bool) -> None:
    if is_marked(dossier) != is_confidential:
        dossiers.record(dossier, Event.Kind.MARKED if is_confidential else Event.Kind.UNMARKED, by)
    if not is_confidential:
        # Other rounds that were begun under this mark keep it.
        _marked_rounds(dossier).update(is_confidential=True)
    dossier.submission.is_confidential = is_confidential
    dossier.submission.save(update_fields=["is_confidential"])
    if is_confidential:
        # Readers get only accepted versions, so it is not too late for those under review.
        waiting = Version.objects.filter(outcome=Version.Outcome.PENDING, notation_key="")
        waiting.filter(submission__in=_marked_rounds(dossier)).update(is_confidential=True)


def _in_all_rounds(dossier: Dossier) -> QuerySet[Submission]:
    return Submission.objects.filter(
        participation__party=dossier.party, round_sector__slug=dossier.round_sector.slug
    )


def _marked_rounds(dossier: Dossier) -> QuerySet[Submission]:
    """The Party's questionnaires for this sector that have the mark, of their own or not."""
    marked = [s.pk for s in _in_all_rounds(dossier) if is_marked(dossiers.of_submission(s))]
    return Submission.objects.filter(pk__in=marked)
