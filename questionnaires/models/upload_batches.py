"""Files that were uploaded together, kept while a series of short requests loads them."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy, pgettext_lazy

from questionnaires.models.rounds import Round


class UploadBatch(models.Model):
    class Stage(models.TextChoices):
        CHECKING = "checking", gettext_lazy("Checking the files")
        CHECKED = "checked", gettext_lazy("Check what the files would do")
        LOADING = "loading", gettext_lazy("Loading the files")
        SUBMITTING = "submitting", gettext_lazy("Submitting")
        DONE = "done", gettext_lazy("The files are loaded")

    round = models.ForeignKey(Round, models.PROTECT, related_name="+")
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.CHECKING)
    submits = models.BooleanField(default=False)  # each draft, once all files are loaded
    is_confidential = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"Files for {self.round}"


class BatchFile(models.Model):
    class State(models.TextChoices):
        NEW = "new", gettext_lazy("Not yet checked")
        BAD = "bad", gettext_lazy("Not loaded")
        READY = "ready", pgettext_lazy("file", "Ready")
        SAME = "same", gettext_lazy("Nothing new")
        LOADED = "loaded", gettext_lazy("Loaded into the draft")
        SUBMITTED = "submitted", pgettext_lazy("file", "Submitted")

    # The upload batch that this file came in.
    pile = models.ForeignKey(UploadBatch, models.CASCADE, related_name="files")
    name = models.CharField(max_length=300)
    content = models.TextField(blank=True)  # in base64, and only until it is loaded
    state = models.CharField(max_length=9, choices=State, default=State.NEW)
    # The stage that has dealt with it last.
    done_in = models.CharField(max_length=10, blank=True)
    party = models.CharField(max_length=2, blank=True)
    slug = models.CharField(max_length=40, blank=True)
    place = models.CharField(max_length=320, blank=True)  # the Party and the sector, in words
    changes = models.JSONField(default=dict)  # new texts, by key
    errors = models.PositiveIntegerField(default=0)
    notes = models.JSONField(default=list)  # in the language in which the owner had it checked
    # The draft's fingerprint just after loading, so that no later change is submitted unseen.
    loaded_as = models.CharField(max_length=16, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name
