"""From the cost curve to a plan, to its submission, to the projections workbook."""

import pytest
from playwright.sync_api import expect

from tests.support.answers import PLAN_TERMS
from tests.support.browser import cell, download, enter, follow, press, saved
from tests.support.workbooks import opened


@pytest.mark.slow
def test_a_mix_on_the_curve_becomes_the_submitted_projection(site, visit):
    site.change_round(terms=PLAN_TERMS)
    site.fill()
    page = visit(site.expert)
    page.goto(site.url("step", "plan"))
    follow(page, "Choose the cheapest mix on the cost curve")
    page.get_by_label("Move the ceiling").press("End")
    expect(page.locator(".as-plan")).to_contain_text("3.47")
    press(page, "Take this mix as my plan")
    expect(cell(page, "planned_rate-02.00.01-2020")).to_have_value("100")
    press(page, "Undo this")
    expect(cell(page, "planned_rate-02.00.01-2020")).to_have_value("")

    follow(page, "Cost curve")
    page.get_by_label("Or highest cost").fill("1000")
    press(page, "Show")
    page.get_by_label("Ceiling, t/y").fill("4005")
    expect(page.get_by_role("button", name="Take this mix")).to_have_count(0)
    press(page, "Show")
    press(page, "Take this mix as my plan")
    # The 540 t come from the 432 000 t of installation 02 that go from 4 to 2.75 kg/t.
    expect(cell(page, "planned_rate-02.00.01-2020")).to_have_value("100")
    enter(page, "planned_rate-01.00.01-2015", "100")
    saved(page)
    # 253 500 t go from 8 to 5.5 kg/t in 2015, and in 2020 216 000 t: another 540 t.
    expect(page.locator("#effect")).to_contain_text("−633.8")
    press(page, "Save and continue")
    press(page, "Submit to the secretariat")

    content = download(page, page.get_by_role("link", name="Download the projections"))
    rows = {row[3]: row[7:9] for row in opened(content)["Projections"].iter_rows(values_only=True)}
    assert rows["WM"] == pytest.approx((4.641125, 4.545))
    assert rows["WAM"] == pytest.approx((4.007375, 3.465))
