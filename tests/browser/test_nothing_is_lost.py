"""Two people, a dropped connection, an expired sign-in, a closed page."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from tests.support.browser import cell, enter, paste, press, saved, sign_in

FIRST, SECOND = "activity-01-2000", "activity-01-2005"


@pytest.fixture
def page(site, visit):
    page = visit(site.expert)
    page.goto(site.url("step", "activity"))
    return page


def not_saved(page, why):
    expect(page.locator("#save-state.error")).to_contain_text(why)


def close_offline(page, text):
    # Chromium's offline mode ends with the page, and would let its last request through.
    page.evaluate("() => { window.fetch = () => Promise.reject(new TypeError()) }")
    enter(page, FIRST, text)
    not_saved(page, "no connection")
    page.close()
    return page.context.new_page()


@pytest.mark.slow
@pytest.mark.parametrize(("choice", "kept"), [("Use mine", "200"), ("Keep theirs", "100")])
def test_two_tabs_merge_other_cells_and_choose_for_the_same(site, page, choice, kept):
    other = page.context.new_page()
    other.goto(page.url)
    enter(other, FIRST, "100")
    enter(other, "activity-02-2000", "7")
    saved(other)
    enter(page, FIRST, "200")
    enter(page, SECOND, "300")
    expect(page.locator("#conflicts")).to_contain_text("saved “100”, and you typed “200”")
    not_saved(page, "choose a value for 1 cell")
    expect(cell(page, "activity-02-2000")).to_have_value("7")
    assert site.answers() == {FIRST: "100", "activity-02-2000": "7", SECOND: "300"}
    page.get_by_role("button", name=choice).click()
    saved(page)
    expect(cell(page, FIRST)).to_have_value(kept)
    assert site.answers()[FIRST] == kept


@pytest.mark.slow
def test_a_dropped_connection(site, page):
    page.context.set_offline(True)
    enter(page, FIRST, "100")
    enter(page, SECOND, "200")
    page.get_by_role("button", name="Save and continue").click()
    not_saved(page, "no connection")
    assert site.answers() == {}
    page.context.set_offline(False)
    saved(page)
    assert site.answers() == {FIRST: "100", SECOND: "200"}


@pytest.mark.slow
def test_a_lost_reply_neither_conflicts_nor_brings_a_value_back(site, page):
    page.route("**/save/", lambda route: (route.fetch(), route.abort()), times=1)
    enter(page, FIRST, "100")
    not_saved(page, "no connection")
    assert site.answers() == {FIRST: "100"}
    enter(page, FIRST, "")
    saved(page)
    assert site.answers() == {}


@pytest.mark.slow
def test_a_slow_reply_cannot_overwrite_newer_figures(site, page):
    held = []
    page.route("**/save/", lambda route: held.append((route, route.fetch())), times=1)
    enter(page, FIRST, "100")
    while not held:
        page.wait_for_timeout(20)
    enter(page, FIRST, "200")
    expect(page.locator("#save-state")).to_have_text("Saving…")
    held[0][0].fulfill(response=held[0][1])
    saved(page)
    expect(page.locator('[data-total="activity--2000"]')).to_have_text("200")
    expect(cell(page, FIRST)).to_have_value("200")


@pytest.mark.slow
def test_an_expired_sign_in(site, page):
    Session.objects.all().delete()
    enter(page, FIRST, "100")
    not_saved(page, "sign-in has expired")
    with page.context.expect_page() as opening:
        page.get_by_role("link", name="Sign in again").click()
    sign_in(opening.value, site.expert)
    saved(page)
    assert site.answers() == {FIRST: "100"}
    enter(page, SECOND, "200")
    press(page, "Save and continue")
    expect(page.locator("#error-summary")).to_contain_text("the activity is missing")
    assert site.answers() == {FIRST: "100", SECOND: "200"}


@pytest.mark.slow
def test_a_page_left_in_the_middle_of_a_cell(site, page):
    cell(page, FIRST).fill("100")
    page.goto("/")
    page.goto(site.url("step", "activity"))
    expect(page.locator('[data-total="activity--2000"]')).to_have_text("100")
    assert site.answers() == {FIRST: "100"}


@pytest.mark.slow
def test_a_table_drawn_just_before_the_last_page_saves(site, page):
    address, held = page.url, []
    page.route("**/save/", lambda route: held.append(route), times=1)
    enter(page, FIRST, "100")

    def answer_after_the_save(route):
        stale = route.fetch()
        held[0].fulfill(response=held[0].fetch())
        page.wait_for_timeout(500)  # for the old page to take the reply
        route.fulfill(response=stale)

    page.route(address, answer_after_the_save)
    page.goto(address)
    expect(page.locator('[data-total="activity--2000"]')).to_have_text("100")
    expect(cell(page, FIRST)).to_have_value("100")


@pytest.mark.slow
@pytest.mark.parametrize("returns_to_the_table", [True, False])
def test_a_page_closed_with_changes_pending(site, page, returns_to_the_table):
    later = close_offline(page, "100")
    assert site.answers() == {}
    later.goto(site.url("step", "activity") if returns_to_the_table else "/")
    expect(later.locator("#save-state.done, #leftovers .success")).to_be_visible()
    assert site.answers() == {FIRST: "100"}
    assert later.evaluate("localStorage.length") == 0


@pytest.mark.slow
def test_changes_that_can_no_longer_be_saved_are_listed(site, page):
    later = close_offline(page, "100")
    site.bring_to("submitted")
    later.goto("/")
    expect(later.locator("#leftovers")).to_contain_text(
        "Installation 01, 2000, activity, t/y: “100”"
    )
    expect(later.locator("#leftovers")).to_contain_text("has been submitted")
    later.get_by_role("button", name="Discard these changes").click()
    assert later.evaluate("localStorage.length") == 0


@pytest.mark.slow
def test_an_unsent_comment_waits_until_it_is_sent(site, page):
    page.get_by_role("button", name="Comment on the cell").click()
    page.locator("#thread_text").fill("Which plants count?")
    press(page, "Save and continue")
    expect(page.locator("#thread_text")).to_have_value("Which plants count?")
    expect(page.get_by_label("About")).to_have_value(FIRST)
    press(page, "Send the comment")
    expect(page.locator(".thread")).to_contain_text("Which plants count?")
    expect(page.locator("#thread_text")).to_have_value("")


@pytest.mark.slow
def test_leaving_right_after_a_paste_waits_for_it(site, page):
    paste(page, FIRST, "2000\t2005\n7000\t8000\n")
    press(page, "Save and continue")
    assert site.answers() == {FIRST: "7000", SECOND: "8000"}


@pytest.mark.slow
def test_a_text_that_is_too_long_stays_in_its_box_and_holds_up_no_other_cell(site, page):
    remarks = cell(page, "remarks-activity")
    remarks.fill("x" * 5001)
    enter(page, FIRST, "100")
    not_saved(page, "Shorten it to 5")
    expect(cell(page, FIRST)).not_to_have_attribute("data-unsaved", "")
    expect(remarks).to_have_value("x" * 5001)
    assert site.answers() == {FIRST: "100"}
    remarks.fill("Shorter")
    enter(page, SECOND, "200")
    saved(page)
    assert site.answers()["remarks-activity"] == "Shorter"
