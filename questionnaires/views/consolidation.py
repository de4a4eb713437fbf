"""The consolidated results, their downloads, and their recalculation."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from egtei_site.accounts.access import SignedInRequest, for_readers, secretariat_only
from questionnaires.exchange import consolidated, handover
from questionnaires.models import Round
from questionnaires.services import comparison, recalculation
from questionnaires.services.consolidation import Basis, Consolidation
from questionnaires.views import sum_tables
from questionnaires.views.common import download, refusal_as_message


def basis_of(request: HttpRequest) -> Basis:
    return Basis.LATEST if request.GET.get("basis") == Basis.LATEST else Basis.ACCEPTED


def gather(
    request: SignedInRequest, round_: Round, *, is_file: bool, detailed: bool = False
) -> Consolidation:
    """A file may be passed on, so it holds confidential figures only if they are asked for."""
    if not request.user.is_secretariat:
        return Consolidation(round_, detailed=detailed)
    wanted = not is_file or request.GET.get("confidential") == "include"
    return Consolidation(round_, basis_of(request), detailed=detailed, with_confidential=wanted)


@for_readers
def results(request: SignedInRequest, round_id: int) -> HttpResponse:
    found = gather(request, get_object_or_404(Round, pk=round_id), is_file=False)
    tables = found.sums
    context = {
        "round": found.round,
        "basis": found.basis,
        "coverage": tables.coverage,
        "money": tables.money,
        "rebased": len(tables.rebased),
        "notes": tables.notes,
        "has_marked": bool(tables.marked),
        "overtaken": request.user.is_secretariat and recalculation.waiting(found.round),
    }
    figures = {} if tables.totals.empty else sum_tables.of_round(tables)
    return render(request, "rounds/consolidation.html", context | figures)


@for_readers
def export(request: SignedInRequest, round_id: int, kind: str) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    found = gather(request, round_, is_file=True, detailed=kind != "iamc")
    tables, cover = found.tables, found.cover
    name = (round_, found.basis, kind, "confidential" if tables.marked else "")
    if kind in ("results", "answers"):
        content = consolidated.as_csv(getattr(tables, kind), cover)
        return download(content, cover, *name, suffix="csv")
    if kind == "iamc":
        content = handover.as_iamc(
            tables, cover, common_regions=request.GET.get("regions") == "common"
        )
    else:
        content = consolidated.as_workbook(tables, cover)
    return download(content, cover, *name, suffix="xlsx")


@secretariat_only
def recalculate(request: SignedInRequest, round_id: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    if request.method == "POST":
        chosen = [
            int(pk) for pk in request.POST.getlist("versions") if pk.isdecimal() and len(pk) < 10
        ]
        with refusal_as_message(request):
            count = recalculation.recalculate(by=request.user, round_=round_, versions=chosen)
            messages.success(request, f"Versions recalculated: {count}.")
        return redirect("recalculation", round_id)
    context = {"round": round_, "corrections": recalculation.corrections(round_)}
    return render(request, "rounds/recalculation.html", context)


@for_readers
def compare(request: SignedInRequest, round_id: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    others = {str(other.pk): other for other in Round.objects.exclude(pk=round_id)}
    earlier = next((other for other in others.values() if other.pk < round_id), None)
    other = others.get(request.GET.get("with", ""), earlier or next(iter(others.values()), None))
    context: dict[str, Any] = {"round": round_, "others": others.values(), "other": other}
    if other:
        with refusal_as_message(request):
            years = (request.GET.get(name, "") for name in ("year", "other_year"))
            context["found"] = comparison.compare(
                round_, other, *years, with_confidential=request.user.is_secretariat
            )
    return render(request, "rounds/compare.html", context)
