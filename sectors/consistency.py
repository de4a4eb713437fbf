"""What must hold between the parts of a sector, once each part is well formed."""

from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import islice

from egtei_site.language import N_
from sectors.definition import Combination, SectorDefinition
from sectors.derivations import DerivationError, derive
from sectors.faults import fault, quoted
from sectors.figures import Provenance
from sectors.limits import MOST_FAULTS
from sectors.pollutants import POLLUTANTS
from sectors.price_index import DOCUMENT_PRICE_YEAR
from sectors.translations import texts_of

# Published efficiencies and emission factors are rounded, so they agree only this closely.
EFFICIENCY_TOLERANCE = Decimal(1)

# Translators: in all messages of this kind, the place is a key of a sector file, or its name.
# It has no fixed gender, so write what follows as a sentence of its own. Keys stay in English.
_NOT_ABOVE_ZERO = N_("{place}: must be above 0")


def faults(sector: SectorDefinition) -> list[str]:
    """The first faults of a sector. The other checks need sound codes, so those come first."""
    in_codes = list(islice(_codes(sector), MOST_FAULTS))
    return in_codes or list(islice(_parts(sector), MOST_FAULTS))


def _parts(sector: SectorDefinition) -> Iterator[str]:
    for check in (
        _format,
        _tables,
        _factor_ranges,
        _prices,
        _installations,
        _derivations,
        _sections,
    ):
        yield from check(sector)
    for combination in sector.combinations:
        yield from _combination(sector, combination)
    yield from _translations(sector)


def _codes(sector: SectorDefinition) -> Iterator[str]:
    codes = {
        "installations": [item.code for item in sector.installations],
        "primary_measures": [item.code for item in sector.primary_measures],
        "secondary_measures": [item.code for item in sector.secondary_measures],
        "combinations": [item.code for item in sector.combinations],
        "prices": [item.code for item in sector.all_prices],
    }
    for part, found in codes.items():
        if not found:
            yield fault(part, N_("{place}: needs at least one entry"))
        for code in _repeated(found):
            yield fault(f"{part}[{code}]", N_("{place}: this code is already taken"))
    known = {part: set(found) for part, found in codes.items()}
    for combination in sector.combinations:
        for part, code in (
            ("installations", combination.ric),
            ("primary_measures", combination.pmc),
            ("secondary_measures", combination.smc),
        ):
            if code not in known[part]:
                yield fault(
                    f"combinations[{combination.code}]",
                    N_("{place}: {key} has no code {code}"),
                    key=part,
                    code=code,
                )
    for ric in dict.fromkeys(codes["installations"]):
        if not any(item.is_unabated for item in sector.combinations_of(ric)):
            yield fault(
                f"installations[{ric}]",
                N_("{place}: its unabated combination {code} is missing"),
                code=f"{ric} 00 00",
            )


def _format(sector: SectorDefinition) -> Iterator[str]:
    if sector.format == 1:
        has_recovery = any(item.recovered for item in sector.combinations)
        if sector.price_year != DOCUMENT_PRICE_YEAR or has_recovery:
            yield fault(
                "format",
                N_("{place}: must be 2 in a file that gives price_year or recovered"),
                in_editor=N_(
                    "{place}: must be 2 for a sector with a price year or a share recovered"
                ),
            )
    elif sector.pollutant_name not in POLLUTANTS:
        yield fault(
            "pollutant", N_("{place}: must be one of {choices}"), choices=", ".join(POLLUTANTS)
        )


def _tables(sector: SectorDefinition) -> Iterator[str]:
    tables = sector.tables
    for number in _repeated(number for _name, number in tables if number):
        yield fault("tables", N_("{place}: two tables have the number {number}"), number=number)
    if bool(tables.sector_prices) != bool(sector.prices):
        yield fault(
            "tables.sector_prices",
            N_("{place}: is required if the sector has prices; otherwise leave it out"),
        )
    offered = {
        frozenset(item.measures for item in sector.combinations_of(installation.code))
        for installation in sector.installations
    }
    if tables.aggregated_rates and len(offered) > 1:
        yield fault(
            "tables.aggregated_rates",
            N_(
                "{place}: needs the same combinations on every installation. "
                "Add those that are missing, or leave out the number of the aggregated table"
            ),
        )


def _factor_ranges(sector: SectorDefinition) -> Iterator[str]:
    """With a table of unabated factors, each installation has two ends or else the band."""
    has_table = bool(sector.tables.unabated_ef)
    needs_band = has_table and not all(item.unabated_ef_range for item in sector.installations)
    no_table = N_("{place}: needs a number for the table of unabated factors")
    if sector.unabated_ef_band is None:
        if needs_band:
            message = N_("{place}: is required if an installation has no range of its own")
            yield fault("unabated_ef_band", message)
    elif not has_table:
        yield fault("unabated_ef_band", no_table)
    elif not needs_band:
        message = N_("{place}: leave it out, since every installation has a range of its own")
        yield fault("unabated_ef_band", message)
    for item in sector.installations:
        place = f"installations[{item.code}].unabated_ef_range"
        published = sector.unabated(item.code).emission_factor.value
        if not (ends := item.unabated_ef_range):
            continue
        if not has_table:
            yield fault(place, no_table)
        elif not 0 < ends.low <= published <= ends.high:
            message = N_("{place}: must be above 0 and include the unabated factor, {factor}")
            yield fault(place, message, factor=published)


def _sections(sector: SectorDefinition) -> Iterator[str]:
    for section in sector.handbook.sections:
        for row in section.rows:
            if len(row.values) != len(section.columns):
                yield fault(
                    f"handbook.sections[{section.title}].rows[{row.name}]",
                    N_("{place}: needs one value for each column"),
                )


def _prices(sector: SectorDefinition) -> Iterator[str]:
    for price in sector.prices:
        if not price.default.value:
            yield fault(f"prices[{price.code}].default", _NOT_ABOVE_ZERO)
    if sector.savings_price:
        units = {price.code: price.default.unit for price in sector.prices}
        if units.get(sector.savings_price) != "€/kg":
            yield fault(
                "savings_price",
                N_("{place}: must be the code of one of the sector's prices, in {unit}"),
                unit="€/kg",
            )


def _installations(sector: SectorDefinition) -> Iterator[str]:
    for installation in sector.installations:
        place = f"installations[{installation.code}]"
        yield from _unit(f"{place}.capacity", installation.capacity, sector.activity_unit)
        mix = installation.product_mix
        if installation.capacity and not installation.capacity.value:
            yield fault(f"{place}.capacity", _NOT_ABOVE_ZERO)
        needs_size = sector.has_costs or mix or any(sector.unabated(installation.code).costs)
        if needs_size and not installation.capacity:
            yield fault(
                f"{place}.capacity",
                N_("{place}: is missing, and published costs or a product mix need one"),
            )
        for product in mix:
            yield from _unit(f"{place}.product_mix.share", product.share, "%")
            yield from _unit(f"{place}.product_mix.solvent_content", product.solvent_content, "%")
        if mix and sum(product.share.value for product in mix) != 100:
            yield fault(f"{place}.product_mix", N_("{place}: the shares must add up to 100"))


def _combination(sector: SectorDefinition, combination: Combination) -> Iterator[str]:
    place = f"combinations[{combination.code}]"
    yield from _unit(f"{place}.emission_factor", combination.emission_factor, *sector.ef_units)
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
        yield from _unit(f"{place}.{name}", getattr(combination, name), unit)
    if combination.proposed_applicability > 100:
        yield fault(f"{place}.applicability", N_("{place}: must be between 0 and 100"))
    if combination.recovered_share > 100:
        yield fault(f"{place}.recovered", N_("{place}: must be between 0 and 100"))
    if combination.recovered and combination.recovered.value and not sector.savings_price:
        yield fault(
            f"{place}.recovered",
            N_("{place}: the sector names no savings_price for what is recovered"),
            in_editor=N_("{place}: the sector names no price for what is recovered"),
        )
    factors = (combination.emission_factor, sector.unabated(combination.ric).emission_factor)
    if all(factor.unit in sector.ef_units for factor in factors):
        yield from _emission_factor(sector, combination, place)
    yield from _costs(sector, combination, place)


def _emission_factor(
    sector: SectorDefinition, combination: Combination, place: str
) -> Iterator[str]:
    factor = combination.emission_factor
    unabated = sector.in_kg(sector.unabated(combination.ric).emission_factor)
    unabated /= sector.kg_in(factor.unit)
    if factor.ci is None:
        yield fault(
            f"{place}.emission_factor",
            N_("{place}: needs its ci"),
            in_editor=N_("{place}: needs its CI"),
        )
    if combination.is_unabated and not (factor.value and factor.ci):
        yield fault(
            f"{place}.emission_factor",
            N_("{place}: an unabated factor and its ci must be above 0"),
            in_editor=N_("{place}: an unabated factor and its CI must be above 0"),
        )
    elif factor.value > unabated:
        yield fault(
            f"{place}.emission_factor",
            N_("{place}: {factor} exceeds the unabated factor, {unabated}"),
            factor=factor.value,
            unabated=unabated,
        )
    elif unabated and combination.efficiency:
        implied = 100 * (1 - factor.value / unabated)
        if abs(implied - combination.efficiency.value) > EFFICIENCY_TOLERANCE:
            yield fault(
                f"{place}.efficiency",
                N_("{place}: is {given} %, but the emission factors give {implied} %"),
                given=combination.efficiency.value,
                implied=round(implied, 1),
            )


def _costs(sector: SectorDefinition, combination: Combination, place: str) -> Iterator[str]:
    for name in ("investment", "fixed_cost"):
        if (getattr(combination, name).value or 0) < 0:
            yield fault(f"{place}.{name}", N_("{place}: cannot be negative"))
    lifetime = combination.lifetime
    if lifetime and not lifetime.value:
        yield fault(f"{place}.lifetime", _NOT_ABOVE_ZERO)
    if combination.investment.value and not lifetime:
        yield fault(
            f"{place}.lifetime", N_("{place}: is missing, and an investment above 0 needs one")
        )
    if combination.savings and combination.savings.value and not sector.savings_price:
        yield fault(
            f"{place}.savings",
            N_("{place}: the sector names no savings_price to calculate them from"),
            in_editor=N_("{place}: the sector names no price for what is recovered"),
        )
    for code, weight in combination.weights.items():
        yield from _unit(f"{place}.weights.{code}", weight, "€/y")
        if code not in sector.price_codes:
            yield fault(
                f"{place}.weights.{code}",
                N_("{place}: no such price; use one of {choices}"),
                choices=", ".join(price.code for price in sector.all_prices[:50]),
            )
        if not weight.value:
            yield fault(f"{place}.weights.{code}", N_("{place}: cannot be 0; leave it out"))


def _derivations(sector: SectorDefinition) -> Iterator[str]:
    try:
        derive(sector)
    except DerivationError as error:
        yield error.args[0]


def _translations(sector: SectorDefinition) -> Iterator[str]:
    texts = set(texts_of(sector)) if sector.translations else set()
    for language, given in sector.translations.items():
        for text, translation in given.items():
            place = f"translations.{language}.{quoted(text)}"
            if text not in texts:
                yield fault(
                    place,
                    N_(
                        "{place}: the sector has no such text to translate. "
                        "Copy the whole text exactly; units and codes are not translated"
                    ),
                )
            elif not translation:
                yield fault(
                    place, N_("{place}: the translation is empty; write it or leave it out")
                )


def _unit(place: str, figure: Provenance | None, *units: str) -> Iterator[str]:
    if figure and figure.unit not in units:
        message = (
            N_("{place}: the unit must be {others} or {last}, not {given}")
            if len(units) > 1
            else N_("{place}: the unit must be {last}, not {given}")
        )
        yield fault(place, message, others=", ".join(units[:-1]), last=units[-1], given=figure.unit)


def _repeated(items: Iterable[str]) -> list[str]:
    return [item for item, count in Counter(items).items() if count > 1]
