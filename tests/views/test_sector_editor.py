"""Editing a sector in its forms, and publishing a new edition."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from egtei_site.errors import RefusedError
from questionnaires.answers.evaluation import evaluate
from questionnaires.method.questions import Table
from questionnaires.models import MeasureRequest
from questionnaires.services import comments, sector_editions
from sectors import editions, loader
from sectors.models import WorkingCopy
from tests.support import large_sector, small_sector
from tests.support.answers import PAINTS, PANELS, expected, random_answers
from tests.support.effort import slow_except
from tests.support.sector_editor import Editor
from tests.support.workbooks import assert_results
from tests.support.world import client_of, text_of, value_of


def figures(code, factor, investment=0, **more):
    values = {"emission_factor": factor, "ci": 20, "investment": investment, "fixed_cost": 0}
    return {f"{code}-{name}": v for name, v in (values | {"variable_cost": 0} | more).items()}


@pytest.mark.parametrize("slug", slow_except(["paints", "polystyrene"], "paints"))
def test_saving_every_part_unchanged_changes_nothing(site, slug):
    client_of(site.expert).get(site.url("check", slug=slug))
    editor = Editor(site, slug)
    for part in (
        "general",
        "installations",
        "primary_measures",
        "secondary_measures",
        "prices",
        "01",
    ):
        assert "The working copy is saved" in editor.send(part, {}), part
    preview = sector_editions.preview(WorkingCopy.objects.get())
    assert (preview.faults, preview.differences) == ([], [])


def test_a_corrected_figure_moves_drafts_and_leaves_versions(site):
    frozen = site.accepted().questionnaire.sector
    site.fill(party="DE")
    answers, editor = site.answers(party="DE"), Editor(site, "paints")
    assert "Say where the figures come from" in editor.send("01", {"010001-fixed_cost": "80 000"})
    editor.send("01", {"010001-fixed_cost": "80 000", "source": "A new survey"})
    preview = text_of(editor.client.get(editor.base))
    assert "fixed cost 70 000 €/y (Table 5.3.2) 80 000 €/y (A new survey)" in preview
    assert "edition 3 is published" in editor.send("", {})

    fixed = [
        site.dossier(party=party).current.assessment.combinations["01 00 01"].fixed_cost
        for party in ("FR", "DE")
    ]
    assert (fixed, site.dossier().current.questionnaire.sector) == ([70_000, 80_000], frozen)
    assert site.answers(party="DE") == answers
    expert, address = client_of(site.other_expert), site.url("overview", party="DE")
    assert "now uses edition 3" in text_of(expert.get(address))
    expert.post(site.url("acknowledge_edition", party="DE"))
    assert "now uses edition 3" not in text_of(expert.get(address))


def test_the_second_format_in_the_editor_with_a_preview_of_the_cost_per_tonne(site):
    editor = Editor(site, "paints")
    editor.send("general", {"price_year": "2010"})
    changes = {"recovered": "0", "emission_factor": "5500", "unit": "g/t", "weight_steam": "-100"}
    sector = changed(editor, "01", {f"010001-{n}": v for n, v in changes.items()} | {"source": "x"})
    item = sector.combination("01 00 01")
    assert (sector.format, sector.price_year, item.savings.value) == (2, 2010, 0)
    assert (sector.in_kg(item.emission_factor), item.efficiency.value) == (5.5, 50)
    assert item.weights["steam"].value == -100
    old = expected("paints-defaults")["combinations"]["01 00 01"]
    per_tonne = (old["annual_cost"] + 82_500) / 82.5, old["annual_cost"] / 82.5
    assert " ".join(f"{n:,.0f}" for n in per_tonne).replace(",", " ") in text_of(
        editor.client.get(editor.base)
    )


def test_a_new_combination_must_say_what_it_recovers(site):
    changes = figures("010101", 4, recovered="") | {"source": "x"}
    assert "0 if all is burnt" in Editor(site, "paints").send("01", changes)


def test_the_preview_names_faults_in_words(site):
    editor = Editor(site, "paints")
    editor.send("01", {"010001-lifetime": "", "010100-emission_factor": "12", "source": "x"})
    editor.send("general", {"unabated_ef_band": ""})
    preview = text_of(editor.client.get(editor.base))
    assert "Combination 01 00 01, lifetime: is missing" in preview
    assert "Allowed band of the unabated factors: is required if" in preview
    assert "emission factor: 12 exceeds the unabated factor" in preview
    assert "unabated_ef" not in preview


def test_a_sector_without_costs_or_capacity_can_be_revised(site):
    editions.store_bundled(["car-coating"])
    editor = Editor(site, "car-coating")
    for part in ("general", "installations", "01"):
        assert "The working copy is saved" in editor.send(part, {}), part
    assert sector_editions.preview(WorkingCopy.objects.get()).differences == []


def test_an_installation_gets_two_ends_in_place_of_the_band(site):
    editor = Editor(site, "paints")
    assert "Give both ends" in editor.send("01", {"low": "8"})
    assert "above 0 and include 11." in editor.send("01", {"low": "8", "high": "10"})
    assert "is not a percentage" in editor.send("01", {"low": "10 %", "high": "20 %"})
    sector = changed(editor, "01", {"low": "8", "high": "15,5"})
    assert sector.allowed_factors("01") == (8, 15.5)
    assert list(map(float, sector.allowed_factors("02"))) == [4.95, 6.05]
    assert "allowed range of the unabated factor, highest" in text_of(
        editor.client.get(editor.base)
    )
    assert (
        changed(editor, "01", {"low": "", "high": ""}).installation("01").unabated_ef_range is None
    )


def test_no_round_moves_unless_it_is_ticked(site):
    editor = Editor(site, "paints")
    editor.send("general", {"name": "Coatings"})
    assert "edition 3 is published" in editor.send("", {"rounds": []})
    assert site.dossier().round_sector.sector.edition == 2


def changed(editor, part, changes):
    editor.send(part, changes)
    preview = sector_editions.preview(WorkingCopy.objects.get())
    assert preview.faults == []
    return preview.sector


@pytest.mark.parametrize(
    ("part", "changes", "combinations"),
    [
        ("secondary_measures", {"secondary_measures-1-DELETE": "on"}, 4),
        ("installations", {"installations-1-DELETE": "on"}, 3),
        ("01", {"010001-investment": "NA", "source": "Withdrawn"}, 6),
    ],
)
def test_derivations_go_with_the_figures_that_they_use(site, part, changes, combinations):
    sector = changed(Editor(site, "paints"), part, changes)
    assert len(sector.combinations) == combinations
    assert 0 < len(sector.handbook.derivations) < len(PAINTS.sector.handbook.derivations)


@pytest.mark.parametrize(
    ("part", "changes", "savings"),
    [
        ("installations", {"installations-0-value": "30000"}, [90_000, 165_000, 22_500, 41_250]),
        ("prices", {"prices-0-value": "2"}, [90_000, 165_000, 45_000, 82_500]),
        ("01", {"010100-emission_factor": "9", "source": "x"}, [30_000, 82_500, 22_500, 41_250]),
        ("general", {"savings_price": ""}, []),
    ],
)
def test_the_handbooks_savings_follow_the_figures(site, part, changes, savings):
    sector = changed(Editor(site, "paints"), part, changes)
    assert [
        c.savings.value for c in sector.combinations if c.savings and c.savings.value
    ] == savings


def test_the_unabated_case_needs_its_factor(site):
    page = Editor(site, "paints").send("01", {"010000-emission_factor": "0", "source": "x"})
    assert "needs a factor above 0" in page


def test_a_request_ends_with_a_new_measure(site):
    dossier = site.fill("polystyrene-defaults")
    request = comments.request_measure(dossier=dossier, by=site.expert, description="The boiler")
    editor = Editor(site, "polystyrene")
    row = {"secondary_measures-2-code": "02", "secondary_measures-2-name": "Steam boiler"}
    editor.send("secondary_measures", row)
    editor.send("01", figures("010002", "45", "NA") | {"source": "The Party"})
    editor.send("", {"settles": request.pk})
    assert MeasureRequest.objects.get().edition.edition == 3
    page = text_of(client_of(site.expert).get(site.url("step", "rates", slug="polystyrene")))
    assert "01 00 02 · 6 % pentane beads + Steam boiler" in page
    draft = site.dossier("polystyrene").draft.assessment
    assert (draft.errors, draft.combinations["01 00 02"].annual_cost) == ([], None)


def test_a_whole_sector_is_created_in_the_browser(site):
    editor = Editor(site, "ink")
    general = {"slug": "ink", "name": "Ink", "pollutant": "VOC", "document": "Invented"}
    general |= {"activity__unit": "t", "activity__description": "Ink used."}
    editor.send("", general, "/sectors/new/")
    assert "Installations: needs at least one entry" in text_of(editor.client.get(editor.base))
    plant = {"code": "01", "name": "Press", "value": "100", "source": "4.1"}
    editor.send("installations", {f"installations-0-{name}": v for name, v in plant.items()})
    editor.send(
        "primary_measures", {"primary_measures-1-code": "01", "primary_measures-1-name": "Water"}
    )
    rows = figures("010000", "200") | figures("010100", "50", lifetime="5", fixed_cost="3000")
    editor.send("01", rows | {"source": "5.3"})
    assert "Ink, edition 1 is published" in editor.send("", {})
    site.change_round()
    assert (
        site.dossier("ink").draft.assessment.combinations["01 01 00"].cost_per_tonne_abated == 200
    )


def test_two_editors_do_not_overwrite_each_other(site):
    editor = Editor(site, "paints")
    stale = editor.shown(f"{editor.base}general/")
    editor.send("general", {"name": "First"})
    page = editor.client.post(f"{editor.base}general/", stale | {"name": "Second"})
    assert "Someone else has changed" in text_of(page)
    assert sector_editions.data_of(WorkingCopy.objects.get())["name"] == "First"
    assert value_of(page, "name") == "Second"


def test_a_unit_cannot_change_under_the_answers(site):
    site.fill("polystyrene-defaults")
    editor = Editor(site, "polystyrene")
    editor.send("general", {"activity__unit": "kg"})
    assert "the unit must stay" in editor.send("", {})
    assert editions.latest()["polystyrene"].edition == 2


def test_a_faulty_file_lists_its_faults(site):
    file = SimpleUploadedFile("x.toml", large_sector.file().replace(b"capacity", b"size"))
    page = client_of(site.secretariat).post("/sectors/upload/", {"file": file})
    assert "installations[06].size: is not a known key" in text_of(page)


@pytest.mark.slow
def test_a_sector_of_another_shape_works_from_upload_to_curve(site):
    editor = Editor(site, "panels")
    file = SimpleUploadedFile("panels.toml", large_sector.file())
    editor.client.post("/sectors/upload/", {"file": file})
    editor.send("", {})
    site.change_round(terms=large_sector.TERMS)
    texts, expert = random_answers(PANELS, 2, Table.RATES), client_of(site.expert)
    for step in ("country-prices", "sector-prices", "activity", "rates", "unabated-ef", "costs"):
        address = site.url("step", step, slug="panels")
        page = expert.get(address)
        typed = {a.key: t for a, t in texts.items() if a.key in page.context["form"].fields}
        expert.post(address, {"seen": value_of(page, "seen"), **typed})
    assert site.dossier("panels").draft.texts == texts
    site.submit("panels")
    assert_results(expert.get(site.url("workbook", slug="panels")).content, evaluate(PANELS, texts))
    review = text_of(editor.client.get(site.url("review", slug="panels")))
    assert "Activity m²/y" in review
    assert "Catalyst €/l 80" in review
    assert "Each step, cheapest first" in text_of(expert.get(site.url("curve", slug="panels")))
    assert "Catalytic oxidiser" in text_of(expert.get("/sectors/panels/1/"))


def test_the_handbooks_show_what_the_documents_hold(site):
    client = client_of(site.expert)
    paints, polystyrene = (
        text_of(client.get(f"/sectors/{s}/2/")) for s in ("paints", "polystyrene")
    )
    for words in (
        "06 03 07",
        "PIS, activity PG",
        "4 770 3.5 3 Does not comply",
        "11.13 11",
        "20.58 kt",
    ):
        assert words in paints
    for words in ("06 03 04", "PLSTYR_PR", "4 % pentane beads n/a n/a n/a 20", "0.5961 0.910"):
        assert words in polystyrene


@pytest.fixture
def boilers(site):
    """The editor, on a working copy of the small sector."""
    site.open_small_round("Small")
    return Editor(site, "boilers")


@pytest.mark.parametrize(
    ("part", "changes", "message"),
    [
        ("installations", {"installations-0-source": ""}, "Say where the figure comes from"),
        ("secondary_measures", {"secondary_measures-1-code": "00"}, "Two rows have the code 00"),
        ("01", {"010001-emission_factor": "low"}, "is not a number"),
        ("01", {"010001-emission_factor": ""}, "Enter the emission factor, or clear the row"),
        ("01", {"010001-ci": ""}, "Enter the CI"),
        ("01", {"010001-fixed_cost": ""}, "Enter a cost, 0, or NA"),
    ],
)
def test_a_wrong_row_is_refused_and_not_saved(boilers, part, changes, message):
    before = WorkingCopy.objects.get().toml
    assert message in boilers.send(part, changes)
    assert WorkingCopy.objects.get().toml == before


def test_continuing_leads_through_the_parts_to_the_preview(boilers):
    for part, following in (("general", "installations/"), ("01", "")):
        address = f"{boilers.base}{part}/"
        response = boilers.client.post(address, boilers.shown(address) | {"continue": ""})
        assert response["Location"] == boilers.base + following
    assert boilers.client.get(f"{boilers.base}02/").status_code == 404


def test_a_second_beginning_leaves_the_working_copy(boilers):
    general = {"slug": "boilers", "name": "Ink", "pollutant": "VOC", "document": "Invented"}
    general |= {"activity__unit": "t", "activity__description": "Ink used."}
    assert "There is a sector “boilers” already" in boilers.send("", general, "/sectors/new/")
    for content, message in (
        (loader.as_toml(small_sector.data(name="Ink")).encode(), "has a working copy already"),
        (bytes(2_000_000), "larger than 1 MB"),
    ):
        file = SimpleUploadedFile("a.toml", content)
        assert message in text_of(boilers.client.post("/sectors/upload/", {"file": file}))
    assert sector_editions.data_of(WorkingCopy.objects.get())["name"] == "Boilers"


def test_a_copy_that_is_unchanged_unseen_or_overtaken_is_not_published(site, boilers):
    copy = WorkingCopy.objects.get()

    def refusal(revision):
        with pytest.raises(RefusedError) as caught:
            sector_editions.publish(by=site.secretariat, copy=copy, revision=revision)
        assert WorkingCopy.objects.get() == copy
        return str(caught.value)

    assert refusal(copy.revision) == "Nothing differs from the current edition yet."
    assert refusal(copy.revision + 1).startswith("Someone else has changed this working copy")
    newer = editions.store(small_sector.definition(edition=2, name="Kilns"))
    assert "was stored after this working copy was begun" in refusal(copy.revision)
    assert editions.latest()["boilers"] == newer


def test_a_round_adopts_only_another_edition_that_fits_its_answers(site):
    first_round = site.round
    site.open_small_round("Small")
    used = site.enter({"activity-01-2000": "5"}, "boilers").round_sector.sector
    other = editions.store(small_sector.definition(edition=2, pollutant="NOx"))
    for round_, message in (
        (first_round, "does not ask for the sector “Boilers”"),
        (site.round, "Parties have answered for NMVOC"),
    ):
        with pytest.raises(RefusedError, match=message):
            sector_editions.adopt(by=site.secretariat, round_=round_, sector=other)
    sector_editions.adopt(by=site.secretariat, round_=site.round, sector=used)
    dossier = site.dossier("boilers")
    assert (dossier.round_sector.sector, dossier.submission.events.count()) == (used, 1)
