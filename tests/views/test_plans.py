"""A plan of additional measures on the site: from the curve to the round's files."""

import csv
import io
import re
from dataclasses import replace
from html import unescape

import pytest
from django.urls import reverse

from egtei_site.errors import RefusedError
from questionnaires.method.terms import DOCUMENT_TERMS, usual_cis
from questionnaires.services import drafts, workflow
from questionnaires.services.consolidation import Consolidation
from tests.support.answers import PLAN, PLAN_TERMS, expected
from tests.support.api import PLACE, caller
from tests.support.workbooks import opened
from tests.support.world import client_of, text_of, value_of

WM = {int(y): f["emissions"] for y, f in expected("paints-defaults")["years"].items()}
# From the worked case.
WAM = WM | {2015: 4397.375, 2020: 4365.0}
FURTHER_COST = 3591870.1206230363 - expected("paints-defaults")["years"]["2020"]["annual_cost"]


@pytest.fixture
def site(site):
    site.change_round(terms=PLAN_TERMS)
    return site


def plan_of(site):
    return {key: text for key, text in site.answers().items() if key.startswith("planned")}


def rows_of(response, sheet):
    book = opened(response.content, read_only=True)
    return [row for row in book[sheet].iter_rows(values_only=True) if any(row)]


def of_round(site, name, user=None, **query):
    return client_of(user or site.secretariat).get(reverse(name, args=[site.round.pk]), query)


def test_the_secretariat_turns_it_on_and_off_and_a_draft_keeps_its_plan(site):
    site.enter(PLAN)
    client, url = client_of(site.secretariat), reverse("edit_round", args=[site.round.pk])
    form = client.get(url).context["form"]
    settings = {name: value for name, value in form.initial.items() if name != "asks_plan"}
    client.post(url, settings)
    assert (plan_of(site), client.get(site.url("step", "plan")).status_code) == ({}, 404)
    client.post(url, settings | {"asks_plan": "on"})
    assert plan_of(site) == PLAN


def test_it_stays_on_once_a_plan_is_submitted_and_the_next_round_proposes_it(site):
    site.accepted(changes=PLAN)
    with pytest.raises(RefusedError, match="Parties have submitted plans"):
        site.change_round(terms=DOCUMENT_TERMS)
    form = client_of(site.secretariat).get(reverse("open_round")).context["form"]
    assert form.initial["asks_plan"] is True


def test_a_change_of_the_plan_has_its_effect_in_a_comparison_and_a_mark_in_the_queue(site):
    site.accepted()
    site.move(workflow.revise)
    site.enter(PLAN)
    site.submit()
    page = client_of(site.expert).get(site.url("compare"))
    changes = {
        name: [cells[2][0] for year, cells in page.context[name] if year == 2020]
        for name in ("effects", "planned_effects")
    }
    assert changes == {"effects": ["0.0"], "planned_effects": ["−180.0"]}
    assert "With a plan (WAM)" in text_of(of_round(site, "queue"))


def test_the_link_to_the_projections_gives_the_figures_of_its_page(site):
    site.accepted(changes=PLAN, confidential=True)
    client = client_of(site.expert)
    [link] = re.findall('href="([^"]*projections[^"]*)"', client.get(site.url("results")).text)
    assert "France" in {row[0] for row in rows_of(client.get(unescape(link)), "Measures")}
    site.move(workflow.revise)
    assert "projections/" not in client.get(site.url("results"), {"version": 1}).text


def test_the_plan_is_not_in_the_way_and_shows_the_rates_in_grey(site):
    site.fill()
    client = client_of(site.expert)
    onwards = client.post(site.url("step", "rates"), {"action": "continue"})
    assert onwards.url == site.url("check")
    assert "Rates with additional measures" not in text_of(client.get(onwards.url))
    site.enter(PLAN)
    page = client.get(site.url("step", "plan"))
    assert "01 00 01 · Usual practices + Solvent recovery 15 30 35 40" in text_of(page)
    fields = page.context["form"].fields
    grey = [fields[f"planned_rate-01.00.01-{y}"].widget.attrs["placeholder"] for y in (2010, 2020)]
    assert grey == ["30", "60"]
    assert "2020 4 365.0 −180.0 3 591 870 +891 752" in text_of(page)


def test_a_mix_is_previewed_taken_and_undone(site):
    site.fill()
    site.enter({"planned_rate-01.00.01-2020": "100"})
    client = client_of(site.expert)
    page = client.get(site.url("curve"), {"year": 2010, "highest_cost": "1000"})
    assert "It replaces 1 planned rate." in text_of(page)
    # 60 % of 360 000 t goes back from 5.5 to 8 kg/t; installation 02 has nothing left to gain.
    assert "present plan, and emits 540 t more in 2020." in text_of(page)
    posted = {name: value_of(page, name) for name in ("ceiling", "checked")} | {"year": 2010}
    done = client.post(site.url("take_plan"), posted, follow=True)
    # Only good practices cost so little. They take the 20 % of installation 02 that is unabated.
    assert plan_of(site) == {
        "planned_rate-02.01.00-2010": "90",
        "planned_rate-02.00.01-2010": "10",
        "planned_rate-02.01.00-2015": "85",
        "planned_rate-02.00.01-2015": "15",
        "planned_rate-02.01.00-2020": "80",
        "planned_rate-02.00.01-2020": "20",
    }
    [news] = done.context["messages"]
    assert "plan taken from the cost curve" in text_of(client.get(site.url("history")))
    again = client.post(site.url("take_plan"), posted, follow=True)
    assert "The answers changed after you opened this page" in text_of(again)
    client.post(news.extra_tags)
    assert plan_of(site) == {"planned_rate-01.00.01-2020": "100"}


def test_only_an_open_draft_of_a_round_that_asks_is_offered_a_plan(site):
    site.fill()
    client, asked = client_of(site.expert), {"year": 2020, "cut": "10"}
    page = client.get(site.url("curve"), asked)
    posted = {name: value_of(page, name) for name in ("ceiling", "checked")} | {"year": 2020}
    site.submit()
    assert "Take this mix" not in text_of(client.get(site.url("curve"), asked))
    client.post(site.url("take_plan"), posted)
    site.move(workflow.withdraw)
    site.change_round(terms=DOCUMENT_TERMS)
    assert "Take this mix" not in text_of(client.get(site.url("curve"), asked))
    client.post(site.url("take_plan"), posted)
    assert not any("planned" in key for key in site.dossier().answers)


def test_every_page_of_results_shows_the_plan_beside_the_rates(site):
    site.accepted(changes=PLAN)
    site.accepted(party="DE")
    client, place = client_of(site.secretariat), [site.round.pk, "FR"]
    for name in ("results", "review"):  # in the year of its greatest effect
        text = text_of(client.get(site.url(name)))
        assert "avoid a further 244 t of NMVOC in 2015, which is 5.3 % of" in text, name
        assert "Usual practices + Solvent recovery 244 1.21 4 954" in text
    for url in (reverse("party_results", args=place), reverse("party_report", args=place)):
        text = text_of(client.get(url))
        assert "avoid a further 180 t of NMVOC in 2020, which is 4 % of" in text, url
        assert "cost a further 892 k€ in 2020" in text
        assert "The answers do not say what each measure replaces." in text
        assert "Usual practices + Solvent recovery 180 892 4 954" in text
    for name in ("consolidation", "report"):
        text = text_of(of_round(site, name, site.reader))
        assert "2020 9.09 8.91 180 0.892 4 954" in text
        assert "(WM): 1 of 2. Parties without any plan: 1 of 2." in text


def test_the_projections_workbook_adds_up_without_what_is_confidential(site):
    site.accepted(changes=PLAN)
    site.accepted(party="DE")
    site.accepted(party="EU", changes=PLAN)
    site.accepted(party="IT", changes=PLAN, confidential=True)
    response = of_round(site, "projections", site.reader, confidential="include")
    rows = rows_of(response, "Projections")
    assert "only a part of each NFR category" in rows[2][0]
    found = {(row[0], row[3]): row[4:9] for row in rows if row[1] == "Part of 2D3g"}
    for key, tonnes in {
        ("France", "WM"): WM.values(),
        ("France", "WAM"): WAM.values(),
        ("Germany", "WAM"): WM.values(),
        ("European Union", "WAM"): WAM.values(),
        ("All Parties", "WAM"): [WM[year] + WAM[year] for year in WM],
    }.items():
        assert found[key] == pytest.approx([n / 1000 for n in tonnes]), key
    measures = rows_of(response, "Measures")
    [french] = (row for row in measures if row[0] == "France" and row[6] == 2020)
    assert french[7:] == pytest.approx((180, FURTHER_COST, FURTHER_COST / 180))
    assert "Italy" not in {row[0] for row in (*rows, *measures)}
    assert "avoid a further 180 t" in text_of(of_round(site, "consolidation", site.reader))
    whole = of_round(site, "projections", confidential="include")
    assert "Italy" in {row[0] for row in rows_of(whole, "Measures")}


def test_released_files_have_the_plan_only_on_request(site):
    def files():
        tables = {
            name: list(
                csv.DictReader(io.StringIO(of_round(site, name).content.decode("utf-8-sig")))
            )
            for name in ("export_results", "export_answers")
        }
        return {
            **{name: [row | {"version": ""} for row in rows] for name, rows in tables.items()},
            "iamc": rows_of(of_round(site, "export_iamc"), "data"),
            "sums": rows_of(of_round(site, "export_workbook"), "Summary"),
            "api": caller(site, site.reader)("GET", "totals").json(),
        }

    site.accepted()
    before = files()
    site.move(workflow.revise)
    site.accepted(changes=PLAN)
    assert files() == before
    assert b"planned_rate" in of_round(site, "export_answers", plans="include").content
    rows = rows_of(of_round(site, "export_iamc", plans="include"), "data")
    assert rows[: len(before["iamc"])] == before["iamc"]
    [row] = (r for r in rows if r[1] == "First round (WAM)" and r[3].startswith("Emissions|"))
    assert row[5:] == pytest.approx([tonnes / 1e6 for tonnes in WAM.values()])


def test_a_new_interest_rate_moves_the_cost_of_a_stored_plan_as_it_would_a_drafts(site):
    site.accepted(changes=PLAN)
    site.change_round(terms=replace(PLAN_TERMS, interest_rate=PLAN_TERMS.interest_rate * 2))
    [plan] = Consolidation(site.round).sums.plans
    wanted = site.dossier().draft.assessment.years[2020].planned.total.annual_cost
    assert plan.years[2020].annual_cost == wanted > 3_600_000


def test_a_draft_whose_plan_has_errors_counts_without_it_and_says_so(site):
    site.fill()
    site.enter({"planned_rate-01.00.01-2015": "60"})
    client = client_of(site.expert)
    assert "The plan is not calculated" in text_of(client.get(site.url("results")))
    page = client.get(reverse("party_results", args=[site.round.pk, "FR"]))
    assert "Counted without its plan, which has errors" in text_of(page)


def test_a_program_gives_a_plan(site):
    site.fill()
    call = caller(site, site.expert)
    answer = {"field": "planned_rate", "code": "01 00 01", "year": 2020, "value": "100"}
    found = call("PATCH", f"{PLACE}/answers", {"answers": [answer]}).json()
    # 60 % of 360 000 t goes from 8 to 5.5 kg/t.
    assert found["years"]["2020"]["planned"]["emissions"] == pytest.approx(WM[2020] - 540)
    assert call("GET", "rounds").json()[0]["asks_plan"] is True


def test_the_next_round_takes_the_plan_to_its_own_years(site):
    site.accepted(changes=PLAN)
    later = replace(PLAN_TERMS, years=(2015, 2025, 2035), default_cis=usual_cis(3))
    site.round = site.open_round("Second round", terms=later)
    drafts.start_from_last_accepted(dossier=site.dossier(), by=site.expert)
    assert plan_of(site) == {key.replace("2015", "2025"): text for key, text in PLAN.items()}
