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


def assessed(slug):
    answers = {f"activity-01-{year}": str(year - 1050) for year in COMING_TERMS.years}
    answers |= {f"application_rate-01.00.00-{year}": "100" for year in COMING_TERMS.years}
    sector = loader.load(bundled.bundled_files()[slug])
    return evaluate(Questionnaire(sector, COMING_TERMS), keyed(answers))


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
