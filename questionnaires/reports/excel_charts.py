"""Draws a `Chart` as a native Excel chart, from cells that it writes beside it."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from egtei_site.language import _
from questionnaires.method.scales import as_decimal
from questionnaires.reports.report_elements import Chart, ChartKind
from questionnaires.workbook.appearance import MUTED, decimals, lines_in
from questionnaires.workbook.book_writer import SheetWriter, Value
from questionnaires.workbook.xml_text import xml_safe

WIDTH = 640  # in pixels
_FONT = {"name": "Arial", "size": 9, "color": MUTED}
_GRID = {"visible": True, "line": {"color": "#E3E7EA"}}
_BAND = "#DEE6EC"
# Blocks stand on whole numbers. A curve narrower than this is counted in thousandths of its unit.
_FEWEST_POSITIONS = 300
# In characters.
_HEADING_WIDTH = 14
_LABEL_WIDTH = 30
_LEGEND_WIDTH = 92


def height_of(chart: Chart) -> int:
    """In pixels."""
    if chart.kind is ChartKind.BARS:
        # Without room for two lines, LibreOffice leaves out every other label.
        bar = 36 if any(len(label) > _LABEL_WIDTH for label in chart.labels) else 24
        return 60 + bar * len(chart.labels) + (50 if len(chart.series) > 1 else 0)
    return 440 if chart.kind is ChartKind.BLOCKS else 300


def draw(sheet: SheetWriter, row: int, chart: Chart) -> tuple[Any, int]:
    """Writes the chart's figures from this row on. Returns the drawing and the first free row."""
    write = {
        ChartKind.LINES: _lines,
        ChartKind.COLUMNS: _stacked_columns,
        ChartKind.BARS: _bars,
        ChartKind.BLOCKS: _blocks,
    }[chart.kind]
    drawing, count = write(sheet, row, chart)
    drawing.set_title({"none": True})
    drawing.set_chartarea({"border": {"none": True}})
    drawing.set_size({"width": WIDTH, "height": height_of(chart)})
    return drawing, row + count + 1


def _columns(
    sheet: SheetWriter,
    row: int,
    labels: Sequence[Value],
    columns: Sequence[tuple[str, Sequence[Value]]],
    label_format: str = "",
) -> list[dict[str, Any]]:
    """Writes the labels and the named columns. Returns each column's references, for a series."""
    sheet.put(row, 0, None, "header")
    lines = max((lines_in(name, _HEADING_WIDTH) for name, _values in columns), default=1)
    sheet.worksheet.set_row(row, max(30, 13.5 * min(lines, 6) + 3))
    for at, label in enumerate(labels, start=row + 1):
        sheet.put(at, 0, label, "cell left", label_format)
    for column, (name, values) in enumerate(columns, start=1):
        sheet.put(row, column, name, "header right")
        for at, value in enumerate(values, start=row + 1):
            # Word would draw a formatted empty cell as 0.
            if value is not None:
                sheet.put(at, column, value, "cell right", decimals(_places(value)))
    first, last = row + 1, row + len(labels)
    return [
        {
            "name": f"={sheet.ref(row, column)}",
            "categories": f"={sheet.span(first, last, 0)}",
            "values": f"={sheet.span(first, last, column)}",
        }
        for column in range(1, len(columns) + 1)
    ]


def _places(value: Value) -> int:
    """Two decimals, or as many as two digits need."""
    return max(2, 1 - as_decimal(value).adjusted()) if isinstance(value, float) else 2


def _value_axis() -> dict[str, Any]:
    return {
        "num_font": _FONT,
        "num_format": "General",
        "line": {"none": True},
        "major_gridlines": _GRID,
    }


def _axis_to_scale(step: int, number_format: str = "0") -> dict[str, Any]:
    """Only an axis of dates draws areas to scale. Its days are our whole numbers."""
    return {
        "date_axis": True,
        "major_unit": step,
        "major_unit_type": "days",
        "position_axis": "on_tick",
        "num_format": number_format,
        "num_font": _FONT,
        "label_position": "low",
    }


def _lines(sheet: SheetWriter, row: int, chart: Chart) -> tuple[Any, int]:
    known = [
        at
        for at in range(len(chart.positions))
        if any(series.values[at] is not None for series in chart.series)
    ]
    years = [int(chart.positions[at]) for at in known]
    columns = [(s.name, [s.values[at] for at in known]) for s in chart.series]
    band = _band(chart, known)
    places = _columns(sheet, row, years, [*columns, *band])
    lines = sheet.book.workbook.add_chart({"type": "line"})
    for place, series in zip(places, chart.series, strict=False):
        paint = {"color": series.colour}
        look = {**paint, "width": 2, "dash_type": "dash" if series.is_dashed else "solid"}
        dot = {"type": "circle", "size": 4, "fill": paint, "border": paint}
        lines.add_series({**place, "line": look, "marker": dot})
    drawing = lines
    legend: dict[str, Any] = {"position": "bottom", "font": _FONT}
    if band:
        # The band is stacked on an invisible area, which ends at its lower edge.
        drawing = sheet.book.workbook.add_chart({"type": "area", "subtype": "stacked"})
        drawing.add_series({**places[-2], "fill": {"none": True}, "border": {"none": True}})
        drawing.add_series({**places[-1], "fill": {"color": _BAND}, "border": {"none": True}})
        drawing.combine(lines)
        legend["delete_series"] = [0]
    step = next((step for step in (1, 5, 10) if years[-1] - years[0] <= 8 * step), 50)
    drawing.set_x_axis(_axis_to_scale(step))
    drawing.set_y_axis({**_value_axis(), "min": chart.floor})
    drawing.set_legend(legend)
    return drawing, len(known)


def _band(chart: Chart, points: Sequence[int]) -> list[tuple[str, list[float | None]]]:
    """The columns of its lower edge and of its height. At each point, one series has a spread."""
    with_spreads = [series for series in chart.series if series.spreads]
    if chart.is_band_hidden or not with_spreads:
        return []
    floor = -math.inf if chart.floor is None else chart.floor
    edges: list[float | None] = []
    heights: list[float | None] = []
    for at in points:
        series = next(series for series in with_spreads if series.values[at] is not None)
        value, spread = series.values[at] or 0, series.spreads[at] or 0
        edge = max(floor, value - spread)
        edges.append(edge)
        heights.append(value + spread - edge)
    return [
        (_("Bottom of the band"), edges),
        (_("Width of the band of ± one standard deviation"), heights),
    ]


def _stacked_columns(sheet: SheetWriter, row: int, chart: Chart) -> tuple[Any, int]:
    drawing = sheet.book.workbook.add_chart({"type": "column", "subtype": "stacked"})
    years = [int(position) for position in chart.positions]
    places = _columns(sheet, row, years, [(s.name, s.values) for s in chart.series])
    for place, series in zip(places, chart.series, strict=True):
        drawing.add_series({**place, "fill": {"color": series.colour}, "gap": 80})
    drawing.set_x_axis({"num_font": _FONT, "label_position": "low"})
    drawing.set_y_axis(_value_axis())
    drawing.set_legend({"position": "bottom" if len(places) > 1 else "none", "font": _FONT})
    return drawing, len(years)


def _bars(sheet: SheetWriter, row: int, chart: Chart) -> tuple[Any, int]:
    is_stacked = len(chart.series) > 1
    kind = {"type": "bar", "subtype": "stacked"} if is_stacked else {"type": "bar"}
    drawing = sheet.book.workbook.add_chart(kind)
    places = _columns(sheet, row, chart.labels, [(s.name, s.values) for s in chart.series])
    for place, series in zip(places, chart.series, strict=True):
        points = [{"fill": {"color": colour}} for colour in series.colours]
        look: dict[str, Any] = {
            "fill": {"color": series.colour},
            "gap": 50,
            "points": points or None,
        }
        if chart.texts and not is_stacked:
            custom = [{"value": xml_safe(text), "font": _FONT} for text in chart.texts]
            look["data_labels"] = {"value": True, "font": _FONT, "custom": custom}
        drawing.add_series({**place, **look})
    drawing.set_x_axis({**_value_axis(), "min": 0, "label_position": "high"})
    drawing.set_y_axis({"reverse": True, "num_font": _FONT, "interval_unit": 1})
    drawing.set_legend({"position": "bottom" if is_stacked else "none", "font": _FONT})
    return drawing, len(chart.labels)


def _legend_entry(name: str, *, is_assumed: bool) -> str:
    """If one is wider than the chart, LibreOffice prints all entries on top of each other."""
    entry = _("{name}, applicability assumed", name=name) if is_assumed else name
    excess = len(entry) - _LEGEND_WIDTH
    return entry.replace(name, f"{name[: -excess - 1]}…") if excess > 0 else entry


def _blocks(sheet: SheetWriter, row: int, chart: Chart) -> tuple[Any, int]:
    """A spreadsheet has no columns of unequal width, so each block is an area with four corners."""
    heights, *key = chart.series
    names = {series.colour: series.name for series in key}
    # A comma at the end of a format divides by 1 000.
    is_wide = chart.positions[-1] >= _FEWEST_POSITIONS
    times, axis_format, cell_format = (1, "0", "0") if is_wide else (1000, "0.0,", "0.000,")
    ends = [round(times * end) for end in chart.positions]
    hatched = heights.hatched or [False] * len(ends)
    looks = [
        (names.get(colour, label), colour, is_hatched)
        for label, colour, is_hatched in zip(chart.labels, heights.colours, hatched, strict=True)
    ]
    corners = [(x, block) for block, edges in enumerate(pairwise([0, *ends])) for x in edges]
    # Unless two dates are a day apart, Excel may round them all to months.
    corners.insert(1, (min(1, ends[0]), 0))
    kinds = list(dict.fromkeys(looks))
    columns = [
        (
            _legend_entry(kind[0], is_assumed=kind[2]),
            [heights.values[block] if looks[block] == kind else 0.0 for _x, block in corners],
        )
        for kind in kinds
    ]
    drawing = sheet.book.workbook.add_chart({"type": "area"})
    places = _columns(sheet, row, [x for x, _block in corners], columns, cell_format)
    for place, (_name, colour, is_hatched) in zip(places, kinds, strict=True):
        stripes = {"pattern": "wide_upward_diagonal", "fg_color": "#FFFFFF", "bg_color": colour}
        paint = {"pattern": stripes} if is_hatched else {"fill": {"color": colour}}
        drawing.add_series({**place, **paint, "border": {"none": True}})
    steps = (size * 10**power for power in range(12) for size in (1, 2, 5))
    axis = _axis_to_scale(next(step for step in steps if 8 * step >= ends[-1]), axis_format)
    drawing.set_x_axis({**axis, "name": xml_safe(chart.across), "name_font": _FONT})
    drawing.set_y_axis(_value_axis())
    drawing.set_legend({"position": "bottom", "font": _FONT})
    return drawing, len(corners)
