"""Many files on their way into a round. They are worked through in short requests."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from questionnaires.models.rounds import Round


class Pile(models.Model):
    class Stage(models.TextChoices):
        CHECKING = "checking", "Checking the files"
        CHECKED = "checked", "Check what the files would do"
        LOADING = "loading", "Loading the files"
        SUBMITTING = "submitting", "Submitting"
        DONE = "done", "The files are loaded"

    round = models.ForeignKey(Round, models.PROTECT, related_name="+")
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    stage = models.CharField(max_length=10, choices=Stage, default=Stage.CHECKING)
    submits = models.BooleanField(default=False)
    is_confidential = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"Files for {self.round}"


class PileFile(models.Model):
    class State(models.TextChoices):
        NEW = "new", "Not yet checked"
        BAD = "bad", "Not loaded"
        READY = "ready", "Ready"
        SAME = "same", "Nothing new"
        LOADED = "loaded", "Loaded into the draft"
        SUBMITTED = "submitted", "Submitted"

    pile = models.ForeignKey(Pile, models.CASCADE, related_name="files")
    name = models.CharField(max_length=300)
    content = models.TextField(blank=True)  # in base64, and only until it is loaded
    state = models.CharField(max_length=9, choices=State, default=State.NEW)
    # The stage that has dealt with it last.
    done_in = models.CharField(max_length=10, blank=True)
    party = models.CharField(max_length=2, blank=True)
    slug = models.CharField(max_length=40, blank=True)
    place = models.CharField(max_length=320, blank=True)
    changes = models.JSONField(default=dict)  # new texts, by key
    errors = models.PositiveIntegerField(default=0)
    notes = models.JSONField(default=list)
    # Of the draft just after loading, so that nobody else's later change is submitted unseen.
    loaded_as = models.CharField(max_length=16, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name
