"""A Party's results over its sectors, and the reports on a Party and on a round."""

from dataclasses import replace
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from egtei_site.accounts.access import SignedInRequest, for_readers
from egtei_site.accounts.models import Party
from egtei_site.language import _
from questionnaires.models import Round
from questionnaires.reports import (
    abatement_findings,
    coverage,
    report_document,
    trend,
    trend_charts,
    word,
)
from questionnaires.reports.implied_factors import Factors
from questionnaires.reports.overview import Link, Overview, overviews
from questionnaires.reports.parts import Section
from questionnaires.reports.tidy import UNION_NOTE
from questionnaires.services.consolidation import Basis, Consolidation
from questionnaires.services.party_sums import PartySums
from questionnaires.views.common import basis_of, download, palette_of, source_of

Sums = Consolidation | PartySums
_CURRENT = "current"


def page_of(request: HttpRequest, found: Sums, link: Link) -> dict[str, Any]:
    """What the consolidation and a Party's page both show."""
    tables, asked = found.sums, request.GET
    year = next((year for year in tables.years if str(year) == asked.get("year")), None)
    price = next(
        (p for p in abatement_findings.PRICES if str(p) == asked.get("price")),
        abatement_findings.USUAL_PRICE,
    )
    views = overviews(tables, palette_of(found.round), link)
    sections = [
        _of_party(view, found, year or view.last_year, price)
        if tables.party
        else _of_round(view, year or view.last_year, asked.get("sector", ""))
        for view in views
    ]
    cover = found.cover
    if len(tables.sectors) == 1:
        [sector] = tables.sectors.values()
        cover = replace(cover, status=f"{sector.name}; {cover.status}")
    return {
        "round": found.round,
        "pollutants": list(zip((view.pollutant for view in views), sections, strict=True)),
        "years": [(year, year) for year in tables.years],
        "year": year or (views[0].last_year if views else None),
        "prices": abatement_findings.PRICES
        if tables.party and any(v.has_costs for v in views)
        else (),
        "price": price,
        "money": tables.money,
        "notes": tables.notes,
        "rebased": len(tables.rebased),
        "counted": coverage.answer(tables),
        "coverage": Section("", charts=[coverage.chart(tables)], tables=[coverage.table(tables)]),
        "source": source_of(found.round, cover, is_confidential=bool(tables.marked)),
    }


def _of_round(view: Overview, year: int, slug: str) -> list[Section]:
    years, pollutant, factors = view.years, view.pollutant, Factors(view, year)
    if not years:
        return [Section("", [_(UNION_NOTE)], tables=view.party_tables())]
    return [
        Section(
            "",
            [" ".join(trend.answer(years, pollutant))],
            [
                trend_charts.emissions_chart(years, pollutant),
                trend_charts.cost_chart(years, view.tables.money),
            ],
        ),
        Section(
            _("Where the emissions are"),
            charts=[view.by_sector(year), view.by_party(year)],
            tables=[*view.sector_tables(), *view.party_tables(), *view.category_tables()],
        ),
        Section(
            _("Implied emission factors"),
            charts=[factors.chart(slug)],
            tables=[factors.table()] if len(factors.by_sector) > 1 else [],
        ),
    ]


def _of_party(view: Overview, found: Sums, year: int, price: int) -> list[Section]:
    pollutant, years = view.pollutant, report_document.with_lowest(view, found.parts)
    parts = found.parts(year, pollutant)
    answers = (trend.answer(years, pollutant), abatement_findings.answer(parts, year))
    return [
        Section(
            "",
            [" ".join(sentences) for sentences in answers if sentences],
            [
                trend_charts.emissions_chart(years, pollutant),
                trend_charts.cost_chart(years, view.tables.money),
            ],
        ),
        Section(
            _("Where the emissions and the cheap abatement are"),
            charts=[
                view.by_sector(year),
                abatement_findings.cheap_chart(parts, year, price, pollutant),
            ],
            tables=view.sector_tables() if len(view.sectors) > 1 else [],
        ),
    ]


def of_party(request: SignedInRequest, round_id: int, party: str) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    whose = get_object_or_404(request.user.reachable_parties(), code=party)
    found = PartySums(round_, whose, request.user, with_confidential=True)
    pages = {dossier.round_sector.slug: dossier.url("results") for dossier in found.dossiers}
    context = page_of(request, found, lambda _party, slug: pages.get(slug, ""))
    return render(request, "party_results.html", {"party": whose, **context})


@for_readers
def round_report(request: SignedInRequest, round_id: int, *, as_word: bool = False) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    if request.user.is_secretariat:
        wanted = _wants_confidential(request)
        found = Consolidation(round_, basis_of(request), with_confidential=wanted)
    else:
        found = Consolidation(round_)
    return _report(request, found, None, as_word=as_word)


def party_report(
    request: SignedInRequest, round_id: int, party: str, *, as_word: bool = False
) -> HttpResponse:
    round_, user = get_object_or_404(Round, pk=round_id), request.user
    parties = Party.objects.all() if user.is_reader else user.reachable_parties()
    whose, wanted = get_object_or_404(parties, code=party), _wants_confidential(request)
    found: Sums
    if user.is_reader:
        found = Consolidation(round_, party=party)
    elif request.GET.get("basis") == _CURRENT:
        found = PartySums(round_, whose, user, with_confidential=wanted)
    else:
        slugs = [s for s in round_.sectors.values_list("slug", flat=True) if user.answers_for(s)]
        found = Consolidation(
            round_, basis_of(request), with_confidential=wanted, party=party, slugs=slugs
        )
    return _report(request, found, whose, as_word=as_word)


def _wants_confidential(request: HttpRequest) -> bool:
    """A report is made to be passed on, so even its page holds them only if they are asked for."""
    return request.GET.get("confidential") == "include"


def _report(
    request: SignedInRequest, found: Sums, party: Party | None, *, as_word: bool
) -> HttpResponse:
    round_, tables, cover = found.round, found.sums, found.cover
    basis = found.basis if isinstance(found, Consolidation) else _CURRENT
    made = report_document.make(
        tables,
        cover,
        found.parts,
        palette_of(round_),
        found.editions,
        is_open=round_.is_still_open,
        is_accepted=basis == Basis.ACCEPTED,
    )
    if as_word:
        name = (
            "report",
            round_,
            party.name if party else "",
            "confidential" if tables.marked else "",
        )
        return download(word.write(made, cover), cover, *name, suffix="docx")
    context = {
        "round": round_,
        "party": party,
        "report": made,
        "source": made.source,
        "basis": basis,
        "with_confidential": found.with_confidential,
        "has_confidential": bool(found.confidential),
    }
    return render(request, "report.html", context)
