"""Sums over Parties or sectors. None mixes pollutants, price years or interest rates."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from egtei_site.language import ngettext
from questionnaires.answers.result_figures import FIGURES
from questionnaires.answers.table_layout import NOT_AVAILABLE
from questionnaires.method.emissions import COST_PARTS

RESULT_BASIS = ("pollutant", "price_year", "interest_rate")
LABELS = ("sector_name", "nfr")
# For each standard deviation, the column that says which parts of it come from which defaults.
SHARED = {"emissions_sd": "shared_emissions", "annual_cost_sd": "shared_costs"}
OWN_CI = "emissions_with_own_ci"
# Columns that the sums need, and that no export has.
WORKING = (*SHARED.values(), OWN_CI)
_NOUNS = {"party": "Parties", "sector": "sectors", "questionnaire": "questionnaires"}


@dataclass(frozen=True)
class Gap:
    """A sum has only `part` of the `whole` number of Parties, sectors or questionnaires."""

    part: int
    whole: int
    of: str  # "party", "sector" or "questionnaire"

    @property
    def for_programs(self) -> str:
        return f"{self.part} of {self.whole} {_NOUNS[self.of]}"

    @property
    def note(self) -> str:
        """Such as “only 3 Parties”. The whole is said once, with the total's coverage."""
        if self.of == "party":
            return ngettext("only {count} Party", "only {count} Parties", self.part)
        if self.of == "sector":
            return ngettext("only {count} sector", "only {count} sectors", self.part)
        return ngettext("only {count} questionnaire", "only {count} questionnaires", self.part)


def add_up(totals: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Sum the rows by these columns and their result basis, sorted by them.

    A figure that no row has stays missing. The columns `parties` and `questionnaires` count those
    whose emissions are known.
    """
    keys = [*keys, *(name for name in RESULT_BASIS if name in totals and name not in keys)]
    figures = [name for name in (*FIGURES, OWN_CI) if name in totals]
    is_counted = totals["emissions"].notna()
    groups = totals.assign(
        # Standard deviations add up as variances.
        **{spread: totals[spread] ** 2 for spread in SHARED},
        lacks_cost=totals["cost_status"] != "complete",
        has_cost=(totals["cost_status"] != NOT_AVAILABLE) & (totals["activity"] > 0),
        questionnaires=is_counted,
        counted_party=totals["party"].where(is_counted),
    ).groupby(keys, observed=True, dropna=False)
    added = groups[[*figures, "lacks_cost", "has_cost", "questionnaires"]].sum(min_count=1)
    # The rest works on plain arrays, since each step on a DataFrame costs more than the sums do.
    missing = np.full(len(added), np.nan)
    sums = dict.fromkeys((*FIGURES, OWN_CI), missing) | {n: added[n].to_numpy() for n in figures}

    for spread, shared in SHARED.items():
        variance = sums[spread]
        # One Party uses each default once, so only a sum over Parties has anything in common.
        if shared in totals and "party" not in keys:
            variance = variance + _shared_variances(totals[shared], groups.ngroup(), len(added))
        sums[spread] = np.sqrt(np.maximum(variance, 0))

    lacks_cost = added["lacks_cost"].to_numpy(bool)
    has_cost = added["has_cost"].to_numpy(bool)
    for name in (*COST_PARTS, "annual_cost_sd", "costed_abatement"):
        sums[name] = np.where(lacks_cost & ~has_cost, np.nan, sums[name])
    sums["emissions_ci"] = _ratio(100 * sums["emissions_sd"], sums["emissions"])
    sums["cost_per_tonne_abated"] = _ratio(sums["annual_cost"], sums["costed_abatement"])
    if "sector" not in keys:
        # Sectors measure their activity in different units.
        sums["activity"] = sums["uncosted_activity"] = missing
    sums["cost_status"] = np.select([~lacks_cost, has_cost], ["complete", "partial"], NOT_AVAILABLE)
    sums["parties"] = groups["counted_party"].nunique().to_numpy()
    sums["questionnaires"] = added["questionnaires"].to_numpy(int)
    return pd.DataFrame({name: added.index.get_level_values(name) for name in keys} | sums)


def _shared_variances(rows: "pd.Series[Any]", groups: "pd.Series[int]", count: int) -> list[float]:
    """What the variance of each group's sum gains because its rows use the same defaults.

    Each row gives the part of its standard deviation that comes from each default. The parts of
    one default move together, so they add up before they are squared.
    """
    by_group: list[dict[str, list[float]]] = [defaultdict(list) for _group in range(count)]
    for row, group in zip(rows.tolist(), groups.tolist(), strict=True):
        by_default = by_group[group]
        for default, part in row.items():
            by_default[default].append(part)
    return [
        sum(sum(parts) ** 2 - math.hypot(*parts) ** 2 for parts in by_default.values())
        for by_default in by_group
    ]


def _ratio(numerators: NDArray[Any], denominators: NDArray[Any]) -> Any:
    return numerators / np.where(denominators > 0, denominators, np.nan)


def with_coverage(
    sums: pd.DataFrame, totals: pd.DataFrame, of: str, within: Sequence[str] = ("pollutant",)
) -> pd.DataFrame:
    """Add `gap` and `covers` to the sums that count fewer Parties or sectors than `totals` has.

    `of` is "party" or "sector". They are counted apart for each value of the columns `within`.
    """
    available = Counter(key[1:] for key in set(_keys(totals, [of, *within])))
    wholes = [available[key] for key in _keys(sums, within)]
    counts = sums["parties" if of == "party" else "questionnaires"]
    gaps = [
        Gap(count, whole, of) if count < whole else None
        for count, whole in zip(counts, wholes, strict=True)
    ]
    return with_gaps(sums, gaps)


def _keys(table: pd.DataFrame, columns: Sequence[str]) -> Iterator[tuple[Any, ...]]:
    return zip(*(table[name].tolist() for name in columns), strict=True)


def with_gaps(sums: pd.DataFrame, gaps: Sequence[Gap | None]) -> pd.DataFrame:
    """Add the column `gap`, whose note people see, and `covers`, its English for programs."""
    return sums.assign(
        covers=[gap.for_programs if gap else "" for gap in gaps], gap=np.array(gaps, object)
    )
