"""Where this release would give a version other figures, the secretariat chooses."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.db import transaction
from django.db.models import QuerySet

from egtei_site.accounts.access import require_secretariat
from egtei_site.accounts.models import User
from questionnaires.exchange.outcomes import FIGURES, MEASURES, cell_text
from questionnaires.exchange.reading import evaluate
from questionnaires.method.assessment import Assessment
from questionnaires.method.maybe import Maybe
from questionnaires.method.terms import METHOD
from questionnaires.models import Event, Results, Round, Version
from questionnaires.services import dossiers, results
from questionnaires.services.dossiers import Dossier, Snapshot
from sectors.differences import Difference

_ROUNDING = Decimal("1e-12")


@dataclass(frozen=True)
class Correction:
    dossier: Dossier
    version: Version
    old: Assessment
    new: Assessment

    @property
    def changes(self) -> list[Difference]:
        shown = [
            MEASURES[n] for n in ("emissions", "emissions_ci", "annual_cost", "annual_cost_sd")
        ]
        return [
            Difference(f"{measure.title} in {year}, {measure.unit}", before, after)
            for year, result in self.old.years.items()
            for measure in shown
            for before in [cell_text(result.total, measure)]
            if before != (after := cell_text(self.new.years[year].total, measure))
        ]


def bring_up_to_date() -> None:
    """After an upgrade: store missing results, and note which ones the new method confirms."""
    results.complete(Version.objects.all())
    older = Version.objects.filter(method__lt=METHOD, notation_key="")
    differing = {correction.version.pk for correction in _corrections(older)}
    confirmed = set(older.values_list("pk", flat=True)) - differing
    for pk in confirmed:
        Version.objects.filter(pk=pk).update(method=METHOD)


def waiting(round_: Round) -> int:
    """How many versions that count, or soon may, a later method has overtaken."""
    older = Version.objects.filter(method__lt=METHOD, notation_key="")
    return _standing(round_).filter(method__lt=METHOD).count() if older.exists() else 0


def corrections(round_: Round) -> list[Correction]:
    return list(_corrections(_standing(round_)))


@transaction.atomic
def recalculate(*, by: User, round_: Round, versions: Collection[int]) -> int:
    """The history keeps the old totals. Returns how many versions changed."""
    require_secretariat(by)
    count = 0
    for correction in list(_corrections(_standing(round_).filter(pk__in=versions))):
        if correction.new.errors:
            continue
        dossier, version = dossiers.lock(correction.dossier, by), correction.version
        Version.objects.filter(pk=version.pk).update(method=METHOD)
        Results.objects.filter(version=version).delete()
        version.totals.all().delete()
        results.store(version, correction.new)
        note = "\n".join(f"{label}: {old}, now {new}" for label, old, new in correction.changes)
        dossiers.record(
            dossier, Event.Kind.RECALCULATED, by, version_number=version.number, note=note
        )
        count += 1
    return count


def _standing(round_: Round) -> QuerySet[Version]:
    counting = [
        results.counting(round_, with_submitted=also).values("pk") for also in (False, True)
    ]
    versions = Version.objects.filter(pk__in=counting[0]) | Version.objects.filter(
        pk__in=counting[1]
    )
    return versions.filter(notation_key="")


def _corrections(versions: QuerySet[Version]) -> Iterator[Correction]:
    related = versions.select_related("sector", "results")
    for version in related.order_by("submission__participation__party__name", "pk").iterator(100):
        stored = Snapshot.of(version)
        today = version.questionnaire_of(version.sector, is_submitted=True)
        old, new = stored.assessment, evaluate(today, stored.texts)
        if not all(map(_agree, _figures(old), _figures(new))):
            yield Correction(dossiers.of_submission(version.submission), version, old, new)


def _figures(assessment: Assessment) -> Iterator[Maybe]:
    for result in assessment.years.values():
        yield from (getattr(result.total, name) for name in FIGURES)
    # An unused combination changes no total, but it does change the curve.
    for unit in assessment.combinations.values():
        yield from (unit.emission_factor, unit.annual_cost)


def _agree(old: Maybe, new: Maybe) -> bool:
    if old is None or new is None:
        return old is new
    return abs(old - new) <= _ROUNDING * (1 + abs(old))
