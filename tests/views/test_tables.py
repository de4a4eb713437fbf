"""The tables as plain forms, and the address that the grid saves to."""

import re
from html import unescape

import pytest

from tests.support.world import PASSWORD, client_of, text_of, value_of

FIRST, SECOND = "activity-01-2000", "activity-01-2005"


class Tab:
    def __init__(self, site, step="activity", query="", slug="paints", **options):
        self.client = client_of(site.expert, **options)
        self.address = site.url("step", step, slug=slug) + query
        self.page = self.client.get(self.address)

    def send(self, answers, action="save", **headers):
        hidden = {name: value_of(self.page, name) for name in ("seen", "csrfmiddlewaretoken")}
        data = {**hidden, **answers, "action": action}
        self.page = self.client.post(self.address, data, follow=True, headers=headers)
        return text_of(self.page)


def test_bad_input_gets_its_message_and_stays(site):
    tab = Tab(site)
    page = tab.send({FIRST: "12abc", SECOND: "1.400.000,5"}, "continue")
    assert "Installation 01, 2000, activity: “12abc” is not a number" in page
    assert (value_of(tab.page, FIRST), value_of(tab.page, SECOND)) == (
        "12abc",
        "1\u202f400\u202f000.5",
    )


def test_two_tabs_merge_and_ask_about_the_same_cell(site):
    one, other = Tab(site), Tab(site)
    one.send({FIRST: "100", SECOND: "", "activity-02-2000": "7"})
    page = other.send({FIRST: "200", SECOND: "300", "activity-02-2000": ""})
    assert "they saved 100 , you typed 200" in page
    assert site.answers() == {FIRST: "100", SECOND: "300", "activity-02-2000": "7"}
    other.send({FIRST: value_of(other.page, FIRST)})
    assert site.answers()[FIRST] == "200"


def test_typing_into_a_questionnaire_that_was_just_submitted_is_shown_again(site):
    site.fill()
    tab = Tab(site)
    site.submit()
    assert "Nothing was saved. This questionnaire has been submitted" in tab.send({FIRST: "77"})
    assert value_of(tab.page, FIRST) == "77"


def test_a_form_outlives_its_sign_in(site):
    tab = Tab(site, enforce_csrf_checks=True)
    del tab.client.cookies["sessionid"]
    assert "Your sign-in had expired" in tab.send({FIRST: "77"})
    hidden = {name: value_of(tab.page, name) for name in ("resume", "csrfmiddlewaretoken")}
    sign_in = {"username": site.expert.email, "password": PASSWORD, **hidden}
    tab.page = tab.client.post("/sign-in/", sign_in)
    tab.send({FIRST: value_of(tab.page, FIRST)})
    assert site.answers() == {FIRST: "77"}


def test_a_form_outlives_a_renewed_token_but_only_from_this_site(site):
    tab = Tab(site, enforce_csrf_checks=True)
    tab.client.cookies["csrftoken"] = "x" * 32
    assert "has not been sent yet" in tab.send({FIRST: "77"}, origin="http://testserver")
    assert "could not be verified" in tab.send({FIRST: "77"}, origin="http://other.example")
    assert site.answers() == {}


def test_totals_are_split_with_one_click(site):
    Tab(site).send({"total_activity--2000": "1 000", "total_activity--2005": "3"}, "split:equal")
    assert site.answers() == {
        FIRST: "500",
        "activity-02-2000": "500",
        SECOND: "1.5",
        "activity-02-2005": "1.5",
    }


def test_rates_can_be_entered_as_tonnes(site):
    site.enter({FIRST: "8000"}, "polystyrene")
    typed = {"application_rate-01.00.00-2000": "6 000", "application_rate-01.00.01-2000": "2000"}
    Tab(site, "rates", "?amounts", "polystyrene").send(typed)
    assert [site.answers("polystyrene")[key] for key in typed] == ["75", "25"]


def test_each_sector_carries_its_own_documents_numbers(site):
    numbers = {
        slug: re.findall(
            r"6\.[0-9.]+", text_of(client_of(site.expert).get(site.url("overview", slug=slug)))
        )
        for slug in ("paints", "polystyrene")
    }
    assert numbers["paints"] == ["6.2.1", "6.2.2", "6.2.3", "6.2.4", "6.2.6", "6.1"]
    assert numbers["polystyrene"] == ["6.2.1", "6.2.2", "6.2.3", "6.1"]


def test_every_problem_links_to_a_cell_that_exists(site):
    site.fill()
    wrong = {FIRST: "", "application_rate-02.00.00-2010": "1", "unabated_ef-01": "13"}
    wrong |= {"investment-01.01.00": "5", "verdict-investments": "validated", "price-steam": "9"}
    site.enter(wrong | {"total_activity--2005": "5"})
    client = client_of(site.expert)
    links = re.findall(r'href="([^"]+)#(id_[^"]+)"', client.get(site.url("check")).content.decode())
    assert len(links) == len(site.dossier().draft.assessment.problems) >= 7
    for address, anchor in links:
        assert f'id="{anchor}"' in client.get(unescape(address)).content.decode()


def test_every_result_opens_into_its_formula(site):
    site.fill("polystyrene-defaults")
    client = client_of(site.expert)
    page = client.get(site.url("results", slug="polystyrene"))
    links = re.findall(r'href="([^"]+/explain/[^"]+)"', page.content.decode())
    assert "Beside the figures of RAINS" in text_of(page)
    assert len(links) > 400
    for address in links[::7]:
        assert "How it is worked out" in text_of(client.get(unescape(address)))


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ("{", 400),
        ({"edits": [{"key": "activity-01-x", "seen": "", "text": "1"}]}, 400),
        ({"edits": [{"key": FIRST, "seen": "", "text": 1}]}, 400),
        ({"edits": [{"key": "activity-09-2000", "seen": "", "text": "1"}]}, 409),
        ({"tool": "remainder", "at": FIRST}, 409),
        ({"tool": "later_years", "at": "price-wages"}, 409),
    ],
)
def test_a_wrong_request_to_save_changes_nothing(site, body, status):
    response = client_of(site.expert).post(site.url("save", "activity"), body, "application/json")
    assert (response.status_code, site.answers()) == (status, {})
    assert response.json()["error"]
