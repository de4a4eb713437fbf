"""The main job in Russian and French, and changing language on the way."""

import pytest
from playwright.sync_api import expect

from egtei_site.language import _, speaking
from tests.support.browser import cell, enter, follow, press
from tests.support.world import PASSWORD

pytestmark = pytest.mark.slow


def said(language, message, **parts):
    with speaking(language):
        words = _(message, **parts)
    assert words != message
    return words


def test_an_expert_submits_in_russian_and_the_secretariat_reviews_in_french(site, visit):
    expert = visit(locale="de")
    expert.goto("/")
    press(expert, "Русский")
    expert.locator("[name=username]").fill(site.expert.email)
    expert.locator("[name=password]").fill(PASSWORD)
    press(expert, said("ru", "Sign in"))
    follow(expert, "Производство красок")

    expert.goto(site.url("step", "activity"))
    for year in range(2000, 2021, 5):
        enter(expert, f"activity-01-{year}", "1 500,5")
        enter(expert, f"activity-02-{year}", "0")
    press(expert, said("ru", "Save and continue"))
    enter(expert, "application_rate-01.00.00-2000", "62,5")
    enter(expert, "application_rate-01.01.00-2000", "35")
    expect(expert.locator("#cell-message")).to_contain_text("97,5")
    enter(expert, "application_rate-01.01.00-2000", "37,5")
    # 1 500.5 t × (62.5 % × 11 + 37.5 % × 8) kg/t
    expect(expert.locator("#effect tbody tr").first).to_contain_text("14,8")
    expect(cell(expert, "application_rate-01.00.00-2000")).to_have_value("62,5")
    follow(expert, said("ru", "Check and submit"))
    press(expert, said("ru", "Submit to the secretariat"))
    [version] = site.dossier().versions
    assert version.answers["activity-01-2020"] == "1500.5"
    emissions = site.dossier().current.assessment.years[2020].total.emissions
    assert float(emissions) == pytest.approx(1500.5 * (0.625 * 11 + 0.375 * 8) / 1000)

    desk = visit(site.secretariat, locale="fr-CH")
    desk.goto(site.url("review"))
    expect(desk.locator("html")).to_have_attribute("lang", "fr")
    expect(desk.locator(".context")).to_contain_text("Fabrication de peintures")
    expect(desk.locator("#by-year")).to_contain_text("14,8")
    expect(desk.locator("main")).to_contain_text("62,5")
    desk.locator("[name=note]").fill("Merci.")
    press(desk, "Accepter")
    expert.goto(site.url("history"))
    expect(expert.locator(".timeline > li").first).to_contain_text("версия 1", ignore_case=True)
    expect(expert.locator(".timeline > li").first).to_contain_text("Merci.")
    assert site.dossier().submission.status == "accepted"


def test_a_change_of_language_asks_before_it_drops_what_was_typed(site, visit):
    desk, asked = visit(site.secretariat), []
    desk.on("dialog", lambda dialog: (asked.append(dialog.message), dialog.dismiss()))
    desk.goto(f"/rounds/{site.round.pk}/settings/")
    desk.get_by_label("Name").fill("Typed")
    desk.get_by_role("button", name="Русский").click()
    expect(desk.get_by_label("Name")).to_have_value("Typed")
    assert "you lose what you have typed" in asked[0]
