"""How large a sector and its file may be."""

from collections.abc import Iterator, Mapping
from typing import Any

from egtei_site.language import _

# Of any file, so that reading it takes little time and memory. No real sector comes near them.
LARGEST_FILE_MB = 5
MOST_ITEMS = 250_000
DEEPEST = 10
LONGEST_INTEGER = 100  # digits
MOST_FORMULA_TEXT = 1_000_000  # characters, in all derivations together
MOST_POWERS = 5000  # in all derivations together
MOST_FAULTS = 100  # that are listed

# Of a new sector, so that its workbook stays below the limit of an upload.
MOST_COMBINATIONS = 300
MOST_PRICES = 20
# The editor has a row for every pair of a primary and a secondary measure.
MOST_PAIRS_IN_EDITOR = 400


def size_faults(data: Mapping[str, Any], earlier: Mapping[str, Any]) -> Iterator[str]:
    """Why a sector is too large. It may stay as large as its `earlier` edition was."""
    combinations, prices = (len(data.get(part, ())) for part in ("combinations", "prices"))
    if combinations > max(MOST_COMBINATIONS, len(earlier.get("combinations", ()))):
        yield _(
            "A sector may have at most {limit} combinations, and this one has {count}. Its "
            "workbook could be too large to upload. Split it into two sectors.",
            limit=MOST_COMBINATIONS,
            count=combinations,
        )
    if prices > max(MOST_PRICES, len(earlier.get("prices", ()))):
        yield _(
            "A sector may have at most {limit} prices of its own, and this one has {count}.",
            limit=MOST_PRICES,
            count=prices,
        )
