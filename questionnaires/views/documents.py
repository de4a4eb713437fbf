"""The documents under a table: attaching and removing them with its form, and their download."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header

from egtei_site.accounts.access import SignedInRequest
from egtei_site.accounts.expired_sign_in import LOST_FILES
from egtei_site.errors import RefusedError
from egtei_site.language import _
from questionnaires.forms.steps import Step
from questionnaires.importing import documents
from questionnaires.importing.limits import LARGEST_ATTACHMENT, MEGABYTE, MOST_ATTACHMENTS
from questionnaires.models import AttachmentContent
from questionnaires.services import attachments
from questionnaires.services.dossiers import Dossier
from questionnaires.views.common import refusal_as_message, with_dossier


def limits() -> dict[str, Any]:
    """What the form says, and checks before it sends a file."""
    return {
        "accept": ",".join(f".{ending}" for ending in documents.ENDINGS),
        "largest": str(LARGEST_ATTACHMENT),
        "megabytes": LARGEST_ATTACHMENT // MEGABYTE,
        "most": MOST_ATTACHMENTS,
        "too_large": f"{documents.too_large()} {_('Nothing was attached.')}",
    }


def attach_posted(request: SignedInRequest, dossier: Dossier, step: Step) -> bool:
    """Attach the files that came with a table's form. Returns whether all were taken."""
    if not request.FILES and (LOST_FILES in request.POST or request.POST.get("action") == "attach"):
        messages.error(request, _("Nothing was attached. Choose the file again."))
        return False
    are_taken = True
    for file in request.FILES.getlist("documents"):
        name = documents.plain_name(file.name or "")
        content = file.read(LARGEST_ATTACHMENT + 1)
        try:
            attachments.attach(
                dossier=dossier, by=request.user, table=step.grid.table, name=name, content=content
            )
        except RefusedError as refusal:
            # Translators: the reason is a whole sentence.
            messages.error(
                request, _("“{name}” is not attached. {reason}", name=name, reason=refusal)
            )
            are_taken = False
        else:
            messages.success(request, _("“{name}” is attached.", name=name))
    return are_taken


def remove(request: SignedInRequest, dossier: Dossier, pk: str) -> None:
    if pk.isdecimal() and len(pk) < 10:
        with refusal_as_message(request):
            attachments.remove(dossier=dossier, by=request.user, pk=int(pk))
            messages.success(request, _("The document is removed from the draft."))


@with_dossier
def download(request: SignedInRequest, dossier: Dossier, attachment_id: int) -> HttpResponse:
    """Always as bytes to save: a file that a browser showed could run as one of our pages."""
    own = AttachmentContent.objects.filter(attachment__submission_id=dossier.submission.pk or 0)
    stored = get_object_or_404(own.select_related("attachment"), attachment=attachment_id)
    disposition = str(content_disposition_header(True, stored.attachment.name))
    return HttpResponse(
        bytes(stored.content),
        content_type="application/octet-stream",
        headers={"Content-Disposition": disposition},
    )
