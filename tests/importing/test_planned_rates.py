"""A person's own table goes into the plan only if it says so, or is brought to the plan's page."""

import pytest

from questionnaires.answers.grid_tools import GridAnswers
from questionnaires.answers.table_layout import grids
from questionnaires.importing import files
from questionnaires.importing.labelled import pasting
from questionnaires.importing.labelled.target import Target
from questionnaires.importing.uploads import interpret, with_own_tables
from questionnaires.method.answers import Address
from questionnaires.method.questions import Table
from tests.support.answers import PAINTS, PLAN, WITH_PLANS, filled, keyed

ASKED = WITH_PLANS["paints"]
ROWS = "Code;2015\n01 01 00;40\n01 00 01;60\n"
AS_RATES = {key.replace("planned", "application"): text for key, text in PLAN.items()}


def paste(text, at):
    address = Address.from_key(at)
    grid = grids(ASKED)[ASKED.questions[address].table]
    return pasting.place(text.replace(";", "\t"), GridAnswers(ASKED, {}), grid, address)


def upload(text, questionnaire=ASKED, table=None, chosen=None):
    target = Target(questionnaire, table)
    read, to_confirm = with_own_tables(files.read(text.encode()), target, chosen or {})
    return filled(interpret(read, questionnaire)), to_confirm


@pytest.mark.parametrize(
    "text", ["40\n60\n", ROWS, f"Application rate, %\n{ROWS}", f"Planned rates (WAM)\n{ROWS}"]
)
def test_rates_that_are_pasted_into_the_plan_are_planned(text):
    found = paste(text, "planned_rate-01.01.00-2015")
    assert (filled(found.placements[0]), bool(found.to_confirm)) == (keyed(PLAN), False)


BOTH = "Code;2015;2015\n;WM %;WAM %\n01 01 00;65;40\n01 00 01;35;60\n"
WM = {"application_rate-01.01.00-2015": "65", "application_rate-01.00.01-2015": "35"}


@pytest.mark.parametrize("table", [None, Table.RATES, Table.PLAN])
def test_the_pages_own_headings_keep_the_two_projections_apart(table):
    assert upload(BOTH, table=table) == (keyed(PLAN | WM), [])
    assert upload(f"WM\n{ROWS}", table=table) == (keyed(AS_RATES), [])
    [placement] = paste(BOTH, "planned_rate-01.01.00-2015").placements
    assert filled(placement) == keyed(PLAN)


@pytest.mark.parametrize("table", [None, Table.PLAN])
def test_they_stay_apart_when_the_table_is_confirmed(table):
    text = f"Scenario B\n{BOTH}"
    [asked] = upload(text, table=table)[1]
    chosen = {c.name: c.value or c.options[0].value for c in asked.choices}
    assert upload(text, table=table, chosen=chosen)[0] == keyed(PLAN | WM)


def test_a_plan_is_not_pasted_over_the_rates():
    [placement] = paste(f"WAM\n{ROWS}", "application_rate-01.01.00-2015").placements
    assert filled(placement) == {}
    assert "belong to table WAM" in placement.problems[0].message


@pytest.mark.parametrize(
    ("title", "table", "wanted"),
    [
        ("Application rates with additional measures", None, PLAN),
        ("Taux avec mesures supplémentaires", None, PLAN),
        ("Rates", Table.PLAN, PLAN),
        ("Rates", None, AS_RATES),
        ("No additional measures", None, AS_RATES),
        ("No additional measures", Table.PLAN, AS_RATES),
    ],
)
def test_a_sheet_is_read_by_its_title_or_its_page(title, table, wanted):
    assert upload(f"{title}\n{ROWS}", table=table) == (keyed(wanted), [])


@pytest.mark.parametrize(
    ("text", "questionnaire"),
    [
        (f"WAM\n{ROWS}", PAINTS),
        ("Code;2015 planned\n01 01 00;40\n01 00 01;60\n", ASKED),
        ("Code;2015 now;2015 WAM\n01 01 00;65;40\n01 00 01;35;60\n", ASKED),
        ("Emission factor, WM\nCode;g/kg\n01;10\n02;5\n", ASKED),
        (f"No WAM\n{ROWS}", ASKED),
        (f"Additional measures: no\n{ROWS}", ASKED),
        (f"WM: no\n{ROWS}", ASKED),
        (ROWS.replace("2015", "2015 WAM (no)"), ASKED),
        (f"No planned rates\n{ROWS}", ASKED),
        ("Activity, WAM\nCode;2015\n01;400\n02;600\n", ASKED),
        (f"{ROWS}\nWith additional measures\n", ASKED),
    ],
)
def test_a_doubt_about_the_projection_is_a_question(text, questionnaire):
    assert len(upload(text, questionnaire)[1]) == 1


@pytest.mark.parametrize(
    ("text", "questionnaire", "wanted"),
    [
        (ROWS.replace("2015", "2015 planned"), PAINTS, AS_RATES),
        ("Activity, t\nCode;2015 planned\n01;400\n", ASKED, {"activity-01-2015": "400"}),
    ],
)
def test_planned_only_marks_a_projection_where_there_is_no_second_one(text, questionnaire, wanted):
    assert upload(text, questionnaire) == (keyed(wanted), [])


@pytest.mark.parametrize(("quantity", "wanted"), [("plan", PLAN), ("rates", AS_RATES)])
@pytest.mark.parametrize("table", [None, Table.PLAN])
def test_the_person_chooses_the_projection(table, quantity, wanted):
    text = f"Scenario B\n{ROWS}"
    [asked] = upload(text, table=table)[1]
    chosen = {asked.choices[0].name: quantity}
    [asked] = upload(text, table=table, chosen=chosen)[1]
    chosen |= {choice.name: choice.options[0].value for choice in asked.choices if choice.is_open}
    assert upload(text, table=table, chosen=chosen)[0] == keyed(wanted)
