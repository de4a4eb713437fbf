"""Attaching a document while a table saves itself."""

import pytest
from playwright.sync_api import expect

from questionnaires.importing.limits import LARGEST_ATTACHMENT
from tests.support.browser import cell, download, press


@pytest.mark.slow
def test_a_file_goes_with_the_cell_that_is_being_typed_unless_it_is_too_large(site, visit):
    page = visit(site.expert)
    page.goto(site.url("step", "activity"))
    page.get_by_text("Attach a document").click()
    chooser = page.get_by_label("PDF, Office files")
    file = {"name": "survey.pdf", "mimeType": "application/pdf", "buffer": b"%PDF"}
    chooser.set_input_files(file | {"buffer": bytes(LARGEST_ATTACHMENT + 1)})
    expect(page.locator("#document-fault")).to_contain_text("larger than 10 MB")
    cell(page, "activity-01-2000").fill("450000")
    chooser.set_input_files(file)
    expect(page.get_by_role("link", name="survey.pdf")).to_be_visible()
    assert site.answers() == {"activity-01-2000": "450000"}
    assert download(page, page.get_by_role("link", name="survey.pdf")) == b"%PDF"
    press(page, "Remove survey.pdf")
    expect(page.get_by_role("link", name="survey.pdf")).to_have_count(0)
