"""A Party's drafts and submitted versions.

Each `answers` is a JSON object from an address's key, such as "activity-01-2005", to its text.
"""

from collections.abc import Mapping

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy, pgettext_lazy

from egtei_site.accounts.models import Party
from egtei_site.language import N_, _
from questionnaires.method.answers import Address
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.models.rounds import Round, RoundSector, WithTerms
from sectors.models import Sector


def by_address(answers: Mapping[str, str], questionnaire: Questionnaire) -> dict[Address, str]:
    """The stored answers that this questionnaire asks for. Others stay stored but do not count."""
    asked = questionnaire.keys.items() if answers else ()
    return {address: answers[key] for address, key in asked if key in answers}


class Participation(models.Model):
    """A Party in a round: the country prices that its sectors share, and the lock on its writes."""

    round = models.ForeignKey(Round, models.PROTECT, related_name="participations")
    party = models.ForeignKey(Party, models.PROTECT, related_name="+")
    answers = models.JSONField(default=dict)
    revision = models.PositiveIntegerField(default=0)  # rises with each `dossiers.lock`

    class Meta:
        constraints = [models.UniqueConstraint(fields=["round", "party"], name="one_participation")]

    def __str__(self) -> str:
        return f"{self.party}, {self.round}"


class Status(models.TextChoices):
    DRAFT = "draft", gettext_lazy("Draft")
    SUBMITTED = "submitted", pgettext_lazy("questionnaire", "Submitted")
    RETURNED = "returned", pgettext_lazy("questionnaire", "Returned")
    ACCEPTED = "accepted", pgettext_lazy("questionnaire", "Accepted")


class NotationKey(models.TextChoices):
    """Why a Party gives no figures for a sector, in the codes of emission inventories."""

    NOT_OCCURRING = "NO", gettext_lazy("Not occurring")
    NOT_ESTIMATED = "NE", gettext_lazy("Not estimated")
    INCLUDED_ELSEWHERE = "IE", gettext_lazy("Included elsewhere")
    CONFIDENTIAL = "C", gettext_lazy("Confidential")


_DECLARATIONS: dict[str, str] = {
    NotationKey.NOT_OCCURRING: N_("Declared as not occurring"),
    NotationKey.NOT_ESTIMATED: N_("Declared as not estimated"),
    NotationKey.INCLUDED_ELSEWHERE: N_("Declared as included elsewhere"),
    NotationKey.CONFIDENTIAL: N_("Declared as confidential"),
}


class Submission(models.Model):
    """One Party's questionnaire for one sector: its draft, and where it stands."""

    participation = models.ForeignKey(Participation, models.PROTECT, related_name="submissions")
    round_sector = models.ForeignKey(RoundSector, models.PROTECT, related_name="submissions")
    status = models.CharField(max_length=9, choices=Status, default=Status.DRAFT)
    answers = models.JSONField(default=dict)
    # The edition that the Party last knew of; a later one earns it a notice.
    known_edition = models.ForeignKey(Sector, models.PROTECT, related_name="+")
    latest_version = models.ForeignKey("Version", models.PROTECT, null=True, related_name="+")
    accepted_version = models.ForeignKey("Version", models.PROTECT, null=True, related_name="+")
    verdict_at = models.DateTimeField(null=True)  # when its opinion on the method last changed
    is_reopened = models.BooleanField(default=False)  # although its round is closed
    # The confidential mark. None follows the other rounds: ask `services.confidentiality`.
    is_confidential = models.BooleanField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["participation", "round_sector"], name="one_submission"
            ),
            models.CheckConstraint(
                condition=models.Q(status="draft")
                | models.Q(status__in=Status.values, latest_version__isnull=False),
                name="only_a_draft_lacks_a_version",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.participation.party}, {self.round_sector}"

    @property
    def is_editable(self) -> bool:
        return self.status in (Status.DRAFT, Status.RETURNED)

    @property
    def standing_version(self) -> "Version | None":
        """The version under review, or else the accepted one."""
        return self.latest_version if self.status == Status.SUBMITTED else self.accepted_version


class Version(WithTerms):
    """What was submitted, with all that its figures depend on. Its answers never change."""

    class Outcome(models.TextChoices):
        PENDING = "pending", pgettext_lazy("version", "Submitted")
        ACCEPTED = "accepted", pgettext_lazy("version", "Accepted")
        RETURNED = "returned", pgettext_lazy("version", "Returned")
        WITHDRAWN = "withdrawn", pgettext_lazy("version", "Withdrawn")

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    sector = models.ForeignKey(Sector, models.PROTECT, related_name="+")
    answers = models.JSONField()
    # The number of the method that gave its stored results. Only a recalculation changes them.
    method = models.PositiveSmallIntegerField(default=1)
    # It needs recalculation: a later method, or a corrected price index, would give other results
    # than the stored ones. See `services.recalculation`.
    is_overtaken = models.BooleanField(default=False, db_index=True)
    notation_key = models.CharField(max_length=2, choices=NotationKey, blank=True)
    notation_reason = models.TextField(blank=True)
    submitted_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    submitted_at = models.DateTimeField(default=timezone.now)
    on_behalf = models.BooleanField()  # the secretariat submitted it for the Party
    late = models.BooleanField()
    # Its figures are for the secretariat alone.
    is_confidential = models.BooleanField(default=False)

    outcome = models.CharField(max_length=9, choices=Outcome, default=Outcome.PENDING)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    decided_at = models.DateTimeField(null=True)
    decision_note = models.TextField(blank=True)

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["submission", "number"], name="one_version_a_number"),
            models.UniqueConstraint(
                fields=["submission"],
                condition=models.Q(outcome="pending"),
                name="one_pending_version",
            ),
        ]

    def __str__(self) -> str:
        return _("Version {number}", number=self.number)

    @property
    def declaration(self) -> str:
        """Its notation key in words, if it has one."""
        return _(_DECLARATIONS[self.notation_key]) if self.notation_key else ""

    @property
    def questionnaire(self) -> Questionnaire:
        return self.questionnaire_of(self.sector, is_submitted=True, method=self.method)

    @property
    def texts(self) -> dict[Address, str]:
        return by_address(self.answers, self.questionnaire)
