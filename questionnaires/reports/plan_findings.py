"""The plans (WAM) beside the projection with measures (WM): sentences, charts and tables."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from egtei_site.language import N_, _
from questionnaires.answers.result_figures import PARTIAL_MARK, in_words
from questionnaires.answers.table_layout import NOT_AVAILABLE
from questionnaires.method.plan_effects import PlannedMeasure
from questionnaires.method.scales import (
    DIGITS,
    EUROS,
    NO_FIGURE,
    NOISE,
    TONNES,
    FindingScale,
    Scale,
    amount,
    figure,
    share_of,
)
from questionnaires.reports import colours, trend
from questionnaires.reports.colours import Palette
from questionnaires.reports.report_elements import (
    Chart,
    ChartKind,
    ReportRow,
    ReportTable,
    Section,
    Series,
    joined,
    unit_of,
    yearly,
)
from questionnaires.reports.tidy import SectorPlan
from questionnaires.reports.trend import YearSum
from sectors.pollutants import shown

WITH_MEASURES = N_("With measures (WM)")
WITH_PLAN = N_("With additional measures (WAM)")
_PAIRING = N_(
    "The answers do not say what each measure replaces. We pair the combinations that gain "
    "activity with those that lose some, the dirtiest first."
)
_MOST_BARS = 15
_CENT = 0.005
# Two lines that are closer than this share of the axis look like one.
_LEAST_GAP = 0.03


@dataclass(frozen=True)
class Effect:
    """What some planned measures change together, in t/y and €/y."""

    abatement: float
    costed_abatement: float
    annual_cost: float | None  # of those that have a cost; None if none has
    is_partial: bool

    @classmethod
    def of(cls, measures: Iterable[PlannedMeasure]) -> "Effect":
        measures = list(measures)
        costed = [measure for measure in measures if measure.annual_cost is not None]
        cost = float(sum(measure.annual_cost or 0 for measure in costed))
        return cls(
            abatement=float(sum(measure.abatement for measure in measures)),
            costed_abatement=float(sum(measure.abatement for measure in costed)),
            annual_cost=cost if costed or not measures else None,
            is_partial=0 < len(costed) < len(measures),
        )

    @property
    def cost_per_tonne(self) -> float | None:
        if self.annual_cost is None or min(self.abatement, self.costed_abatement) <= NOISE:
            return None
        return self.annual_cost / self.costed_abatement

    def cells(self, tonnes: Scale, money: Scale) -> list[str]:
        """The further abatement, the further cost, and its cost per tonne."""
        if self.annual_cost is None:
            return [tonnes.number(self.abatement), *[in_words(NOT_AVAILABLE)] * 2]
        mark = PARTIAL_MARK if self.is_partial else ""
        per_tonne = self.cost_per_tonne
        return [
            tonnes.number(self.abatement),
            money.number(self.annual_cost) + mark,
            NO_FIGURE if per_tonne is None else figure(per_tonne, DIGITS) + mark,
        ]


def _effect(plans: Iterable[SectorPlan], year: int) -> Effect:
    return Effect.of(m for plan in plans if year in plan.years for m in plan.years[year].measures)


def section(
    years: Sequence[YearSum],
    plans: Sequence[SectorPlan],
    year: int,
    palette: Palette,
    questionnaires: Collection[tuple[str, str]] = (),
) -> Section:
    """`years` are the totals with measures of these `questionnaires`, each a Party and a slug."""
    total = next((total for total in years if total.year == year), None)
    if not plans or total is None or total.emissions is None:
        return Section("")
    pollutant = shown(plans[0].sector.pollutant_name)
    return Section(
        _("Additional measures that are planned"),
        joined([_describe(total.emissions, _effect(plans, year), year, pollutant)]),
        [_trend_chart(years, plans, pollutant), _measures_chart(plans, year, palette)],
        remarks=joined([without_a_plan(plans, questionnaires)]),
    )


def without_a_plan(plans: Sequence[SectorPlan], answers: Collection[tuple[str, str]]) -> list[str]:
    """How many of the questionnaires, each a Party and a slug, and of their Parties have none."""
    lacking = set(answers) - {(plan.party, plan.sector.slug) for plan in plans}
    if not lacking:
        return []
    said = [
        _(
            "Questionnaires without a plan, which count with measures (WM): {count} of {whole}.",
            count=len(lacking),
            whole=len(answers),
        )
    ]
    parties = {party for party, _slug in answers}
    if len(parties) > 1:
        count = len(parties - {plan.party for plan in plans})
        said.append(
            _("Parties without any plan: {count} of {whole}.", count=count, whole=len(parties))
        )
    return said


def _describe(emissions: float, effect: Effect, year: int, pollutant: str) -> list[str]:
    if abs(effect.abatement) <= NOISE:
        return [_("Additional measures (WAM) do not change the emissions of {year}.", year=year)]
    if effect.abatement > 0:
        words = N_(
            "The planned additional measures (WAM) avoid a further {tonnes} of {pollutant} in "
            "{year}, which is {share} of the emissions reported with measures (WM)."
        )
    else:
        words = N_(
            "The plan (WAM) emits {tonnes} more {pollutant} in {year}, which is {share} above the "
            "emissions reported with measures (WM)."
        )
    change = abs(effect.abatement)
    share = share_of(change, emissions) if emissions else NO_FIGURE
    said = _(words, tonnes=amount(TONNES, change), pollutant=pollutant, year=year, share=share)
    # Money that is saved by abating less is no finding.
    return [said, _cost_sentence(effect, year)] if effect.abatement > 0 else [said]


def _cost_sentence(effect: Effect, year: int) -> str:
    if effect.annual_cost is None:
        return _("The cost of the additional measures is not known.")
    saves = effect.annual_cost < -_CENT
    if effect.is_partial and saves:
        words = N_("The additional measures whose cost is known save {money} in {year}.")
    elif effect.is_partial:
        words = N_("The additional measures whose cost is known cost a further {money} in {year}.")
    elif saves:
        words = N_("The additional measures save {money} in {year}.")
    else:
        words = N_("The additional measures cost a further {money} in {year}.")
    return _(words, money=amount(EUROS, abs(effect.annual_cost)), year=year)


def _effect_headings(tonnes: Scale, money: Scale) -> list[str]:
    return [
        _("Further abatement, {unit}", unit=yearly(tonnes)),
        _("Further cost, {unit}", unit=yearly(money)),
        _("Cost per tonne abated, €/t"),
    ]


def _scales(effects: Collection[Effect]) -> tuple[Scale, Scale]:
    return (
        FindingScale.of(TONNES, (effect.abatement for effect in effects)),
        FindingScale.of(EUROS, (effect.annual_cost for effect in effects)),
    )


def by_year(years: Sequence[YearSum], plans: Sequence[SectorPlan]) -> ReportTable:
    """Both projections and what lies between them, for the years whose emissions are known."""
    known = [total for total in years if total.emissions is not None]
    effects = [_effect(plans, total.year) for total in known]
    scale = FindingScale.of(TONNES, (total.emissions for total in known))
    tonnes, money = _scales(effects)
    rows = [
        ReportRow(
            str(total.year),
            [
                scale.number(total.emissions),
                scale.number((total.emissions or 0) - effect.abatement),
                *effect.cells(tonnes, money),
            ],
            total.coverage,
        )
        for total, effect in zip(known, effects, strict=True)
    ]
    projections = (f"{_(name)}, {yearly(scale)}" for name in (WITH_MEASURES, WITH_PLAN))
    headings = [_("Year"), *projections, *_effect_headings(tonnes, money)]
    return ReportTable(_("Both projections by year"), headings, rows, trend.cost_note(rows))


def _trend_chart(years: Sequence[YearSum], plans: Sequence[SectorPlan], pollutant: str) -> Chart:
    known = [total for total in years if total.emissions is not None]
    abated = {total.year: _effect(plans, total.year).abatement for total in trend.comparable(years)}
    changed = [year for year, abatement in abated.items() if abs(abatement) > NOISE]
    if not changed:
        return Chart("")
    finding = _("The two projections first differ in {year}", year=changed[0])
    positions = [total.year for total in known]
    if max(map(abs, abated.values())) < _LEAST_GAP * max(total.emissions or 0 for total in known):
        scale = FindingScale.of(TONNES, abated.values())
        values = [scale.in_unit(abated.get(year)) for year in positions]
        return Chart(
            finding,
            _("Further abatement, {unit}", unit=yearly(scale)),
            by_year(years, plans),
            ChartKind.COLUMNS,
            [Series(_("Further abatement"), values, colours.FALL)],
            positions,
        )
    scale = FindingScale.of(TONNES, (total.emissions for total in known))
    before = [total.emissions if total.year in abated else None for total in known]
    after = [n if n is None else n - abated[t.year] for n, t in zip(before, known, strict=True)]
    return Chart(
        finding,
        _(
            "Reported {pollutant} emissions, {unit} a year",
            pollutant=pollutant,
            unit=unit_of(scale),
        ),
        by_year(years, plans),
        series=[
            Series("WM", list(map(scale.in_unit, before)), colours.INK),
            Series("WAM", list(map(scale.in_unit, after)), colours.FALL, is_dashed=True),
        ],
        positions=positions,
        floor=0,
    )


def _measures_chart(plans: Sequence[SectorPlan], year: int, palette: Palette) -> Chart:
    """A bar for each measure of a sector, over all its installations and Parties."""
    measures: dict[tuple[str, str], list[PlannedMeasure]] = defaultdict(list)
    looks = {}
    for plan in (plan for plan in plans if year in plan.years):
        sector = plan.sector
        for measure in plan.years[year].measures:
            key = sector.slug, measure.code[3:]
            measures[key].append(measure)
            looks[key] = sector, sector.combination_names[measure.code]
    effects = {key: Effect.of(found) for key, found in measures.items()}
    ranked = sorted(effects, key=lambda key: -effects[key].abatement)
    if not ranked or effects[ranked[0]].abatement <= NOISE:
        return Chart("")
    whole = _effect(plans, year)
    tonnes, money = _scales([*effects.values(), whole])
    rows = []
    for key in ranked:
        sector, name = looks[key]
        note = sector.name if any(slug != sector.slug for slug, _measures in ranked) else ""
        rows.append(ReportRow(name, effects[key].cells(tonnes, money), note))
    drawn = ranked[:_MOST_BARS]
    names = [row.label for row in rows]
    labels = [
        f"{row.label} ({row.note})" if row.note and names.count(row.label) > 1 else row.label
        for row in rows[:_MOST_BARS]
    ]
    if len(rows) > 1:
        rows.append(ReportRow(_("Total"), whole.cells(tonnes, money), is_total=True))
    return Chart(
        _(
            "Of the planned measures, “{measure}” avoids the most in {year}",
            measure=labels[0],
            year=year,
        ),
        _(
            "Further abatement in {year}, {unit} a year, and its cost",
            year=year,
            unit=unit_of(tonnes),
        ),
        ReportTable(
            _("The planned measures in {year}", year=year),
            [_("Measure"), *_effect_headings(tonnes, money)],
            rows,
            f"{trend.cost_note(rows)} {_(_PAIRING)}".strip(),
        ),
        ChartKind.BARS,
        [
            Series(
                _("Further abatement"),
                [tonnes.in_unit(effects[key].abatement) for key in drawn],
                colours.FALL,
                [palette.of_measures(looks[key][0])[key[1]] for key in drawn],
            )
        ],
        labels=labels,
        texts=[_bar_text(effects[key], tonnes) for key in drawn],
    )


def _bar_text(effect: Effect, tonnes: Scale) -> str:
    abated = tonnes.number(effect.abatement)
    if effect.annual_cost is None or effect.is_partial:
        return abated
    return f"{abated} ({amount(EUROS, effect.annual_cost)})"
