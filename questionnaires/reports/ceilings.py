"""The findings on an emission ceiling: its cost, and the cheapest mix of measures under it."""

from collections import defaultdict
from decimal import Decimal
from itertools import islice

from egtei_site.language import _, ngettext
from questionnaires.method.curves import Plan
from questionnaires.method.potential import Potential
from questionnaires.method.scales import EUROS, NOISE, TONNES, amount, figure, per_cent, stated
from questionnaires.reports import colours, curve_tables
from questionnaires.reports.colours import Palette
from questionnaires.reports.report_elements import (
    Chart,
    ChartKind,
    ReportRow,
    ReportTable,
    Section,
    Series,
)

_MOST_RATES = 100


def section(found: Potential, ceiling: Decimal, plan: Plan, palette: Palette) -> Section:
    words = " ".join(describe(found, ceiling, plan))
    return Section("", [words], [_chart(found, plan, palette)], [_rates(found, plan)])


def coverage_note(found: Potential) -> str:
    """Where the curve leaves questionnaires out, so does a ceiling."""
    if not found.skipped:
        return ""
    emissions = amount(TONNES, found.reported_emissions)
    covers = ngettext(
        "The curve covers only {part} of the {count} questionnaire.",
        "The curve covers only {part} of the {count} questionnaires.",
        found.questionnaires,
        part=len(found.owners),
    )
    applies = _(
        "A ceiling or a cut applies to their reported emissions, {emissions} a year.",
        emissions=emissions,
    )
    return f"{covers} {applies}"


def _rates(found: Potential, plan: Plan) -> ReportTable:
    mix = list(islice(curve_tables.mix(found, plan), _MOST_RATES + 1))
    rows = [
        ReportRow(
            f"{row.code} · {row.name}",
            [figure(row.reported, 3), figure(row.planned, 3), (figure(row.activity, 3), row.unit)],
            f"{row.party}, {row.sector}" if len(found.owners) > 1 else "",
        )
        for row in mix[:_MOST_RATES]
    ]
    return ReportTable(
        _("The rates of this mix for each installation"),
        [
            _("Combination"),
            _("Reported rate, %"),
            _("Cheapest rate, %"),
            _("Activity at that rate"),
        ],
        rows,
        _("These are the first rows. The download has all of them.")
        if len(mix) > len(rows)
        else "",
    )


def describe(found: Potential, ceiling: Decimal, plan: Plan) -> list[str]:
    limit, emitted = stated(TONNES, ceiling), amount(TONNES, plan.emissions)
    if plan.emissions >= found.curve.emissions and ceiling > plan.emissions:
        first = _(
            "The cheapest mix of all emits {emitted} a year, so it meets a ceiling of {limit}.",
            emitted=emitted,
            limit=limit,
        )
    else:
        each = figure(plan.marginal_cost)
        first = _(
            "Under a ceiling of {limit} a year, the last tonne avoided costs {each} €.",
            limit=limit,
            each=each,
        )
    money = amount(EUROS, abs(plan.annual_cost))
    if plan.annual_cost < -NOISE:
        said = [first, _("That mix saves a net {money} a year.", money=money)]
    else:
        said = [first, _("That mix has a net cost of {money} a year.", money=money)]
    extra = plan.annual_cost - (found.reported.annual_cost or 0)
    money = amount(EUROS, abs(extra))
    if extra > NOISE:
        said.append(_("It costs {money} a year more than the reported mix.", money=money))
    elif extra < -NOISE:
        said.append(_("It costs {money} a year less than the reported mix.", money=money))
    if found.reported.is_partial:
        said.append(_("These costs leave out the measures whose cost is not available."))
    return said


def _chart(found: Potential, plan: Plan, palette: Palette) -> Chart:
    """Each sector's shares of measures: as reported, and in the cheapest mix."""
    sums: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(lambda: [0.0, 0.0]))
    labels = {}
    for index, owner in enumerate(found.owners):
        for code, reported in owner.reported.items():
            pair = sums[owner.sector.slug][code[3:]]
            pair[0] += float(reported)
            pair[1] += float(plan.mix.get((index, code), 0))
            labels[owner.sector.slug, code[3:]] = (owner.sector, code)
    rows, planned, shades = [], [], []
    for slug, measures in sums.items():
        whole = sum(reported for reported, _planned in measures.values())
        for key, pair in sorted(measures.items()) if whole else ():
            before, after = (round(100 * activity / whole, 8) for activity in pair)
            if before or after:
                sector, code = labels[slug, key]
                note = sector.name if len(sums) > 1 else ""
                name = sector.combination_names[code]
                rows.append(ReportRow(name, [figure(before, 3), figure(after, 3)], note))
                planned.append((before, after))
                shades.append(palette.of_measures(sector)[key])
    if not rows:
        return Chart("")
    gain, measure = max(
        (new - old, row.label) for row, (old, new) in zip(rows, planned, strict=True)
    )
    return Chart(
        _("“{measure}” gains the most in this mix", measure=measure)
        if gain
        else _("This is the reported mix"),
        _("Share of the sector's activity under each measure in the cheapest mix, %"),
        ReportTable(
            _("The cheapest mix"), [_("Measure"), _("Reported, %"), _("Cheapest mix, %")], rows
        ),
        ChartKind.BARS,
        [Series(_("Cheapest mix"), [after for _before, after in planned], colours.INK, shades)],
        labels=[f"{row.label} ({row.note})" if row.note else row.label for row in rows],
        texts=[_shift(*pair) for pair in planned],
    )


def _shift(before: float, after: float) -> str:
    planned, reported = per_cent(after), per_cent(before)
    return _("{planned} (reported: {reported})", planned=planned, reported=reported)
