"""The expert's moves: submit, declare, withdraw, revise. And the receipt."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from egtei_site.accounts.access import SignedInRequest
from egtei_site.errors import RefusedError
from questionnaires.forms.workflow import DeclarationForm, VersionForm
from questionnaires.services import workflow
from questionnaires.services.dossiers import Dossier
from questionnaires.views.common import refusal_as_message, show, snapshot_named, with_dossier
from questionnaires.views.result_tables import effect


@with_dossier
@require_POST
def submit(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    try:
        version = workflow.submit(
            dossier=dossier, by=request.user, checked=request.POST.get("checked", "")
        )
    except workflow.AlreadySubmittedError as refusal:
        messages.info(request, str(refusal))
        return redirect(
            dossier.url("version", dossier.versions[0].number if dossier.versions else 1)
        )
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect(dossier.url("check"))
    return redirect(dossier.url("version", version.number))


@with_dossier
def declare(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    form = DeclarationForm(request.POST or None)
    if form.is_valid():
        with refusal_as_message(request):
            version = workflow.declare(dossier=dossier, by=request.user, **form.cleaned_data)
            return redirect(dossier.url("version", version.number))
    return show(request, "declare", dossier, form=form)


@with_dossier
@require_POST
def reopen(request: SignedInRequest, dossier: Dossier, move: workflow.Move) -> HttpResponse:
    form = VersionForm(request.POST)
    act, done = {
        workflow.Move.WITHDRAW: (
            workflow.withdraw,
            "The version is withdrawn. You can change the draft again.",
        ),
        workflow.Move.REVISE: (workflow.revise, "The draft is open again."),
    }[move]
    if form.is_valid():
        with refusal_as_message(request):
            act(dossier=dossier, by=request.user, number=form.cleaned_data["number"])
            messages.success(request, done)
    return redirect(dossier.path)


@with_dossier
def receipt(request: SignedInRequest, dossier: Dossier, number: int) -> HttpResponse:
    snapshot = snapshot_named(dossier, str(number))
    totals = None if snapshot.is_declaration else effect(snapshot.assessment)
    return show(
        request, "receipt", dossier, snapshot=snapshot, version=snapshot.version, effect=totals
    )
