"""A round's consolidated results: their page, downloads, recalculation and comparison."""

from collections.abc import Mapping
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from egtei_site.accounts.access import SignedInRequest, for_readers, secretariat_only
from egtei_site.language import ENGLISH, _, speaking
from egtei_site.language.conventions import alphabetical
from questionnaires.models import Round
from questionnaires.reports import consolidated_export, iamc_export
from questionnaires.services import recalculation
from questionnaires.views.common import download, gather, refusal_as_message
from questionnaires.views.report_pages import sums_context


def in_alphabetical_order(parties: Mapping[str, str]) -> dict[str, str]:
    """Translates the Parties' English names, given by code, and sorts them."""
    named = ((code, _(name)) for code, name in parties.items())
    return dict(sorted(named, key=lambda item: alphabetical(item[1])))


@for_readers
def results(request: SignedInRequest, round_id: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    code, slug = request.GET.get("party", ""), request.GET.get("sector", "")
    found = whole = gather(request, round_, is_file=False)
    sectors = {key: sector.name for key, sector in whole.sectors.items()}
    parties = in_alphabetical_order(whole.party_names)
    if (code and code not in parties) or (slug and slug not in sectors):
        raise Http404
    if code or slug:
        found = gather(request, round_, is_file=False, party=code, slugs=[slug] if slug else None)
    kept = urlencode({name: request.GET[name] for name in ("basis", "year") if name in request.GET})

    def link(party: str, sector: str) -> str:
        """Narrows the page further, or leads to the version once only one is left."""
        party = party or code
        sector = sector or slug
        if code and sector and request.user.is_secretariat:
            page = reverse("results", args=[round_id, party, sector])
            return f"{page}?version={found.version_number(party, sector)}"
        return f"?party={party}&sector={sector}&{kept}"

    context = {
        "basis": found.basis,
        "filters": {
            "sectors": sectors.items(),
            "parties": parties.items(),
            "sector": slug,
            "party": code,
        },
        "scope": ", ".join(filter(None, (parties.get(code), sectors.get(slug)))),
        "has_marked": whole.has_marked,
        "to_recalculate": request.user.is_secretariat and recalculation.waiting(round_),
    }
    return render(
        request, "rounds/consolidation.html", context | sums_context(request, found, link)
    )


@for_readers
def export(request: SignedInRequest, round_id: int, kind: str) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    if kind == "consolidated":
        return _export(request, round_, kind)
    # Programs read the others, so they are the same in every language.
    with speaking(ENGLISH):
        return _export(request, round_, kind)


def _export(request: SignedInRequest, round_: Round, kind: str) -> HttpResponse:
    with_plans = request.GET.get("plans") == "include"
    found = gather(
        request, round_, is_file=True, detailed=kind != "iamc", with_planned_answers=with_plans
    )
    cover = found.cover
    has_plans = with_plans and kind != "results"
    marks = ("with plans" if has_plans else "", "confidential" if found.has_marked else "")
    name = (round_, found.basis, kind, *marks)
    if kind in ("results", "answers"):
        table = found.results_table if kind == "results" else found.answers_table
        return download(consolidated_export.as_csv(table, cover), cover, *name, suffix="csv")
    tables = found.tables
    if kind == "iamc":
        common = request.GET.get("regions") == "common"
        content = iamc_export.as_iamc(tables, cover, common_regions=common, with_plans=with_plans)
    else:
        content = consolidated_export.as_workbook(tables, cover)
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
            messages.success(request, _("Versions recalculated: {count}.", count=count))
        return redirect("recalculation", round_id)
    corrections = recalculation.corrections(round_)
    effect = recalculation.overall_effect(round_, corrections)
    context = {"round": round_, "corrections": corrections, "effect": effect}
    return render(request, "rounds/recalculation.html", context)
