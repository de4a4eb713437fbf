"""The versions that wait for a decision, with those that need a look first."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.db.models import F

from egtei_site.accounts.access import require_secretariat
from egtei_site.accounts.models import User
from egtei_site.errors import RefusedError
from egtei_site.language import _
from questionnaires.method.rebasing import rebased
from questionnaires.models import Round, RoundSector, Status, Submission, Version
from questionnaires.services import dossiers, results, review, workflow
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.services.plausibility import Inventory

_OF_A_DOSSIER = ("participation__party", "round_sector__round", "round_sector__sector")


@dataclass(frozen=True)
class QueueItem:
    dossier: Dossier
    version: Version
    found: review.Review

    @property
    def key(self) -> str:
        """Names the submission and its version in a form, for `accept`."""
        return f"{self.dossier.submission.pk}-{self.version.number}"

    @property
    def counts(self) -> list[tuple[int, str]]:
        """How many findings there are of each kind, with its label. The gravest comes first."""
        return [
            (len(self.found.implausible), _("Against earlier or official figures")),
            (len(self.found.outliers), _("Against other Parties")),
            (len(self.found.own_costs), _("On own costs")),
            (len(self.found.warnings), _("Warnings")),
        ]

    @property
    def summary(self) -> str:
        return " · ".join(
            _("{place}: {text}", place=label, text=count) for count, label in self.counts if count
        )

    @property
    def first(self) -> review.Finding | None:
        """The gravest finding, if there is any."""
        found = self.found
        return next(
            iter((*found.implausible, *found.outliers, *found.own_costs, *found.warnings)), None
        )


def waiting(round_: Round, by: User) -> list[QueueItem]:
    inventory = Inventory(round_)
    asked = round_.sectors.filter(submissions__status=Status.SUBMITTED).distinct()
    items = [item for sector in asked for item in _of_sector(sector, inventory, by)]
    return sorted(
        items, key=lambda item: ([-count for count, _label in item.counts], str(item.dossier))
    )


def _of_sector(sector: RoundSector, inventory: Inventory, by: User) -> Iterator[QueueItem]:
    terms = sector.round.terms
    earlier = _last_accepted(sector)
    related = ("sector", "results", *(f"submission__{path}" for path in _OF_A_DOSSIER))
    counting = results.counting(sector.round, with_submitted=True).filter(
        submission__round_sector=sector
    )
    versions = list(counting.select_related(*related))
    assessments = {v: Snapshot.of(v).assessment for v in versions if not v.notation_key}
    indicators = {v: review.indicators_of(rebased(a, terms)) for v, a in assessments.items()}
    for version in (v for v in versions if v.outcome == Version.Outcome.PENDING):
        dossier = dossiers.of_submission(version.submission)
        party = dossier.party.code
        found = review.Review(outliers=[], own_costs=[], warnings=[], departures=[], peers=0)
        if assessment := assessments.get(version):
            peers = [peer for other, peer in indicators.items() if other != version]
            share = inventory.share(party, assessment, by)
            found = review.findings(assessment, terms, peers, earlier.get(party), share)
        elif last := earlier.get(party):
            reason = _(
                "The Party gave figures in {round}, and now gives none.",
                round=last.submission.participation.round,
            )
            found.implausible.append(review.Finding("", reason))
        yield QueueItem(dossier, version, found)


def _last_accepted(sector: RoundSector) -> dict[str, Version]:
    """By Party, this sector's figures from the latest earlier round that accepted some."""
    versions = Version.objects.filter(
        submission__accepted_version=F("pk"),
        submission__round_sector__slug=sector.slug,
        submission__round_sector__round_id__lt=sector.round_id,
        notation_key="",
    ).select_related("sector", "results", "submission__participation__round")
    ordered = versions.order_by("submission__round_sector__round_id")
    return {version.submission.participation.party_id: version for version in ordered}


def accept(*, by: User, round_: Round, keys: Iterable[str]) -> list[tuple[Dossier, str]]:
    """Accept the versions with these `QueueItem.key`s, each in its own transaction.

    Returns each dossier with the reason why it was refused, or "".
    """
    require_secretariat(by)
    found = []
    stored = Submission.objects.filter(participation__round=round_).select_related(*_OF_A_DOSSIER)
    submissions = {str(submission.pk): submission for submission in stored}
    for pk, _dash, number in (key.partition("-") for key in dict.fromkeys(keys)):
        if pk in submissions and number.isdecimal():
            dossier = dossiers.of_submission(submissions[pk])
            try:
                workflow.accept(dossier=dossier, by=by, number=int(number[:9]))
            except RefusedError as refusal:
                found.append((dossier, str(refusal)))
            else:
                found.append((dossier, ""))
    return found


def after(dossier: Dossier, order: list[int]) -> Dossier | None:
    """The next submitted questionnaire to review after this one.

    It follows `order`, a list of submissions' primary keys, and then the order of submitting.
    """
    stored = Submission.objects.filter(participation__round=dossier.round, status=Status.SUBMITTED)
    left = list(
        stored.exclude(pk=dossier.submission.pk)
        .order_by("latest_version")
        .values_list("pk", flat=True)
    )
    at = order.index(dossier.submission.pk) if dossier.submission.pk in order else -1
    for pk in (*order[at + 1 :], *order[: at + 1], *left):
        if pk in left:
            return dossiers.of_submission(stored.select_related(*_OF_A_DOSSIER).get(pk=pk))
    return None
