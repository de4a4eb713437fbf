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
    facts,
    projections_workbook,
    report_document,
    report_workbook,
    word,
)
from questionnaires.reports.facts import Facts
from questionnaires.reports.further_abatement import PRICES, USUAL_PRICE
from questionnaires.reports.implied_factors import ImpliedFactors
from questionnaires.reports.pollutant_sums import Link
from questionnaires.reports.report_elements import Section
from questionnaires.reports.tidy import UNION_NOTE, TidyTables
from questionnaires.services import revisions
from questionnaires.services.consolidation import Basis, Consolidation
from questionnaires.services.party_sums import PartySums
from questionnaires.views.common import (
    applicability_links,
    basis_of,
    download,
    gather,
    palette_of,
    source_of,
    wants_confidential,
)

Sums = Consolidation | PartySums
_CURRENT = "current"  # the basis of a report on the latest answers, drafts included
_WRITERS = {"docx": word.write, "xlsx": report_workbook.write}


def _year_and_price(request: HttpRequest, tables: TidyTables) -> tuple[int | None, int]:
    asked = request.GET
    year = next((year for year in tables.years if str(year) == asked.get("year")), None)
    return year, next((p for p in PRICES if str(p) == asked.get("price")), USUAL_PRICE)


def sums_context(request: HttpRequest, found: Sums, link: Link) -> dict[str, Any]:
    """What the consolidation and a Party's page both show."""
    tables = found.sums
    year, price = _year_and_price(request, tables)
    parts = found.parts if tables.party else None
    by_pollutant = facts.gather(
        tables, palette_of(found.round), parts, link=link, year=year, price=price
    )
    slug = request.GET.get("sector", "")
    cover = found.cover
    if len(tables.sectors) == 1:
        [sector] = tables.sectors.values()
        cover = replace(cover, status=f"{sector.name}; {cover.status}")
    return {
        "round": found.round,
        "pollutants": [
            (
                item.pollutant,
                _party_sections(item, found) if tables.party else _round_sections(item, slug),
            )
            for item in by_pollutant
        ],
        "years": [(year, year) for year in tables.years],
        "year": by_pollutant[0].year if by_pollutant else None,
        "prices": PRICES if any(item.further.total.priced for item in by_pollutant) else (),
        "price": price,
        "money": tables.money,
        "notes": tables.notes,
        "has_plans": found.round.asks_plan,
        "rebased": len(tables.rebased),
        "coverage": Section("", charts=[coverage.chart(tables)], tables=[coverage.table(tables)]),
        "source": source_of(found.round, cover, is_confidential=bool(tables.marked)),
    }


def _round_sections(found: Facts, slug: str) -> list[Section]:
    overview = found.overview
    if not found.years:
        return [Section("", [_(UNION_NOTE)], tables=overview.party_tables())]
    factors = ImpliedFactors(overview, found.year)
    return [
        replace(found.lead(), charts=found.trend_charts()),
        found.plans(),
        Section(
            _("Where the emissions are"),
            charts=found.rankings(),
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


def _party_sections(found: Facts, sums: Sums) -> list[Section]:
    overview = found.overview
    own = sums.snapshots(found.pollutant) if isinstance(sums, PartySums) else []
    links = applicability_links(own, found.further)
    return [
        replace(found.lead(), charts=found.trend_charts(), links=links),
        found.plans(),
        Section(
            _("Emissions and further abatement by sector"),
            charts=[
                overview.by_sector(found.year),
                abatement_findings.sector_chart(found.further, found.pollutant),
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
    context |= {"party": whose, "has_confidential": bool(found.confidential)}
    return render(request, "party_results.html", context)


@for_readers
def round_report(request: SignedInRequest, round_id: int, *, suffix: str = "") -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    return _report(request, gather(request, round_, is_file=True), None, suffix=suffix)


def party_report(
    request: SignedInRequest, round_id: int, party: str, *, suffix: str = ""
) -> HttpResponse:
    return _report(request, *_sums_of_party(request, round_id, party), suffix=suffix)


@for_readers
def round_projections(request: SignedInRequest, round_id: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    return _projections(gather(request, round_, is_file=True), None)


def party_projections(request: SignedInRequest, round_id: int, party: str) -> HttpResponse:
    return _projections(*_sums_of_party(request, round_id, party))


def _sums_of_party(request: SignedInRequest, round_id: int, code: str) -> tuple[Sums, Party]:
    round_ = get_object_or_404(Round, pk=round_id)
    user = request.user
    parties = Party.objects.all() if user.is_reader else user.reachable_parties()
    party = get_object_or_404(parties, code=code)
    wanted = wants_confidential(request)
    if user.is_reader:
        return Consolidation(round_, party=code), party
    if request.GET.get("basis") == _CURRENT:
        return PartySums(round_, party, user, with_confidential=wanted), party
    slugs = [s for s in round_.sectors.values_list("slug", flat=True) if user.answers_for(s)]
    basis = basis_of(request)
    return Consolidation(round_, basis, with_confidential=wanted, party=code, slugs=slugs), party


def _file_name(found: Sums, party: Party | None) -> tuple[object, ...]:
    return found.round, party.name if party else "", "confidential" if found.sums.marked else ""


def _projections(found: Sums, party: Party | None) -> HttpResponse:
    cover = found.cover
    content = projections_workbook.write(found.sums, cover)
    return download(content, cover, "projections", *_file_name(found, party), suffix="xlsx")


def _report(
    request: SignedInRequest, found: Sums, party: Party | None, *, suffix: str
) -> HttpResponse:
    """The page, or with a `suffix` the file."""
    round_ = found.round
    tables = found.sums
    cover = found.cover
    basis = found.basis if isinstance(found, Consolidation) else _CURRENT
    year, price = _year_and_price(request, tables)
    report = report_document.make(
        tables,
        cover,
        found.parts,
        palette_of(round_),
        found.editions,
        is_open=round_.is_still_open,
        is_accepted=basis == Basis.ACCEPTED,
        year=year,
        price=price,
        revisions=revisions.since_closing(found) if isinstance(found, Consolidation) else None,
    )
    if suffix:
        name = ("report", *_file_name(found, party))
        return download(_WRITERS[suffix](report, cover), cover, *name, suffix=suffix)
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
