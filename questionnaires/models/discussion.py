"""Comments on a questionnaire, and experts' requests for a measure."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from egtei_site.language import N_, _
from questionnaires.models.submissions import Submission
from sectors.models import Sector

# Begins the stored answer to a request that an edition settles, so it must not be reworded.
MEASURE_ADDED = N_("The measure is in edition {edition}.")


class Thread(models.Model):
    """A conversation about one table, or about one cell of it."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="threads")
    table = models.CharField(max_length=20)
    cell = models.CharField(max_length=80, blank=True)  # an address's key
    resolved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    resolved_at = models.DateTimeField(null=True)
    waits_for_secretariat = models.BooleanField(default=False)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.cell or self.table


class Comment(models.Model):
    thread = models.ForeignKey(Thread, models.PROTECT, related_name="comments")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    text = models.TextField()
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text[:50]


class MeasureRequest(models.Model):
    """An expert asks the secretariat to add a measure that the sector lacks."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="measure_requests")
    description = models.TextField()
    asked_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    asked_at = models.DateTimeField(default=timezone.now)
    answer = models.TextField(blank=True)
    answered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"
    )
    answered_at = models.DateTimeField(null=True)
    # The edition that added the measure, if one did.
    edition = models.ForeignKey(Sector, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.description[:50]

    @property
    def shown_answer(self) -> str:
        """The site's own sentence in the current language, and the rest as it was written."""
        if self.edition:
            number = self.edition.edition
            stored = MEASURE_ADDED.format(edition=number)
            if self.answer.startswith(stored):
                return _(MEASURE_ADDED, edition=number) + self.answer.removeprefix(stored)
        return self.answer
