"""Who is counted in a round's sums, and who is not."""

from questionnaires.exchange.briefing import colours
from questionnaires.exchange.briefing.parts import Chart, Kind, Row, Series, Table
from questionnaires.exchange.tidy import Tables, rows_of

_UNION_APART = "Those of the European Union are in no total."


def answer(tables: Tables) -> str:
    coverage = tables.coverage
    count = sum(len(item.with_figures) for item in coverage)
    whole = count + sum(len(item.declared) + len(item.missing) for item in coverage)
    if tables.party:
        return f"Sectors with figures: {count} of {whole}."
    parties = len({name for item in coverage for name in item.with_figures})
    everyone = whole // max(len(coverage), 1)
    counts = f"Parties with figures: {parties} of {everyone}. Questionnaires: {count} of {whole}."
    if len(tables.counted) < len(tables.totals):
        return f"{counts} {_UNION_APART}"
    return counts


def chart(tables: Tables) -> Chart:
    names = [item.sector.name for item in tables.coverage]
    counts = [
        (len(item.with_figures), len(item.declared), len(item.missing)) for item in tables.coverage
    ]
    if tables.party or not counts:
        return Chart("")
    kinds = {
        "With figures": colours.PARTY,
        "Declared, or confidential": "#d9b25f",
        "Missing": "#e3e7ea",
    }
    return Chart(
        answer(tables).removesuffix("."),
        "Number of Parties",
        Table(
            "Parties counted, by sector",
            ["Sector", *kinds],
            [Row(name, list(map(str, row))) for name, row in zip(names, counts, strict=True)],
        ),
        Kind.BARS,
        [
            Series(kind, values, colour)
            for (kind, colour), values in zip(kinds.items(), zip(*counts, strict=True), strict=True)
        ],
        labels=names,
        texts=[f"{row[0]} / {sum(row)}" for row in counts],
    )


def table(tables: Tables) -> Table:
    """For one Party each sector's state, and for a round the Parties by name."""
    if tables.party:
        states = dict(rows_of(tables.status, ["sector", "counts_with"]))
        rows = []
        for slug, item in zip(tables.sectors, tables.coverage, strict=True):
            words = [title for title, _ in item.lines] if item.with_figures else [states[slug]]
            rows.append(Row(item.sector.name, ["; ".join(words).capitalize()]))
        return Table("The sectors counted", ["Sector", "State"], rows, is_text=True)
    rows = [
        Row(item.sector.name, [f"{title}: {len(names)}", ", ".join(names)])
        for item in tables.coverage
        for title, names in item.lines
    ]
    return Table("The Parties by name", ["Sector", "State", "Parties"], rows, is_text=True)
