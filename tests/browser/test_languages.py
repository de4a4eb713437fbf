"""The switch between languages, in a browser."""

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect

from tests.support.accessibility import RUN_AXE, WCAG, WIDTHS
from tests.support.browser import press

LENGTHEN = """() => {
  for (const item of document.querySelectorAll('.masthead nav :is(a, button), .brand span')) {
    const words = item.lastChild.textContent;
    item.lastChild.textContent += words.slice(0, Math.ceil(words.length / 3));
  }
}"""


@pytest.mark.slow
def test_the_masthead_has_room_for_longer_words(site, visit):
    page = visit(site.secretariat, script=AXE_SCRIPT)
    page.goto("/people/invite/")
    page.evaluate(LENGTHEN)
    for width, tallest in zip(WIDTHS, (50, 140), strict=True):
        page.set_viewport_size({"width": width, "height": 768})
        assert page.evaluate(RUN_AXE, WCAG) == []
        assert page.locator(".masthead").bounding_box()["height"] <= tallest
    press(page, "Русский")
    expect(page.locator("html")).to_have_attribute("lang", "ru")
    expect(page).to_have_url("/people/invite/")
