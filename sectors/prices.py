"""Prices. The four of table 6.2.1 belong to a country and serve every sector."""

from decimal import Decimal
from typing import Annotated

from pydantic import StringConstraints

from sectors.figures import Figure, Frozen, Name

PRICE_CODE = r"^[a-z][a-z0-9_]{0,39}$"
PriceCode = Annotated[str, StringConstraints(pattern=PRICE_CODE)]


class Price(Frozen):
    code: PriceCode
    name: Name
    default: Figure


COUNTRY_PRICES = tuple(
    Price(code=code, name=name, default=Figure(value=Decimal(value), unit=unit, source="6.2.1"))
    for code, name, value, unit in (
        ("electricity", "Electricity", "0.0686", "€/kWh"),
        ("natural_gas", "Natural gas", "0.0192", "€/kWh"),
        ("steam", "Steam", "0.016", "€/kg"),
        ("wages", "Wages", "25.9", "€/h"),
    )
)
