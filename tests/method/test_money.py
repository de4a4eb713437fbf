"""Price years, currencies, and the errors that Parties share."""

from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from questionnaires.answers.evaluation import evaluate
from questionnaires.method.answers import COST_ANSWERS, CURRENCY, EXCHANGE_RATE, Field
from questionnaires.method.display import plain
from questionnaires.method.emissions import COST_PARTS, add_up
from questionnaires.method.money import MONEY_FIELDS
from sectors.price_index import EURO_AREA
from tests.support import small_sector
from tests.support.answers import PAINTS, POLYSTYRENE, assess, keyed, random_answers
from tests.support.effort import examples
from tests.support.small_sector import figure

SECTORS, SEEDS = st.sampled_from([PAINTS, POLYSTYRENE]), st.integers(0, 10_000)
MONEY = (*COST_PARTS, "annual_cost_sd")


def assert_scaled(old, new, factor):
    assert not new.errors
    for year, result in old.years.items():
        total = new.years[year].total
        assert total.emissions == result.total.emissions
        for name in MONEY:
            before = getattr(result.total, name)
            wanted = (
                None
                if before is None
                else pytest.approx(before * factor, rel=Decimal("1e-20"), abs=Decimal("1e-12"))
            )
            assert getattr(total, name) == wanted, (year, name)


@examples(25)
@given(SECTORS, SEEDS, st.sampled_from(EURO_AREA))
def test_default_costs_scale_exactly_with_the_index(questionnaire, seed, indexed):
    texts = random_answers(questionnaire, seed)
    texts = {a: t for a, t in texts.items() if a.field not in (Field.PRICE, *COST_ANSWERS)}
    later = replace(questionnaire, terms=replace(questionnaire.terms, price_year=indexed[0]))
    assert_scaled(evaluate(questionnaire, texts), evaluate(later, texts), indexed[1])


@examples(25)
@given(SECTORS, SEEDS, st.decimals("0.5", "450", places=2))
def test_a_currency_and_its_rate_cancel(questionnaire, seed, rate):
    texts = random_answers(questionnaire, seed)
    local = {
        a: plain(Decimal(t) * rate) if a.field in MONEY_FIELDS else t for a, t in texts.items()
    }
    local |= {CURRENCY: "HUF", EXCHANGE_RATE: plain(rate)}
    assert_scaled(evaluate(questionnaire, texts), evaluate(questionnaire, local), 1)


@pytest.mark.parametrize(
    "stated",
    [{"currency": "PLN"}, {"exchange_rate": "4.3"}, {"currency": "ZLO", "exchange_rate": "4.3"}],
)
def test_an_amount_without_a_whole_currency_gives_no_cost(stated):
    found = assess(stated | {"price-recovered_solvent": "2"})
    assert [problem.message[:9] for problem in found.errors] == ["Currency:"]
    assert found.years[2020].total.annual_cost is None
    assert found.years[2020].total.emissions > 0


def one_installation(**more):
    answers = {"activity-01-2000": "1000", "activity-02-2000": "0", "activity_ci-01-2000": "0"}
    return assess(answers | more).years[2000].total


@given(st.integers(1, 51))
@examples(10)
def test_identical_parties_keep_the_ci_of_their_factor(count):
    assert add_up([one_installation()] * count).emissions_ci == pytest.approx(20)


def test_own_factors_average_out():
    own = one_installation(**{"unabated_ef-01": "10.5"})
    assert add_up([own] * 4).emissions_ci == pytest.approx(10)


def test_a_monte_carlo_confirms_the_summed_spreads():
    """Three Parties share the defaults; the fourth has its own factor and its own costs."""
    sector = small_sector.definition(
        {"emission_factor": figure(10, "kg/t", ci=3)},
        {"emission_factor": figure(2, "kg/t", ci=3)},
        cost_cis={"investment": 4, "variable_cost": 2},
        tables=small_sector.data()["tables"] | {"unabated_ef": "5"},
        unabated_ef_band=10,
    )
    own = {"unabated_ef-01": "11", "fixed_cost-01.00.01": "6000", "justification-01.00.01": "Bid"}
    parties = [(2000, 50, {}), (5000, 20, {}), (3000, 90, {}), (4000, 60, own)]
    chance = np.random.default_rng(2026)

    def error(ci):
        return chance.normal(1, ci / 100, 200_000)

    shared, totals, emissions, cost = (error(3), error(4), error(2)), [], 0, 0
    for activity, share, more in parties:
        answers = {
            "activity-01-2000": str(activity),
            "activity_ci-01-2000": "2",
            "application_rate-01.00.00-2000": str(100 - share),
            "application_rate-01.00.01-2000": str(share),
        }
        totals.append(small_sector.assess(sector, answers | more).years[2000].total)
        factor, fixed, variable = (1.1 * error(3), 3 * error(4), error(2)) if more else shared
        tonnes = activity * error(2)
        emissions += tonnes * (10 * (100 - share) + 2 * share) / 100 * factor / 1000
        cost += tonnes * share / 100 / 1000 * (2000 * fixed + 3000 * variable)
    total = add_up(totals)
    assert float(total.emissions_sd) == pytest.approx(emissions.std(), rel=0.005)
    assert float(total.annual_cost_sd) == pytest.approx(cost.std(), rel=0.005)


def test_defaults_are_shown_in_the_partys_money():
    questionnaire = replace(PAINTS, terms=replace(PAINTS.terms, price_year=2024))
    found = evaluate(questionnaire, keyed({"currency": "PLN", "exchange_rate": "4.3"}))
    [wages] = (found.questionnaire.questions[address] for address in keyed({"price-wages": ""}))
    # 25.9 €/h of 2000 × 1.659 × 4.3
    assert (wages.shown_default, wages.unit) == (Decimal("184.8"), "PLN/h")
