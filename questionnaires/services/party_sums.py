"""One Party's current answers, drafts included, in the shape of a round's sums."""

from functools import cached_property

import pandas as pd
from django.utils import timezone

from egtei_site.accounts.models import Party, User
from egtei_site.language import _, conventions
from questionnaires.answers.cover import Cover
from questionnaires.answers.numbers import NOTATION_KEYS
from questionnaires.answers.planned_years import planned_years
from questionnaires.method import rebasing
from questionnaires.method.key_figures import slips
from questionnaires.method.potential import Part
from questionnaires.models import Round
from questionnaires.reports import tidy
from questionnaires.reports.result_rows import figures_and_cost_status, result_labels
from questionnaires.services import dossiers, results, workflow
from questionnaires.services.dossiers import Dossier, Snapshot
from sectors.definition import SectorDefinition


class PartySums:
    """Like a `Consolidation`, for the Party's sectors that this person answers for."""

    def __init__(self, round_: Round, party: Party, user: User, *, with_confidential: bool) -> None:
        self.round = round_
        self.party = party
        self.with_confidential = with_confidential
        self.dossiers = dossiers.of_party(round_, party, user)
        self._states = {d.round_sector.slug: self._state(d) for d in self.dossiers}
        self._counted = [
            dossier
            for dossier in self.dossiers
            if self._states[dossier.round_sector.slug] == tidy.FIGURES_GIVEN
        ]

    def _state(self, dossier: Dossier) -> str:
        """What the sector counts with: figures, or the reason why it has none."""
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
        party = self.party
        status = _("Current answers, drafts included")
        now = timezone.localtime()
        return Cover(now, party.code, str(party), self.round.name, status, dossiers.is_demo())

    @property
    def editions(self) -> list[SectorDefinition]:
        return [dossier.current.questionnaire.sector for dossier in self._counted]

    def snapshots(self, pollutant: str) -> list[tuple[Dossier, Snapshot]]:
        """The questionnaires in this pollutant's totals."""
        return [
            (dossier, dossier.current)
            for dossier, sector in zip(self._counted, self.editions, strict=True)
            if sector.pollutant_name == pollutant
        ]

    def parts(self, year: int, pollutant: str) -> list[Part]:
        """The Party's name, the sector and the abatement options, for this pollutant's sectors."""
        return [
            (
                str(self.party),
                snapshot.questionnaire.sector,
                results.abatement_options_of(snapshot, year, self.round.terms),
            )
            for _dossier, snapshot in self.snapshots(pollutant)
        ]

    @cached_property
    def sums(self) -> tidy.TidyTables:
        terms = self.round.terms
        name = self.party.name
        rows = []
        rebased = set()
        marked = set()
        plans = []
        for dossier, sector in zip(self._counted, self.editions, strict=True):
            snapshot = dossier.current
            number = snapshot.version.number if snapshot.version else None
            whose = (self.party.code, name, sector.slug, number)
            labels = result_labels(sector.original, terms)
            assessment = rebasing.rebased(snapshot.assessment, terms)
            if plan := planned_years(assessment):
                plans.append(tidy.SectorPlan(self.party.code, name, sector, plan))
            for year, result in assessment.years.items():
                own_ci = snapshot.assessment.emissions_with_own_ci(year)
                figures = figures_and_cost_status(result.total)
                rows.append((*whose, year, sector.activity_unit, *figures, *labels, own_ci))
            if rebasing.differs(snapshot.questionnaire.terms, terms):
                rebased.add((sector.slug, name))
            if workflow.is_confidential(dossier, dossier.current):
                marked.add((sector.slug, name))
        columns = {n: tidy.STATUS[n] for n in ("party_name", "sector", "counts_with")}
        return tidy.TidyTables(
            sectors={d.round_sector.slug: d.current.questionnaire.sector for d in self.dossiers},
            totals=tidy.frame(rows, tidy.WORKING_TOTALS),
            results=pd.DataFrame(),
            answers=pd.DataFrame(),
            status=tidy.frame([(name, *state) for state in self._states.items()], columns),
            terms=terms,
            rebased=rebased,
            marked=marked,
            notes=[
                *self._slip_notes(),
                *self._error_notes(),
                *self._plan_notes(plans),
                *self._confidential_notes(),
            ],
            plans=plans,
            party=self.party.code,
        )

    def _slip_notes(self) -> list[str]:
        """By the Party's own answers alone, since drafts are not compared with other Parties."""
        return tidy.probably_wrong_notes(
            [str(d.round_sector) for d in self._counted if slips(d.current.assessment)]
        )

    def _error_notes(self) -> list[str]:
        sectors = (dossier.round_sector for dossier in self.dossiers)
        names = conventions.listed(str(s) for s in sectors if self._states[s.slug] == tidy.IN_ERROR)
        if not names:
            return []
        return [_("Not counted, because answers are missing or in error: {names}.", names=names)]

    def _plan_notes(self, plans: list[tidy.SectorPlan]) -> list[str]:
        calculated = {plan.sector.slug for plan in plans}
        names = conventions.listed(
            str(dossier.round_sector)
            for dossier in self._counted
            if dossier.current.assessment.has_plan and dossier.round_sector.slug not in calculated
        )
        note = _("Counted without its plan, which has errors: {names}.", names=names)
        return [note] if names else []

    def _confidential_notes(self) -> list[str]:
        names = conventions.listed(str(dossier.round_sector) for dossier in self.confidential)
        if not names:
            return []
        if self.with_confidential:
            return [
                _("Confidential figures are included, so do not share them: {names}.", names=names)
            ]
        return [_("Confidential, and left out of every total: {names}.", names=names)]
