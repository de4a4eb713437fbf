"""The secretariat's review of one version, and the decision on it."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from egtei_site.accounts.access import SignedInRequest, secretariat_only
from egtei_site.accounts.models import User
from egtei_site.errors import RefusedError
from egtei_site.language import _
from questionnaires.forms.workflow import DecisionForm, ThreadForm
from questionnaires.method.peers import FEWEST_PEERS
from questionnaires.services import comments, dossiers, plausibility, queue, workflow
from questionnaires.services import review as reviews
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.views.common import cell_url, show, with_dossier
from questionnaires.views.history import changes_between
from questionnaires.views.overview import read_only
from questionnaires.views.queue import ORDER
from questionnaires.views.results import summary


@secretariat_only
@with_dossier
def review(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    posted = DecisionForm(request.POST or None)
    if posted.is_valid() and request.POST.get("decision") in ("accept", "return"):
        accepts = request.POST["decision"] == "accept"
        try:
            if accepts and "confirmed" not in request.POST and queue.is_probably_wrong(dossier):
                raise RefusedError(
                    _("This version is probably wrong. To accept it, confirm that it is right.")
                )
            decide = workflow.accept if accepts else workflow.return_to_party
            decide(dossier=dossier, by=request.user, **posted.cleaned_data)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
            dossier = dossiers.fetch(dossier.round_sector, dossier.party)
        else:
            if accepts:
                messages.success(request, _("{questionnaire}: accepted.", questionnaire=dossier))
            else:
                messages.success(request, _("{questionnaire}: returned.", questionnaire=dossier))
            later = _next(request, dossier) if ORDER in request.session else None
            return redirect(later.url("review")) if later else redirect("board", dossier.round.pk)
    elif note_errors := posted.errors.get("note"):
        messages.error(request, str(note_errors[0]))

    # Always the version that this page shows, never the one that was posted.
    version = dossier.submission.latest_version
    snapshot = Snapshot.of(version, dossier.party.code) if version else dossier.draft
    form = DecisionForm(
        initial={"number": version and version.number, "note": request.POST.get("note", "")}
    )
    context = {} if snapshot.is_declaration else _findings(dossier, snapshot, request.user)
    return show(
        request,
        "review",
        dossier,
        snapshot=snapshot,
        form=form,
        later=_next(request, dossier),
        discussions=comments.discussions(dossier),
        thread_form=ThreadForm(snapshot.questionnaire),
        **context,
    )


def _next(request: SignedInRequest, dossier: Dossier) -> Dossier | None:
    return queue.after(dossier, request.session.get(ORDER, []))


def _findings(dossier: Dossier, snapshot: Snapshot, by: User) -> dict[str, Any]:
    share = plausibility.share(dossier, snapshot, by)
    found = reviews.review(dossier, snapshot, share)
    earlier = [
        v for v in dossier.versions if snapshot.version and v.number < snapshot.version.number
    ]
    changes = changes_between(dossier, Snapshot.of(earlier[0]), snapshot) if earlier else []
    views = read_only(dossier, snapshot)

    def with_link(finding: reviews.Finding) -> tuple[reviews.Finding, str]:
        return finding, cell_url(dossier, snapshot, finding.address) if finding.address else ""

    return {
        "sections": [(title, list(map(with_link, findings))) for title, findings in found.sections],
        "share": share,
        "is_probably_wrong": bool(found.slips),
        "too_few_peers": found.peers < FEWEST_PEERS,
        "previous": earlier[0] if earlier else None,
        "changes": len(changes),
        "views": views,
        "documented": [view for view in views if view.attachments],
        **summary(dossier, snapshot),
    }
