"""The consolidated results for modellers: IAMC format, and the share of each NFR category."""

from collections.abc import Iterator

import pandas as pd

from questionnaires.exchange.consolidated import NOTES, Tables, add_up, rows_of
from questionnaires.exchange.cover import Cover
from questionnaires.exchange.workbook.sheets import FIRST_ROW, Book, Heading, decimals

MODEL = "EGTEI"
_BRANCH = "VOC|Product Use|Solvents"
_MASS, _MONEY = "Mt VOC/yr", "million EUR_2000/yr"
# The column of the results, the variable's root, and its unit. Both units are millions.
_VARIABLES = (
    ("emissions", "Emissions", _MASS),
    ("emissions_sd", "Standard Deviation|Emissions", _MASS),
    ("unabated_emissions", "Unabated Emissions", _MASS),
    ("annual_cost", "Abatement Cost", _MONEY),
    ("annual_cost_sd", "Standard Deviation|Abatement Cost", _MONEY),
)
_PARTIAL = "Partial Abatement Cost"
_ABOUT = (
    "Each variable is one sector. They are only a part of solvent use, so no sum is given for it.",
    f"Where some activity has no cost in some year, the whole series is named “{_PARTIAL}”.",
    *NOTES[:2],
    "The European Union, where it reports, overlaps with its member states.",
)


def _series(tables: Tables, scenario: str, years: list[int]) -> Iterator[list[str | float | None]]:
    by_owner: dict[tuple[str, str], dict[int, dict[str, float | None]]] = {}
    names = [name for name, _, _ in _VARIABLES]
    incomplete = set()
    for party, slug, year, status, *values in rows_of(
        tables.totals, ["party_name", "sector", "year", "cost_status", *names]
    ):
        by_owner.setdefault((party, slug), {})[year] = dict(zip(names, values, strict=True))
        if status != "complete":
            incomplete.add((party, slug))
    names_in_use = [sector.name.replace("|", "/") for sector in tables.sectors.values()]
    for (party, slug), by_year in by_owner.items():
        sector = tables.sectors[slug].name.replace("|", "/")
        if names_in_use.count(sector) > 1:
            sector = f"{sector} ({slug})"
        for name, root, unit in _VARIABLES:
            if (party, slug) in incomplete:
                root = root.replace("Abatement Cost", _PARTIAL)
            found = [by_year.get(year, {}).get(name) for year in years]
            if any(value is not None for value in found):
                millions = [None if value is None else value / 1e6 for value in found]
                yield [MODEL, scenario, party, f"{root}|{_BRANCH}|{sector}", unit, *millions]


def as_iamc(tables: Tables, cover: Cover) -> bytes:
    scenario = f"{cover.round_name} (invented figures)" if cover.invented else cover.round_name
    subtitle = f"{cover.round_name} · {cover.status} · {cover.made_at:%Y-%m-%d}"
    book = Book(f"EGTEI results in IAMC format: {cover.round_name}", subtitle, cover)
    years = tables.years
    widths = {"Model": 10, "Scenario": 34, "Region": 22, "Variable": 100, "Unit": 21}
    headings = [Heading(title, title, width=width) for title, width in widths.items()]
    headings += [Heading(str(year), str(year), "0.000000####", 16) for year in years]
    data = book.bare_sheet("data")
    data.table(0, headings, _series(tables, scenario, years))
    for column, year in enumerate(years, start=len(widths)):
        data.put(0, column, year, "header right")

    _categories(book, tables)
    about = book.sheet("about", "About this file")
    about.worksheet.set_column(0, 0, 120)
    gaps = [
        f"{coverage.sector.name}. {title}: {', '.join(parties)}."
        for coverage in tables.coverage
        for title, parties in coverage.lines[1 if coverage.with_figures else 0 :]
    ]
    for row, line in enumerate((*_ABOUT, *gaps), start=FIRST_ROW):
        about.paragraph(row, 0, line, 120)
    return book.close()


def by_category(tables: Tables) -> pd.DataFrame:
    """Each Party's emissions in the sectors that it reported, by NFR category and year, in kt."""
    nfr = {slug: s.classification.nfr or "unclassified" for slug, s in tables.sectors.items()}
    totals = tables.totals.assign(nfr=tables.totals["sector"].map(nfr))
    keys = ["nfr", "party_name", "party", "year"]
    sums = add_up(totals, keys)
    covered = totals.groupby(keys, sort=True)["sector"].agg(", ".join)
    return sums.assign(kt=sums["emissions"] / 1000, sectors=covered.to_numpy())


def _categories(book: Book, tables: Tables) -> None:
    sheet = book.sheet("NFR", "Contributions to NFR categories: a part, not the whole category")
    headings = [
        Heading("label", "Category", width=22),
        Heading("party_name", "Party", width=24),
        Heading("year", "Year", "0", 8),
        Heading("kt", "NMVOC, kt", decimals(4)),
        Heading("emissions_ci", "CI, %", decimals(1), 10),
        Heading("sectors", "Sectors counted", width=50),
    ]
    table = by_category(tables)
    table["label"] = [f"Part of NFR {nfr}" for nfr in table["nfr"]]
    sheet.table(FIRST_ROW, headings, rows_of(table, [heading.name for heading in headings]))
