"""Cost curves: of one questionnaire, of a Party's sectors, and of a whole round."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from egtei_site.accounts.access import SignedInRequest, for_readers
from questionnaires.exchange import curve_tables
from questionnaires.exchange.consolidated import UNION
from questionnaires.exchange.cover import Cover
from questionnaires.forms.workflow import CeilingForm
from questionnaires.method.curves import Plan
from questionnaires.method.potential import Potential, Prospect, UnreachableError, merged
from questionnaires.method.rebasing import differs
from questionnaires.method.terms import Terms
from questionnaires.models import Round
from questionnaires.services import dossiers, recalculation, results
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.views.common import download, show, with_snapshot
from questionnaires.views.consolidation import gather
from questionnaires.views.result_tables import floats
from sectors.definition import Label

# The workbook has the rest.
_ROWS_ON_THE_PAGE = 100


Parts = Callable[[int], Iterable[tuple[str, Label, Prospect]]]  # of a year


@with_snapshot
def of_questionnaire(
    request: SignedInRequest, dossier: Dossier, snapshot: Snapshot
) -> HttpResponse:
    terms = snapshot.questionnaire.terms
    parts = partial(_of_snapshots, dossier.party.name, [snapshot], terms)
    found = _curve(request, terms, parts, str(dossier), dossier.cover(snapshot))
    if isinstance(found, HttpResponse):
        return found
    return show(request, "curve", dossier, snapshot=snapshot, is_single=True, **found)


def of_party(request: SignedInRequest, round_id: int, party: str) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    whose = get_object_or_404(request.user.reachable_parties(), code=party)
    current = (dossier.current for dossier in dossiers.of_party(round_, whose, request.user))
    snapshots = [snapshot for snapshot in current if not snapshot.is_declaration]
    pollutant, choice = _pollutant(request, (s.questionnaire.sector for s in snapshots))
    snapshots = [s for s in snapshots if s.questionnaire.sector.pollutant_name == pollutant]
    moved = (s.questionnaire for s in snapshots if differs(s.questionnaire.terms, round_.terms))
    now, invented = timezone.localtime(), dossiers.is_demo()
    cover = Cover(now, round_name=round_.name, status="Current answers", invented=invented)
    parts = partial(_of_snapshots, whose.name, snapshots, round_.terms)
    notes = _on_rebased(questionnaire.sector.name for questionnaire in moved)
    found = _curve(request, round_.terms, parts, f"{whose}, all sectors", cover, notes)
    if isinstance(found, HttpResponse):
        return found
    context = {"round": round_, "party": whose, **choice, **found}
    return render(request, "party_curve.html", context)


@for_readers
def of_round(request: SignedInRequest, round_id: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    gathered = gather(request, round_, is_file="download" in request.GET)
    slug, code = request.GET.get("sector", ""), request.GET.get("party", "")
    sectors, parties = gathered.sectors, gathered.parties
    pollutant, choice = _pollutant(request, sectors.values())
    if slug in sectors:
        pollutant = choice["pollutant"] = sectors[slug].pollutant_name

    def is_wanted(party: str, sector: Label) -> bool:
        is_of_party = party == code if code else party != UNION
        return is_of_party and slug in ("", sector.slug) and sector.pollutant_name == pollutant

    notes = _on_rebased(
        f"{name}, {sectors[key].name}"
        for party, name in parties.items()
        for key in sectors
        if (key, name) in gathered.rebased and is_wanted(party, sectors[key])
    )
    notes += gathered.confidential_notes
    names = {key: sector.name for key, sector in sectors.items()}
    scope = f"{parties.get(code, 'All Parties')}, {names.get(slug, 'all sectors')}"
    parts = partial(gathered.prospects, wanted=is_wanted)
    found = _curve(request, round_.terms, parts, scope, gathered.cover, notes)
    if isinstance(found, HttpResponse):
        return found
    filters = {"sectors": names.items(), "parties": parties.items(), "sector": slug, "party": code}
    context = {"round": round_, "basis": gathered.basis, "filters": filters, **choice, **found}
    context["overtaken"] = request.user.is_secretariat and recalculation.waiting(round_)
    return render(request, "rounds/curve.html", context)


def _of_snapshots(
    party: str, snapshots: list[Snapshot], terms: Terms, year: int
) -> list[tuple[str, Label, Prospect]]:
    return [(party, s.questionnaire.sector, results.prospect_of(s, year, terms)) for s in snapshots]


def _pollutant(request: SignedInRequest, sectors: Iterable[Label]) -> tuple[str, dict[str, Any]]:
    """A curve is of one pollutant. Returns it, and the page's choice."""
    found = list(dict.fromkeys(sector.pollutant_name for sector in sectors))
    asked = request.GET.get("pollutant", "")
    chosen = asked if asked in found else next(iter(found), "")
    return chosen, {"pollutant": chosen, "pollutants": found}


def _on_rebased(names: Iterable[str]) -> list[str]:
    listed = "; ".join(names)
    note = f"Recalculated in the round's money and at its interest rate: {listed}."
    return [note] if listed else []


def _curve(
    request: SignedInRequest,
    terms: Terms,
    parts: Parts,
    scope: str,
    cover: Cover,
    notes: Sequence[str] = (),
) -> HttpResponse | dict[str, Any]:
    """The page's context, or the workbook where that is asked for."""
    form = CeilingForm(terms.years[1:], request.GET.dict())
    asked = form.cleaned_data if form.is_valid() else {}
    year = form.cleaned_data.get("year", terms.years[-1])
    found = merged(parts(year), year)
    context = {
        "form": form,
        "potential": found,
        "omissions": curve_tables.omissions(found),
        "notes": notes,
    }
    if not found.owners:
        return context

    ceiling: Decimal | None = asked.get("ceiling")
    if asked.get("cut") is not None:
        ceiling = found.ceiling_for_cut(asked["cut"])
    plan, reason = None, ""
    try:
        plan = None if ceiling is None else found.plan(ceiling)
    except UnreachableError as error:
        reason = str(error)
    if "download" in request.GET and not form.errors:
        content = curve_tables.as_workbook(
            found, scope, cover, ceiling, plan or reason or None, notes
        )
        return download(content, cover, "cost curve", scope, found.year, suffix="xlsx")

    steps = list(islice(curve_tables.steps(found), _ROWS_ON_THE_PAGE + 1))
    mix = list(islice(curve_tables.mix(found, plan), _ROWS_ON_THE_PAGE + 1)) if plan else []
    return context | {
        "ceiling": ceiling,
        "plan": plan,
        "reason": reason,
        "steps": steps[:_ROWS_ON_THE_PAGE],
        "mix": mix[:_ROWS_ON_THE_PAGE],
        "is_cut_short": max(len(steps), len(mix)) > _ROWS_ON_THE_PAGE,
        "caveat": curve_tables.CAVEAT,
        "charts": _charts(found, steps, plan),
    }


def _charts(
    found: Potential, steps: list[curve_tables.StepRow], plan: Plan | None
) -> dict[str, Any]:
    reported = found.reported
    costs: list[dict[str, Any]] = [
        {
            "label": "Least cost",
            "data": [(float(x), float(y)) for x, y in found.curve.corners],
            "line": True,
        },
        {
            "label": "Reported mix ± one standard deviation",
            "data": [floats((reported.emissions, reported.annual_cost))],
            "spread": floats([reported.annual_cost_sd]),
            "across": floats([reported.emissions_sd]),
        },
    ]
    if plan:
        costs.append(
            {
                "label": "Cheapest mix under the ceiling",
                "data": [floats((plan.emissions, plan.annual_cost))],
            }
        )
    stairs, reached = [], 0.0
    for move in found.curve.steps:
        height, start = float(move.marginal_cost), reached
        reached += float(move.abatement)
        stairs += [(start, height), (reached, height)]
    # Both ends of each step that the page lists.
    names = [
        [
            f"Step {step.number}: {step.party}, {step.sector}",
            f"From {step.source}",
            f"To {step.target}",
        ]
        for step in steps
        for _end in range(2)
    ]
    marginal = {
        "label": "Marginal cost, by numbered step",
        "data": stairs,
        "names": names,
        "line": True,
        "numbered": True,
    }
    return {
        "costs": {
            "type": "scatter",
            "series": costs,
            "x": "Emissions, t/y",
            "y": "Annual cost, €/y",
        },
        "marginal": {
            "type": "scatter",
            "series": [marginal],
            "x": "Abatement beyond the cheapest mix, t/y",
            "y": "€/t",
            "floor": 0,
        },
    }
