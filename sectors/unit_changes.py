"""Finds the changes in an edition that would alter what existing answers mean."""

from egtei_site.language import N_
from sectors import pollutants
from sectors.definition import SectorDefinition
from sectors.faults import fault


def changed_units(old: SectorDefinition, new: SectorDefinition) -> list[str]:
    """A fault for each unit, or the pollutant, that the new edition changes.

    Answers move to a new edition as bare numbers, so a new unit would change what they mean.
    """
    message = N_(
        "{place}: Parties have answered in {unit}, so the unit must stay. Or make a new sector."
    )
    new_units = _units_of_answers(new)
    faults: list[str] = [
        fault(place, message, unit=unit)
        for place, unit in _units_of_answers(old).items()
        if new_units.get(place, unit) != unit
    ]
    if old.pollutant_name != new.pollutant_name:
        message = N_("{place}: Parties have answered for {pollutant}. Make a new sector.")
        faults.append(fault("pollutant", message, pollutant=pollutants.shown(old.pollutant_name)))
    return faults


def _units_of_answers(sector: SectorDefinition) -> dict[str, str]:
    """The units in which Parties answer, by their place in the sector's file."""
    units = {"activity": sector.activity.unit}
    units |= {f"prices[{price.code}]": price.default.unit for price in sector.prices}
    if sector.tables.unabated_ef:
        for item in sector.combinations:
            if item.is_unabated:
                unit = item.emission_factor.unit.replace("g/kg", "kg/t")  # they are equal
                units[f"combinations[{item.code}].emission_factor"] = unit
    return units
