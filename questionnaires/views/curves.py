"""Cost curves: of one questionnaire, of a Party's sectors, and of a whole round."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from egtei_site.accounts.access import SignedInRequest, for_readers
from egtei_site.language import ENGLISH, _, conventions, speaking
from questionnaires.answers.cover import Cover
from questionnaires.forms.workflow import CeilingForm
from questionnaires.method.display import plain
from questionnaires.method.potential import Part, UnreachableError
from questionnaires.method.terms import Terms
from questionnaires.models import Round
from questionnaires.reports import (
    abatement_findings,
    ceilings,
    coverage,
    curve_charts,
    curve_tables,
    curve_workbook,
)
from questionnaires.reports.further_abatement import FurtherAbatement
from questionnaires.reports.report_elements import Section, joined
from questionnaires.reports.tidy import UNION
from questionnaires.services import recalculation, results, workflow
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.services.party_sums import PartySums
from questionnaires.views import plans
from questionnaires.views.common import (
    applicability_links,
    download,
    gather,
    palette_of,
    show,
    source_of,
    with_snapshot,
)
from questionnaires.views.consolidation import in_alphabetical_order
from sectors.definition import SectorLabel


@dataclass(frozen=True)
class _Scope:
    """The questionnaires that a curve covers, and what its page says of them."""

    name: Callable[[], str]  # called again in English, for the file's name
    round: Round
    terms: Terms
    parts: Callable[[int], Iterable[Part]]  # the abatement options of a year
    cover: Cover
    is_confidential: bool
    notes: Sequence[str] = ()
    # The questionnaires whose applicabilities the reader can give, or look up.
    own: Sequence[tuple[Dossier, Snapshot]] = ()
    without_figures: Sequence[str] = ()  # a line for each such sector


@with_snapshot
def of_questionnaire(
    request: SignedInRequest, dossier: Dossier, snapshot: Snapshot
) -> HttpResponse:
    terms = snapshot.questionnaire.terms

    def parts(year: int) -> list[Part]:
        options = results.abatement_options_of(snapshot, year, terms)
        return [(str(dossier.party), snapshot.questionnaire.sector, options)]

    cover = dossier.cover(snapshot)
    is_confidential = workflow.is_confidential(dossier, snapshot)
    scope = _Scope(
        partial(str, dossier),
        dossier.round,
        terms,
        parts,
        cover,
        is_confidential,
        own=[(dossier, snapshot)],
    )

    def page(context: dict[str, Any]) -> HttpResponse:
        can_plan = terms.asks_plan and dossier.is_editable and snapshot.version is None
        if can_plan and context["ceiling"]:
            year = context["potential"].year
            context["as_plan"] = plans.preview(dossier, year, Decimal(context["ceiling"]))
        context |= {"snapshot": snapshot, "is_single": True, "can_plan": can_plan}
        return show(request, "curve", dossier, **context)

    return _curve(request, scope, page)


def of_party(request: SignedInRequest, round_id: int, party: str) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    whose = get_object_or_404(request.user.reachable_parties(), code=party)
    found = PartySums(round_, whose, request.user, with_confidential=True)
    pollutant, choice = _pollutant(request, found.editions)
    tables = found.sums
    moved = (tables.sectors[slug] for slug, _party in sorted(tables.rebased))
    scope = _Scope(
        lambda: _("{party}, all sectors", party=whose),
        round_,
        round_.terms,
        partial(found.parts, pollutant=pollutant),
        replace(found.cover, party_code="", party_name=""),
        bool(tables.marked),
        [*tables.notes, *_rebased_notes(s.name for s in moved if s.pollutant_name == pollutant)],
        found.snapshots(pollutant),
        coverage.without_figures(tables),
    )
    more = {"round": round_, "party": whose, **choice}
    return _curve(
        request, scope, lambda context: render(request, "party_curve.html", context | more)
    )


@for_readers
def of_round(request: SignedInRequest, round_id: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    gathered = gather(request, round_, is_file="download" in request.GET)
    slug, code = request.GET.get("sector", ""), request.GET.get("party", "")
    sectors, parties = gathered.sectors, gathered.parties
    pollutant, choice = _pollutant(request, sectors.values())
    if slug in sectors:
        pollutant = choice["pollutant"] = sectors[slug].pollutant_name

    def is_wanted(party: str, sector: SectorLabel) -> bool:
        is_of_party = party == code if code else party != UNION
        return is_of_party and slug in ("", sector.slug) and sector.pollutant_name == pollutant

    notes = _rebased_notes(
        f"{_(name)}, {sectors[key].name}"
        for party, name in parties.items()
        for key in sectors
        if (key, name) in gathered.rebased and is_wanted(party, sectors[key])
    )
    names = {key: sector.name for key, sector in sectors.items()}

    def title() -> str:
        party = _(parties[code]) if code in parties else _("All Parties")
        if slug in sectors:
            return f"{party}, {sectors[slug].title}"
        return _("{party}, all sectors", party=party)

    scope = _Scope(
        title,
        round_,
        round_.terms,
        partial(gathered.abatement_options, wanted=is_wanted),
        gathered.cover,
        gathered.has_marked,
        gathered.notes + notes,
    )
    choices = in_alphabetical_order(parties).items()
    filters = {"sectors": names.items(), "parties": choices, "sector": slug, "party": code}
    more = {"round": round_, "basis": gathered.basis, "filters": filters, **choice}
    more["to_recalculate"] = request.user.is_secretariat and recalculation.waiting(round_)
    return _curve(
        request, scope, lambda context: render(request, "rounds/curve.html", context | more)
    )


def _pollutant(
    request: SignedInRequest, sectors: Iterable[SectorLabel]
) -> tuple[str, dict[str, Any]]:
    """A curve is of one pollutant. Returns it, and the page's choice."""
    found = list(dict.fromkeys(sector.pollutant_name for sector in sectors))
    asked = request.GET.get("pollutant", "")
    chosen = asked if asked in found else next(iter(found), "")
    return chosen, {"pollutant": chosen, "pollutants": found}


def _rebased_notes(names: Iterable[str]) -> list[str]:
    listed = conventions.listed(names)
    note = _("Recalculated in the round's money and at its interest rate: {names}.", names=listed)
    return [note] if listed else []


def _count_answered(parts: Iterable[Part]) -> int:
    return sum(options.reported is not None for _party, _sector, options in parts)


def _chosen_year(request: SignedInRequest, scope: _Scope) -> tuple[CeilingForm, int, list[Part]]:
    """The cleaned form, the year of the curve, and that year's abatement options."""
    years = scope.terms.years[1:]
    form = CeilingForm(years, request.GET.dict())
    form.full_clean()
    year = form.cleaned_data.get("year", years[-1])
    parts = list(scope.parts(year))
    if "year" not in request.GET and _count_answered(parts) < len(parts):
        # The last year for which the most have answered.
        year = max(reversed(years), key=lambda year: _count_answered(scope.parts(year)))
        form.data = {**form.data, "year": year}
        parts = list(scope.parts(year))
    return form, year, parts


def _curve(
    request: SignedInRequest, scope: _Scope, page: Callable[[dict[str, Any]], HttpResponse]
) -> HttpResponse:
    """The page, or the workbook where that is asked for."""
    form, year, parts = _chosen_year(request, scope)
    further = FurtherAbatement(parts, year, scope.terms.is_past(year))
    found = further.potential
    cover = replace(scope.cover, party_name=scope.name())
    context = {
        "form": form,
        "potential": found,
        "is_past": further.is_past,
        "ceiling": "",
        "lead": _lead(further, scope),
        "omissions": [*curve_tables.omissions(found), *scope.without_figures],
        "notes": scope.notes,
        "source": source_of(scope.round, cover, is_confidential=scope.is_confidential),
    }
    if not found.owners:
        return page(context)

    asked = form.cleaned_data if form.is_valid() else {}
    ceiling: Decimal | None = asked.get("ceiling")
    if asked.get("cut") is not None:
        ceiling = found.ceiling_for_cut(asked["cut"])
    if asked.get("highest_cost") is not None:
        ceiling = found.curve.emissions_at(asked["highest_cost"])
    if "download" in request.GET and not form.errors:
        content = curve_workbook.write(further, scope.name(), scope.cover, ceiling, scope.notes)
        with speaking(ENGLISH):
            name = scope.name()
        return download(content, scope.cover, "cost curve", name, year, suffix="xlsx")

    palette = palette_of(scope.round)
    if ceiling is not None:
        try:
            mix = ceilings.section(found, ceiling, found.plan(ceiling), palette)
            context["plan"] = replace(mix, charts=(), tables=())
            context["mix"] = replace(mix, paragraphs=(), remarks=())
            context["ceiling"] = plain(ceiling)
        except UnreachableError as error:
            context["reason"] = str(error)
            ceiling = None
    context |= {
        "base": ceilings.coverage_note(found),
        "marginal": curve_charts.chart(further, palette, ceiling),
        "stops": ceilings.stops(further),
        "steps": curve_charts.steps_table(further),
        "caveat": _(curve_tables.CAVEAT),
    }
    return page(context)


def _lead(further: FurtherAbatement, scope: _Scope) -> Section:
    return Section(
        "",
        abatement_findings.describe(further),
        remarks=joined([abatement_findings.qualifications(further)]),
        links=applicability_links(scope.own, further),
    )
