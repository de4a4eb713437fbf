"""Cost curves: of one questionnaire, of a Party's sectors, and of a whole round."""

from collections.abc import Iterable
from decimal import Decimal
from itertools import islice
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from egtei_site.accounts.access import SignedInRequest, secretariat_only
from questionnaires.exchange import curve_tables
from questionnaires.exchange.consolidated import UNION
from questionnaires.exchange.cover import Cover
from questionnaires.forms.workflow import CeilingForm
from questionnaires.method.assessment import Assessment
from questionnaires.method.curves import Plan
from questionnaires.method.potential import Potential, UnreachableError, potential
from questionnaires.method.terms import Terms
from questionnaires.models import Round
from questionnaires.services import dossiers
from questionnaires.services.consolidation import Consolidation
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.views.common import download, show, with_snapshot
from questionnaires.views.consolidation import basis_of
from questionnaires.views.result_tables import floats

# The workbook has the rest.
_ROWS_ON_THE_PAGE = 150


@with_snapshot
def of_questionnaire(
    request: SignedInRequest, dossier: Dossier, snapshot: Snapshot
) -> HttpResponse:
    parts = [(dossier.party.name, snapshot.assessment)]
    found = _curve(
        request, snapshot.questionnaire.terms, parts, str(dossier), dossier.cover(snapshot)
    )
    if isinstance(found, HttpResponse):
        return found
    return show(request, "curve", dossier, snapshot=snapshot, is_single=True, **found)


def of_party(request: SignedInRequest, round_id: int, party: str) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    whose = get_object_or_404(request.user.reachable_parties(), code=party)
    snapshots = (dossier.current for dossier in dossiers.of_round(round_, [whose]))
    parts = [
        (whose.name, snapshot.assessment) for snapshot in snapshots if not snapshot.is_declaration
    ]
    now, invented = timezone.localtime(), dossiers.is_demo()
    cover = Cover(now, round_name=round_.name, status="Current answers", invented=invented)
    found = _curve(request, round_.terms, parts, f"{whose}, all sectors", cover)
    if isinstance(found, HttpResponse):
        return found
    return render(request, "party_curve.html", {"round": round_, "party": whose, **found})


@secretariat_only
def of_round(request: SignedInRequest, round_id: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    gathered = Consolidation(round_, basis_of(request))
    slug, code = request.GET.get("sector", ""), request.GET.get("party", "")
    sectors = {item.slug: str(item) for item in round_.sectors.select_related("sector")}
    parties = {
        c.dossier.party.code: c.dossier.party.name for c in gathered.contributions if c.has_figures
    }
    parts = (
        (dossier.party.name, snapshot.assessment)
        for dossier, snapshot in gathered.snapshots()
        if slug in ("", dossier.round_sector.slug)
        and (dossier.party.code == code if code else dossier.party.code != UNION)
    )
    scope = f"{parties.get(code, 'All Parties')}, {sectors.get(slug, 'all sectors')}"
    found = _curve(request, round_.terms, parts, scope, gathered.cover)
    if isinstance(found, HttpResponse):
        return found
    filters = {
        "sectors": sectors.items(),
        "parties": parties.items(),
        "sector": slug,
        "party": code,
    }
    return render(
        request,
        "rounds/curve.html",
        {"round": round_, "basis": gathered.basis, "filters": filters, **found},
    )


def _curve(
    request: SignedInRequest,
    terms: Terms,
    parts: Iterable[tuple[str, Assessment]],
    scope: str,
    cover: Cover,
) -> HttpResponse | dict[str, Any]:
    """The page's context, or the workbook where that is asked for."""
    form = CeilingForm(terms.years[1:], request.GET.dict())
    asked = form.cleaned_data if form.is_valid() else {}
    found = potential(parts, form.cleaned_data.get("year", terms.years[-1]))
    context = {"form": form, "potential": found, "omissions": curve_tables.omissions(found)}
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
        content = curve_tables.as_workbook(found, scope, cover, ceiling, plan or reason or None)
        return download(content, cover, "cost curve", scope, found.year, suffix="xlsx")

    steps = list(curve_tables.steps(found))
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
            "data": [floats(corner) for corner in found.curve.corners],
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
    stairs, names = [], []
    for step in steps:
        reached = found.curve.emissions - step.emissions
        stairs += [floats((x, step.marginal_cost)) for x in (reached - step.abatement, reached)]
        names += [
            [
                f"Step {step.number}: {step.party}, {step.sector}",
                f"From {step.source}",
                f"To {step.target}",
            ]
        ] * 2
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
