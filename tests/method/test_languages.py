"""The method in other languages: the words change, and no figure or kept text does."""

import json
import re
import subprocess
import sys
from decimal import Decimal
from itertools import product

import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from egtei_site.cli import main
from egtei_site.language import LANGUAGES, conventions, speaking
from questionnaires.answers import stored_results
from questionnaires.answers.evaluation import evaluate, normalise, shown
from questionnaires.answers.grid_corrections import in_shown_unit, offered
from questionnaires.answers.grid_tools import GridAnswers
from questionnaires.answers.numbers import TwoReadingsError, all_readings, read_number
from questionnaires.answers.table_layout import grids
from questionnaires.method import display, potential
from questionnaires.method.answers import RATES_TABLE, Address
from questionnaires.method.chains import chain
from questionnaires.method.grouping import grouped
from questionnaires.method.problems import ProblemKind
from questionnaires.method.workings import UNIT_FIGURES, YEAR_FIGURES, Subject, constant
from questionnaires.reports import calculation_output
from tests.support import other_money
from tests.support.answers import PAINTS, assess, case, case_file, keyed
from tests.support.effort import examples
from tests.support.numbers import ACTIVITY, NUMBERS, RATE
from tests.support.pseudo import unmarked

PAIRS = list(product(LANGUAGES, repeat=2))
PRICE = PAINTS.questions[Address("price", "wages")]
MARKS = st.sampled_from(["", ".", ","])
MISTAKES = {
    "price-wages": "2590",
    "price-steam": "-1",
    "activity-01-2005": "15,125",
    "activity-02-2005": "12.5 %",
    "activity-01-2010": "NE",
    "activity_ci-01-2000": "300",
    "application_rate-01.00.00-2000": "3.5",
    "application_rate-02.00.00-2010": "12.5 t/y",
    "applicability-01.01.00-2015": "0.5",
    "unabated_ef-01": "99",
    "lifetime-01.01.00": "0",
    "capacity-01.00.01": "5",
    "verdict-investments": "validated",
    "verdict-operating_costs": "commented",
}


@pytest.mark.parametrize(("writer", "reader"), PAIRS)
@examples(150)
@given(value=NUMBERS, question=st.sampled_from([ACTIVITY, RATE, PRICE]), mark=MARKS)
@example(value=Decimal("15.125"), question=ACTIVITY, mark=".")
@example(value=Decimal("15.125"), question=RATE, mark=".")
def test_what_one_language_shows_reads_back_in_any(writer, reader, value, question, mark):
    kept = display.plain(value)
    with speaking(writer):
        texts = [shown(question, kept), display.exact(value)]
    with speaking(reader):
        assert [normalise(question, text, mark) for text in texts] == [kept, kept]


@pytest.mark.parametrize(("writer", "reader"), PAIRS)
@examples(60)
@given(
    amount=st.integers(1, 10**8).map(lambda digits: Decimal(digits).scaleb(-3)),
    activity=st.sampled_from(["", "0", "3000", "415000.5"]),
    amounts=st.booleans(),
    mark=MARKS,
)
@example(amount=Decimal("15.125"), activity="", amounts=False, mark=".")
def test_so_does_an_amount(writer, reader, amount, activity, amounts, mark):
    texts = {ACTIVITY.address: activity}
    kept = GridAnswers(PAINTS, texts, amounts=True).kept(RATE.address, display.plain(amount))
    grid_answers = GridAnswers(PAINTS, texts | {RATE.address: kept}, amounts=amounts)
    with speaking(writer):
        text = grid_answers.shown(RATE.address)
    with speaking(reader):
        assert grid_answers.kept(RATE.address, text, mark) == kept


def test_a_kept_amount_has_the_english_unit(pseudo_language):
    texts = {RATE.address: "12.5 t/y"}
    with speaking(pseudo_language):
        text = GridAnswers(PAINTS, texts).shown(RATE.address)
        assert text == f"12,5 {conventions.unit('t/y')}" != "12,5 t/y"
    for amounts in (False, True):
        assert GridAnswers(PAINTS, texts, amounts=amounts).kept(RATE.address, text) == "12.5 t/y"


def test_decimal_commas():
    with speaking("fr"):
        assert [shown(ACTIVITY, "15.1250"), shown(RATE, "15.1250")] == ["15,1250", "15,125"]
        assert (shown(ACTIVITY, "12.5 %"), shown(ACTIVITY, "15.125")) == ("12,5 %", "15.125")
        assert constant(Decimal("0.001")) == "0,001"


@pytest.mark.parametrize("language", LANGUAGES)
def test_both_suggested_readings_read_back(language):
    with speaking(language), pytest.raises(TwoReadingsError) as raised:
        read_number("15,125")
    _typed, *suggested = re.findall("[0-9][0-9.,\u202f]*[0-9]", str(raised.value))
    assert list(map(all_readings, suggested)) == [[15125], [Decimal("15.125")]]


@pytest.mark.parametrize("address", [RATES_TABLE, Address("verdict", "investments")])
def test_a_choice_is_read_in_any_language(pseudo_language, address):
    for writer, reader in product(LANGUAGES, repeat=2):
        with speaking(writer):
            choices = PAINTS.in_language().questions[address].choices
        with speaking(reader):
            question = PAINTS.in_language().questions[address]
            assert [normalise(question, text.upper()) for text in choices.values()] == list(choices)


@pytest.mark.parametrize(
    ("key", "typed", "kept"),
    [
        ("rates_table", "6.2.5", "aggregated"),
        ("rates_table", "Table 6.2.4", "detailed"),
        ("rates_table", "Validated", "Validated"),
        ("verdict-investments", "Validated", "validated"),
        ("verdict-investments", "Commented on", "commented"),
        ("verdict-investments", "Own costs given", "own_costs"),
        ("currency", "Евро", "EUR"),
    ],
)
def test_the_spellings_that_files_hold(pseudo_language, key, typed, kept):
    with speaking(pseudo_language):
        assert normalise(PAINTS.in_language().questions[Address.from_key(key)], typed) == kept


def test_messages_are_translated_and_say_the_same(pseudo_language):
    english, texts = assess(MISTAKES), case("paints-defaults") | keyed(MISTAKES)
    with speaking(pseudo_language):
        found = assess(MISTAKES)
        grid_answers = GridAnswers(found.questionnaire, texts, amounts=True)
        said = [p.message for p in (*found.problems, *grouped(found.problems))]
        said += [in_shown_unit(p, grid_answers).message for p in found.problems]
        said += [words for p in found.problems for words in offered(p, grid_answers).values()]
    assert unmarked(said) == []
    assert len(found.problems) >= len(MISTAKES)
    assert [(p.address, p.kind) for p in found.problems] == [
        (p.address, p.kind) for p in english.problems
    ]
    assert stored_results.write(found) == stored_results.write(english)


def test_years_are_grouped_in_any_language(pseudo_language):
    texts = keyed({RATE.address.key: "100"})
    sizes = []
    for language in LANGUAGES:
        with speaking(language):
            problems = grouped(evaluate(PAINTS, texts).problems)
        sizes.append([len(problem.cells) for problem in problems])
        [repeated] = [p.message for p in problems if p.kind is ProblemKind.CARRIED_FORWARD]
        assert re.findall("[0-9]+", repeated) == ["01", "2005", "2010", "2015", "2020"]
    assert sizes == [sizes[0]] * len(LANGUAGES)


def test_labels_and_grids_are_translated(pseudo_language):
    with speaking(pseudo_language):
        asked = PAINTS.in_language()
        said = [text for q in asked.questions.values() for text in (q.label, q.title)]
        for grid in grids(asked).values():
            said += [grid.title, grid.guidance, grid.row_title]
            said += [text for column in grid.columns for text in (column.title, column.group)]
            said += [text for row in grid.rows for text in (row.name, row.about, *row.cells)]
    assert unmarked([text for text in said if isinstance(text, str)]) == []


@pytest.mark.parametrize("name", other_money.CASES)
def test_an_explanation_has_the_same_numbers(name):
    def values():
        found = evaluate(*other_money.CASES[name])
        links = chain(found, Subject("annual_cost_sd", "", max(found.years)))
        return [link.in_numbers for link in links]

    english = values()
    with speaking("ru"):
        russian = values()
    assert re.findall("[0-9][0-9,]*", " ".join(russian)) == re.findall(
        "[0-9][0-9,]*", " ".join(english).replace(".", ",")
    )
    assert not re.search(r"[0-9]\.[0-9]", " ".join(russian))


def test_explanations_are_translated(pseudo_language):
    subjects = [Subject(name, "", 2010) for name in YEAR_FIGURES]
    subjects += [Subject(name, "01 01 00") for name in UNIT_FIGURES]
    with speaking(pseudo_language):
        found = assess({"price-wages": "30"})
        links = [link for subject in subjects for link in chain(found, subject)]
    said = [text for k in links for text in (k.title, k.place, k.in_words, k.in_numbers)]
    said += [text for k in links for _name, t in k.named for text in (t.label, t.unit, t.source)]
    assert unmarked(set(said)) == []


def test_why_there_is_no_curve_is_stored_in_english(pseudo_language):
    with speaking(pseudo_language):
        found = assess({})
        stored = potential.abatement_options(found, 2000).why_no_curve
        [(_party, _sector, reason)] = potential.potential([("FR", found)], 2000).skipped
    assert stored == "2000 is its first year, which has no applicabilities"
    assert "2000" in reason
    assert unmarked([reason]) == []


@pytest.fixture
def calculate(capsys, tmp_path):
    path = tmp_path / "answers.csv"
    path.write_text(f"{case_file('paints-defaults').read_text()}activity_ci,02,2010,300.5\n")

    def run(*arguments):
        assert main(["calculate", str(path), "--sector", "paints", *map(str, arguments)]) == 0
        return capsys.readouterr().out

    return run


def test_the_command_prints_in_a_language(calculate, pseudo_language):
    printed = calculate("--language", pseudo_language)
    assert "300,5 %" in printed
    assert unmarked(printed.splitlines()) == []
    assert "Warning: Installation 02, 2010: the CI is 300.5 %" in calculate()


def test_its_json_changes_only_in_the_messages(calculate, pseudo_language):
    english = json.loads(calculate("--format", "json"))
    other = json.loads(calculate("--format", "json", "--language", pseudo_language))
    assert unmarked([problem.pop("message") for problem in other["problems"]]) == []
    assert all(problem.pop("message") for problem in english["problems"])
    assert other == english


def test_its_workbook_is_in_that_language_and_loads_in_english(
    calculate, pseudo_language, tmp_path, capsys
):
    path = tmp_path / "out.xlsx"
    calculate("--language", pseudo_language, "--output", path)
    assert unmarked(openpyxl.load_workbook(path, read_only=True).sheetnames[:1]) == []
    assert main(["calculate", str(path), "--format", "json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["years"] == json.loads(calculate("--format", "json"))["years"]


@pytest.mark.slow
def test_another_language_needs_no_django(tmp_path):
    script = "import sys, egtei_site.cli as c; c.main(); sys.exit('django' in sys.modules)"
    arguments = ["calculate", case_file("paints-defaults"), "--sector", "paints"]
    arguments += ["--language", "ru", "--output", tmp_path / "out.xlsx"]
    command = [sys.executable, "-X", "utf8", "-c", script, *arguments]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    with speaking("ru"):
        assert calculation_output.as_text(assess({})) in done.stdout
    assert calculation_output.as_text(assess({})) not in done.stdout
