"""The number of queries does not grow with the Parties, or with the size of a sector."""

from itertools import pairwise

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from questionnaires.services import comments
from sectors import editions
from tests.support import large_sector
from tests.support.answers import PANELS, random_answers
from tests.support.effort import slow_except
from tests.support.world import client_of

KEY = "activity-01-2020"


def queries(act):
    act()  # Fills the cache of editions.
    with CaptureQueriesContext(connection) as captured:
        assert act().status_code == 200
    return len(captured)


@pytest.mark.parametrize(
    "page",
    slow_except(
        [
            "",
            "consolidation/",
            "consolidated.xlsx",
            "curve/",
            "report/",
            "verdicts/",
            "reminders/",
            "requests/",
            "FR/paints/review/",
        ],
        "",
    ),
)
def test_more_parties_need_no_more_queries(site, page):
    client, counts = client_of(site.secretariat), []
    for parties in (["FR", "DE"], ["IT", "ES", "PL", "SE", "NO"]):
        for party in parties:
            site.accepted(party=party, changes={"verdict-investments": "validated"})
            by = {"dossier": site.dossier(party=party), "by": site.expert_for(party, f"{party}2")}
            comments.start_thread(**by, about="rates", text="A question")
            comments.request_measure(**by, description="A measure")
        counts.append(queries(lambda: client.get(f"/rounds/{site.round.pk}/{page}")))
    assert counts[0] == counts[1]


def test_saving_a_cell_takes_as_many_queries_in_a_large_sector(site):
    editions.store(large_sector.definition())
    site.change_round(terms=large_sector.TERMS)
    site.enter(random_answers(PANELS, 0), "panels")
    site.enter({"activity-01-2020": "1"}, "polystyrene")
    client, counts = client_of(site.expert), []
    for slug in ("polystyrene", "panels"):
        address, seen = site.url("save", "activity", slug=slug), site.answers(slug)[KEY]
        texts = pairwise([seen, "76", "77"])
        bodies = ({"edits": [{"key": KEY, "seen": old, "text": new}]} for old, new in texts)
        counts.append(queries(lambda: client.post(address, next(bodies), "application/json")))  # noqa: B023
        assert site.answers(slug)[KEY] == "77"
    assert counts[0] == counts[1] <= 14
