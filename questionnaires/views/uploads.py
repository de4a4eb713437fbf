"""Upload, preview, confirm. The changes travel in a signed input, so nothing is stored."""

from django.contrib import messages
from django.core import signing
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from egtei_site.accounts.access import SignedInRequest
from egtei_site.errors import RefusedError
from questionnaires.exchange.reading import storable
from questionnaires.exchange.uploads import UnreadableFileError
from questionnaires.forms.workflow import UploadForm
from questionnaires.method.answers import Address
from questionnaires.services import drafts, imports
from questionnaires.services.dossiers import Dossier
from questionnaires.views.common import show, with_dossier


@with_dossier
def upload(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if dossier.submission.is_editable and form.is_valid():
        file = form.cleaned_data["file"]
        try:
            preview = imports.preview(dossier, file.read())
        except UnreadableFileError as error:
            form.add_error("file", f"{error} Nothing was changed.")
        else:
            edits = [(edit.address.key, edit.seen, edit.text) for edit in preview.edits]
            parcel = signing.dumps([storable(file.name), edits], salt=dossier.path, compress=True)
            return show(
                request, "preview", dossier, preview=preview, parcel=parcel, file_name=file.name
            )
    return show(request, "upload", dossier, form=form)


@with_dossier
@require_POST
def confirm(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    try:
        file_name, listed = signing.loads(request.POST.get("parcel", ""), salt=dossier.path)
        edits = [drafts.Edit(Address.from_key(key), seen, text) for key, seen, text in listed]
        saved = drafts.save_upload(
            dossier=dossier, by=request.user, edits=edits, file_name=file_name
        )
    except signing.BadSignature:
        messages.error(request, "This preview is no longer valid. Upload the file again.")
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, f"The file is in your draft. Answers changed: {saved.changed}.")
        return redirect(dossier.url("check"))
    return redirect(dossier.url("upload"))
