"""Typing, moving, pasting and undoing."""

import pytest
from playwright.sync_api import expect

from questionnaires.services import comments
from tests.browser.conftest import cell, enter, press, saved

YEARS = range(2000, 2021, 5)
ROWS = [f"{ric}.{measures}" for ric in ("01", "02") for measures in ("00.00", "01.00", "00.01")]


@pytest.fixture
def table(site, visit):
    def open_table(step, query=""):
        page = visit(site.expert, permissions=["clipboard-read", "clipboard-write"])
        page.goto(site.url("step", step) + query)
        return page

    return open_table


def paste(page, key, text):
    cell(page, key).focus()
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+V")
    saved(page)


def keys(page, *presses):
    for key in presses:
        page.keyboard.type(key) if key[0].isdigit() else page.keyboard.press(key)


def test_a_table_is_filled_in_by_keyboard_alone(site, table):
    site.enter({f"activity-{ric}-{year}": "1000" for ric in ("01", "02") for year in YEARS})
    page = table("rates")
    first = cell(page, "application_rate-01.00.00-2000")
    for _ in range(40):
        if not first.evaluate("input => input === document.activeElement"):
            page.keyboard.press("Tab")
    keys(page, "50", "Enter", "30", "ArrowDown", "Alt+R")
    expect(cell(page, "application_rate-01.00.01-2000")).to_have_value("20")
    keys(page, "Enter", "100", "Alt+L")
    expect(cell(page, "application_rate-02.00.00-2020")).to_have_value("100")
    keys(page, "ArrowRight", "Tab", "ArrowDown", "7", "Escape", "ArrowUp", "ArrowUp", "25")
    keys(page, "ArrowLeft", "ArrowLeft", "ArrowLeft")
    expect(cell(page, "application_rate-01.00.01-2005")).to_be_focused()
    saved(page)
    column = dict(zip(ROWS, ("50", "30", "20", "100"), strict=False))
    assert {key: text for key, text in site.answers().items() if not key.startswith("act")} == {
        **{f"application_rate-{row}-{year}": r for row, r in column.items() for year in YEARS},
        "applicability-01.00.01-2005": "25",
    }
    # 500 × 11 + 300 × 8 + 200 × 5.5 + 1000 × 5.5 kg
    expect(page.locator("#effect tbody tr").last).to_contain_text("14.5")
    expect(page.locator('[data-total="application_rate-01-2020"]')).to_have_text("100")
    expect(page.locator('[data-step="rates"]')).to_have_text("Complete")


def test_a_paste_from_excel_is_one_step_and_spares_the_cell_below(site, table):
    before = {"activity-01-2000": "1", "activity-02-2000": "2"}
    site.enter(before)
    page = table("activity")
    paste(page, "activity-01-2000", "15.000\t12,5\t1.400.000\r\n")
    pasted = {
        "activity-01-2000": "15000",
        "activity_ci-01-2000": "12.5",
        "activity-01-2005": "1400000",
    }
    assert site.answers() == before | pasted
    expect(page.locator('[data-total="activity--2000"]')).to_have_text("15\u202f002")
    for key, wanted in (("ControlOrMeta+Z", before), ("ControlOrMeta+Y", before | pasted)):
        page.keyboard.press(key)
        saved(page)
        assert site.answers() == wanted


def test_five_years_without_cis_go_to_the_five_years(site, table):
    page = table("activity")
    paste(page, "activity-01-2000", "1\t2\t3\t4\t5\n")
    assert site.answers() == {f"activity-01-{y}": str(n) for n, y in enumerate(YEARS, start=1)}
    page.get_by_role("button", name="Paste column by column instead").click()
    saved(page)
    assert site.answers()["activity_ci-01-2005"] == "4"
    assert "activity-01-2020" not in site.answers()


@pytest.mark.parametrize(
    ("block", "report"),
    [
        ("1\n2\n3\n4\n5\n6\n", "Pasted 6 cells, column by column, skipping totals and headings."),
        ("1\n2\n3\n100\n\n4\n5\n6\n100\n", "2 values fell outside the inputs"),
    ],
)
def test_rates_land_in_their_rows_with_or_without_the_totals(site, table, block, report):
    page = table("rates")
    paste(page, "application_rate-01.00.00-2000", block)
    assert site.answers() == {f"application_rate-{r}-2000": str(n) for n, r in enumerate(ROWS, 1)}
    expect(page.locator("#tool-report")).to_contain_text(report)


def test_a_pasted_cell_of_two_lines_is_not_joined_into_one_number(site, table):
    page = table("activity")
    paste(page, "activity-01-2000", '"12\n500"\n')
    expect(page.locator(".grid .problem.error")).to_contain_text("is not a number")
    assert list(site.answers()) == ["activity-01-2000"]


def test_the_wheel_leaves_a_value_alone_and_a_pause_saves_it(site, table):
    page = table("activity")
    cell(page, "activity-01-2000").click()
    page.keyboard.type("1200,")
    page.mouse.wheel(0, 120)
    saved(page)
    assert site.answers() == {"activity-01-2000": "1200"}
    page.keyboard.type("5")
    expect(cell(page, "activity-01-2000")).to_have_value("1200,5")


def test_rates_as_tonnes_and_back(site, table):
    site.enter({"activity-01-2000": "8000"})
    page = table("rates")
    press(page, "t/y")
    cell(page, "application_rate-01.00.00-2000").fill("6 000")
    cell(page, "application_rate-01.01.00-2000").focus()
    page.get_by_role("button", name="Remainder to 100 %").click()
    expect(cell(page, "application_rate-01.01.00-2000")).to_have_value("2\u202f000")
    press(page, "Per cent")
    expect(cell(page, "application_rate-01.01.00-2000")).to_have_value("25")


def test_an_own_cost_asks_for_its_justification(site, table):
    page = table("costs")
    expect(cell(page, "justification-01.01.00")).to_be_hidden()
    enter(page, "investment-01.01.00", "300 000")
    expect(page.locator(".grid .problem.error")).to_contain_text("need a justification")
    enter(page, "justification-01.01.00", "Two bids")
    page.get_by_label("I give own costs").first.check()
    page.get_by_role("button", name="Comment on the cell").click()
    expect(page.get_by_label("About")).to_have_value("verdict-investments")
    saved(page)
    assert set(site.answers().values()) == {"300000", "Two bids", "own_costs"}


@pytest.mark.parametrize("step", ["activity", "rates", "costs"])
def test_all_columns_fit_a_laptop(site, table, step):
    site.fill("paints-own-figures")
    site.enter({f"activity-01-{year}": "1450000" for year in YEARS})
    about = {"activity": "activity-01-2000", "rates": "applicability-01.00.00-2010"}.get(step, step)
    comments.start_thread(dossier=site.dossier(), by=site.secretariat, about=about, text="w" * 300)
    page = table(step)
    too_wide = "all => all.filter(e => e.scrollWidth > e.clientWidth).length"
    assert page.locator("html, .scroll, .grid input").evaluate_all(too_wide) == 0
