"""Finds the cells that a sheet's merged areas cover."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from egtei_site.language import N_
from questionnaires.importing.limits import MOST_MERGED
from questionnaires.importing.sheet import Area, Rows, Sheet
from questionnaires.importing.spreadsheets.read_budget import PastLimitError


def _rows_and_columns(places: Sequence[tuple[int, int]]) -> Any:
    """Two arrays, for `Area.holds`: there may be thousands both of places and of areas."""
    return np.array(places, dtype=np.int32).reshape(-1, 2).T.copy()


def in_merged_cells(
    sheet: Sheet, places: Sequence[tuple[int, int]], *, spare_lone_corner: bool = False
) -> list[tuple[int, int]]:
    """The places that lie in a merged area with a value.

    `spare_lone_corner` leaves out one that holds the value and shares it with no other place.
    """
    rows, columns = _rows_and_columns(places)
    asked = set(places)
    found = np.zeros(len(places), dtype=bool)
    for area in sheet.merged:
        if not sheet.cell(area.top, area.left).text:
            continue
        held = area.holds(rows, columns)
        is_lone_corner = (area.top, area.left) in asked and held.sum() == 1
        if not (spare_lone_corner and is_lone_corner):
            found |= held
    return list(compress(places, found))


def with_merged(sheet: Sheet, areas: Sequence[Area]) -> Sheet:
    """The sheet with these merged areas, and without the cells that they cover and so hide."""
    if len(areas) > MOST_MERGED:
        raise PastLimitError(N_("A sheet has more than {limit} merged areas."), MOST_MERGED)
    if not (areas and sheet.rows):
        return replace(sheet, merged=tuple(areas))
    places = [(index, at) for index, row in sheet.rows.items() for at in row]
    positions = {place: position for position, place in enumerate(places)}
    covered = np.zeros(len(places), dtype=bool)
    row_numbers, column_numbers = _rows_and_columns(places)
    for area in areas:
        held = area.holds(row_numbers, column_numbers)
        if (corner := positions.get((area.top, area.left))) is not None:
            held[corner] = False
        covered |= held
    rows: Rows = {}
    for index, at in compress(places, ~covered):
        rows.setdefault(index, {})[at] = sheet.rows[index][at]
    return replace(sheet, rows=rows, merged=tuple(areas))
