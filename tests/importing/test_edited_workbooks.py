"""The product's workbook after edits that it did not ask for."""

import random
import re

import pytest

from questionnaires.answers.evaluation import evaluate
from questionnaires.importing import files
from questionnaires.importing.limits import UnreadableFileError
from questionnaires.workbook import writer
from tests.support import shapes
from tests.support.answers import COVER, PAINTS, case, filled, keyed, read
from tests.support.effort import slow_except
from tests.support.workbooks import opened, parts_of, saved, zipped

TEXTS = case("paints-own-figures")
CLEAN = writer.write(PAINTS, TEXTS, COVER)
ACTIVITY = "6.2.3 Activity"
RATES = "6.2.4 Rates"
PRICES = "6.2.1 Country prices"
COSTS = "6.1 Costs"
FACTORS = "6.2.6 Emission factors"


def _tables_only():
    """The results are not read, and take most of the time to open and save."""
    book = opened(CLEAN)
    for sheet in book:
        if not sheet.title.startswith(("6.", "Edition")):
            book.remove(sheet)
    return saved(book)


TABLES = _tables_only()


def edited(changes, content=TABLES):
    book = opened(content)
    for (sheet, cell), value in changes.items():
        book[sheet][cell] = value
    return read(saved(book))


def said(contents):
    problems = (*contents.problems, *map(contents.locate, evaluate(PAINTS, contents.texts).errors))
    return " ".join(problem.message for problem in problems)


def in_xml(pattern, replacement, content=CLEAN):
    parts = parts_of(content)
    changed = {name: re.sub(pattern, replacement, part) for name, part in parts.items()}
    assert changed != parts
    return zipped(changed)


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "lost"),
    [
        (ACTIVITY, "L5", 2025, "activity-01-2020"),
        (ACTIVITY, "D5", 2005, "activity-01-2000"),
        (ACTIVITY, "D5", None, "activity-01-2000"),
        (ACTIVITY, "D6", "CI %", "activity-01-2000"),
        (ACTIVITY, "E6", "t/y", "activity_ci-01-2000"),
        (ACTIVITY, "A8", "02", "activity-01-2000"),
        (ACTIVITY, "C8", "Mainly water-based", "activity-01-2000"),
        (RATES, "C10", "Biofilter", "application_rate-01.01.00-2000"),
        (PRICES, "C7", "Coal", "price-electricity"),
        (COSTS, "D5", "Fixed cost, €/y", "investment-01.00.01"),
    ],
)
def test_a_changed_label_is_an_error_at_its_cell_and_its_values_are_not_taken(
    sheet, cell, value, lost
):
    contents = edited({(sheet, cell): value})
    assert any(
        p.is_error and re.search(f"{sheet}”, cells? {cell}", p.message) for p in contents.problems
    )
    assert keyed({lost: ""}).keys() <= contents.disputed - contents.texts.keys()


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({(ACTIVITY, "D6"): "kt/y", (ACTIVITY, "D8"): 450, (ACTIVITY, "D9"): 300}, "kt/y"),
        ({(PRICES, "D7"): "€/MWh", (PRICES, "F7"): 94}, "€/MWh"),
        ({(COSTS, "D5"): "Investment, k€", (COSTS, "E10"): 1150}, "k€"),
    ],
)
def test_a_changed_unit_is_converted_and_said(changes, key):
    contents = edited(changes)
    assert filled(contents) == TEXTS
    [problem] = contents.problems
    assert f"given in {key}, and was converted" in problem.message


def test_a_figure_that_is_not_read_is_named_at_its_cell():
    changes = {
        (PRICES, "E8"): 0.03,
        (RATES, "M10"): 80,
        (COSTS, "D9"): "600 000",
        (ACTIVITY, "E10"): 7,
        (ACTIVITY, "D11"): 800_000,
        (ACTIVITY, "N8"): 350_000,
        (ACTIVITY, "A3"): "All figures in kt",
        ("Defaults", "C6"): 8,
        ("Defaults", "D7"): 0.2,
        ("By year", "D6"): 5000,
        ("Summary", "B16"): 5000,
    }
    contents = edited({**changes, (ACTIVITY, "N5"): 2025}, CLEAN)
    assert filled(contents) == TEXTS
    assert len(contents.problems) == len(changes)
    assert all(f"“{sheet}”, cell {cell})" in said(contents) for sheet, cell in changes)
    assert "The column “2025” is not part" in said(contents)
    assert "Give it in table 6.2.1" in said(contents)


def test_a_paste_over_the_hidden_column_is_named():
    first = edited({(ACTIVITY, "B8"): "Mainly solvent-based"}).problems[0]
    assert "pasted over a hidden cell" in first.message
    assert first.message.endswith("cell B8)")


def test_merged_inputs_and_lost_sheets_are_named():
    book = opened(TABLES)
    book[ACTIVITY].merge_cells("E8:E9")
    del book[COSTS], book["Edition"]
    contents = read(saved(book))
    assert "Table 6.1 is missing" in said(contents)
    assert keyed({"activity_ci-01-2000": "", "activity_ci-02-2000": ""}).keys() == contents.disputed


def test_without_any_hidden_mark_the_visible_labels_are_read():
    book = opened(CLEAN, data_only=True)
    for sheet in book:
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if str(cell.value).startswith("egtei:"):
                cell.value = None
    contents = read(saved(book))
    assert filled(contents) == TEXTS
    assert [problem.message for problem in contents.problems if problem.is_error] == []


RAISED = b'<is><r><t>1150000</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>1</t></r></is>'


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_a_raised_footnote_mark_is_no_digit(libreoffice, suffix):
    content = in_xml(rb'(<c r="E10" s="\d+")><v>1150000</v>', rb'\1 t="inlineStr">' + RAISED)
    if suffix == "ods":
        [content] = libreoffice.save_again([content], suffix)
    assert "has a footnote mark. Remove the mark. (sheet “6.1 Costs”, cell E10)" in said(
        read(content)
    )


def test_a_formula_under_manual_calculation_is_not_trusted():
    content = in_xml(rb'(<c r="D8" s="\d+">)(<v>450000)', rb"\1<f>2*300000</f>\2")
    assert filled(read(content)) == TEXTS
    manual = read(in_xml(b"<calcPr ", b'<calcPr calcMode="manual" ', content))
    assert manual.disputed == keyed({"activity-01-2000": ""}).keys()
    assert "may be out of date" in said(manual)


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (
            rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006",
            rb"purl.oclc.org/ooxml/\1",
        ),
        (rb"</fills>", rb"<fill/></fills>"),
        (rb'<family val="2"/>', rb'<family val="99"/>'),
    ],
)
def test_strict_files_and_odd_styles_give_the_clean_result(pattern, replacement):
    contents = read(in_xml(pattern, replacement))
    assert (filled(contents), contents.problems) == (TEXTS, ())


def test_escaped_characters_come_back():
    contents = read(in_xml(b"Mean of three ", b"Mean_x000d_\nof_x005F_x000A__x0009_"))
    assert (
        keyed({"justification-01.00.01": "Mean\nof_x000A_\ttenders"}).items()
        <= contents.texts.items()
    )


def test_the_answers_table_may_lie_on_several_sheets():
    header = ["field", "code", "year", "value"]
    sheets = [header, ["activity", "01", 2000, 5]], [header, ["price", "wages", "", 30]]
    contents = read(shapes.as_workbook(*sheets, [["field,code,year,value"], ["price,steam,,0.02"]]))
    assert contents.texts == keyed(
        {"activity-01-2000": "5", "price-wages": "30", "price-steam": "0.02"}
    )


def test_a_large_unrelated_workbook_is_called_unrelated_before_its_cells_are_read():
    rows = b"<row>" + b"<c><v>x</v></c>" * 20 + b"</row>"
    content = in_xml(
        rb"<sheetData>", b"<sheetData>" + rows * 10_000, shapes.as_workbook([["Rain"]])
    )
    with pytest.raises(UnreadableFileError, match="it is unrelated"):
        files.read(content)


def _insert(sheet, chance):
    for area in list(sheet.merged_cells.ranges):
        sheet.unmerge_cells(str(area))
    chance.choice((sheet.insert_rows, sheet.insert_cols))(chance.randint(1, 12))


def _delete(sheet, chance):
    for area in list(sheet.merged_cells.ranges):
        sheet.unmerge_cells(str(area))
    chance.choice((sheet.delete_rows, sheet.delete_cols))(chance.randint(1, 12))


def _cells(sheet):
    return [c for row in sheet.iter_rows(5, 18) for c in row if type(c).__name__ == "Cell"]


def _swap_lines(sheet, chance):
    """Two rows or two columns change places as the person sees them, without the hidden marks."""
    cells = {(c.row, c.column): c for c in _cells(sheet) if "egtei:" not in str(c.value)}
    axis = chance.randint(0, 1)
    one, other = chance.sample(range(8, 13) if axis == 0 else range(4, 10), 2)
    for place, cell in cells.items():
        twin = cells.get((other, place[1]) if axis == 0 else (place[0], other))
        if place[axis] == one and twin is not None:
            cell.value, twin.value = twin.value, cell.value


def _type_beside_the_inputs(sheet, chance):
    """Returns the cell's coordinate."""
    locked = [c for c in _cells(sheet) if c.protection.locked and "egtei:" not in str(c.value)]
    value = chance.choice((777.5, "12 345"))
    cell = chance.choice(locked)
    cell.value = value
    return cell.coordinate


def _relabel(sheet, chance):
    labels = [c for c in _cells(sheet) if isinstance(c.value, str) and c.protection.locked]
    chance.choice(labels).value = chance.choice(
        (None, "2010", "kt", "02", "01 00 00", "Steam", "CI %")
    )


def _merge(sheet, chance):
    row, column = chance.randint(7, 11), chance.randint(4, 9)
    if not any(area.min_row in (row, row + 1) for area in sheet.merged_cells.ranges):
        # A spreadsheet keeps the first value of those that it merges.
        cells = [sheet.cell(row, column), sheet.cell(row + 1, column)]
        cells[0].value = next((c.value for c in cells if c.value is not None), None)
        sheet.merge_cells(None, row, column, row + 1, column)


def _hide(sheet, chance):
    sheet.row_dimensions[chance.randint(5, 12)].hidden = True


def randomly_edited(edit, seed):
    """The title of the sheet that was edited, what `edit` returned, and what is then read."""
    chance, book = random.Random(f"{edit.__name__}{seed}"), opened(TABLES)
    sheet = book[chance.choice((ACTIVITY, ACTIVITY, RATES, PRICES, COSTS, FACTORS))]
    returned = edit(sheet, chance)
    if edit in (_insert, _swap_lines, _relabel) and chance.random() < 0.3:
        _insert(sheet, chance)
    return sheet.title, returned, read(saved(book))


SEEDS = slow_except(range(12), 0, 6)
LABEL = "The label “.*” (now reads “.*”|is now empty), so its values are not read"
LOST = "Table [0-9.]+ (has lost [0-9]+ of its cells|is missing)"
HIDDEN_CELL = "was pasted over a hidden cell"
STRAY = "is not part of the questionnaire|outside the yellow cells|was typed over a (total|default)"
# What may be said after each kind of edit, and what must be said if it has cost an answer.
EXPECTED = {
    _delete: (f"{LOST}|{LABEL}", f"{LOST}|{LABEL}"),
    _swap_lines: (f"{LABEL}|{STRAY}", LABEL),
    _relabel: (f"{LABEL}|{LOST}|{HIDDEN_CELL}|{STRAY}", f"{LABEL}|{LOST}"),
    _merge: (f"is merged with another|{STRAY}", "is merged with another"),
}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("edit", [_insert, _hide])
def test_an_inserted_or_hidden_line_changes_nothing(edit, seed):
    _, _, contents = randomly_edited(edit, seed)
    assert (filled(contents), contents.problems) == (TEXTS, ())


@pytest.mark.parametrize("seed", SEEDS)
def test_a_number_typed_beside_the_inputs_is_named_at_its_cell(seed):
    title, cell, contents = randomly_edited(_type_beside_the_inputs, seed)
    [problem] = contents.problems
    assert re.search(f"{STRAY}|{LABEL}|{HIDDEN_CELL}", problem.message)
    assert problem.message.endswith(f"(sheet “{title}”, cell {cell})")
    assert filled(contents).items() <= TEXTS.items()
    assert problem.is_error or filled(contents) == TEXTS


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("edit", EXPECTED)
def test_a_random_edit_gives_no_other_figure_and_names_what_it_has_cost(edit, seed):
    title, _, contents = randomly_edited(edit, seed)
    may_be_said, explains_a_loss = EXPECTED[edit]
    table = title.split()[0]
    for problem in contents.problems:
        assert re.search(may_be_said, problem.message)
        assert f"sheet “{title}”" in problem.message or f"Table {table} " in problem.message

    found = filled(contents)
    if TEXTS.keys() - found.keys():
        assert any(p.is_error and re.search(explains_a_loss, p.message) for p in contents.problems)
    # A unit that was moved into an input cell is read as a text, which the checks then refuse.
    changed = {address for address, text in found.items() if text != TEXTS.get(address)}
    assert changed <= {error.address for error in evaluate(PAINTS, contents.texts).errors}
    assert contents.problems or not changed
