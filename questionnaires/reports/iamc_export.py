"""The consolidated results for modellers: IAMC format, and the share of each NFR category."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import pandas as pd

from questionnaires.answers.cover import Cover
from questionnaires.method.questions import WAM
from questionnaires.reports import iamc_names, plan_findings
from questionnaires.reports.sums import LABELS, RESULT_BASIS, add_up, with_coverage
from questionnaires.reports.tidy import NOTES, TidyTables, rows_of
from questionnaires.workbook.appearance import decimals
from questionnaires.workbook.book_writer import FIRST_ROW, Book, Heading

MODEL = "EGTEI"
# The column of the results, the variable's root, and whether it is money. Both units are millions.
_VARIABLES = (
    ("emissions", "Emissions", False),
    ("emissions_sd", "Standard Deviation|Emissions", False),
    ("unabated_emissions", "Unabated Emissions", False),
    ("annual_cost", "Abatement Cost", True),
    ("annual_cost_sd", "Standard Deviation|Abatement Cost", True),
)
_PARTIAL = "Partial Abatement Cost"
_ABOUT = (
    "Each variable is one sector. They are only a part of their branch, so no sum is given for it.",
    f"Where some activity has no cost in some year, the whole series is named “{_PARTIAL}”.",
    *NOTES[:2],
    "The European Union, where it reports, overlaps with its member states.",
)


def _series(
    tables: TidyTables, totals: pd.DataFrame, scenario: str, regions: Mapping[str, str]
) -> Iterator[list[str | float | None]]:
    """The rows of the sheet “data”: one for each Party, sector and variable that has a figure."""
    figures = [name for name, _root, _is_money in _VARIABLES]
    by_questionnaire: dict[tuple[str, ...], dict[int, dict[str, float | None]]] = {}
    incomplete = set()
    slugs_named = defaultdict(set)
    columns = ["party_name", "sector", "pollutant", *LABELS, "year", "cost_status", *figures]
    for party, slug, pollutant, sector_name, nfr, year, status, *values in rows_of(totals, columns):
        # “|” separates the levels of a variable.
        label = sector_name.replace("|", "/")
        by_year = by_questionnaire.setdefault((party, slug, pollutant, label, nfr), {})
        by_year[year] = dict(zip(figures, values, strict=True))
        slugs_named[label].add(slug)
        if status != "complete":
            incomplete.add((party, slug))
    money = iamc_names.money_unit(tables.terms.price_year)
    for (party, slug, pollutant, label, nfr), by_year in by_questionnaire.items():
        sector = f"{label} ({slug})" if len(slugs_named[label]) > 1 else label
        species, mass = iamc_names.species(pollutant)
        branch = iamc_names.branch(pollutant, nfr)
        for name, root, is_money in _VARIABLES:
            if (party, slug) in incomplete:
                root = root.replace("Abatement Cost", _PARTIAL)
            found = [by_year.get(year, {}).get(name) for year in tables.years]
            if any(value is not None for value in found):
                millions = [None if value is None else value / 1e6 for value in found]
                variable = f"{root}|{species}|{branch}|{sector}"
                unit = money if is_money else mass
                yield [MODEL, scenario, regions.get(party, party), variable, unit, *millions]


def as_iamc(
    tables: TidyTables, cover: Cover, *, common_regions: bool = False, with_plans: bool = False
) -> bytes:
    """The IAMC workbook. Regions have the Parties' own names, unless the IAMC's are asked for.

    `with_plans` adds a second scenario, with additional measures.
    Programs read this file, so gather the tables and call this in English.
    """
    scenario = f"{cover.round_name} (invented figures)" if cover.invented else cover.round_name
    subtitle = f"{cover.round_name} · {cover.status} · {cover.made_at:%Y-%m-%d}"
    book = Book(f"EGTEI results in IAMC format: {cover.round_name}", subtitle, cover)
    years = tables.years
    widths = {"Model": 10, "Scenario": 34, "Region": 22, "Variable": 100, "Unit": 21}
    headings = [Heading(title, title, width=width) for title, width in widths.items()]
    headings += [Heading(str(year), str(year), "0.000000####", 16) for year in years]
    data = book.bare_sheet("data")
    regions = iamc_names.COMMON_REGIONS if common_regions else {}
    rows = list(_series(tables, tables.totals, scenario, regions))
    if with_plans:
        rows += _series(tables, tables.planned_totals, f"{scenario} ({WAM})", regions)
    data.table(0, headings, rows)
    for column, year in enumerate(years, start=len(widths)):
        data.put(0, column, year, "header right")

    _categories(book, tables)
    _about(book, tables, common_regions, _about_plans(tables) if with_plans else [])
    return book.close()


def _about_plans(tables: TidyTables) -> list[str]:
    answers = set(rows_of(tables.totals, ["party", "sector"]))
    return [
        f"The scenario that ends in “({WAM})” is with additional measures. All else, and the "
        "sheet “NFR”, is with measures (WM). Where a cost is partial, the difference between the "
        "scenarios is not what the plan costs.",
        *plan_findings.without_a_plan(tables.plans, answers),
    ]


def _about(book: Book, tables: TidyTables, common_regions: bool, on_plans: list[str]) -> None:
    about = book.sheet("about", "About this file")
    about.worksheet.set_column(0, 0, 120)
    # The first of a sector's lines lists the Parties with figures, which are no gap.
    gaps = [
        f"{coverage.sector.name}. {title}: {', '.join(parties)}."
        for coverage in tables.coverage
        for title, parties in coverage.lines[1 if coverage.with_figures else 0 :]
    ]
    renamed = "; ".join(f"{own} is “{theirs}”" for own, theirs in iamc_names.COMMON_REGIONS.items())
    regions = (
        f"Regions have {'the IAMC' if common_regions else 'the Convention'}'s names. "
        f"In the IAMC's common definitions, {renamed}."
    )
    for row, line in enumerate(
        (f"Money is in {tables.money}.", *tables.notes, *on_plans, *_ABOUT, regions, *gaps),
        start=FIRST_ROW,
    ):
        about.paragraph(row, 0, line, 120)


def category_sums(tables: TidyTables) -> pd.DataFrame:
    """Each Party's emissions in the sectors that it reported, by NFR category and year, in kt."""
    totals = _with_category(tables)
    sums = add_up(totals, ["nfr", "party_name", "party", "year"])
    return with_coverage(
        sums.assign(kt=sums["emissions"] / 1000), totals, "sector", ["nfr", "pollutant"]
    )


def by_category(tables: TidyTables) -> pd.DataFrame:
    """`category_sums`, with a column `sectors` that lists those which each sum counts."""
    keys = ["nfr", "party_name", "party", "year", *RESULT_BASIS]
    covered = _with_category(tables).groupby(keys, sort=True)["sector"].agg(", ".join)
    return category_sums(tables).assign(sectors=covered.to_numpy())


def _with_category(tables: TidyTables) -> pd.DataFrame:
    return tables.totals.assign(nfr=tables.totals["nfr"].map(lambda code: code or "unclassified"))


def _categories(book: Book, tables: TidyTables) -> None:
    pollutant, *others = tables.totals["pollutant"].unique().tolist() or ["Emissions"]
    sheet = book.sheet("NFR", "Contributions to NFR categories: a part, not the whole category")
    headings = [
        Heading("label", "Category", width=22),
        Heading("party_name", "Party", width=24),
        Heading("year", "Year", "0", 8),
        Heading("kt", f"{'Emissions' if others else pollutant}, kt", decimals(4)),
        Heading("emissions_ci", "CI, %", decimals(1), 10),
        Heading("sectors", "Sectors counted", width=50),
        Heading("pollutant", "Pollutant", width=12),
        Heading("covers", "Covers only", width=18),
    ]
    table = by_category(tables)
    table["label"] = [f"Part of NFR {nfr}" for nfr in table["nfr"]]
    sheet.table(FIRST_ROW, headings, rows_of(table, [heading.name for heading in headings]))
