"""axe-core on every page, at the width of a laptop and of a phone."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from questionnaires.services import workflow
from tests.browser.conftest import cell, enter, press
from tests.support import routes
from tests.support.answers import case_file

WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}
STEPS = ("country-prices", "sector-prices", "rates", "unabated-ef", "costs")


@pytest.mark.parametrize("width", [1366, 360])
def test_no_page_has_a_violation_or_scrolls_sideways(site, visit, width):
    found, axe = [], Axe()

    def check(page):
        page.evaluate("document.querySelectorAll('details').forEach(d => { d.open = true })")
        for violation in axe.run(page, options=WCAG).response["violations"]:
            found.append((page.url, violation["id"], violation["nodes"][0]["html"][:200]))
        if page.evaluate("document.documentElement.scrollWidth") > width:
            found.append((page.url, "scrolls sideways"))

    def check_all(page, addresses):
        for address in addresses:
            page.goto(address)
            check(page)

    site.accepted("polystyrene-defaults", "DE")
    addresses = routes.addresses(site)
    pages = {name: address for name, address in addresses.items() if routes.ROUTES[name].is_page}
    size = {"viewport": {"width": width, "height": 768}}
    stranger, expert, desk = (visit(user, **size) for user in (None, site.expert, site.secretariat))
    check_all(stranger, [a for n, a in pages.items() if routes.ROUTES[n].audience == routes.ANYONE])
    check_all(desk, [a for n, a in pages.items() if routes.ROUTES[n].audience != routes.ANYONE])
    check_all(desk, (f"/sectors/paints/next/{part}/" for part in ("general", "installations")))
    check_all(desk, [f"{pages['round_curve']}?cut=5", "/sectors/polystyrene/1/"])
    check_all(expert, ["/", "/nowhere/", "/people/", *(site.url("step", step) for step in STEPS)])

    expert.goto(pages["upload"])
    expert.locator("[type=file]").set_input_files(case_file("paints-own-figures"))
    press(expert, "Preview the changes")
    check(expert)
    desk.goto(pages["open_round"])
    desk.locator("main form").evaluate("form => { form.noValidate = true }")
    press(desk, "Open the round")
    check(desk)
    desk.goto(pages["person"])
    press(desk, "Make a new link")
    check(desk)

    site.submit()
    check_all(desk, [pages[name] for name in ("overview", "step", "review")])
    site.move(workflow.withdraw)
    site.enter({"activity-02-2000": "abc", "activity-02-2010": "1"})
    check_all(expert, [pages["check"], pages["results"], f"{pages['step']}?check"])
    site.enter({"activity-01-2000": "5"})
    enter(expert, "activity-01-2000", "6")
    expect(expert.locator("#conflicts")).to_contain_text("Use mine")
    cell(expert, "activity-01-2000").focus()
    check(expert)
    assert found == []
