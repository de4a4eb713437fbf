"""An expert's home page: each questionnaire, and what to do next with it."""

from itertools import groupby
from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import redirect, render

from egtei_site.accounts.access import SignedInRequest
from egtei_site.accounts.models import Party, User
from egtei_site.language import _
from egtei_site.language.conventions import alphabetical
from questionnaires.forms.steps import steps
from questionnaires.models import Round, Status
from questionnaires.services import board
from questionnaires.services.board import Standing
from questionnaires.services.dossiers import Dossier

# Of a Party with more sectors than this, the minor ones that are not started are only named.
_MOST_IN_FULL = 6


class NextAction(NamedTuple):
    state: str  # a sentence
    button: str  # "" if there is nothing to do
    url: str


class _PartyTasks(NamedTuple):
    party: Party
    in_full: list[tuple[Standing, NextAction]]
    only_named: list[Standing]


def home(request: SignedInRequest) -> HttpResponse:
    rounds = list(Round.objects.all())
    if request.user.is_secretariat:
        return redirect("board", rounds[0].pk) if rounds else redirect("rounds")
    if request.user.is_reader:
        return redirect("rounds")
    parties = sorted(request.user.reachable_parties(), key=alphabetical)
    shown = [(round_, _tasks_by_party(round_, parties, request.user)) for round_ in rounds]
    return render(request, "home.html", {"rounds": shown, "parties": parties})


def _tasks_by_party(round_: Round, parties: list[Party], user: User) -> list[_PartyTasks]:
    standings = board.standings(round_, parties)
    own = (s for s in standings if user.answers_for(s.dossier.round_sector.slug))
    return [_tasks(party, list(group)) for party, group in groupby(own, lambda s: s.dossier.party)]


def _tasks(party: Party, standings: list[Standing]) -> _PartyTasks:
    tasks = _PartyTasks(party, [], [])
    for standing in standings:
        dossier = standing.dossier
        is_prominent = (
            dossier.is_started
            or standing.threads_for_party
            or dossier.round_sector.sector.is_leading
        )
        if is_prominent or len(standings) <= _MOST_IN_FULL:
            tasks.in_full.append((standing, next_action(dossier)))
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
        return NextAction(state, _("Start"), dossier.path)
    for step in steps(dossier.draft):
        if any(problem.is_error for problem in step.problems):
            state = _("Next: table {number}, “{title}”.", number=step.grid.number, title=step.title)
            return NextAction(state, _("Continue"), dossier.url("step", step.slug))
    state = _("The answers pass every rule.")
    return NextAction(state, _("Check and submit"), dossier.url("check"))
