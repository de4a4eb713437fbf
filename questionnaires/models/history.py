from django.conf import settings
from django.db import models
from django.utils import timezone

from questionnaires.models.rounds import Round
from questionnaires.models.submissions import Participation, Submission


class Event(models.Model):
    """Who did what and when. Written in the same transaction as the act itself."""

    class Kind(models.TextChoices):
        EDITED = "edited", "changed answers"
        UPLOADED = "uploaded", "uploaded answers"
        COPIED = "copied", "started from earlier answers"
        SPLIT = "split", "split the totals"
        UNDONE = "undone", "undid a change"
        RESTORED = "restored", "restored earlier answers"
        SUBMITTED = "submitted", "submitted"
        WITHDRAWN = "withdrawn", "withdrew"
        ACCEPTED = "accepted", "accepted"
        RETURNED = "returned", "returned"
        REVISED = "revised", "began to revise"
        NEW_EDITION = "new_edition", "moved the draft to a new edition"
        CONVERTED = "converted", "changed the money of the draft"
        RELABELLED = "relabelled", "changed the currency and kept the numbers"
        RECALCULATED = "recomputed", "recalculated"
        TAKEN_BACK = "taken_back", "took back the acceptance of"
        REOPENED = "reopened", "reopened the questionnaire"
        CLOSED = "closed", "closed the questionnaire again"
        REMINDED = "reminded", "sent a reminder"

    OF_MONEY = (Kind.CONVERTED, Kind.RELABELLED)

    participation = models.ForeignKey(Participation, models.PROTECT, related_name="events")
    # None for what concerns all of the Party's sectors, such as its country prices.
    submission = models.ForeignKey(Submission, models.PROTECT, null=True, related_name="events")
    kind = models.CharField(max_length=11, choices=Kind)
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    on_behalf = models.BooleanField(default=False)
    at = models.DateTimeField(default=timezone.now)
    version_number = models.PositiveIntegerField(null=True)
    changes = models.JSONField(default=list)  # of [key, old text, new text]
    note = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.actor} {self.get_kind_display()}"

    @property
    def changes_money(self) -> bool:
        return self.kind in self.OF_MONEY


class RoundEvent(models.Model):
    """A round was closed or reopened."""

    round = models.ForeignKey(Round, models.PROTECT, related_name="events")
    closes = models.BooleanField()
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.actor} {'closed' if self.closes else 'reopened'} the round"
