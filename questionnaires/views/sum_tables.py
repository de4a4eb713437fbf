"""A round's sums as rows of text, with one column for each year."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

import pandas as pd

from questionnaires.exchange import consolidated, handover
from questionnaires.exchange.outcomes import NO_RATIO, PARTIAL_MARK
from questionnaires.exchange.tables import NOT_AVAILABLE
from questionnaires.method.display import rounded
from questionnaires.views.result_tables import bar_charts, ci_text

Record = dict[str, Any]
Cell = tuple[str, str]  # a figure and its spread
Rows = list[tuple[str, list[Cell]]]


def of_round(tables: consolidated.Tables) -> dict[str, Any]:
    years, totals = tables.years, tables.by_year
    names = {slug: sector.name for slug, sector in tables.sectors.items()}
    by_sector, by_party = [], []
    for title, cell in (("Emissions by {}, t/y", _emissions), ("Net cost by {}, €/y", _cost)):
        total = dict(_across(totals.assign(all=""), "all", years, cell)).get("")
        sectors = [(names[s], row) for s, row in _across(tables.by_sector, "sector", years, cell)]
        parties = _across(tables.by_party, "party_name", years, cell)
        by_sector.append((title.format("sector"), "Sector", sectors, total))
        by_party.append((title.format("Party"), "Party", parties, total))
    return {
        "years": years,
        "tables": by_sector + by_party,
        "categories": [
            (nfr, _across(part, "party_name", years, _kilotonnes))
            for nfr, part in handover.by_category(tables).groupby("nfr")
        ],
        "charts": bar_charts(
            totals["year"], totals.__getitem__, totals["cost_status"] == "partial"
        ),
        "has_union": consolidated.UNION in set(tables.totals["party"]),
        "union_note": consolidated.UNION_NOTE,
    }


def _across(
    table: pd.DataFrame, key: str, years: list[int], cell: Callable[[Record], Cell]
) -> Rows:
    found: dict[str, dict[int, Cell]] = {}
    columns = list(table.columns)
    for row in consolidated.rows_of(table, columns):
        record = dict(zip(columns, row, strict=True))
        found.setdefault(record[key], {})[record["year"]] = cell(record)
    return [
        (name, [by_year.get(year, (NO_RATIO, "")) for year in years])
        for name, by_year in found.items()
    ]


def _decimal(value: float) -> Decimal:
    # A sum of floats that should be 0 may miss it by a hair.
    return round(Decimal(value), 9) if abs(value) < 1 else Decimal(value)


def _ci(record: Record) -> str:
    ci = record["emissions_ci"]
    return "" if ci is None else ci_text(_decimal(ci))


def _emissions(record: Record) -> Cell:
    return rounded(_decimal(record["emissions"]), 1), _ci(record)


def _kilotonnes(record: Record) -> Cell:
    return rounded(_decimal(record["kt"]), 2), _ci(record)


def _cost(record: Record) -> Cell:
    if record["annual_cost"] is None:
        return NOT_AVAILABLE, ""
    mark = PARTIAL_MARK if record["cost_status"] == "partial" else ""
    spread = f"± {rounded(_decimal(record['annual_cost_sd']))}"
    return rounded(_decimal(record["annual_cost"])) + mark, spread
