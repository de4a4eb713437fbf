"""Opens and changes rounds, and reminds Parties of them."""

from collections.abc import Iterable
from datetime import date, timedelta

from django.db import IntegrityError, transaction
from django.utils import timezone

from egtei_site.accounts.access import require_secretariat
from egtei_site.accounts.models import Party, User
from egtei_site.errors import RefusedError
from questionnaires.exchange.reading import storable
from questionnaires.method.display import plain
from questionnaires.method.terms import Terms
from questionnaires.models import Event, Participation, Round
from questionnaires.services import board, notices
from sectors import editions

COMMENT_PERIOD = timedelta(weeks=2)
# A second reminder this soon is a double click.
_REMINDER_GAP = timedelta(minutes=5)


@transaction.atomic
def save(
    *,
    by: User,
    name: str,
    terms: Terms,
    slugs: Iterable[str],
    deadline: date,
    comments_deadline: date | None = None,
    round_: Round | None = None,
) -> Round:
    """Open a round, or change `round_`. Its frozen versions keep the terms that they had."""
    require_secretariat(by)
    round_ = Round.objects.get(pk=round_.pk) if round_ else Round()
    round_.name, round_.deadline, round_.interest_rate = (
        storable(name),
        deadline,
        terms.interest_rate,
    )
    round_.comments_deadline = comments_deadline or round_.opened_on + COMMENT_PERIOD
    round_.default_cis = {str(year): plain(terms.default_ci(year)) for year in terms.years}
    try:
        with transaction.atomic():
            round_.save()
    except IntegrityError as error:
        raise RefusedError(f"There is a round called “{name}” already.") from error

    wanted, latest = set(slugs), editions.latest()
    dropped = round_.sectors.exclude(slug__in=wanted)
    if answered := dropped.filter(submissions__isnull=False).first():
        raise RefusedError(f"{answered} cannot leave the round: Parties have worked on it.")
    dropped.delete()
    for slug in sorted(wanted):
        round_.sectors.get_or_create(slug=slug, defaults={"sector": latest[slug]})
    round_.refresh_from_db()
    return round_


@transaction.atomic
def remind(*, by: User, round_: Round, parties: Iterable[Party], note: str = "") -> list[Party]:
    """Write to those of the Parties that still owe something and have an expert. Returns them."""
    require_secretariat(by)
    chosen, reminded = set(parties), []
    for row in board.rows(round_):
        is_recent = row.reminded_at and timezone.now() - row.reminded_at < _REMINDER_GAP
        if row.party not in chosen or not row.outstanding or not row.experts or is_recent:
            continue
        participation, _ = Participation.objects.get_or_create(round=round_, party=row.party)
        participation.events.create(kind=Event.Kind.REMINDED, actor=by, note=storable(note))
        subject = f"{row.party}: reminder for {round_}"
        notices.tell(row.experts, subject, "reminder", row=row, round=round_, note=storable(note))
        reminded.append(row.party)
    return reminded
