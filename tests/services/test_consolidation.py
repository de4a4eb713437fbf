"""A round's totals over all Parties, and their exports."""

import io
import math
import re

import pandas as pd
import pytest

from questionnaires.method.emissions import add_up
from questionnaires.models import Demonstration, Round
from questionnaires.reports import consolidated_export, iamc_export
from questionnaires.services import demo, dossiers, workflow
from questionnaires.services.consolidation import Basis, Consolidation
from sectors import editions, loader
from tests.support.answers import PAINTS, case, expected
from tests.support.workbooks import opened
from tests.support.world import client_of, text_of

ACCEPTED = {"FR": "paints-own-figures", "NO": "polystyrene-defaults", "IE": "paints-aggregated"}


def in_2020(key, names=None):
    return [expected(name)["years"]["2020"][key] for name in names or ACCEPTED.values()]


@pytest.fixture
def gathered(site):
    for party, name in ACCEPTED.items():
        site.accepted(name, party, {"remarks-activity": "=1+1\x07"})
    site.accepted(party="EU")
    site.fill(party="DE")
    site.submit(party="DE")
    declared = {"key": "NO", "reason": "No plant"}
    workflow.declare(dossier=site.dossier(party="MT"), by=site.secretariat, **declared)
    site.move(workflow.accept, party="MT")
    return Consolidation(site.round, detailed=True)


def test_totals_add_up_the_accepted_versions_and_their_spreads(gathered):
    total = gathered.tables.by_year.set_index("year").loc[2020]
    emissions = in_2020("emissions")
    alone = [e * ci / 100 for e, ci in zip(emissions, in_2020("emissions_ci"), strict=True)]
    exactly = add_up(
        s.assessment.years[2020].total for d, s in gathered.snapshots() if d.party.code != "EU"
    )
    assert total["emissions"] == pytest.approx(sum(emissions))
    assert total["annual_cost"] == pytest.approx(sum(in_2020("annual_cost")))
    assert total["emissions_sd"] == pytest.approx(float(exactly.emissions_sd))
    assert total["annual_cost_sd"] == pytest.approx(float(exactly.annual_cost_sd))
    # France and Ireland share some defaults, so their errors do not average out in full.
    assert math.hypot(*alone) < total["emissions_sd"] < sum(alone)
    assert (total["cost_status"], total["parties"]) == ("partial", 3)


def test_parties_on_one_default_factor_keep_its_ci(site):
    alike = {"activity-01-2000": "1000", "activity-02-2000": "0", "activity_ci-01-2000": "0"}
    for party in ("FR", "DE", "IT"):
        site.accepted(party=party, changes=alike)
    tables = Consolidation(site.round).tables
    for sums in (tables.by_year, tables.by_sector):
        assert sums.set_index("year").loc[2000, "emissions_ci"] == pytest.approx(20)


def test_submitted_versions_count_on_request(gathered):
    total = Consolidation(gathered.round, Basis.LATEST).tables.by_year.set_index("year").loc[2020]
    wanted = in_2020("emissions", [*ACCEPTED.values(), "paints-defaults"])
    assert total["emissions"] == pytest.approx(sum(wanted))


def test_it_says_who_is_missing_declared_or_partly_costed(gathered):
    paints, polystyrene = gathered.tables.coverage
    assert paints.declared == ["Malta (not occurring)"]
    assert "Germany" in paints.missing
    assert (len(paints.missing), paints.partly_costed) == (47, [])
    assert polystyrene.partly_costed == ["Norway"]


@pytest.mark.parametrize("other", ["2D3g", "2D3i"])
def test_a_partys_sectors_add_up_by_nfr_category(site, other):
    data = loader.as_data(PAINTS.sector)
    data |= {"slug": "inks", "classification": data["classification"] | {"nfr": other}}
    editions.store(loader.build(data, name="inks"))
    site.change_round(slugs=["paints", "inks"])
    site.accepted()
    site.enter(case("paints-defaults"), "inks")
    site.submit("inks")
    site.move(workflow.accept, "inks")
    page = text_of(client_of(site.secretariat).get(f"/rounds/{site.round.pk}/consolidation/"))
    # The worked case emits 6.27375 kt in 2000.
    wanted = {"2D3g": "12.55"} if other == "2D3g" else {"2D3g": "6.27", other: "6.27"}
    found = re.findall(r"NFR (\w+), kt/y Party[ 0-9]+France ([0-9.]+)", page)
    assert dict(found) == wanted


def test_the_page_shows_the_total_with_its_ci(site, gathered):
    page = text_of(client_of(site.secretariat).get(f"/rounds/{site.round.pk}/consolidation/"))
    assert f"Total {sum(in_2020('emissions')) / 1000:.1f} ± " in page
    assert f"{sum(in_2020('annual_cost')) / 1e6:.2f}* ± " in page
    assert "Each Party's part of NFR 2D3g, kt" in page


def test_the_workbook_and_the_csv_hold_the_same_tidy_results(gathered):
    content = consolidated_export.as_workbook(gathered.tables, gathered.cover)
    sheets = pd.read_excel(io.BytesIO(content), sheet_name=None)
    assert list(sheets) == ["Summary", "By Party", "Results", "Answers", "Status", "Charts"]
    table = pd.read_csv(
        io.BytesIO(consolidated_export.as_csv(gathered.tables.results, gathered.cover))
    )
    for results in (sheets["Results"], table):
        norway = results.query("party == 'NO' and year == 2020").set_index("combination")
        assert norway["emissions"].sum() == pytest.approx(*in_2020("emissions", [ACCEPTED["NO"]]))
        assert math.isnan(norway.loc["01 02 00", "annual_cost"])
    assert len(sheets["Status"]) == 102


def test_by_party_shows_readable_headings_over_its_keys_and_the_charts_are_native(gathered):
    content = consolidated_export.as_workbook(gathered.tables, gathered.cover)
    book = opened(content)
    shown = {cell.value: cell.number_format for cell in book["By Party"][1]}
    assert list(shown) == [*consolidated_export.TOTALS, *consolidated_export.MARKS]
    assert shown["annual_cost"] == ';;;"Net cost, €/y"'
    assert len(book["Charts"]._charts) == 4
    last_year = next(row for row in book["Charts"].values if row[0] == 2020)
    assert last_year[2] == pytest.approx(sum(in_2020("emissions")) / 1000)


def test_a_remark_stays_text_in_both_exports(gathered):
    book = opened(consolidated_export.as_workbook(gathered.tables, gathered.cover))
    remarks = [c for row in book["Answers"].iter_rows() for c in row if c.value == "=1+1␇"]
    assert [cell.data_type for cell in remarks] == ["s"] * 3
    assert consolidated_export.as_csv(gathered.tables.answers, gathered.cover).count(b",'=1+1") == 3


def test_the_iamc_file(gathered):
    content = iamc_export.as_iamc(gathered.tables, gathered.cover)
    sheets = pd.read_excel(io.BytesIO(content), sheet_name=None)
    assert [name for name in sheets if name.lower().startswith("data")] == ["data"]
    data = sheets["data"]
    assert list(data) == ["Model", "Scenario", "Region", "Variable", "Unit", *range(2000, 2021, 5)]
    series = data.set_index(["Region", "Variable", "Unit"])[2020]
    branch = "VOC|Product Use|Solvents|Polystyrene processing"
    wanted = expected(ACCEPTED["NO"])["years"]["2020"]
    emissions = series["Norway", f"Emissions|{branch}", "Mt VOC/yr"]
    cost = series["Norway", f"Partial Abatement Cost|{branch}", "million EUR_2000/yr"]
    assert (emissions, cost) == pytest.approx(
        (wanted["emissions"] / 1e6, wanted["annual_cost"] / 1e6)
    )
    rows = opened(content)["NFR"].iter_rows(values_only=True)
    [kilotonnes] = [row[3] for row in rows if row[:3] == ("Part of NFR 2D3g", "Norway", 2020)]
    assert kilotonnes == pytest.approx(wanted["emissions"] / 1000)


@pytest.mark.parametrize("name", ["consolidated.xlsx", "results.csv", "answers.csv", "iamc.xlsx"])
def test_a_round_without_versions_exports_too(site, name):
    response = client_of(site.secretariat).get(f"/rounds/{site.round.pk}/{name}")
    assert response["Content-Disposition"].startswith('attachment; filename="egtei-first-round')


@pytest.mark.slow
def test_the_demonstration_shows_every_state_and_says_that_it_is_invented(site):
    site.secretariat.email = "kept@example.org"
    site.secretariat.save()
    editions.store_bundled()
    demo.fill()
    second, site.round = type(site.round).objects.all()[:2]
    assert (second.terms.years[-1], second.price_year, second.sectors.count()) == (2050, 2025, 5)
    statuses = {c.dossier.submission.status for c in Consolidation(site.round).contributions}
    assert statuses == {"draft", "submitted", "returned", "accepted"}
    france = [site.dossier(slug).submission for slug in ("paints", "polystyrene")]
    assert [submission.accepted_version.number for submission in france] == [2, 1]
    assert france[0].threads.exists()
    assert not site.dossier(party="PT").is_started
    assert dossiers.is_demo()

    client, base = client_of(site.secretariat), f"/rounds/{site.round.pk}"
    for name in ("", "FR/paints/results/", "results.csv", "FR/paints/answers.csv"):
        assert "figures are invented" in text_of(client.get(f"{base}/{name}"))
    for name in ("consolidated.xlsx", "iamc.xlsx", "curve/?download", "FR/paints/workbook.xlsx"):
        for sheet in opened(client.get(f"{base}/{name}").content):
            words = " ".join(str(c.value) for row in sheet.iter_rows(max_row=3) for c in row)
            assert "invented" in words or sheet.sheet_state == "hidden", (name, sheet.title)


def test_a_demonstration_is_not_filled_twice(db):
    Demonstration.objects.create()
    demo.fill()
    assert (Demonstration.objects.count(), Round.objects.count()) == (1, 0)


def test_contributions_keep_to_the_chosen_party_and_sectors(site):
    [only] = Consolidation(site.round, party="FR", slugs=["polystyrene"]).contributions
    assert str(only.dossier) == "France, Polystyrene processing"
