"""A briefing's tables and charts in templates."""

from html import escape
from typing import Any

from django import template
from django.utils.safestring import SafeString, mark_safe

from questionnaires.reports.parts import Cell, Chart, ReportRow, ReportTable

register = template.Library()


@register.filter
def rows(table: ReportTable) -> SafeString:
    """A template would spend most of a page's time on these."""
    return mark_safe("".join(map(_row, table.rows)))


def _row(row: ReportRow) -> str:
    label = f'<a href="{escape(row.url)}">{escape(row.label)}</a>' if row.url else escape(row.label)
    note = f" <small>{escape(row.note)}</small>" if row.note else ""
    start = '<tr class="strong">' if row.is_total else "<tr>"
    cells = "</td><td>".join(map(_cell, row.cells))
    return f'{start}<th scope="row" class="label">{label}{note}</th><td>{cells}</td></tr>'


def _cell(cell: Cell) -> str:
    if isinstance(cell, str):
        return escape(cell)
    return f"{escape(cell[0])} <small>{escape(cell[1])}</small>"


@register.filter
def drawing(chart: Chart) -> dict[str, Any]:
    """What the script needs beyond the page's own text."""
    found = vars(chart) | {"series": list(map(vars, chart.series)), "table": None}
    return {name: value for name, value in found.items() if value is not None}
