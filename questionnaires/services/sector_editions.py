"""The secretariat writes a working copy of a sector, previews it, and publishes an edition."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal

from django.db import IntegrityError, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from egtei_site.accounts.access import require_secretariat
from egtei_site.accounts.models import User
from egtei_site.errors import RefusedError
from egtei_site.language import N_, _
from questionnaires.answers.evaluation import evaluate
from questionnaires.method.assessment import Assessment
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.terms import DOCUMENT_TERMS
from questionnaires.models import Event, MeasureRequest, Round, RoundSector, Submission
from questionnaires.models.discussion import MEASURE_ADDED
from questionnaires.services import comments, dossiers, notes
from questionnaires.services.dossiers import Dossier
from questionnaires.services.rounds import require_index
from sectors import differences, editions, limits, loader, plain_words, unit_changes
from sectors.definition import SectorDefinition
from sectors.editing import Data
from sectors.models import Sector, WorkingCopy
from sectors.price_index import DOCUMENT_PRICE_YEAR

_STALE = N_("Someone else has changed this working copy since you opened the page.")


@dataclass(frozen=True)
class Effect:
    """What an edition does to one draft."""

    dossier: Dossier
    answers_set_aside: int
    new_errors: int


@dataclass(frozen=True)
class EditionPreview:
    """What publishing a working copy would do. `sector` is None if the copy cannot be read."""

    sector: SectorDefinition | None
    faults: list[str]
    differences: list[differences.Difference]
    effects: list[Effect]


def at_defaults(sector: SectorDefinition, interest_rate: Decimal) -> Assessment:
    """The sector's unit costs without any answers, in the money of its own price year."""
    # With every price at its default, the levels of the index do not matter.
    index = tuple({DOCUMENT_PRICE_YEAR: Decimal(1), sector.price_year: Decimal(1)}.items())
    terms = replace(
        DOCUMENT_TERMS, interest_rate=interest_rate, price_year=sector.price_year, price_index=index
    )
    return evaluate(Questionnaire(sector, terms), {})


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
            _("There is a sector “{slug}” already. Choose another short name.", slug=data["slug"])
        )
    return _begin(data, None)


def upload(*, by: User, content: bytes, name: str) -> WorkingCopy:
    """Begin a working copy from a sector file: a new sector, or the next edition of its slug.

    Raises SectorFileError.
    """
    require_secretariat(by)
    sector = loader.parse(content, name=name)
    data = loader.as_data(sector)
    base = editions.latest().get(sector.slug)
    if faults := editions.size_faults(data, base):
        raise loader.SectorFileError(name, faults)
    return _begin(data, base)


def change(*, by: User, copy: WorkingCopy, revision: int, data: Data) -> None:
    """Save a working copy, unless someone has changed it since this `revision`."""
    require_secretariat(by)
    # A working copy that is too large already must be able to shrink.
    grown = list(limits.size_faults(data, data_of(copy)))
    if grown and editions.size_faults(data, copy.base):
        raise RefusedError(grown[0])
    fields = {
        "toml": loader.as_toml(data),
        "revision": F("revision") + 1,
        "updated_at": timezone.now(),
    }
    if not WorkingCopy.objects.filter(pk=copy.pk, revision=revision).update(**fields):
        advice = _("Look at it in another tab; saving again keeps this page's values.")
        raise RefusedError(f"{_(_STALE)} {advice}")


def discard(*, by: User, copy: WorkingCopy) -> None:
    require_secretariat(by)
    copy.delete()


def preview(copy: WorkingCopy) -> EditionPreview:
    latest = editions.latest().get(copy.slug)
    data = data_of(copy) | {"edition": editions.next_number(copy.slug)}
    try:
        sector = loader.build(data, name=copy.slug)
    except loader.SectorFileError as error:
        return EditionPreview(None, error.faults, [], [])
    old = editions.read(latest) if latest else None
    started = [dossiers.of_submission(submission) for submission in _submissions(copy.slug)]
    faults = unit_changes.changed_units(old, sector) if old and started else []
    faults += editions.size_faults(data, copy.base)
    if latest != copy.base:
        faults.append(
            _(
                "“{edition}” was stored after this working copy was begun. "
                "Discard the working copy and begin again.",
                edition=latest,
            )
        )
    drafts = [dossier for dossier in started if dossier.is_editable]
    effects = [_effect(d, sector) for d in drafts if d.round.terms.covers(sector.price_year)]
    return EditionPreview(sector, faults, differences.between(old, sector), effects)


@transaction.atomic
def publish(
    *,
    by: User,
    copy: WorkingCopy,
    revision: int,
    note: str = "",
    settles: Iterable[MeasureRequest] = (),
    rounds: Iterable[Round] | None = None,
) -> Sector:
    """Store the edition, and move `rounds` to it: by default, the open ones with the sector.

    `settles` are the requests for a measure that it answers.
    """
    require_secretariat(by)
    if not WorkingCopy.objects.filter(pk=copy.pk, revision=revision).delete()[0]:
        advice = _("Look at the differences again.")
        raise RefusedError(f"{_(_STALE)} {advice}")
    found = preview(copy)
    if found.sector is None or found.faults:
        fault = plain_words.fault_in_words(found.faults[0])
        raise RefusedError(_("The sector is not ready: {fault}", fault=fault))
    if not found.differences:
        raise RefusedError(_("Nothing differs from the current edition yet."))
    stored = editions.store(found.sector)
    if rounds is None:
        rounds = Round.objects.filter(sectors__slug=copy.slug, closed_at=None)
    for round_ in rounds:
        adopt(by=by, round_=round_, sector=stored, note=note)
    for request in settles:
        answer = f"{MEASURE_ADDED.format(edition=stored.edition)} {note}"
        comments.answer_request(by=by, request=request, answer=answer, edition=stored)
    return stored


@transaction.atomic
def adopt(*, by: User, round_: Round, sector: Sector, note: str = "") -> None:
    """Move a round's drafts to another edition. Frozen versions keep theirs."""
    require_secretariat(by)
    round_ = dossiers.lock_round(round_)
    asked = round_.sectors.filter(slug=sector.slug).first()
    if asked is None:
        raise RefusedError(
            _(
                "The round “{round}” does not ask for the sector “{sector}”.",
                round=round_,
                sector=sector.title,
            )
        )
    if asked.sector == sector:
        return
    require_index(round_, [sector.price_year])
    submissions = list(_submissions(sector.slug).filter(round_sector=asked))
    faults = unit_changes.changed_units(editions.read(asked.sector), editions.read(sector))
    if submissions and faults:
        raise RefusedError(plain_words.fault_in_words(faults[0]))
    RoundSector.objects.filter(pk=asked.pk).update(sector=sector)
    summary = notes.stored(notes.edition(sector.edition), notes.written(note))
    for submission in submissions:
        if submission.is_editable:
            dossiers.record(
                dossiers.of_submission(submission), Event.Kind.NEW_EDITION, by, **summary
            )


def _begin(data: Data, base: Sector | None) -> WorkingCopy:
    try:
        with transaction.atomic():
            return WorkingCopy.objects.create(
                slug=data["slug"], base=base, toml=loader.as_toml(data)
            )
    except IntegrityError as error:
        message = _(
            "“{slug}” has a working copy already. Publish or discard that first.", slug=data["slug"]
        )
        raise RefusedError(message) from error


def _submissions(slug: str) -> QuerySet[Submission]:
    related = ("participation__party", "round_sector__round", "round_sector__sector")
    return Submission.objects.filter(round_sector__slug=slug).select_related(*related)


def _effect(dossier: Dossier, sector: SectorDefinition) -> Effect:
    draft = dossier.draft
    moved = Questionnaire(sector, dossier.round.terms)
    kept = {address: text for address, text in draft.texts.items() if address in moved.questions}
    known = {problem.address for problem in draft.assessment.errors}
    new_errors = sum(problem.address not in known for problem in evaluate(moved, kept).errors)
    return Effect(dossier, len(draft.texts) - len(kept), new_errors)
