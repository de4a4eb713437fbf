"""An expert's home page: each questionnaire, and what to do next with it."""

from datetime import date
from itertools import groupby
from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import redirect, render

from egtei_site.accounts.access import SignedInRequest
from egtei_site.accounts.models import Party, User
from egtei_site.language import _
from egtei_site.language.conventions import alphabetical
from questionnaires.answers.table_layout import slug_of
from questionnaires.forms.steps import steps
from questionnaires.method.questions import Table
from questionnaires.models import Round, Status
from questionnaires.services import all_sectors, board
from questionnaires.services.board import Standing
from questionnaires.services.dossiers import Dossier

# Of a Party with more sectors than this, the minor ones that are not started are only named.
_MOST_IN_FULL = 6
_FirstAnswers = dict[tuple[str, str], int]  # see `all_sectors.answered_before`


class NextAction(NamedTuple):
    state: str  # a sentence
    button: str  # "" if there is nothing to do
    url: str


class Task(NamedTuple):
    standing: Standing
    action: NextAction


class _PartyTasks(NamedTuple):
    party: Party
    in_full: list[Task]
    only_named: list[Standing]
    can_start_all: bool = False  # from an earlier round's answers

    @property
    def has_work(self) -> bool:
        standings = (*(task.standing for task in self.in_full), *self.only_named)
        return any(map(_needs_work, standings))


class _RoundTasks(NamedTuple):
    round: Round
    by_party: list[_PartyTasks]


def home(request: SignedInRequest) -> HttpResponse:
    rounds = list(Round.objects.all())
    if request.user.is_secretariat:
        return redirect("board", rounds[0].pk) if rounds else redirect("rounds")
    if request.user.is_reader:
        return redirect("rounds")
    parties = sorted(request.user.reachable_parties(), key=alphabetical)
    first_answers = all_sectors.answered_before(parties) if len(rounds) > 1 else {}
    shown = [
        _RoundTasks(r, _tasks_by_party(r, parties, request.user, first_answers)) for r in rounds
    ]
    shown.sort(key=_due_first)
    context = {"rounds": shown, "parties": parties, "to_try": _to_try(shown)}
    return render(request, "home.html", context)


def next_sector(dossier: Dossier, user: User) -> Task | None:
    """What this person should fill in next for the same Party and round, if anything."""
    for standing in sorted(_standings(dossier.round, [dossier.party], user), key=_urgent_first):
        if standing.dossier.is_editable:
            return Task(standing, next_action(standing.dossier))
    return None


def _due_first(tasks: _RoundTasks) -> tuple[bool, date]:
    """Rounds with work go by their deadlines. The others follow in their usual order."""
    has_work = any(party.has_work for party in tasks.by_party)
    return not has_work, tasks.round.deadline if has_work else date.max


def _urgent_first(standing: Standing) -> tuple[bool, bool, bool]:
    """What came back, what is begun, what is not started, and then what needs nothing."""
    if not _needs_work(standing):
        return True, True, True
    return False, standing.state != Status.RETURNED, not standing.dossier.is_started


def _needs_work(standing: Standing) -> bool:
    dossier = standing.dossier
    return dossier.is_editable or (dossier.is_open and standing.threads_for_party > 0)


def _to_try(rounds: list[_RoundTasks]) -> Task | None:
    """The first task on the page, if it is not started. The demonstration points to it."""
    tasks = (task for r in rounds for party in r.by_party for task in party.in_full)
    first = next(tasks, None)
    is_untried = first and first.action.button and not first.standing.dossier.is_started
    return first if is_untried else None


def _standings(round_: Round, parties: list[Party], user: User) -> list[Standing]:
    standings = board.standings(round_, parties)
    return [s for s in standings if user.answers_for(s.dossier.round_sector.slug)]


def _tasks_by_party(
    round_: Round, parties: list[Party], user: User, first_answers: _FirstAnswers
) -> list[_PartyTasks]:
    by_party = groupby(_standings(round_, parties, user), lambda s: s.dossier.party)
    found = [
        _tasks(party, sorted(group, key=_urgent_first), first_answers) for party, group in by_party
    ]
    return sorted(found, key=lambda tasks: not tasks.has_work)


def _tasks(party: Party, standings: list[Standing], first_answers: _FirstAnswers) -> _PartyTasks:
    untouched = (s.dossier for s in standings if s.dossier.is_editable and not s.dossier.is_started)
    can_start_all = any(
        first_answers.get((party.code, d.round_sector.slug), d.round.pk) < d.round.pk
        for d in untouched
    )
    tasks = _PartyTasks(party, [], [], can_start_all)
    for standing in standings:
        dossier = standing.dossier
        is_prominent = (
            dossier.is_started
            or standing.threads_for_party
            or dossier.round_sector.sector.is_leading
        )
        if is_prominent or len(standings) <= _MOST_IN_FULL:
            tasks.in_full.append(Task(standing, next_action(dossier)))
        else:
            tasks.only_named.append(standing)
    return tasks


def next_action(dossier: Dossier) -> NextAction:
    status = dossier.submission.status
    if not dossier.is_open:
        return NextAction(_("The round is closed."), "", dossier.path)
    if status == Status.SUBMITTED:
        state = _("The secretariat is reviewing it. You do not need to do anything.")
        return NextAction(state, "", dossier.path)
    if status == Status.ACCEPTED:
        return NextAction(_("The secretariat has accepted it."), "", dossier.path)
    if status == Status.RETURNED:
        state = _("The secretariat asks for changes.")
        return NextAction(state, _("See what to change"), dossier.path)
    if not dossier.is_started:
        state = _("Only the activity and the rates are required.")
        return NextAction(state, _("Start"), dossier.url("step", slug_of(Table.ACTIVITY)))
    for step in steps(dossier.draft):
        if any(problem.is_error for problem in step.problems):
            state = _("Next: table {number}, “{title}”.", number=step.grid.number, title=step.title)
            return NextAction(state, _("Continue"), dossier.url("step", step.slug))
    return NextAction(_("The answers have no errors."), _("Check and submit"), dossier.url("check"))
