"""The grid in a language with decimal commas, and edits that pass between languages."""

import re

import pytest
from playwright.sync_api import expect

from egtei_site.accounts.models import User
from tests.support.browser import cell, enter, paste

pytestmark = pytest.mark.slow

FIRST, SECOND, CI = "activity-01-2000", "activity-01-2005", "activity_ci-01-2000"
COPIED_HTML = """async () => {
    const [item] = await navigator.clipboard.read({ unsanitized: ["text/html"] });
    return (await item.getType("text/html")).text();
}"""


@pytest.fixture
def table(site, visit):
    def open_table(step="activity", locale="fr"):
        page = visit(site.expert, locale=locale)
        page.goto(site.url("step", step))
        return page

    return open_table


def choose(site, language):
    User.objects.filter(pk=site.expert.pk).update(language=language)


def saved(page):
    expect(page.locator("#save-state")).to_have_class("done")


def copied(page, first, last):
    cell(page, first).drag_to(cell(page, last))
    page.keyboard.press("ControlOrMeta+c")
    return page.evaluate("navigator.clipboard.readText()").split()


def test_commas_are_typed_copied_and_pasted(site, table):
    page = table()
    enter(page, FIRST, "1200,5")
    enter(page, CI, "7.25")
    expect(cell(page, FIRST)).to_have_value("1\u202f200,5")
    expect(cell(page, CI)).to_have_value("7,25")
    assert copied(page, FIRST, CI) == ["1200,5", "7,25"]
    cell(page, "activity-02-2000").click()
    page.keyboard.press("ControlOrMeta+v")
    expect(cell(page, "activity_ci-02-2000")).to_have_value("7,25")
    paste(page, SECOND, "1 400,75\r\n")
    expect(cell(page, SECOND)).to_have_value("1\u202f400,75")
    expect(page.locator('[data-total="activity--2000"]')).to_have_text("2\u202f401")
    saved(page)
    assert site.answers() == {
        FIRST: "1200.5",
        CI: "7.25",
        SECOND: "1400.75",
        "activity-02-2000": "1200.5",
        "activity_ci-02-2000": "7.25",
    }


@pytest.mark.parametrize(
    ("language", "computer", "mark"), [("fr", "en-GB", "."), ("en", "fr", ","), ("ru", "fr", ",")]
)
def test_a_copy_has_the_computers_mark_and_guesses_nothing(site, table, language, computer, mark):
    site.enter({FIRST: "1200.5", CI: "33.333", SECOND: "15,000"})
    choose(site, language)
    page = table(locale=computer)
    assert copied(page, FIRST, SECOND) == [f"1200{mark}5", f"33{mark}3330", "15,000"]
    assert re.findall('sdval="(.*?)"', page.evaluate(COPIED_HTML)) == ["1200.5", "33.3330"]


def test_the_pages_own_commas_do_not_settle_a_figure_with_two_readings(site, table):
    before = {FIRST: "15,000", CI: "7.5"}
    site.enter(before)
    page = table()
    cell(page, FIRST).drag_to(cell(page, CI))
    page.keyboard.press("Delete")
    saved(page)
    assert site.answers() == {}
    # Ctrl+Z on a Russian keyboard.
    cell(page, FIRST).dispatch_event("keydown", {"key": "я", "code": "KeyZ", "ctrlKey": True})
    expect(cell(page, CI)).to_have_value("7,5")
    saved(page)
    assert site.answers() == before


def test_an_open_page_keeps_its_language_through_a_conflict(site, table):
    page = table()
    choose(site, "en")
    site.enter({FIRST: "2.5"})
    enter(page, FIRST, "3,5")
    expect(page.locator("#conflicts")).to_contain_text(re.compile("2,5.*3,5"))
    page.locator("#conflicts button").first.click()
    saved(page)
    expect(cell(page, FIRST)).to_have_value("3,5")
    assert site.answers() == {FIRST: "3.5"}


def test_an_unsent_edit_is_delivered_by_a_page_in_another_language(site, table):
    site.enter({FIRST: "2.5"})
    page = table()
    address = page.locator("#answers").get_attribute("data-save")
    page.context.route(f"**{address}", lambda route: route.abort())
    enter(page, FIRST, "1 200,125")
    expect(page.locator("#save-state")).to_have_class("error")
    choose(site, "en")
    later = page.context.new_page()
    later.route(f"**{address}", lambda route: route.continue_())
    later.goto(site.url("step", "activity"))
    expect(cell(later, FIRST)).to_have_value("1\u202f200.125")
    assert site.answers() == {FIRST: "1200.125"}


def test_a_table_selected_on_a_page_keeps_its_years_when_it_is_pasted(site, visit):
    site.accepted()
    desk = visit(site.secretariat, locale="fr")
    desk.goto(site.url("step", "activity"))
    desk.locator("table.grid").first.evaluate("table => getSelection().selectAllChildren(table)")
    desk.keyboard.press("ControlOrMeta+C")
    desk.goto(site.url("step", "activity", party="DE"))
    cell(desk, "activity-01-2000").press("ControlOrMeta+V")
    expect(cell(desk, "activity-01-2005")).to_have_value("440\u202f000")
    expect(cell(desk, "activity-02-2020")).to_have_value("540\u202f000")
