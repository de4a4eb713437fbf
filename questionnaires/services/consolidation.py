"""A round's versions across Parties, sectors and years, as pandas tables."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import Any

import pandas as pd
from django.utils import timezone

from egtei_site.accounts.models import Party
from questionnaires.exchange import consolidated
from questionnaires.exchange.cover import Cover
from questionnaires.exchange.outcomes import cost_status
from questionnaires.method.emissions import Outcome
from questionnaires.method.rate_rules import is_set_aside
from questionnaires.models import Round, Version
from questionnaires.services import board, dossiers
from questionnaires.services.dossiers import Dossier, Snapshot
from sectors.models import Sector


class Basis(StrEnum):
    ACCEPTED = "accepted"
    LATEST = "latest"

    @property
    def label(self) -> str:
        return "Accepted versions" if self is Basis.ACCEPTED else "Accepted and submitted versions"


@dataclass(frozen=True)
class Contribution:
    dossier: Dossier
    version: Version | None

    @property
    def has_figures(self) -> bool:
        return self.version is not None and not self.version.notation_key


class Consolidation:
    def __init__(
        self, round_: Round, basis: Basis = Basis.ACCEPTED, *, detailed: bool = False
    ) -> None:
        """`detailed` also gathers each combination's results and every answer."""
        self.round, self.basis, self._detailed = round_, basis, detailed
        sectors = Sector.objects.in_bulk()
        self.contributions = []
        for dossier in dossiers.of_round(round_, list(Party.objects.all())):
            submission = dossier.submission
            accepted = basis is Basis.ACCEPTED
            version = submission.accepted_version if accepted else submission.standing_version
            if version:
                version.sector = sectors[version.sector_id]
            self.contributions.append(Contribution(dossier, version))

    @property
    def cover(self) -> Cover:
        now, name = timezone.localtime(), self.round.name
        return Cover(now, round_name=name, status=self.basis.label, invented=dossiers.is_demo())

    def snapshots(self) -> Iterator[tuple[Dossier, Snapshot]]:
        """One at a time, so that a large round never holds all of its results in memory."""
        for contribution in self.contributions:
            if contribution.version and contribution.has_figures:
                yield contribution.dossier, Snapshot.of(contribution.version)

    @cached_property
    def tables(self) -> consolidated.Tables:
        totals: list[tuple[Any, ...]] = []
        results: list[tuple[Any, ...]] = []
        answers: list[tuple[Any, ...]] = []
        for dossier, snapshot in self.snapshots():
            assert snapshot.version is not None
            sector = snapshot.questionnaire.sector
            unit = sector.activity_unit
            whose = (dossier.party.code, dossier.party.name, sector.slug, snapshot.version.number)
            for year, result in snapshot.assessment.years.items():
                totals.append((*whose, year, unit, *_figures(result.total)))
                if self._detailed:
                    results += [
                        (*whose, year, c.ric, c.code, sector.name_of(c), unit, *_figures(line))
                        for c in sector.combinations
                        for line in [result.combinations[c.code]]
                    ]
            if self._detailed:
                answers += [(*whose, *answer) for answer in _answers(snapshot)]
        asked = dict.fromkeys(c.dossier.round_sector for c in self.contributions)
        return consolidated.Tables(
            sectors={item.slug: item.questionnaire.sector for item in asked},
            totals=consolidated.frame(totals, consolidated.TOTALS),
            results=consolidated.frame(results, consolidated.RESULTS),
            answers=consolidated.frame(answers, consolidated.ANSWERS),
            status=pd.DataFrame(
                map(_status, self.contributions), columns=list(consolidated.STATUS)
            ),
        )


def _figures(outcome: Outcome) -> tuple[Any, ...]:
    values = (getattr(outcome, name) for name in consolidated.FIGURES)
    return (*map(_float, values), cost_status(outcome))


def _float(value: Decimal | None) -> float | None:
    return None if value is None else float(value)


def _answers(snapshot: Snapshot) -> Iterator[tuple[Any, ...]]:
    questionnaire, counting = snapshot.questionnaire, snapshot.assessment.rates_table
    numbers = snapshot.assessment.inputs.answers.numbers
    for address, text in snapshot.texts.items():
        if not is_set_aside(address, counting):
            question, number = questionnaire.questions[address], numbers.get(address)
            table = questionnaire.table_numbers[question.table]
            words = text if number is None else ""
            yield table, *address, _float(number), question.unit, _float(question.default), words


def _status(contribution: Contribution) -> tuple[Any, ...]:
    dossier, version = contribution.dossier, contribution.version
    whose = (dossier.party.code, dossier.party.name, dossier.round_sector.slug)
    state = board.Standing(dossier).label
    if version is None:
        return (*whose, state, consolidated.MISSING, None, None, "", "", "", "")
    return (
        *whose,
        state,
        version.get_notation_key_display().lower() or consolidated.FIGURES_GIVEN,
        version.number,
        version.sector.edition,
        f"{timezone.localdate(version.submitted_at)}",
        "yes" if version.late else "no",
        "yes" if version.on_behalf else "no",
        version.notation_reason,
    )
