"""The JSON endpoint of the grid: saves cells as they change, and runs its fill and paste tools."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Annotated, Any, Literal

from django.http import HttpResponse, HttpResponseNotAllowed, JsonResponse, RawPostDataException
from django.template.loader import render_to_string
from pydantic import BaseModel, FailFast, ValidationError

from egtei_site.accounts.access import SignedInRequest
from egtei_site.accounts.models import Party
from egtei_site.errors import RefusedError
from egtei_site.language import LANGUAGES, _, current, speaking
from questionnaires.answers import years_between
from questionnaires.answers.grid_corrections import Correction, corrected
from questionnaires.answers.grid_tools import GridAnswers, ToolError
from questionnaires.forms.annotations import Annotations, annotate, messages_of
from questionnaires.forms.answers import STALE_PAGE, as_edits
from questionnaires.forms.mapping_step import MappingStep
from questionnaires.forms.steps import Step, steps
from questionnaires.importing.labelled import pasting
from questionnaires.method.answers import Address
from questionnaires.method.money import MONEY_FIELDS
from questionnaires.models import RoundSector
from questionnaires.services import dossiers, drafts
from questionnaires.views.common import find_place
from questionnaires.views.result_tables import effect_of
from questionnaires.views.tables import find_step, grid_answers_for


class _Cell(BaseModel):
    key: str
    seen: str
    text: str
    # Cells of one paste share this, and settle each other's decimal mark.
    paste: str = ""
    money: str = ""  # that the page showed when it was typed


class _Request(BaseModel):
    edits: Annotated[list[_Cell], FailFast()] = []
    tool: Literal["", "remainder", "later_years", "years_between", "paste"] | Correction = ""
    at: str = ""
    selected: Annotated[list[str], FailFast()] = []  # the keys of a range of cells
    block: str = ""  # to paste
    as_shown: bool = False  # the block was copied from the grid itself
    chosen: dict[str, str] = {}  # for a block that is not understood, by the names of the inputs
    with_missing: bool = False
    # Of the reply whose cells the page shows. If nobody wrote since, only the edits come back.
    revision: int | None = None
    # The page keeps its language, though another tab may have chosen a new one since.
    language: str = ""


def save(request: SignedInRequest, step: str, **place: Any) -> HttpResponse:
    round_sector, party = find_place(request, **place)
    if request.method != "POST":
        return HttpResponseNotAllowed(["POST"])
    try:
        asked = _Request.model_validate_json(request.body)
        addresses = {cell.key: Address.from_key(cell.key) for cell in asked.edits}
        at = Address.from_key(asked.at)
    except (ValidationError, ValueError, RawPostDataException):
        return JsonResponse({"error": _("The request is not valid.")}, status=400)
    language = asked.language if asked.language in LANGUAGES else current()
    with speaking(language):
        response = _answer(request, round_sector, party, step, asked, addresses, at)
    response.headers["Content-Language"] = language
    return response


def _answer(
    request: SignedInRequest,
    round_sector: RoundSector,
    party: Party,
    step: str,
    asked: _Request,
    addresses: dict[str, Address],
    at: Address,
) -> HttpResponse:
    amounts = "amounts" in request.GET
    priced = [cell for cell in asked.edits if addresses[cell.key].field in MONEY_FIELDS]
    # A plain edit needs no other answer, and saving reads the draft under its lock anyway.
    is_plain = not (amounts or asked.tool or priced)
    if is_plain:
        dossier = dossiers.assemble(round_sector, party)
    else:
        dossier = dossiers.fetch(round_sector, party)
    questionnaire = dossier.questionnaire
    grid_answers = GridAnswers(questionnaire, dossier.draft.texts, amounts=amounts)
    named_cells = [*addresses.values(), at] if asked.tool else addresses.values()
    try:
        if any(address not in questionnaire.questions for address in named_cells):
            raise RefusedError(_(STALE_PAGE))
        if asked.tool:
            found = find_step(dossier.draft, step)
            return JsonResponse(_use_tool(asked, at, found, grid_answers, party))
        money = " ".join({cell.money for cell in priced})
        saved = drafts.save(
            dossier=dossier,
            by=request.user,
            edits=_edits(grid_answers, asked.edits, addresses),
            money=money,
        )
    except drafts.TooLongError as refusal:
        return JsonResponse({"error": str(refusal), "key": refusal.address.key}, status=409)
    except (RefusedError, ToolError) as refusal:
        return JsonResponse({"error": str(refusal)}, status=409)
    found = find_step(saved.dossier.draft, step)
    cells = list(addresses.values())
    # This save has raised the revision by one.
    has_missed_writes = asked.revision != saved.dossier.participation.revision - 1
    if has_missed_writes:
        cells += [question.address for question in found.questions]
    grid_answers = grid_answers_for(request, found)
    annotations = annotate(found, grid_answers, with_missing=asked.with_missing)
    return JsonResponse(_state(saved, found, grid_answers, annotations, cells))


def _use_tool(
    asked: _Request, at: Address, step: Step, grid_answers: GridAnswers, party: Party
) -> dict[str, Any]:
    """Tools save nothing. They say what to type, so that the page can undo it as one step."""
    if grid_answers.questions[at].table is not step.grid.table:
        raise ToolError(_("This cell is not in the table that is in use. Reload the page."))
    if asked.tool == "paste":
        return _paste(asked, at, step, grid_answers, party)
    if isinstance(asked.tool, Correction):
        problems = messages_of(step.problems, grid_answers)
        return {"fill": _by_key(corrected(asked.tool, at, problems, grid_answers))}
    if asked.tool == "remainder":
        return {"fill": _by_key(grid_answers.remainder(at))}
    if asked.tool == "years_between":
        texts, note = years_between.fill(grid_answers, step.grid.table)
        return {"fill": _by_key(texts), "note": note}
    keys = set(asked.selected)
    selected = [question.address for question in step.questions if question.address.key in keys]
    return {"fill": _by_key(grid_answers.later_years(at, selected))}


def _paste(
    asked: _Request, at: Address, step: Step, grid_answers: GridAnswers, party: Party
) -> dict[str, Any]:
    paste = pasting.place(
        asked.block,
        grid_answers,
        step.grid,
        at,
        as_shown=asked.as_shown,
        party=party.code,
        chosen=asked.chosen,
    )
    placements = [
        {
            "name": placement.name,
            "fill": _by_key(placement.texts),
            "readings": _by_key(placement.readings),
            "problems": [problem.message for problem in placement.problems],
        }
        for placement in paste.placements
    ]
    reply = {"placements": placements, "needs_choice": paste.needs_choice}
    if not paste.to_confirm:
        return reply
    [found] = paste.placements
    mapping = MappingStep(
        paste.to_confirm,
        grid_answers,
        found.texts,
        found.readings,
        problems=[problem for problem in found.problems if not problem.is_error],
        faults=[problem for problem in found.problems if problem.is_error],
        chosen=asked.chosen,
    )
    html = render_to_string("questionnaires/mapping_step.html", {"mapping": mapping, "shown": ""})
    return reply | {
        "mapping": html,
        "confirmed": _by_key(mapping.texts) if mapping.is_ready else None,
    }


def _by_key(values: Mapping[Address, Any]) -> dict[str, Any]:
    return {address.key: value for address, value in values.items()}


def _edits(
    grid_answers: GridAnswers, cells: list[_Cell], addresses: dict[str, Address]
) -> list[drafts.Edit]:
    pastes: dict[str, dict[Address, tuple[str, str]]] = defaultdict(dict)
    for cell in cells:
        pastes[cell.paste][addresses[cell.key]] = cell.seen, cell.text
    edits = []
    for paste, typed in pastes.items():
        texts = {address: text for address, (_seen, text) in typed.items()}
        mark = grid_answers.decimal_mark(texts) if paste else ""
        edits += as_edits(grid_answers, typed.items(), mark)
    return edits


def _state(
    saved: drafts.Saved,
    step: Step,
    grid_answers: GridAnswers,
    found: Annotations,
    cells: list[Address],
) -> dict[str, Any]:
    snapshot = step.snapshot
    return {
        "revision": saved.dossier.participation.revision,
        "table": step.grid.table,
        "cells": {a.key: [snapshot.texts.get(a, ""), grid_answers.shown(a)] for a in cells},
        "conflicts": [conflict.address.key for conflict in saved.conflicts],
        **found.as_json,
        "has_gaps": years_between.has_gaps(grid_answers, step.grid.table),
        "notes": {"table": [[m.problem.severity, m.problem.message] for m in found.messages]},
        "steps": {other.slug: other.state for other in steps(snapshot)},
        **effect_of(step),
    }
