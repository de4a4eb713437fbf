"""Which of a round's versions count in its sums.

Only a few columns of each are read: loading a thousand whole versions would be far slower.
"""

from collections.abc import Collection
from functools import cached_property
from itertools import product
from typing import NamedTuple

from django.db.models import BooleanField, ExpressionWrapper

from egtei_site.accounts.models import Party
from questionnaires.method.terms import Terms
from questionnaires.models import NotationKey, Round
from questionnaires.services import results
from sectors.models import Sector, combination_names

_CONFIDENTIAL = NotationKey.CONFIDENTIAL.value


class CountedVersion(NamedTuple):
    party_name: str  # in English
    party_code: str
    slug: str
    pk: int
    number: int
    edition_id: int
    notation_key: str  # also "C" where its figures are hidden because they are confidential
    needs_recalculation: bool
    is_confidential: bool
    is_on_own_terms: bool  # it was submitted in the price year and at the interest rate of the sums
    asks_plan: bool = False

    @property
    def counts_as_confidential(self) -> bool:
        """Whether the sums have a "C" in place of its figures."""
        return self.notation_key == _CONFIDENTIAL


class CountedVersions:
    """At most one version for each Party and sector. Each query runs once, when first needed."""

    def __init__(
        self,
        round_: Round,
        terms: Terms,
        *,
        with_submitted: bool,
        with_confidential: bool,
        party: str,
        slugs: Collection[str] | None,
    ) -> None:
        self.terms = terms
        self.parties = Party.objects.all()
        self._with_confidential = with_confidential
        self._sectors = round_.sectors.all()
        self._versions = results.counting(round_, with_submitted=with_submitted)
        if party:
            self.parties = self.parties.filter(code=party)
            self._versions = self._versions.filter(submission__participation__party=party)
        if slugs is not None:
            self._sectors = self._sectors.filter(slug__in=slugs)
            self._versions = self._versions.filter(submission__round_sector__slug__in=slugs)

    @cached_property
    def party_names(self) -> dict[str, str]:
        """Each Party's English name by its code, whether it has answered or not."""
        return dict(self.parties.values_list("code", "name"))

    @cached_property
    def asked_editions(self) -> dict[str, int]:
        """By slug, the primary key of the edition that the round asks for now."""
        return dict(self._sectors.values_list("slug", "sector"))

    @cached_property
    def versions(self) -> list[CountedVersion]:
        """In the order of the Parties, and then of the sectors."""
        rows = self._versions.values_list(
            "submission__participation__party",
            "submission__round_sector__slug",
            "pk",
            "number",
            "sector",
            "notation_key",
            "is_overtaken",
            "is_confidential",
            ExpressionWrapper(results.on_own_terms(self.terms), BooleanField()),
            "asks_plan",
        )
        by_party_and_slug = {}
        for row in rows:
            version = CountedVersion(self.party_names[row[0]], *row)
            if version.is_confidential and not self._with_confidential:
                version = version._replace(notation_key=_CONFIDENTIAL)
            by_party_and_slug[version.party_code, version.slug] = version
        in_order = product(self.party_names, self.asked_editions)
        return [by_party_and_slug[key] for key in in_order if key in by_party_and_slug]

    @cached_property
    def with_figures(self) -> list[CountedVersion]:
        return [version for version in self.versions if not version.notation_key]

    @cached_property
    def editions(self) -> dict[int, Sector]:
        """Those asked for or used, by primary key, with their labels but not their figures."""
        wanted = {*self.asked_editions.values(), *(version.edition_id for version in self.versions)}
        labels = ("slug", "name", "pollutant", "activity", "classification", "created_at")
        return Sector.objects.only(*labels, "translations").in_bulk(wanted)

    @cached_property
    def translated_editions(self) -> dict[int, Sector]:
        """The same in the current language, with the names of their combinations."""
        for pk, names in combination_names(self.editions).items():
            self.editions[pk].combination_names = names
        return {pk: edition.in_language() for pk, edition in self.editions.items()}
