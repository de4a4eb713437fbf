"""Sectors in the database. An edition never changes once stored; `editions` reads and writes it.

Each figure is a JSON object in the shape of `sectors.figures`, so that its value stays an exact
decimal on every database and keeps its unit and source beside it.
"""

import copy
import json
from collections.abc import Callable, Collection
from functools import cached_property

from django.db import models
from django.db.models.fields.json import KeyTransform
from django.db.models.functions import Cast
from django.utils import timezone

from egtei_site.language import ENGLISH, _, current, pgettext
from sectors.definition import joined
from sectors.pollutants import proper_name
from sectors.price_index import DOCUMENT_PRICE_YEAR
from sectors.translations import translator


class Sector(models.Model):
    slug = models.SlugField(max_length=40)
    edition = models.PositiveSmallIntegerField()
    # The number that a bundled edition has in its file. A site's own editions may have taken it.
    bundled_as = models.PositiveSmallIntegerField(null=True)
    is_leading = models.BooleanField(default=False)  # listed before the others
    format = models.PositiveSmallIntegerField(default=1)
    price_year = models.PositiveSmallIntegerField(default=DOCUMENT_PRICE_YEAR)
    name = models.CharField(max_length=200)
    pollutant = models.CharField(max_length=200)
    document = models.CharField(max_length=200)
    classification = models.JSONField()
    activity = models.JSONField()
    tables = models.JSONField()
    unabated_ef_band = models.JSONField(null=True)
    cost_cis = models.JSONField()
    prices = models.JSONField()
    savings_price = models.JSONField(null=True)
    handbook = models.JSONField()
    translations = models.JSONField(default=dict)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-is_leading", "name", "edition"]
        constraints = [
            models.UniqueConstraint(fields=["slug", "edition"], name="one_edition"),
            models.UniqueConstraint(fields=["slug", "bundled_as"], name="bundled_once"),
        ]

    def __str__(self) -> str:
        return _("{sector}, edition {number}", sector=self.title, number=self.edition)

    @property
    def title(self) -> str:
        """Its name in the current language."""
        return self.translate(self.__dict__.get("_english_name", self.name))

    @property
    def document_title(self) -> str:
        return self.translate(self.document)

    def in_language(self) -> "Sector":
        """A `Label` whose name is in the current language. Only for display: never save it."""
        if current() == ENGLISH and "_english_name" not in self.__dict__:
            return self
        shown = copy.copy(self)
        shown.__dict__.setdefault("_english_name", self.name)
        shown.__dict__["_names_by_language"] = self._names_by_language
        shown.name = self.title
        return shown

    def translate(self, text: str) -> str:
        return text if current() == ENGLISH else translator(self.slug, self.translations)(text)

    @property
    def origin(self) -> str:
        if self.is_bundled:
            # Translators: said of an edition that comes with the software.
            return pgettext("edition", "bundled")
        # Translators: said of an edition that the secretariat wrote on this site.
        return pgettext("edition", "written here")

    @property
    def is_bundled(self) -> bool:
        return self.bundled_as is not None

    @cached_property
    def pollutant_name(self) -> str:
        return proper_name(self.pollutant)

    @property
    def activity_unit(self) -> str:
        return f"{self.activity['unit']}/y"

    @property
    def nfr(self) -> str:
        return str(self.classification["nfr"])

    @property
    def gains_codes(self) -> tuple[str, str]:
        return self.classification.get("gains", ""), self.classification.get("gains_activity", "")

    @property
    def combination_names(self) -> dict[str, str]:
        """By code, in the current language."""
        if current() not in self._names_by_language:
            self.combination_names = combination_names([self.pk])[self.pk]
        return self._names_by_language[current()]

    @combination_names.setter
    def combination_names(self, names: dict[str, str]) -> None:
        self._names_by_language[current()] = names

    @cached_property
    def _names_by_language(self) -> dict[str, dict[str, str]]:
        return {}


class ReferenceInstallation(models.Model):
    sector = models.ForeignKey(Sector, models.CASCADE, related_name="installations")
    code = models.CharField(max_length=2)
    name = models.CharField(max_length=200)
    description = models.TextField(blank=True)
    capacity = models.JSONField(null=True)
    product_mix = models.JSONField()
    unabated_ef_range = models.JSONField(null=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["sector", "code"], name="one_installation")]

    def __str__(self) -> str:
        return f"{self.code} · {self.name}"


class Measure(models.Model):
    class Kind(models.TextChoices):
        PRIMARY = "primary"
        SECONDARY = "secondary"

    sector = models.ForeignKey(Sector, models.CASCADE, related_name="measures")
    kind = models.CharField(max_length=9, choices=Kind)
    code = models.CharField(max_length=2)
    name = models.CharField(max_length=200)
    description = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["sector", "kind", "code"], name="one_measure")
        ]

    def __str__(self) -> str:
        return f"{self.code} · {self.name}"


class Combination(models.Model):
    installation = models.ForeignKey(
        ReferenceInstallation, models.CASCADE, related_name="combinations"
    )
    primary = models.ForeignKey(Measure, models.CASCADE, related_name="+")
    secondary = models.ForeignKey(Measure, models.CASCADE, related_name="+")
    emission_factor = models.JSONField()
    efficiency = models.JSONField(null=True)
    share_of_solvent_input = models.JSONField(null=True)
    investment = models.JSONField()
    fixed_cost = models.JSONField()
    variable_cost = models.JSONField()
    savings = models.JSONField(null=True)
    lifetime = models.JSONField(null=True)
    applicability = models.JSONField(null=True)
    weights = models.JSONField()
    recovered = models.JSONField(null=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["installation", "primary", "secondary"], name="one_combination"
            )
        ]

    def __str__(self) -> str:
        return self.code

    @property
    def code(self) -> str:
        return f"{self.installation.code} {self.primary.code} {self.secondary.code}"


def combination_names(sectors: Collection[int]) -> dict[int, dict[str, str]]:
    """In the current language, by the sector's primary key, and then by code."""
    found: dict[int, dict[str, str]] = {pk: {} for pk in sectors}
    translators: dict[int, Callable[[str], str]] = {}
    language = current()
    # As text, so that a sector's translations are parsed once and not for each of its rows.
    own = Cast(KeyTransform(language, "installation__sector__translations"), models.TextField())
    rows = Combination.objects.filter(installation__sector__in=sectors).values_list(
        *("installation__sector", "installation__sector__slug", own, "installation__code"),
        *("primary__code", "primary__name", "secondary__code", "secondary__name"),
    )
    for pk, slug, given, ric, pmc, primary, smc, secondary in rows:
        if pk not in translators:
            translators[pk] = translator(slug, {language: json.loads(given or "{}")})
        translate = translators[pk]
        found[pk][f"{ric} {pmc} {smc}"] = joined(translate(primary), smc, translate(secondary))
    return found


class WorkingCopy(models.Model):
    """A new sector, or the next edition of one, while it is being written. It may be incomplete."""

    slug = models.SlugField(max_length=40, unique=True)
    base = models.ForeignKey(Sector, models.PROTECT, null=True, related_name="+")
    toml = models.TextField()
    revision = models.PositiveIntegerField(default=0)
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["slug"]

    def __str__(self) -> str:
        return self.slug
