"""A report as a Word document. Its charts are Word's own, with their figures, and can be edited."""

import io
from datetime import UTC
from typing import Any
from zipfile import ZipFile

from docx import Document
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
from questionnaires.reports.parts import Cell, Chart, ReportTable
from questionnaires.reports.report_document import Report
from questionnaires.workbook.book_writer import ACCENT, LINE, MUTED, RED, Book
from questionnaires.workbook.xml_text import xml_safe

_TEXT_WIDTH = Cm(17)
_PROOFING = {"en": "en-GB", "fr": "fr-FR", "ru": "ru-RU"}
_INLINE = """<w:drawing {names}><wp:inline><wp:extent cx="{width}" cy="{height}"/>
<wp:docPr id="{number}" name="Chart {number}"/><a:graphic>
<a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/chart">
<c:chart r:id="{key}"/></a:graphicData></a:graphic></wp:inline></w:drawing>"""
_OFFICE_2007 = b"""<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<Properties xmlns="http://schemas.openxmlformats.org/officeDocument/2006/extended-properties">
<Application>Microsoft Office Word</Application><AppVersion>12.0000</AppVersion></Properties>"""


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
        self.report, self.cover, self.charts = report, cover, 0
        self.document: Any = Document()
        about = self.document.core_properties
        about.title, about.author, about.comments = xml_safe(report.title)[:255], "EGTEI", ""
        about.last_modified_by = "EGTEI"
        about.created = about.modified = cover.made_at.astimezone(UTC)
        # XlsxWriter's charts rest on the defaults of Office 2007, such as lines that do not curve.
        program = self.document.part.package.part_related_by(RELATIONSHIP_TYPE.EXTENDED_PROPERTIES)
        program._blob = _OFFICE_2007
        self.language = about.language = _PROOFING.get(current(), current())
        for default in self.document.styles.element.xpath("w:docDefaults//w:lang"):
            default.set(qn("w:val"), self.language)
        self._drop_leftovers()
        self._styles()
        page = self.document.sections[0]
        page.page_width, page.page_height = Cm(21), Cm(29.7)
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(2)
        footer = page.footer.paragraphs[0]
        footer.text = f"{xml_safe(report.source)} · "
        footer._p.append(parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"/>'))
        footer._p[-1].append(footer.add_run("1")._r)

    def _drop_leftovers(self) -> None:
        """python-docx's template has a second, stale set of styles, and a picture of itself."""
        for links in (self.document.part.rels, self.document.part.package.rels):
            for key, link in list(links.items()):
                if link.reltype.endswith(("/stylesWithEffects", "/thumbnail")):
                    del links[key]
        # The schema requires a percentage, which the template lacks.
        for zoom in self.document.settings.element.findall(qn("w:zoom")):
            zoom.attrib.clear()
            zoom.set(qn("w:percent"), "100")

    def _styles(self) -> None:
        styles = self.document.styles
        # Name: size, colour, whether it is bold, and the space before and after, in points.
        for name, (size, colour, is_bold, before, after) in {
            "Normal": (10, "#000000", False, 0, 6),
            "Title": (20, ACCENT, True, 0, 4),
            "Subtitle": (10, MUTED, False, 0, 8),
            "Heading 1": (14, ACCENT, True, 16, 6),
            "Heading 2": (11, "#000000", True, 12, 2),
            "Caption": (9, MUTED, True, 8, 3),
            "Footer": (8, MUTED, False, 0, 0),
            "Notice": (10, RED, True, 0, 4),
            "Note": (8, MUTED, False, 3, 6),
            "Table Text": (8.5, "#000000", False, 1.5, 1.5),
        }.items():
            style = styles[name] if name in styles else styles.add_style(name, 1)
            # The template's theme fonts would win over a named one.
            for fonts in style.element.xpath("w:rPr/w:rFonts | w:rPr/w:spacing"):
                fonts.getparent().remove(fonts)
            font, spacing = style.font, style.paragraph_format
            font.name, font.size, font.bold, font.italic = "Arial", Pt(size), is_bold, False
            font.color.rgb = RGBColor.from_string(colour[1:].upper())
            spacing.space_before, spacing.space_after = Pt(before), Pt(after)
        styles["Table Text"].paragraph_format.line_spacing = 1
        self._table_text = styles["Table Text"].style_id

    def paragraph(self, text: str, style: str | None = None) -> Any:
        return self.document.add_paragraph(xml_safe(text), style)

    def chart(self, chart: Chart) -> None:
        if not chart.table:
            if chart.finding:
                self.paragraph(chart.finding)
            return
        self.paragraph(chart.finding, "Heading 2")
        self.paragraph(chart.subject, "Note").paragraph_format.keep_with_next = True
        self.charts += 1
        drawing = parse_xml(
            _INLINE.format(
                names=nsdecls("w", "wp", "a", "c", "r"),
                width=_TEXT_WIDTH,
                height=_TEXT_WIDTH * excel_charts.height_of(chart) // excel_charts.WIDTH,
                number=self.charts,
                key=self.document.part.relate_to(self._chart_part(chart), RELATIONSHIP_TYPE.CHART),
            )
        )
        drawing.find(f".//{qn('wp:docPr')}").set("descr", xml_safe(chart.finding))
        holder = self.document.add_paragraph()
        holder.paragraph_format.keep_together = True
        holder.add_run()._r.append(drawing)
        self.table(chart.table)

    def _chart_part(self, chart: Chart) -> Part:
        """Word and Excel share the format of charts, so the workbook's writer draws this one."""
        book = Book(chart.finding, chart.subject, self.cover)
        sheet = book.bare_sheet("Figures")
        sheet.worksheet.set_column(0, 9, 24)
        drawing, row = excel_charts.draw(sheet, 0, chart)
        sheet.worksheet.insert_chart(row + 1, 0, drawing)
        figures, package = book.close(), self.document.part.package
        with ZipFile(io.BytesIO(figures)) as archive:
            xml = archive.read("xl/charts/chart1.xml")
        name = PackURI(f"/word/embeddings/figures{self.charts}.xlsx")
        embedded = Part(name, CONTENT_TYPE.SML_SHEET, figures, package)
        xml = xml.replace(b"<c:printSettings>", b'<c:externalData r:id="rId1"/><c:printSettings>')
        xml = xml.replace(b'lang val="en-US"', f'lang val="{self.language}"'.encode())
        xml = xml.replace(b'lang="en-US"', f'lang="{self.language}"'.encode())
        name = PackURI(f"/word/charts/chart{self.charts}.xml")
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
        first = _TEXT_WIDTH * (28 if count > 5 else 40) // 100
        for at, column in enumerate(grid.columns):
            column.width = (_TEXT_WIDTH - first) // (count - 1) if at else first
        header = self._row(grid, table.headings, table, is_bold=True, stays=True)
        header._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
        for row in table.rows:
            cells = [(row.label, row.note), *row.cells]
            stays = len(table.rows) < 13 and row is not table.rows[-1]
            self._row(grid, cells, table, is_bold=row.is_total, stays=stays)
        self.paragraph(table.note, "Note")

    def _row(self, grid: Any, cells: Any, table: ReportTable, *, is_bold: bool, stays: bool) -> Any:
        row = grid.add_row()
        row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
        for at, (place, cell) in enumerate(zip(row.cells, cells, strict=True)):
            paragraph = place.paragraphs[0]
            # By its name, a style would be looked up again for each of a thousand cells.
            paragraph._p.style = self._table_text
            paragraph.paragraph_format.keep_with_next = stays
            if at and not table.is_text:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            _fill(paragraph, cell, is_bold)
        return row


def _fill(paragraph: Any, cell: Cell, is_bold: bool) -> None:
    text, small = (cell, "") if isinstance(cell, str) else cell
    paragraph.add_run(xml_safe(text)).bold = is_bold
    if small:
        font = paragraph.add_run(xml_safe(f" {small}".replace("± ", f"±{NO_BREAK}"))).font
        font.size, font.color.rgb = Pt(7.5), RGBColor.from_string(MUTED[1:])
