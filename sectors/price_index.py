"""Consumer prices in the euro area, with 2000 = 1. Each new round starts from a copy.

Source: Eurostat, harmonised index of consumer prices (prc_hicp_aind), extract of February 2026;
the annual rates are chained.
"""

from decimal import Decimal

DOCUMENT_PRICE_YEAR = 2000
PriceIndex = tuple[tuple[int, Decimal], ...]

# In ten-thousandths, five years to a line.
_LEVELS = (
    *(10000, 10230, 10465, 10685, 10909),
    *(11149, 11395, 11634, 12018, 12054),
    *(12247, 12578, 12892, 13072, 13125),
    *(13151, 13177, 13375, 13616, 13779),
    *(13820, 14180, 15371, 16201, 16590),
    16938,
)
EURO_AREA: PriceIndex = tuple(
    (year, Decimal(level) / 10_000) for year, level in enumerate(_LEVELS, DOCUMENT_PRICE_YEAR)
)
