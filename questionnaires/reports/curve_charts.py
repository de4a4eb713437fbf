"""A cost curve as charts: blocks of marginal cost, and a line of least annual cost."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, Context, Decimal
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from egtei_site.language import _, pgettext
from questionnaires.method.curves import Plan
from questionnaires.method.display import plain
from questionnaires.method.potential import Potential
from questionnaires.method.scales import (
    EUROS,
    NOISE,
    TONNES,
    Scale,
    amount,
    figure,
    stated,
)
from questionnaires.reports import colours, curve_blocks, curve_tables
from questionnaires.reports.abatement_findings import Part
from questionnaires.reports.colours import Palette
from questionnaires.reports.report_elements import (
    Chart,
    ChartKind,
    Mark,
    ReportRow,
    ReportTable,
    Series,
    unit_of,
    yearly,
)
from sectors.pollutants import shown

_MOST_CORNERS = 30
_MOST_IN_KEY = 8
_MOST_STOPS = 100
# As many digits as a form reads back, and never below the end of the curve.
_UPWARDS = Context(prec=14, rounding=ROUND_CEILING)


class Stop(NamedTuple):
    """A ceiling that the slider offers."""

    tonnes: str
    text: str
    x: float


class CurveCharts:
    def __init__(self, found: Potential, parts: Sequence[Part], palette: Palette) -> None:
        self.found, self.palette = found, palette
        self.blocks, self.is_exact = curve_blocks.gather(parts)
        self.start = float(found.curve.emissions)
        # The emissions without any measure that has a cost.
        self.origin = self.start + sum(b.abatement for b in self.blocks if b.is_first)
        self.scale = Scale.of(TONNES, [self.origin])
        result_basis = found.reported.result_basis
        self.pollutant, self.money = (
            (result_basis.pollutant, result_basis.money) if result_basis else ("", "")
        )

    def _x(self, emissions: Decimal) -> float:
        return self.scale.in_unit(self.origin - float(emissions)) or 0

    def marginal(self, plan: Plan | None = None) -> Chart:
        if not self.blocks:
            return Chart(_("No measure with a known cost could lower these emissions."))
        scale, year = self.scale, self.found.year
        sectors = {id(block.sector): block.sector for block in self.blocks}
        shades = {key: self.palette.of_measures(sector) for key, sector in sectors.items()}
        has_sectors = len({sector.slug for sector in sectors.values()}) > 1
        has_parties = len({owner.party for owner in self.found.owners}) > 1
        ends = list(accumulate(block.abatement for block in self.blocks))
        rows = []
        for block, end in zip(self.blocks, ends, strict=True):
            left = max(0, round(self.origin - end, 6))
            cells = [figure(block.per_tonne), scale.number(block.abatement), scale.number(left)]
            if has_parties:
                cells.append(str(len(block.parties)))
            rows.append(ReportRow(block.measure, cells, block.sector.name if has_sectors else ""))
        headings = [
            _("Measure"),
            _("Cost, €/t"),
            _("Abatement, {unit}", unit=yearly(scale)),
            _("Emissions after, {unit}", unit=yearly(scale)),
        ]
        marks = [
            Mark(pgettext("mix of measures", "Reported"), self._x(self.found.reported_emissions))
        ]
        if plan:
            marks.append(Mark(_("Ceiling"), self._x(plan.emissions)))
        pollutant, money = self.pollutant, self.money
        return Chart(
            self._finding(),
            _(
                "Cost of each further tonne of {pollutant} avoided in {year}, €/t, in {money}",
                pollutant=shown(pollutant),
                year=year,
                money=money,
            ),
            ReportTable(
                _("The blocks of the cost curve"),
                [*headings, _("Parties")] if has_parties else headings,
                rows,
                self._note,
            ),
            ChartKind.BLOCKS,
            [
                Series(
                    _("Cost, €/t"),
                    [block.per_tonne for block in self.blocks],
                    colours.INK,
                    [shades[id(block.sector)][block.code[3:]] for block in self.blocks],
                ),
                *(self._key(shades) if has_sectors else ()),
            ],
            positions=[end / 10**scale.power for end in ends],
            across=_(
                "Emissions avoided, counted from no measures, {unit} a year", unit=unit_of(scale)
            ),
            labels=[block.measure for block in self.blocks],
            marks=marks,
        )

    def _key(self, shades: dict[int, dict[str, str]]) -> list[Series]:
        """Series without values, which say whose a colour is: by measure, or by sector if many."""
        measures, sectors = {}, {}
        for block in self.blocks:
            sector = block.sector
            measures[f"{block.measure} ({sector.name})"] = shades[id(sector)][block.code[3:]]
            sectors[sector.name] = self.palette.of_sector(sector.slug)
        named = measures if len(measures) <= _MOST_IN_KEY else sectors
        return [Series(name, [], colour) for name, colour in named.items()]

    @property
    def _note(self) -> str:
        note = _(
            "A measure can have several blocks: its cost depends on the plant and what it replaces."
        )
        if self.is_exact:
            return note
        merged = _("Similar steps of one measure are one block, at their mean cost.")
        return f"{note} {merged}"

    def _finding(self) -> str:
        saving = sum(block.abatement for block in self.blocks if block.per_tonne < -NOISE)
        whole = sum(block.abatement for block in self.blocks)
        done = max(0, round(self.origin - float(self.found.reported_emissions), 9))
        scale = Scale.of(TONNES, [whole], digits=2)
        tonnes, part, reported = map(scale.amount, (whole, saving, done))
        if saving:
            return _(
                "Measures with a known cost can avoid {tonnes} a year, {part} of it with a saving. "
                "The reported mix already avoids {reported}",
                tonnes=tonnes,
                part=part,
                reported=reported,
            )
        highest = figure(max(block.per_tonne for block in self.blocks))
        return _(
            "Measures with a known cost can avoid {tonnes} a year, for up to {highest} €/t. The "
            "reported mix already avoids {reported}",
            tonnes=tonnes,
            highest=highest,
            reported=reported,
        )

    def least_cost(self) -> Chart:
        corners = [(self.start, float(self.found.curve.annual_cost))]
        for block in self.blocks:
            if not block.is_first:
                corners.append(
                    (max(0, corners[-1][0] - block.abatement), corners[-1][1] + block.cost)
                )
        if len(corners) == 1 or not any(cost for _tonnes, cost in corners):
            return Chart(self.excess)
        corners = [*corners[: -1 : len(corners) // _MOST_CORNERS + 1], corners[-1]][::-1]
        reported = self.found.reported
        money = Scale.of(EUROS, (reported.annual_cost, *(cost for _tonnes, cost in corners)))
        scale, year = self.scale, self.found.year
        rows = [ReportRow(scale.amount(tonnes), [money.number(cost)]) for tonnes, cost in corners]
        cost = money.number(reported.annual_cost)
        note = pgettext("mix of measures", "Reported")
        rows.append(ReportRow(scale.amount(self.found.reported_emissions), [cost], note, "", True))
        place = (scale.in_unit(reported.emissions) or 0, money.in_unit(reported.annual_cost) or 0)
        return Chart(
            self.excess,
            _(
                "Least net cost of each level of emissions in {year}, {unit} a year, in {money}",
                year=year,
                unit=unit_of(money),
                money=self.money,
            ),
            ReportTable(
                _("Least cost by emissions"),
                [_("Emissions a year"), _("Net cost, {unit}", unit=yearly(money))],
                rows,
            ),
            series=[
                Series(_("Least cost"), [money.in_unit(c) for _tonnes, c in corners], colours.INK)
            ],
            positions=[tonnes / 10**scale.power for tonnes, _cost in corners],
            across=_("Emissions, {unit} a year", unit=unit_of(scale)),
            marks=[Mark(note, *place)],
        )

    @cached_property
    def excess(self) -> str:
        """How far the reported mix lies above the curve, in words."""
        if not (excess := self.found.excess_cost):
            return _("No other mix of measures reaches the reported emissions for less.")
        money = amount(EUROS, excess)
        return _(
            "Another mix of measures would emit no more than reported, for {money} a year less.",
            money=money,
        )

    def steps(self) -> ReportTable | None:
        """Each move by itself, for one Party. Many Parties' are in the download."""
        found = self.found
        if len({owner.party for owner in found.owners}) > 1 or not found.curve.steps:
            return None
        moves, scale = list(curve_tables.steps(found)), self.scale
        money = Scale.of(EUROS, (found.curve.annual_cost, *(move.annual_cost for move in moves)))
        start = [scale.number(found.curve.emissions), money.number(found.curve.annual_cost)]
        rows = [ReportRow(_("The cheapest mix"), ["", "", *start], is_total=True)]
        for move in moves:
            tonnes = map(scale.number, (move.abatement, move.emissions))
            cells = [figure(move.marginal_cost), *tonnes, money.number(move.annual_cost)]
            note = move.sector if len(found.owners) > 1 else ""
            rows.append(ReportRow(f"{move.source} → {move.target}", cells, note))
        headings = [
            pgettext("cost curve", "Step"),
            _("Cost, €/t"),
            _("Abatement, {unit}", unit=yearly(scale)),
            _("Emissions after, {unit}", unit=yearly(scale)),
        ]
        return ReportTable(
            _("Each step, cheapest first"),
            [*headings, _("Net cost after, {unit}", unit=yearly(money))],
            rows,
        )

    def stops(self) -> list[Stop]:
        """Round ceilings, from one that asks for nothing down to the end of the curve."""
        lowest = _UPWARDS.plus(self.found.curve.cleanest)
        highest = max(self.found.reported_emissions, self.found.curve.emissions)
        if highest - lowest <= highest * Decimal("1e-6"):
            return []
        least = (highest - lowest) / _MOST_STOPS
        sizes = (Decimal(size).scaleb(least.adjusted()) for size in (1, 2, 5, 10))
        step = next(size for size in sizes if size >= least)
        ceilings = [n * step for n in range(int(highest / step) + 1, int(lowest / step), -1)]
        return [
            Stop(
                plain(tonnes),
                stated(TONNES, tonnes),
                self._x(min(tonnes, self.found.curve.emissions)),
            )
            for tonnes in (*ceilings, lowest)
        ]


def costless_chart(found: Potential) -> Chart:
    """The sectors that have no curve still have their lowest emissions."""
    items = [
        (item.sector, (item.reported.emissions or 0) - item.lowest_emissions, item.lowest_emissions)
        for item in found.costless
    ]
    items.sort(key=lambda item: -item[1])
    if not any(more > NOISE for _name, more, _lowest in items):
        return Chart("")
    scale, year = Scale.of(TONNES, (more + lowest for _name, more, lowest in items)), found.year
    names, avoidable, lowest = zip(*items, strict=True)
    tonnes = amount(TONNES, sum(avoidable))
    return Chart(
        _(
            "In the questionnaires without any cost, a further {tonnes} a year could be avoided",
            tonnes=tonnes,
        ),
        _("Reported emissions in {year}, {unit} a year", year=year, unit=unit_of(scale)),
        ReportTable(
            _("Sectors without costs"),
            [
                _("Sector"),
                _("Reported, {unit}", unit=yearly(scale)),
                _("Avoidable, {unit}", unit=yearly(scale)),
                _("Lowest reachable, {unit}", unit=yearly(scale)),
            ],
            [
                ReportRow(name, list(map(scale.number, (more + low, more, low))))
                for name, more, low in items
            ],
        ),
        ChartKind.BARS,
        [
            Series(_("Avoidable"), list(map(scale.in_unit, avoidable)), colours.PALE_FALL),
            Series(_("Not avoidable"), list(map(scale.in_unit, lowest)), colours.LIGHT_GREY),
        ],
        labels=names,
    )
