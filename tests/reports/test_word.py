"""What the Word writer puts into python-docx's private elements and its template.

If one of these fails after an upgrade of python-docx, its insides have changed.
"""

import io
from datetime import UTC, datetime
from zipfile import ZipFile

import docx
import pytest

from questionnaires.answers.cover import Cover
from questionnaires.reports import word
from questionnaires.reports.report_document import Report
from questionnaires.reports.report_elements import (
    Chart,
    ChartKind,
    ReportRow,
    ReportTable,
    Section,
    Series,
)


@pytest.fixture(scope="module")
def content():
    table = ReportTable("Emissions", ["Party", "kt/y"], [ReportRow("France", ["7"])])
    series = [Series("Emissions", [7.0], "#000000")]
    chart = Chart("Finding", "Subject", table, ChartKind.BARS, series, labels=["France"])
    report = Report("Title", "Subtitle", [], [Section("Section", charts=[chart])], "Source")
    return word.write(report, Cover(datetime(2026, 1, 1, tzinfo=UTC)))


@pytest.fixture
def document(content):
    return docx.Document(io.BytesIO(content))


def test_the_footer_ends_in_the_page_number(document):
    footer = document.sections[0].footer.part.element
    assert footer.xpath("w:p/w:r/w:t/text()") == ["Source · "]
    assert footer.xpath("w:p/*[last()][@w:instr='PAGE']/w:r/w:t/text()") == ["1"]


def test_a_table_has_borders_a_repeating_header_and_rows_that_stay_whole(document):
    find = document.element.body.xpath
    assert find("w:tbl/w:tblPr/w:tblBorders/following-sibling::w:tblLayout")
    assert find("w:tbl/w:tr[w:trPr/w:tblHeader]//w:t/text()") == ["Party", "kt/y"]
    assert len(find("w:tbl/w:tr/w:trPr/w:cantSplit")) == 2
    cells = [cell for row in document.tables[0].rows for cell in row.cells]
    assert {cell.paragraphs[0].style.name for cell in cells} == {"Table Text"}


def test_a_chart_stands_in_the_text_and_leads_to_its_figures(document):
    [key] = document.element.body.xpath("w:p/w:r/w:drawing//c:chart/@r:id")
    figures = document.part.related_parts[key].related_parts["rId1"]
    assert figures.partname == "/word/embeddings/figures1.xlsx"


def test_the_file_claims_office_2007_and_drops_the_templates_extras(content):
    with ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        assert b"<AppVersion>12.0000</AppVersion>" in archive.read("docProps/app.xml")
        assert b'<w:zoom w:percent="100"/>' in archive.read("word/settings.xml")
    assert len(names) == len(set(names))
    assert [name for name in names if "thumbnail" in name or "stylesWithEffects" in name] == []


@pytest.mark.parametrize("kind", ChartKind)
def test_every_kind_of_chart_is_drawn_from_its_figures(kind):
    series = [Series("Emissions", [7.25], "#000000", ["#000000"])]
    table = ReportTable("Emissions", ["Year", "kt/y"], [])
    chart = Chart("Finding", "Subject", table, kind, series, [2020], labels=["France"])
    report = Report("Title", "Subtitle", [], [Section("Section", charts=[chart])], "Source")
    with ZipFile(io.BytesIO(word.write(report, Cover(datetime(2026, 1, 1, tzinfo=UTC))))) as file:
        assert b"<c:v>7.25</c:v>" in file.read("word/charts/chart1.xml")


def test_a_chart_without_figures_is_its_sentence():
    section = Section("Section", charts=[Chart("No measure is in use."), Chart("")])
    report = Report("Title", "Subtitle", [], [section], "Source")
    content = word.write(report, Cover(datetime(2026, 1, 1, tzinfo=UTC)))
    texts = [paragraph.text for paragraph in docx.Document(io.BytesIO(content)).paragraphs]
    assert texts[-2:] == ["Section", "No measure is in use."]
