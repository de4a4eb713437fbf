"""Chapter 7 of each document. The expected figures are written out here, not read from the data."""

from decimal import Decimal

import pytest

from sectors import derivations
from tests.support.answers import PAINTS, POLYSTYRENE

PLANTS, AVERAGE = "Incineration at plants A and B", "The average installation"
RECONCILED = "From the published cost per kg to the one in the results"


def computed(questionnaire, topic, containing):
    return [
        item.value
        for item in derivations.derive(questionnaire.sector)
        if item.derivation.topic.startswith(topic) and containing in item.derivation.title
    ]


@pytest.mark.parametrize(
    ("questionnaire", "topic", "containing", "figures"),
    [
        (PAINTS, "Solvent use", "", "318 157"),
        (PAINTS, "Emission factors", "", "11.13 7.95 5.565 5.495 3.925 2.7475"),
        (PAINTS, "Emissions of one", "", "165 120 82.5 60"),
        (PAINTS, "Savings", "", "45000 82500 22500 41250"),
        (PAINTS, "Solvent recovery", "Flow rate", "206e2 103e2"),
        (PAINTS, "Solvent recovery", "per tonne abated", "173e2"),
        (PAINTS, "Solvent recovery", "Investment, ", "14e5 71e4"),
        (PAINTS, "Solvent recovery", "Fixed cost", "70000 35500"),
        (POLYSTYRENE, "Emission factors", "", "60 51 40 34.3 39.4 33.5"),
        (POLYSTYRENE, PLANTS, "annuity", "32895 28417"),
        (POLYSTYRENE, PLANTS, "fixed cost", "13340 11524"),
        (POLYSTYRENE, PLANTS, "burnt", "67914 57727 76146 64724"),
        (POLYSTYRENE, PLANTS, "cost per kg", "0.902 1.022 0.704 0.797"),
        (POLYSTYRENE, AVERAGE, "Investment", "24865e1"),
        (POLYSTYRENE, AVERAGE, "Fixed", "1243e1"),
        (POLYSTYRENE, AVERAGE, "variable cost", "1434e1 1220e1 12210"),
        (POLYSTYRENE, AVERAGE, "mean of", "0.803 0.910"),
        (POLYSTYRENE, RECONCILED, "", "0.797 0.796 0.903 0.596"),
    ],
)
def test_a_derivation_gives_the_figure_to_its_last_digit(questionnaire, topic, containing, figures):
    wanted = [Decimal(figure) for figure in figures.split()]
    found = computed(questionnaire, topic, containing)
    assert [value.quantize(like) for value, like in zip(found, wanted, strict=True)] == wanted


@pytest.mark.parametrize("questionnaire", [PAINTS, POLYSTYRENE])
def test_every_difference_from_the_document_has_a_reason(questionnaire):
    differing = [item for item in derivations.derive(questionnaire.sector) if not item.agrees]
    assert differing
    assert all(item.derivation.reason for item in differing)


def test_only_the_unabated_plants_fail_the_solvents_directive():
    found = list(derivations.compliance(PAINTS.sector))
    assert {(item.solvent_input, item.limit.total) for item in found} == {(4770, 3), (2355, 3)}
    assert [item.combination.code for item in found if not item.complies] == [
        "01 00 00",
        "02 00 00",
    ]
    assert len(found) == 6
