"""A round's sums as rows of text, with one column for each year."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

import pandas as pd
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from egtei_site.accounts.parties import PARTIES
from questionnaires.exchange import consolidated, handover
from questionnaires.exchange.outcomes import NO_RATIO, PARTIAL_MARK, WITHHELD
from questionnaires.exchange.tables import NOT_AVAILABLE
from questionnaires.method.display import rounded
from questionnaires.views.result_tables import bar_charts, ci_text

Record = dict[str, Any]
Cell = tuple[str, str]  # a figure and its spread
_SHOWN = (
    *("year", "pollutant", "covers", "unabated_emissions", "emissions", "emissions_sd"),
    *("emissions_ci", "annual_cost", "annual_cost_sd", "cost_status"),
)
_UNION = PARTIES[consolidated.UNION]


class Row(NamedTuple):
    label: str
    note: str  # what all of its figures leave out
    cells: SafeString  # a template would spend most of the page's time on these


class SumTable(NamedTuple):
    title: str
    row_title: str
    rows: list[Row]
    total: Row | None
    union: Row | None  # stands apart, since it is in no total


def of_round(tables: consolidated.Tables) -> dict[str, Any]:
    """Each pollutant has its own charts and tables."""
    years, names = tables.years, {slug: sector.name for slug, sector in tables.sectors.items()}
    by_year, by_sector = _records(tables.by_year), _records(tables.by_sector, "sector")
    by_party = _records(tables.by_party, "party_name")
    by_category = _records(handover.category_sums(tables), "party_name", "nfr", "kt")
    sections = []
    for pollutant, parties in sorted(by_party.items()):
        totals, sectors = by_year[pollutant], _grouped(by_sector[pollutant], "sector")
        rows = {
            "sector": [(name, sectors[slug]) for slug, name in names.items() if slug in sectors],
            "Party": list(_grouped(parties, "party_name").items()),
        }
        shown = {name for name, _ in rows["Party"]}
        hidden = dict.fromkeys(name for _, name, _, of in tables.hidden if of == pollutant)
        rows["Party"] += [(name, []) for name in hidden if name not in shown]
        has_costs = any(record["annual_cost"] is not None for record in parties)
        measures = [(f"{pollutant} emissions by {{}}, t/y", _emissions)]
        if has_costs:
            measures.append(("Net cost by {}, €/y", _cost))
        sections.append(
            {
                "pollutant": pollutant,
                "has_costs": has_costs,
                "charts": _charts(totals),
                "tables": [
                    _table(title.replace("{}", of), of.capitalize(), rows[of], totals, years, cell)
                    for of in rows
                    for title, cell in measures
                ],
                "categories": [
                    _table(
                        f"Each Party's part of NFR {nfr}, kt",
                        "Party",
                        _grouped(part, "party_name").items(),
                        [],
                        years,
                        _kilotonnes,
                    )
                    for nfr, part in _grouped(by_category[pollutant], "nfr").items()
                ],
            }
        )
    return {"years": years, "sections": sections}


def _records(table: pd.DataFrame, *keys: str) -> Mapping[str, list[Record]]:
    columns = [*keys, *_SHOWN]
    rows = consolidated.rows_of(table, columns)
    return _grouped((dict(zip(columns, row, strict=True)) for row in rows), "pollutant")


def _grouped(records: Iterable[Record], key: str) -> Mapping[str, list[Record]]:
    found = defaultdict(list)
    for record in records:
        found[record[key]].append(record)
    return found


def _charts(totals: list[Record]) -> dict[str, Any]:
    return bar_charts(
        [record["year"] for record in totals],
        lambda name: [record[name] for record in totals],
        [record["cost_status"] == "partial" for record in totals],
        [record["covers"] for record in totals],
    )


def _table(
    title: str,
    row_title: str,
    named: Iterable[tuple[str, list[Record]]],
    totals: list[Record],
    years: list[int],
    cell: Callable[[Record], Cell],
) -> SumTable:
    rows = [_row(label, records, years, cell) for label, records in named]
    union = next((row for row in rows if (row_title, row.label) == ("Party", _UNION)), None)
    total = _row("Total", totals, years, cell) if totals else None
    return SumTable(title, row_title, [row for row in rows if row is not union], total, union)


def _row(
    label: str, records: list[Record], years: list[int], cell: Callable[[Record], Cell]
) -> Row:
    notes = {record["covers"] for record in records}
    note = notes.pop() if len(notes) == 1 else ""
    # Only a Party whose every figure is confidential has a row without any.
    cells = dict.fromkeys(years, f"<td>{NO_RATIO if records else consolidated.CONFIDENTIAL}</td>")
    for record in records:
        text, spread = cell(record)
        gap = record["covers"] and not note
        mark = f' <small class="gap">only {escape(record["covers"])}</small>' if gap else ""
        cells[record["year"]] = f"<td>{text} <small>{spread}</small>{mark}</td>"
    return Row(label, note, mark_safe("".join(cells.values())))


def _decimal(value: float) -> Decimal:
    # A sum of floats that should be 0 may miss it by a hair.
    return round(Decimal(value), 9) if abs(value) < 1 else Decimal(value)


def _ci(record: Record) -> str:
    ci = record["emissions_ci"]
    return "" if ci is None else ci_text(_decimal(ci))


def _emissions(record: Record) -> Cell:
    return _figure(record["emissions"], 1), _ci(record)


def _kilotonnes(record: Record) -> Cell:
    return _figure(record["kt"], 2), _ci(record)


def _figure(value: float | None, places: int) -> str:
    return WITHHELD if value is None else rounded(_decimal(value), places)


def _cost(record: Record) -> Cell:
    if record["annual_cost"] is None:
        return NOT_AVAILABLE, ""
    mark = PARTIAL_MARK if record["cost_status"] == "partial" else ""
    return _figure(record["annual_cost"], 0) + mark, f"± {_figure(record['annual_cost_sd'], 0)}"
