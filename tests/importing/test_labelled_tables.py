"""Tables of the person's own, as files."""

import contextlib
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from questionnaires.answers.evaluation import evaluate
from questionnaires.answers.grid_tools import GridAnswers, ToolError
from questionnaires.answers.table_layout import grids
from questionnaires.importing import files, units
from questionnaires.importing.labelled import pasting
from questionnaires.importing.limits import UnreadableFileError
from questionnaires.importing.uploads import interpret
from questionnaires.method.questions import Table
from tests.support import shapes
from tests.support.answers import PAINTS, QUESTIONNAIRES, case, filled, keyed, random_answers, read
from tests.support.effort import examples, slow_except
from tests.support.own_tables import rows_of
from tests.support.workbooks import opened, saved

THOUSANDS = ("10³ t", "10^3 t", "1E3 t", "10^6 kg", "ths. t", "miles de toneladas", "in '000 t")


def reading(text):
    contents = read(shapes.as_csv(rows_of(text), ";"))
    answers = {address.key: text for address, text in filled(contents).items()}
    return answers, " ".join(problem.message for problem in contents.problems)


@pytest.mark.parametrize("slug", slow_except(QUESTIONNAIRES, "paints"))
@pytest.mark.parametrize("table", [Table.ACTIVITY, Table.RATES, Table.COUNTRY_PRICES])
def test_random_answers_in_random_shapes_come_back(slug, table):
    questionnaire, grid = QUESTIONNAIRES[slug], grids(QUESTIONNAIRES[slug])[table]
    texts = random_answers(questionnaire, 1, Table.RATES)
    cells = [address for row in grid.rows for address in row.addresses]
    for seed in range(12 if slug == "panels" else 60):
        chance = random.Random(f"{slug}{table}{seed}")
        rows, held = shapes.random_table(questionnaire, table, texts, chance)
        spelt, form = shapes.spelt(rows, chance), chance.choice(("paste", "paste", "csv", "sheet"))
        shown = f"{form}\n{shapes.clipboard(spelt)}"
        if form == "paste":
            grid_answers = GridAnswers(questionnaire, {})
            paste = pasting.place(shapes.clipboard(spelt), grid_answers, grid, chance.choice(cells))
            found = paste.placements[0]
            assert paste.needs_choice == ("Ministry" in shown), shown
        elif form == "csv":
            found = read(shapes.as_csv(spelt, chance.choice(",;\t")), questionnaire)
        else:
            found = read(shapes.as_workbook(rows), questionnaire)
        assert filled(found) == held, shown
        notes = ("was converted", "Not understood: “Ministry of the Environment”.")
        assert [p for p in found.problems if not any(n in p.message for n in notes)] == [], shown


@pytest.mark.parametrize("turn", [list, shapes.turned])
@pytest.mark.parametrize("slug", ["paints", "polystyrene"])
def test_the_documents_tables_are_read_from_one_sheet(slug, turn):
    questionnaire, texts, rows = QUESTIONNAIRES[slug], case(f"{slug}-own-figures"), []
    for table in filter(shapes.TITLES.get, questionnaire.table_numbers):
        title, *rest = shapes.documents_table(questionnaire, table, texts)
        rows += [title, *turn(rest), []]
    contents = read(shapes.as_workbook(rows), questionnaire)
    numbers = {a: t for a, t in texts.items() if a.field not in ("justification", "lifetime")}
    assert (filled(contents), contents.problems) == (numbers, ())


@pytest.mark.parametrize(
    ("table", "answers"),
    [
        (
            "field|code|2000|2005\nactivity|01|450000|440000",
            {"01-2000": "450000", "01-2005": "440000"},
        ),
        ("2000|2005\n01|5|6", {"01-2000": "5", "01-2005": "6"}),
        ("RIC|2000|2005\n1|2000|2005", {"01-2000": "2000", "01-2005": "2005"}),
        ("Year|1|2\n2005|2000|2010", {"01-2005": "2000", "02-2005": "2010"}),
        ("|2005¹|2010 (estimate)\n02*|5|6", {"02-2005": "5", "02-2010": "6"}),
        ("Activity in 2010\nRIC|t/y\n01|5", {"01-2010": "5"}),
        ("RIC|2000|Total\n01|5|5\n02|6|6\nTotal|11|11", {"01-2000": "5", "02-2000": "6"}),
        ("RIC|2000\n01|5\n\nAll figures in kt", {"01-2000": "5000"}),
        ("RIC|2000|2005\nUnit|kt|t\n01|5|6", {"01-2000": "5000", "01-2005": "6"}),
        ("RIC|2000|Unit\n01|5|kt\n02|6|t", {"01-2000": "5000", "02-2000": "6"}),
        ("RIC|2000|Source\n01|5|Total of the 2005 survey", {"01-2000": "5"}),
        ("Production (thousand tonnes)|2000\nMainly water-based|5", {"02-2000": "5000"}),
        *((f"Production ({unit})\nRIC|2000\n01|5", {"01-2000": "5000"}) for unit in THOUSANDS),
        ("Activity per installation and per year\nRIC|2000\n01|5", {"01-2000": "5"}),
        ("RIC|2000||RIC|2005\n01|5||02|6", {"01-2000": "5", "02-2005": "6"}),
        ("Installation 02\nYear|Activity\n2005|7", {"02-2005": "7"}),
    ],
)
def test_an_activity_goes_where_its_labels_say(table, answers):
    found, said = reading(table)
    assert found == {f"activity-{key}": text for key, text in answers.items()}
    assert not said or said.count("was converted") == said.count("(row")


@pytest.mark.parametrize(
    ("table", "answers"),
    [
        (
            "RIC|PMC|SMC|2000\n1|1|0|30\n|0|1|70",
            {"application_rate-01.01.00-2000": "30", "application_rate-01.00.01-2000": "70"},
        ),
        (
            "|2000\nMainly water-based\nSolvent recovery|30",
            {"application_rate-02.00.01-2000": "30"},
        ),
        ("Code|2005\nAggreg. 01 00|30", {"aggregated_rate-01.00-2005": "30"}),
        ("Applicability\nCode|2005\n10100|30", {"applicability-01.01.00-2005": "30"}),
        ("RIC|2000\n01|5\nCI %\n01|7", {"activity-01-2000": "5", "activity_ci-01-2000": "7"}),
        (
            "Code|Investment, k€|Lifetime\n01 00 01|900|12",
            {"investment-01.00.01": "900000", "lifetime-01.00.01": "12"},
        ),
        ("Price of recovered solvents [€/t]|1 300", {"price-recovered_solvent": "1.3"}),
        ("Electricity per MWh|94", {"price-electricity": "0.094"}),
        ("Paramètre|Prix\nÉlectricité|0,09", {"price-electricity": "0.09"}),
        ("Applicabilité\nCode|2005\n01 00 01|40", {"applicability-01.00.01-2005": "40"}),
        (
            "Code|2005\nRates\n01 00 00|60\nApplicability\n01 00 01|40",
            {"application_rate-01.00.00-2005": "60", "applicability-01.00.01-2005": "40"},
        ),
        ("RI|Default data mean|CI %|User input mean\n01|11|20|12", {"unabated_ef-01": "12"}),
        ("Electricity|€/MWh|94", {"price-electricity": "0.094"}),
    ],
)
def test_other_quantities_are_told_apart(table, answers):
    assert reading(table)[0] == answers


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("RIC|2025\n01|5", "does not ask for 2025"),
        ("RIC|2000\n03|5", "no code “03”"),
        ("RIC|2000 (lbs)\n01|5", "“lbs”, which cannot be converted to t/y"),
        ("RIC|2000 [furlongs]\n01|5", "“furlongs”, which cannot be converted"),
        ("Activity (furlongs)|2000\n01|5", "“furlongs”, which cannot be converted"),
        ("Activity, t/month\nRIC|2000\n01|5", "“t/month”, which cannot be converted"),
        ("Activity (%)\nRIC|2000\n01|50", "“%”, which cannot be converted"),
        ("Code|2000 (t/y)\n01 00 00|50", "cannot be converted to %"),
        ("Wages (USD/h)|30", "cannot be converted to €/h"),
        ("Code|Investment, €/y\n01 00 01|5", "cannot be converted to €"),
        ("Emissions of VOC (t)\nRIC|2000\n01|5", "“Emissions of VOC (t)”. Nothing is read"),
        ("RIC|Emissions 2005\n01|5", "Left out: “Emissions 2005”"),
        ("RIC|2000-2005\n01|5", "have no year"),
        ("RIC|2000\n01|\nLarge plants|5", "Left out: “Large plants”"),
        ("RIC|2000\n01||5", "have no year"),
        ("RIC|Name|2000\n01|Mainly water-based|5", "contradict each other"),
        ("RIC|2000\n01|5\n01|6", "given more than once"),
        ("RIC|2000\n01|\nTotal|5", "A total is not an answer"),
        ("Parameter|Default|Yours\nWages|30|", "“30” is in the place of a default"),
        ("Code|Fixed cost per month\n01 00 01|5000", "cannot be converted to €/y"),
        ("Code|Investment per tonne\n01 00 01|77", "cannot be converted to €"),
        ("Monthly production (t)\nRIC|2000\n01|5", "“t/month”, which cannot be converted"),
        ("Émissions de COV (t)\nRIC|2000\n01|5", "“Émissions de COV (t)”. Nothing is read"),
        ("Parameter|Price\nWages|45\nAll prices in zloty", "“zloty”, which cannot be converted"),
        ("RIC|2000\n01 and 02|5\n02|", "Left out: “01 and 02”"),
        ("RIC|2000\nTotal|5", "A total is not an answer"),
        ("Colour|2000\nRed|5", "not an EGTEI questionnaire"),
    ],
)
def test_what_cannot_be_read_is_named_and_not_taken(table, message):
    answers, said = reading(table)
    assert answers == {}
    assert message in said


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Päästöt\nRIC|2000\n01|5", "“Päästöt”. The table is read as “activity”"),
        ("Code|2005\n01 00 01|5\nThese are applicabilities", "is read as “application rate”"),
        ("RIC|2000 (kt)|2005\n01|5|6", "Figures without a unit are read in t/y"),
        ("RIC|Growth 2005\n01|5", "Not understood: “Growth 2005”"),
        ("RIC|2005 high\n01|5", "Not understood: “high” in “2005 high”"),
        ("RIC|2000 (furlongs)\n01|5", "Not understood: “2000 (furlongs)”"),
        ("Prices of 2023\nWages|45", "“2023” in “Prices of 2023”"),
        ("field|code|year|value|comment\nactivity|01|2000|5|in kt", "“comment” names the unit kt"),
    ],
)
def test_a_reading_that_is_in_doubt_is_said(table, message):
    answers, said = reading(table)
    assert answers
    assert message in said


def test_a_sheets_name_and_merged_labels_count():
    book = opened(
        shapes.as_workbook(
            [["RIC", "Unit", 2000], ["01", "kt", 4], ["02", "", 3]],
            [["Code", 2005], ["01 00 01", 40]],
        )
    )
    book.worksheets[0].merge_cells("B2:B3")
    book.worksheets[1].title = "Applicability"
    wanted = {
        "activity-01-2000": "4000",
        "activity-02-2000": "3000",
        "applicability-01.00.01-2005": "40",
    }
    assert read(saved(book)).texts == keyed(wanted)


def test_a_total_that_is_not_the_sum_is_named():
    assert "“12” is not the sum of its rows, 11" in reading("RIC|2000\n01|5\n02|6\nTotal|12")[1]


def test_two_readings_are_offered_in_our_unit_and_never_pass_for_a_figure():
    contents = read(b'RIC,2000 (kt)\n01,"1,200"')
    assert contents.readings == keyed({"activity-01-2000": ("1200000", "1200")})
    assert evaluate(PAINTS, contents.texts).years[2000].installations["01"].activity is None


def test_hidden_sheets_and_rows_are_left_out_and_named():
    table = [["RIC", 2000], ["01", 5], ["02", 6]]
    book = opened(shapes.as_workbook(table, [["RIC", 2005], ["01", 7]], [["Wages", 30]]))
    book.worksheets[0].row_dimensions[3].hidden = True
    book.worksheets[1].sheet_state = "hidden"
    contents = read(saved(book))
    assert filled(contents) == keyed({"activity-01-2000": "5", "price-wages": "30"})
    assert [p.message[:24] for p in contents.problems] == [
        "Sheet “Sheet1” is hidden",
        "Hidden rows and columns ",
    ]


def test_a_unit_in_a_cells_format_counts():
    book = opened(shapes.as_workbook([["RIC", 2000, 2005], ["01", 450, 440_000]]))
    book.active["B2"].number_format, book.active["C2"].number_format = '0" kt"', "#,##0,"
    contents = read(saved(book))
    assert contents.texts == keyed({"activity-01-2000": "450000"})
    assert "format shows another number than it holds" in contents.problems[-1].message


def test_a_tables_page_settles_what_the_labels_leave_open():
    upload = files.read(b"RIC;Value\n01;12")
    assert interpret(upload, PAINTS, Table.UNABATED_EF).texts == keyed({"unabated_ef-01": "12"})
    assert interpret(upload, PAINTS).texts == {}


@pytest.mark.parametrize(
    ("written", "wanted", "factor"),
    [
        ("Mg", "t/y", 1),
        ("mg", "t/y", 1e-9),
        ("Mt", "t/y", 1e6),
        ("MT", "t/y", None),
        ("kt yr-1", "t/y", 1000),
        ("10³ t", "t/y", 1000),
        ("тыс. т", "t/y", 1000),
        ("t x 1000", "t/y", 1000),
        ("kg/t", "g/kg", 1),
        ("€/GJ", "€/kWh", 0.0036),
        ("M€", "€", 1e6),
        ("€/m3", "€/kWh", None),
        ("thousands", "%", None),
        ("1000 vehicles", "vehicle/y", 1000),
    ],
)
def test_factors_between_units(written, wanted, factor):
    found = units.factor(written, wanted)
    assert (found and float(found)) == (factor and pytest.approx(factor))


CELLS = st.sampled_from(
    [
        *(
            "",
            "",
            "01",
            "2",
            "01 00 01",
            "00 01",
            "2000",
            "2005",
            "2025",
            "5",
            "120,000",
            "-1",
            "NE",
        ),
        *("RIC", "Year", "Unit", "PMC", "Value", "Note", "CI %", "Appl.", "Total", "Default", "kt"),
        *("Wages", "Good practices", "Investment", "remarks", "rates_table", "total_activity"),
        *(
            "field",
            "code",
            "year",
            "value",
            '"',
            "(",
            "[]",
            "/",
            "\x00",
            "1e999",
            "0/0 t",
            "²",
            "٣",
        ),
    ]
)


@pytest.mark.slow
@examples(400)
@given(
    st.lists(st.lists(CELLS | st.text(max_size=4), min_size=1, max_size=6), min_size=1, max_size=6),
    st.integers(0, 999),
)
def test_any_block_gives_answers_or_problems_and_no_traceback(rows, pick):
    grid = list(grids(PAINTS).values())[pick % 7]
    cells = [q.address for q in PAINTS.by_table[grid.table] if q.is_number]
    with contextlib.suppress(ToolError):
        grid_answers = GridAnswers(PAINTS, {}, amounts=pick % 2 == 0)
        paste = pasting.place(shapes.clipboard(rows), grid_answers, grid, cells[pick % len(cells)])
        assert all(
            PAINTS.questions[a].table is grid.table for p in paste.placements for a in p.texts
        )
    with contextlib.suppress(UnreadableFileError):
        contents = read(shapes.clipboard(rows).encode(errors="replace"))
        assert contents.texts.keys() <= PAINTS.questions.keys()


def test_the_outermost_of_many_headings_still_spans_the_columns():
    found, _said = reading("Code|kt\n" + "Code|Activity\n" * 30 + "Code|2000|2005\n01|1|2")
    assert found == {"activity-01-2000": "1000", "activity-01-2005": "2000"}


SMALL = [["Code", "2000"], ["01", "450"]]
TOO_LARGE = [["Code", *["2000"] * 199], *[["01", *["1"] * 199]] * 150]


@pytest.mark.slow
@pytest.mark.parametrize("write", [shapes.as_csv, shapes.as_workbook])
def test_a_table_past_the_limit_is_refused_with_the_limit(write):
    with pytest.raises(UnreadableFileError, match="more than 30000 cells"):
        files.read(write(TOO_LARGE))


@pytest.mark.slow
def test_the_limit_is_for_all_sheets_together_and_the_largest_is_left_out():
    contents = read(shapes.as_workbook(TOO_LARGE[:90], SMALL, [["Code", *["1995"] * 199]] * 80))
    [problem] = [p for p in contents.problems if "more than 30000 cells" in p.message]
    assert (problem.message[:6], filled(contents)) == ("Sheet:", keyed({"activity-01-2000": "450"}))


def test_a_footnotes_unit_counts_among_any_number_of_other_notes():
    notes = [[f"From [zz{first}{second}]"] for first in "abcdefgh" for second in "abcdefgh"]
    contents = read(shapes.as_csv([*SMALL, *notes, ["All figures in kt"]]))
    assert filled(contents) == keyed({"activity-01-2000": "450000"})


def test_a_label_counts_for_every_cell_that_it_is_merged_across():
    book = opened(shapes.as_workbook([*SMALL, *[["", "See the report"]] * 150]))
    for row in range(3, 153):
        book.active.merged_cells.add(f"B{row}:GS{row}")
    with pytest.raises(UnreadableFileError, match="more than 30000 cells"):
        files.read(saved(book))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("beside", "answers", "is_error"),
    [(SMALL, {"activity-01-2000": "450"}, False), ([["Report of 2005"]], {}, True)],
)
def test_a_sheet_past_the_limit_is_named_and_stops_only_a_file_without_another(
    beside, answers, is_error
):
    contents = read(shapes.as_workbook(beside, TOO_LARGE))
    assert (filled(contents), contents.is_unrelated) == (keyed(answers), False)
    [problem] = [p for p in contents.problems if "more than 30000 cells" in p.message]
    assert (problem.message[:6], problem.is_error) == ("Sheet1", is_error)
