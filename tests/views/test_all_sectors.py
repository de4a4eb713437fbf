"""In a new round, a Party starts all its sectors at once, and submits all that are ready."""

import pytest
from django.urls import reverse

from egtei_site.accounts.models import Letter
from questionnaires.services import workflow
from tests.support.answers import DOCUMENTED
from tests.support.world import client_of, text_of


@pytest.fixture
def page(site):
    """France gave figures for paints in the first round, and declared no polystyrene."""
    site.accepted()
    workflow.declare(
        dossier=site.dossier("polystyrene"), by=site.expert, key="NO", reason="No plant"
    )
    site.move(workflow.accept, "polystyrene")
    site.round = site.open_round("Second", slugs=DOCUMENTED)
    return client_of(site.expert), reverse("all_sectors", args=[site.round.pk, "FR"])


def ready(client, address):
    return client.get(address).context["found"].ready


def test_all_are_started_and_submitted_with_one_letter(site, page):
    client, address = page
    assert "Start from your last answers" in text_of(client.get("/"))
    client.post(address, {"act": "start"})
    assert "Start from your last answers" not in text_of(client.get(address))
    assert site.answers()["activity-01-2020"]

    Letter.objects.all().delete()
    client.post(address, {"act": "submit", "ready": [item.key for item in ready(*page)]})
    paints, polystyrene = (site.dossier(slug).submission for slug in DOCUMENTED)
    assert paints.status == polystyrene.status == "submitted"
    declared = polystyrene.latest_version
    assert (declared.notation_key, declared.notation_reason) == ("NO", "No plant")
    assert [letter.recipient for letter in Letter.objects.all()] == [site.expert.email]


def test_starting_all_leaves_a_draft_as_it_is(site, page):
    client, address = page
    site.enter({"activity-01-2020": "7"})
    client.post(address, {"act": "start"})
    assert site.answers() == {"activity-01-2020": "7"}
    assert "Not ready yet" in text_of(client.get(address))


def test_only_the_answers_that_were_seen_are_submitted(site, page):
    client, address = page
    client.post(address, {"act": "start"})
    seen = ready(*page)[0].key
    site.enter({"price-wages": "30"})
    answer = client.post(address, {"act": "submit", "ready": seen}, follow=True)
    assert "The answers changed after you opened this page" in text_of(answer)
    assert site.dossier().submission.status == "draft"


def test_a_row_far_from_the_last_rounds_is_shown_before_it_is_submitted(site, page):
    client, address = page
    client.post(address, {"act": "start"})
    assert "pass all checks" in text_of(client.get(site.url("check")))
    row = {key: text for key, text in site.answers().items() if key.startswith("activity-02")}
    site.enter({key: f"{int(text) / 1000:g}" for key, text in row.items()})
    for shown in (address, site.url("check")):
        text = text_of(client.get(shown))
        assert "Installation 02: the activity is about" in text
        assert "pass all checks" not in text
    assert "The answers have no errors." in text_of(client.get("/"))
    assert ready(*page)[0].slips


def test_a_draft_that_is_probably_wrong_is_not_ticked(site, page):
    client, address = page
    client.post(address, {"act": "start"})
    site.enter({"activity-01-2010": "450"})
    html = " ".join(client.get(address).content.decode().split())
    paints, polystyrene = ready(*page)
    assert f'value="{polystyrene.key}" checked' in html
    assert f'value="{paints.key}">' in html
    assert "probably a slip" in html
