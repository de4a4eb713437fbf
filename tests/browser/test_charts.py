"""The charts, by keyboard and by mouse."""

import struct
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from questionnaires.method.terms import DOCUMENT_TERMS, usual_cis
from sectors import editions
from tests.support import small_sector
from tests.support.browser import download


@pytest.fixture
def boilers(site):
    """12 t of emissions in 2000, 2005 and 2020. The filter avoids a tonne for 625 €."""
    editions.store(small_sector.definition())
    terms = replace(DOCUMENT_TERMS, years=(2000, 2005, 2020), default_cis=usual_cis(3))
    site.round = site.open_round("Uneven years", terms=terms, slugs=["boilers"])
    asked = {k: v for k, v in small_sector.ANSWERS.items() if k[-4:] in ("2000", "2005", "2020")}
    site.enter(asked, "boilers")
    return site


@pytest.mark.slow
def test_time_runs_to_scale_and_a_chart_is_read_by_keyboard_and_saved(boilers, visit):
    page = visit(boilers.expert)
    page.goto(boilers.url("results", slug="boilers"))
    first, second, third = page.evaluate(
        "Chart.getChart(document.querySelector('canvas')).getDatasetMeta(1).data.map(p => p.x)"
    )
    assert third - second == pytest.approx(3 * (second - first), abs=1)
    page.locator(".plot").first.press("End")
    expect(page.locator(".readout").first).to_contain_text("2020 · Unabated, t/y: 20.0")
    image = download(page, page.get_by_role("button", name="Download image").first)
    width, height = struct.unpack(">II", image[16:24])
    # Twice the chart's 300 pixels, and the margins, the title, the unit and the source.
    assert (image[1:4], width, height > 2 * (300 + 48 + 60)) == (b"PNG", 1856, True)


@pytest.mark.slow
def test_a_band_from_default_cis_is_drawn_only_on_request(boilers, visit):
    page = visit(boilers.expert)
    page.goto(boilers.url("results", slug="boilers"))
    picture = "document.querySelector('canvas').toDataURL()"
    without = page.evaluate(picture)
    page.get_by_label("Show the band").first.check()
    assert page.evaluate(picture) != without
    page.get_by_label("Show the band").first.uncheck()
    assert page.evaluate(picture) == without


@pytest.mark.slow
def test_the_ceiling_moves_along_the_curve_and_shows_the_mix(boilers, visit):
    page = visit(boilers.expert, viewport={"width": 390, "height": 800})
    page.goto(boilers.url("curve", slug="boilers"))
    page.get_by_role("slider").press("End")
    expect(page.locator("#plan")).to_contain_text("to 4 t a year costs a further 5 k€ a year.")
    page.locator("#plan .plot").press("End")
    expect(page.locator("#plan .readout")).to_contain_text("Reported, %: 50 · Cheapest mix, %: 100")
    expect(page.get_by_label("Ceiling, t/y")).to_have_value("4")
    page.context.set_offline(True)
    page.get_by_role("slider").press("Home")
    expect(page.locator("#plan")).to_contain_text("could not be loaded")
