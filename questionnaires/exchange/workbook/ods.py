"""Reads the cells of .ods files, in one pass that never expands a run of empty cells."""

import io
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from questionnaires.exchange.uploads import LONGEST_CELL, UnreadableFileError
from questionnaires.exchange.workbook.cells import TOO_BIG, Budget, Content, Rows, Sheets, number

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")


def sheets(budget: Budget) -> Sheets:
    rows: Rows = {}
    index = 1
    for _, element in iterparse(io.BytesIO(budget.xml("content.xml"))):
        if element.tag == f"{_TABLE}table-row":
            repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if cells := _cells(element, budget):
                for at in range(index, index + repeats):
                    budget.row(cells)
                    rows[at] = cells
                budget.spend(repeats * len(cells))
            index += repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            yield element.get(f"{_TABLE}name", ""), rows
            rows, index = {}, 1
            element.clear()


def _cells(row: Element, budget: Budget) -> dict[int, Content]:
    cells: dict[int, Content] = {}
    column = 1
    for cell in (child for child in row if child.tag in _CELLS):
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if (content := _content(cell)).text:
            budget.spend(repeats)
            cells |= dict.fromkeys(range(column, column + repeats), content)
        column += repeats
    return cells


def _content(cell: Element) -> Content:
    kind = cell.get(f"{_OFFICE}value-type")
    is_error = cell.get(f"{_CALC}value-type") == "error"
    if kind in ("float", "currency", "percentage") and not is_error:
        return number(cell.attrib[f"{_OFFICE}value"], percentage=kind == "percentage")
    if kind == "date":
        return Content(cell.attrib[f"{_OFFICE}date-value"])
    if kind == "boolean":
        return Content(cell.attrib[f"{_OFFICE}boolean-value"].upper())
    paragraphs = cell.findall(f"{_TEXT}p")
    if kind is None and not paragraphs and (formula := cell.get(f"{_TABLE}formula")):
        return Content("=" + formula.partition("=")[2])
    return Content("\n".join(map(_text, paragraphs)))


def _text(element: Element) -> str:
    text = element.text or ""
    for child in element:
        if child.tag == f"{_TEXT}s":
            text += " " * min(int(child.get(f"{_TEXT}c", 1)), LONGEST_CELL + 2)
        else:
            special = {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
            text += special.get(child.tag) or _text(child)
        text += child.tail or ""
        if len(text) > LONGEST_CELL + 1:
            raise UnreadableFileError(TOO_BIG)
    return text
