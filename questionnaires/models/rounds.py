"""Rounds, their terms, and the sectors that they ask about."""

from datetime import datetime
from decimal import Decimal
from functools import lru_cache

from django.db import models
from django.utils import timezone

from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.terms import METHOD, Terms
from sectors import editions
from sectors.models import Sector
from sectors.price_index import DOCUMENT_PRICE_YEAR, EURO_AREA, PriceIndex


def index_as_stored(index: PriceIndex = EURO_AREA) -> dict[str, str]:
    """A price index as JSON: the level by year, both as text."""
    return {str(year): f"{level.normalize():f}" for year, level in index}


class WithTerms(models.Model):
    """A round has terms, and each version keeps a copy of them."""

    # By year, in %, as text so that they stay exact. The keys are the years that are asked.
    default_cis = models.JSONField()
    interest_rate = models.DecimalField(max_digits=7, decimal_places=4)
    price_year = models.PositiveSmallIntegerField(default=DOCUMENT_PRICE_YEAR)
    price_index = models.JSONField(default=index_as_stored)
    asks_plan = models.BooleanField(default=False)

    class Meta:
        abstract = True

    @property
    def terms(self) -> Terms:
        years = sorted(map(int, self.default_cis))
        cis = (Decimal(self.default_cis[str(year)]) for year in years)
        index = tuple(sorted((int(y), Decimal(level)) for y, level in self.price_index.items()))
        return Terms(
            tuple(years), tuple(cis), self.interest_rate, self.price_year, index, self.asks_plan
        )

    def questionnaire_of(
        self, sector: Sector, *, is_submitted: bool = False, method: int = METHOD
    ) -> Questionnaire:
        """This edition's questions under these terms, in euros and in the current language."""
        return _questionnaire(
            sector, sector.created_at, self.terms, is_submitted, method
        ).in_language()


# Reading an edition and listing its questions takes far longer than saving a cell. An edition never
# changes; `_created_at` tells it from one that had the same primary key in another database.
@lru_cache(maxsize=256)
def _questionnaire(
    sector: Sector, _created_at: datetime, terms: Terms, is_submitted: bool, method: int
) -> Questionnaire:
    return Questionnaire(editions.read(sector), terms, is_submitted, method)


class Round(WithTerms):
    """One collection of answers from all Parties, with its years, deadlines and sectors."""

    name = models.CharField(max_length=100, unique=True)
    opened_on = models.DateField(default=timezone.localdate)
    deadline = models.DateField()
    comments_deadline = models.DateField()
    closed_at = models.DateTimeField(null=True)
    # Tells a writer that the terms or an edition have changed since its request began.
    revision = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    @property
    def is_still_open(self) -> bool:
        """Whether the round is open, or at least one of its questionnaires is reopened."""
        reopened = self.participations.filter(submissions__is_reopened=True)
        return self.closed_at is None or reopened.exists()

    @property
    def days_left(self) -> int:
        return (self.deadline - timezone.localdate()).days

    @property
    def is_overdue(self) -> bool:
        return self.days_left < 0


class RoundSector(models.Model):
    """A sector that a round asks about, and the edition that its drafts use."""

    round = models.ForeignKey(Round, models.PROTECT, related_name="sectors")
    slug = models.SlugField(max_length=40)
    sector = models.ForeignKey(Sector, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-sector__is_leading", "sector__name", "id"]
        constraints = [
            models.UniqueConstraint(fields=["round", "slug"], name="one_edition_a_round")
        ]

    def __str__(self) -> str:
        return self.sector.title

    @property
    def questionnaire(self) -> Questionnaire:
        return self.round.questionnaire_of(self.sector)


class Demonstration(models.Model):
    """Its one row marks the whole database as invented."""

    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return "Demonstration"
