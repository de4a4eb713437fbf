"""Who is counted in a round's sums, and who is not."""

from egtei_site.language import _, pgettext
from questionnaires.reports import colours
from questionnaires.reports.report_elements import Chart, ChartKind, ReportRow, ReportTable, Series
from questionnaires.reports.tidy import TidyTables, rows_of, state_title


def describe(tables: TidyTables) -> str:
    """How many Parties and questionnaires have figures, in words."""
    coverage = tables.coverage
    count = sum(len(item.with_figures) for item in coverage)
    whole = count + sum(len(item.declared) + len(item.missing) for item in coverage)
    if tables.party:
        return _("Sectors with figures: {count} of {whole}.", count=count, whole=whole)
    parties = len({name for item in coverage for name in item.with_figures})
    everyone = whole // max(len(coverage), 1)
    counts = _(
        "Parties with figures: {parties} of {everyone}. Questionnaires: {count} of {whole}.",
        parties=parties,
        everyone=everyone,
        count=count,
        whole=whole,
    )
    if len(tables.counted) < len(tables.totals):
        apart = _("The questionnaires of the European Union are in no total.")
        return f"{counts} {apart}"
    return counts


def chart(tables: TidyTables) -> Chart:
    """For each sector, how many Parties gave figures, declared, or are missing."""
    names = [item.sector.name for item in tables.coverage]
    counts = [
        (len(item.with_figures), len(item.declared), len(item.missing)) for item in tables.coverage
    ]
    if tables.party or not counts:
        return Chart("")
    kinds = {
        _("With figures"): colours.PARTY,
        _("Declared, or confidential"): "#d9b25f",
        pgettext("coverage", "Missing"): "#e3e7ea",
    }
    return Chart(
        describe(tables),
        _("Number of Parties"),
        ReportTable(
            _("Parties counted, by sector"),
            [_("Sector"), *kinds],
            [ReportRow(name, list(map(str, row))) for name, row in zip(names, counts, strict=True)],
        ),
        ChartKind.BARS,
        [
            Series(kind, values, colour)
            for (kind, colour), values in zip(kinds.items(), zip(*counts, strict=True), strict=True)
        ],
        labels=names,
        texts=[f"{row[0]} / {sum(row)}" for row in counts],
    )


def table(tables: TidyTables) -> ReportTable:
    """For one Party each sector's state, and for a round the Parties by name."""
    if tables.party:
        states = dict(rows_of(tables.status, ["sector", "counts_with"]))
        rows = []
        for slug, item in zip(tables.sectors, tables.coverage, strict=True):
            titles = " · ".join(title for title, _names in item.lines)
            state = titles if item.with_figures else state_title(states[slug])
            rows.append(ReportRow(item.sector.name, [state]))
        return ReportTable(_("The sectors counted"), [_("Sector"), _("State")], rows, is_text=True)
    rows = [
        ReportRow(
            item.sector.name, [_("{place}: {text}", place=title, text=len(names)), ", ".join(names)]
        )
        for item in tables.coverage
        for title, names in item.lines
    ]
    return ReportTable(
        _("The Parties by name"), [_("Sector"), _("State"), _("Parties")], rows, is_text=True
    )
