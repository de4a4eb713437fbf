"""A sector with one filter, small enough to work out by hand, and variations of it."""

from dataclasses import replace
from decimal import Decimal

from questionnaires.answers.evaluation import evaluate
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.terms import DOCUMENT_TERMS
from sectors import loader
from tests.support.answers import keyed

FILTER = "01 00 01"
YEARS = DOCUMENT_TERMS.years
ANSWERS = {f"activity-01-{year}": "2000" for year in YEARS} | {
    "application_rate-01.00.00-2000": "50",
    "application_rate-01.00.01-2000": "50",
}
SOLVENT = {
    "prices": [
        {
            "code": "solvent",
            "name": "Solvent",
            "default": {"value": Decimal("0.5"), "unit": "€/kg", "source": "1"},
        }
    ],
    "savings_price": "solvent",
}


def figure(value, unit, **more):
    return {"value": value, "unit": unit, "source": "1", **more}


def costs(investment, fixed, variable):
    return {
        "investment": figure(investment, "€"),
        "fixed_cost": figure(fixed, "€/y"),
        "variable_cost": figure(variable, "€/y"),
    }


def data(unabated=None, filtered=None, **changes):
    """A plant of 1 000 t/y. Its filter abates 8 t/y for 2 000 + 3 000 €/y."""
    tables = {"costs": "4", "country_prices": "1", "activity": "2", "rates": "3"}
    return {
        "format": 2,
        "slug": "boilers",
        "edition": 1,
        "name": "Boilers",
        "pollutant": "NMVOC",
        "document": "Invented for the tests",
        "activity": {"unit": "t", "description": "Fuel burnt."},
        "tables": tables | ({"sector_prices": "5"} if "prices" in changes else {}),
        "cost_cis": {"investment": 30, "variable_cost": 20},
        "installations": [{"code": "01", "name": "Boiler", "capacity": figure(1000, "t/y")}],
        "primary_measures": [{"code": "00", "name": "As built"}],
        "secondary_measures": [{"code": "00", "name": "None"}, {"code": "01", "name": "Filter"}],
        "combinations": [
            {"code": "01 00 00", "emission_factor": figure(10, "kg/t", ci=20), **costs(0, 0, 0)}
            | (unabated or {}),
            {"code": FILTER, "emission_factor": figure(2, "kg/t", ci=20), **costs(0, 2000, 3000)}
            | (filtered or {}),
        ],
    } | changes


def definition(*args, **changes):
    return loader.build(data(*args, **changes), name="boilers")


def assess(sector, answers=None, **terms):
    questionnaire = Questionnaire(sector, replace(DOCUMENT_TERMS, **terms))
    return evaluate(questionnaire, keyed(ANSWERS | (answers or {})))
