"""Chromium, and a live server on the test's own site."""

import pytest
from django.db import connections
from playwright.sync_api import expect, sync_playwright

from tests.support import tools
from tests.support.world import client_of

expect.set_options(timeout=20_000)


@pytest.fixture
def site(committed_site, live_server, settings):
    settings.SITE_URL = live_server.url
    return committed_site


@pytest.fixture(scope="module")
def browser():
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright runs an event loop in this thread, which Django takes for async code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        launched = playwright.chromium.launch(executable_path=tools.chromium())
        yield launched
        launched.close()
        connections.close_all()


@pytest.fixture
def visit(browser, site, live_server):
    """Opens a window of one's own. Script errors and requests to other hosts fail the test."""
    faults = []

    def open_page(user=None, script="", **options):
        options.setdefault("viewport", {"width": 1366, "height": 768})
        options.setdefault("permissions", ["clipboard-read", "clipboard-write"])
        context = browser.new_context(base_url=live_server.url, **options)
        context.on("weberror", lambda error: faults.append(error.error))
        context.on("console", lambda m: "Content Security" in m.text and faults.append(m.text))
        context.on("request", lambda r: r.url.startswith(live_server.url) or faults.append(r.url))
        if script:
            context.add_init_script(script)
        if user:
            session = client_of(user).cookies["sessionid"].value
            context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
        return context.new_page()

    yield open_page
    for context in browser.contexts:
        context.close()
    assert faults == []
