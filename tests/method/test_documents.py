"""The figures that the two background documents print."""

from decimal import Decimal

import pytest

from questionnaires.method.costs import annuity
from tests.support.answers import assess


@pytest.mark.parametrize(
    ("code", "savings"),
    [("01 01 00", 45_000), ("01 00 01", 82_500), ("02 01 00", 22_500), ("02 00 01", 41_250)],
)
def test_savings_of_paints(code, savings):
    assert assess({}).combinations[code].savings == savings


@pytest.mark.parametrize(("investment", "printed"), [(266_807, 32_895), (230_489, 28_417)])
def test_annuities_of_table_7_3_3(investment, printed):
    assert round(annuity(Decimal(investment), Decimal(10), Decimal(4))) == printed


def test_annuity_without_interest_spreads_the_investment_evenly():
    assert annuity(Decimal(1000), Decimal(8), Decimal(0)) == 125


@pytest.mark.parametrize(
    ("costs", "burnt_kg", "printed"),
    [
        (("266807", "13340", "15012"), 67_914, "0.902"),
        (("266807", "13340", "12776"), 57_727, "1.022"),
        (("230489", "11524", "13666"), 76_146, "0.704"),
        (("230489", "11524", "11630"), 64_724, "0.797"),
    ],
)
def test_unit_costs_of_table_7_3_3(costs, burnt_kg, printed):
    fields = ("investment", "fixed_cost", "variable_cost", "justification")
    own = {f"{name}-01.00.01": text for name, text in zip(fields, (*costs, "7.3.3"), strict=True)}
    unit = assess(own, "polystyrene-defaults").combinations["01 00 01"]
    assert round(unit.annual_cost / burnt_kg, 3) == Decimal(printed)


@pytest.mark.parametrize(("code", "per_tonne"), [("01 00 01", 796), ("01 01 01", 596)])
def test_polystyrene_is_costed_against_the_unabated_case(code, per_tonne):
    unit = assess({}, "polystyrene-defaults").combinations[code]
    assert round(unit.cost_per_tonne_abated) == per_tonne
