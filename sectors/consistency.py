"""What must hold between the parts of a sector, once each part is well formed."""

from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal

from sectors.definition import Combination, SectorDefinition
from sectors.derivations import DerivationError, derive
from sectors.figures import Provenance
from sectors.pollutants import POLLUTANTS
from sectors.price_index import DOCUMENT_PRICE_YEAR

# Published efficiencies and emission factors are rounded, so they agree only this closely.
EFFICIENCY_TOLERANCE = Decimal(1)


def faults(sector: SectorDefinition) -> list[str]:
    structural = list(_structure(sector))
    if structural:
        return structural
    return [
        *_format(sector),
        *_tables(sector),
        *_prices(sector),
        *_installations(sector),
        *_derivations(sector),
        *(
            f"combinations[{combination.code}].{fault}"
            for combination in sector.combinations
            for fault in _combination(sector, combination)
        ),
    ]


def _structure(sector: SectorDefinition) -> Iterator[str]:
    codes = {
        "installations": [item.code for item in sector.installations],
        "primary_measures": [item.code for item in sector.primary_measures],
        "secondary_measures": [item.code for item in sector.secondary_measures],
        "combinations": [item.code for item in sector.combinations],
        "prices": [item.code for item in sector.all_prices],
    }
    for part, found in codes.items():
        if not found:
            yield f"{part}: needs at least one entry"
        for code in _repeated(found):
            yield f"{part}[{code}]: this code is already taken"
    for combination in sector.combinations:
        for part, code in zip(codes, combination.code.split(), strict=False):
            if code not in codes[part]:
                yield f"combinations[{combination.code}]: {part} has no code {code}"
    for ric in codes["installations"]:
        if not any(item.is_unabated for item in sector.combinations_of(ric)):
            yield f"installations[{ric}]: its unabated combination {ric} 00 00 is missing"


def _format(sector: SectorDefinition) -> Iterator[str]:
    if sector.format == 1:
        if sector.price_year != DOCUMENT_PRICE_YEAR or any(
            c.recovered for c in sector.combinations
        ):
            yield "format: must be 2 in a file that gives price_year or recovered"
    elif sector.pollutant_name not in POLLUTANTS:
        yield f"pollutant: must be one of {', '.join(POLLUTANTS)}"


def _tables(sector: SectorDefinition) -> Iterator[str]:
    tables = sector.tables
    for number in _repeated(number for _, number in tables if number):
        yield f"tables: two tables have the number {number}"
    if bool(tables.sector_prices) != bool(sector.prices):
        yield "tables.sector_prices: give this number if, and only if, the sector has prices"
    if bool(tables.unabated_ef) != (sector.unabated_ef_band is not None):
        yield "unabated_ef_band: give it if, and only if, tables.unabated_ef is given"
    offered = {
        frozenset(item.measures for item in sector.combinations_of(installation.code))
        for installation in sector.installations
    }
    if tables.aggregated_rates and len(offered) > 1:
        yield (
            "tables.aggregated_rates: needs the same combinations on every installation. "
            "Add those that are missing, or leave out the number of the aggregated table"
        )


def _prices(sector: SectorDefinition) -> Iterator[str]:
    for price in sector.prices:
        if not price.default.value:
            yield f"prices[{price.code}].default: must be above 0"
    if sector.savings_price:
        units = {price.code: price.default.unit for price in sector.prices}
        if units.get(sector.savings_price) != "€/kg":
            yield "savings_price: must be the code of one of the sector's prices, in €/kg"


def _installations(sector: SectorDefinition) -> Iterator[str]:
    for installation in sector.installations:
        place = f"installations[{installation.code}]"
        yield from _unit(f"{place}.capacity", installation.capacity, sector.activity_unit)
        mix = installation.product_mix
        if installation.capacity and not installation.capacity.value:
            yield f"{place}.capacity: must be above 0"
        needs_size = sector.has_costs or mix or any(sector.unabated(installation.code).costs)
        if needs_size and not installation.capacity:
            yield f"{place}.capacity: is missing, and published costs or a product mix need one"
        for product in mix:
            yield from _unit(f"{place}.product_mix.share", product.share, "%")
            yield from _unit(f"{place}.product_mix.solvent_content", product.solvent_content, "%")
        if mix and sum(product.share.value for product in mix) != 100:
            yield f"{place}.product_mix: the shares must add up to 100"


def _combination(sector: SectorDefinition, combination: Combination) -> Iterator[str]:
    yield from _unit("emission_factor", combination.emission_factor, *sector.ef_units)
    for name, unit in (
        ("efficiency", "%"),
        ("share_of_solvent_input", "%"),
        ("applicability", "%"),
        ("recovered", "%"),
        ("investment", "€"),
        ("fixed_cost", "€/y"),
        ("variable_cost", "€/y"),
        ("savings", "€/y"),
        ("lifetime", "y"),
    ):
        yield from _unit(name, getattr(combination, name), unit)
    if combination.proposed_applicability > 100:
        yield "applicability: must lie between 0 and 100"
    if combination.recovered_share > 100:
        yield "recovered: must lie between 0 and 100"
    if combination.recovered and combination.recovered.value and not sector.savings_price:
        yield "recovered: the sector names no savings_price for what is recovered"
    factors = (combination.emission_factor, sector.unabated(combination.ric).emission_factor)
    if all(factor.unit in sector.ef_units for factor in factors):
        yield from _emission_factor(sector, combination)
    yield from _costs(sector, combination)


def _emission_factor(sector: SectorDefinition, combination: Combination) -> Iterator[str]:
    factor = combination.emission_factor
    unabated = sector.in_kg(sector.unabated(combination.ric).emission_factor)
    unabated /= sector.kg_in(factor.unit)
    if factor.ci is None:
        yield "emission_factor: needs its ci"
    if combination.is_unabated and not (factor.value and factor.ci):
        yield "emission_factor: an unabated factor and its ci must be above 0"
    elif factor.value > unabated:
        yield f"emission_factor: {factor.value} exceeds the unabated factor, {unabated}"
    elif unabated and combination.efficiency:
        implied = 100 * (1 - factor.value / unabated)
        if abs(implied - combination.efficiency.value) > EFFICIENCY_TOLERANCE:
            yield (
                f"efficiency: is {combination.efficiency.value} %, "
                f"but the emission factors give {implied:.1f} %"
            )


def _costs(sector: SectorDefinition, combination: Combination) -> Iterator[str]:
    for name in ("investment", "fixed_cost"):
        if (getattr(combination, name).value or 0) < 0:
            yield f"{name}: cannot be negative"
    lifetime = combination.lifetime
    if lifetime and not lifetime.value:
        yield "lifetime: must be above 0"
    if combination.investment.value and not lifetime:
        yield "lifetime: is missing, and an investment above 0 needs one"
    if combination.savings and combination.savings.value and not sector.savings_price:
        yield "savings: the sector names no savings_price to work them out from"
    known = [price.code for price in sector.all_prices]
    for code, weight in combination.weights.items():
        yield from _unit(f"weights.{code}", weight, "€/y")
        if code not in known:
            yield f"weights.{code}: no such price; use one of {', '.join(known)}"
        if not weight.value:
            yield f"weights.{code}: cannot be 0; leave it out"


def _derivations(sector: SectorDefinition) -> Iterator[str]:
    try:
        derive(sector)
    except DerivationError as error:
        yield str(error)


def _unit(place: str, figure: Provenance | None, *units: str) -> Iterator[str]:
    if figure and figure.unit not in units:
        yield f"{place}: the unit must be {' or '.join(units)}, not {figure.unit}"


def _repeated(items: Iterable[str]) -> list[str]:
    return [item for item, count in Counter(items).items() if count > 1]
