"""Two rounds side by side, by Party and sector, in the money of the first."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from egtei_site.language import _
from egtei_site.language.conventions import alphabetical
from questionnaires.answers.result_figures import in_words
from questionnaires.models import Round
from questionnaires.reports.tidy import CONFIDENTIAL, TidyTables, rows_of
from questionnaires.services import results, rounds
from questionnaires.services.consolidation import Consolidation


class Side(NamedTuple):
    emissions: float | None = None
    annual_cost: float | None = None
    cost_status: str = ""
    is_marked: bool = False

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
        """Two partial costs may leave out different things."""
        is_whole = self.old.cost_status == self.new.cost_status == "complete"
        return _change(self.old.annual_cost, self.new.annual_cost) if is_whole else None


@dataclass(frozen=True)
class Comparison:
    year: int
    other_year: int
    money: str
    rows: list[ComparisonRow]


def compare(
    round_: Round, other: Round, year: str, other_year: str, *, with_confidential: bool
) -> Comparison:
    """In place of a year that a round lacks: their last common one, or else its own last."""
    terms = round_.terms
    frozen = results.counting(other, with_submitted=False)
    needed = {
        *frozen.values_list("price_year", flat=True),
        *frozen.values_list("sector__price_year", flat=True),
    }
    rounds.require_index(round_, needed)
    common = sorted(set(terms.years) & set(other.terms.years))
    years = [
        next((y for y in side.terms.years if str(y) == asked), (common or side.terms.years)[-1])
        for side, asked in ((round_, year), (other, other_year))
    ]
    new, old = (
        Consolidation(side, with_confidential=with_confidential, terms=terms).sums
        for side in (round_, other)
    )
    after, before = _sides(new, years[0]), _sides(old, years[1])
    names = {slug: sector.name for slug, sector in {**old.sectors, **new.sectors}.items()}
    order = list(names)
    places = sorted(
        before.keys() | after.keys(), key=lambda p: (alphabetical(_(p[0])), order.index(p[1]), p[2])
    )
    rows = [
        ComparisonRow(_(p[0]), names[p[1]], p[2], before.get(p, Side()), after.get(p, Side()))
        for p in places
    ]
    return Comparison(years[0], years[1], new.money, rows)


def _sides(tables: TidyTables, year: int) -> dict[tuple[Any, ...], Side]:
    found = {
        (name, slug, of): Side(cost_status=CONFIDENTIAL) for _code, name, slug, of in tables.hidden
    }
    columns = ["party_name", "sector", "pollutant", "emissions", "annual_cost", "cost_status"]
    for name, slug, of, emissions, cost, status in rows_of(
        tables.totals[tables.totals["year"] == year], columns
    ):
        found[name, slug, of] = Side(emissions, cost, status, (slug, name) in tables.marked)
    return found


def _change(old: float | None, new: float | None) -> float | None:
    return None if old is None or new is None else round(new - old, 6)
