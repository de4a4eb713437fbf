"""The consolidated results, their downloads, and their recalculation."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from egtei_site.accounts.access import SignedInRequest, secretariat_only
from questionnaires.exchange import consolidated, handover
from questionnaires.models import Round
from questionnaires.services import recalculation
from questionnaires.services.consolidation import Basis, Consolidation
from questionnaires.views import sum_tables
from questionnaires.views.common import download


def basis_of(request: HttpRequest) -> Basis:
    return Basis.LATEST if request.GET.get("basis") == Basis.LATEST else Basis.ACCEPTED


@secretariat_only
def results(request: SignedInRequest, round_id: int) -> HttpResponse:
    found = Consolidation(get_object_or_404(Round, pk=round_id), basis_of(request))
    tables = found.sums
    context = {
        "round": found.round,
        "basis": found.basis,
        "coverage": tables.coverage,
        "money": tables.money,
        "rebased": len(tables.rebased),
        "overtaken": recalculation.waiting(found.round),
    }
    figures = {} if tables.totals.empty else sum_tables.of_round(tables)
    return render(request, "rounds/consolidation.html", context | figures)


@secretariat_only
def export(request: SignedInRequest, round_id: int, kind: str) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    found = Consolidation(round_, basis_of(request), detailed=kind != "iamc")
    tables, cover = found.tables, found.cover
    if kind in ("results", "answers"):
        content = consolidated.as_csv(getattr(tables, kind), cover)
        return download(content, cover, round_, found.basis, kind, suffix="csv")
    if kind == "iamc":
        content = handover.as_iamc(
            tables, cover, common_regions=request.GET.get("regions") == "common"
        )
    else:
        content = consolidated.as_workbook(tables, cover)
    return download(content, cover, round_, found.basis, kind, suffix="xlsx")


@secretariat_only
def recalculate(request: SignedInRequest, round_id: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    if request.method == "POST":
        chosen = [
            int(pk) for pk in request.POST.getlist("versions") if pk.isdecimal() and len(pk) < 10
        ]
        count = recalculation.recalculate(by=request.user, round_=round_, versions=chosen)
        messages.success(request, f"Versions recalculated: {count}.")
        return redirect("recalculation", round_id)
    context = {"round": round_, "corrections": recalculation.corrections(round_)}
    return render(request, "rounds/recalculation.html", context)
