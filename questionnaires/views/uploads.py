"""Uploading one file: its preview, and then its confirmation.

The changes travel from one to the other in a signed hidden input, so nothing is stored.
"""

from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.core import signing
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from egtei_site.accounts.access import SignedInRequest
from egtei_site.errors import RefusedError
from egtei_site.language import _
from questionnaires.answers.evaluation import storable
from questionnaires.forms.steps import Step, steps
from questionnaires.forms.workflow import UploadForm
from questionnaires.importing.limits import UnreadableFileError
from questionnaires.method.answers import Address
from questionnaires.services import currencies, drafts, imports
from questionnaires.services.dossiers import Dossier
from questionnaires.services.import_money import CURRENCY_CELLS
from questionnaires.views.common import done_with_undo, show, with_dossier


def _step(request: SignedInRequest, dossier: Dossier) -> Step | None:
    """The table from whose page the person came."""
    slug = request.GET.get("table")
    if not slug:
        return None
    return next((step for step in steps(dossier.draft) if step.slug == slug), None)


@with_dossier
def upload(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    step = _step(request, dossier)
    context: dict[str, Any] = {"step": step, "origin": f"?table={step.slug}" if step else ""}
    if dossier.is_editable and form.is_valid():
        file = form.cleaned_data["file"]
        try:
            preview = imports.preview(dossier, file.read(), step.grid.table if step else None)
        except UnreadableFileError as error:
            form.add_error("file", " ".join([str(error), _("Nothing was changed.")]))
        else:
            context |= {
                "preview": preview,
                "parcel": _signed_changes(dossier, file.name, preview),
                "file_name": file.name,
                "conflicts": [p for p in preview.proposals if p.overwrites_newer],
                "changes": [p for p in preview.proposals if not p.overwrites_newer],
                "ambiguous": [p for p in preview.proposals if p.readings],
            }
            return show(request, "preview", dossier, **context)
    return show(request, "upload", dossier, form=form, **context)


def _salt(dossier: Dossier) -> str:
    """Makes a preview's signature invalid once the currency or the price year changes."""
    return f"merge:{dossier.path}:{currencies.label(dossier)}"


def _signed_changes(dossier: Dossier, file_name: str, preview: imports.UploadPreview) -> str:
    ticked = set(preview.edits)
    rows = [
        (edit.address.key, edit.seen, edit.text, edit in ticked, proposal.readings)
        for proposal in (*preview.proposals, *preview.outdated)
        if (edit := proposal.edit)
    ]
    return signing.dumps([storable(file_name), rows], salt=_salt(dossier), compress=True)


def _chosen(rows: list[Any], posted: QueryDict) -> Iterator[drafts.Edit]:
    """The edits that the person chose. A post without choices takes what the preview had ticked."""
    for key, seen, text, is_ticked, readings in rows:
        if readings and posted.get("reading") in ("thousands", "decimals"):
            text = readings[0] if posted["reading"] == "thousands" else readings[1]
        is_chosen = posted.get(f"take-{key}") == "file" if "has_choices" in posted else is_ticked
        address = Address.from_key(key)
        if is_chosen or address in CURRENCY_CELLS:
            yield drafts.Edit(address, seen, text)


@with_dossier
@require_POST
def confirm(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    step = _step(request, dossier)
    try:
        file_name, rows = signing.loads(request.POST.get("parcel", ""), salt=_salt(dossier))
        edits = _chosen(rows, request.POST)
        saved = drafts.save_upload(
            dossier=dossier, by=request.user, edits=edits, file_name=file_name
        )
    except signing.BadSignature:
        messages.error(request, _("This preview is no longer valid. Upload the file again."))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    else:
        if saved.changed:
            news = _("The file is in your draft. Answers changed: {count}.", count=saved.changed)
            done_with_undo(request, saved.dossier, news)
        else:
            messages.info(request, _("Nothing was taken from the file. The draft is as it was."))
        return redirect(dossier.url("step", step.slug) if step else dossier.url("check"))
    return redirect(dossier.url("upload"))
