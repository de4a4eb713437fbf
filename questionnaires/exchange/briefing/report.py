"""A round's or a Party's results as a document, for the page, for print and for Word."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from questionnaires.exchange.briefing import coverage, reach, trend
from questionnaires.exchange.briefing.colours import Palette
from questionnaires.exchange.briefing.curve_charts import CurveCharts
from questionnaires.exchange.briefing.factors import Factors
from questionnaires.exchange.briefing.overview import Overview, overviews
from questionnaires.exchange.briefing.parts import Row, Section, Table
from questionnaires.exchange.briefing.reach import Part
from questionnaires.exchange.briefing.trend import Year
from questionnaires.exchange.cover import INVENTED, Cover
from questionnaires.exchange.curve_tables import CAVEAT
from questionnaires.exchange.tidy import UNION, UNION_NOTE, Tables
from questionnaires.method.display import exact
from questionnaires.method.potential import merged
from sectors.definition import SectorDefinition

Parts = Callable[[int, str], Sequence[Part]]  # of a year and a pollutant
PROVISIONAL = "Provisional: these figures may still change, because the round is open."
NOT_ACCEPTED = "Provisional: this report is not limited to accepted versions."
_ASSUMPTIONS = (
    "Emissions are each Party's activity, shared out by its application rates, times the emission "
    "factor of each measure. A published default stands in wherever a Party gave no figure.",
    "The ± is one standard deviation. Parties that use the same default share its error; all "
    "else counts as independent.",
    "The lowest reachable emissions use every measure as far as the Party says that it applies.",
    "A cost that is not available never counts as zero. A partial cost leaves that activity out.",
    CAVEAT,
    "Figures are rounded, so parts may not add up to their total. The exports have every digit.",
)


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    notices: Sequence[str]
    sections: Sequence[Section]
    source: str


def source(cover: Cover, *, is_provisional: bool = False, is_confidential: bool = False) -> str:
    """What a chart says of itself, since it may travel alone."""
    facts = (cover.party_name, cover.round_name, cover.status, f"{cover.made_at:%Y-%m-%d}")
    origin = "; ".join(filter(None, facts))
    marks = {
        "Provisional.": is_provisional,
        "Confidential.": is_confidential,
        INVENTED: cover.invented,
    }
    return " ".join([f"Source: EGTEI; {origin}.", *(mark for mark in marks if marks[mark])])


def with_lowest(overview: Overview, parts: Parts) -> list[Year]:
    """Its years, with the lowest reachable emissions where every questionnaire has them."""
    years = []
    for year in overview.years:
        found = [part.lowest_emissions for _, _, part in parts(year.year, overview.pollutant)]
        lowest = None if None in found else float(sum(filter(None, found)))
        years.append(replace(year, lowest_emissions=lowest))
    return years


def make(
    tables: Tables,
    cover: Cover,
    parts: Parts,
    palette: Palette,
    editions: Sequence[SectorDefinition],
    *,
    is_open: bool,
    is_accepted: bool,
) -> Report:
    sections = [s for item in overviews(tables, palette) for s in _of_pollutant(item, parts)]
    sections += [
        _coverage(tables),
        _money(tables),
        Section("Assumptions", points=[*_ASSUMPTIONS, *_assumed(editions)]),
        _sources(editions),
    ]
    notices = [INVENTED] if cover.invented else []
    is_provisional = is_open or not is_accepted
    if is_provisional:
        notices.append(PROVISIONAL if is_open else NOT_ACCEPTED)
    party = cover.party_name
    return Report(
        f"{party}: emissions and abatement costs" if party else "Emissions and abatement costs",
        f"{cover.round_name} · {cover.status} · {cover.made_at:%Y-%m-%d}",
        [*notices, *tables.notes],
        sections if not tables.totals.empty else [Section("Findings", [_NOTHING]), *sections[:1]],
        source(cover, is_provisional=is_provisional, is_confidential=bool(tables.marked)),
    )


_NOTHING = "There are no figures that this report can show."


def _of_pollutant(overview: Overview, parts: Parts) -> list[Section]:
    pollutant, tables, years = overview.pollutant, overview.tables, with_lowest(overview, parts)
    if not years:
        return [Section(f"Findings on {pollutant}", [UNION_NOTE], tables=overview.party_tables())]
    year = overview.last_year
    found = parts(year, pollutant)
    potential = merged(found, year)
    curve = CurveCharts(potential, found, overview.palette) if potential.owners else None
    findings = [" ".join(trend.answer(years, pollutant)), " ".join(reach.answer(found, year))]
    charts = [trend.emissions_chart(years, pollutant), trend.cost_chart(years, tables.money)]
    where = [overview.by_sector(year), overview.by_party(year)]
    by_year = overview.sector_tables()
    if not tables.party and (factors := Factors(overview, year)).by_sector:
        by_year.append(factors.table())
    further = [reach.cheap_chart(found, year, reach.USUAL_PRICE, pollutant)] if tables.party else []
    words = []
    if curve:
        further.append(curve.marginal())
        words.append(curve.excess)
        if potential.skipped:
            count, whole = len(potential.owners), potential.questionnaires
            words.append(f"The cost curve covers only {count} of the {whole} questionnaires.")
    sections = [
        Section(f"Findings on {pollutant}", [*filter(None, findings), coverage.answer(tables)]),
        Section(f"{pollutant} emissions and costs over time", charts=charts),
        Section(f"Where {pollutant} is emitted", charts=where, tables=by_year),
        Section(f"Further abatement of {pollutant}", [" ".join(words)] if words else [], further),
    ]
    return [s for s in sections if not s.is_empty]


def _coverage(tables: Tables) -> Section:
    if tables.party:
        return Section("Coverage", tables=[coverage.table(tables)])
    names = [set(item.with_figures) for item in tables.coverage]
    counted = ", ".join(sorted(set().union(*names)))
    words = [f"The Parties with figures are: {counted}."] if counted else []
    if UNION in set(tables.totals["party"]):
        words.append(UNION_NOTE)
    return Section("Coverage", words, [coverage.chart(tables)])


def _money(tables: Tables) -> Section:
    year, rate = tables.terms.price_year, exact(tables.terms.interest_rate)
    words = [
        f"All costs are in euros of {year}. Published costs of another year are brought to it by "
        "the round's price index, and national currencies at the rate that the Party gave.",
        f"Investments are spread over their lifetime at {rate} % interest. The net cost is that "
        "yearly amount plus the fixed and variable costs, less the savings.",
    ]
    if count := len(tables.rebased):
        words.append(f"Versions recalculated from another price year or interest rate: {count}.")
    return Section("Money and interest rate", words)


def _assumed(editions: Sequence[SectorDefinition]) -> list[str]:
    """Where a document gives no figure, its sector file names what stands in for it."""
    found: dict[str, None] = {}
    for sector in editions:
        for item in sector.combinations:
            figures = (item.emission_factor, item.lifetime, item.recovered, *item.weights.values())
            if any(figure and figure.assumed for figure in figures):
                found[sector.name] = None
    if not found:
        return []
    names = "; ".join(found)
    return [
        "Some defaults of these sectors are assumed, because their documents do not give them: "
        f"{names}. Each sector's handbook says which."
    ]


def _sources(editions: Sequence[SectorDefinition]) -> Section:
    by_document = defaultdict(list)
    for sector in editions:
        name, number = sector.name, sector.edition
        by_document[sector.document].append(f"{name} (edition {number})")
    rows = [Row(document, ["; ".join(names)]) for document, names in by_document.items()]
    return Section(
        "Sources",
        ["Activity, application rates and own figures are the Parties' answers to EGTEI."],
        tables=[Table("Sources of the defaults", ["Document", "Sectors"], rows, is_text=True)],
    )
