"""Reads the cells of .xlsx and .xlsm files with openpyxl's streaming parser.

`load_workbook` gives a cell's formula or its result, never both, and pads every gap in a sheet.
Using its parts takes one pass, tells a missing result from a blank, and skips the gaps.
"""

import io
import re
import warnings
from datetime import date, time, timedelta
from typing import Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from questionnaires.exchange.workbook.cells import Budget, Content, Rows, Sheets, number

_EMPTY_ROWS = re.compile(rb'(?:<row r="[0-9]+"[^<>]*+(?:(?<=/)>|></row>))++')
# Quoted, escaped and bracketed parts of a number format do not scale the number.
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        gave_empty_text = element.get("t") == "str" and element.find(VALUE_TAG) is not None
        if formula is not None and cell["value"] is None and not gave_empty_text:
            cell["value"] = f"={formula.text or ''}"
        return cell


def sheets(content: bytes, budget: Budget) -> Sheets:
    for name in budget.archive.namelist():
        if name.endswith((".xml", ".rels")) and "/worksheets/" not in name:
            budget.xml(name)
    reader: Any = ExcelReader(io.BytesIO(content), read_only=True, keep_links=False)
    with warnings.catch_warnings():
        # It warns of features that it would lose on saving; nothing is saved here.
        warnings.simplefilter("ignore")
        reader.read_manifest()
        reader.read_strings()
        reader.read_workbook()
        apply_stylesheet(reader.archive, reader.wb)
        found = [
            (sheet.name, _rows(reader, budget.xml(link.target, _EMPTY_ROWS), budget))
            for sheet, link in reader.parser.find_sheets()
            if link.Type.endswith("/worksheet")
        ]
    yield from found


def _rows(reader: Any, source: bytes, budget: Budget) -> Rows:
    book = reader.wb
    parser = _Parser(
        io.BytesIO(source),
        reader.shared_strings,
        data_only=True,
        epoch=book.epoch,
        date_formats=book._date_formats,
    )
    percentages = {index for index, style in enumerate(book._cell_styles) if _scales(book, style)}
    rows: Rows = {}
    for index, cells in parser.parse():
        filled = {
            cell["column"]: _content(cell["value"], cell["style_id"] in percentages)
            for cell in cells
            if cell["value"] not in (None, "")
        }
        if filled:
            budget.row(filled)
            rows[index] = filled
    return rows


def _scales(book: Any, style: Any) -> bool:
    index = style.numFmtId
    if index < BUILTIN_FORMATS_MAX_SIZE:
        return "%" in BUILTIN_FORMATS.get(index, "")
    return "%" in _LITERALS.sub("", book._number_formats[index - BUILTIN_FORMATS_MAX_SIZE])


def _content(value: object, percentage: bool) -> Content:
    if isinstance(value, bool):
        return Content(str(value).upper())
    if isinstance(value, int | float):
        return number(value, percentage=percentage)
    if isinstance(value, date | time | timedelta):
        return Content(str(value).removesuffix(" 00:00:00"))
    return Content(str(value).replace("_x000D_", "\r"))
