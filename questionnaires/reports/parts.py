"""What a briefing is made of. A browser, Word and Excel each draw these in their own way."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from egtei_site.language import conventions
from questionnaires.method.scales import Scale

Cell = str | tuple[str, str]  # a text, or a figure and what stands in small print beside it


class ReportRow(NamedTuple):
    label: str
    cells: Sequence[Cell]
    note: str = ""
    url: str = ""
    is_total: bool = False


@dataclass(frozen=True)
class ReportTable:
    title: str
    headings: Sequence[str]  # that of the labels comes first
    rows: Sequence[ReportRow]
    note: str = ""
    is_text: bool = False


class ChartKind(StrEnum):
    LINES = "lines"  # over `positions`
    COLUMNS = "columns"  # stacked, at `positions`
    BARS = "bars"  # stacked sideways, one for each label
    BLOCKS = "blocks"  # side by side, each ending at its position


@dataclass(frozen=True)
class Series:
    name: str
    values: Sequence[float | None]
    colour: str
    colours: Sequence[str] = ()  # where each value has its own
    spreads: Sequence[float | None] = ()
    is_dashed: bool = False
    is_net: bool = False  # a mark on the columns, not a part of them


class Mark(NamedTuple):
    """A labelled point, or without `y` an upright line."""

    text: str
    x: float
    y: float | None = None


@dataclass(frozen=True)
class Chart:
    """The table's first rows are the chart's points, in order. Without one, it is a sentence."""

    finding: str
    subject: str = ""  # what is drawn, with its unit
    table: ReportTable | None = None
    kind: ChartKind = ChartKind.LINES
    series: Sequence[Series] = ()
    positions: Sequence[float] = ()
    across: str = ""  # the title of the horizontal axis; none for years
    labels: Sequence[str] = ()
    starts: Sequence[float] = ()  # of bars that float
    texts: Sequence[str] = ()  # at the end of each bar
    marks: Sequence[Mark] = ()
    floor: float | None = None  # where bands are cut off


@dataclass(frozen=True)
class Section:
    title: str
    paragraphs: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    tables: Sequence[ReportTable] = ()
    points: Sequence[str] = ()

    @property
    def is_empty(self) -> bool:
        has_charts = any(chart.finding for chart in self.charts)
        return not (self.paragraphs or self.tables or self.points or has_charts)


def unit_of(scale: Scale) -> str:
    """In the current language, as is the next."""
    return conventions.unit(scale.unit)


def yearly(scale: Scale) -> str:
    return conventions.unit(f"{scale.unit}/y")
