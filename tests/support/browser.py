"""What a person does on a page, for Playwright."""

from playwright.sync_api import expect

from tests.support.world import PASSWORD


def sign_in(page, user):
    page.get_by_label("E-mail address").fill(user.email)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")


def press(page, name):
    """Press a button that leads to another page."""
    with page.expect_navigation():
        page.get_by_role("button", name=name).click()


def follow(page, name):
    with page.expect_navigation():
        page.get_by_role("link", name=name).first.click()


def cell(page, key):
    return page.locator(f'[data-cell="{key}"]')


def enter(page, key, text):
    cell(page, key).fill(text)
    cell(page, key).blur()


def paste(page, key, text):
    cell(page, key).focus()
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+V")


def saved(page):
    expect(page.locator("#save-state")).to_have_text("Saved")


def download(page, control):
    with page.expect_download() as waiting:
        control.click()
    return waiting.value.path().read_bytes()
