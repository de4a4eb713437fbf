"""An invented sector of another shape: 6 installations × 12 combinations, measured in m²."""

from decimal import Decimal
from itertools import product

from questionnaires.method.terms import Terms
from sectors import loader

TERMS = Terms(tuple(range(2020, 2056, 5)), tuple(map(Decimal, range(10, 90, 10))), Decimal(3))
# By code: the name, the share of emissions that is left, and the investment.
_PRIMARY = {
    "00": ("Solvent-based coats", "1", 0),
    "01": ("High-solids coats", "0.7", 40_000),
    "02": ("Water-based coats", "0.35", 260_000),
    "03": ("Cured coats", "0.1", 900_000),
}
_SECONDARY = {
    "00": ("No secondary measure", "1", 0),
    "01": ("Biofilter", "0.6", 150_000),
    "02": ("Catalytic oxidiser", "0.2", 700_000),
}


def _figure(value, unit, **more):
    return {"value": value, "unit": unit, "source": "Invented", **more}


def _combination(ric, pmc, smc):
    left = Decimal(_PRIMARY[pmc][1]) * Decimal(_SECONDARY[smc][1])
    investment = (_PRIMARY[pmc][2] + _SECONDARY[smc][2]) * (9 + ric) // 10
    is_unknown = (ric, pmc, smc) == (6, "03", "02")
    found = {
        "code": f"{ric:02} {pmc} {smc}",
        "emission_factor": _figure(Decimal("0.04") * ric * left, "kg/m²", ci=15 + ric),
        "efficiency": _figure(100 - 100 * left, "%"),
        "investment": _figure("NA" if is_unknown else investment, "€"),
        "fixed_cost": _figure(investment // 25, "€/y"),
        "variable_cost": _figure(6000 * int(smc) - 2500 * int(pmc), "€/y"),
        "lifetime": _figure(12, "y"),
        "applicability": _figure(100 - 25 * int(pmc), "%"),
    }
    if smc == "02":
        found["weights"] = {"catalyst": _figure(3000, "€/y"), "natural_gas": _figure(1000, "€/y")}
    return found


def data(slug="panels"):
    return {
        "format": 1,
        "slug": slug,
        "edition": 1,
        "name": "Coating of invented panels",
        "pollutant": "VOC",
        "document": "None: this sector is invented",
        "unabated_ef_band": 25,
        "activity": {"unit": "m²", "description": "Square metres coated."},
        "tables": {
            "costs": "8.1",
            "country_prices": "8.2",
            "sector_prices": "8.3",
            "activity": "8.4",
            "rates": "8.5",
            "aggregated_rates": "8.6",
            "unabated_ef": "8.7",
        },
        "cost_cis": {"investment": 40, "variable_cost": 20},
        "prices": [{"code": "catalyst", "name": "Catalyst", "default": _figure(80, "€/l")}],
        "installations": [
            {"code": f"{n:02}", "name": f"Line {n}", "capacity": _figure(n * 500_000, "m²/y")}
            for n in range(1, 7)
        ],
        "primary_measures": [{"code": code, "name": m[0]} for code, m in _PRIMARY.items()],
        "secondary_measures": [{"code": code, "name": m[0]} for code, m in _SECONDARY.items()],
        "combinations": [_combination(*c) for c in product(range(1, 7), _PRIMARY, _SECONDARY)],
    }


def definition():
    return loader.build(data(), name="the large sector")


def file():
    return loader.as_toml(data()).encode()


def of_size(installations, pairs, prices=1):
    """With so many combinations on each installation, and a weight for every price in each."""
    found = data()
    found["installations"] = [
        {"code": f"{n:02}", "name": f"Line {n}", "capacity": _figure(500_000, "m²/y")}
        for n in range(1, installations + 1)
    ]
    codes = [divmod(pair, 20) for pair in range(pairs)]
    for part, used in zip(("primary", "secondary"), zip(*codes, strict=True), strict=True):
        found[f"{part}_measures"] = [
            {"code": f"{n:02}", "name": f"The {part} measure {n}"} for n in sorted(set(used))
        ]
    found["prices"] = [
        {"code": f"price_{n}", "name": f"Price {n}", "default": _figure(80, "€/kg")}
        for n in range(prices)
    ]
    weights = {price["code"]: _figure(10, "€/y") for price in found["prices"]}
    found["combinations"] = [
        _combination(1, f"{min(pmc, 1):02}", f"{min(smc, 1):02}")
        | {"code": f"{ric:02} {pmc:02} {smc:02}", "weights": weights}
        for ric in range(1, installations + 1)
        for pmc, smc in codes
    ]
    return found
