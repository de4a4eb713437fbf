"""The projection with additional measures: its rules, its results, and a mix taken from a curve."""

import json
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from questionnaires import public
from questionnaires.answers import csv_writer, stored_results
from questionnaires.answers.evaluation import evaluate
from questionnaires.answers.plan_from_curve import planned_texts
from questionnaires.answers.planned_years import planned_years
from questionnaires.method import curves
from questionnaires.method.grouping import grouped
from questionnaires.method.potential import abatement_options
from questionnaires.method.questions import Table
from questionnaires.reports.calculation_output import as_json
from tests.support.answers import (
    COVER,
    DATA,
    PAINTS,
    PLAN,
    WITH_PLANS,
    assert_holds,
    case,
    expected,
    filled,
    keyed,
    random_answers,
    random_plan,
    read,
)
from tests.support.workbooks import opened

SLUGS = st.sampled_from(list(WITH_PLANS))
SEEDS = st.integers(0, 10**6)
WORKED = DATA / "plans" / "paints-planned.csv"


def assess(changes, slug="paints"):
    return evaluate(WITH_PLANS[slug], case(f"{slug}-defaults") | keyed(changes))


def of_the_plan(assessment):
    return grouped(p for p in assessment.problems if assessment.table_of(p) is Table.PLAN)


def test_the_worked_case():
    result = public.calculate(WORKED, sector="paints")
    found = result.to_dict()
    assert_holds(found, json.loads(WORKED.with_suffix(".expected.json").read_text()))
    assert_holds(found, expected("paints-defaults"))
    assert "planned" not in found["years"]["2000"]
    assert result.problems == []
    # A quarter of 390 000 t goes from 8 to 5.5 kg/t.
    [(code, measure)] = found["years"]["2015"]["planned"]["measures"].items()
    before = expected("paints-defaults")["years"]["2015"]["annual_cost"]
    assert (code, measure["abatement"]) == ("01 00 01", pytest.approx(243.75))
    assert measure["annual_cost"] == pytest.approx(3486917.4759688796 - before)


def test_a_file_without_a_plan_meets_nothing_of_it(tmp_path):
    result = public.calculate(DATA / "cases" / "paints-defaults.csv", sector="paints")
    assert all("planned" not in year for year in result.to_dict()["years"].values())
    planned = result.with_answers({("planned_rate", "01 00 01", 2020): 100})
    for source, count in ((result, 0), (planned, 5)):
        source.to_excel(tmp_path / "a.xlsx")
        names = opened((tmp_path / "a.xlsx").read_bytes(), read_only=True).sheetnames
        assert sum(name.startswith("WAM") for name in names) == count


@pytest.mark.parametrize(
    ("changes", "is_error", "message"),
    [
        (
            {"planned_rate-01.00.01-2015": "55"},
            True,
            "Installation 01 (WAM), 2015: the rates add up to 95 %. Add 5 points.",
        ),
        ({"planned_rate-01.00.01-2015": "160"}, True, "the planned rate is 160 %"),
        (
            {"applicability-01.00.01-2020": "50"},
            True,
            "(WAM), 2020: the rate of 60 %, repeated from 2015, exceeds the applicability of 50 %",
        ),
        (
            {
                "rates_table": "aggregated",
                "aggregated_rate-00.00-2000": "100",
                "aggregated_applicability-00.01-2015": "59",
            },
            True,
            "(WAM), 2015: the rate of 60 % exceeds the applicability of 59 %",
        ),
        (
            {"planned_rate-02.01.00-2010": "100"},
            False,
            "Installation 02 (WAM), 2015 and 2020: the plan emits more",
        ),
    ],
)
def test_a_plan_obeys_the_rules_of_rates(changes, is_error, message):
    [problem] = of_the_plan(assess(PLAN | changes))
    assert (problem.is_error, message in problem.message) == (is_error, True), problem.message


def test_an_error_in_the_plan_withholds_only_the_plan():
    found = assess(PLAN | {"planned_rate-01.00.01-2015": "x"})
    assert found.years[2020].planned.total.emissions is None
    assert found.years[2020].total.emissions == 4545
    assert planned_years(found) == {}


def test_zeros_in_a_year_without_activity_do_not_start_a_plan():
    found = assess({"activity-01-2010": "0", "planned_rate-01.00.00-2010": "0"})
    assert (found.has_plan, of_the_plan(found)) == (False, [])


def test_a_round_that_asks_for_no_plan_says_so():
    [problem, _other] = read(WORKED.read_bytes(), PAINTS).problems
    assert problem.is_error
    assert "does not ask for additional measures" in problem.message
    texts = case("paints-defaults")
    download = csv_writer.write(WITH_PLANS["paints"], texts | keyed(PLAN), COVER)
    contents = read(download, PAINTS)
    assert filled(contents) == texts
    assert [(p.is_error, "the plan is not read" in p.message) for p in contents.problems] == [
        (False, True)
    ]


@given(SLUGS, SEEDS, st.sampled_from(["", "x", "-1", "7"]))
def test_a_plan_changes_no_figure_with_measures(slug, seed, slip):
    questionnaire = WITH_PLANS[slug]
    texts = random_answers(questionnaire, seed)
    plan = random_plan(questionnaire, seed) | keyed({"planned_rate-01.00.00-2010": slip or "100"})
    plain, planned = (evaluate(questionnaire, given) for given in (texts, texts | plan))
    found = as_json(planned)
    assert [bool(year.pop("planned", None)) for year in found["years"].values()].count(True) in (
        0,
        4,
    )
    assert found == as_json(plain)
    assert abatement_options(planned, 2020) == abatement_options(plain, 2020)
    others = [p for p in planned.problems if planned.table_of(p) is not Table.PLAN]
    assert others == list(plain.problems)
    assert stored_results.read(stored_results.write(planned)).years == planned.years


@given(SLUGS, SEEDS)
def test_a_plan_is_the_method_on_other_rates_and_its_measures_add_up(slug, seed):
    questionnaire = WITH_PLANS[slug]
    texts = random_answers(questionnaire, seed, Table.RATES)
    texts |= dict.fromkeys(questionnaire.by_field["applicability"], "100")
    planned = evaluate(questionnaire, texts | random_plan(questionnaire, seed))
    for year, plan in planned_years(planned).items():
        rates = {
            f"application_rate-{code.replace(' ', '.')}-{year}": str(rate)
            for (_ric, other), mix in planned.planned_mixes.items()
            for code, rate in mix.rates.items()
            if other == year
        }
        wanted = evaluate(questionnaire, texts | keyed(rates)).years[year].total
        assert planned.years[year].planned.total == wanted
        before = planned.years[year].total
        abated = sum(measure.abatement for measure in plan.measures)
        assert float(abated) == pytest.approx(float(before.emissions - wanted.emissions), abs=1e-6)
        costs = [measure.annual_cost for measure in plan.measures]
        if None not in (*costs, before.annual_cost, wanted.annual_cost):
            further = float(wanted.annual_cost - before.annual_cost)
            assert float(sum(costs)) == pytest.approx(further, abs=1e-4)


@given(SLUGS, SEEDS, st.sampled_from([2005, 2010, 2020]), st.integers(0, 100))
def test_a_mix_from_the_curve_keeps_the_rules_and_meets_its_ceiling(slug, seed, year, depth):
    questionnaire = WITH_PLANS[slug]
    texts = random_answers(questionnaire, seed)
    before = evaluate(questionnaire, texts)
    if (curve := curves.further_curve(before, year)) is None:
        return
    point = curve.cheapest_under(curve.emissions - (curve.emissions - curve.cleanest) * depth / 100)
    after = evaluate(questionnaire, texts | planned_texts(before, year, point))
    assert of_the_plan(after) == []
    found = after.with_plan().years[year].total
    assert found.emissions <= point.emissions * (1 + Decimal("1e-9"))
    assert point.emissions - found.emissions <= found.unabated_emissions / 1000
    # No activity moves to or from a measure whose cost is not known.
    assert all(m.annual_cost is not None for y in planned_years(after).values() for m in y.measures)


def test_a_measure_added_to_two_combinations_is_set_against_each_of_them():
    texts = {f"activity-01-{year}": "35000" for year in range(2000, 2021, 5)}
    texts |= {"application_rate-01.00.00-2000": "60", "application_rate-01.00.01-2000": "40"}
    texts |= {"planned_rate-01.01.00-2020": "60", "planned_rate-01.01.01-2020": "40"}
    plan = planned_years(evaluate(WITH_PLANS["polystyrene"], keyed(texts)))[2020]
    recycling, with_incineration = plan.measures
    # 21 000 t go from 60 to 51 kg/t at no cost, and 14 000 t from 39.4 to 33.5 kg/t.
    assert (recycling.abatement, recycling.annual_cost) == (189, 0)
    assert with_incineration.abatement == Decimal("82.6")


def test_later_years_keep_the_measures_of_the_mix_as_far_as_they_apply():
    old = {"planned_rate-01.00.01-2020": "100", "planned_rate-02.00.01-2005": "100"}
    limits = {"applicability-01.00.01-2010": "50", "applicability-01.00.01-2020": "45"}
    before = assess(old | limits | {"applicability-02.00.01-2010": "10"})
    curve = curves.further_curve(before, 2010)
    point = curve.cheapest_under(curve.cleanest)
    texts = {a.key: text for a, text in planned_texts(before, 2010, point).items() if text}
    assert {key[13:]: text for key, text in texts.items() if "-01." in key} == {
        "01.01.00-2010": "50",
        "01.00.01-2010": "50",
        "01.01.00-2020": "55",
        "01.00.01-2020": "45",
    }
    # The plan of 2005 would otherwise go on, so 2010 is written out.
    assert (texts["planned_rate-02.01.00-2010"], texts["planned_rate-02.00.01-2010"]) == (
        "90",
        "10",
    )
