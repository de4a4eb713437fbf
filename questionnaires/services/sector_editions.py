"""The secretariat writes a working copy of a sector, previews it, and publishes an edition."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db import IntegrityError, transaction
from django.db.models import F
from django.utils import timezone

from egtei_site.accounts.access import require_secretariat
from egtei_site.accounts.models import User
from egtei_site.errors import RefusedError
from questionnaires.exchange.reading import evaluate
from questionnaires.method.questions import Questionnaire
from questionnaires.models import Event, MeasureRequest, RoundSector, Submission
from questionnaires.services import comments, dossiers
from questionnaires.services.dossiers import Dossier
from sectors import differences, editions, loader
from sectors.definition import SectorDefinition
from sectors.editing import Data
from sectors.models import Sector, WorkingCopy

_STALE = "Someone else has changed this working copy since you opened the page."


@dataclass(frozen=True)
class Effect:
    """What an edition does to one draft."""

    dossier: Dossier
    answers_set_aside: int
    new_errors: int


@dataclass(frozen=True)
class Preview:
    sector: SectorDefinition | None
    faults: list[str]
    differences: list[differences.Difference]
    effects: list[Effect]


def data_of(copy: WorkingCopy) -> Data:
    return loader.read_toml(copy.toml.encode(), name=copy.slug)


def revise(*, by: User, slug: str) -> WorkingCopy:
    """The working copy of a sector's next edition, begun from its latest."""
    require_secretariat(by)
    base = editions.latest()[slug]
    toml = loader.as_toml(loader.as_data(editions.read(base)))
    return WorkingCopy.objects.get_or_create(slug=slug, defaults={"base": base, "toml": toml})[0]


def create(*, by: User, data: Data) -> WorkingCopy:
    require_secretariat(by)
    if data["slug"] in editions.latest():
        raise RefusedError(
            f"There is a sector “{data['slug']}” already. Choose another short name."
        )
    return _begin(data, None)


def upload(*, by: User, content: bytes, name: str) -> WorkingCopy:
    """Raises SectorFileError. The file becomes a new sector, or the next edition of its slug."""
    require_secretariat(by)
    sector = loader.parse(content, name=name)
    return _begin(loader.as_data(sector), editions.latest().get(sector.slug))


def change(*, by: User, copy: WorkingCopy, revision: int, data: Data) -> None:
    require_secretariat(by)
    fields = {
        "toml": loader.as_toml(data),
        "revision": F("revision") + 1,
        "updated_at": timezone.now(),
    }
    if not WorkingCopy.objects.filter(pk=copy.pk, revision=revision).update(**fields):
        raise RefusedError(
            f"{_STALE} Look at it in another tab; saving again keeps this page's values."
        )


def discard(*, by: User, copy: WorkingCopy) -> None:
    require_secretariat(by)
    copy.delete()


def preview(copy: WorkingCopy) -> Preview:
    latest = editions.latest().get(copy.slug)
    data = data_of(copy) | {"edition": latest.edition + 1 if latest else 1}
    try:
        sector = loader.build(data, name=copy.slug)
    except loader.SectorFileError as error:
        return Preview(None, error.faults, [], [])
    old = editions.read(latest) if latest else None
    started = [dossiers.of_submission(submission) for submission in _submissions(copy.slug)]
    faults = _changed_units(old, sector) if old and started else []
    if latest != copy.base:
        faults.append(f"{latest} was stored after this copy was begun. Discard it and begin again.")
    effects = [_effect(dossier, sector) for dossier in started if dossier.submission.is_editable]
    return Preview(sector, faults, differences.between(old, sector), effects)


@transaction.atomic
def publish(
    *,
    by: User,
    copy: WorkingCopy,
    revision: int,
    note: str = "",
    settles: Iterable[MeasureRequest] = (),
) -> Sector:
    """Store the edition and move every draft to it. Frozen versions keep theirs."""
    require_secretariat(by)
    if not WorkingCopy.objects.filter(pk=copy.pk, revision=revision).delete()[0]:
        raise RefusedError(f"{_STALE} Look at the differences again.")
    found = preview(copy)
    if found.sector is None or found.faults:
        raise RefusedError(f"The sector is not ready: {found.faults[0]}")
    if not found.differences:
        raise RefusedError("Nothing differs from the current edition yet.")
    stored = editions.store(found.sector)
    RoundSector.objects.filter(slug=copy.slug).update(sector=stored)
    summary = f"Edition {stored.edition}. {note}".strip()
    for effect in found.effects:
        dossiers.record(effect.dossier, Event.Kind.NEW_EDITION, by, note=summary)
    for request in settles:
        answer = f"The measure is in edition {stored.edition}. {note}"
        comments.answer_request(by=by, request=request, answer=answer, edition=stored)
    return stored


def _begin(data: Data, base: Sector | None) -> WorkingCopy:
    try:
        with transaction.atomic():
            return WorkingCopy.objects.create(
                slug=data["slug"], base=base, toml=loader.as_toml(data)
            )
    except IntegrityError as error:
        message = f"“{data['slug']}” has a working copy already. Publish or discard that first."
        raise RefusedError(message) from error


def _submissions(slug: str) -> Iterable[Submission]:
    related = ("participation__party", "round_sector__round", "round_sector__sector")
    return Submission.objects.filter(round_sector__slug=slug).select_related(*related)


def _changed_units(old: SectorDefinition, new: SectorDefinition) -> list[str]:
    """Answers move as bare numbers, so a new unit would change what they mean."""

    def units(sector: SectorDefinition) -> dict[str, str]:
        prices = {f"prices[{price.code}]": price.default.unit for price in sector.prices}
        return {"activity": sector.activity.unit, **prices}

    return [
        f"{place}: Parties have answered in {unit}, so the unit must stay. Or make a new sector."
        for place, unit in units(old).items()
        if units(new).get(place, unit) != unit
    ]


def _effect(dossier: Dossier, sector: SectorDefinition) -> Effect:
    draft, moved = dossier.draft, Questionnaire(sector, dossier.round.terms)
    kept = {address: text for address, text in draft.texts.items() if address in moved.questions}
    known = {problem.address for problem in draft.assessment.errors}
    new_errors = sum(problem.address not in known for problem in evaluate(moved, kept).errors)
    return Effect(dossier, len(draft.texts) - len(kept), new_errors)
