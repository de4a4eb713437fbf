"""A round's or a Party's results as a document, for the page, for print and for Word."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from egtei_site.language import N_, _, conventions
from questionnaires.answers.cover import INVENTED, Cover
from questionnaires.method.display import exact
from questionnaires.reports import (
    abatement_findings,
    coverage,
    curve_charts,
    facts,
    revised_figures,
)
from questionnaires.reports.colours import Palette
from questionnaires.reports.curve_tables import CAVEAT
from questionnaires.reports.facts import Facts, Parts
from questionnaires.reports.further_abatement import USUAL_PRICE
from questionnaires.reports.implied_factors import ImpliedFactors
from questionnaires.reports.report_elements import ReportRow, ReportTable, Section
from questionnaires.reports.revised_figures import Revisions
from questionnaires.reports.tidy import UNION, UNION_NOTE, TidyTables
from sectors.definition import SectorDefinition
from sectors.pollutants import shown

PROVISIONAL = N_("Provisional: these figures may still change, because the round is open.")
NOT_ACCEPTED = N_("Provisional: this report is not limited to accepted versions.")
_NOTHING = N_("There are no figures that this report can show.")
_ASSUMPTIONS = (
    N_(
        "Emissions are each Party's activity, divided according to its application rates, times "
        "the emission factor of each measure. Where a Party gave no figure, a published default is "
        "used."
    ),
    N_(
        "The ± is one standard deviation. Parties that use the same default share its error; all "
        "other errors are treated as independent."
    ),
    N_(
        "An applicability is the largest share of an activity on which a measure can be used. It "
        "is stated if the Party gave it or the secretariat proposes it. “Could be avoided” counts "
        "only stated applicabilities, and only years that are not past."
    ),
    N_(
        "A cost that is not available is never treated as zero. A partial cost leaves that "
        "activity out."
    ),
    CAVEAT,
    N_(
        "Figures are rounded, so parts may not add up to their total. The exports have every digit."
    ),
)


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    notices: Sequence[str]
    sections: Sequence[Section]
    source: str
    facts: Sequence[Facts] = ()  # of each pollutant, unrounded


def source(cover: Cover, *, is_provisional: bool = False, is_confidential: bool = False) -> str:
    """The line under a chart that names its origin, since it may be copied out of its page."""
    facts = (cover.party_name, cover.round_name, cover.status, conventions.day(cover.made_at))
    # A Russian date ends in a full stop of its own.
    origin = conventions.listed(filter(None, facts)).removesuffix(".")
    marks = {
        _("Provisional."): is_provisional,
        _("Confidential."): is_confidential,
        _(INVENTED): cover.invented,
    }
    return " ".join(
        [_("Source: EGTEI; {origin}.", origin=origin), *(mark for mark in marks if marks[mark])]
    )


def make(
    tables: TidyTables,
    cover: Cover,
    parts: Parts,
    palette: Palette,
    editions: Sequence[SectorDefinition],
    *,
    is_open: bool,
    is_accepted: bool,
    year: int | None = None,
    price: int = USUAL_PRICE,
    revisions: Revisions | None = None,
) -> Report:
    """The report. It is provisional if the round `is_open`, or not every version `is_accepted`."""
    editions = [sector.in_language() for sector in editions]
    found = facts.gather(tables, palette, parts, year=year, price=price)
    sections = [section for item in found for section in _of_pollutant(item)]
    sections = sections or [Section(_("Findings"), [_(_NOTHING)])]
    if revisions and revisions.rows:
        years = {item.pollutant: item.year for item in found}
        sections.append(revised_figures.section(revisions, years, tables.terms.years[-1]))
    sections.append(_coverage(tables))
    if found:
        assumptions = [*map(_, _ASSUMPTIONS), *_assumed(editions)]
        sections += [
            _money(tables),
            Section(_("Assumptions"), points=assumptions),
            _sources(editions),
        ]
    notices = [_(INVENTED)] if cover.invented else []
    is_provisional = is_open or not is_accepted
    if is_provisional:
        notices.append(_(PROVISIONAL) if is_open else _(NOT_ACCEPTED))
    if revisions:
        notices.append(revised_figures.notice(revisions))
    party = cover.party_name
    return Report(
        _("{party}: emissions and abatement costs", party=party)
        if party
        else _("Emissions and abatement costs"),
        f"{cover.round_name} · {cover.status} · {conventions.day(cover.made_at)}",
        [*notices, *tables.notes],
        sections,
        source(cover, is_provisional=is_provisional, is_confidential=bool(tables.marked)),
        found,
    )


def _of_pollutant(found: Facts) -> list[Section]:
    overview, pollutant = found.overview, shown(found.pollutant)
    title = _("Findings on {pollutant}", pollutant=pollutant)
    if not found.years:
        # Only the European Union has figures.
        return [Section(title, [_(UNION_NOTE)], tables=overview.party_tables())]
    by_year = overview.sector_tables()
    factors = ImpliedFactors(overview, found.year)
    if factors.by_sector:
        by_year.append(factors.table())
    by_sector = abatement_findings.sector_chart(found.further, found.pollutant)
    sections = [
        found.lead(title),
        Section(
            _("{pollutant} emissions and costs over time", pollutant=pollutant),
            charts=found.trend_charts(),
        ),
        Section(
            _("Where {pollutant} is emitted", pollutant=pollutant),
            charts=found.rankings(),
            tables=by_year,
        ),
        found.plans(),
        Section(
            _("Further abatement of {pollutant}", pollutant=pollutant),
            charts=[by_sector, curve_charts.chart(found.further, overview.palette)],
        ),
    ]
    return [section for section in sections if not section.is_empty]


def _coverage(tables: TidyTables) -> Section:
    if tables.party:
        return Section(_("Coverage"), tables=[coverage.table(tables)])
    words = []
    if silent := coverage.silent_parties(tables):
        words.append(_("Parties with no answer in this report: {names}.", names=", ".join(silent)))
    if UNION in set(tables.totals["party"]):
        words.append(_(UNION_NOTE))
    return Section(_("Coverage"), words, [coverage.chart(tables)])


def _money(tables: TidyTables) -> Section:
    words = [
        _(
            "All costs are in euros of {year}. Published costs of another year are converted with "
            "the round's price index, and national currencies at the exchange rate that the Party "
            "gave.",
            year=tables.terms.price_year,
        ),
        _(
            "Investments are spread over their lifetime at {rate} % interest. The net cost is that "
            "yearly amount plus the fixed and variable costs, minus the savings.",
            rate=exact(tables.terms.interest_rate),
        ),
    ]
    if count := len(tables.rebased):
        words.append(
            _(
                "Versions recalculated from another price year or interest rate: {count}.",
                count=count,
            )
        )
    return Section(_("Money and interest rate"), words)


def _assumed(editions: Sequence[SectorDefinition]) -> list[str]:
    """A note that names the sectors with assumed defaults, if there are any."""
    found: dict[str, None] = {}
    for sector in editions:
        for item in sector.combinations:
            figures = (item.emission_factor, item.lifetime, item.recovered, *item.weights.values())
            if any(figure and figure.assumed for figure in figures):
                found[sector.name] = None
    if not found:
        return []
    names = conventions.listed(found)
    return [
        _(
            "Some defaults of these sectors are assumed, because their documents do not give them: "
            "{names}. Each sector's handbook says which.",
            names=names,
        )
    ]


def _sources(editions: Sequence[SectorDefinition]) -> Section:
    by_document = defaultdict(list)
    for sector in editions:
        by_document[sector.document].append(
            _("{name} (edition {number})", name=sector.name, number=sector.edition)
        )
    rows = [
        ReportRow(document, [conventions.listed(names)]) for document, names in by_document.items()
    ]
    return Section(
        _("Sources"),
        [_("Activity, application rates and own figures are the Parties' answers to EGTEI.")],
        tables=[
            ReportTable(
                _("Sources of the defaults"), [_("Document"), _("Sectors")], rows, is_text=True
            )
        ],
    )
