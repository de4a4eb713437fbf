"""Filled-in questionnaires in złoty of 2024, which between them have every shape of a sector."""

from dataclasses import replace
from decimal import Decimal

from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.terms import DOCUMENT_TERMS
from sectors import bundled, loader
from tests.support import small_sector
from tests.support.answers import PAINTS, case, keyed
from tests.support.small_sector import ANSWERS, SOLVENT, costs, figure

TERMS = replace(DOCUMENT_TERMS, price_year=2024, interest_rate=Decimal(6))
ZLOTY = {"currency": "PLN", "exchange_rate": "4.3058", "price-natural_gas": "0.31"}
OWN_PLANT = {
    "investment-01.00.01": "900000",
    "fixed_cost-01.00.01": "30000",
    "variable_cost-01.00.01": "12000",
    "lifetime-01.00.01": "12",
    "capacity-01.00.01": "150",
    "justification-01.00.01": "A bid",
}
BOILERS = small_sector.definition(
    {
        "emission_factor": figure(10_000, "g/t", ci=20),
        "lifetime": figure(20, "y"),
        **costs(9000, 500, 800),
    },
    {
        **costs(50_000, 2000, 3000),
        "lifetime": figure(10, "y"),
        "recovered": figure(25, "%"),
        "weights": {"natural_gas": figure(-500, "€/y"), "wages": figure(900, "€/y")},
    },
    pollutant="NOx",
    price_year=2010,
    **SOLVENT,
)
_TYRES = loader.load(bundled.bundled_files()["tyres"])
CASES = {
    name: (Questionnaire(sector, TERMS), answers | keyed(ZLOTY))
    for name, sector, answers in (
        ("paints", PAINTS.sector, case("paints-own-figures")),
        ("boilers", BOILERS, keyed(ANSWERS)),
        ("boilers of another size", BOILERS, keyed(ANSWERS | OWN_PLANT)),
        ("tyres", _TYRES, keyed(ANSWERS)),
        ("tyres with own costs", _TYRES, keyed(ANSWERS | OWN_PLANT)),
    )
}
