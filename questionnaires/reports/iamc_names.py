"""Species, branches and regions, as in the IAMC's common definitions.

See github.com/IAMconsortium/common-definitions. They have no particulate matter, no costs of
abatement and no region for the European Union as a Party, so those names are our own.
"""

import re

# The species, and the substance in whose mass it is counted.
_SPECIES = {"NMVOC": ("VOC", "VOC"), "NOx": ("NOx", "NO2"), "SO2": ("Sulfur", "SO2")}
_SOLVENTS = "Product Use|Solvents"
# By the start of an NFR code; the first that fits holds.
_BRANCHES = (
    ("1A1|1B", "Energy|Supply"),
    ("1A2", "Energy|Demand|Industry"),
    ("1A3", "Energy|Demand|Transportation"),
    ("1A4", "Energy|Demand|Residential and Commercial and AFOFI"),
    ("1A", "Energy|Demand|Other Sector"),
    ("2D3", _SOLVENTS),
    ("2D", "Product Use|Non-Energy Use"),
    ("2G", "Product Use|Other"),
    ("2", "Industrial Processes"),
    ("3", "AFOLU|Agriculture"),
    ("5", "Waste"),
)
COMMON_REGIONS = {"Türkiye": "Turkey"}


def species(pollutant: str) -> tuple[str, str]:
    """The pollutant's name in an IAMC variable, and its unit."""
    name, mass = _SPECIES.get(pollutant, (pollutant.replace("|", "/"), pollutant))
    return name, f"Mt {mass}/yr"


def branch(pollutant: str, nfr: str) -> str:
    """The IAMC's branch of the economy for this NFR code."""
    code = re.sub(r"[\s.]|^NFR", "", nfr.upper())
    # The background documents are of 2003, when solvents were 3A to 3D.
    if pollutant == "NMVOC" and code in ("", "3A", "3B", "3C", "3D"):
        return _SOLVENTS
    return next((name for start, name in _BRANCHES if re.match(start, code)), "Other")


def money_unit(price_year: int) -> str:
    return f"million EUR_{price_year}/yr"
