"""Opens and changes rounds, and reminds Parties of them."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import date, timedelta
from functools import partial

from django.db import IntegrityError, transaction
from django.utils import timezone

from egtei_site.accounts.access import require_secretariat
from egtei_site.accounts.models import Party, User
from egtei_site.errors import RefusedError
from egtei_site.language import _
from questionnaires.answers.evaluation import storable
from questionnaires.method.display import plain
from questionnaires.method.grouping import listing
from questionnaires.method.terms import Terms
from questionnaires.models import Event, Participation, Round, Version
from questionnaires.models.results import YearTotal
from questionnaires.models.rounds import index_as_stored
from questionnaires.services import board, currencies, dossiers, notices, recalculation, results
from sectors import editions
from sectors.price_index import DOCUMENT_PRICE_YEAR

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
    round_ = dossiers.lock_round(round_) if round_ else Round()
    old_price_year = round_.price_year if round_.pk else terms.price_year
    old_index = round_.price_index
    if round_.asks_plan and not terms.asks_plan:
        _require_no_plans(round_)
    round_.name = storable(name)
    round_.price_year = terms.price_year
    round_.price_index = index_as_stored(terms.price_index)
    round_.interest_rate = terms.interest_rate
    round_.asks_plan = terms.asks_plan
    round_.deadline = deadline
    round_.comments_deadline = comments_deadline or round_.opened_on + COMMENT_PERIOD
    round_.default_cis = {str(year): plain(terms.default_ci(year)) for year in terms.years}
    try:
        with transaction.atomic():
            round_.save()
    except IntegrityError as error:
        raise RefusedError(_("There is a round called “{name}” already.", name=name)) from error

    _set_sectors(round_, set(slugs))
    round_.refresh_from_db()
    versions = Version.objects.filter(submission__round_sector__round=round_)
    require_index(
        round_,
        {DOCUMENT_PRICE_YEAR, old_price_year}
        | set(round_.sectors.values_list("sector__price_year", flat=True))
        | set(versions.values_list("price_year", flat=True))
        | set(versions.values_list("sector__price_year", flat=True)),
    )
    has_new_price_year = old_price_year != terms.price_year
    has_corrected_index = any(round_.price_index.get(y) != level for y, level in old_index.items())
    if has_new_price_year:
        currencies.change_price_year(round_, by, old_price_year)
    if has_new_price_year or has_corrected_index:
        recalculation.mark(versions)
    counted = results.counting(round_, with_submitted=False)
    transaction.on_commit(partial(results.complete, counted, round_.terms))
    return round_


def _require_no_plans(round_: Round) -> None:
    """The next version of a Party that has submitted one would drop it from the totals."""
    totals = YearTotal.objects.filter(version__submission__round_sector__round=round_)
    if totals.exclude(plan="").exists():
        raise RefusedError(
            _("The round must go on asking for additional measures: Parties have submitted plans.")
        )


def _set_sectors(round_: Round, slugs: set[str]) -> None:
    """A sector that joins the round gets its latest edition. The others keep theirs."""
    latest = editions.latest()
    dropped = round_.sectors.exclude(slug__in=slugs)
    if answered := dropped.filter(submissions__isnull=False).first():
        raise RefusedError(
            _(
                "The sector “{sector}” cannot leave the round: Parties have worked on it.",
                sector=answered,
            )
        )
    dropped.delete()
    for slug in sorted(slugs):
        round_.sectors.get_or_create(slug=slug, defaults={"sector": latest[slug]})


def require_index(round_: Round, price_years: Collection[int]) -> None:
    """Refuse unless the round's price index can convert from each of these years."""
    if lacking := sorted(year for year in price_years if not round_.terms.covers(year)):
        raise RefusedError(
            _(
                "The price index of {round} must have {price_year} and {years}, to "
                "convert between them. Extend it in the round's settings.",
                round=round_,
                price_year=round_.price_year,
                years=listing(lacking),
            )
        )


@transaction.atomic
@notices.in_one_letter()
def remind(*, by: User, round_: Round, parties: Iterable[Party], note: str = "") -> list[Party]:
    """Write to those of the Parties with an expert who still owes something. Returns them."""
    require_secretariat(by)
    dossiers.require_open(round_)
    chosen = set(parties)
    reminded = []
    for row in board.rows(round_):
        is_recent = row.reminded_at and timezone.now() - row.reminded_at < _REMINDER_GAP
        if row.party not in chosen or is_recent or not (owing := _owing_experts(row)):
            continue
        participation, _is_new = Participation.objects.get_or_create(round=round_, party=row.party)
        participation.events.create(kind=Event.Kind.REMINDED, actor=by, note=storable(note))
        subject = partial(_reminder_subject, row.party, round_)
        for expert, due in owing:
            notices.tell([expert], subject, "reminder", row=due, round=round_, note=storable(note))
        reminded.append(row.party)
    return reminded


def _owing_experts(row: board.BoardRow) -> list[tuple[User, board.BoardRow]]:
    """Each expert who still owes something, with the row narrowed to their own sectors."""
    found = []
    for expert in row.experts:
        own = [s for s in row.standings if expert.answers_for(s.dossier.round_sector.slug)]
        due = replace(row, standings=own)
        if due.outstanding:
            found.append((expert, due))
    return found


def _reminder_subject(party: Party, round_: Round) -> str:
    return _("{party}: reminder for {round}", party=party, round=round_)
