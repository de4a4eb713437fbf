"""Sums of tidy results. No sum mixes pollutants, price years or interest rates."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from egtei_site.language import ngettext
from questionnaires.answers.result_figures import FIGURES
from questionnaires.answers.table_layout import NOT_AVAILABLE
from questionnaires.method.emissions import COST_PARTS

RESULT_BASIS = ("pollutant", "price_year", "interest_rate")
LABELS = ("sector_name", "nfr")
# For each spread, the column that says which parts of it come from which defaults.
SHARED = {"emissions_sd": "shared_emissions", "annual_cost_sd": "shared_costs"}
Column = np.ndarray[Any, Any]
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
        part, whole = self.part, self.whole
        if self.of == "party":
            return ngettext(
                "only {part} of {count} Party", "only {part} of {count} Parties", whole, part=part
            )
        if self.of == "sector":
            return ngettext(
                "only {part} of {count} sector", "only {part} of {count} sectors", whole, part=part
            )
        return ngettext(
            "only {part} of {count} questionnaire",
            "only {part} of {count} questionnaires",
            whole,
            part=part,
        )


def add_up(totals: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Sum rows by these columns and their result basis. A cost that no row has stays missing."""
    keys = [*keys, *(name for name in RESULT_BASIS if name in totals and name not in keys)]
    first, groups = _groups(totals, keys)

    def total(values: Column) -> Column:
        is_known = ~np.isnan(values)
        found = np.bincount(groups, np.where(is_known, values, 0), len(first))
        return np.where(np.bincount(groups, is_known, len(first)), found, np.nan)

    figures = {name: totals[name].to_numpy() for name in FIGURES if name in totals}
    sums = {n: total(figures[n]) if n in figures else np.full(len(first), np.nan) for n in FIGURES}
    for spread, shared in SHARED.items():
        variance = total(figures[spread] ** 2)
        # One Party uses each default once, so only a sum over Parties has anything in common.
        if shared in totals and "party" not in keys:
            variance += _covariances(groups.tolist(), totals[shared].tolist(), len(first))
        sums[spread] = np.sqrt(variance.clip(0))

    status = np.asarray(totals["cost_status"])
    incomplete = total(status != "complete") > 0
    priced = total((status != NOT_AVAILABLE) & (figures["activity"] > 0)) > 0
    for name in (*COST_PARTS, "annual_cost_sd", "costed_abatement"):
        sums[name][incomplete & ~priced] = np.nan
    sums["emissions_ci"] = _ratio(100 * sums["emissions_sd"], sums["emissions"])
    sums["cost_per_tonne_abated"] = _ratio(sums["annual_cost"], sums["costed_abatement"])
    if "sector" not in keys:
        # Sectors measure their activity in different things.
        sums["activity"][:] = sums["uncosted_activity"][:] = np.nan

    counted = ~np.isnan(figures["emissions"])
    parties, names = pd.factorize(totals["party"])
    pairs = np.unique((groups * len(names) + parties)[counted])
    return pd.DataFrame(
        {
            **{key: totals[key].array[first] for key in keys},
            **sums,
            "cost_status": np.select([~incomplete, priced], ["complete", "partial"], NOT_AVAILABLE),
            "parties": np.bincount(pairs // max(len(names), 1), minlength=len(first)),
            "questionnaires": np.bincount(groups[counted], minlength=len(first)),
        }
    )


def _groups(table: pd.DataFrame, keys: Sequence[str]) -> tuple[Column, Column]:
    """The first row of each group, in the order of the keys, and the group of each row."""
    number = np.zeros(len(table), int)
    for key in keys:
        codes, values = pd.factorize(table[key], sort=True, use_na_sentinel=False)
        number = number * len(values) + codes
    return np.unique(number, return_index=True, return_inverse=True)[1:]


def _covariances(groups: list[int], rows: Iterable[Mapping[str, float]], count: int) -> Column:
    """What errors that move together add to the variance of each group's sum."""
    sums: list[dict[str, float]] = [defaultdict(float) for _group in range(count)]
    squares = [0.0] * count
    for group, shared in zip(groups, rows, strict=True):
        so_far = sums[group]
        for default, part in shared.items():
            so_far[default] += part
            squares[group] += part * part
    return np.array([sum(part * part for part in each.values()) for each in sums]) - squares


def _ratio(numerators: Column, denominators: Column) -> Column:
    found: Column = numerators / np.where(denominators > 0, denominators, np.nan)
    return found


def with_coverage(
    sums: pd.DataFrame, totals: pd.DataFrame, of: str, within: Sequence[str] = ("pollutant",)
) -> pd.DataFrame:
    """Adds `covers`, which says so where a sum has fewer Parties or sectors than there are.

    `of` is "party" or "sector". They are counted apart for each value of the columns `within`.
    """
    column = "parties" if of == "party" else "questionnaires"
    distinct = _groups(totals, [of, *within])[0]
    whole = Counter(zip(*(totals[name].array[distinct] for name in within), strict=True))
    counts = ((row[0], whole[row[1:]]) for row in _rows(sums, column, *within))
    return with_gaps(sums, [Gap(n, most, of) if n < most else None for n, most in counts])


def with_gaps(sums: pd.DataFrame, gaps: Sequence[Gap | None]) -> pd.DataFrame:
    """`covers` is English, for programs. People are shown the `gap`'s note."""
    return sums.assign(
        covers=[gap.for_programs if gap else "" for gap in gaps], gap=np.array(gaps, object)
    )


def _rows(table: pd.DataFrame, *columns: str) -> Iterable[tuple[Any, ...]]:
    return zip(*(table[name].tolist() for name in columns), strict=True)
