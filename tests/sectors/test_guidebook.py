"""The sectors from the EMEP/EEA guidebook, against its own tables."""

import math

import pytest

from questionnaires.answers.evaluation import evaluate
from questionnaires.method.curves import lowest_emissions
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.terms import COMING_TERMS
from sectors import bundled, loader
from tests.support.answers import keyed

# The unabated factor in kg for a tonne or a vehicle, and each measure's efficiency in %.
GUIDEBOOK = {
    "decorative-paint": (230, [4.35, 26.1, 39.1, 43.5, 65.2, 69.6]),
    "car-coating": (8, [10, 10, 40, 40, 50]),
    "vehicle-refinishing": (720, [8, 60, 70]),
    "coil-coating": (480, [75, 90, 100]),
    "wood-coating": (800, [31, 75, 76, 94]),
    "bus-coating": (150, [48, 62]),
    "wire-coating": (17, [76]),
    "leather-finishing": (200, [65, 81, 81]),
    "degreasing": (710, [25, 80, 85, 89, 95, 96, 97, 100]),
    "dry-cleaning": (177, [70, 89, 91, 95, 95, 100]),
    "tyres": (10, [30, 75, 75]),
    "pharmaceuticals": (300, [73, 88]),
    "heatset-offset": (730, [26, 30, 48, 72, 76]),
    "small-flexography": (900, [76, 95, 100]),
    "large-flexography": (800, [76, 88]),
    "packaging-rotogravure": (800, [60, 76, 76, 90, 90, 94]),
}


ANSWERS = {f"activity-01-{year}": str(year - 1050) for year in COMING_TERMS.years}
ANSWERS |= {f"application_rate-01.00.00-{year}": "100" for year in COMING_TERMS.years}


def assessed(slug):
    sector = loader.load(bundled.bundled_files()[slug])
    return evaluate(Questionnaire(sector, COMING_TERMS), keyed(ANSWERS))


def test_the_documented_sectors_come_first():
    assert list(bundled.bundled_files()) == ["paints", "polystyrene", *sorted(GUIDEBOOK)]


@pytest.mark.parametrize("slug", GUIDEBOOK)
def test_it_gives_emissions_and_no_cost_without_a_warning(slug):
    found, (factor, efficiencies) = assessed(slug), GUIDEBOOK[slug]
    factors = sorted((float(u.emission_factor) for u in found.combinations.values()), reverse=True)
    assert factors == pytest.approx([factor * (1 - e / 100) for e in [0, *efficiencies]])
    assert found.years[2050].total.emissions == factor
    assert float(lowest_emissions(found, 2050)) == pytest.approx(factors[-1])
    assert [unit.annual_cost for unit in found.combinations.values()][1:] == [None] * len(
        efficiencies
    )
    assert found.problems == ()


def test_an_interval_becomes_a_ci():
    cis = {c: float(u.emission_factor_ci) for c, u in assessed("dry-cleaning").combinations.items()}
    unabated = 100 * (200 - 100) / (3.92 * 177)
    assert cis["01 00 00"] == pytest.approx(unabated)
    assert cis["01 00 01"] == pytest.approx(math.hypot(unabated, (80 - 60) / (3.92 * 0.3)))
    assert cis["01 04 00"] == 0


# The guidebook's 95 % interval of each unabated factor, in the same units.
INTERVALS = {
    "decorative-paint": (100, 300),
    "car-coating": (5, 10),
    "vehicle-refinishing": (400, 1000),
    "coil-coating": (300, 700),
    "wood-coating": (600, 950),
    "bus-coating": (100, 200),
    "wire-coating": (10, 20),
    "leather-finishing": (100, 300),
    "degreasing": (600, 900),
    "dry-cleaning": (100, 200),
    "tyres": (6, 14),
    "pharmaceuticals": (200, 400),
    "heatset-offset": (600, 900),
    "small-flexography": (700, 1100),
    "large-flexography": (600, 1000),
    "packaging-rotogravure": (600, 1000),
}


@pytest.mark.parametrize("slug", GUIDEBOOK)
def test_a_national_factor_may_lie_anywhere_in_the_interval(slug):
    low, high = INTERVALS[slug]
    questionnaire = assessed(slug).questionnaire
    for factor, is_allowed in ((low, True), (high, True), (low - 0.1, False), (high + 0.1, False)):
        found = evaluate(questionnaire, keyed(ANSWERS | {"unabated_ef-01": str(factor)}))
        assert found.years[2050].total.emissions == (factor if is_allowed else None)
    [error] = found.errors
    assert "±" not in error.message
    assert f"Enter a value from {low} to " in error.message


def test_a_national_factor_moves_the_abated_ones_and_shows_a_short_default_ci():
    questionnaire = assessed("coil-coating").questionnaire
    found = evaluate(questionnaire, keyed({"unabated_ef-01": "600"}))
    assert [unit.emission_factor for unit in found.combinations.values()] == [600, 60, 150, 0]
    [address] = keyed({"unabated_ef_ci-01": ""})
    assert str(questionnaire.questions[address].shown_default) == "21.26"
