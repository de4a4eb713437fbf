"""One edition of a sector as a frozen value, built from a file or from the database."""

from collections.abc import Mapping
from decimal import Decimal
from functools import cached_property
from typing import Annotated, Literal, Protocol

from pydantic import Field, StrictInt, StringConstraints, field_validator

from egtei_site.language import ENGLISH, current
from sectors.figures import Cost, Figure, Frozen, Name, NotNegative, Percentage, Prose, Weight
from sectors.handbook import Handbook
from sectors.pollutants import proper_name
from sectors.price_index import DOCUMENT_PRICE_YEAR
from sectors.prices import COUNTRY_PRICES, Price, PriceCode
from sectors.translations import translated, translator

NO_MEASURE = "00"
CODE = r"^[0-9]{2}$"
SLUG = r"^[a-z][a-z0-9-]{0,39}$"
TABLE_NUMBER = r"^[0-9][0-9.]{0,7}$"
KG_IN = {"mg": Decimal("1e-6"), "g": Decimal("1e-3"), "kg": Decimal(1), "t": Decimal(1000)}

Code = Annotated[str, StringConstraints(pattern=CODE)]
CombinationCode = Annotated[str, StringConstraints(pattern=r"^[0-9]{2} [0-9]{2} [0-9]{2}$")]
TableNumber = Annotated[str, StringConstraints(pattern=TABLE_NUMBER)]


def joined(primary_name: str, smc: str, secondary_name: str) -> str:
    """A combination's name, from the names of its two measures."""
    return primary_name if smc == NO_MEASURE else f"{primary_name} + {secondary_name}"


class Activity(Frozen):
    unit: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=20)]
    description: Prose


class Classification(Frozen):
    snap: tuple[Name, ...] = ()
    nfr: Prose = ""
    gains: Prose = ""
    gains_activity: Prose = ""


class Tables(Frozen):
    """The numbers that the sector's document gives its tables. No number, no table."""

    costs: TableNumber
    country_prices: TableNumber
    sector_prices: TableNumber | None = None
    activity: TableNumber
    rates: TableNumber
    aggregated_rates: TableNumber | None = None
    unabated_ef: TableNumber | None = None


class CostCIs(Frozen):
    """CIs in %, for own costs and for published costs that carry none."""

    investment: NotNegative
    variable_cost: NotNegative
    savings: NotNegative = Decimal(0)


class Product(Frozen):
    name: Name
    share: Figure
    solvent_content: Figure


class FactorRange(Frozen):
    """The ends of a Party's own unabated emission factor, in the unit of the published one."""

    low: NotNegative
    high: NotNegative


class Installation(Frozen):
    code: Code
    name: Name
    description: Prose = ""
    capacity: Figure | None = None
    product_mix: tuple[Product, ...] = ()
    unabated_ef_range: FactorRange | None = None  # in place of the sector's band


class Measure(Frozen):
    code: Code
    name: Name
    description: Prose = ""


class Combination(Frozen):
    """A primary and a secondary measure on one reference installation.

    Its code, such as "01 02 00", is theirs: installation (RIC), primary (PMC), secondary (SMC).
    """

    code: CombinationCode
    emission_factor: Figure
    efficiency: Figure | None = None
    share_of_solvent_input: Figure | None = None
    investment: Cost
    fixed_cost: Cost
    variable_cost: Cost
    savings: Figure | None = None
    lifetime: Figure | None = None
    applicability: Figure | None = None
    weights: dict[PriceCode, Weight] = {}
    recovered: Figure | None = None

    @property
    def ric(self) -> str:
        return self.code[:2]

    @property
    def pmc(self) -> str:
        return self.code[3:5]

    @property
    def smc(self) -> str:
        return self.code[6:]

    @property
    def measures(self) -> str:
        """`PMC SMC`: the code without its installation."""
        return self.code[3:]

    @property
    def is_unabated(self) -> bool:
        return self.pmc == self.smc == NO_MEASURE

    @property
    def costs(self) -> tuple[Decimal | None, ...]:
        return self.investment.value, self.fixed_cost.value, self.variable_cost.value

    @property
    def recovered_share(self) -> Decimal:
        """The part of what is abated that is recovered, in %.

        Without a figure it is all, unless the published savings are 0.
        """
        if self.recovered:
            return self.recovered.value
        return Decimal(0 if self.savings and not self.savings.value else 100)

    @property
    def proposed_applicability(self) -> Decimal:
        return self.applicability.value if self.applicability else Decimal(100)


class SectorLabel(Protocol):
    """What tables say of a sector. Its stored row has this too, and is far quicker to read."""

    @property
    def slug(self) -> str: ...
    @property
    def name(self) -> str: ...
    @property
    def pollutant_name(self) -> str: ...
    @property
    def activity_unit(self) -> str: ...
    @property
    def nfr(self) -> str: ...
    @property
    def gains_codes(self) -> tuple[str, str]: ...
    @property
    def combination_names(self) -> Mapping[str, str]: ...


class SectorDefinition(Frozen):
    format: Literal[1, 2]
    slug: Annotated[str, StringConstraints(pattern=SLUG)]
    edition: Annotated[StrictInt, Field(ge=1, le=9999)]
    name: Name
    pollutant: Name
    document: Name
    price_year: Annotated[StrictInt, Field(ge=1980, le=2100)] = DOCUMENT_PRICE_YEAR
    classification: Classification = Classification()
    activity: Activity
    tables: Tables
    unabated_ef_band: Percentage | None = None
    cost_cis: CostCIs
    prices: tuple[Price, ...] = ()
    savings_price: PriceCode | None = None
    installations: tuple[Installation, ...]
    primary_measures: tuple[Measure, ...]
    secondary_measures: tuple[Measure, ...]
    combinations: tuple[Combination, ...]
    handbook: Handbook = Handbook()
    # By language, and then by the English text.
    translations: dict[Literal["fr", "ru"], dict[Prose, Prose]] = {}

    @field_validator("translations")
    @classmethod
    def _in_order(cls, given: dict[str, dict[str, str]]) -> dict[str, dict[str, str]]:
        """PostgreSQL keeps no order of keys, and an edition must be the same wherever it was."""
        return {code: dict(sorted(given[code].items())) for code in sorted(given) if given[code]}

    def in_language(self) -> "SectorDefinition":
        """With its texts in the current language. Only for display: store and send `original`."""
        original, language = self.original, current()
        if language == ENGLISH:
            return original
        if language not in original._in_languages:
            copy = translated(original, translator(original.slug, original.translations))
            copy.__dict__["_source"] = original
            original._in_languages[language] = copy
        return original._in_languages[language]

    @property
    def original(self) -> "SectorDefinition":
        """As it was written, whatever language this copy is in."""
        source: SectorDefinition = self.__dict__.get("_source", self)
        return source

    @cached_property
    def _in_languages(self) -> dict[str, "SectorDefinition"]:
        return {}

    @property
    def activity_unit(self) -> str:
        return f"{self.activity.unit}/y"

    @property
    def pollutant_name(self) -> str:
        return proper_name(self.pollutant)

    @property
    def nfr(self) -> str:
        return self.classification.nfr

    @property
    def gains_codes(self) -> tuple[str, str]:
        """Its sector and its activity in the GAINS model. Either may be empty."""
        return self.classification.gains, self.classification.gains_activity

    @cached_property
    def has_costs(self) -> bool:
        """Whether any measure has a published cost."""
        abated = (item for item in self.combinations if not item.is_unabated)
        return any(cost is not None for item in abated for cost in item.costs)

    @cached_property
    def ef_units(self) -> dict[str, Decimal]:
        """The units that an emission factor may have, each in kg per unit of activity."""
        units = {f"{mass}/{self.activity.unit}": kg for mass, kg in KG_IN.items()}
        return units | ({"g/kg": Decimal(1)} if self.activity.unit == "t" else {})

    @cached_property
    def ef_unit(self) -> str:
        """The unit in which results show emission factors: that of the first unabated one."""
        return self.unabated(self.installations[0].code).emission_factor.unit

    def kg_in(self, ef_unit: str) -> Decimal:
        return self.ef_units[ef_unit]

    def in_kg(self, emission_factor: Figure) -> Decimal:
        """In kg per unit of activity."""
        return emission_factor.value * self.kg_in(emission_factor.unit)

    def capacity(self, ric: str) -> Decimal | None:
        figure = self.installation(ric).capacity
        return figure.value if figure else None

    @property
    def all_prices(self) -> tuple[Price, ...]:
        return COUNTRY_PRICES + self.prices

    @cached_property
    def price_codes(self) -> frozenset[str]:
        return frozenset(price.code for price in self.all_prices)

    @cached_property
    def prices_in_use(self) -> frozenset[str]:
        """The codes of the prices on which some cost or saving depends."""
        weighted = {code for combination in self.combinations for code in combination.weights}
        return frozenset(weighted | ({self.savings_price} if self.savings_price else set()))

    @property
    def variable_cost_parts(self) -> list[tuple[Combination, Price, Weight]]:
        return [
            (combination, price, combination.weights[price.code])
            for combination in self.combinations
            for price in self.all_prices
            if price.code in combination.weights
        ]

    def installation(self, ric: str) -> Installation:
        return self._installations[ric]

    def combination(self, code: str) -> Combination:
        return self._combinations[code]

    def combinations_of(self, ric: str) -> tuple[Combination, ...]:
        return self._by_installation[ric]

    def unabated(self, ric: str) -> Combination:
        return self.combination(f"{ric} {NO_MEASURE} {NO_MEASURE}")

    def allowed_factors(self, ric: str) -> tuple[Decimal, Decimal]:
        """The lowest and the highest unabated factor that a Party may give."""
        if ends := self.installation(ric).unabated_ef_range:
            return ends.low, ends.high
        published = self.unabated(ric).emission_factor.value
        margin = published * (self.unabated_ef_band or 0) / 100
        return published - margin, published + margin

    def name_of(self, combination: Combination) -> str:
        """What a combination's code means, such as "Good practices"."""
        primary, secondary = self._measure_names
        return joined(primary[combination.pmc], combination.smc, secondary[combination.smc])

    @cached_property
    def combination_names(self) -> Mapping[str, str]:
        return {item.code: self.name_of(item) for item in self.combinations}

    @cached_property
    def _measure_names(self) -> list[dict[str, str]]:
        kinds = (self.primary_measures, self.secondary_measures)
        return [{measure.code: measure.name for measure in kind} for kind in kinds]

    @cached_property
    def _installations(self) -> dict[str, Installation]:
        return {item.code: item for item in self.installations}

    @cached_property
    def _combinations(self) -> dict[str, Combination]:
        return {item.code: item for item in self.combinations}

    @cached_property
    def _by_installation(self) -> dict[str, tuple[Combination, ...]]:
        return {
            ric: tuple(c for c in self.combinations if c.ric == ric) for ric in self._installations
        }
