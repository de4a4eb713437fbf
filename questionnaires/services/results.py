"""Stores each version's results, so that no later rule or release moves them."""

import hashlib
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, QuerySet

from egtei_site.language import ENGLISH, speaking
from questionnaires.answers import stored_results
from questionnaires.answers.planned_years import PlannedYear, planned_years
from questionnaires.answers.result_figures import FIGURES, cost_status
from questionnaires.method import rebasing
from questionnaires.method.assessment import Assessment
from questionnaires.method.key_figures import key_figures
from questionnaires.method.potential import AbatementOptions, abatement_options, not_asked
from questionnaires.method.terms import Terms
from questionnaires.models import (
    Extract,
    Results,
    Round,
    Status,
    Version,
    YearAbatementOptions,
    YearCombinations,
    YearTotal,
)
from questionnaires.models.results import OWN_TERMS, OfAYear
from questionnaires.reports.result_rows import answer_rows, combination_figures
from questionnaires.services.dossiers import Snapshot


@transaction.atomic
def store(version: Version, assessment: Assessment) -> None:
    figures = stored_results.write(assessment)
    Results.objects.bulk_create([Results(version=version, figures=figures)], ignore_conflicts=True)
    screened = key_figures(assessment.of_party(version.submission.participation.party_id))
    extract = Extract(
        version=version,
        key_figures=stored_results.write_key_figures(screened),
        answer_rows=stored_results.write_rows(list(answer_rows(assessment, version.texts))),
    )
    Extract.objects.bulk_create([extract], ignore_conflicts=True)
    _store_totals(version, assessment, OWN_TERMS)


@transaction.atomic
def _store_totals(version: Version, assessment: Assessment, terms: str) -> None:
    totals = []
    curves = []
    combinations = []
    plan = {y: stored_results.write_planned_year(p) for y, p in planned_years(assessment).items()}
    for year, result in assessment.years.items():
        place = {"version": version, "terms": terms, "year": year}
        totals.append(
            YearTotal(
                **place,
                **{name: getattr(result.total, name) for name in FIGURES},
                emissions_with_own_ci=float(assessment.emissions_with_own_ci(year)),
                cost_status=cost_status(result.total),
                shared_errors=stored_results.write_shared_errors(result.total),
                plan=plan.get(year, ""),
            )
        )
        text = stored_results.write_abatement_options(_options_in_english(assessment, year))
        curves.append(YearAbatementOptions(**place, prospect=text))
        text = stored_results.write_rows(combination_figures(result))
        combinations.append(YearCombinations(**place, rows=text))
    YearCombinations.objects.bulk_create(combinations, ignore_conflicts=True)
    YearTotal.objects.bulk_create(totals, ignore_conflicts=True)
    YearAbatementOptions.objects.bulk_create(curves, ignore_conflicts=True)


@transaction.atomic
def replace(version: Version, assessment: Assessment) -> None:
    for model in (Results, Extract, YearTotal, YearAbatementOptions, YearCombinations):
        model.objects.filter(version=version).delete()
    store(version, assessment)


def counting(round_: Round, *, with_submitted: bool) -> QuerySet[Version]:
    """The accepted versions. `with_submitted` adds those under review, in place of these."""
    counts = Q(submission__accepted_version=F("pk"))
    if with_submitted:
        under_review = Q(submission__status=Status.SUBMITTED)
        counts = (counts & ~under_review) | (Q(submission__latest_version=F("pk")) & under_review)
    return Version.objects.filter(counts, submission__round_sector__round=round_).order_by()


def on_own_terms(terms: Terms) -> Q:
    """Matches the versions that were submitted in this price year and at this interest rate."""
    return Q(price_year=terms.price_year, interest_rate=terms.interest_rate)


def complete(versions: QuerySet[Version], terms: Terms | None = None) -> None:
    """Store what is missing: an earlier release's results, and totals on a round's new terms."""
    versions = versions.filter(notation_key="").select_related(
        "sector", "results", "submission__participation"
    )
    own = YearTotal.objects.filter(version=OuterRef("pk"), terms=OWN_TERMS)
    for version in _one_by_one(versions.filter(~Exists(own) | Q(extract=None))):
        store(version, Snapshot.of(version).assessment)
    if terms:
        stored = YearTotal.objects.filter(version=OuterRef("pk"), terms=_key(terms))
        for version in _one_by_one(versions.exclude(on_own_terms(terms)).exclude(Exists(stored))):
            moved = rebasing.rebased(Snapshot.of(version).assessment, terms)
            _store_totals(version, moved, _key(terms))


def _one_by_one(versions: QuerySet[Version]) -> Iterable[Version]:
    """No cursor stays open while we write, and no round is held in memory."""
    for pk in list(versions.values_list("pk", flat=True)):
        yield from versions.filter(pk=pk)


def rows(
    model: type[OfAYear],
    versions: Mapping[int, bool],
    terms: Terms,
    columns: Sequence[str],
    **only: int,
) -> dict[int, list[tuple[Any, ...]]]:
    """By version, these columns of its yearly rows, in the money and at the interest of `terms`.

    `versions` says, by primary key, whether each is `on_own_terms`. `only` filters the rows.
    Rows that are missing are calculated and stored first.
    """
    found: dict[int, list[tuple[Any, ...]]] = {pk: [] for pk in versions}

    def fetch(keys: Collection[int]) -> None:
        for is_own, key in ((True, OWN_TERMS), (False, _key(terms))):
            wanted = [pk for pk in keys if versions[pk] == is_own]
            stored = model._default_manager.filter(terms=key, version__in=wanted, **only)
            for row in stored.order_by("version_id", "year").values_list("version", *columns):
                found[row[0]].append(row[1:])

    fetch(versions)
    if lacking := [pk for pk in found if not found[pk]]:
        complete(Version.objects.filter(pk__in=lacking), terms)
        fetch(lacking)
    return found


def stored_abatement_options(
    versions: Mapping[int, bool], terms: Terms, year: int
) -> dict[int, AbatementOptions]:
    """Each version's options in one year, by primary key. `versions` is as for `rows`."""
    stored = rows(YearAbatementOptions, versions, terms, ["prospect"], year=year)
    return {
        pk: stored_results.read_abatement_options(*found[0]) if found else not_asked(year)
        for pk, found in stored.items()
    }


def stored_plans(versions: Mapping[int, bool], terms: Terms) -> dict[int, dict[int, PlannedYear]]:
    """By primary key and year, of the versions that have a plan. `versions` is as for `rows`."""
    return {
        pk: plan
        for pk, stored in rows(YearTotal, versions, terms, ["year", "plan"]).items()
        if (plan := {year: stored_results.read_planned_year(text) for year, text in stored if text})
    }


def abatement_options_of(snapshot: Snapshot, year: int, terms: Terms) -> AbatementOptions:
    """A version's stored options under these terms, or a draft's as they are now."""
    if (version := snapshot.version) is None:
        return _options_in_english(snapshot.assessment, year)
    is_own = not rebasing.differs(version.terms, terms)
    return stored_abatement_options({version.pk: is_own}, terms, year)[version.pk]


def _options_in_english(assessment: Assessment, year: int) -> AbatementOptions:
    """The options may hold the reason why there is no curve, which is stored in English."""
    with speaking(ENGLISH):
        return abatement_options(assessment, year)


def _key(terms: Terms) -> str:
    """What the column `terms` holds for rows that are rebased to these terms."""
    index = hashlib.sha256(repr([(y, float(n)) for y, n in terms.price_index]).encode())
    return f"{terms.price_year} {terms.interest_rate:.4f} {index.hexdigest()[:16]}"
