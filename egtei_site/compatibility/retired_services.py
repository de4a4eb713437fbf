"""Released services that the product no longer uses."""

from datetime import datetime

from questionnaires.method.answers import Address
from questionnaires.method.assessment import Assessment
from questionnaires.services.dossiers import Dossier
from questionnaires.services.history import events
from questionnaires.services.review import Finding, indicators_of, outliers_among


def changed_since(dossier: Dossier, moment: datetime) -> set[Address]:
    later = events(dossier).filter(at__gt=moment).values_list("changes", flat=True)
    return {Address.from_key(key) for changes in later for key, _old, _new in changes}


def outliers(assessment: Assessment, peers: list[Assessment]) -> list[Finding]:
    return outliers_among(indicators_of(assessment), list(map(indicators_of, peers)))
