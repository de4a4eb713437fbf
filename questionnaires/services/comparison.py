"""Two rounds side by side, by Party and sector, in the money of the first."""

from dataclasses import dataclass
from typing import NamedTuple

from egtei_site.language import _
from egtei_site.language.conventions import alphabetical
from questionnaires.answers.result_figures import in_words
from questionnaires.models import Round
from questionnaires.reports.tidy import CONFIDENTIAL, TidyTables, rows_of
from questionnaires.services import results, rounds
from questionnaires.services.consolidation import Consolidation


class Side(NamedTuple):
    """One round's figures for a Party and sector, in t/y and €/y."""

    emissions: float | None = None
    annual_cost: float | None = None
    cost_status: str = ""
    is_marked: bool = False  # confidential, and shown all the same

    @property
    def is_hidden(self) -> bool:
        return self.cost_status == CONFIDENTIAL

    @property
    def status_text(self) -> str:
        return in_words(self.cost_status)


class ComparisonRow(NamedTuple):
    party: str
    sector: str
    pollutant: str
    old: Side
    new: Side

    @property
    def emissions_change(self) -> float | None:
        return _change(self.old.emissions, self.new.emissions)

    @property
    def cost_change(self) -> float | None:
        """None unless both costs are complete: two partial ones may leave out different things."""
        is_whole = self.old.cost_status == self.new.cost_status == "complete"
        return _change(self.old.annual_cost, self.new.annual_cost) if is_whole else None


@dataclass(frozen=True)
class Comparison:
    year: int
    other_year: int
    money: str
    rows: list[ComparisonRow]


class _RowKey(NamedTuple):
    party_name: str  # in English
    slug: str
    pollutant: str


def compare(
    round_: Round, other: Round, year: str, other_year: str, *, with_confidential: bool
) -> Comparison:
    """The accepted figures of one year of each round. `other` is the old side.

    A year that a round lacks is replaced by their last common year, or else by its own last.
    """
    versions = results.counting(other, with_submitted=False)
    price_years = {
        *versions.values_list("price_year", flat=True),
        *versions.values_list("sector__price_year", flat=True),
    }
    rounds.require_index(round_, price_years)
    common_years = set(round_.terms.years) & set(other.terms.years)
    new_year = _chosen_year(round_, year, common_years)
    old_year = _chosen_year(other, other_year, common_years)
    new = Consolidation(round_, with_confidential=with_confidential, terms=round_.terms).sums
    old = Consolidation(other, with_confidential=with_confidential, terms=round_.terms).sums
    after = _sides(new, new_year)
    before = _sides(old, old_year)
    names = {slug: sector.name for slug, sector in {**old.sectors, **new.sectors}.items()}
    slugs = list(names)
    keys = sorted(
        before.keys() | after.keys(),
        key=lambda key: (alphabetical(_(key.party_name)), slugs.index(key.slug), key.pollutant),
    )
    rows = [
        ComparisonRow(
            party=_(key.party_name),
            sector=names[key.slug],
            pollutant=key.pollutant,
            old=before.get(key, Side()),
            new=after.get(key, Side()),
        )
        for key in keys
    ]
    return Comparison(new_year, old_year, new.money, rows)


def _chosen_year(round_: Round, asked: str, common_years: set[int]) -> int:
    years = round_.terms.years
    return next((year for year in years if str(year) == asked), max(common_years or years))


def _sides(tables: TidyTables, year: int) -> dict[_RowKey, Side]:
    found = {
        _RowKey(name, slug, pollutant): Side(cost_status=CONFIDENTIAL)
        for _code, name, slug, pollutant in tables.hidden
    }
    totals = tables.totals[tables.totals["year"] == year]
    columns = ["party_name", "sector", "pollutant", "emissions", "annual_cost", "cost_status"]
    for name, slug, pollutant, emissions, cost, status in rows_of(totals, columns):
        is_marked = (slug, name) in tables.marked
        found[_RowKey(name, slug, pollutant)] = Side(emissions, cost, status, is_marked)
    return found


def _change(old: float | None, new: float | None) -> float | None:
    return None if old is None or new is None else round(new - old, 6)
