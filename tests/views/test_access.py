"""Every address and every status move, as each kind of visitor."""

from http.cookies import SimpleCookie

import pytest
from django.core.exceptions import PermissionDenied
from django.db import transaction

from egtei_site.accounts import tokens
from questionnaires.models import Event
from questionnaires.services import closing
from tests.support import routes
from tests.support.effort import slow_except
from tests.support.routes import (
    ANY_SECTOR,
    ANYONE,
    OWNER,
    PARTY,
    PARTY_OR_READER,
    READERS,
    ROUTES,
    SIGNED_IN,
    WRITERS,
)
from tests.support.world import client_of

ADMITTED = {
    "stranger": {ANYONE},
    "reader": {ANYONE, SIGNED_IN, READERS, PARTY_OR_READER},
    "other_expert": {ANYONE, SIGNED_IN, WRITERS},
    "expert_for_polystyrene": {ANYONE, SIGNED_IN, WRITERS, ANY_SECTOR, PARTY_OR_READER},
    "expert": {ANYONE, SIGNED_IN, WRITERS, ANY_SECTOR, PARTY_OR_READER, PARTY},
    "secretariat": {route.audience for route in ROUTES.values()},
}
HIDDEN = (PARTY, PARTY_OR_READER, ANY_SECTOR, OWNER)
BOTH = {"expert", "secretariat"}
# The address, what is posted, who may, from which states, and to which.
MOVES = {
    "submit": ("submit", {}, BOTH, {"draft", "returned"}, "submitted"),
    "declare": ("declare", {"key": "NE", "reason": "x"}, BOTH, {"draft", "returned"}, "submitted"),
    "withdraw": ("withdraw", {}, BOTH, {"submitted"}, "draft"),
    "revise": ("revise", {}, BOTH, {"accepted"}, "draft"),
    "accept": ("review", {"decision": "accept"}, {"secretariat"}, {"submitted"}, "accepted"),
    "return": ("review", {"decision": "return"}, {"secretariat"}, {"submitted"}, "returned"),
}


def test_every_address_has_an_entry():
    assert sorted(name for name, _ in routes.patterns()) == sorted(ROUTES)


@pytest.mark.parametrize(
    ("visitor", "is_closed"),
    slow_except(
        [*((visitor, False) for visitor in ADMITTED), ("reader", True), ("secretariat", True)],
        ("other_expert", False),
        ("secretariat", False),
    ),
)
def test_each_address_admits_only_its_audience(site, visitor, is_closed):
    addresses = routes.addresses(site)
    if is_closed:
        closing.close(by=site.secretariat, round_=site.round)
    # A token opens the API alone.
    headers = {"authorization": f"Bearer {tokens.create(site.secretariat, 'Test')}"}
    user = getattr(site, visitor, None)
    client = client_of(user, headers=headers)
    signed_in = client.cookies.output(header="")
    for name, address in addresses.items():
        route = ROUTES[name]
        with transaction.atomic():
            client.cookies = SimpleCookie(signed_in)
            if route.audience in ADMITTED[visitor]:
                response = getattr(client, route.method)(address, follow=route.method == "get")
                assert response.status_code == route.status, name
                assert b"<script>x()" not in response.content, name
                assert "no-store" in response["Cache-Control"], name
            else:
                for response in (client.get(address), client.post(address)):
                    if user is None:
                        assert response["Location"].startswith("/sign-in/?next="), name
                    else:
                        assert response.status_code == (404 if route.audience in HIDDEN else 403), (
                            name
                        )
            transaction.set_rollback(True)


@pytest.mark.parametrize(
    "status", slow_except(["draft", "submitted", "returned", "accepted"], "submitted")
)
@pytest.mark.parametrize("move", MOVES)
def test_each_move_from_each_status_by_each_visitor(site, move, status):
    name, data, allowed, sources, target = MOVES[move]
    site.bring_to(status)
    data = {"number": 1, "note": "Why", "checked": site.dossier().draft.fingerprint, **data}
    events = Event.objects.count()
    for visitor, user in [(visitor, getattr(site, visitor, None)) for visitor in ADMITTED]:
        with transaction.atomic():
            client_of(user).post(site.url(name), data)
            happens = visitor in allowed and status in sources
            assert site.dossier().submission.status == (target if happens else status), visitor
            assert Event.objects.count() == events + happens, visitor
            transaction.set_rollback(True)
    closing.close(by=site.secretariat, round_=site.round)
    client_of(site.secretariat).post(site.url(name), data)
    assert (site.dossier().submission.status, Event.objects.count()) == (status, events)


@pytest.mark.slow
@pytest.mark.parametrize("state", ["untouched", "submitted", "accepted", "declared"])
def test_every_page_of_a_questionnaire_opens_in_every_state(site, state):
    client = client_of(site.secretariat)
    if state == "declared":
        client.post(site.url("declare"), {"key": "IE", "reason": "With adhesives"})
    elif state != "untouched":
        site.bring_to(state)
    names = "overview check results curve upload declare history compare comments review workbook"
    steps = ("country-prices", "sector-prices", "activity", "rates", "unabated-ef", "costs")
    whole = ("", "curve/FR/", "verdicts/", "results/FR/", "report/", "report/FR/", "consolidation/")
    addresses = [*map(site.url, names.split()), *(site.url("step", step) for step in steps)]
    addresses += [f"/rounds/{site.round.pk}/{page}" for page in whole]
    for address in addresses:
        for query in (
            "",
            "?version=draft",
            "?check&amounts&basis=latest",
            "?basis=current&party=FR",
        ):
            assert client.get(address + query, follow=True).status_code == 200, address


def test_a_thread_cannot_be_reached_through_another_partys_address(site):
    own = routes.addresses(site)["reply"].replace("/FR/", "/DE/")
    site.fill(party="DE")
    assert client_of(site.other_expert).post(own, {"text": "Hello"}).status_code == 404


def test_an_experts_pages_name_no_other_party(site):
    site.accepted()
    site.accepted(party="DE")
    page = client_of(site.other_expert).get("/").content.decode()
    assert ("Germany" in page, "France" in page) == (True, False)


@pytest.mark.parametrize(
    "address",
    [
        "FR/paints/results/?version=7",
        "FR/paints/compare/?old=%00",
        "FR/paints/explain/?figure=emissions&year=1999",
        "FR/paints/explain/?figure=abated&code=09+00+00",
        "FR/paints/explain/?figure=__class__",
        "FR/polystyrene/tables/unabated-ef/",
        "FR/paints/versions/99999999999999999999999/",
        "FR/steel/",
        "XX/paints/",
    ],
)
def test_a_wrong_address_is_not_found(site, address):
    response = client_of(site.secretariat).get(f"/rounds/{site.round.pk}/{address}")
    assert (response.status_code, b"Page not found" in response.content) == (404, True)


def test_an_expert_for_some_sectors_meets_no_other(committed_site, mailoutbox):
    site, limited = committed_site, committed_site.expert_for_polystyrene
    site.accepted()
    client, base = client_of(limited), f"/rounds/{site.round.pk}"
    pages = ("curve/FR/", "all/FR/", "all/FR/workbooks.zip", "results/FR/", "report/FR/")
    for address in ("/", *(f"{base}/{page}" for page in (*pages, "report/FR/?basis=current"))):
        content = client.get(address).content.lower()
        assert (b"polystyrene" in content, b"paints" in content) == (True, False), address
    assert [limited.email] not in [letter.to for letter in mailoutbox]
    with pytest.raises(PermissionDenied):
        site.enter({"activity-01-2000": "1"}, by=limited)
