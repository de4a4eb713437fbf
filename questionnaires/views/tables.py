"""The page of one table, as it works without JavaScript."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from egtei_site.accounts.access import SignedInRequest
from egtei_site.errors import RefusedError
from egtei_site.language import _, ngettext
from questionnaires.answers import years_between
from questionnaires.answers.grid_corrections import Correction, corrected
from questionnaires.answers.grid_tools import GridAnswers, ToolError
from questionnaires.forms.annotations import annotate, messages_of
from questionnaires.forms.answers import StepForm, as_edits
from questionnaires.forms.grid import GridView
from questionnaires.forms.steps import Step, next_step, offered_steps, steps
from questionnaires.forms.workflow import ThreadForm
from questionnaires.method.answers import RATES_TABLE, Address
from questionnaires.method.fallbacks import Split
from questionnaires.method.money import MONEY_FIELDS
from questionnaires.method.questions import RatesTable, Table
from questionnaires.services import attachments, comments, currencies, drafts, history
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.views import documents
from questionnaires.views.common import done_with_undo, refusal_as_message, show, with_snapshot
from questionnaires.views.result_tables import effect_of


def find_step(snapshot: Snapshot, slug: str) -> Step:
    for step in steps(snapshot):
        if step.slug == slug:
            return step
    raise Http404


def grid_answers_for(request: HttpRequest, step: Step) -> GridAnswers:
    amounts = step.is_rates and "amounts" in request.GET
    return GridAnswers(step.snapshot.questionnaire, step.snapshot.texts, amounts=amounts)


@with_snapshot
def table(
    request: SignedInRequest, dossier: Dossier, snapshot: Snapshot, step: str
) -> HttpResponse:
    if request.method != "POST":
        return _page(request, dossier, find_step(snapshot, step))
    before = find_step(dossier.draft, step)
    typed = {}
    form = StepForm(before, grid_answers_for(request, before), data=request.POST)
    try:
        typed = form.typed
        saved = drafts.save(
            dossier=dossier, by=request.user, edits=form.edits, money=request.POST.get("money", "")
        )
    except RefusedError as refusal:
        # Translators: the reason is a whole sentence.
        news = _("Nothing was saved. {reason} What you typed is still shown below.", reason=refusal)
        messages.error(request, news)
        if request.FILES:
            messages.error(request, _("Nothing was attached. Choose the file again."))
        return _page(
            request, dossier, before, {address: text for address, (_seen, text) in typed.items()}
        )
    after = find_step(saved.dossier.draft, step)
    are_attached = documents.attach_posted(request, saved.dossier, before)
    if saved.conflicts:
        unsaved = {conflict.address: typed[conflict.address][1] for conflict in saved.conflicts}
        return _page(request, saved.dossier, after, unsaved, saved.conflicts)
    if not are_attached:
        messages.success(request, _("Your answers are saved."))
        return redirect(request.get_full_path())
    return redirect(_act(request, saved.dossier, after, form))


def _act(request: SignedInRequest, dossier: Dossier, step: Step, form: StepForm) -> str:
    """Do what the pressed button says, now that the answers are saved. Returns where to go."""
    action, _colon, choice = request.POST.get("action", "").partition(":")
    here = dossier.url("step", step.slug)
    in_amounts = bool(choice) if action == "unit" else "amounts" in request.GET
    if action == "split" and choice in list(Split):
        with refusal_as_message(request):
            replaced = drafts.split_totals(dossier=dossier, by=request.user, how=Split(choice))
            news = _("The totals are split between the installations.")
            done_with_undo(request, dossier, f"{news} {_replaced(replaced)}")
    elif action == "table":
        with refusal_as_message(request):
            drafts.choose_rates_table(dossier=dossier, by=request.user, choice=choice)
    elif action in (*Correction, "years_between"):
        with refusal_as_message(request):
            _use_tool(request, dossier, step, action, choice)
    elif action == "detach":
        documents.remove(request, dossier, choice)
    elif action == "continue":
        if not form.is_valid():
            return f"{here}?check&amounts" if in_amounts else f"{here}?check"
        return _next_url(dossier, step)
    elif action not in ("unit", "attach"):
        messages.success(request, _("Your answers are saved."))
    anchor = "#documents" if action in ("attach", "detach") else ""
    return f"{here}?amounts{anchor}" if in_amounts else here + anchor


def _use_tool(request: SignedInRequest, dossier: Dossier, step: Step, tool: str, key: str) -> None:
    grid_answers = grid_answers_for(request, step)
    at = next((q.address for q in step.questions if q.address.key == key), Address(""))
    try:
        if tool == "years_between":
            texts, note = years_between.fill(grid_answers, step.grid.table)
            news = f"{_('The years between are filled in.')} {note}".strip()
        else:
            problems = messages_of(step.problems, grid_answers)
            texts = corrected(Correction(tool), at, problems, grid_answers)
            news = _("The figures are corrected.")
    except ToolError as error:
        raise RefusedError(error) from error
    before = grid_answers.texts
    typed = ((address, (before.get(address, ""), text)) for address, text in texts.items())
    saved = drafts.save(dossier=dossier, by=request.user, edits=as_edits(grid_answers, typed))
    after = saved.dossier.draft.texts
    replaced = sum(cell in before and before[cell] != after.get(cell) for cell in texts)
    done_with_undo(request, dossier, f"{news} {_replaced(replaced)}")


def _replaced(count: int) -> str:
    if not count:
        return _("Nothing was replaced.")
    return ngettext("Replaced {count} earlier value.", "Replaced {count} earlier values.", count)


def _next_url(dossier: Dossier, step: Step) -> str:
    later = next_step(step)
    return dossier.url("step", later.slug) if later else dossier.url("check")


def _page(
    request: SignedInRequest,
    dossier: Dossier,
    step: Step,
    unsaved: Mapping[Address, str] | None = None,
    conflicts: Sequence[drafts.Conflict] = (),
) -> HttpResponse:
    """`unsaved` is what the person typed in a post that was refused, wholly or in part."""
    snapshot = step.snapshot
    grid_answers = grid_answers_for(request, step)
    annotations = annotate(step, grid_answers, with_missing="check" in request.GET)
    editable = snapshot.version is None and dossier.is_editable
    form = StepForm(step, grid_answers, annotations, unsaved or {}) if editable or unsaved else None
    discussions = comments.discussions(dossier, *step.tables)
    attached = attachments.of(dossier, snapshot)
    context: dict[str, Any] = {
        "step": step,
        "steps": offered_steps(snapshot),
        "next_url": _next_url(dossier, step),
        "form": form,
        "money": currencies.label(dossier),
        "asks_money": any(q.address.field in MONEY_FIELDS for q in step.questions),
        # A page that shows a refused post waits for its person's choice, and saves nothing itself.
        "is_live": editable and unsaved is None,
        "view": GridView(step, grid_answers, annotations, discussions, form, attached),
        "document_limits": documents.limits(),
        "errors": [
            m.problem for m in annotations.messages if m.problem.is_error and "check" in request.GET
        ],
        "conflicts": [_conflict_row(c, step, grid_answers, unsaved or {}) for c in conflicts],
        **effect_of(step),
        "earlier": None if dossier.is_started else drafts.last_accepted(dossier),
        "discussions": discussions,
        "thread_form": ThreadForm(snapshot.questionnaire, step.grid.table),
        "has_gaps": years_between.has_gaps(grid_answers, step.grid.table),
        "table_choices": _table_choices(step),
    }
    return show(
        request,
        "table",
        dossier,
        snapshot=snapshot,
        status=200 if unsaved is None else 409,
        **context,
    )


def _conflict_row(
    conflict: drafts.Conflict, step: Step, grid_answers: GridAnswers, typed: Mapping[Address, str]
) -> tuple[history.AnswerChange, str, str]:
    """The cell, what the draft has there, and what the person typed."""
    questionnaire = step.snapshot.questionnaire
    choices = questionnaire.questions[conflict.address].choices
    return (
        history.describe(questionnaire, conflict.address, "", ""),
        choices.get(conflict.theirs) or grid_answers.shown(conflict.address),
        choices.get(conflict.mine) or typed[conflict.address],
    )


def _table_choices(step: Step) -> list[tuple[str, str, bool]]:
    """Each rates table to choose from: its value, its label, and whether it is in use."""
    questionnaire = step.snapshot.questionnaire
    if not step.is_rates or RATES_TABLE not in questionnaire.questions:
        return []
    counting = step.snapshot.assessment.rates_table
    return [
        (choice, f"{questionnaire.table_numbers[table]} {words}", table is counting)
        for choice, table, words in (
            (RatesTable.DETAILED, Table.RATES, _("By installation")),
            (RatesTable.AGGREGATED, Table.AGGREGATED_RATES, _("Same for all")),
        )
    ]
