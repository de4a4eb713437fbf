"""Prices. The four of table 6.2.1 belong to a country and serve every sector."""

from decimal import Decimal
from typing import Annotated

from pydantic import StringConstraints

from egtei_site.language import N_, _
from sectors.figures import Figure, Frozen, Name

PRICE_CODE = r"^[a-z][a-z0-9_]{0,39}$"
PriceCode = Annotated[str, StringConstraints(pattern=PRICE_CODE)]


class Price(Frozen):
    code: PriceCode
    name: Name
    default: Figure

    @property
    def title(self) -> str:
        """Its name for display. A sector's own prices are translated with their sector."""
        return _(self.name) if self in COUNTRY_PRICES else self.name


COUNTRY_PRICES = tuple(
    Price(code=code, name=name, default=Figure(value=Decimal(value), unit=unit, source="6.2.1"))
    for code, name, value, unit in (
        ("electricity", N_("Electricity"), "0.0686", "€/kWh"),
        ("natural_gas", N_("Natural gas"), "0.0192", "€/kWh"),
        ("steam", N_("Steam"), "0.016", "€/kg"),
        ("wages", N_("Wages"), "25.9", "€/h"),
    )
)
