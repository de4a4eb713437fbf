"""Reading workbooks: the product's own, damaged ones, and those past a limit."""

import contextlib
import tracemalloc
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from questionnaires.answers.evaluation import evaluate, normalise
from questionnaires.answers.fingerprints import travels
from questionnaires.importing import files
from questionnaires.importing.limits import MEGABYTE, UnreadableFileError
from questionnaires.importing.spreadsheets import workbook_reader
from questionnaires.method.answers import EXCHANGE_RATE, Address
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import Table
from questionnaires.method.terms import Terms, usual_cis
from questionnaires.workbook import marks, writer
from sectors import loader
from tests.support import large_sector
from tests.support.answers import (
    COVER,
    PAINTS,
    QUESTIONNAIRES,
    case,
    filled,
    random_answers,
    read,
)
from tests.support.effort import examples, slow_except
from tests.support.workbooks import Editing, opened, parts_of, saved, zipped

TEXTS = case("paints-own-figures")
CLEAN = writer.write(PAINTS, TEXTS, COVER)
ACTIVITY_SHEET = "xl/worksheets/sheet4.xml"
RATE = "application_rate-01.00.00-2000"


def with_part(name, change):
    parts = parts_of(CLEAN)
    return zipped(parts | {name: change(parts[name])})


def with_rows(rows):
    return with_part(ACTIVITY_SHEET, lambda x: x.replace(b"</sheetData>", rows + b"</sheetData>"))


@pytest.mark.parametrize("seed", slow_except(range(5), 0))
@pytest.mark.parametrize("slug", slow_except(QUESTIONNAIRES, "paints", "polystyrene"))
def test_download_then_upload_changes_nothing(slug, seed):
    questionnaire = QUESTIONNAIRES[slug]
    texts = random_answers(questionnaire, seed)
    contents = read(writer.write(questionnaire, texts, COVER), questionnaire)
    assert (filled(contents), contents.problems) == (texts, ())


@pytest.mark.parametrize(
    "text",
    slow_except(["=1+1", "<r>x</r>", "bell\x07", "{=A1}", "http://example.org", "15,000"], "=1+1"),
)
def test_text_stays_text(text):
    addresses = (Address("remarks", "activity"), Address("activity", "01", 2000))
    texts = {address: normalise(PAINTS.questions[address], text) for address in addresses}
    content = writer.write(PAINTS, texts, COVER)
    assert filled(read(content)) == texts
    assert Editing(PAINTS, texts)["remarks-activity"].data_type == "s"


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (0.5, "0%", "50"),
        (0.07, "0.0 %", "7"),
        (50, '0" %"', "50"),
        (12.100000000000001, "General", "12.1"),
        ("33,333", "@", "33.3330"),
        (" ", "General", ""),
        (1e50, "General", "1e+50"),
        (0, "General", "0"),
    ],
)
def test_a_cell_is_read_as_it_is_shown(value, number_format, text):
    editing = Editing(PAINTS, TEXTS)
    editing[RATE], editing[RATE].number_format = value, number_format
    assert read(editing.content).texts[Address.from_key(RATE)] == text


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("=40+10", "formula without a result"),
        ("#REF!", "spreadsheet error"),
        (date(2005, 1, 5), "a date"),
        (True, "not a number"),
    ],
)
def test_a_cell_without_a_number_is_an_error_at_that_cell(value, message):
    editing = Editing(PAINTS, TEXTS)
    editing[RATE] = value
    contents = read(editing.content)
    [problem] = map(contents.locate, evaluate(PAINTS, contents.texts).errors)
    assert message in problem.message
    assert f"sheet “6.2.4 Rates”, cell {editing[RATE].coordinate}" in problem.message


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_formulas_percentages_and_errors_saved_by_libreoffice(libreoffice, suffix):
    editing = Editing(PAINTS, TEXTS)
    editing["activity-01-2000"], editing["activity-01-2005"] = "=40+10", "=1/0"
    editing["activity-01-2010"] = '=""'
    editing[RATE], editing[RATE].number_format = 0.5, "0%"
    texts = read(libreoffice.save_again([editing.content], suffix)[0]).texts
    keys = ("activity-01-2000", "activity-01-2005", "activity-01-2010", RATE)
    assert [texts[Address.from_key(key)] for key in keys] == ["50", "#DIV/0!", "", "50"]


def test_rows_columns_and_sheets_may_move():
    book = opened(CLEAN)
    for index, sheet in enumerate(book):
        for area in list(sheet.merged_cells.ranges):
            sheet.unmerge_cells(str(area))
        sheet.insert_rows(9, 2)
        sheet.insert_rows(1)
        sheet.insert_cols(5)
        sheet.insert_cols(1, 3)
        sheet.title = f"Feuille {index}"
    book._sheets.reverse()
    book.create_sheet("My notes", 0)["A1"] = 42
    contents = read(saved(book))
    assert (filled(contents), contents.problems) == (TEXTS, ())


@pytest.mark.slow
def test_a_million_empty_rows_change_nothing():
    padded = with_rows(b"".join(b'<row r="%d" s="1"/>' % row for row in range(100, 1_048_577)))
    assert filled(read(padded)) == TEXTS


def test_a_deleted_row_is_an_error_and_no_blank():
    editing = Editing(PAINTS, TEXTS)
    cell = editing["activity-02-2000"]
    cell.parent.delete_rows(cell.row)
    contents = read(editing.content)
    assert "Table 6.2.3 has lost 10 of its cells" in contents.problems[0].message
    assert Address("activity", "02", 2000) not in contents.texts


def test_the_answers_table_may_be_a_workbook():
    book = openpyxl.Workbook()
    for row in (("field", "code", "year", "value"), ("activity", 1, 2005.0, 15.125)):
        book.active.append(row)
    assert read(saved(book)).texts == {Address("activity", "01", 2005): "15.1250"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (saved(openpyxl.Workbook()), "not an EGTEI questionnaire"),
        (CLEAN[: len(CLEAN) // 2], "damaged or incomplete"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "a document"),
        (zipped({"xl/workbook.bin": ""}), "a binary workbook"),
        (with_part(ACTIVITY_SHEET, lambda x: x.replace(b"?>", b"?><!DOCTYPE a>", 1)), "damaged"),
        (with_rows(b'<row xmlns:a="%s"/>' % (b"a" * 100)), "damaged"),
        (zipped({"answers.csv": ""}), "a ZIP archive"),
        (zipped({"META-INF/manifest.xml": "<encryption-data/>"}), "password"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_any_other_workbook_is_told_what_it_is(content, message):
    with pytest.raises(UnreadableFileError, match=message):
        files.read(content)


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        lambda: with_rows(b" " * 81 * MEGABYTE),
        lambda: with_rows(b"<row><c><v>1</v></c></row>" * 21_000),
        lambda: with_rows(b"<row>" + b"<c/>" * 2_000_000 + b"</row>"),
        lambda: with_part(
            "xl/sharedStrings.xml", lambda x: x.replace(b"<si>", b"<si/>" * 5000 + b"<si>")
        ),
    ],
    ids=["unpacked size", "rows", "cells", "strings"],
)
def test_a_file_past_the_limits_is_refused_in_bounded_memory(make):
    content = make()
    tracemalloc.start()
    try:
        with pytest.raises(UnreadableFileError, match="far more than a questionnaire"):
            files.read(content)
        assert tracemalloc.get_traced_memory()[1] < 60 * MEGABYTE
    finally:
        tracemalloc.stop()


@pytest.mark.slow
@examples(60)
@given(
    st.sampled_from([ACTIVITY_SHEET, "xl/sharedStrings.xml", "xl/styles.xml", "xl/workbook.xml"]),
    st.floats(0, 1),
    st.text('0123456789.-eE<>/"x', max_size=3),
)
def test_a_damaged_workbook_gives_answers_or_located_problems(part, where, junk):
    def damage(xml):
        at = int(where * len(xml))
        return xml[:at] + junk.encode() + xml[at + 1 :]

    with contextlib.suppress(UnreadableFileError):
        contents = read(with_part(part, damage))
        assert all(p.address for p in evaluate(PAINTS, contents.texts).problems)


def with_markup(markup):
    return with_part(ACTIVITY_SHEET, lambda x: x.replace(b"</sheetData>", b"</sheetData>" + markup))


def with_sheets(count, link=b"rId4"):
    """All of them name the same part."""
    sheets = b'<sheet name="a" r:id="%s"/>' % link * count
    return with_part("xl/workbook.xml", lambda x: x.replace(b"</sheets>", sheets + b"</sheets>"))


def with_formats(count):
    codes = b"".join(b'<xf numFmtId="%d"/>' % number for number in range(count))
    return with_part("xl/styles.xml", lambda x: x.replace(b"</cellXfs>", codes + b"</cellXfs>"))


def row_of(*texts):
    return b"<row>%s</row>" % b"".join(b'<c t="str"><v>%s</v></c>' % text for text in texts)


def ods(tables):
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("table", "text")
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": f"<a {names}>{tables}</a>"})


SPACES = '<table:table-cell><text:p>a<text:s text:c="30000"/></text:p></table:table-cell>'
PAST_A_LIMIT = {
    "larger than 80 MB": lambda: with_rows(b" " * 81 * MEGABYTE),
    "600 000 XML elements": lambda: with_rows(b"<row>" + b"<c/>" * 600_000 + b"</row>"),
    "360 000 XML elements": lambda: ods("<a/>" * 360_000),
    "20 000 filled rows": lambda: with_rows(row_of(b"1") * 20_000),
    "32 767 characters": lambda: with_rows(row_of(b"a" * 33_000)),
    "10 000 000 characters": lambda: ods(f"<table:table-row>{SPACES * 400}</table:table-row>"),
    "2 000 merged areas": lambda: with_markup(b"<a>%s</a>" % (b'<mergeCell ref="Y1:Z1"/>' * 2001)),
    "2 000 parts": lambda: zipped(parts_of(CLEAN) | dict.fromkeys(map(str, range(2000)), "")),
    "2 000 sheets": lambda: ods("<table:table/>" * 2001),
    "5 000 number formats": lambda: with_formats(5001),
    "30 sheets hold tables": lambda: with_sheets(25),
    "60 000 cells for answers": lambda: with_rows(
        row_of(*[b"egtei:column:activity-2000"] * 250) + row_of(b"egtei:row:01") * 250
    ),
    "30 000 cells are filled": lambda: with_rows(row_of(*[b"1"] * 100) * 300),
}


@pytest.mark.slow
@pytest.mark.parametrize("limit", PAST_A_LIMIT)
def test_a_refusal_names_the_limit(limit):
    with pytest.raises(UnreadableFileError, match=limit.replace(" ", r"\s")):
        files.read(PAST_A_LIMIT[limit]())


def test_a_tall_merged_area_hides_all_that_it_covers():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["A500"] = "seen", "unseen"
    book.active.merged_cells.add("A1:A500")
    assert workbook_reader.first_sheet(saved(book)) == [(1, ["seen"])]


def carrying(sector):
    """A workbook whose hidden sheet has this JSON in place of its own sector."""
    book = opened(CLEAN)
    for row, chunk in enumerate(marks._chunks(marks.SECTOR, sector), start=1):
        book["Edition"].cell(row, 1, chunk)
    return saved(book)


def test_a_workbook_cannot_describe_a_vast_questionnaire():
    sector = loader.build(large_sector.of_size(20, 80), name="")
    with pytest.raises(UnreadableFileError, match=r"more than 25\s000 rates"):
        files.read(carrying(sector.model_dump_json()))


@pytest.mark.slow
def test_the_largest_new_sector_reads_back_with_every_answer_for_twelve_years():
    sector = loader.build(large_sector.of_size(75, 4, prices=20), name="")
    terms = Terms(tuple(range(2000, 2060, 5)), usual_cis(12), Decimal(4))
    questionnaire = Questionnaire(sector, terms)
    numbers = {a: "100" for a, q in questionnaire.questions.items() if q.is_number and travels(a)}
    texts = numbers | random_answers(questionnaire, 1, Table.RATES)
    del texts[EXCHANGE_RATE]
    contents = read(writer.write(questionnaire, texts, COVER), questionnaire)
    assert (filled(contents), contents.problems) == (texts, ())


def test_a_sheet_without_a_table_and_a_merged_value_are_named():
    book = openpyxl.Workbook()
    book.active.append(["field", "code", "year", "value"])
    book.active.append(["activity", "01", 2000, 5])
    book.active.append(["activity", "01", 2005])
    book.active.merge_cells("D2:D3")
    book.create_sheet("Notes").append(["From the inventory, as agreed"])
    contents = read(saved(book))
    said = " ".join(problem.message for problem in contents.problems)
    assert "Sheet “Notes” has no table, so it is not read." in said
    assert ("merged" in said, filled(contents)) == (True, {})


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ('"date" o:date-value="2020-01-31"', "2020-01-31"),
        ('"boolean" o:boolean-value="true"', "TRUE"),
    ],
)
def test_a_date_or_truth_value_in_an_ods_file_is_read_whatever_it_shows(kind, text):
    office = 'xmlns:o="urn:oasis:names:tc:opendocument:xmlns:office:1.0"'
    cell = f"<table:table-cell {office} o:value-type={kind}><text:p>1</text:p></table:table-cell>"
    table = f'<table:table table:name="A"><table:table-row>{cell}</table:table-row></table:table>'
    assert workbook_reader.first_sheet(ods(table)) == [(1, [text])]
