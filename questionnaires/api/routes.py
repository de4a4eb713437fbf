"""The API's operations. Their docstrings are shown on its reference page."""

from dataclasses import replace
from typing import Any

from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from ninja.errors import HttpError

from egtei_site.accounts.access import SignedInRequest, require_reader, require_secretariat
from egtei_site.errors import RefusedError
from questionnaires.answers.evaluation import normalise, number_in
from questionnaires.answers.fingerprints import travels
from questionnaires.answers.numbers import both_readings, quote
from questionnaires.api import schemas
from questionnaires.api.base import api, place_of
from questionnaires.method.answers import Address
from questionnaires.method.cell_rules import why_not_asked
from questionnaires.method.questions import Question
from questionnaires.models import Event, Round
from questionnaires.models.history import NO_REASON_THROUGH_API
from questionnaires.reports import calculation_output, consolidated_export, tidy
from questionnaires.reports.sums import add_up, with_coverage
from questionnaires.services import (
    closing,
    confidentiality,
    dossiers,
    drafts,
    notes,
    queue,
    workflow,
)
from questionnaires.services.consolidation import Consolidation
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.views.common import download

__all__ = ["api"]

# The bodies that are assumed where a request has none.
_NO_REASON = schemas.Reason(reason="")
_AS_BEFORE = schemas.Submitting(confidential=None)

_ROUND = "/rounds/{id:round_id}"
_PLACE = f"{_ROUND}/{{party}}/{{slug:sector}}"


def _round(round_: Round) -> dict[str, Any]:
    return {
        "id": round_.pk,
        "name": round_.name,
        "years": round_.terms.years,
        "price_year": round_.price_year,
        "interest_rate": round_.interest_rate,
        "sectors": [item.slug for item in round_.sectors.all()],
        "closed": round_.closed_at is not None,
        "asks_plan": round_.asks_plan,
    }


@api.get("/rounds", response=list[schemas.RoundOut])
def rounds(request: SignedInRequest) -> list[dict[str, Any]]:
    """Every round, the oldest first."""
    return [_round(round_) for round_ in Round.objects.order_by("pk").prefetch_related("sectors")]


@api.get(f"{_ROUND}/totals", response=list[schemas.Total])
def totals(request: SignedInRequest, round_id: int, sector: str = "") -> list[dict[str, Any]]:
    """Sums of the accepted versions, without the European Union and what is confidential."""
    require_reader(request.user)
    tables = Consolidation(get_object_or_404(Round, pk=round_id)).sums
    if sector and sector not in tables.sectors:
        raise HttpError(404, f"The round's sectors are: {', '.join(tables.sectors)}.")
    sums = tables.by_year
    if sector:
        rows = tables.counted[tables.counted["sector"] == sector]
        sums = with_coverage(add_up(rows, ["year"]), rows, "party")
    hidden = [pollutant for _, _, slug, pollutant in tables.hidden if sector in ("", slug)]
    names = [name for name in schemas.Total.model_fields if name in sums]
    found = [dict(zip(names, row, strict=True)) for row in tidy.rows_of(sums, names)]
    return [row | {"confidential": hidden.count(row["pollutant"])} for row in found]


@api.get(f"{_ROUND}/results.csv")
def tidy_results(request: SignedInRequest, round_id: int) -> HttpResponse:
    """The accepted results as CSV: one row for each Party, sector, year and combination."""
    require_reader(request.user)
    found = Consolidation(get_object_or_404(Round, pk=round_id), detailed=True)
    content = consolidated_export.as_csv(found.results_table, found.cover)
    return download(content, found.cover, found.round, "results", suffix="csv")


@api.get(f"{_ROUND}/queue", response=list[schemas.Waiting])
def waiting(request: SignedInRequest, round_id: int) -> list[dict[str, Any]]:
    """For the secretariat: the versions that wait for review, the worst first."""
    require_secretariat(request.user)
    found = queue.Queue(get_object_or_404(Round, pk=round_id), request.user)
    doubtful = found.items([entry for entry in found.entries if entry.level])
    reasons = {item.key: [finding.text for finding in item.findings] for item in doubtful}
    return [
        {
            "party": entry.version.party,
            "sector": entry.version.slug,
            "version": entry.version.number,
            "level": entry.level.name.lower(),
            "reasons": reasons.get(entry.key, []),
        }
        for entry in found.entries
    ]


@api.post(f"{_ROUND}/close", response=schemas.RoundOut)
def close(
    request: SignedInRequest, round_id: int, body: schemas.Reason = _NO_REASON
) -> dict[str, Any]:
    """Stop every write."""
    closing.close(by=request.user, round_=get_object_or_404(Round, pk=round_id), reason=body.reason)
    return _round(Round.objects.get(pk=round_id))


@api.post(f"{_ROUND}/reopen", response=schemas.RoundOut)
def reopen(
    request: SignedInRequest, round_id: int, body: schemas.Reason = _NO_REASON
) -> dict[str, Any]:
    """Let the Parties write again. The reason is recorded."""
    reason = body.reason.strip() or NO_REASON_THROUGH_API
    closing.reopen(by=request.user, round_=get_object_or_404(Round, pk=round_id), reason=reason)
    return _round(Round.objects.get(pk=round_id))


def _dossier(request: SignedInRequest, round_id: int, party: str, sector: str) -> Dossier:
    return dossiers.fetch(*place_of(request, round_id, party, sector))


@api.get(f"{_PLACE}/answers", response=schemas.AnswersOut)
def answers(request: SignedInRequest, round_id: int, party: str, sector: str) -> dict[str, Any]:
    """Those of the draft, or of the version that has frozen it."""
    dossier = _dossier(request, round_id, party, sector)
    given = [
        {**a._asdict(), "value": text} for a, text in dossier.current.texts.items() if travels(a)
    ]
    return {
        "status": dossier.submission.status,
        "revision": dossier.participation.revision,
        "confidential": confidentiality.is_marked(dossier),
        "answers": given,
    }


@api.patch(f"{_PLACE}/answers", response=dict[str, Any])
def set_answers(
    request: SignedInRequest, round_id: int, party: str, sector: str, body: schemas.AnswersIn
) -> dict[str, Any]:
    """Set these answers, all or none. A point is a decimal mark. Gives the results."""
    found = _dossier(request, round_id, party, sector)
    with transaction.atomic():
        dossier = dossiers.lock(found, request.user)
        # Taking the lock has counted as one write.
        if body.revision not in (None, dossier.participation.revision - 1):
            raise RefusedError("Someone has written since that revision. Get the answers again.")
        edits = _edits(dossier, body.answers)
        saved = drafts.save_all(
            dossier=dossier,
            by=request.user,
            edits=edits,
            kind=Event.Kind.EDITED,
            note_parts=[notes.through_api()],
        )
    return _results(saved.dossier.draft) | {"revision": saved.dossier.participation.revision}


def _edits(dossier: Dossier, given: list[schemas.Answer]) -> list[drafts.Edit]:
    questionnaire = dossier.questionnaire
    texts: dict[Address, str] = {}
    for answer in given:
        address = Address(answer.field, answer.code or "", answer.year)
        if (question := questionnaire.questions.get(address)) is None:
            raise HttpError(422, why_not_asked(questionnaire, address))
        text = _as_kept(question, answer.value, dossier.draft.texts.get(address, ""))
        if texts.setdefault(address, text) != text:
            raise HttpError(422, f"{question.label} is given twice, with different values.")
    return [drafts.Edit(a, dossier.draft.texts.get(a, ""), text) for a, text in texts.items()]


def _as_kept(question: Question, value: str, held: str) -> str:
    """The text to store for a value, where the draft now has `held`. Refuses an unclear number.

    A point is the decimal mark. Unlike on a page, the cell's usual range never settles a doubt.
    """
    if "," in value and value == held:
        return held  # a person's unclear number, which a program may send back as it is
    # Only a percentage has one reading that is impossible, and not just unusual.
    if question.unit != "%":
        question = replace(question, plausible=None)
    text = normalise(question, value, "" if "," in value else ".")
    is_number = number_in(question, text) is not None
    has_point_for_thousands = value.count(".") > 1 or "," in value.partition(".")[2]
    if (is_number and has_point_for_thousands) or (question.is_number and both_readings(text)):
        advice = "Write it with a decimal point, and without a mark for thousands."
        raise HttpError(422, f"{question.label}: {quote(value)} is not clear. {advice}")
    return text


@api.get(f"{_PLACE}/results", response=dict[str, Any])
def results(request: SignedInRequest, round_id: int, party: str, sector: str) -> dict[str, Any]:
    """Every figure and the problems, as in the JSON of egtei calculate."""
    snapshot = _dossier(request, round_id, party, sector).current
    if snapshot.is_declaration:
        raise RefusedError(f"There are no figures. {snapshot.label}.")
    return _results(snapshot)


def _results(snapshot: Snapshot) -> dict[str, Any]:
    assessment = snapshot.assessment
    return calculation_output.as_json(assessment) | {
        "problems": calculation_output.problems_as_json(assessment.problems)
    }


@api.post(f"{_PLACE}/submit", response=schemas.VersionOut)
def submit(
    request: SignedInRequest,
    round_id: int,
    party: str,
    sector: str,
    body: schemas.Submitting = _AS_BEFORE,
) -> dict[str, int]:
    """Freeze the draft as a new version. The confidential mark goes on even if that is refused."""
    dossier = _dossier(request, round_id, party, sector)
    if "confidential" in request.GET:
        raise HttpError(422, "Send “confidential” in the body, not in the address.")
    if body.confidential:
        confidentiality.mark(dossier=dossier, by=request.user)
    if dossier.is_editable and (errors := dossier.draft.assessment.errors):
        raise HttpError(422, f"The answers cannot be submitted yet. {errors[0].message}")
    checked = dossier.draft.fingerprint
    version = workflow.submit(
        dossier=dossier, by=request.user, checked=checked, confidential=body.confidential
    )
    return {"version": version.number}


@api.post(f"{_PLACE}/accept", response=schemas.VersionOut)
def accept(
    request: SignedInRequest, round_id: int, party: str, sector: str, body: schemas.Decision
) -> dict[str, int]:
    """For the secretariat."""
    dossier = _dossier(request, round_id, party, sector)
    workflow.accept(dossier=dossier, by=request.user, number=body.version, note=body.reason)
    return {"version": body.version}


@api.post(f"{_PLACE}/return", response=schemas.VersionOut)
def send_back(
    request: SignedInRequest, round_id: int, party: str, sector: str, body: schemas.Decision
) -> dict[str, int]:
    """For the secretariat. It needs the reason."""
    dossier = _dossier(request, round_id, party, sector)
    require_secretariat(request.user)
    if not body.reason.strip():
        raise HttpError(422, "Give the reason, so that the expert knows what to change.")
    workflow.return_to_party(
        dossier=dossier, by=request.user, number=body.version, note=body.reason
    )
    return {"version": body.version}
