"""A report as a Word document. Its charts are Word's own, with their figures, and can be edited.

python-docx has no public way to add a page number, a table's borders, or rows that repeat or stay
whole. These are written as XML into its elements `_p`, `_tbl` and `_tr`. So pyproject.toml caps
its version, and tests/reports/test_word.py notices when they change.
"""

import io
import re
from collections.abc import Sequence
from datetime import UTC
from typing import Any, NamedTuple
from zipfile import ZipFile

from docx import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm, Pt, RGBColor

from egtei_site.language import current
from questionnaires.answers.cover import Cover
from questionnaires.method.scales import NO_BREAK
from questionnaires.reports import excel_charts
from questionnaires.reports.report_document import Report
from questionnaires.reports.report_elements import Cell, Chart, ReportTable
from questionnaires.workbook.appearance import ACCENT, LINE, MUTED, RED
from questionnaires.workbook.book_writer import Book
from questionnaires.workbook.xml_text import xml_safe

_TEXT_WIDTH = Cm(17)
_SPELLING_LANGUAGES = {"en": "en-GB", "fr": "fr-FR", "ru": "ru-RU"}
_CHART_FRAME = """<w:drawing {names}><wp:inline><wp:extent cx="{width}" cy="{height}"/>
<wp:docPr id="{number}" name="Chart {number}"/><a:graphic>
<a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/chart">
<c:chart r:id="{key}"/></a:graphicData></a:graphic></wp:inline></w:drawing>"""
_OFFICE_2007 = b"""<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<Properties xmlns="http://schemas.openxmlformats.org/officeDocument/2006/extended-properties">
<Application>Microsoft Office Word</Application><AppVersion>12.0000</AppVersion></Properties>"""
_DATA_LABELS = re.compile(rb"<c:dLbls>.*?</c:dLbls>")
_NO_WRAPPING = (b"<a:bodyPr/>", b'<a:bodyPr wrap="none"/>')
_CATEGORY_FORMAT = re.compile(
    rb"(<c:cat><c:numRef><c:f>[^<]*</c:f><c:numCache><c:formatCode>)General"
)
_SHORT_LABEL = 4
_MOST_ROWS_KEPT_TOGETHER = 12


class _Style(NamedTuple):
    """Sizes are in points."""

    size: float
    colour: str
    before: float
    after: float
    is_bold: bool = False


_STYLES = {
    "Normal": _Style(10, "#000000", before=0, after=6),
    "Title": _Style(20, ACCENT, before=0, after=4, is_bold=True),
    "Subtitle": _Style(10, MUTED, before=0, after=8),
    "Heading 1": _Style(14, ACCENT, before=16, after=6, is_bold=True),
    "Heading 2": _Style(11, "#000000", before=12, after=2, is_bold=True),
    "Caption": _Style(9, MUTED, before=8, after=3, is_bold=True),
    "Footer": _Style(8, MUTED, before=0, after=0),
    "Notice": _Style(10, RED, before=0, after=4, is_bold=True),
    "Remark": _Style(9, MUTED, before=0, after=4),
    "Note": _Style(8, MUTED, before=3, after=6),
    "Table Text": _Style(8.5, "#000000", before=1.5, after=1.5),
}


def write(report: Report, cover: Cover) -> bytes:
    writer = _Writer(report, cover)
    writer.paragraph(report.title, "Title")
    writer.paragraph(report.subtitle, "Subtitle")
    for notice in report.notices:
        writer.paragraph(notice, "Notice")
    for section in report.sections:
        writer.paragraph(section.title, "Heading 1")
        for text in section.paragraphs:
            writer.paragraph(text)
        for text in section.remarks:
            writer.paragraph(text, "Remark")
        for text in section.points:
            writer.paragraph(text, "List Bullet")
        for chart in section.charts:
            writer.chart(chart)
        for table in section.tables:
            writer.table(table)
    output = io.BytesIO()
    writer.document.save(output)
    return output.getvalue()


class _Writer:
    def __init__(self, report: Report, cover: Cover) -> None:
        self.cover = cover
        self.chart_count = 0
        self.language = _SPELLING_LANGUAGES.get(current(), current())
        self.document: Any = Document()
        self._set_properties(report.title)
        self._claim_office_2007()
        self._clean_template()
        self._set_styles()
        self._set_page(report.source)
        self._table_style_id = self.document.styles["Table Text"].style_id

    def _set_properties(self, title: str) -> None:
        properties = self.document.core_properties
        properties.title = xml_safe(title)[:255]
        properties.author = properties.last_modified_by = "EGTEI"
        properties.comments = ""
        properties.created = properties.modified = self.cover.made_at.astimezone(UTC)
        properties.language = self.language

    def _claim_office_2007(self) -> None:
        """XlsxWriter's charts rest on that version's defaults, such as lines that do not curve."""
        package = self.document.part.package
        for key, link in list(package.rels.items()):
            if link.reltype == RELATIONSHIP_TYPE.EXTENDED_PROPERTIES:
                old = link.target_part
                new = Part(old.partname, old.content_type, _OFFICE_2007, package)
                package.load_rel(link.reltype, new, key)

    def _clean_template(self) -> None:
        """python-docx's template has a second, stale set of styles, and a picture of itself."""
        for links in (self.document.part.rels, self.document.part.package.rels):
            for key, link in list(links.items()):
                if link.reltype.endswith(("/stylesWithEffects", "/thumbnail")):
                    del links[key]
        # The schema requires a percentage, which the template lacks.
        for zoom in self.document.settings.element.findall(qn("w:zoom")):
            zoom.attrib.clear()
            zoom.set(qn("w:percent"), "100")

    def _set_styles(self) -> None:
        styles = self.document.styles
        for default in styles.element.xpath("w:docDefaults//w:lang"):
            default.set(qn("w:val"), self.language)
        for name, wanted in _STYLES.items():
            if name not in styles:
                styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
            style = styles[name]
            # The template's theme fonts would win over a named one.
            for fonts in style.element.xpath("w:rPr/w:rFonts | w:rPr/w:spacing"):
                fonts.getparent().remove(fonts)
            style.font.name = "Arial"
            style.font.size = Pt(wanted.size)
            style.font.bold = wanted.is_bold
            style.font.italic = False
            style.font.color.rgb = RGBColor.from_string(wanted.colour[1:].upper())
            style.paragraph_format.space_before = Pt(wanted.before)
            style.paragraph_format.space_after = Pt(wanted.after)
        styles["Table Text"].paragraph_format.line_spacing = 1

    def _set_page(self, source: str) -> None:
        """A4, with the source and the page's number at its foot."""
        page = self.document.sections[0]
        page.page_width, page.page_height = Cm(21), Cm(29.7)
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(2)
        footer = page.footer.paragraphs[0]
        footer.text = f"{xml_safe(source)} · "
        page_number = parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"/>')
        footer._p.append(page_number)
        page_number.append(footer.add_run("1").element)

    def paragraph(self, text: str, style: str | None = None) -> Any:
        return self.document.add_paragraph(xml_safe(text), style)

    def chart(self, chart: Chart) -> None:
        if not chart.table:
            if chart.finding:
                self.paragraph(chart.finding)
            return
        self.paragraph(chart.finding, "Heading 2").paragraph_format.keep_with_next = True
        self.paragraph(chart.subject, "Note").paragraph_format.keep_with_next = True
        self.chart_count += 1
        drawing = parse_xml(
            _CHART_FRAME.format(
                names=nsdecls("w", "wp", "a", "c", "r"),
                width=_TEXT_WIDTH,
                height=_TEXT_WIDTH * excel_charts.height_of(chart) // excel_charts.WIDTH,
                number=self.chart_count,
                key=self.document.part.relate_to(self._chart_part(chart), RELATIONSHIP_TYPE.CHART),
            )
        )
        drawing.find(f".//{qn('wp:docPr')}").set("descr", xml_safe(chart.finding))
        holder = self.document.add_paragraph()
        holder.paragraph_format.keep_together = True
        holder.add_run().element.append(drawing)
        self.table(chart.table)

    def _chart_part(self, chart: Chart) -> Part:
        """Word and Excel share the format of charts, so the workbook's writer draws this one."""
        book = Book(chart.finding, chart.subject, self.cover)
        sheet = book.bare_sheet("Figures")
        sheet.worksheet.set_column(0, 9, 24)
        drawing, row = excel_charts.draw(sheet, 0, chart)
        sheet.worksheet.insert_chart(row + 1, 0, drawing)
        figures = book.close()
        package = self.document.part.package
        with ZipFile(io.BytesIO(figures)) as archive:
            xml = archive.read("xl/charts/chart1.xml")
        name = PackURI(f"/word/embeddings/figures{self.chart_count}.xlsx")
        embedded = Part(name, CONTENT_TYPE.SML_SHEET, figures, package)
        xml = xml.replace(b"<c:printSettings>", b'<c:externalData r:id="rId1"/><c:printSettings>')
        xml = xml.replace(b'lang val="en-US"', f'lang val="{self.language}"'.encode())
        xml = xml.replace(b'lang="en-US"', f'lang="{self.language}"'.encode())
        # LibreOffice would break a bar's label in the middle of its number.
        xml = _DATA_LABELS.sub(lambda labels: labels[0].replace(*_NO_WRAPPING), xml)
        if b"<c:dateAx>" in xml:
            # LibreOffice Writer draws such an axis to scale only if its figures claim to be dates.
            xml = _CATEGORY_FORMAT.sub(rb"\1yyyy-mm-dd", xml)
        name = PackURI(f"/word/charts/chart{self.chart_count}.xml")
        part = Part(name, CONTENT_TYPE.DML_CHART, xml, package)
        part.load_rel(RELATIONSHIP_TYPE.PACKAGE, embedded, "rId1")
        return part

    def table(self, table: ReportTable) -> None:
        self.paragraph(table.title, "Caption").paragraph_format.keep_with_next = True
        count = len(table.headings)
        grid = self.document.add_table(0, count)
        grid.autofit = False
        lines = f'w:val="single" w:sz="4" w:color="{LINE[1:]}"'
        borders = (
            f"<w:tblBorders {nsdecls('w')}><w:bottom {lines}/><w:insideH {lines}/></w:tblBorders>"
        )
        grid._tbl.tblPr.find(qn("w:tblLayout")).addprevious(parse_xml(borders))
        label_width = _TEXT_WIDTH * max(28, 70 - 6 * max(count, 5)) // 100
        if count > 3 and all(len(row.label + row.note) <= _SHORT_LABEL for row in table.rows):
            label_width = _TEXT_WIDTH // 10  # a column of years leaves room for long headings
        for at, column in enumerate(grid.columns):
            column.width = (_TEXT_WIDTH - label_width) // (count - 1) if at else label_width
        header = self._row(grid, table.headings, table, is_bold=True, keep_with_next=True)
        header._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
        is_short = len(table.rows) <= _MOST_ROWS_KEPT_TOGETHER
        for row in table.rows:
            cells = [(row.label, row.note), *row.cells]
            keep_with_next = is_short and row is not table.rows[-1]
            self._row(grid, cells, table, is_bold=row.is_total, keep_with_next=keep_with_next)
        self.paragraph(table.note, "Note")

    def _row(
        self,
        grid: Any,
        cells: Sequence[Cell],
        table: ReportTable,
        *,
        is_bold: bool,
        keep_with_next: bool,
    ) -> Any:
        row = grid.add_row()
        row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
        for at, (place, cell) in enumerate(zip(row.cells, cells, strict=True)):
            paragraph = place.paragraphs[0]
            # The public `paragraph.style` searches all styles again for each of a thousand cells.
            paragraph._p.style = self._table_style_id
            paragraph.paragraph_format.keep_with_next = keep_with_next
            if at and not table.is_text:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            _fill(paragraph, cell, is_bold)
        return row


def _fill(paragraph: Any, cell: Cell, is_bold: bool) -> None:
    text, small = (cell, "") if isinstance(cell, str) else cell
    paragraph.add_run(xml_safe(text)).bold = is_bold
    if small:
        font = paragraph.add_run(xml_safe(f" {small}".replace("± ", f"±{NO_BREAK}"))).font
        font.size = Pt(7.5)
        font.color.rgb = RGBColor.from_string(MUTED[1:])
