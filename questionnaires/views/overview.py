"""A questionnaire's task list, and its page for checking and submitting."""

from collections.abc import Iterable

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from egtei_site.accounts.access import SignedInRequest
from egtei_site.language import _
from questionnaires.answers.grid_tools import GridAnswers
from questionnaires.forms.annotations import annotate
from questionnaires.forms.grid import GridView
from questionnaires.forms.steps import Step, offered_steps, steps
from questionnaires.method.grouping import grouped
from questionnaires.method.problems import Problem
from questionnaires.method.questions import Table
from questionnaires.services import (
    attachments,
    comments,
    confidentiality,
    dossiers,
    drafts,
    history,
    notes,
    plausibility,
    restoring,
)
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.views.common import (
    cell_url,
    refusal_as_message,
    show,
    with_dossier,
    with_snapshot,
)
from questionnaires.views.home import next_action
from questionnaires.views.result_tables import effect, effect_legend


@with_dossier
def overview(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    snapshot = dossier.current
    frozen = snapshot.version is not None and not snapshot.is_declaration
    moved = history.differences(snapshot, dossier.draft) if frozen else []
    prices = snapshot.questionnaire.table_numbers[Table.COUNTRY_PRICES]
    return show(
        request,
        "overview",
        dossier,
        steps=offered_steps(snapshot),
        first_required=next(step for step in offered_steps(snapshot) if step.is_required),
        effect=effect(snapshot.assessment),
        effect_legend=effect_legend(snapshot.assessment),
        next_action=next_action(dossier),
        earlier=None if dossier.is_started else drafts.last_accepted(dossier),
        open_threads=[d for d in comments.discussions(dossier) if not d.thread.resolved_at],
        prices_moved=any(change.table == prices for change in moved),
        latest=dossier.submission.latest_version,
        still_published=confidentiality.warning(dossier),
    )


@with_dossier
@require_POST
def start_from_earlier(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    with refusal_as_message(request):
        count = drafts.start_from_last_accepted(dossier=dossier, by=request.user)
        dossier = dossiers.fetch(dossier.round_sector, dossier.party)
        copied = restoring.last_act(dossier, request.user) if count else None
        news = [_("Answers copied: {count}.", count=count)]
        if copied:
            # Translators: {origin} is a round's name and a version, and ends in a full stop.
            news.append(_("Source: {origin}", origin=notes.shown(copied)))
        news.append(_("Bring them up to date, and add the new years."))
        messages.success(request, " ".join(news))
    return redirect(dossier.path)


@with_dossier
@require_POST
def acknowledge_edition(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    with refusal_as_message(request):
        drafts.acknowledge_edition(dossier=dossier, by=request.user)
    return redirect(dossier.path)


@with_snapshot
def check(request: SignedInRequest, dossier: Dossier, snapshot: Snapshot) -> HttpResponse:
    far_apart = plausibility.warnings_from_last_round(dossier, snapshot)
    return show(
        request,
        "check",
        dossier,
        snapshot=snapshot,
        errors=_with_links(dossier, snapshot, snapshot.assessment.errors),
        share=plausibility.share(dossier, snapshot, request.user),
        warnings=_with_links(dossier, snapshot, [*far_apart, *snapshot.assessment.warnings]),
        views=read_only(dossier, snapshot),
        optional=[s for s in offered_steps(snapshot) if not (s.is_required or s.is_answered)],
    )


def _with_links(
    dossier: Dossier, snapshot: Snapshot, problems: Iterable[Problem]
) -> list[tuple[Problem, str, str]]:
    """Each problem with the number of its table and the address of its first cell."""
    numbers = snapshot.questionnaire.table_numbers
    return [
        (problem, numbers[table], cell_url(dossier, snapshot, problem.cells[0]))
        for problem in grouped(problems)
        if (table := snapshot.assessment.table_of(problem))
    ]


def read_only(dossier: Dossier, snapshot: Snapshot) -> list[GridView]:
    """All the tables, without inputs."""
    grid_answers = GridAnswers(snapshot.questionnaire, snapshot.texts)
    threads = comments.discussions(dossier)
    attached = attachments.of(dossier, snapshot)
    documented = {item.table for item in attached}
    return [
        GridView(
            s, grid_answers, annotate(s, grid_answers, with_missing=False), threads, None, attached
        )
        for s in steps(snapshot)
        if not _is_blank(s) or documented.intersection(s.tables)
    ]


def _is_blank(step: Step) -> bool:
    """Whether a table has nothing to show. An empty plan would only repeat the rates."""
    return step.is_needless or (step.is_plan and not step.is_answered)
