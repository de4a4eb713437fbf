"""One questionnaire's plan on its pages, and taking a mix from the cost curve as that plan."""

from decimal import Decimal
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from egtei_site.accounts.access import SignedInRequest
from egtei_site.errors import RefusedError
from egtei_site.language import _
from questionnaires.answers.planned_years import planned_years
from questionnaires.answers.table_layout import slug_of
from questionnaires.forms.workflow import PlanForm
from questionnaires.method.assessment import Assessment
from questionnaires.method.grouping import grouped
from questionnaires.method.maybe import difference
from questionnaires.method.questions import Table
from questionnaires.method.scales import NOISE, TONNES, amount
from questionnaires.reports import plan_findings, sector_charts
from questionnaires.reports.report_elements import Section
from questionnaires.reports.tidy import SectorPlan
from questionnaires.services import planning
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.views.common import done_with_undo, palette_of, with_dossier


def _plans(dossier: Dossier, snapshot: Snapshot) -> list[SectorPlan]:
    """The questionnaire's plan, if it has one that can be calculated."""
    party, sector = dossier.party, snapshot.questionnaire.sector
    years = planned_years(snapshot.assessment)
    return [SectorPlan(party.code, party.name, sector, years)] if years else []


def section(dossier: Dossier, snapshot: Snapshot) -> Section:
    """The plan beside the projection with measures, in the year in which they differ most."""
    assessment = snapshot.assessment
    if not assessment.has_plan:
        return Section("")
    if not (plans := _plans(dossier, snapshot)):
        return Section("", remarks=[_("The plan is not calculated, because of errors.")])
    years = sector_charts.years_of(assessment)
    _change, year = max(
        (abs(sum(measure.abatement for measure in planned.measures)), year)
        for year, planned in plans[0].years.items()
    )
    return plan_findings.section(years, plans, year, palette_of(dossier.round))


def preview(dossier: Dossier, year: int, ceiling: Decimal) -> dict[str, Any] | None:
    """What the draft's plan would be with this mix. None if it cannot be taken."""
    edits = planning.edits_for(dossier.draft, year, ceiling)
    if edits is None:
        return None
    after = planning.preview(dossier.draft, edits)
    assessment = after.assessment
    plans = _plans(dossier, after)
    return {
        "is_new": bool(edits),
        "table": plans and plan_findings.by_year(sector_charts.years_of(assessment), plans),
        "has_idle": not all(
            outcome.activity for outcome in assessment.years[year].installations.values()
        ),
        "setback": _setback(dossier.draft.assessment, assessment),
        "replaced": sum(bool(edit.seen) for edit in edits),
        "problems": grouped(p for p in assessment.problems if assessment.table_of(p) is Table.PLAN),
    }


def _setback(before: Assessment, after: Assessment) -> str:
    """A warning if the new plan gives up abatement that the present one has."""
    old, new = planned_years(before), after.with_plan().years
    excesses = ((difference(new[y].total.emissions, old[y].emissions) or 0, y) for y in old)
    excess, year = max(excesses, default=(0, 0))
    if excess <= NOISE:
        return ""
    return _(
        "This gives up measures of your present plan, and emits {tonnes} more in {year}.",
        tonnes=amount(TONNES, float(excess)),
        year=year,
    )


@with_dossier
@require_POST
def take(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    form = PlanForm(request.POST)
    try:
        if not form.is_valid():
            raise RefusedError(_("The request is not valid."))
        planning.take(dossier=dossier, by=request.user, **form.cleaned_data)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect(dossier.url("curve"))
    news = _("This mix is now your plan from {year} on.", year=form.cleaned_data["year"])
    done_with_undo(request, dossier, news)
    return redirect(dossier.url("step", slug_of(Table.PLAN)))
