"""The details that every export states about itself: its Party, round, status and date."""

from dataclasses import dataclass
from datetime import datetime

from egtei_site.language import N_

INVENTED = N_("Demonstration: the figures are invented. Do not cite them.")


@dataclass(frozen=True)
class Cover:
    """What an export says about itself."""

    made_at: datetime
    party_code: str = ""
    party_name: str = ""
    round_name: str = ""
    status: str = ""
    invented: bool = False
