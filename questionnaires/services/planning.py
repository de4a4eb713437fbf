"""Takes a mix from a draft's cost curve as its plan of additional measures."""

from decimal import Decimal

from django.db import transaction

from egtei_site.accounts.models import User
from egtei_site.errors import RefusedError
from egtei_site.language import _
from questionnaires.answers.plan_from_curve import planned_texts
from questionnaires.method import curves
from questionnaires.models import Event
from questionnaires.services import dossiers, drafts
from questionnaires.services.dossiers import Dossier, Snapshot


def edits_for(draft: Snapshot, year: int, ceiling: Decimal) -> list[drafts.Edit] | None:
    """What the cheapest mix under a ceiling in t/y would change. None if it can be no plan."""
    terms = draft.questionnaire.terms
    if not terms.asks_plan or year not in terms.years or terms.is_past(year):
        return None
    curve = curves.further_curve(draft.assessment, year)
    point = curve.cheapest_under(ceiling) if curve else None
    if point is None:
        return None
    return [
        drafts.Edit(address, draft.texts.get(address, ""), text)
        for address, text in planned_texts(draft.assessment, year, point).items()
        if text != draft.texts.get(address, "")
    ]


def preview(draft: Snapshot, edits: list[drafts.Edit]) -> Snapshot:
    texts = {**draft.texts, **{edit.address: edit.text for edit in edits}}
    return Snapshot(draft.questionnaire, {a: text for a, text in texts.items() if text})


@transaction.atomic
def take(*, dossier: Dossier, by: User, year: int, ceiling: Decimal, checked: str) -> None:
    """`checked` is the fingerprint of the draft whose preview the person saw."""
    dossier = dossiers.lock(dossier, by)
    if dossier.draft.fingerprint != checked:
        raise RefusedError(_("The answers changed after you opened this page. Look at them again."))
    if not (edits := edits_for(dossier.draft, year, ceiling)):
        raise RefusedError(_("Nothing was changed. Choose another mix on the curve."))
    drafts.save_all(dossier=dossier, by=by, edits=edits, kind=Event.Kind.PLANNED)
