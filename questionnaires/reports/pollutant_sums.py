"""One pollutant's sums by sector and by Party, as rankings and as tables by year."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import pandas as pd

from egtei_site.language import N_, _, pgettext
from egtei_site.language.conventions import alphabetical
from questionnaires.method.scales import EUROS, NO_FIGURE, TONNES, FindingScale, Scale, per_cent
from questionnaires.reports import colours, iamc_export, trend
from questionnaires.reports.colours import Palette
from questionnaires.reports.report_elements import (
    Cell,
    Chart,
    ChartKind,
    ReportRow,
    ReportTable,
    Series,
    unit_of,
    yearly,
)
from questionnaires.reports.tidy import CONFIDENTIAL, UNION, TidyTables, rows_of
from questionnaires.reports.trend import YearSum
from sectors.pollutants import shown

Link = Callable[[str, str], str]  # a URL from a Party's code and a slug; either may be empty
_YEAR_COLUMNS = [field.name for field in fields(YearSum) if not field.name.startswith("lowest")]
_MOST_BARS = 15
_GAP_NOTE = N_("† Covers only some of the Parties or sectors.")
_COSTLESS_NOTE = N_("Rows without any known cost are not listed.")
# Translators: beside the name of the European Union.
_UNION_NOTE = N_("not in the total: its members report their own figures")


def no_link(party: str, slug: str) -> str:
    return ""


@dataclass(frozen=True)
class Share:
    """One sector's or one Party's part of a sum."""

    name: str
    years: Mapping[int, YearSum]  # none where all is confidential
    colour: str = colours.PARTY
    url: str = ""
    is_apart: bool = False  # in no total, like the European Union

    @property
    def has_costs(self) -> bool:
        """Whether some year has a cost other than 0, or every year's cost is known.

        A year without measures costs 0 even in a sector that has no costs.
        """
        years = self.years.values()
        return any(y.annual_cost for y in years) or all(y.annual_cost is not None for y in years)


class Overview:
    """The sums of one pollutant."""

    def __init__(
        self, tables: TidyTables, pollutant: str, palette: Palette, link: Link = no_link
    ) -> None:
        self.tables = tables
        self.pollutant = pollutant
        self.palette = palette
        self.link = link

    def _sums(self, table: pd.DataFrame, *keys: str) -> dict[tuple[str, ...], dict[int, YearSum]]:
        """This pollutant's rows of a table of sums, by the values of `keys` and then by year."""
        found: dict[tuple[str, ...], dict[int, YearSum]] = defaultdict(dict)
        for (pollutant, *key), values in zip(
            rows_of(table, ["pollutant", *keys]), rows_of(table, _YEAR_COLUMNS), strict=True
        ):
            if pollutant == self.pollutant:
                sums = YearSum(**dict(zip(_YEAR_COLUMNS, values, strict=True)))
                found[tuple(key)][sums.year] = sums
        return found

    @cached_property
    def totals(self) -> dict[int, YearSum]:
        return self._sums(self.tables.by_year).get((), {})

    @property
    def years(self) -> list[YearSum]:
        return list(self.totals.values())

    @property
    def last_year(self) -> int:
        """The last year for which all have answered, or else the last of all."""
        years = trend.comparable(self.years) or self.years
        return years[-1].year if years else self.tables.years[-1]

    @cached_property
    def sectors(self) -> list[Share]:
        sums = self._sums(self.tables.by_sector, "sector")
        return [
            Share(sector.name, sums[slug,], self.palette.of_sector(slug), self.link("", slug))
            for slug, sector in self.tables.sectors.items()
            if (slug,) in sums
        ]

    @cached_property
    def parties(self) -> list[Share]:
        sums = self._sums(self.tables.by_party, "party", "party_name")
        for code, name, _slug, pollutant in self.tables.hidden:
            if pollutant == self.pollutant:
                sums.setdefault((code, name), {})
        found = [
            Share(_(name), years, url=self.link(code, ""), is_apart=code == UNION)
            for (code, name), years in sums.items()
        ]
        return sorted(found, key=lambda share: (not share.years, alphabetical(share.name)))

    @property
    def has_costs(self) -> bool:
        return any(share.years and share.has_costs for share in self.parties)

    def by_sector(self, year: int) -> Chart:
        return self._ranking(
            self.sectors, year, _("Sector"), _("Sectors by emissions in {year}", year=year)
        )

    def by_party(self, year: int) -> Chart:
        return self._ranking(
            self.parties, year, _("Party"), _("Parties by emissions in {year}", year=year)
        )

    def _ranking(self, shares: Sequence[Share], year: int, heading: str, title: str) -> Chart:
        """Bars for the largest emitters in this year, above a table of them all."""
        total = self.totals.get(year)
        if not total or not total.emissions or len(shares) < 2:
            return Chart("")
        ranked = [share for share in shares if year in share.years and not share.is_apart]
        ranked.sort(key=lambda share: -(share.years[year].emissions or 0))
        drawn = ranked[:_MOST_BARS]
        sums = [share.years[year] for share in drawn]
        scale = FindingScale.of(TONNES, [total.emissions])
        subject = self._ranking_subject(year, scale, len(drawn), len(ranked))
        if any(item.covers for item in sums):
            subject += f". {_(_GAP_NOTE)}"
        return Chart(
            _(
                "Largest share of the reported {pollutant} emissions in {year}: {name}, {share}",
                pollutant=shown(self.pollutant),
                name=drawn[0].name,
                year=year,
                share=_share_of(sums[0], total),
            ),
            subject,
            self._ranking_table(title, heading, shares, ranked, total, scale),
            ChartKind.BARS,
            [
                Series(
                    _("Emissions"),
                    [scale.in_unit(item.emissions) for item in sums],
                    colours.PARTY,
                    [
                        share.colour if at < colours.MOST_COLOURS else colours.PARTY
                        for at, share in enumerate(drawn)
                    ],
                )
            ],
            labels=[share.name for share in drawn],
            texts=[scale.number(item.emissions) + (" †" if item.covers else "") for item in sums],
        )

    def _ranking_subject(self, year: int, scale: Scale, drawn: int, count: int) -> str:
        if drawn < count:
            return _(
                "{pollutant} emissions in {year}, {unit} a year: the {most} largest of {count}",
                pollutant=shown(self.pollutant),
                year=year,
                most=drawn,
                count=count,
                unit=unit_of(scale),
            )
        return _(
            "{pollutant} emissions in {year}, {unit} a year",
            pollutant=shown(self.pollutant),
            year=year,
            unit=unit_of(scale),
        )

    def _ranking_table(
        self,
        title: str,
        heading: str,
        shares: Sequence[Share],
        ranked: Sequence[Share],
        total: YearSum,
        scale: Scale,
    ) -> ReportTable:
        """The ranked shares, the confidential ones, the total, and what is in no total."""
        year = total.year
        has_costs = self.has_costs and not total.is_mostly_uncosted
        money = FindingScale.of(
            EUROS, (total.annual_cost, *(s.years[year].annual_cost for s in ranked))
        )
        headings = [
            _("Emissions, {unit}", unit=yearly(scale)),
            pgettext("part of a total", "Share"),
        ]
        if has_costs:
            headings.append(_("Net cost, {unit}", unit=yearly(money)))

        def cells(sums: YearSum, share: str = "") -> list[Cell]:
            found = [sums.emissions_cell(scale), share or _share_of(sums, total)]
            return [*found, sums.cost_cell(money)] if has_costs else found

        rows = [
            ReportRow(share.name, cells(share.years[year]), share.years[year].coverage, share.url)
            for share in ranked
        ]
        hidden = [CONFIDENTIAL] * len(headings)
        rows += [ReportRow(share.name, hidden) for share in shares if not share.years]
        rows.append(ReportRow(_("Total"), cells(total), total.coverage, is_total=True))
        rows += [
            ReportRow(share.name, cells(share.years[year], NO_FIGURE), _(_UNION_NOTE), share.url)
            for share in shares
            if share.is_apart and year in share.years
        ]
        return ReportTable(title, [heading, *headings], rows, trend.cost_note(rows))

    def sector_tables(self) -> list[ReportTable]:
        titles = (
            _("{pollutant} emissions by sector and year", pollutant=shown(self.pollutant)),
            _("Net cost by sector and year"),
        )
        return self._year_tables(_("Sector"), self.sectors, *titles)

    def party_tables(self) -> list[ReportTable]:
        titles = (
            _("{pollutant} emissions by Party and year", pollutant=shown(self.pollutant)),
            _("Net cost by Party and year"),
        )
        return self._year_tables(_("Party"), self.parties, *titles)

    def _year_tables(
        self, heading: str, shares: Sequence[Share], emissions_title: str, costs_title: str
    ) -> list[ReportTable]:
        sums = [*self.years, *(year for share in shares for year in share.years.values())]
        scale = FindingScale.of(TONNES, (year.emissions for year in sums))
        money = FindingScale.of(EUROS, (year.annual_cost for year in sums))
        total = Share(_("Total"), self.totals)
        headings = [heading, *map(str, self.tables.years)]

        def rows(listed: Sequence[Share], cell: Callable[[YearSum], Cell]) -> list[ReportRow]:
            found = [self._row(share, cell) for share in listed if not share.is_apart]
            if self.totals:
                found.append(self._row(total, cell)._replace(is_total=True))
            return found + [self._row(share, cell) for share in listed if share.is_apart]

        title = f"{emissions_title}, {yearly(scale)}"
        found = [
            ReportTable(title, headings, rows(shares, lambda year: year.emissions_cell(scale)))
        ]
        if self.has_costs:
            costed = [share for share in shares if share.has_costs]
            lines = rows(costed, lambda year: year.cost_cell(money))
            note = trend.cost_note(lines)
            if len(costed) < len(shares):
                note = f"{note} {_(_COSTLESS_NOTE)}".strip()
            found.append(ReportTable(f"{costs_title}, {yearly(money)}", headings, lines, note))
        return found

    def _row(self, share: Share, cell: Callable[[YearSum], Cell]) -> ReportRow:
        """A cell for each year. A gap is noted once if all years have it, or else in its cells."""
        notes = {year.coverage for year in share.years.values()}
        note = notes.pop() if len(notes) == 1 else ""
        cells: dict[int, Cell] = dict.fromkeys(
            self.tables.years, NO_FIGURE if share.years else CONFIDENTIAL
        )
        for year, sums in share.years.items():
            cells[year] = found = cell(sums)
            if sums.covers and not note:
                text, spread = (found, "") if isinstance(found, str) else found
                cells[year] = (text, _listed((spread, sums.coverage)))
        note = _listed((_(_UNION_NOTE) if share.is_apart else "", note))
        return ReportRow(share.name, list(cells.values()), note, share.url)

    def category_tables(self) -> list[ReportTable]:
        """Each Party's part of the NFR categories, in the inventories' unit."""
        by_category: dict[str, list[Share]] = defaultdict(list)
        sums = self._sums(iamc_export.category_sums(self.tables), "nfr", "party_name")
        for (nfr, party), years in sums.items():
            by_category[nfr].append(Share(_(party), years))
        for shares in by_category.values():
            shares.sort(key=lambda share: alphabetical(share.name))
        scale = Scale(TONNES[3], 3, 2)
        return [
            ReportTable(
                _("Each Party's part of NFR {nfr}, kt/y", nfr=nfr),
                [_("Party"), *map(str, self.tables.years)],
                [self._row(share, lambda year: year.emissions_cell(scale)) for share in shares],
                _(
                    "This is the {pollutant} of only the sectors that the Party reported here, not "
                    "of the whole category.",
                    pollutant=shown(self.pollutant),
                ),
            )
            for nfr, shares in by_category.items()
        ]


def _share_of(part: YearSum, total: YearSum) -> str:
    return per_cent(100 * (part.emissions or 0) / total.emissions) if total.emissions else NO_FIGURE


def _listed(texts: Iterable[str]) -> str:
    return ", ".join(filter(None, texts))


def overviews(tables: TidyTables, palette: Palette, link: Link = no_link) -> list[Overview]:
    """One for each pollutant that has figures."""
    found = sorted(tables.totals["pollutant"].unique().tolist())
    return [Overview(tables, pollutant, palette, link) for pollutant in found]
