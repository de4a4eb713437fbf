"""Cost curves: of one questionnaire, of a Party's sectors, and of a whole round."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from egtei_site.accounts.access import SignedInRequest, for_readers
from egtei_site.language import ENGLISH, _, conventions, speaking
from questionnaires.answers.cover import Cover
from questionnaires.forms.workflow import CeilingForm
from questionnaires.method.display import plain
from questionnaires.method.potential import UnreachableError, merged
from questionnaires.method.rebasing import differs
from questionnaires.method.terms import Terms
from questionnaires.models import Round
from questionnaires.reports import (
    abatement_findings,
    ceilings,
    curve_charts,
    curve_tables,
    curve_workbook,
)
from questionnaires.reports.abatement_findings import Part
from questionnaires.reports.tidy import UNION
from questionnaires.services import dossiers, recalculation, results, workflow
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.views.common import download, palette_of, show, source_of, with_snapshot
from questionnaires.views.consolidation import gather, in_alphabetical_order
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


@with_snapshot
def of_questionnaire(
    request: SignedInRequest, dossier: Dossier, snapshot: Snapshot
) -> HttpResponse:
    terms = snapshot.questionnaire.terms
    parts = partial(_of_snapshots, str(dossier.party), [snapshot], terms)
    cover = dossier.cover(snapshot)
    is_confidential = workflow.is_confidential(dossier, snapshot)
    scope = _Scope(partial(str, dossier), dossier.round, terms, parts, cover, is_confidential)
    page = partial(show, request, "curve", dossier, snapshot=snapshot, is_single=True)
    return _curve(request, scope, lambda context: page(**context))


def of_party(request: SignedInRequest, round_id: int, party: str) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    whose = get_object_or_404(request.user.reachable_parties(), code=party)
    found = dossiers.of_party(round_, whose, request.user)
    snapshots = [dossier.current for dossier in found if not dossier.current.is_declaration]
    pollutant, choice = _pollutant(request, (s.questionnaire.sector for s in snapshots))
    snapshots = [s for s in snapshots if s.questionnaire.sector.pollutant_name == pollutant]
    moved = (s.questionnaire for s in snapshots if differs(s.questionnaire.terms, round_.terms))
    cover = Cover(
        timezone.localtime(),
        round_name=round_.name,
        status=_("Current answers"),
        invented=dossiers.is_demo(),
    )
    scope = _Scope(
        lambda: _("{party}, all sectors", party=whose),
        round_,
        round_.terms,
        partial(_of_snapshots, str(whose), snapshots, round_.terms),
        cover,
        any(workflow.is_confidential(dossier, dossier.current) for dossier in found),
        _rebased_notes(questionnaire.sector.name for questionnaire in moved),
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
        notes + gathered.confidential_notes,
    )
    choices = in_alphabetical_order(parties).items()
    filters = {"sectors": names.items(), "parties": choices, "sector": slug, "party": code}
    more = {"round": round_, "basis": gathered.basis, "filters": filters, **choice}
    more["to_recalculate"] = request.user.is_secretariat and recalculation.waiting(round_)
    return _curve(
        request, scope, lambda context: render(request, "rounds/curve.html", context | more)
    )


def _of_snapshots(party: str, snapshots: list[Snapshot], terms: Terms, year: int) -> list[Part]:
    return [
        (party, s.questionnaire.sector, results.abatement_options_of(s, year, terms))
        for s in snapshots
    ]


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
    found = merged(parts, year)
    cover = replace(scope.cover, party_name=scope.name())
    context = {
        "form": form,
        "potential": found,
        "answer": " ".join(abatement_findings.describe(parts, year)),
        "costless": curve_charts.costless_chart(found),
        "omissions": curve_tables.omissions(found),
        "notes": scope.notes,
        "source": source_of(scope.round, cover, is_confidential=scope.is_confidential),
    }
    if not found.owners:
        return page(context)

    asked = form.cleaned_data if form.is_valid() else {}
    ceiling: Decimal | None = asked.get("ceiling")
    if asked.get("cut") is not None:
        ceiling = found.ceiling_for_cut(asked["cut"])
    plan = None
    reason = ""
    try:
        plan = None if ceiling is None else found.plan(ceiling)
    except UnreachableError as error:
        reason = str(error)
    if "download" in request.GET and not form.errors:
        content = curve_workbook.as_workbook(
            found, scope.name(), scope.cover, ceiling, plan or reason or None, scope.notes
        )
        with speaking(ENGLISH):
            name = scope.name()
        return download(content, scope.cover, "cost curve", name, year, suffix="xlsx")

    palette = palette_of(scope.round)
    charts = curve_charts.CurveCharts(found, parts, palette)
    context |= {
        "reason": reason,
        "base": ceilings.coverage_note(found),
        "marginal": charts.marginal(plan),
        "least_cost": charts.least_cost(),
        "stops": charts.stops(),
        "ceiling": None if ceiling is None else plain(ceiling),
        "steps": charts.steps(),
        "caveat": _(curve_tables.CAVEAT),
    }
    if plan and ceiling is not None:
        context["plan"] = ceilings.section(found, ceiling, plan, palette)
    return page(context)
