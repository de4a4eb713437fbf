"""Closes a round, and reopens it or one of its questionnaires. Reopening needs a reason."""

from django.db import transaction
from django.utils import timezone

from egtei_site.accounts.access import require_secretariat
from egtei_site.accounts.models import User
from egtei_site.errors import RefusedError
from egtei_site.language import _, pgettext
from questionnaires.answers.evaluation import storable
from questionnaires.models import Event, Round, Submission
from questionnaires.services import dossiers, notices
from questionnaires.services.dossiers import Dossier


@transaction.atomic
def close(*, by: User, round_: Round, reason: str = "") -> None:
    require_secretariat(by)
    round_ = dossiers.lock_round(round_, also_closed=True)
    if round_.closed_at:
        raise RefusedError(_("{round} is closed already.", round=round_))
    _set_closed(round_, by, closes=True, reason=storable(reason))


@transaction.atomic
def reopen(*, by: User, round_: Round, reason: str) -> None:
    require_secretariat(by)
    round_ = dossiers.lock_round(round_, also_closed=True)
    if not round_.closed_at:
        raise RefusedError(_("{round} is open.", round=round_))
    _set_closed(round_, by, closes=False, reason=required(reason))


def _set_closed(round_: Round, by: User, *, closes: bool, reason: str) -> None:
    round_.closed_at = timezone.now() if closes else None
    round_.save(update_fields=["closed_at"])
    Submission.objects.filter(participation__round=round_).update(is_reopened=False)
    round_.events.create(closes=closes, actor=by, reason=reason)


@transaction.atomic
def reopen_one(*, dossier: Dossier, by: User, reason: str) -> None:
    """Open one questionnaire of a closed round, until a version of it is accepted."""
    require_secretariat(by)
    dossier = dossiers.lock(dossier, by, also_closed=True)
    if dossier.is_open:
        raise RefusedError(_("This questionnaire is open."))
    Submission.objects.filter(pk=dossier.submission.pk).update(is_reopened=True)
    dossiers.record(dossier, Event.Kind.REOPENED, by, note=required(reason))
    notices.tell_party(
        dossier, lambda: pgettext("questionnaire", "reopened"), "notice", reason=required(reason)
    )


@transaction.atomic
def close_one(*, dossier: Dossier, by: User) -> None:
    require_secretariat(by)
    dossier = dossiers.lock(dossier, by)
    if not dossier.submission.is_reopened:
        raise RefusedError(_("Only a reopened questionnaire can be closed separately."))
    Submission.objects.filter(pk=dossier.submission.pk).update(is_reopened=False)
    dossiers.record(dossier, Event.Kind.CLOSED, by)


def required(reason: str) -> str:
    """The reason as it can be stored. Refuses an empty one."""
    if not storable(reason):
        raise RefusedError(_("Give the reason. It is recorded."))
    return storable(reason)
