"""The consolidated results, and their downloads."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from egtei_site.accounts.access import SignedInRequest, secretariat_only
from questionnaires.exchange import consolidated, handover
from questionnaires.models import Round
from questionnaires.services.consolidation import Basis, Consolidation
from questionnaires.views import sum_tables
from questionnaires.views.common import download


def basis_of(request: HttpRequest) -> Basis:
    return Basis.LATEST if request.GET.get("basis") == Basis.LATEST else Basis.ACCEPTED


@secretariat_only
def results(request: SignedInRequest, round_id: int) -> HttpResponse:
    found = Consolidation(get_object_or_404(Round, pk=round_id), basis_of(request))
    tables = found.tables
    context = {"round": found.round, "basis": found.basis, "coverage": tables.coverage}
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
    write = handover.as_iamc if kind == "iamc" else consolidated.as_workbook
    return download(write(tables, cover), cover, round_, found.basis, kind, suffix="xlsx")
