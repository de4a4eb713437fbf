"""The Python API, and the examples of its manual."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from egtei_site.cli import main
from questionnaires import public
from tests.support.answers import CASES, DATA, assert_holds, case_file, expected
from tests.support.world import client_of

MANUAL = Path(__file__).parents[1] / "docs" / "python.md"
DEFAULTS = case_file("paints-defaults")


@pytest.mark.slow
def test_the_manuals_examples_give_the_worked_case_and_load_no_django(tmp_path):
    shutil.copy(DATA / "format-1" / "workbook.xlsx", tmp_path / "answers.xlsx")
    examples = re.findall(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    report = (
        "import json, sys; print(json.dumps([emissions[2020], cost_in_2020, activity, "
        "doubled.by_year().loc[2020, 'activity'], 'django' in sys.modules]))"
    )
    command = [sys.executable, "-W", "error", "-c", "\n".join([*examples, report])]
    done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert done.stderr == ""
    emissions, cost, activity, doubled, has_django = json.loads(done.stdout.splitlines()[-1])
    wanted = expected("paints-own-figures")["years"]["2020"]
    assert (emissions, doubled - activity) == pytest.approx(
        (wanted["emissions"], wanted["activity"])
    )
    # Dearer capital, in euros of 2024.
    assert cost > wanted["annual_cost"] * 1.659
    assert not has_django
    assert_holds(
        public.calculate(tmp_path / "results.xlsx").to_dict(), expected("paints-own-figures")
    )


def test_the_manual_names_all_that_is_public():
    members = [name for name in dir(public.calculate(DEFAULTS, sector="paints")) if name[0] != "_"]
    text = MANUAL.read_text(encoding="utf-8")
    assert [n for n in (*public.__all__, *members) if not re.search(rf"[`.]{n}\b", text)] == []


@pytest.mark.parametrize("name", CASES)
def test_each_frame_holds_the_worked_case(name):
    result, wanted = public.calculate(case_file(name), sector=name.split("-")[0]), expected(name)
    sums = result.to_frame().groupby("year")[["emissions", "annual_cost"]].sum()
    for year, figures in wanted["years"].items():
        assert_holds(sums.loc[int(year)], {key: figures[key] for key in sums})
        keys = ("emissions", "emissions_ci", "annual_cost_sd")
        assert_holds(result.by_year().loc[int(year)], {key: figures[key] for key in keys})
    for code, figures in wanted["combinations"].items():
        assert_holds(result.unit_costs().loc[code], {"emission_factor": figures["emission_factor"]})


def test_the_frame_has_the_columns_of_the_sites_export(site):
    site.accepted()
    export = client_of(site.reader).get(f"/rounds/{site.round.pk}/results.csv")
    columns = export.content.decode("utf-8-sig").splitlines()[0].split(",")
    assert list(public.calculate(DEFAULTS, sector="paints").to_frame()) == columns


def test_the_options_are_those_of_the_command(capsys):
    flags = "--sector paints --years 2000,2020 --price-year 2024 --interest 6.125 --language ru"
    main(["calculate", str(DEFAULTS), *flags.split(), "--format", "json"])
    options = {"years": [2020, 2000], "price_year": 2024, "interest": 6.125, "language": "ru"}
    found = public.calculate(DEFAULTS, sector="paints", **options).to_dict()
    assert found == json.loads(capsys.readouterr().out)
    assert found["interest_rate"] == 6.125


def test_errors_come_as_problems_and_a_frame_warns_of_them():
    good = public.calculate(DEFAULTS, sector="paints")
    bad = good.with_answers({("activity", "01", 2020): None, ("price", "wages"): 6.5})
    assert [problem.address for problem in bad.errors] == [("activity", "01", 2020)]
    assert (bad.answers["price", "wages", None], good.errors) == (6.5, [])
    with pytest.warns(public.IncompleteResultsWarning, match="Installation 01, 2020"):
        assert list(bad.by_year()["emissions"].isna()) == [False] * 4 + [True]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sector": None}, "Name the sector"),
        ({"sector": "steel"}, "no sector"),
        ({"years": [2020]}, "2 to 12 years"),
        ({"interest": 0.04}, "4, not 0.04"),
        ({"price_year": 2040}, "price index covers"),
        ({"price_year": "2024"}, "finite number, not '2024'"),
        ({"price_year": 2020.5}, "whole year"),
        ({"years": "2000,2005"}, "takes a list"),
        ({"years": 2000}, "takes a list"),
        ({"interest": "6,5"}, "finite number"),
        ({"interest": float("nan")}, "finite number"),
        ({"language": "de"}, "en, fr, ru"),
    ],
)
def test_a_wrong_option_is_refused(options, message):
    with pytest.raises(public.WrongCallError, match=message):
        public.calculate(DEFAULTS, **{"sector": "paints", **options})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({("activity", "09", 2020): 1}, "09"),
        ({("activity", "01", "2000"): 1}, "not '2000'"),
        ({("activity", 1, 2000): 1}, "A code is a text"),
        ({"activity-01-2000": 1}, "is a tuple"),
        ({("price", "wages"): pd.NA}, "finite number"),
        ({("price", "wages"): "6.500"}, "finite number"),
        ({("price", "wages"): float("nan")}, "finite number"),
    ],
)
def test_an_unclear_change_is_refused(change, message):
    with pytest.raises(public.WrongCallError, match=message):
        public.calculate(DEFAULTS, sector="paints").with_answers(change)


def test_numpys_numbers_are_numbers():
    result = public.calculate(DEFAULTS, sector="paints", price_year=np.int64(2000))
    changed = result.with_answers({("activity", "01", np.int64(2020)): np.float64(1234.5)})
    assert changed.answers["activity", "01", 2020] == 1234.5
    assert set(changed.by_year()["cost_status"]) == {"complete"}
    with pytest.raises(TypeError):
        result.answers["activity", "01", 2020] = 1


def _by_python(source, target):
    with pytest.warns(public.IncompleteResultsWarning):
        public.calculate(source, sector="paints").to_excel(target)


def _by_command(source, target):
    assert main(["calculate", str(source), "--sector", "paints", "--output", str(target)]) == 1


@pytest.mark.parametrize("write", [_by_python, _by_command])
def test_a_workbook_keeps_the_errors_of_the_file_that_it_is_made_from(tmp_path, write):
    source, target = tmp_path / "answers.csv", tmp_path / "results.xlsx"
    rows = "price,wages,,30\nprice,wages,,300\nprice,wagez,,300\n"
    source.write_text(DEFAULTS.read_text(encoding="utf-8") + rows, encoding="utf-8")
    write(source, target)
    summary = list(openpyxl.load_workbook(target, data_only=True).worksheets[0].values)
    by_label = {row[0]: row[1:6] for row in summary if row[0]}
    [costs] = [cells for label, cells in by_label.items() if label.startswith("Net cost")]
    assert costs[-1] == "not calculated"
    assert any("wagez" in label for label in by_label)
    assert [problem.address for problem in public.calculate(target).errors] == [
        ("price", "wages", None)
    ]


def test_the_file_that_was_read_is_never_overwritten(tmp_path):
    source = Path(shutil.copy(DATA / "format-1" / "workbook.xlsx", tmp_path))
    with pytest.raises(public.WrongCallError, match="overwrite"):
        public.calculate(source).with_answers({}).to_excel(source)
    assert source.read_bytes() == (DATA / "format-1" / "workbook.xlsx").read_bytes()


def test_a_file_that_cannot_be_read_raises(tmp_path):
    with pytest.raises(public.UnreadableFileError, match="cannot be read"):
        public.calculate(tmp_path / "absent.csv", sector="paints")


def test_the_sectors_are_listed():
    found = public.sectors()
    assert (len(found), list(found.query("has_costs").index)) == (18, ["paints", "polystyrene"])


def test_a_result_names_its_sector_and_counts_its_problems():
    wrong = {("activity", code, 2020): -1 for code in ("01", "02")}
    result = public.calculate(DEFAULTS, sector="paints").with_answers(wrong)
    assert repr(result) == "<Result of paints, errors: 2, warnings: 0>"


def test_an_answer_may_be_changed_to_words():
    remark = ("remarks", "activity", None)
    result = public.calculate(DEFAULTS, sector="paints").with_answers({remark: "007"})
    assert result.answers[remark] == "007"


def test_a_workbook_needs_its_own_ending(tmp_path):
    with pytest.raises(public.WrongCallError, match=r"must end in \.xlsx"):
        public.calculate(DEFAULTS, sector="paints").to_excel(tmp_path / "results.csv")
