"""Draws a `Chart` as a native Excel chart, from cells that it writes beside it."""

import bisect
import math
from collections.abc import Sequence
from typing import Any

from egtei_site.language import _
from questionnaires.method.scales import as_decimal
from questionnaires.reports import colours
from questionnaires.reports.report_elements import Chart, ChartKind, Series
from questionnaires.workbook.appearance import MUTED, decimals, lines_in
from questionnaires.workbook.book_writer import SheetWriter, Value
from questionnaires.workbook.xml_text import xml_safe

WIDTH = 640  # in pixels
_FONT = {"name": "Arial", "size": 9, "color": MUTED}
_GRID = {"visible": True, "line": {"color": "#E3E7EA"}}
_MOST_SLICES = 200
_MOST_MEASURES = 8
_HEADING_WIDTH = 14  # in characters


def height_of(chart: Chart) -> int:
    """In pixels."""
    if chart.kind is ChartKind.BARS:
        return 60 + 24 * len(chart.labels) + (30 if len(chart.series) > 1 else 0)
    return 400 if chart.kind is ChartKind.BLOCKS else 300


def draw(sheet: SheetWriter, row: int, chart: Chart) -> tuple[Any, int]:
    """Writes the chart's figures from this row on. Returns the drawing and the first free row."""
    write = {ChartKind.LINES: _lines, ChartKind.BARS: _bars, ChartKind.BLOCKS: _blocks}[chart.kind]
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
) -> list[dict[str, Any]]:
    """Writes the labels and the named columns. Returns each column's references, for a series."""
    sheet.put(row, 0, None, "header")
    lines = max((lines_in(name, _HEADING_WIDTH) for name, _values in columns), default=1)
    sheet.worksheet.set_row(row, max(30, 13.5 * min(lines, 6) + 3))
    for at, label in enumerate(labels, start=row + 1):
        sheet.put(at, 0, label, "cell left")
    for column, (name, values) in enumerate(columns, start=1):
        sheet.put(row, column, name, "header right")
        for at, value in enumerate(values, start=row + 1):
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


def _year_axis(first: int, last: int) -> dict[str, Any]:
    step = next((step for step in (1, 5, 10) if last - first <= 8 * step), 50)
    return {
        "min": first // step * step,
        "max": math.ceil(max(last, first + 1) / step) * step,
        "major_unit": step,
        "num_format": "0",
        "num_font": _FONT,
        "label_position": "low",
    }


def _lines(sheet: SheetWriter, row: int, chart: Chart) -> tuple[Any, int]:
    lines: list[tuple[str, Sequence[Value], dict[str, Any]]] = []
    for series in chart.series:
        dashes = "dash" if series.is_dashed else "solid"
        lines.append(
            (series.name, series.values, {"color": series.colour, "width": 2, "dash_type": dashes})
        )
        edge = {"color": colours.GREY, "width": 0.75, "dash_type": "round_dot"}
        if series.spreads:
            lines.append((_("Top of the band"), _edge(series, 1, chart.floor), edge))
            lines.append((_("Bottom of the band"), _edge(series, -1, chart.floor), edge))
    drawing = sheet.book.workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
    known = [
        at for at in range(len(chart.positions)) if any(line[1][at] is not None for line in lines)
    ]
    lines = [(name, [values[at] for at in known], look) for name, values, look in lines]
    places = _columns(
        sheet, row, [chart.positions[at] for at in known], [line[:2] for line in lines]
    )
    for column, (place, (_name, values, look)) in enumerate(
        zip(places, lines, strict=True), start=1
    ):
        # Word would draw an empty cell as 0, so a line is its last run of figures.
        rows = {at for at, value in enumerate(values, start=row + 1) if value is not None}
        top = max(at for at in rows if at - 1 not in rows)
        place["categories"] = f"={sheet.span(top, max(rows), 0)}"
        place["values"] = f"={sheet.span(top, max(rows), column)}"
        paint = {"color": look["color"]}
        dot = {"type": "circle", "size": 4, "fill": paint, "border": paint}
        marker = dot if look["width"] > 1 else {"type": "none"}
        drawing.add_series({**place, "line": look, "marker": marker})
    drawing.set_x_axis(_year_axis(int(chart.positions[0]), int(chart.positions[-1])))
    drawing.set_y_axis({**_value_axis(), "min": chart.floor})
    drawing.set_legend({"position": "bottom", "font": _FONT})
    return drawing, len(known)


def _edge(series: Series, side: int, floor: float | None) -> list[Value]:
    """The top (`side` 1) or the bottom (-1) of the series' band."""
    lowest = -math.inf if floor is None else floor
    return [
        None if value is None else max(lowest, value + side * (spread or 0))
        for value, spread in zip(series.values, series.spreads, strict=True)
    ]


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
        if not is_stacked:
            custom = [{"value": xml_safe(text), "font": _FONT} for text in chart.texts]
            look["data_labels"] = {"value": True, "font": _FONT, "custom": custom}
        drawing.add_series({**place, **look})
    drawing.set_x_axis({**_value_axis(), "min": 0, "label_position": "high"})
    drawing.set_y_axis({"reverse": True, "num_font": _FONT, "interval_unit": 1})
    drawing.set_legend({"position": "bottom" if is_stacked else "none", "font": _FONT})
    return drawing, len(chart.labels)


def _blocks(sheet: SheetWriter, row: int, chart: Chart) -> tuple[Any, int]:
    """A spreadsheet has no columns of unequal width, so the curve is cut into equal slices."""
    ends = chart.positions
    series = chart.series[0]
    least = ends[-1] / _MOST_SLICES
    power = math.floor(math.log10(least))
    width = next(size * 10.0**power for size in (1, 2, 5, 10) if size * 10.0**power >= least)
    count = round(ends[-1] / width)
    # The block in the middle of each slice.
    blocks = [min(bisect.bisect(ends, (n + 0.5) * width), len(ends) - 1) for n in range(count)]
    keys = [(chart.labels[block], series.colours[block]) for block in blocks]
    named = sorted(dict.fromkeys(keys), key=keys.count, reverse=True)[:_MOST_MEASURES]
    keys = [key if key in named else (_("Other measures"), colours.LIGHT_GREY) for key in keys]
    measures = list(dict.fromkeys(keys))
    columns = [
        (
            key[0],
            [series.values[b] if own == key else None for b, own in zip(blocks, keys, strict=True)],
        )
        for key in measures
    ]
    drawing = sheet.book.workbook.add_chart({"type": "column", "subtype": "stacked"})
    places = _columns(sheet, row, [round(n * width, 12) for n in range(count)], columns)
    for place, (_name, colour) in zip(places, measures, strict=True):
        drawing.add_series(
            {**place, "fill": {"color": colour}, "border": {"color": colour}, "gap": 0}
        )
    ticks = {"interval_unit": 20, "major_tick_mark": "none", "label_position": "low"}
    drawing.set_x_axis(
        {
            **ticks,
            "name": xml_safe(chart.across),
            "name_font": _FONT,
            "num_font": {**_FONT, "rotation": -45},
        }
    )
    drawing.set_y_axis(_value_axis())
    drawing.set_legend({"position": "bottom", "font": _FONT})
    return drawing, count
