"""Holds a questionnaire against the Party's last round and its official inventory."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from statistics import median

from egtei_site.accounts.models import User
from egtei_site.language import N_, _, conventions, ngettext
from questionnaires.method.assessment import Assessment
from questionnaires.method.display import significant
from questionnaires.models import OfficialTotal, Round, Version, YearTotal
from questionnaires.models.results import OWN_TERMS
from questionnaires.services import results
from questionnaires.services.dossiers import Dossier, Snapshot
from sectors import differences
from sectors.models import Sector

# How many times larger or smaller is worth a look.
FROM_LAST_ROUND, FROM_ANOTHER_YEAR, FROM_OTHER_SHARES = 2, 3, 10
FEWEST_SHARES, MOST_YEARS_APART = 3, 5
# GNFR E_Solvents. Asphalt, 2D3b and c, belongs to industry.
_SOLVENTS = re.compile(r"2D3(?![BC])|2G")
_DOUBTS = {
    "activity": N_("Activity in {year}: {new} {unit}, against {old} for {old_year} in {round}."),
    "emissions": N_("Emissions in {year}: {new} {unit}, against {old} for {old_year} in {round}."),
}


def against_last_round(now: Assessment, earlier: Version) -> Iterator[str]:
    """For the activity and the emissions, the year that differs most."""
    then = Snapshot.of(earlier).assessment
    sector = now.questionnaire.sector
    if differences.changed_units(then.questionnaire.sector.original, sector.original):
        return
    pairs = [(year, year) for year in now.years if year in then.years]
    limit = FROM_LAST_ROUND if pairs else FROM_ANOTHER_YEAR
    pairs = pairs or [min(((a, b) for a in now.years for b in then.years), key=_gap)]
    for name, unit in (("activity", sector.activity_unit), ("emissions", "t/y")):
        found = [
            (getattr(now.years[a].total, name), getattr(then.years[b].total, name), a, b)
            for a, b in pairs
        ]
        known = [row for row in found if row[0] is not None and row[1] is not None]
        if not known:
            continue
        new, old, year, old_year = max(known, key=lambda row: _times(*row[:2]))
        if _times(new, old) > limit:
            yield _(
                _DOUBTS[name],
                year=year,
                new=significant(new, 3),
                unit=conventions.unit(unit),
                old=significant(old, 3),
                old_year=old_year,
                round=earlier.submission.participation.round,
            )


def _gap(years: tuple[int, int]) -> tuple[int, int]:
    return abs(years[0] - years[1]), -years[0]


def _times(one: Decimal | float, other: Decimal | float) -> float:
    low, high = sorted((float(one), float(other)))
    if not low:
        return float("inf") if high else 1
    return high / low


@dataclass(frozen=True)
class Share:
    """In tonnes, and in % of the official total."""

    year: int
    official: OfficialTotal
    own: float
    together: float
    sectors: int
    usual: float | None  # the median of the other Parties' shares of this sector

    @property
    def per_cent(self) -> float:
        return 100 * self.own / (self.official.tonnes or 1)

    @property
    def per_cent_together(self) -> float:
        return 100 * self.together / (self.official.tonnes or 1)

    @property
    def flags(self) -> list[str]:
        found = [self._above_the_total()] if self.per_cent_together > 100 else []
        if self.usual and _times(self.per_cent, self.usual) > FROM_OTHER_SHARES:
            found.append(
                _(
                    "This sector is {share} % of the solvent emissions that were officially "
                    "reported for {year}. In the other Parties it is typically {usual} %.",
                    share=_shown(self.per_cent),
                    year=self.official.year,
                    usual=_shown(self.usual, 1),
                )
            )
        return found

    def _above_the_total(self) -> str:
        parts = {"share": _shown(self.per_cent_together), "year": self.official.year}
        if self.sectors == 1:
            return _(
                "This sector is {share} % of the solvent emissions that were officially reported "
                "for {year}: more than all of them.",
                **parts,
            )
        return ngettext(
            "This {count} sector is {share} % of the solvent emissions that were officially "
            "reported for {year}: more than all of them.",
            "These {count} sectors are {share} % of the solvent emissions that were officially "
            "reported for {year}: more than all of them.",
            self.sectors,
            **parts,
        )


def _shown(value: float, digits: int = 3) -> str:
    return significant(Decimal(value), digits)


class Inventory:
    """A round's submitted solvent emissions beside the official ones, gathered once for many."""

    def __init__(self, round_: Round) -> None:
        self.official: dict[str, dict[int, OfficialTotal]] = defaultdict(dict)
        for total in OfficialTotal.objects.filter(tonnes__gt=0):
            self.official[total.party_id][total.year] = total
        # By Party, slug and year.
        self.tonnes: dict[str, dict[str, dict[int, float]]] = defaultdict(lambda: defaultdict(dict))
        self.confidential = set()
        if not self.official:
            return
        editions = [
            s.pk
            for s in Sector.objects.only("pollutant", "classification")
            if _is_solvents(s.pollutant_name, s.nfr)
        ]
        versions = results.counting(round_, with_submitted=True).filter(sector__in=editions)
        rows = YearTotal.objects.filter(version__in=versions.values("pk"), terms=OWN_TERMS).exclude(
            emissions=None
        )
        for party, slug, is_confidential, year, emissions in rows.values_list(
            *("version__submission__participation__party", "version__sector__slug"),
            *("version__is_confidential", "year", "emissions"),
        ):
            self.tonnes[party][slug][year] = emissions or 0
            if is_confidential:
                self.confidential.add((party, slug))

    def share(self, party: str, assessment: Assessment, by: User) -> Share | None:
        """Beside the Party's submitted sectors that this person may see."""
        sector = assessment.questionnaire.sector
        own = {
            y: float(r.total.emissions)
            for y, r in assessment.years.items()
            if r.total.emissions is not None
        }
        if not _is_solvents(sector.pollutant_name, sector.nfr) or not (
            years := self._years(party, own)
        ):
            return None
        year, official = years[0], self.official[party][years[1]]
        others = [
            by_year[year]
            for slug, by_year in self.tonnes[party].items()
            if slug != sector.slug and year in by_year and by.answers_for(slug)
        ]
        shares = list(self._shares_of_others(party, sector.slug))
        usual = median(shares) if len(shares) >= FEWEST_SHARES else None
        return Share(year, official, own[year], own[year] + sum(others), len(others) + 1, usual)

    def _shares_of_others(self, party: str, slug: str) -> Iterator[float]:
        for other, by_slug in self.tonnes.items():
            is_usable = (
                other != party and slug in by_slug and (other, slug) not in self.confidential
            )
            if is_usable and (years := self._years(other, by_slug[slug])):
                yield 100 * by_slug[slug][years[0]] / (self.official[other][years[1]].tonnes or 1)

    def _years(self, party: str, answered: Iterable[int]) -> tuple[int, int] | None:
        """The latest year that both have, or else the two that lie closest."""
        official = self.official.get(party, {})
        if common := [year for year in answered if year in official]:
            return max(common), max(common)
        nearest = min(((a, b) for a in answered for b in official), key=_gap, default=None)
        return nearest if nearest and _gap(nearest)[0] <= MOST_YEARS_APART else None


def _is_solvents(pollutant: str, nfr: str) -> bool:
    return pollutant == "NMVOC" and bool(_SOLVENTS.match(re.sub(r"[\s.]", "", nfr.upper())))


def share(dossier: Dossier, snapshot: Snapshot, by: User) -> Share | None:
    if not OfficialTotal.objects.filter(party=dossier.party).exists():
        return None
    return Inventory(dossier.round).share(dossier.party.code, snapshot.assessment, by)
