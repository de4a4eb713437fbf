"""A questionnaire's versions and history, and the difference between two of them."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from egtei_site.accounts.access import SignedInRequest
from egtei_site.language import _
from questionnaires.answers.result_figures import NO_RATIO, PARTIAL_MARK, RESULT_FIGURES, cell_text
from questionnaires.method.display import rounded
from questionnaires.method.maybe import difference
from questionnaires.method.questions import Table
from questionnaires.services import history, restoring
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.views.common import (
    back_to,
    done_with_undo,
    refusal_as_message,
    show,
    snapshot_named,
    with_dossier,
)
from questionnaires.views.result_tables import spread_of

_EVENTS_A_PAGE = 300


@with_dossier
def events(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    page = Paginator(history.events(dossier), _EVENTS_A_PAGE).get_page(request.GET.get("page"))
    entries = history.entries(dossier, page)
    return show(
        request, "history", dossier, versions=dossier.versions, events=page, entries=entries
    )


@with_dossier
def restore(request: SignedInRequest, dossier: Dossier, event_id: int) -> HttpResponse:
    event = get_object_or_404(history.events(dossier), pk=event_id)
    if request.method == "POST":
        with refusal_as_message(request):
            checked = request.POST.get("checked", "")
            if count := restoring.restore(
                dossier=dossier, by=request.user, event=event, checked=checked
            ):
                done_with_undo(
                    request,
                    dossier,
                    _("The earlier answers are restored. Answers changed: {count}.", count=count),
                )
            return redirect(dossier.url("check"))
        return redirect(request.path)
    changes = history.differences(dossier.draft, restoring.before(dossier, event))
    prices = dossier.draft.questionnaire.table_numbers[Table.COUNTRY_PRICES]
    changes_prices = any(change.table == prices for change in changes)
    return show(
        request,
        "restore",
        dossier,
        event=event,
        changes=changes,
        changes_prices=changes_prices,
        conversion=restoring.conversion_before(dossier, event),
    )


@with_dossier
@require_POST
def undo(request: SignedInRequest, dossier: Dossier, event_id: int) -> HttpResponse:
    event = get_object_or_404(history.events(dossier), pk=event_id)
    with refusal_as_message(request):
        count = restoring.undo(dossier=dossier, by=request.user, event=event)
        messages.success(request, _("That is undone. Answers changed back: {count}.", count=count))
    return redirect(back_to(request, dossier, dossier.path))


@with_dossier
def compare(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    choices = {str(version.number): Snapshot.of(version).label for version in dossier.versions}
    if dossier.submission.is_editable or not choices:
        choices = {"draft": _("Draft"), **choices}
    names = list(choices)
    chosen = (
        request.GET.get("old") or names[min(1, len(names) - 1)],
        request.GET.get("new") or names[0],
    )
    old, new = (snapshot_named(dossier, name) for name in chosen)
    return show(
        request,
        "compare",
        dossier,
        choices=choices.items(),
        chosen=chosen,
        old=old,
        new=new,
        changes=history.differences(old, new),
        effects=_effects(old, new),
        result_bases=list(dict.fromkeys(s.questionnaire.result_basis for s in (old, new))),
    )


def _effects(old: Snapshot, new: Snapshot) -> list[tuple[int, list[Any]]]:
    """By year: old, new and the difference, for the emissions and for the net cost."""
    sides = [{} if s.is_declaration else s.assessment.years for s in (old, new)]
    has_one_result_basis = old.questionnaire.result_basis == new.questionnaire.result_basis
    rows = []
    for year in sorted(sides[0].keys() | sides[1].keys()):
        totals = [side[year].total if year in side else None for side in sides]
        cells = []
        for measure in (RESULT_FIGURES["emissions"], RESULT_FIGURES["annual_cost"]):
            cells += [
                (cell_text(t, measure), spread_of(t, measure.name)) if t else (NO_RATIO, "")
                for t in totals
            ]
            before, after = (getattr(total, measure.name, None) for total in totals)
            change = difference(after, before)
            text = NO_RATIO
            if change is not None and (has_one_result_basis or not measure.is_cost):
                change = round(change, 9)
                partial = measure.is_cost and any(total and total.is_partial for total in totals)
                text = "+" * (change > 0) + rounded(change, measure.places) + PARTIAL_MARK * partial
            cells.append((text, ""))
        rows.append((year, cells))
    return rows
