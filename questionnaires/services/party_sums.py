"""One Party's current answers, drafts included, in the shape of a round's sums."""

from functools import cached_property

import pandas as pd
from django.utils import timezone

from egtei_site.accounts.models import Party, User
from egtei_site.language import _, conventions
from questionnaires.answers.cover import Cover
from questionnaires.answers.numbers import NOTATION_KEYS
from questionnaires.method import rebasing
from questionnaires.method.potential import AbatementOptions
from questionnaires.models import Round
from questionnaires.reports import tidy
from questionnaires.services import dossiers, results, workflow
from questionnaires.services.consolidation import figures_of, meaning
from questionnaires.services.dossiers import Dossier
from sectors.definition import Label, SectorDefinition


class PartySums:
    """Of the sectors that this person answers for."""

    def __init__(self, round_: Round, party: Party, user: User, *, with_confidential: bool) -> None:
        self.round, self.party, self.with_confidential = round_, party, with_confidential
        self.dossiers = dossiers.of_party(round_, party, user)
        self._states = {d.round_sector.slug: self._state(d) for d in self.dossiers}
        self._counted = [
            dossier
            for dossier in self.dossiers
            if self._states[dossier.round_sector.slug] == tidy.FIGURES_GIVEN
        ]

    def _state(self, dossier: Dossier) -> str:
        snapshot = dossier.current
        if not dossier.is_started:
            return tidy.MISSING
        if snapshot.version and snapshot.is_declaration:
            return NOTATION_KEYS[snapshot.version.notation_key]
        if workflow.is_confidential(dossier, dossier.current) and not self.with_confidential:
            return "confidential"
        # With only some of its years, a sector would bend the Party's trend.
        if any(result.total.emissions is None for result in snapshot.assessment.years.values()):
            return tidy.IN_ERROR
        return tidy.FIGURES_GIVEN

    @property
    def confidential(self) -> list[Dossier]:
        return [
            dossier
            for dossier in self.dossiers
            if workflow.is_confidential(dossier, dossier.current)
        ]

    @property
    def cover(self) -> Cover:
        party, status = self.party, _("Current answers, drafts included")
        now, invented = timezone.localtime(), dossiers.is_demo()
        return Cover(now, party.code, str(party), self.round.name, status, invented)

    @property
    def editions(self) -> list[SectorDefinition]:
        return [dossier.current.questionnaire.sector for dossier in self._counted]

    def parts(self, year: int, pollutant: str) -> list[tuple[str, Label, AbatementOptions]]:
        return [
            (
                str(self.party),
                sector,
                results.abatement_options_of(dossier.current, year, self.round.terms),
            )
            for dossier, sector in zip(self._counted, self.editions, strict=True)
            if sector.pollutant_name == pollutant
        ]

    @cached_property
    def sums(self) -> tidy.TidyTables:
        terms, name, rows = self.round.terms, self.party.name, []
        rebased, marked = set(), set()
        for dossier, sector in zip(self._counted, self.editions, strict=True):
            snapshot = dossier.current
            whose = (self.party.code, name, sector.slug, getattr(snapshot.version, "number", None))
            for year, result in rebasing.rebased(snapshot.assessment, terms).years.items():
                figures = (*figures_of(result.total), *meaning(sector.original, terms))
                rows.append((*whose, year, sector.activity_unit, *figures))
            if rebasing.differs(snapshot.questionnaire.terms, terms):
                rebased.add((sector.slug, name))
            if workflow.is_confidential(dossier, dossier.current):
                marked.add((sector.slug, name))
        columns = {n: tidy.STATUS[n] for n in ("party_name", "sector", "counts_with")}
        return tidy.TidyTables(
            sectors={d.round_sector.slug: d.current.questionnaire.sector for d in self.dossiers},
            totals=tidy.frame(rows, tidy.TOTALS),
            results=pd.DataFrame(),
            answers=pd.DataFrame(),
            status=tidy.frame([(name, *state) for state in self._states.items()], columns),
            terms=terms,
            rebased=rebased,
            marked=marked,
            notes=[*self._on_errors(), *self._on_confidential()],
            party=self.party.code,
        )

    def _on_errors(self) -> list[str]:
        sectors = (dossier.round_sector for dossier in self.dossiers)
        names = conventions.listed(str(s) for s in sectors if self._states[s.slug] == tidy.IN_ERROR)
        return (
            [_("Not counted, because answers are missing or in error: {names}.", names=names)]
            if names
            else []
        )

    def _on_confidential(self) -> list[str]:
        if not (
            names := conventions.listed(str(dossier.round_sector) for dossier in self.confidential)
        ):
            return []
        if self.with_confidential:
            return [
                _("Confidential figures are included, so do not share them: {names}.", names=names)
            ]
        return [_("Confidential, and left out of every total: {names}.", names=names)]
