"""Results, the explanation of any one of them, and the downloads."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpResponse

from egtei_site.accounts.access import SignedInRequest
from questionnaires.exchange import answers_csv
from questionnaires.exchange.workbook import writer
from questionnaires.method.display import significant
from questionnaires.method.explanations import Explanation, Subject, Term, explain
from questionnaires.services import plausibility
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.views import result_tables
from questionnaires.views.common import cell_url, download, show, with_snapshot

_DIGITS = 8


def _explain_url(base: str, snapshot: Snapshot, subject: Subject) -> str:
    asked = {name: value for name, value in subject._asdict().items() if value}
    return f"{base}?{urlencode(asked)}{f'&{snapshot.query}' if snapshot.version else ''}"


def summary(dossier: Dossier, snapshot: Snapshot) -> dict[str, Any]:
    """What the results page and the review page both show."""
    assessment = snapshot.assessment
    return {
        "years": list(assessment.years),
        "by_year": result_tables.by_year(
            assessment, partial(_explain_url, dossier.url("explain"), snapshot)
        ),
        "is_partial": any(r.total.uncosted_activity for r in assessment.years.values()),
        "shows_costs": result_tables.shows_costs(assessment),
        "rains": result_tables.rains(assessment, dossier.party.code),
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
        charts=result_tables.charts(assessment),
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
        found = explain(
            snapshot.assessment, Subject(asked.get("figure", ""), asked.get("code", ""), year)
        )
    except (KeyError, ValueError) as error:
        raise Http404 from error

    def link(term: Term) -> str:
        if term.subject:
            return _explain_url(dossier.url("explain"), snapshot, term.subject)
        return cell_url(dossier, snapshot, term.address) if term.address else ""

    letters = [_letter(index) for index in range(len(found.terms))]
    return show(
        request,
        "explanation",
        dossier,
        snapshot=snapshot,
        result=found.result,
        formula=found.formula.format(*letters),
        working=_working(found),
        terms=[
            (letter, term, link(term)) for letter, term in zip(letters, found.terms, strict=True)
        ],
    )


def _letter(index: int) -> str:
    return chr(ord("a") + index % 26) + "′" * (index // 26)


def _working(found: Explanation) -> str:
    def number(term: Term) -> str:
        if term.value is None:
            return "?"
        text = significant(term.value, _DIGITS)
        return f"({text})" if term.value < 0 else text

    return found.formula.format(*map(number, found.terms))


@with_snapshot
def workbook(request: SignedInRequest, dossier: Dossier, snapshot: Snapshot) -> HttpResponse:
    cover = dossier.cover(snapshot)
    content = writer.write(snapshot.questionnaire, snapshot.texts, cover)
    return download(content, cover, *_name(dossier, snapshot), suffix="xlsx")


@with_snapshot
def answers_table(request: SignedInRequest, dossier: Dossier, snapshot: Snapshot) -> HttpResponse:
    cover = dossier.cover(snapshot)
    content = answers_csv.write(snapshot.questionnaire, snapshot.texts, cover)
    return download(content, cover, *_name(dossier, snapshot), suffix="csv")


def _name(dossier: Dossier, snapshot: Snapshot) -> tuple[str, ...]:
    state = f"v{snapshot.version.number}" if snapshot.version else "draft"
    return dossier.party.code, dossier.round_sector.slug, state
