"""Short digests by which a file is matched to the answers and the sector that it was made from."""

import hashlib

from questionnaires.answers.evaluation import Texts
from questionnaires.method.answers import Address, Field
from sectors.definition import SectorDefinition


def fingerprint(texts: Texts) -> str:
    """Tells which state of a draft a file was made from."""
    kept = sorted((a.key, text) for a, text in texts.items() if text and travels(a))
    return hashlib.sha256(repr(kept).encode()).hexdigest()[:16]


def sector_check(sector: SectorDefinition) -> str:
    """Tells apart two editions of one number, such as a bundled one and a site's own."""
    figures = sector.original.model_dump_json(exclude={"edition"}, exclude_defaults=True)
    return hashlib.sha256(figures.encode()).hexdigest()[:12]


def travels(address: Address) -> bool:
    """Whether exports hold this answer. They leave out totals that still wait to be split."""
    return address.field != Field.TOTAL_ACTIVITY
