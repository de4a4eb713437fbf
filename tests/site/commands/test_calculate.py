"""`egtei calculate`, which needs no site."""

import json
import os
import subprocess
import sys
from decimal import Decimal

import pytest

from egtei_site.cli import main
from questionnaires.answers import csv_writer
from questionnaires.method.questionnaire import Questionnaire
from tests.support import large_sector
from tests.support.answers import (
    CASES,
    COVER,
    DATA,
    PAINTS,
    PANELS,
    assert_holds,
    case,
    case_file,
    expected,
    random_answers,
)

DEFAULTS = case_file("paints-defaults")


@pytest.fixture
def calculate(capsys):
    def run(*arguments):
        status = main(["calculate", *map(str, arguments), "--format", "json"])
        printed = capsys.readouterr()
        return status, json.loads(printed.out) if printed.out else printed.err

    return run


@pytest.mark.parametrize("name", CASES)
def test_a_worked_case_and_its_workbook_give_every_key(calculate, tmp_path, name):
    workbook = tmp_path / "out.xlsx"
    for arguments in (
        (case_file(name), "--sector", name.split("-")[0], "--output", workbook),
        (workbook,),
    ):
        status, found = calculate(*arguments)
        assert status == 0
        assert_holds(found, expected(name))
        assert "cost_curve" not in found["years"]["2000"]


def test_errors_are_listed_with_their_address_and_row(calculate, tmp_path):
    path = tmp_path / "answers.csv"
    path.write_text(f"{DEFAULTS.read_text()}unabated_ef,01,,13\nactivity_ci,02,2010,-1\n")
    status, found = calculate(path, "--sector", "paints")
    errors = [problem for problem in found["problems"] if problem["severity"] == "error"]
    assert status == 1
    assert [(p["field"], p["code"], p["year"]) for p in errors] == [
        ("activity_ci", "02", 2010),
        ("unabated_ef", "01", None),
    ]
    assert all("(row " in problem["message"] for problem in errors)
    assert found["years"]["2000"]["emissions"] is None


def test_an_unreadable_file_exits_with_1(calculate, tmp_path):
    status, found = calculate(tmp_path / "absent.csv", "--sector", "paints")
    assert status == 1
    assert "cannot be read" in found["problems"][0]["message"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "Name the sector"),
        (("--sector", "steel"), "no sector “steel”"),
        (("--sector", "paints", "--output", "out.pdf"), "ends in .xlsx"),
    ],
)
def test_a_wrong_call_exits_with_2(calculate, options, message):
    status, printed = calculate(DEFAULTS, *options)
    assert status == 2
    assert message in printed


def test_a_sector_file_and_other_years(calculate, tmp_path):
    sector, answers = tmp_path / "panels.toml", tmp_path / "answers.csv"
    sector.write_bytes(large_sector.file())
    answers.write_bytes(csv_writer.write(PANELS, random_answers(PANELS, 1), COVER))
    status, found = calculate(answers, "--sector", sector)
    assert (status, len(found["years"]), len(found["combinations"])) == (0, 8, 72)


@pytest.mark.slow
def test_it_needs_neither_django_nor_a_data_folder(tmp_path):
    script = "import sys, egtei_site.cli as c; c.main(); sys.exit('django' in sys.modules)"
    command = [sys.executable, "-c", script, "calculate", DEFAULTS, "--sector", "paints"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=True)
    emissions = expected("paints-defaults")["years"]["2000"]["emissions"]
    assert f"{emissions:,.1f}".replace(",", " ") in done.stdout


def test_the_flags_set_years_price_year_and_interest(calculate):
    status, found = calculate(DEFAULTS, "--sector", "paints", "--price-year", "2024")
    wanted = expected("paints-defaults")["years"]["2020"]["annual_cost"] * 1.659
    assert (status, found["pollutant"], found["price_year"]) == (0, "NMVOC", 2024)
    assert found["years"]["2020"]["annual_cost"] == pytest.approx(wanted)
    _, found = calculate(DEFAULTS, "--sector", "paints", "--years", "2000,2030", "--interest", "0")
    assert list(found["years"]) == ["2000", "2030"]
    assert found["combinations"]["01 00 01"]["annualised_investment"] == 140_000
    assert calculate(DEFAULTS, "--sector", "paints", "--price-year", "2040")[0] == 2


def test_a_file_that_names_its_price_year_is_converted_to_another(calculate):
    _, found = calculate(DATA / "format-1" / "answers.csv", "--price-year", "2024")
    wanted = expected("paints-own-figures")["years"]["2020"]["annual_cost"] * 1.659
    assert found["years"]["2020"]["annual_cost"] == pytest.approx(wanted)


@pytest.mark.slow
@pytest.mark.parametrize("form", ["table", "json"])
@pytest.mark.parametrize("file", [DEFAULTS, "нет.csv"], ids=["results", "refusal"])
def test_redirected_output_is_the_same_under_a_windows_code_page(file, form):
    def printed(encoding):
        options = ["--sector", "paints", "--language", "ru", "--format", form]
        done = subprocess.run(
            [sys.executable, "-m", "egtei_site", "calculate", file, *options],
            env=os.environ | {"PYTHONIOENCODING": encoding},
            capture_output=True,
        )
        return done.stdout + done.stderr

    in_utf8 = printed("utf-8")
    assert b"Traceback" not in in_utf8
    assert printed("cp1252") == in_utf8 != b""


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [("--years", "2020", "give 2 to 12 years"), ("--interest", "0.04", "4, not 0.04")],
)
def test_a_wrong_value_of_an_option_is_explained(calculate, capsys, option, value, message):
    with pytest.raises(SystemExit, match="2"):
        calculate(DEFAULTS, option, value)
    assert message in capsys.readouterr().err


def test_the_output_never_overwrites_the_answers(calculate, tmp_path):
    path = tmp_path / "answers.xlsx"
    path.write_bytes(b"Mine")
    status, printed = calculate(path, "--output", path)
    assert (status, "would overwrite" in printed, path.read_bytes()) == (2, True, b"Mine")


def test_answers_are_not_calculated_with_another_sector_or_edition(calculate, tmp_path):
    sector = PAINTS.sector.model_copy(update={"edition": 9, "unabated_ef_band": Decimal(20)})
    later = Questionnaire(sector, PAINTS.terms)
    path = tmp_path / "answers.csv"
    path.write_bytes(csv_writer.write(later, case("paints-defaults"), COVER))
    status, found = calculate(path, "--sector", "polystyrene")
    assert status == 1
    assert "sector “paints”, not for “polystyrene”" in found["problems"][0]["message"]
    status, printed = calculate(path)
    assert (status, "These answers are for edition 9" in printed) == (2, True)
