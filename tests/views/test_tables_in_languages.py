"""A table that is drawn in one language and posted in another."""

import json
from datetime import UTC, datetime
from itertools import permutations
from urllib.parse import unquote

import pytest

from egtei_site.accounts.models import User
from egtei_site.language import LANGUAGES, speaking
from questionnaires.answers.cover import Cover
from questionnaires.views.common import download
from tests.support.world import client_of, value_of

FIRST, SECOND = "activity-01-2000", "activity-01-2005"
RATE, OTHER_RATE = "application_rate-01.00.00-2000", "application_rate-01.01.00-2000"
AWKWARD = {
    FIRST: "1400000.5",
    SECOND: "15.1250",
    "activity_ci-01-2000": "33.333",
    "activity-02-2000": "15,000",
    "activity-02-2005": "0.125",
    RATE: "33.333",
    OTHER_RATE: "66.667",
}


def choose(site, language):
    User.objects.filter(pk=site.expert.pk).update(language=language)


def as_drawn(page):
    seen = value_of(page, "seen")
    return {"seen": seen, **{key: shown for key, (_kept, shown) in json.loads(seen).items()}}


@pytest.mark.parametrize(("drawn", "posted"), list(permutations(LANGUAGES, 2)))
def test_a_form_posted_in_another_language_changes_only_what_was_typed(site, drawn, posted):
    site.enter(AWKWARD)
    before, client = site.answers(), client_of(site.expert)
    for step, query, source, target in (
        ("rates", "?amounts", RATE, "application_rate-01.00.01-2000"),
        ("activity", "", SECOND, "activity-01-2010"),
    ):
        choose(site, drawn)
        address = site.url("step", step) + query
        data = as_drawn(client.get(address))
        choose(site, posted)
        assert client.post(address, data | {target: data[source]}).status_code == 302
        before[target] = before[source]
        assert site.answers() == before


def test_values_and_placeholders_have_the_languages_mark(site):
    site.enter(AWKWARD)
    choose(site, "ru")
    page = client_of(site.expert).get(site.url("step", "rates"))
    assert value_of(page, RATE) == "33,333"
    assert 'placeholder="66,667"' in page.text


@pytest.mark.parametrize(("asked", "shown"), [("fr", "2,5"), ("", "2.5"), ("xx", "2.5")])
def test_a_reply_is_in_the_language_of_the_page_that_asks(site, asked, shown):
    request = {"edits": [{"key": FIRST, "seen": "", "text": "2,5"}], "language": asked}
    reply = client_of(site.expert).post(site.url("save", "activity"), request, "application/json")
    assert reply.json()["cells"][FIRST] == ["2.5", shown]


@pytest.mark.parametrize(
    ("name", "wanted"), [("Цикл 2026", "цикл-2026"), ("Türkiye", "turkiye"), ("a/b", "ab")]
)
def test_a_files_name_keeps_its_words_in_any_alphabet(name, wanted):
    with speaking("ru"):
        response = download(b"", Cover(datetime(2026, 1, 2, tzinfo=UTC)), name, suffix="csv")
    assert f"egtei-{wanted}-2026-01-02.csv" in unquote(response["Content-Disposition"])
