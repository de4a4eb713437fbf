"""Keeps the Parties' officially reported solvent emissions."""

from decimal import Decimal

from django.db import transaction

from egtei_site.accounts.access import require_secretariat
from egtei_site.accounts.models import User
from egtei_site.accounts.parties import PARTIES
from questionnaires.answers.evaluation import storable
from questionnaires.importing import webdab
from questionnaires.models import OfficialTotal

# WebDab has the Union at each size that it has had.
_PARTY_OF = {code: code for code in PARTIES} | {"EU27": "EU"}


@transaction.atomic
def store(*, by: User, export: webdab.Export) -> tuple[int, list[str]]:
    """Store the export's totals, in place of any for the same Party and year.

    Returns how many were stored, and the export's country codes that are not Parties.
    """
    require_secretariat(by)
    rows = {
        (_PARTY_OF[code], year): OfficialTotal(
            party_id=_PARTY_OF[code],
            year=year,
            tonnes=float(value) if isinstance(value, Decimal) else None,
            notation_key="" if isinstance(value, Decimal) else value,
            source=storable(export.source),
        )
        for (code, year), value in export.totals.items()
        if code in _PARTY_OF
    }
    OfficialTotal.objects.bulk_create(
        rows.values(),
        update_conflicts=True,
        unique_fields=["party", "year"],
        update_fields=["tonnes", "notation_key", "source", "loaded_at"],
    )
    return len(rows), sorted({code[:10] for code, _ in export.totals} - _PARTY_OF.keys())
