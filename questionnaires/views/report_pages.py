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
from questionnaires.reports.implied_factors import ImpliedFactors
from questionnaires.reports.pollutant_sums import Link, Overview, overviews
from questionnaires.reports.report_elements import Section
from questionnaires.reports.tidy import UNION_NOTE
from questionnaires.services.consolidation import Basis, Consolidation
from questionnaires.services.party_sums import PartySums
from questionnaires.views.common import basis_of, download, palette_of, source_of

Sums = Consolidation | PartySums
_CURRENT = "current"  # the basis of a report on the latest answers, drafts included


def sums_context(request: HttpRequest, found: Sums, link: Link) -> dict[str, Any]:
    """What the consolidation and a Party's page both show."""
    tables = found.sums
    asked = request.GET
    year = next((year for year in tables.years if str(year) == asked.get("year")), None)
    price = next(
        (p for p in abatement_findings.PRICES if str(p) == asked.get("price")),
        abatement_findings.USUAL_PRICE,
    )
    by_pollutant = overviews(tables, palette_of(found.round), link)
    sections = [
        _party_sections(overview, found, year or overview.last_year, price)
        if tables.party
        else _round_sections(overview, year or overview.last_year, asked.get("sector", ""))
        for overview in by_pollutant
    ]
    offers_prices = tables.party and any(overview.has_costs for overview in by_pollutant)
    cover = found.cover
    if len(tables.sectors) == 1:
        [sector] = tables.sectors.values()
        cover = replace(cover, status=f"{sector.name}; {cover.status}")
    return {
        "round": found.round,
        "pollutants": list(
            zip((overview.pollutant for overview in by_pollutant), sections, strict=True)
        ),
        "years": [(year, year) for year in tables.years],
        "year": year or (by_pollutant[0].last_year if by_pollutant else None),
        "prices": abatement_findings.PRICES if offers_prices else (),
        "price": price,
        "money": tables.money,
        "notes": tables.notes,
        "rebased": len(tables.rebased),
        "counted": coverage.describe(tables),
        "coverage": Section("", charts=[coverage.chart(tables)], tables=[coverage.table(tables)]),
        "source": source_of(found.round, cover, is_confidential=bool(tables.marked)),
    }


def _round_sections(overview: Overview, year: int, slug: str) -> list[Section]:
    years = overview.years
    pollutant = overview.pollutant
    if not years:
        return [Section("", [_(UNION_NOTE)], tables=overview.party_tables())]
    factors = ImpliedFactors(overview, year)
    return [
        Section(
            "",
            [" ".join(trend.describe(years, pollutant))],
            [
                trend_charts.emissions_chart(years, pollutant),
                trend_charts.cost_chart(years, overview.tables.money),
            ],
        ),
        Section(
            _("Where the emissions are"),
            charts=[overview.by_sector(year), overview.by_party(year)],
            tables=[
                *overview.sector_tables(),
                *overview.party_tables(),
                *overview.category_tables(),
            ],
        ),
        Section(
            _("Implied emission factors"),
            charts=[factors.chart(slug)],
            tables=[factors.table()] if len(factors.by_sector) > 1 else [],
        ),
    ]


def _party_sections(overview: Overview, found: Sums, year: int, price: int) -> list[Section]:
    pollutant = overview.pollutant
    years = report_document.with_lowest_emissions(overview, found.parts)
    parts = found.parts(year, pollutant)
    paragraphs = (trend.describe(years, pollutant), abatement_findings.describe(parts, year))
    return [
        Section(
            "",
            [" ".join(sentences) for sentences in paragraphs if sentences],
            [
                trend_charts.emissions_chart(years, pollutant),
                trend_charts.cost_chart(years, overview.tables.money),
            ],
        ),
        Section(
            _("Where the emissions and the cheap abatement are"),
            charts=[
                overview.by_sector(year),
                abatement_findings.cheap_chart(parts, year, price, pollutant),
            ],
            tables=overview.sector_tables() if len(overview.sectors) > 1 else [],
        ),
    ]


def of_party(request: SignedInRequest, round_id: int, party: str) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    whose = get_object_or_404(request.user.reachable_parties(), code=party)
    found = PartySums(round_, whose, request.user, with_confidential=True)
    pages = {dossier.round_sector.slug: dossier.url("results") for dossier in found.dossiers}
    context = sums_context(request, found, lambda _party, slug: pages.get(slug, ""))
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
    round_ = get_object_or_404(Round, pk=round_id)
    user = request.user
    parties = Party.objects.all() if user.is_reader else user.reachable_parties()
    whose = get_object_or_404(parties, code=party)
    wanted = _wants_confidential(request)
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
    """A report is passed on, so even its page has confidential figures only on request."""
    return request.GET.get("confidential") == "include"


def _report(
    request: SignedInRequest, found: Sums, party: Party | None, *, as_word: bool
) -> HttpResponse:
    round_ = found.round
    tables = found.sums
    cover = found.cover
    basis = found.basis if isinstance(found, Consolidation) else _CURRENT
    report = report_document.make(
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
        return download(word.write(report, cover), cover, *name, suffix="docx")
    context = {
        "round": round_,
        "party": party,
        "report": report,
        "source": report.source,
        "basis": basis,
        "with_confidential": found.with_confidential,
        "has_confidential": bool(found.confidential),
    }
    return render(request, "report.html", context)
