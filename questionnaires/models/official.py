"""Emissions from the Parties' official inventories, against which answers are checked."""

from django.db import models
from django.utils import timezone

from egtei_site.accounts.models import Party


class OfficialTotal(models.Model):
    """A Party's officially reported NMVOC from solvents (GNFR E) in one year."""

    party = models.ForeignKey(Party, models.PROTECT, related_name="+")
    year = models.PositiveSmallIntegerField()
    tonnes = models.FloatField(null=True)
    notation_key = models.CharField(max_length=20, blank=True)  # in place of the tonnes
    source = models.CharField(max_length=300)
    loaded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["party", "year"], name="one_official_total")]

    def __str__(self) -> str:
        return f"{self.party_id}, {self.year}"
