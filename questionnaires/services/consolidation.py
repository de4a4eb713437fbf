"""A round's versions across Parties, sectors and years, as pandas tables."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from itertools import chain, product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from django.db.models import BooleanField, ExpressionWrapper, prefetch_related_objects
from django.utils import timezone

from egtei_site.accounts.languages import speaking
from egtei_site.accounts.models import Party
from egtei_site.language import ENGLISH, _, conventions
from questionnaires.answers import stored_results
from questionnaires.answers.cover import Cover
from questionnaires.answers.numbers import NOTATION_KEYS
from questionnaires.answers.result_figures import FIGURES, cost_status
from questionnaires.method import rebasing
from questionnaires.method.emissions import Outcome
from questionnaires.method.potential import AbatementOptions
from questionnaires.method.rate_rules import is_set_aside
from questionnaires.method.terms import Terms
from questionnaires.models import Event, NotationKey, Round, Version, YearTotal
from questionnaires.reports import tidy
from questionnaires.reports.sums import LABELS, RESULT_BASIS, SHARED
from questionnaires.services import board, dossiers, results
from questionnaires.services.dossiers import Dossier, Snapshot
from sectors import editions
from sectors.definition import Label, SectorDefinition
from sectors.models import Sector, combination_names

_OF_A_VERSION = (
    "party",
    "party_name",
    "sector",
    "version",
    "activity_unit",
    *RESULT_BASIS,
    *LABELS,
)
_C = NotationKey.CONFIDENTIAL.value
_WORDS = ("party", "party_name", "sector", "activity_unit", "pollutant", *LABELS)
_ON_THE_PAGE = (
    "activity",
    "unabated_emissions",
    "emissions",
    "annual_cost",
    "costed_abatement",
    *SHARED,
)


class Basis(StrEnum):
    ACCEPTED = "accepted"
    LATEST = "latest"

    @property
    def label(self) -> str:
        if self is Basis.ACCEPTED:
            return _("Accepted versions")
        return _("Accepted and submitted versions")


@dataclass(frozen=True)
class Contribution:
    dossier: Dossier
    version: Version | None
    is_hidden: bool = False  # because it is confidential

    @property
    def has_figures(self) -> bool:
        return self.version is not None and not (self.version.notation_key or self.is_hidden)


class _Counted(NamedTuple):
    pk: int
    party: str
    slug: str
    number: int
    edition: int  # its primary key
    notation_key: str
    is_overtaken: bool
    is_confidential: bool
    is_on_own_terms: bool


class Consolidation:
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
    ) -> None:
        """`detailed` also gathers each combination's results and every answer.

        `terms` gives the sums in other money than the round's. `party` and `slugs` narrow them.
        """
        self.round, self.basis, self._detailed = round_, basis, detailed
        self.with_confidential, self.terms = with_confidential, terms or round_.terms
        self._versions = results.counting(round_, with_submitted=basis is Basis.LATEST)
        self._party, self._parties, self._sectors = party, Party.objects.all(), round_.sectors.all()
        if party:
            self._parties = self._parties.filter(code=party)
            self._versions = self._versions.filter(submission__participation__party=party)
        if slugs is not None:
            self._sectors = self._sectors.filter(slug__in=slugs)
            self._versions = self._versions.filter(submission__round_sector__slug__in=slugs)

    @cached_property
    def contributions(self) -> list[Contribution]:
        sectors, found = Sector.objects.in_bulk(), []
        for dossier in dossiers.of_round(self.round, list(self._parties)):
            if dossier.round_sector.slug not in self._asked:
                continue
            submission = dossier.submission
            accepted = self.basis is Basis.ACCEPTED
            version = submission.accepted_version if accepted else submission.standing_version
            if version:
                version.sector = sectors[version.sector_id]
            is_hidden = bool(version and version.is_confidential and not self.with_confidential)
            found.append(Contribution(dossier, version, is_hidden))
        return found

    @property
    def cover(self) -> Cover:
        status = self.basis.label
        if self.with_confidential and (self.has_marked or (self._detailed and self.confidential)):
            status = ", ".join((status, _("WITH CONFIDENTIAL FIGURES")))
        made_at = timezone.localtime(self._fixed_at())
        name = _(self.party_names[self._party]) if self._party else ""
        return Cover(made_at, self._party, name, self.round.name, status, dossiers.is_demo())

    def _fixed_at(self) -> datetime | None:
        """A closed round's files bear the date of its last change, and so stay the same."""
        if not (closed_at := self.round.closed_at):
            return None
        later = Event.objects.filter(participation__round=self.round, at__gt=closed_at).first()
        return later.at if later else closed_at

    @cached_property
    def confidential(self) -> list[tuple[str, str]]:
        """The Party's code and the slug of each version that is so, or declared so."""
        rows = self._counted.values()
        return [(r.party, r.slug) for r in rows if r.is_confidential or r.notation_key == _C]

    @property
    def has_marked(self) -> bool:
        """Whether confidential figures are in its sums."""
        return any(row.is_confidential for row in self._with_figures)

    @property
    def confidential_notes(self) -> list[str]:
        marked = [r for r in self._counted.values() if r.is_confidential]
        if not self.with_confidential:
            count = len(self.confidential)
            return (
                [
                    _(
                        "Confidential (C), and left out of every total: {count} of the "
                        "questionnaires.",
                        count=count,
                    )
                ]
                if count
                else []
            )
        names = conventions.listed(
            f"{_(self.party_names[r.party])}, {self.sectors[r.slug].name}" for r in marked
        )
        return (
            [_("Confidential figures are included, so do not share them: {names}.", names=names)]
            if names
            else []
        )

    def snapshots(self) -> Iterator[tuple[Dossier, Snapshot]]:
        """One at a time, so that a large round never holds all of its results in memory."""
        prefetch_related_objects([c.version for c in self.contributions if c.version], "results")
        for contribution in self.contributions:
            if contribution.version and contribution.has_figures:
                yield contribution.dossier, Snapshot.of(contribution.version)

    @cached_property
    def party_names(self) -> dict[str, str]:
        """In English, as the tidy tables have them."""
        return dict(self._parties.values_list("code", "name"))

    @cached_property
    def _asked(self) -> dict[str, int]:
        return dict(self._sectors.values_list("slug", "sector"))

    @cached_property
    def _counted(self) -> dict[int, _Counted]:
        """By primary key, in the order of the Parties and then of the sectors."""
        rows = self._versions.values_list(
            *("pk", "submission__participation__party", "submission__round_sector__slug"),
            *("number", "sector", "notation_key", "is_overtaken", "is_confidential"),
            ExpressionWrapper(results.on_own_terms(self.terms), BooleanField()),
        )
        by_place = {(row[1], row[2]): _Counted(*row) for row in rows}
        for place, row in by_place.items():
            if row.is_confidential and not self.with_confidential:
                by_place[place] = row._replace(notation_key=_C)
        places = product(self.party_names, self._asked)
        return {by_place[place].pk: by_place[place] for place in places if place in by_place}

    @cached_property
    def _with_figures(self) -> list[_Counted]:
        return [row for row in self._counted.values() if not row.notation_key]

    @cached_property
    def _editions(self) -> dict[int, Sector]:
        wanted = {*self._asked.values(), *(row.edition for row in self._counted.values())}
        labels = ("slug", "name", "pollutant", "activity", "classification", "created_at")
        return Sector.objects.only(*labels, "translations").in_bulk(wanted)

    @cached_property
    def sectors(self) -> dict[str, Sector]:
        """Each in the edition of its earliest version, so that no later one renames a figure."""
        latest_first = sorted(self._with_figures, reverse=True)
        labels = self._asked | {row.slug: row.edition for row in latest_first}
        return {slug: self._editions[edition].in_language() for slug, edition in labels.items()}

    @property
    def parties(self) -> dict[str, str]:
        """Those with figures."""
        return {row.party: self.party_names[row.party] for row in self._with_figures}

    @cached_property
    def rebased(self) -> set[tuple[str, str]]:
        """The slug and the Party of each version that was frozen on other terms."""
        moved = (row for row in self._with_figures if not row.is_on_own_terms)
        return {(row.slug, self.party_names[row.party]) for row in moved}

    def abatement_options(
        self, year: int, wanted: Callable[[str, Label], bool]
    ) -> Iterator[tuple[str, Label, AbatementOptions]]:
        """Of the versions that are `wanted` by their Party's code and their sector.

        The names are in the current language.
        """
        rows = [row for row in self._with_figures if wanted(row.party, self._editions[row.edition])]
        found = results.stored_abatement_options(
            {r.pk: r.is_on_own_terms for r in rows}, self.terms, year
        )
        for row in rows:
            yield _(self.party_names[row.party]), self._named_editions[row.edition], found[row.pk]

    @cached_property
    def _named_editions(self) -> dict[int, Sector]:
        """With the names of their combinations, from one query."""
        for pk, names in combination_names(self._editions).items():
            self._editions[pk].combination_names = names
        return {pk: sector.in_language() for pk, sector in self._editions.items()}

    def parts(self, year: int, pollutant: str) -> list[tuple[str, Label, AbatementOptions]]:
        """The abatement options of the versions that its totals of this pollutant count."""

        def is_counted(party: str, sector: Label) -> bool:
            is_member = bool(self._party) or party != tidy.UNION
            return is_member and sector.pollutant_name == pollutant

        return list(self.abatement_options(year, is_counted))

    @property
    def editions(self) -> list[SectorDefinition]:
        """Those that its figures rest on, in the order of the sectors."""
        used = sorted({(row.slug, row.edition) for row in self._with_figures})
        used.sort(key=lambda item: list(self._asked).index(item[0]))
        whole = Sector.objects.in_bulk([pk for _slug, pk in used])
        return [editions.read(whole[pk]) for _slug, pk in used]

    def version_number(self, party: str, slug: str) -> int:
        return next(r.number for r in self._with_figures if (r.party, r.slug) == (party, slug))

    @cached_property
    def sums(self) -> tidy.TidyTables:
        """No more than the page of sums shows, which is quick to gather."""
        return self._sums(_ON_THE_PAGE)

    def _sums(self, figures: Sequence[str]) -> tidy.TidyTables:
        given = {
            (row.party, row.slug): NOTATION_KEYS.get(row.notation_key, tidy.FIGURES_GIVEN)
            for row in self._counted.values()
        }
        status = [
            (name, slug, given.get((code, slug), tidy.MISSING))
            for (code, name), slug in product(self.party_names.items(), self._asked)
        ]
        columns = {n: tidy.STATUS[n] for n in ("party_name", "sector", "counts_with")}
        return tidy.TidyTables(
            sectors=self.sectors,
            totals=self._totals(("year", *figures, "cost_status")),
            results=pd.DataFrame(),
            answers=pd.DataFrame(),
            status=tidy.frame(status, columns),
            terms=self.terms,
            party=self._party,
            rebased=self.rebased,
            notes=self.confidential_notes,
            marked={
                (r.slug, self.party_names[r.party]) for r in self._with_figures if r.is_confidential
            },
            hidden=[
                (
                    r.party,
                    self.party_names[r.party],
                    r.slug,
                    self._editions[r.edition].pollutant_name,
                )
                for r in self._counted.values()
                if r.notation_key == _C
            ],
            to_recalculate={
                (r.slug, self.party_names[r.party]) for r in self._with_figures if r.is_overtaken
            },
        )

    def _totals(self, of_a_year: Sequence[str]) -> pd.DataFrame:
        terms, versions = self.terms, {r.pk: r.is_on_own_terms for r in self._with_figures}
        stored = results.rows(YearTotal, versions, terms, [*of_a_year, "shared_errors"])
        owners = []
        for counted in self._with_figures:
            sector, name = self._editions[counted.edition], self.party_names[counted.party]
            whose = (counted.party, name, counted.slug, counted.number, sector.activity_unit)
            owners.append((*whose, *meaning(sector, terms)))
        rows = [stored[counted.pk] for counted in self._with_figures]
        # What a version's years have in common is typed once, and then repeated.
        table = tidy.frame(owners, {n: tidy.TOTALS[n] for n in _OF_A_VERSION})
        table = table.astype(dict.fromkeys(_WORDS, "category"))
        table = table.take(np.repeat(table.index, list(map(len, rows)))).reset_index(drop=True)
        flat = list(chain.from_iterable(rows))
        errors = stored_results.read_shared_errors([row[-1] for row in flat])
        shared = pd.DataFrame(errors, columns=list(SHARED.values()))
        figures = tidy.frame(flat, {n: tidy.TOTALS[n] for n in of_a_year})
        return pd.concat([table, figures, shared], axis=1)

    @cached_property
    def tables(self) -> tidy.TidyTables:
        sums = self._sums(FIGURES)
        sectors = {slug: editions.read(row).in_language() for slug, row in self.sectors.items()}
        with speaking(ENGLISH):
            return replace(self._in_detail(sums), sectors=sectors)

    def _in_detail(self, sums: tidy.TidyTables) -> tidy.TidyTables:
        terms = self.terms
        totals = sums.totals.astype(dict.fromkeys(_WORDS, str))
        lines: list[tuple[Any, ...]] = []
        answers: list[tuple[Any, ...]] = []
        for dossier, snapshot in self.snapshots() if self._detailed else ():
            assert snapshot.version is not None
            sector = snapshot.questionnaire.sector
            unit = sector.activity_unit
            whose = (dossier.party.code, dossier.party.name, sector.slug, snapshot.version.number)
            labels = meaning(sector, terms)
            for year, result in rebasing.rebased(snapshot.assessment, terms).years.items():
                for item in sector.combinations:
                    place = (year, item.ric, item.code, sector.name_of(item), unit)
                    figures = figures_of(result.combinations[item.code])
                    lines.append((*whose, *place, *figures, *labels))
            price_year = snapshot.version.price_year
            answers += [(*whose, *answer, price_year) for answer in _answers(snapshot)]
        return replace(
            sums,
            totals=totals[[*tidy.TOTALS, *SHARED.values()]],
            results=sums.with_hidden(tidy.frame(lines, tidy.RESULTS)),
            answers=tidy.frame(answers, tidy.ANSWERS),
            status=pd.DataFrame(
                (_status(c, not self.with_confidential) for c in self.contributions),
                columns=list(tidy.STATUS),
            ),
        )


def meaning(sector: Label, terms: Terms) -> tuple[Any, ...]:
    """A version's result basis in the sums, and the labels of its own edition."""
    return (
        sector.pollutant_name,
        terms.price_year,
        float(terms.interest_rate),
        sector.name,
        sector.nfr,
    )


def figures_of(outcome: Outcome) -> tuple[Any, ...]:
    values = (getattr(outcome, name) for name in FIGURES)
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


def _status(contribution: Contribution, is_for_others: bool) -> tuple[Any, ...]:
    dossier, version = contribution.dossier, contribution.version
    whose = (dossier.party.code, dossier.party.name, dossier.round_sector.slug)
    state = board.Standing(dossier).label
    if contribution.is_hidden or (version and version.notation_key == _C and is_for_others):
        return (*whose, state, "confidential", None, None, "", "", "", "")
    if version is None:
        return (*whose, state, tidy.MISSING, None, None, "", "", "", "")
    return (
        *whose,
        state,
        NOTATION_KEYS.get(version.notation_key, tidy.FIGURES_GIVEN),
        version.number,
        version.sector.edition,
        f"{timezone.localdate(version.submitted_at)}",
        "yes" if version.late else "no",
        "yes" if version.on_behalf else "no",
        version.notation_reason,
    )
