"""Many questionnaires at once: a batch of files, and all of one Party's sectors."""

from collections import Counter

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from egtei_site.accounts.access import SignedInRequest
from egtei_site.accounts.parties import PARTIES
from egtei_site.language import N_, _, conventions
from questionnaires.answers.cover import Cover
from questionnaires.forms.bulk import BatchForm, ManyDeclarationsForm
from questionnaires.importing import archives
from questionnaires.importing.limits import UnreadableFileError
from questionnaires.models import BatchFile, Round, UploadBatch
from questionnaires.services import dossiers, upload_batches, workflow
from questionnaires.services.all_sectors import AllSectors, Done
from questionnaires.views.common import download
from questionnaires.workbook import writer


def load(request: SignedInRequest, round_id: int) -> HttpResponse:
    if request.user.is_reader:
        raise PermissionDenied(_("Readers do not give answers."))
    round_ = get_object_or_404(Round, pk=round_id)
    form = BatchForm(request.POST, request.FILES) if request.method == "POST" else BatchForm()
    if form.is_valid():
        uploads = ((file.name, file.read()) for file in form.cleaned_data["file"])
        try:
            begun = upload_batches.begin(by=request.user, round_=round_, uploads=uploads)
            return redirect("pile", round_id, begun.pk)
        except UnreadableFileError as error:
            form.add_error("file", str(error))
    return render(request, "bulk/load.html", {"round": round_, "form": form})


def batch(request: SignedInRequest, round_id: int, batch_id: int) -> HttpResponse:
    """A batch's progress, or its files. Each post works on it for a moment."""
    found = get_object_or_404(UploadBatch, pk=batch_id, round=round_id, owner=request.user)
    if request.method == "POST":
        if "confirm" in request.POST:
            ticked = request.POST
            upload_batches.confirm(
                found, submits="submit" in ticked, is_confidential="confidential" in ticked
            )
        upload_batches.step(found)
        return redirect("pile", round_id, batch_id)
    context = {"round": found.round, "batch": found}
    if found.stage not in (UploadBatch.Stage.CHECKED, UploadBatch.Stage.DONE):
        count = found.files.count()
        progress = {"count": count, "done": count - upload_batches.left(found).count()}
        return render(request, "bulk/progress.html", context | progress)
    rows = _listed_files(found)
    counts = Counter(row.get_state_display() for row in rows)
    # Without news, a file's draft may still be submitted, unless the round is closed.
    usable = [BatchFile.State.READY]
    if not found.round.closed_at:
        usable.append(BatchFile.State.SAME)
    can_load = found.stage == UploadBatch.Stage.CHECKED and any(row.state in usable for row in rows)
    return render(
        request,
        "bulk/batch.html",
        context | {"rows": rows, "counts": counts.most_common(), "can_load": can_load},
    )


def _listed_files(batch: UploadBatch) -> list[BatchFile]:
    """Named in the current language: first the refused, then those that bring errors."""
    files = list(batch.files.defer("content"))
    sectors = {asked.slug: str(asked) for asked in batch.round.sectors.select_related("sector")}
    for file in files:
        if file.party in PARTIES and file.slug in sectors:
            file.place = f"{_(PARTIES[file.party])}, {sectors[file.slug]}"
    return sorted(
        files, key=lambda f: (f.state != BatchFile.State.BAD, not (f.errors and f.changes), f.place)
    )


def of_party(request: SignedInRequest, round_id: int, party: str) -> HttpResponse:
    """The page for all of a Party's sectors, on which they are started, submitted or declared."""
    round_ = get_object_or_404(Round, pk=round_id)
    whose = get_object_or_404(request.user.reachable_parties(), code=party)
    found = AllSectors(round_, whose, request.user)
    act = request.POST.get("act", "")
    form = ManyDeclarationsForm(None if act else request.POST or None, found.editable)
    if act == "start":
        _report(request, found.start(), N_("Started from your last answers: {sectors}."))
    elif act == "submit":
        _report(request, found.submit(request.POST.getlist("ready")), N_("Submitted: {sectors}."))
    elif form.is_valid():
        done = found.declare(**form.cleaned_data)
        _report(request, done, N_("Declared and submitted: {sectors}."))
    else:
        context = {"round": round_, "party": whose, "form": form, "found": found}
        return render(request, "bulk/party.html", context)
    return redirect("all_sectors", round_id, party)


def _report(request: SignedInRequest, done: list[Done], news: str) -> None:
    for dossier, refusal in done:
        if refusal:
            messages.error(request, _("{place}: {text}", place=dossier.round_sector, text=refusal))
    if names := [str(dossier.round_sector) for dossier, refusal in done if not refusal]:
        messages.success(request, _(news, sectors=conventions.listed(names)))
    elif not done:
        messages.info(request, _("Nothing was done, because no sector was chosen or open."))


def workbooks(request: SignedInRequest, round_id: int, party: str) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    whose = get_object_or_404(request.user.reachable_parties(), code=party)
    content = archives.pack(
        (
            f"egtei-{party.lower()}-{d.round_sector.slug}.xlsx",
            writer.write(d.current.questionnaire, d.current.texts, workflow.cover_of(d, d.current)),
        )
        for d in dossiers.of_party(round_, whose, request.user)
        if not d.current.is_declaration
    )
    cover = Cover(timezone.localtime(), invented=dossiers.is_demo())
    return download(content, cover, party, round_, suffix="zip")
