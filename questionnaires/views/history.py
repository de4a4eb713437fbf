"""A questionnaire's versions and history, and the difference between two of them."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from egtei_site.accounts.access import SignedInRequest
from egtei_site.language import _
from questionnaires.answers.result_figures import (
    NO_RATIO,
    PARTIAL_MARK,
    RESULT_FIGURES,
    ResultFigure,
    cell_text,
)
from questionnaires.method.display import rounded
from questionnaires.method.emissions import Outcome
from questionnaires.method.maybe import difference
from questionnaires.method.questions import Table
from questionnaires.services import attachments, history, restoring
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
        messages.success(
            request, _("The change is undone. Answers restored: {count}.", count=count)
        )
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
    effects = _effects(old, new)
    has_plan = any(not s.is_declaration and s.assessment.has_plan for s in (old, new))
    planned = _effects(old, new, with_plan=True) if has_plan else []
    texts = (text for _year, cells in (*effects, *planned) for text, _spread in cells)
    return show(
        request,
        "compare",
        dossier,
        choices=choices.items(),
        chosen=chosen,
        old=old,
        new=new,
        changes=changes_between(dossier, old, new),
        effects=effects,
        planned_effects=planned,
        is_partial=any(text.endswith(PARTIAL_MARK) for text in texts),
        result_bases=list(dict.fromkeys(s.questionnaire.result_basis for s in (old, new))),
    )


def changes_between(dossier: Dossier, old: Snapshot, new: Snapshot) -> list[history.AnswerChange]:
    return [*history.differences(old, new), *attachments.differences(dossier, old, new)]


def _effects(
    old: Snapshot, new: Snapshot, *, with_plan: bool = False
) -> list[tuple[int, list[tuple[str, str]]]]:
    """By year: old, new and the difference, for the emissions and for the net cost.

    Each cell is a figure and its spread.
    """
    old_totals = _totals_by_year(old, with_plan)
    new_totals = _totals_by_year(new, with_plan)
    has_one_result_basis = old.questionnaire.result_basis == new.questionnaire.result_basis
    rows = []
    for year in sorted(old_totals.keys() | new_totals.keys()):
        before = old_totals.get(year)
        after = new_totals.get(year)
        cells = []
        for measure in (RESULT_FIGURES["emissions"], RESULT_FIGURES["annual_cost"]):
            is_comparable = has_one_result_basis or not measure.is_cost
            change = _change_text(before, after, measure) if is_comparable else NO_RATIO
            cells += [_cell(before, measure), _cell(after, measure), (change, "")]
        rows.append((year, cells))
    return rows


def _totals_by_year(snapshot: Snapshot, with_plan: bool) -> dict[int, Outcome]:
    if snapshot.is_declaration:
        return {}
    assessment = snapshot.assessment.with_plan() if with_plan else snapshot.assessment
    return {year: result.total for year, result in assessment.years.items()}


def _cell(total: Outcome | None, measure: ResultFigure) -> tuple[str, str]:
    if total is None:
        return NO_RATIO, ""
    return cell_text(total, measure), spread_of(total, measure.name)


def _change_text(before: Outcome | None, after: Outcome | None, measure: ResultFigure) -> str:
    if before is None or after is None:
        return NO_RATIO
    change = difference(getattr(after, measure.name), getattr(before, measure.name))
    if change is None:
        return NO_RATIO
    change = round(change, 9)
    sign = "+" if change > 0 else ""
    is_partial = measure.is_cost and (before.is_partial or after.is_partial)
    return sign + rounded(change, measure.places) + (PARTIAL_MARK if is_partial else "")
