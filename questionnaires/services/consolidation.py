"""A round's results across Parties and sectors, for its pages, reports and exports."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum
from functools import cached_property

import pandas as pd
from django.db.models import prefetch_related_objects
from django.utils import timezone

from egtei_site.language import ENGLISH, _, conventions, speaking
from questionnaires.answers.cover import Cover
from questionnaires.answers.result_figures import FIGURES
from questionnaires.method.potential import Part
from questionnaires.method.questions import WAM
from questionnaires.method.terms import Terms
from questionnaires.models import Event, NotationKey, Round, Version
from questionnaires.reports import tidy
from questionnaires.reports.sums import SHARED, WORKING
from questionnaires.services import dossiers, results, tidy_rows
from questionnaires.services.counted_versions import CountedVersion, CountedVersions
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.services.screening import Screening
from sectors import editions
from sectors.definition import SectorDefinition, SectorLabel
from sectors.models import Sector

_FIGURES_ON_THE_PAGE = (
    "activity",
    "unabated_emissions",
    "emissions",
    "annual_cost",
    "costed_abatement",
    *SHARED,
)


class Basis(StrEnum):
    """Which versions count. With LATEST, one under review takes the accepted one's place."""

    ACCEPTED = "accepted"
    LATEST = "latest"

    @property
    def label(self) -> str:
        if self is Basis.ACCEPTED:
            return _("Accepted versions")
        return _("Accepted and submitted versions")


@dataclass(frozen=True)
class Contribution:
    """One Party's questionnaire for one sector, with the version that counts, if any."""

    dossier: Dossier
    version: Version | None
    is_hidden: bool = False  # because it is confidential

    @property
    def has_figures(self) -> bool:
        return self.version is not None and not (self.version.notation_key or self.is_hidden)


class Consolidation:
    """A confidential version counts as declared "C", unless `with_confidential` is given."""

    def __init__(
        self,
        round_: Round,
        basis: Basis = Basis.ACCEPTED,
        *,
        detailed: bool = False,
        with_confidential: bool = False,
        terms: Terms | None = None,
        party: str = "",
        slugs: Collection[str] | None = None,
        with_planned_answers: bool = False,
    ) -> None:
        """`detailed` also gathers each combination's results, and the answers.

        `terms` gives the sums in other money than the round's. `party` and `slugs` narrow them.
        """
        self.round = round_
        self.basis = basis
        self.with_confidential = with_confidential
        self.terms = terms or round_.terms
        self._detailed = detailed
        self._with_planned_answers = with_planned_answers
        self._party = party
        self._counted = CountedVersions(
            round_,
            self.terms,
            with_submitted=basis is Basis.LATEST,
            with_confidential=with_confidential,
            party=party,
            slugs=slugs,
        )

    @cached_property
    def contributions(self) -> list[Contribution]:
        """One for each Party and sector, also where nothing was submitted."""
        all_editions = Sector.objects.in_bulk()
        found = []
        for dossier in dossiers.of_round(self.round, list(self._counted.parties)):
            if dossier.round_sector.slug not in self._counted.asked_editions:
                continue
            if self.basis is Basis.ACCEPTED:
                version = dossier.submission.accepted_version
            else:
                version = dossier.submission.standing_version
            if version:
                version.sector = all_editions[version.sector_id]  # spares a query for each
            is_hidden = bool(version and version.is_confidential and not self.with_confidential)
            found.append(Contribution(dossier, version, is_hidden))
        return found

    def snapshots(self) -> Iterator[tuple[Dossier, Snapshot]]:
        """The versions with figures, one at a time, so that a large round fits in memory."""
        prefetch_related_objects([c.version for c in self.contributions if c.version], "results")
        for contribution in self.contributions:
            if contribution.version and contribution.has_figures:
                yield contribution.dossier, Snapshot.of(contribution.version)

    @property
    def cover(self) -> Cover:
        """What an exported file says about itself."""
        status = self.basis.label
        # Detailed tables also give the reasons of those who declared "C".
        if self.with_confidential and (self.has_marked or (self._detailed and self.confidential)):
            status = ", ".join((status, _("WITH CONFIDENTIAL FIGURES")))
        made_at = timezone.localtime(self._last_change_if_closed())
        name = _(self.party_names[self._party]) if self._party else ""
        return Cover(made_at, self._party, name, self.round.name, status, dossiers.is_demo())

    def _last_change_if_closed(self) -> datetime | None:
        """A closed round's files bear this date, and so are the same at every download."""
        closed_at = self.round.closed_at
        if not closed_at:
            return None
        later = Event.objects.filter(participation__round=self.round, at__gt=closed_at).first()
        return later.at if later else closed_at

    @cached_property
    def confidential(self) -> list[tuple[str, str]]:
        """The Party's code and the slug of each version that is marked confidential or is a "C"."""
        return [
            (version.party_code, version.slug)
            for version in self._counted.versions
            if version.is_confidential or version.counts_as_confidential
        ]

    @property
    def has_marked(self) -> bool:
        """Whether confidential figures are in its sums."""
        return any(version.is_confidential for version in self._counted.with_figures)

    @cached_property
    def notes(self) -> list[str]:
        """What must be said above these figures."""
        wrong = Screening(self.round).probably_wrong
        names = [
            f"{_(version.party_name)}, {self.sectors[version.slug].name}"
            for version in self._counted.with_figures
            if version.pk in wrong
        ]
        return [*tidy.probably_wrong_notes(names), *self.confidential_notes]

    @property
    def confidential_notes(self) -> list[str]:
        """A sentence on the confidential figures that are left out or included, if any."""
        if self.with_confidential:
            names = conventions.listed(
                f"{_(version.party_name)}, {self.sectors[version.slug].name}"
                for version in self._counted.versions
                if version.is_confidential
            )
            note = _(
                "Confidential figures are included, so do not share them: {names}.", names=names
            )
            return [note] if names else []
        note = _(
            "Confidential (C), and left out of every total: {count} of the questionnaires.",
            count=len(self.confidential),
        )
        return [note] if self.confidential else []

    @property
    def party_names(self) -> dict[str, str]:
        """Each Party's name by its code, in English as the tidy tables have it."""
        return self._counted.party_names

    @property
    def parties(self) -> dict[str, str]:
        """The same, of the Parties that have figures."""
        return {version.party_code: version.party_name for version in self._counted.with_figures}

    @cached_property
    def sectors(self) -> dict[str, Sector]:
        """By slug, in the edition of its earliest version, so no later one renames a figure."""
        edition_ids = dict(self._counted.asked_editions)
        for version in sorted(self._counted.with_figures, key=lambda v: v.pk, reverse=True):
            edition_ids[version.slug] = version.edition_id
        return {slug: self._counted.editions[pk].in_language() for slug, pk in edition_ids.items()}

    @property
    def editions(self) -> list[SectorDefinition]:
        """The editions that its figures were calculated with, in the order of the sectors."""
        slugs = list(self._counted.asked_editions)
        used = {(slugs.index(v.slug), v.edition_id) for v in self._counted.with_figures}
        edition_ids = [pk for _position, pk in sorted(used)]
        stored = Sector.objects.in_bulk(edition_ids)
        return [editions.read(stored[pk]) for pk in edition_ids]

    @cached_property
    def rebased(self) -> set[tuple[str, str]]:
        """The slug and Party's name of each version of another price year or interest rate."""
        return _slugs_and_party_names(
            v for v in self._counted.with_figures if not v.is_on_own_terms
        )

    @cached_property
    def version_numbers(self) -> dict[tuple[str, str], int]:
        """Of each version that counts, by its Party's code and its slug."""
        return {(v.party_code, v.slug): v.number for v in self._counted.versions}

    def version_number(self, party: str, slug: str) -> int:
        return self.version_numbers[party, slug]

    def abatement_options(
        self, year: int, wanted: Callable[[str, SectorLabel], bool]
    ) -> Iterator[Part]:
        """The Party's name, the sector and the options of each version, in the current language.

        `wanted` chooses the versions, by their Party's code and their sector.
        """
        versions = [
            version
            for version in self._counted.with_figures
            if wanted(version.party_code, self._counted.editions[version.edition_id])
        ]
        is_on_own_terms = {version.pk: version.is_on_own_terms for version in versions}
        options = results.stored_abatement_options(is_on_own_terms, self.terms, year)
        for version in versions:
            sector = self._counted.translated_editions[version.edition_id]
            yield _(version.party_name), sector, options[version.pk]

    def parts(self, year: int, pollutant: str) -> list[Part]:
        """The abatement options of the versions that its totals of this pollutant count."""

        def is_counted(party: str, sector: SectorLabel) -> bool:
            is_in_totals = bool(self._party) or party != tidy.UNION
            return is_in_totals and sector.pollutant_name == pollutant

        return list(self.abatement_options(year, is_counted))

    @cached_property
    def sums(self) -> tidy.TidyTables:
        """Tables with only the totals that the page of sums shows, which are quick to gather."""
        return self._sums(_FIGURES_ON_THE_PAGE)

    @cached_property
    def tables(self) -> tidy.TidyTables:
        """The tables for export. Their results and answers are filled only if `detailed`."""
        sums = self._sums(FIGURES)
        totals = sums.totals.astype(
            dict.fromkeys((*tidy_rows.CATEGORY_COLUMNS, "cost_status"), str)
        )
        sectors = {slug: editions.read(row).in_language() for slug, row in self.sectors.items()}
        with speaking(ENGLISH):
            status = [self._status_row(contribution) for contribution in self.contributions]
        return replace(
            sums,
            sectors=sectors,
            totals=totals[[*tidy.TOTALS, *WORKING]],
            results=self.results_table if self._detailed else tidy.frame([], tidy.RESULTS),
            answers=self.answers_table if self._detailed else tidy.frame([], tidy.ANSWERS),
            status=pd.DataFrame(status, columns=list(tidy.STATUS)),
        )

    @cached_property
    def results_table(self) -> pd.DataFrame:
        """The tidy results, with a row for each questionnaire and year that has no figures."""
        return self._without_figures.with_hidden(tidy_rows.results_table(self._counted))

    @cached_property
    def answers_table(self) -> pd.DataFrame:
        table = tidy_rows.answers_table(self._counted)
        if self._with_planned_answers or not any(v.asks_plan for v in self._counted.versions):
            return table
        return table[table["table"] != WAM].reset_index(drop=True)

    def _sums(self, figures: Sequence[str]) -> tidy.TidyTables:
        return replace(
            self._without_figures,
            totals=tidy_rows.totals_table(self._counted, figures),
            status=tidy_rows.brief_status_table(self._counted),
            notes=self.notes,
            plans=self._plans,
        )

    @cached_property
    def _plans(self) -> list[tidy.SectorPlan]:
        counted = self._counted
        asked = {v.pk: v.is_on_own_terms for v in counted.with_figures if v.asks_plan}
        stored = results.stored_plans(asked, self.terms)
        return [
            tidy.SectorPlan(
                v.party_code, v.party_name, counted.translated_editions[v.edition_id], stored[v.pk]
            )
            for v in counted.with_figures
            if v.pk in stored
        ]

    @cached_property
    def _without_figures(self) -> tidy.TidyTables:
        counted = self._counted
        declared = [
            (v.party_code, v.party_name, v.slug, counted.editions[v.edition_id].pollutant_name, key)
            for v in counted.versions
            if (key := v.notation_key)
        ]
        return tidy.TidyTables(
            sectors=self.sectors,
            totals=pd.DataFrame(),
            results=pd.DataFrame(),
            answers=pd.DataFrame(),
            status=pd.DataFrame(),
            terms=self.terms,
            party=self._party,
            rebased=self.rebased,
            marked=_slugs_and_party_names(v for v in counted.with_figures if v.is_confidential),
            hidden=[row[:4] for row in declared if row[4] == tidy.CONFIDENTIAL],
            declared=[row for row in declared if row[4] != tidy.CONFIDENTIAL],
            to_recalculate=_slugs_and_party_names(
                v for v in counted.with_figures if v.needs_recalculation
            ),
        )

    def _status_row(self, contribution: Contribution) -> tidy_rows.StatusRow:
        version = contribution.version
        is_declared_c = version is not None and version.notation_key == NotationKey.CONFIDENTIAL
        is_hidden = contribution.is_hidden or (is_declared_c and not self.with_confidential)
        return tidy_rows.status_row(contribution.dossier, version, is_hidden=is_hidden)


def _slugs_and_party_names(versions: Iterable[CountedVersion]) -> set[tuple[str, str]]:
    return {(version.slug, version.party_name) for version in versions}
