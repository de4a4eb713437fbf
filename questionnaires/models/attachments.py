"""Documents that an expert attaches to a table, as the sources of its figures."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from questionnaires.models.submissions import Submission, Version


class Attachment(models.Model):
    """It never changes. Once a version holds it, removing it only takes it out of the draft."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="attachments")
    table = models.CharField(max_length=20)
    name = models.CharField(max_length=150)
    size = models.PositiveIntegerField()  # in bytes
    sha256 = models.CharField(max_length=64)
    added_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    added_at = models.DateTimeField(default=timezone.now)
    is_in_draft = models.BooleanField(default=True)
    versions = models.ManyToManyField(Version, related_name="attachments")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class AttachmentContent(models.Model):
    """Apart, so that no list reads it; and in the database, so that a backup is of one moment."""

    attachment = models.OneToOneField(Attachment, models.CASCADE, related_name="stored")
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"Content of {self.attachment}"
