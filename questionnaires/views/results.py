"""One questionnaire's results page, the explanation of a figure, and its downloads."""

from dataclasses import replace
from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpResponse

from egtei_site.accounts.access import SignedInRequest
from egtei_site.language import ENGLISH, speaking
from questionnaires.answers import csv_writer
from questionnaires.method.chains import chain
from questionnaires.method.workings import Subject, Term
from questionnaires.reports import abatement_findings, sector_charts, trend, trend_charts
from questionnaires.reports.further_abatement import FurtherAbatement
from questionnaires.reports.report_elements import Section, joined
from questionnaires.services import plausibility, workflow
from questionnaires.services import results as results_of
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.views import plans, result_tables
from questionnaires.views.common import (
    applicability_links,
    cell_url,
    download,
    palette_of,
    show,
    source_of,
    with_snapshot,
)
from questionnaires.workbook import writer


def _explain_url(base: str, snapshot: Snapshot, subject: Subject) -> str:
    asked = {name: value for name, value in subject._asdict().items() if value}
    url = f"{base}?{urlencode(asked)}"
    return f"{url}&{snapshot.query}" if snapshot.version else url


def summary(dossier: Dossier, snapshot: Snapshot) -> dict[str, Any]:
    """What the results page and the review page both show."""
    cover = replace(dossier.cover(snapshot), party_name=str(dossier))
    assessment = snapshot.assessment
    return {
        "by_year": result_tables.by_year(
            assessment, partial(_explain_url, dossier.url("explain"), snapshot)
        ),
        "shows_costs": result_tables.shows_costs(assessment),
        "plan": plans.section(dossier, snapshot),
        "source": source_of(
            dossier.round, cover, is_confidential=workflow.is_confidential(dossier, snapshot)
        ),
        "rains": result_tables.rains(assessment, dossier.party.code),
    }


def _findings(request: SignedInRequest, dossier: Dossier, snapshot: Snapshot) -> dict[str, Any]:
    """The sentences and charts at the top of the results page."""
    assessment = snapshot.assessment
    sector = snapshot.questionnaire.sector
    years = sector_charts.years_of(assessment)
    known = [year.year for year in trend.comparable(years)]
    paragraphs = [trend.describe(years, sector.pollutant_name)]
    charts = [trend_charts.emissions_chart(years, sector.pollutant_name)]
    context: dict[str, Any] = {"known_years": [(year, year) for year in known]}
    remarks, links = [trend.uncertainty(years)], []
    if known:
        year, terms = known[-1], snapshot.questionnaire.terms
        part = (str(dossier.party), sector, results_of.abatement_options_of(snapshot, year, terms))
        further = FurtherAbatement([part], year, terms.is_past(year))
        paragraphs.append(
            [
                *abatement_findings.describe(further),
                *abatement_findings.main_measure(assessment, year),
            ]
        )
        remarks.append(abatement_findings.qualifications(further))
        links = applicability_links([(dossier, snapshot)], further)
        charts.append(sector_charts.mix_chart(assessment, palette_of(dossier.round)))
    if len(known) > 1:
        asked = {str(year): year for year in known}
        first, last = sorted(
            asked.get(request.GET.get(name, ""), usual)
            for name, usual in (("from", known[0]), ("to", known[-1]))
        )
        change = sector_charts.change_chart(assessment, first, last)
        context |= {"change": change, "first": first, "last": last}
    return context | {
        "findings": Section("", joined(paragraphs), charts, remarks=joined(remarks), links=links),
        "costs": sector_charts.cost_chart(assessment),
    }


@with_snapshot
def results(request: SignedInRequest, dossier: Dossier, snapshot: Snapshot) -> HttpResponse:
    assessment = snapshot.assessment
    link = partial(_explain_url, dossier.url("explain"), snapshot)
    return show(
        request,
        "results",
        dossier,
        snapshot=snapshot,
        **_findings(request, dossier, snapshot),
        columns=result_tables.breakdown_columns(assessment),
        breakdowns=[
            (year, result_tables.breakdown(assessment, year, link)) for year in assessment.years
        ],
        unit_columns=result_tables.unit_columns(assessment),
        unit_lines=result_tables.unit_lines(assessment, link),
        share=plausibility.share(dossier, snapshot, request.user),
        **summary(dossier, snapshot),
    )


@with_snapshot
def explanation(request: SignedInRequest, dossier: Dossier, snapshot: Snapshot) -> HttpResponse:
    asked = request.GET
    try:
        year = int(asked["year"]) if asked.get("year") else None
        subject = Subject(asked.get("figure", ""), asked.get("code", ""), year)
        found = chain(snapshot.assessment, subject)
    except (KeyError, ValueError) as error:
        raise Http404 from error
    anchors = {link.subject: f"#step-{at}" for at, link in enumerate(found, start=1)}

    def url(term: Term) -> str:
        if term.subject:
            own_page = _explain_url(dossier.url("explain"), snapshot, term.subject)
            return anchors.get(term.subject, own_page)
        return cell_url(dossier, snapshot, term.address) if term.address else ""

    steps = [(link, [(name, term, url(term)) for name, term in link.named]) for link in found]
    terms = [term for link in found for _name, term in link.named]
    return show(
        request,
        "explanation",
        dossier,
        snapshot=snapshot,
        result=found[0],
        steps=steps,
        origins={term.origin for term in terms if not term.subject},
        has_zero=any(term.value == 0 and term.subject for term in terms),
    )


@with_snapshot
def workbook(request: SignedInRequest, dossier: Dossier, snapshot: Snapshot) -> HttpResponse:
    cover = workflow.cover_of(dossier, snapshot)
    content = writer.write(snapshot.questionnaire, snapshot.texts, cover)
    return download(content, cover, *_file_name(dossier, snapshot), suffix="xlsx")


@with_snapshot
def answers_table(request: SignedInRequest, dossier: Dossier, snapshot: Snapshot) -> HttpResponse:
    # Programs read it, so it is the same in every language.
    with speaking(ENGLISH):
        cover = dossier.cover(snapshot)
        content = csv_writer.write(snapshot.questionnaire.in_language(), snapshot.texts, cover)
    return download(content, cover, *_file_name(dossier, snapshot), suffix="csv")


def _file_name(dossier: Dossier, snapshot: Snapshot) -> tuple[str, ...]:
    state = f"v{snapshot.version.number}" if snapshot.version else "draft"
    mark = "confidential" if workflow.is_confidential(dossier, snapshot) else ""
    return dossier.party.code, dossier.round_sector.slug, state, mark
