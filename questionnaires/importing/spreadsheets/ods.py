"""Reads the cells of .ods files, in one pass that never expands a run of empty cells."""

import re
from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from questionnaires.importing.sheet import Area, Content, Rows, Sheet
from questionnaires.importing.spreadsheets import cells
from questionnaires.importing.spreadsheets.cells import number
from questionnaires.importing.spreadsheets.merged_cells import with_merged
from questionnaires.importing.spreadsheets.read_budget import Budget
from questionnaires.workbook.book_writer import LONGEST_CELL

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_MANUAL = re.compile(rb'"AutoCalculate"[^>]{0,200}>false')


def read(budget: Budget) -> list[Sheet]:
    return list(_Document(budget).sheets())


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


class _Document:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        has_settings = "settings.xml" in budget.archive.namelist()
        self.is_manual = has_settings and bool(_MANUAL.search(budget.xml("settings.xml")))
        self.raised_styles: set[str] = set()
        self.hidden_styles: set[str] = set()
        self.spaces = 0  # how many the <text:s> tags have added so far
        self._start_sheet()

    def _start_sheet(self) -> None:
        self.rows: Rows = {}
        self.row = self.column = 1
        self.hidden_rows: set[int] = set()
        self.hidden_columns = cells.HiddenColumns()
        self.merged: list[Area] = []

    def sheets(self) -> Iterator[Sheet]:
        for element in self.budget.elements("content.xml"):
            if element.tag == f"{_TABLE}table-row":
                self._read_row(element)
                element.clear()
            elif element.tag == f"{_TABLE}table-column":
                end = self.column + int(element.get(f"{_TABLE}number-columns-repeated", 1))
                if _is_hidden(element):
                    self.hidden_columns.add(self.column, end - 1)
                self.column = end
            elif element.tag == f"{_STYLE}style":
                self._read_style(element)
            elif element.tag == f"{_TABLE}table":
                self.budget.sheet()
                name = element.get(f"{_TABLE}name", "")[: cells.LONGEST_NAME]
                is_hidden = element.get(f"{_TABLE}style-name") in self.hidden_styles
                hidden = frozenset(self.hidden_rows), self.hidden_columns.among(self.rows)
                sheet = Sheet(name, self.rows, is_hidden, *hidden)
                yield with_merged(sheet, self.merged)
                self._start_sheet()
                element.clear()

    def _read_style(self, style: Element) -> None:
        name = style.get(f"{_STYLE}name", "")
        for part in style:
            if re.match("super|[1-9]", part.get(f"{_STYLE}text-position", "")):
                self.raised_styles.add(name)
            if part.get(f"{_TABLE}display") == "false":
                self.hidden_styles.add(name)

    def _read_row(self, row: Element) -> None:
        filled: dict[int, Content] = {}
        column = 1
        for cell in (child for child in row if child.tag in _CELLS):
            repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            down = int(cell.get(f"{_TABLE}number-rows-spanned", 1))
            across = int(cell.get(f"{_TABLE}number-columns-spanned", 1))
            if (content := self._content(cell)).text:
                self.budget.spend(repeats)
                filled |= dict.fromkeys(range(column, column + repeats), content)
                if down > 1 or across > 1:
                    self.merged.append(
                        Area(self.row, column, self.row + down - 1, column + across - 1)
                    )
            column += repeats
        repeats = int(row.get(f"{_TABLE}number-rows-repeated", 1))
        if filled:
            for index in range(self.row, self.row + repeats):
                self.budget.row(filled)
                self.budget.spend(len(filled))
                self.rows[index] = filled
                if _is_hidden(row):
                    self.hidden_rows.add(index)
        self.row += repeats

    def _content(self, cell: Element) -> Content:
        content = self._value(cell)
        if not (formula := cell.get(f"{_TABLE}formula")):
            return content
        if cell.get(f"{_OFFICE}value-type") is None and cell.find(f"{_TEXT}p") is None:
            content = Content("=" + formula.partition("=")[2])
        return replace(content, is_formula=True, fault=cells.STALE if self.is_manual else "")

    def _value(self, cell: Element) -> Content:
        kind = cell.get(f"{_OFFICE}value-type")
        shown = "\n".join(map(self._text, cell.findall(f"{_TEXT}p")))
        if (
            kind in ("float", "currency", "percentage")
            and cell.get(f"{_CALC}value-type") != "error"
        ):
            content = number(cell.attrib[f"{_OFFICE}value"], percentage=kind == "percentage")
            words = re.sub(r"[-+0-9.,\s]+(E[-+][0-9]+)?", " ", shown, count=1)
            return replace(content, unit=cells.unit_shown(words))
        if kind == "date":
            return Content(cell.attrib[f"{_OFFICE}date-value"])
        if kind == "boolean":
            return Content(cell.attrib[f"{_OFFICE}boolean-value"].upper())
        return Content(shown)

    def _text(self, element: Element) -> str:
        text = element.text or ""
        for child in element:
            if child.tag == f"{_TEXT}s":
                spaces = " " * min(int(child.get(f"{_TEXT}c", 1)), LONGEST_CELL + 2)
                text += spaces
                self.spaces += len(spaces)
            else:
                special = {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
                text += special.get(child.tag) or self._text(child)
            text += child.tail or ""
            self.budget.check_text(len(text), self.spaces)
        is_raised = element.get(f"{_TEXT}style-name") in self.raised_styles
        return cells.raised(text) if is_raised else text
