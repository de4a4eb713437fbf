"""Comment threads, and requests for a missing measure."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from egtei_site.accounts.access import SignedInRequest, secretariat_only
from egtei_site.errors import RefusedError
from egtei_site.language import _
from questionnaires.forms.workflow import MeasureRequestForm, ReplyForm, ThreadForm
from questionnaires.models import MeasureRequest, Round, Thread
from questionnaires.services import comments, dossiers
from questionnaires.services.dossiers import Dossier
from questionnaires.views.common import back_to, refusal_as_message, show, with_dossier


@with_dossier
def threads(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    form = ThreadForm(dossier.current.questionnaire, data=request.POST or None)
    if form.is_valid():
        with refusal_as_message(request):
            thread = comments.start_thread(dossier=dossier, by=request.user, **form.cleaned_data)
            return _back(request, dossier, thread)
    return _page(request, dossier, form)


@with_dossier
@require_POST
def reply(request: SignedInRequest, dossier: Dossier, thread_id: int) -> HttpResponse:
    thread = get_object_or_404(Thread, pk=thread_id, submission=dossier.submission.pk or 0)
    form = ReplyForm(request.POST)
    try:
        if not form.is_valid():
            raise RefusedError(form.errors["text"][0])
        text = form.cleaned_data["text"]
        resolve = "resolve" in request.POST
        comments.reply(dossier=dossier, by=request.user, thread=thread, text=text, resolve=resolve)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        kept = {"about": thread.cell or thread.table, "text": request.POST.get("text", "")}
        return _page(request, dossier, ThreadForm(dossier.current.questionnaire, initial=kept))
    return _back(request, dossier, thread)


def _page(request: SignedInRequest, dossier: Dossier, form: ThreadForm) -> HttpResponse:
    return show(
        request, "comments", dossier, discussions=comments.discussions(dossier), thread_form=form
    )


def _back(request: SignedInRequest, dossier: Dossier, thread: Thread) -> HttpResponse:
    return redirect(f"{back_to(request, dossier, dossier.url('comments'))}#thread-{thread.pk}")


@with_dossier
def ask_for_measure(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    form = MeasureRequestForm(request.POST or None)
    if form.is_valid():
        with refusal_as_message(request):
            comments.request_measure(dossier=dossier, by=request.user, **form.cleaned_data)
            messages.success(
                request, _("The secretariat has your request. Its answer will appear here.")
            )
            return redirect(dossier.url("ask_for_measure"))
    asked = MeasureRequest.objects.filter(submission=dossier.submission.pk or 0)
    asked = asked.select_related("asked_by", "answered_by", "edition")
    return show(request, "ask_for_measure", dossier, form=form, requests=asked)


@secretariat_only
def measure_requests(request: SignedInRequest, round_id: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    related = (
        "submission__participation__party",
        "submission__round_sector__sector",
        "asked_by",
        "answered_by",
        "edition",
    )
    asked = MeasureRequest.objects.filter(submission__participation__round=round_).select_related(
        *related
    )
    form = ReplyForm(request.POST or None)
    chosen = request.POST.get("request", "")[:18]  # SQLite fails on a number beyond 64 bits
    if request.method == "POST":
        found = get_object_or_404(asked, pk=int(chosen) if chosen.isdecimal() else 0)
        with refusal_as_message(request):
            if not form.is_valid():
                raise RefusedError(form.errors["text"][0])
            comments.answer_request(
                by=request.user, request=found, answer=form.cleaned_data["text"]
            )
            messages.success(request, _("Your answer is recorded."))
            return redirect("measure_requests", round_id)
    rows = [
        (
            item,
            dossiers.of_submission(item.submission),
            request.POST.get("text", "") if str(item.pk) == chosen else "",
        )
        for item in sorted(asked, key=lambda item: bool(item.answered_at))
    ]
    return render(request, "rounds/measure_requests.html", {"round": round_, "rows": rows})
