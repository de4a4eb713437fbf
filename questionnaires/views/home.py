from itertools import groupby
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render

from egtei_site.accounts.access import SignedInRequest
from egtei_site.language import _
from egtei_site.language.conventions import alphabetical
from questionnaires.forms.steps import steps
from questionnaires.models import Round, Status
from questionnaires.services import board
from questionnaires.services.board import Standing
from questionnaires.services.dossiers import Dossier

_MOST_IN_FULL = 6


def home(request: SignedInRequest) -> HttpResponse:
    rounds = list(Round.objects.all())
    if request.user.is_secretariat:
        return redirect("board", rounds[0].pk) if rounds else redirect("rounds")
    if request.user.is_reader:
        return redirect("rounds")
    parties = sorted(request.user.reachable_parties(), key=alphabetical)
    shown = [
        (
            round_,
            [
                (party, *_sorted_out(list(standings)))
                for party, standings in groupby(
                    (
                        s
                        for s in board.standings(round_, parties)
                        if request.user.answers_for(s.dossier.round_sector.slug)
                    ),
                    lambda s: s.dossier.party,
                )
            ],
        )
        for round_ in rounds
    ]
    return render(request, "home.html", {"rounds": shown, "parties": parties})


def _sorted_out(standings: list[Standing]) -> tuple[list[Any], list[Standing]]:
    """Those to show in full, with their next action, and those that a long list only names."""
    is_long = len(standings) > _MOST_IN_FULL
    named = [
        standing
        for standing in standings
        if is_long
        and not (standing.dossier.is_started or standing.threads_for_party)
        and not standing.dossier.round_sector.sector.is_leading
    ]
    return [(s, next_action(s.dossier)) for s in standings if s not in named], named


def next_action(dossier: Dossier) -> tuple[str, str, str]:
    """What stands, what to do next, and where."""
    status = dossier.submission.status
    if not dossier.is_open:
        return _("The round is closed."), "", dossier.path
    if status == Status.SUBMITTED:
        return (
            _("The secretariat is reviewing it. You do not need to do anything."),
            "",
            dossier.path,
        )
    if status == Status.ACCEPTED:
        return _("The secretariat has accepted it."), "", dossier.path
    if status == Status.RETURNED:
        return _("The secretariat asks for changes."), _("See what to change"), dossier.path
    if not dossier.is_started:
        return _("Only the activity and the rates are required."), _("Start"), dossier.path
    for step in steps(dossier.draft):
        if any(problem.is_error for problem in step.problems):
            news = _("Next: table {number}, “{title}”.", number=step.grid.number, title=step.title)
            return news, _("Continue"), dossier.url("step", step.slug)
    return _("The answers pass every rule."), _("Check and submit"), dossier.url("check")
