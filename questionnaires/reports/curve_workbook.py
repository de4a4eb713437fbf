"""A cost curve as an Excel workbook."""

from collections.abc import Sequence
from decimal import Decimal

from egtei_site.language import _, conventions, pgettext
from questionnaires.answers.cover import Cover
from questionnaires.method.curves import Plan
from questionnaires.method.potential import Potential
from questionnaires.reports.curve_tables import CAVEAT, StepRow, mix, omissions, steps
from questionnaires.workbook.appearance import SERIES, decimals
from questionnaires.workbook.book_writer import FIRST_ROW, Book, Heading, SheetWriter, Value


def as_workbook(
    potential: Potential,
    scope: str,
    cover: Cover,
    ceiling: Decimal | None,
    outcome: Plan | str | None,
    notes: Sequence[str] = (),
) -> bytes:
    """The curve as an Excel file. `outcome` is the plan for the ceiling, or why there is none."""
    result_basis = str(potential.reported.result_basis or "")
    made = conventions.day(cover.made_at)
    year = potential.year
    subtitle = " · ".join(filter(None, (scope, result_basis, cover.round_name, cover.status, made)))
    book = Book(_("EGTEI cost curve {year}", year=year), subtitle, cover)
    summary = book.sheet(pgettext("sheet name", "Summary"), _("Cost curve for {year}", year=year))
    row = _summary_figures(summary, potential, ceiling, outcome)
    if isinstance(outcome, str):
        notes = [outcome, *notes]
    row = _summary_notes(summary, row, potential, notes)
    summary.worksheet.set_portrait()
    emissions, costs = _steps_sheet(book, potential)
    _chart(summary, row, emissions, costs)
    if isinstance(outcome, Plan):
        _mix_sheet(book, potential, outcome)
    return book.close()


def _owner_headings() -> list[Heading]:
    return [Heading("party", _("Party"), width=20), Heading("sector", _("Sector"), width=36)]


def _steps_sheet(book: Book, potential: Potential) -> tuple[str, str]:
    """Returns the references of its columns of emissions and of costs."""
    # Translators: steps of a cost curve.
    sheet = book.sheet(pgettext("sheet name", "Steps"), _("Steps of the marginal cost curve"))
    curve = potential.curve
    headings = [
        Heading("number", pgettext("cost curve", "Step"), "0", 8),
        *_owner_headings(),
        Heading("source", pgettext("combination", "From"), width=44),
        Heading("target", pgettext("combination", "To"), width=44),
        Heading("marginal_cost", _("Marginal cost, €/t"), decimals(0)),
        Heading("abatement", _("Abatement, t/y"), decimals(1)),
        Heading("emissions", _("Emissions after, t/y"), decimals(1)),
        Heading("annual_cost", _("Annual cost after, €/y"), decimals(0), 16),
    ]
    start = (0, "", "", "", _("The cheapest mix"), None, None, curve.emissions, curve.annual_cost)
    last_row = sheet.table(FIRST_ROW, headings, [start, *steps(potential)]) - 1

    def reference(name: str) -> str:
        return f"={sheet.span(FIRST_ROW + 1, last_row, StepRow._fields.index(name))}"

    return reference("emissions"), reference("annual_cost")


def _mix_sheet(book: Book, potential: Potential, plan: Plan) -> None:
    headings = [
        *_owner_headings(),
        Heading("code", _("Code"), width=10),
        Heading("name", _("Combination"), width=38),
        Heading("reported", _("Reported rate, %"), decimals(1)),
        Heading("planned", _("Cheapest rate, %"), decimals(1)),
        Heading("activity", _("Activity at that rate"), decimals(0)),
        Heading("unit", _("Unit"), width=12),
    ]
    sheet = book.sheet(
        pgettext("sheet name", "Cheapest mix"), _("The cheapest mix under the ceiling")
    )
    sheet.table(FIRST_ROW, headings, mix(potential, plan))


def _summary_figures(
    sheet: SheetWriter, potential: Potential, ceiling: Decimal | None, outcome: Plan | str | None
) -> int:
    """Returns the row at which the sheet goes on."""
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
    return sheet.table(FIRST_ROW, headings, rows) + 1


def _summary_notes(sheet: SheetWriter, row: int, potential: Potential, notes: Sequence[str]) -> int:
    """Returns the row at which the sheet goes on."""
    reported = potential.reported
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
