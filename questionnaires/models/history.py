"""The audit trail of questionnaires and rounds."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from egtei_site.language import N_, _
from questionnaires.models.rounds import Round
from questionnaires.models.submissions import Participation, Submission

# Stored as it stands here, so it must not be reworded.
NO_REASON_THROUGH_API = N_("Reopened through the API, with no reason given.")


class Event(models.Model):
    """Who did what and when. Written in the same transaction as the act itself."""

    class Kind(models.TextChoices):
        """People read `Event.line`, not these labels."""

        EDITED = "edited", "changed answers"
        UPLOADED = "uploaded", "uploaded answers"
        COPIED = "copied", "started from earlier answers"
        SPLIT = "split", "split the totals"
        PLANNED = "planned", "took a plan from the cost curve"
        ATTACHED = "attached", "attached a document"
        DETACHED = "detached", "removed a document"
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
        MARKED = "marked", "marked the figures confidential"
        UNMARKED = "unmarked", "took off the confidential mark"

    OF_MONEY = (Kind.CONVERTED, Kind.RELABELLED)

    participation = models.ForeignKey(Participation, models.PROTECT, related_name="events")
    # None for what concerns all of the Party's sectors, such as its country prices.
    submission = models.ForeignKey(Submission, models.PROTECT, null=True, related_name="events")
    kind = models.CharField(max_length=11, choices=Kind)
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    on_behalf = models.BooleanField(default=False)  # the secretariat acted for the Party
    at = models.DateTimeField(default=timezone.now)
    version_number = models.PositiveIntegerField(null=True)
    changes = models.JSONField(default=list)  # of [key, old text, new text]
    note = models.TextField(blank=True)  # the site's own sentences in it are English
    note_parts = models.JSONField(default=list)  # the same as data: see `services.notes`

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.line.format(actor=self.actor, number=self.version_number)

    @property
    def line(self) -> str:
        """The message for its kind, with `{actor}` and `{number}` still to be filled in."""
        return _(_LINES[self.kind])

    @property
    def changes_money(self) -> bool:
        return self.kind in self.OF_MONEY


# The actor is no sentence's subject, because a Russian verb would have to know their gender.
_LINES: dict[str, str] = {
    Event.Kind.EDITED: N_("{actor}: answers changed"),
    Event.Kind.UPLOADED: N_("{actor}: answers uploaded"),
    Event.Kind.COPIED: N_("{actor}: earlier answers copied"),
    Event.Kind.SPLIT: N_("{actor}: totals split"),
    Event.Kind.PLANNED: N_("{actor}: plan taken from the cost curve"),
    Event.Kind.ATTACHED: N_("{actor}: document attached"),
    Event.Kind.DETACHED: N_("{actor}: document removed"),
    Event.Kind.UNDONE: N_("{actor}: change undone"),
    Event.Kind.RESTORED: N_("{actor}: earlier answers restored"),
    Event.Kind.SUBMITTED: N_("{actor}: version {number} submitted"),
    Event.Kind.WITHDRAWN: N_("{actor}: version {number} withdrawn"),
    Event.Kind.ACCEPTED: N_("{actor}: version {number} accepted"),
    Event.Kind.RETURNED: N_("{actor}: version {number} returned"),
    Event.Kind.REVISED: N_("{actor}: revision of version {number} started"),
    Event.Kind.NEW_EDITION: N_("{actor}: draft moved to a new edition"),
    Event.Kind.CONVERTED: N_("{actor}: amounts of money converted"),
    Event.Kind.RELABELLED: N_("{actor}: currency changed, numbers kept"),
    Event.Kind.RECALCULATED: N_("{actor}: version {number} recalculated"),
    Event.Kind.TAKEN_BACK: N_("{actor}: acceptance of version {number} taken back"),
    Event.Kind.REOPENED: N_("{actor}: questionnaire reopened"),
    Event.Kind.CLOSED: N_("{actor}: questionnaire closed again"),
    Event.Kind.REMINDED: N_("{actor}: reminder sent"),
    Event.Kind.MARKED: N_("{actor}: marked confidential"),
    Event.Kind.UNMARKED: N_("{actor}: confidential mark taken off"),
}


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
        if self.closes:
            return _("{actor}: round closed", actor=self.actor)
        return _("{actor}: round reopened", actor=self.actor)

    @property
    def shown_reason(self) -> str:
        return _(self.reason) if self.reason == NO_REASON_THROUGH_API else self.reason
