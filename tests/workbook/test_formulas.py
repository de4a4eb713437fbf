"""The workbook's own formulas, recalculated by LibreOffice, against the method."""

import re
from functools import cache, partial

import pytest

from questionnaires.answers.evaluation import evaluate
from questionnaires.method.questions import Table
from questionnaires.workbook import writer
from tests.support import other_money
from tests.support.answers import (
    COVER,
    PAINTS,
    PLAN,
    QUESTIONNAIRES,
    WITH_PLANS,
    case,
    filled,
    keyed,
    random_answers,
    random_plan,
    read,
)
from tests.support.effort import slow_except
from tests.support.workbooks import Editing, assert_results, opened, saved

AGGREGATED = {
    f"aggregated_rate-{c}-2000": r for c, r in (("00.00", 20), ("01.00", 50), ("00.01", 30))
}
CHANGES = {
    "a price": ("paints", {"price-electricity": 0.11, "price-recovered_solvent": 2.5}),
    "a rate": (
        "paints",
        {
            f"application_rate-01.{c}-2010": r
            for c, r in (("00.00", 1), ("01.00", 2), ("00.01", 97))
        },
    ),
    "an unabated factor": ("paints", {"unabated_ef-01": 12.1, "unabated_ef_ci-01": 35}),
    "an own cost": ("paints", {"investment-01.00.01": 900_000, "justification-01.00.01": "Bids"}),
    "the aggregated table": ("paints", {**AGGREGATED, "rates_table": "Table 6.2.5"}),
    "a cost that was not available": (
        "polystyrene",
        {f"{n}-01.02.00": 5000 for n in ("investment", "fixed_cost", "variable_cost")}
        | {"justification-01.02.00": "Bids"},
    ),
    "no activity": ("polystyrene", {"activity-01-2010": 0}),
    "both tables, undecided": ("paints", AGGREGATED),
    "rates off 100": ("paints", {"application_rate-01.00.00-2010": 0.5}),
    "a rate above its applicability": ("paints", {"applicability-01.00.00-2005": 0}),
    "a factor out of its band": ("paints", {"unabated_ef-02": 6.06}),
    "an unjustified cost": ("paints", {"investment-01.00.01": 900_000}),
    "a missing activity": ("paints", {"activity-02-2015": None}),
    "words for a number": ("paints", {"price-wages": "NE", "activity-01-2005": "abc"}),
}
PLANS = {
    "a plan": ("paints", PLAN),
    "a plan beside the aggregated table": (
        "paints",
        {
            **PLAN,
            **AGGREGATED,
            "rates_table": "aggregated",
            "aggregated_applicability-00.01-2020": "50",
        },
    ),
    "a plan beside two undecided tables": ("paints", PLAN | AGGREGATED),
    "a plan off 100": ("paints", {"planned_rate-02.01.00-2010": "95", **PLAN}),
    "a plan without a cost": (
        "polystyrene",
        {"planned_rate-01.02.00-2015": "25", "planned_rate-01.00.01-2015": "75"},
    ),
    "zeros in a plan without activity": (
        "paints",
        {
            "activity-01-2010": "0",
            "planned_rate-01.00.00-2010": "0",
            "planned_rate-02.00.01-2005": "100",
        },
    ),
}
SEEDS = [(slug, seed) for slug in QUESTIONNAIRES for seed in range(1 if slug == "panels" else 6)]
PLAN_SEEDS = [(slug, seed) for slug in WITH_PLANS for seed in range(3)]
# Without --all, only these are recalculated. The tests of the others are marked slow.
EVERYDAY_BOOKS = ["a cost that was not available", "blank", "a plan"]


def changed_book(name):
    slug, changes = CHANGES[name]
    editing = Editing(QUESTIONNAIRES[slug], case(f"{slug}-defaults"))
    for key, value in changes.items():
        editing[key] = value
    return editing.content


def planned_book(name):
    """The plan is typed into a download that has none."""
    slug, changes = PLANS[name]
    editing = Editing(WITH_PLANS[slug], case(f"{slug}-defaults"))
    for key, value in changes.items():
        editing[key] = "Table 6.2.5" if key == "rates_table" else float(value)
    return editing.content


def seeded_plan(slug, seed):
    questionnaire = WITH_PLANS[slug]
    return questionnaire, random_answers(questionnaire, seed) | random_plan(questionnaire, seed)


def filled_in_blank():
    editing = Editing(PAINTS, {})
    for address, text in random_answers(PAINTS, 7, Table.RATES).items():
        if PAINTS.questions[address].is_number:
            editing[address.key] = float(text)
        else:
            editing[address.key] = text
            editing[address.key].data_type = "s"
    return editing.content


def in_zloty():
    editing = Editing(other_money.CASES["paints"][0], case("paints-own-figures"))
    editing["currency"], editing["exchange_rate"] = "PLN", 4.3058
    editing["price-natural_gas"] = 0.31
    return editing.content


@cache
def seeded(slug, seed):
    return writer.write(QUESTIONNAIRES[slug], random_answers(QUESTIONNAIRES[slug], seed), COVER)


@pytest.fixture(scope="module")
def recalculated(libreoffice, pytestconfig):
    """By name, the workbooks after LibreOffice has saved them: in one call, as it starts slowly."""
    makers = {
        **{name: partial(changed_book, name) for name in CHANGES},
        **{pair: partial(seeded, *pair) for pair in SEEDS},
        **{edit: partial(with_cell, *edit) for edit in UNSAFE_EDITS},
        **{name: partial(writer.write, *c, COVER) for name, c in other_money.CASES.items()},
        **{name: partial(planned_book, name) for name in PLANS},
        **{("plan", *p): partial(writer.write, *seeded_plan(*p), COVER) for p in PLAN_SEEDS},
        "currency typed in": in_zloty,
        "blank": filled_in_blank,
        "ordinary edits": ordinary_edits,
    }
    names = list(makers) if pytestconfig.getoption("--all") else EVERYDAY_BOOKS
    return dict(zip(names, libreoffice.save_again([makers[n]() for n in names]), strict=True))


@pytest.fixture(scope="module")
def as_ods(libreoffice):
    books = [seeded(*pair) for pair in SEEDS]
    return dict(zip(SEEDS, libreoffice.save_again(books, "ods"), strict=True))


@pytest.mark.parametrize("name", slow_except(CHANGES, "a cost that was not available"))
def test_a_changed_input_recalculates_to_the_methods_figures(recalculated, name):
    slug, changes = CHANGES[name]
    questionnaire, before = QUESTIONNAIRES[slug], case(f"{slug}-defaults")
    typed = {key: "" if value is None else str(value) for key, value in changes.items()}
    if "rates_table" in typed:
        typed["rates_table"] = "aggregated"
    wanted = evaluate(questionnaire, before | keyed(typed))
    assert wanted.years != evaluate(questionnaire, before).years
    assert_results(recalculated[name], wanted)


def summary_of_the_plan(content):
    sheet = opened(content, data_only=True, read_only=True)["Summary"]
    rows = {row[0]: row[2:6] for row in sheet.iter_rows(values_only=True)}
    return [*rows["Further abatement, t/y"], *rows["Further cost, €/y"]]


def assert_plan(content, questionnaire, texts):
    wanted = evaluate(questionnaire, texts)
    assert_results(content, wanted)
    assert_results(content, wanted.with_plan(), "WAM ")
    # A download holds the method's figures beside its formulas.
    stored = summary_of_the_plan(writer.write(questionnaire, texts, COVER))
    near = [n if isinstance(n, str) else pytest.approx(n, rel=1e-9, abs=1e-6) for n in stored]
    assert summary_of_the_plan(content) == near


@pytest.mark.parametrize("name", slow_except(PLANS, "a plan"))
def test_a_typed_plan_recalculates_to_the_methods_figures(recalculated, name):
    slug, changes = PLANS[name]
    texts = case(f"{slug}-defaults") | keyed({key: str(n) for key, n in changes.items()})
    assert_plan(recalculated[name], WITH_PLANS[slug], texts)
    contents = read(recalculated[name], WITH_PLANS[slug])
    assert (filled(contents), contents.problems) == (texts, ())


@pytest.mark.slow
@pytest.mark.parametrize(("slug", "seed"), PLAN_SEEDS)
def test_libreoffice_agrees_on_any_plan(recalculated, slug, seed):
    assert_plan(recalculated["plan", slug, seed], *seeded_plan(slug, seed))


@pytest.mark.slow
@pytest.mark.parametrize(("slug", "seed"), SEEDS)
def test_libreoffice_changes_neither_answers_nor_results(recalculated, as_ods, slug, seed):
    questionnaire = QUESTIONNAIRES[slug]
    texts = random_answers(questionnaire, seed)
    as_xlsx = recalculated[slug, seed]
    for content in (as_xlsx, as_ods[slug, seed]):
        contents = read(content, questionnaire)
        assert (filled(contents), contents.problems) == (texts, ())
    assert_results(as_xlsx, evaluate(questionnaire, texts))


@pytest.mark.slow
@pytest.mark.parametrize("name", [*other_money.CASES, "currency typed in"])
def test_libreoffice_agrees_in_another_currency_and_price_year(recalculated, name):
    questionnaire, texts = other_money.CASES.get(name, other_money.CASES["paints"])
    assessment = evaluate(questionnaire, texts)
    assert not assessment.errors
    assert_results(recalculated[name], assessment)
    contents = read(recalculated[name], questionnaire)
    assert (filled(contents), contents.problems) == (texts, ())


def test_a_blank_workbook_works_once_it_is_filled_in(recalculated):
    assert_results(recalculated["blank"], evaluate(PAINTS, random_answers(PAINTS, 7, Table.RATES)))


@pytest.mark.parametrize(("slug", "seed"), slow_except(SEEDS[::3], ("paints", 0)))
def test_formulas_carry_their_results(slug, seed):
    questionnaire = QUESTIONNAIRES[slug]
    texts = random_answers(questionnaire, seed)
    assert_results(seeded(slug, seed), evaluate(questionnaire, texts))


def test_only_functions_that_every_spreadsheet_has_are_used():
    book = opened(writer.write(PAINTS, case("paints-own-figures"), COVER))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    formulas = [re.sub('"[^"]*"', "", cell.value) for cell in cells if cell.data_type == "f"]
    used = {name for formula in formulas for name in re.findall(r"([A-Z_a-z.]+)\(", formula)}
    old = "ABS AND COUNT COUNTA COUNTIF IF IFERROR ISBLANK ISNUMBER ISTEXT LEN MAX MIN NOT OR ROUND"
    old += " CELL COLUMN INDEX LEFT MATCH ROW SQRT SUM SUMPRODUCT SUMSQ TRIM SUBSTITUTE UPPER"
    assert {"IF", "SUM"} <= used <= {*old.split(), "_xlfn.ISFORMULA"}
    assert all(f.startswith("=IF(IFERROR(") for f in formulas if "ISFORMULA" in f)


def test_inputs_are_marked_and_validated():
    editing = Editing(PAINTS, {})
    cell = editing["unabated_ef-01"]
    [rule] = [r for r in cell.parent.data_validations.dataValidation if cell.coordinate in r.sqref]
    assert (rule.formula1, rule.formula2) == ("9.9", "12.1")
    assert cell.fill.fgColor.rgb == "FFFFF9DB"
    rates = editing["application_rate-01.00.00-2000"].parent
    assert rates.freeze_panes
    rules = [rule.formula[0] for area in rates.conditional_formatting for rule in area.rules]
    assert sum("-100" in rule for rule in rules) == 10


def ordinary_edits():
    """15% typed, own costs cut and pasted one row down, and notes between the rates."""
    editing = Editing(PAINTS, case("paints-own-figures"))
    for key, value in (("activity_ci-01-2010", 0.15), ("application_rate-01.01.00-2000", 0.15)):
        editing[key], editing[key].number_format = value, "0%"
    # As in a spreadsheet, every reference to a cell that is cut follows it.
    for name in ("investment", "justification"):
        old, new = editing[f"{name}-01.00.01"], editing[f"{name}-02.00.01"]
        old.value, new.value = None, old.value
        before, after = (f"'6.1 Costs'!${c.column_letter}${c.row}" for c in (old, new))
        for cell in (c for sheet in editing.book for row in sheet.iter_rows() for c in row):
            if cell.data_type == "f":
                cell.value = re.sub(rf"{re.escape(before)}(?![0-9:])", after, cell.value)
    editing.book["6.2.5 Aggregated rates"]["N9"] = "To be checked"
    return editing.content


def with_cell(sheet, cell, value):
    book = Editing(PAINTS, case("paints-own-figures")).book
    book[sheet][cell] = value
    return saved(book)


UNSAFE_EDITS = [("6.2.3 Activity", "D6", "kt/y"), ("Defaults", "C6", 8), ("Unit costs", "C7", 1)]


@pytest.mark.slow
def test_after_ordinary_edits_the_formulas_give_what_the_upload_does(recalculated):
    contents = read(recalculated["ordinary edits"])
    moved = {"investment-02.00.01": "1150000", "activity_ci-01-2010": "15"}
    assert keyed(moved).items() <= contents.texts.items()
    assert contents.problems == ()
    assert_results(recalculated["ordinary edits"], evaluate(PAINTS, filled(contents)))


@pytest.mark.slow
@pytest.mark.parametrize("edit", UNSAFE_EDITS)
def test_after_other_edits_a_warning_takes_the_place_of_the_results(recalculated, edit):
    summary = opened(recalculated[edit], data_only=True, read_only=True)["Summary"]
    rows = {row[0]: row[1:6] for row in summary.iter_rows(values_only=True) if row and row[0]}
    assert rows["Net cost, €/y"] == rows["Remaining emissions, t/y"] == ("not calculated",) * 5
    assert summary["A3"].value.startswith("Warning: a label, a default or a formula was changed")


def test_only_the_inputs_are_open_for_typing():
    editing = Editing(PAINTS, {})
    price = editing["price-wages"]
    assert (price.protection.locked, price.offset(0, -1).protection.locked) == (False, True)
    shown = [sheet.protection for sheet in editing.book if sheet.sheet_state == "visible"]
    assert all(lock.sheet and not lock.password and not lock.insertColumns for lock in shown)
