"""A cost curve as tables, for its page and its workbook."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from egtei_site.language import N_, _, conventions, pgettext
from questionnaires.answers.cover import Cover
from questionnaires.method.curves import Plan
from questionnaires.method.potential import Potential
from questionnaires.workbook.book_writer import (
    FIRST_ROW,
    SERIES,
    Book,
    Heading,
    SheetWriter,
    Value,
    decimals,
)

CAVEAT = N_(
    "The curve treats installed equipment as replaceable: any mix within the applicabilities can "
    "be chosen again. Options without a cost stay at their reported rates."
)
_NEGLIGIBLE = Decimal("1e-12")


class StepRow(NamedTuple):
    number: int
    party: str
    sector: str
    source: str
    target: str
    marginal_cost: Decimal
    abatement: Decimal
    emissions: Decimal
    annual_cost: Decimal


class MixRow(NamedTuple):
    party: str
    sector: str
    code: str
    name: str
    reported: Decimal  # % of the installation's activity
    planned: Decimal
    activity: Decimal
    unit: str


def steps(potential: Potential) -> Iterator[StepRow]:
    emissions, cost = potential.curve.emissions, potential.curve.annual_cost
    for number, step in enumerate(potential.curve.steps, start=1):
        owner = potential.owners[step.owner]
        emissions, cost = emissions - step.abatement, cost + step.abatement * step.marginal_cost
        source, target = (f"{code} · {owner.name(code)}" for code in (step.source, step.target))
        figures = (step.marginal_cost, step.abatement, round(emissions, 9), round(cost, 6))
        yield StepRow(number, owner.party, owner.sector.name, source, target, *figures)


def mix(potential: Potential, plan: Plan) -> Iterator[MixRow]:
    for index, owner in enumerate(potential.owners):
        sector = owner.sector
        wholes: dict[str, Decimal] = defaultdict(Decimal)
        for code, reported in owner.reported.items():
            wholes[code[:2]] += reported
        for code, reported in owner.reported.items():
            if whole := wholes[code[:2]]:
                planned = plan.mix[index, code]
                planned = planned if planned > whole * _NEGLIGIBLE else Decimal(0)
                if reported or planned:
                    shares = (100 * reported / whole, 100 * planned / whole)
                    name, unit = owner.name(code), conventions.unit(sector.activity_unit)
                    yield MixRow(owner.party, sector.name, code, name, *shares, planned, unit)


def omissions(potential: Potential) -> list[str]:
    """Sectors that the same Parties lack for the same reason make one line."""
    parties: dict[tuple[str, str], list[str]] = {}
    for party, sector, reason in potential.skipped:
        parties.setdefault((sector, reason), []).append(party)
    sectors: dict[tuple[str, str], list[str]] = {}
    for (sector, reason), names in parties.items():
        sectors.setdefault((", ".join(names), reason), []).append(sector)
    skipped = [
        (f"{'; '.join(names)} ({whose})", f"{reason}.")
        for (whose, reason), names in sectors.items()
    ]
    return [
        *(
            _(
                "{sector}, {code} · {name}: its cost is not available ({parties}).",
                sector=sector,
                code=code,
                name=name,
                parties=", ".join(whose),
            )
            for (sector, code, name), whose in potential.left_out.items()
        ),
        *(_("{place}: {text}", place=place, text=text) for place, text in skipped),
    ]


def as_workbook(
    potential: Potential,
    scope: str,
    cover: Cover,
    ceiling: Decimal | None,
    outcome: Plan | str | None,
    notes: Sequence[str] = (),
) -> bytes:
    """`outcome` is the plan for the ceiling, or the reason that there is none."""
    result_basis = str(potential.reported.result_basis or "")
    made, year = conventions.day(cover.made_at), potential.year
    subtitle = " · ".join(filter(None, (scope, result_basis, cover.round_name, cover.status, made)))
    book = Book(_("EGTEI cost curve {year}", year=year), subtitle, cover)
    summary = book.sheet(pgettext("sheet name", "Summary"), _("Cost curve for {year}", year=year))
    row = _summary(summary, potential, ceiling, outcome, notes)

    # Translators: steps of a cost curve.
    sheet = book.sheet(pgettext("sheet name", "Steps"), _("Steps of the marginal cost curve"))
    curve = potential.curve
    whose = [Heading("party", _("Party"), width=20), Heading("sector", _("Sector"), width=36)]
    headings = [
        *(Heading("number", pgettext("cost curve", "Step"), "0", 8), *whose),
        *(
            Heading("source", pgettext("combination", "From"), width=44),
            Heading("target", pgettext("combination", "To"), width=44),
        ),
        Heading("marginal_cost", _("Marginal cost, €/t"), decimals(0)),
        Heading("abatement", _("Abatement, t/y"), decimals(1)),
        Heading("emissions", _("Emissions after, t/y"), decimals(1)),
        Heading("annual_cost", _("Annual cost after, €/y"), decimals(0), 16),
    ]
    start = (0, "", "", "", _("The cheapest mix"), None, None, curve.emissions, curve.annual_cost)
    end = sheet.table(FIRST_ROW, headings, [start, *steps(potential)]) - 1
    _chart(
        summary,
        row,
        f"={sheet.span(FIRST_ROW + 1, end, 7)}",
        f"={sheet.span(FIRST_ROW + 1, end, 8)}",
    )

    if isinstance(outcome, Plan):
        headings = [
            *(
                *whose,
                Heading("code", _("Code"), width=10),
                Heading("name", _("Combination"), width=38),
            ),
            Heading("reported", _("Reported rate, %"), decimals(1)),
            Heading("planned", _("Cheapest rate, %"), decimals(1)),
            Heading("activity", _("Activity at that rate"), decimals(0)),
            Heading("unit", _("Unit"), width=12),
        ]
        sheet = book.sheet(
            pgettext("sheet name", "Cheapest mix"), _("The cheapest mix under the ceiling")
        )
        sheet.table(FIRST_ROW, headings, mix(potential, outcome))
    return book.close()


def _summary(
    sheet: SheetWriter,
    potential: Potential,
    ceiling: Decimal | None,
    outcome: Plan | str | None,
    notes: Sequence[str],
) -> int:
    reported = potential.reported
    rows: list[tuple[str, Value, str]] = [
        (_("Reported emissions"), reported.emissions, "t/y"),
        (_("CI of the reported emissions"), reported.emissions_ci, "%"),
        (
            _("Reported net cost (partial)") if reported.is_partial else _("Reported net cost"),
            reported.annual_cost,
            "€/y",
        ),
        (_("Spread of the reported net cost"), reported.annual_cost_sd, "€/y"),
        (
            _("Least cost for no more than the reported emissions"),
            potential.least_cost_as_reported,
            "€/y",
        ),
        (_("Lowest emissions, with every option"), potential.lowest_emissions, "t/y"),
        (_("Lowest emissions on the curve"), potential.curve.cleanest, "t/y"),
    ]
    if ceiling is not None:
        rows.append((_("Ceiling"), ceiling, "t/y"))
    if isinstance(outcome, Plan):
        rows += [
            (_("Emissions of the cheapest mix under the ceiling"), outcome.emissions, "t/y"),
            (_("Net cost of that mix"), outcome.annual_cost, "€/y"),
            (_("Marginal cost of that mix"), outcome.marginal_cost, "€/t"),
        ]
    headings = [
        Heading("", _("Figure"), width=60),
        Heading("", _("Value"), decimals(1), 20),
        Heading("", _("Unit")),
    ]
    rows = [(title, value, conventions.unit(unit)) for title, value, unit in rows]
    row = sheet.table(FIRST_ROW, headings, rows) + 1
    notes = [outcome, *notes] if isinstance(outcome, str) else notes
    if reported.result_basis:
        # Translators: {result_basis} is “NMVOC, in euros of 2000, at 4 % interest”.
        notes = [
            _("The figures are of {result_basis}.", result_basis=reported.result_basis),
            *notes,
        ]
    for line in (
        *notes,
        _(CAVEAT),
        *(_("Left out: {line}", line=line) for line in omissions(potential)),
    ):
        sheet.paragraph(row, 2, line, 94)
        row += 1
    sheet.worksheet.set_portrait()
    return row + 1


def _chart(sheet: SheetWriter, row: int, emissions: str, costs: str) -> None:
    chart = sheet.book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    line = {"color": SERIES[0], "width": 2}
    chart.add_series(
        {"name": _("Least annual cost"), "categories": emissions, "values": costs, "line": line}
    )
    grid = {"visible": True, "line": {"color": "#E3E7EA"}}
    axis = {"num_format": decimals(0), "label_position": "low", "major_gridlines": grid}
    chart.set_x_axis({"name": _("Emissions, t/y"), **axis})
    chart.set_y_axis({"name": _("Annual cost, €/y"), **axis})
    chart.set_title({"none": True})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 660, "height": 360})
    sheet.worksheet.insert_chart(
        row, 0, chart, {"description": _("Least annual cost by emissions")}
    )
