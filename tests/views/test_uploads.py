"""Uploading one file: its preview, and what confirming it writes."""

from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from questionnaires.answers import csv_writer
from questionnaires.importing.limits import LARGEST_FILE
from questionnaires.method.terms import DOCUMENT_TERMS
from questionnaires.workbook import writer
from tests.support import shapes
from tests.support.answers import COVER, DATA, PAINTS, POLYSTYRENE, case, case_file, random_answers
from tests.support.workbooks import Editing
from tests.support.world import client_of, text_of, value_of


def preview(site, content, party="FR"):
    file = SimpleUploadedFile("<answers>.xlsx", content)
    return client_of(site.author(party)).post(site.url("upload", party=party), {"file": file})


def confirm(site, page, party="FR", **choices):
    address, parcel = site.url("confirm_upload", party=party), value_of(page, "parcel")
    data = {"parcel": parcel, **choices}
    return text_of(client_of(site.author(party)).post(address, data, follow=True))


def downloaded(site):
    dossier = site.dossier()
    return Editing(dossier.draft.questionnaire, dossier.draft.texts, dossier.cover(dossier.draft))


@pytest.mark.parametrize("name", ["workbook", "answers_table"])
def test_a_download_uploads_without_a_change(site, name):
    site.enter(random_answers(PAINTS, 3))
    content = client_of(site.expert).get(site.url(name)).content
    assert "there is nothing to change" in text_of(preview(site, content))


def test_the_preview_lists_changes_and_problems_and_writes_nothing(site):
    site.enter({"activity-01-2000": "5", "activity-01-2005": "6"})
    before, book = site.answers(), downloaded(site)
    book["activity-01-2000"], book["activity-01-2005"] = 7, None
    book["price-wages"], book["unabated_ef-01"] = 30, 13
    page = preview(site, book.content)
    words = text_of(page)
    assert "Installation 01, 2000, activity, t/y 5 7 sheet “6.2.3 Activity”, cell D8" in words
    assert "from 9.9 to 12.1 g/kg. (sheet “6.2.6 Emission factors”, cell G8)" in words
    assert "drafts of its other sectors share: Polystyrene processing" in words
    assert "changed both" not in words
    assert site.answers() == before
    assert "Answers changed: 4" in confirm(site, page)
    assert site.answers() == {"activity-01-2000": "7", "price-wages": "30", "unabated_ef-01": "13"}


A, B, C, D = (f"activity-01-{year}" for year in (2000, 2005, 2010, 2015))


def edited_on_both_sides(site):
    site.enter({A: "1", B: "2", C: "3"})
    book = downloaded(site)
    site.enter({B: "20", C: "30", D: "40"})
    book[A], book[C] = 100, 300
    return preview(site, book.content)


def test_by_default_only_what_was_changed_in_the_file_is_applied(site):
    page = edited_on_both_sides(site)
    assert "1 answer changed both in the file and in the draft" in text_of(page)
    assert "2 newer answers of the draft will be kept" in text_of(page)
    confirm(site, page)
    assert site.answers() == {A: "100", B: "20", C: "30", D: "40"}


def test_each_row_of_the_preview_is_a_choice(site):
    choices = {"has_choices": "yes", f"take-{B}": "file", f"take-{C}": "file"}
    confirm(site, edited_on_both_sides(site), **choices)
    assert site.answers() == {A: "1", B: "2", C: "300", D: "40"}


def test_a_workbook_that_was_not_made_from_this_draft_gives_all_that_it_holds(site):
    site.enter({A: "1"})
    confirm(site, preview(site, (DATA / "format-1" / "workbook.xlsx").read_bytes()))
    assert site.dossier().draft.texts.items() >= case("paints-own-figures").items()


def test_last_rounds_workbook_loads_its_shared_years_and_names_the_rest(site):
    site.fill("paints-own-figures")
    old = downloaded(site).content
    terms = replace(DOCUMENT_TERMS, years=(2015, 2020, 2030, 2040, 2050))
    site.round = site.open_round("Second round", terms=terms)
    site.enter({"price-natural_gas": "0.03", "activity-01-2030": "7"})
    page = preview(site, old)
    assert "does not ask for 2000, 2005, 2010" in text_of(page)
    assert "no applicability in its first year" in text_of(page)
    confirm(site, page)
    kept = {key: site.answers()[key] for key in (D, "activity-01-2030", "price-natural_gas")}
    assert list(kept.values()) == ["390000", "7", "0.03"]


def test_a_sheet_of_ones_own_is_uploaded_from_its_tables_page(site):
    client = client_of(site.expert)
    assert f"{site.url('upload')}?table=activity" in client.get(site.url("step", "activity")).text
    rows = [["Production, kt"], ["", 2000, 2005], ["Mainly solvent-based", 450, "1,200"]]
    file = SimpleUploadedFile("ours.xlsx", shapes.as_workbook(rows))
    page = client.post(f"{site.url('upload')}?table=activity", {"file": file})
    assert "was converted to t/y" in text_of(page)
    assert "These are thousands: 1 200 000 These are decimals: 1 200" in text_of(page)
    confirm(site, page, reading="decimals")
    assert site.answers() == {A: "450000", B: "1200"}


@pytest.mark.parametrize(
    "content", [b'"field,code,year,value"\n"price,wages,,14.5"', b"Wages;14,5"]
)
def test_a_small_file_of_any_shape_is_previewed(site, content):
    confirm(site, preview(site, content))
    assert site.answers() == {"price-wages": "14.5"}


def test_an_edit_after_the_preview_stops_the_whole_upload(site):
    page = preview(site, case_file("paints-defaults").read_bytes())
    site.enter({"activity-02-2020": "5"})
    assert "Nothing was changed" in confirm(site, page)
    assert site.answers() == {"activity-02-2020": "5"}


def test_a_preview_cannot_be_confirmed_for_another_party(site):
    page = preview(site, case_file("paints-defaults").read_bytes())
    assert "no longer valid" in confirm(site, page, "DE")


def test_a_file_with_the_aggregated_table_makes_that_count(site):
    site.fill()
    confirm(site, preview(site, case_file("paints-aggregated").read_bytes()))
    assert site.dossier().draft.assessment.rates_table == "aggregated_rates"


def test_a_file_with_a_faulty_row_cannot_be_confirmed(site):
    page = preview(site, b"field,code,year,value\nactivity,01,2000,5\nactivity,09,2000,5")
    assert "Correct the file" in text_of(page)
    assert b'name="parcel"' not in page.content


@pytest.mark.slow
@pytest.mark.parametrize("write", [writer.write, csv_writer.write])
@pytest.mark.parametrize(
    ("questionnaire", "cover", "message"),
    [
        (POLYSTYRENE, COVER, "for another sector: Polystyrene processing"),
        (PAINTS, replace(COVER, party_code="NO"), "for another Party: Norway"),
        (PAINTS, replace(COVER, party_code="IE"), "for another Party: Ireland"),
        (PAINTS, replace(COVER, invented=True), "from a demonstration"),
    ],
)
def test_someone_elses_file_is_named(site, write, questionnaire, cover, message):
    content = write(questionnaire, case(f"{questionnaire.sector.slug}-defaults"), cover)
    assert message in text_of(preview(site, content))


def test_a_file_that_is_too_large(site, settings):
    assert "larger than 5 MB" in text_of(preview(site, b"x" * (LARGEST_FILE + 1)))
    settings.LARGEST_REQUEST = 1000
    assert preview(site, b"x" * 1001).status_code == 413


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("", "The file has a header but no answers"),
        ("about,edition,,7\nactivity,01,2000,5", "made for edition 7 of the sector"),
        ("about,sector_check,,s0123abcd\nactivity,01,2000,5", "made for other defaults"),
    ],
)
def test_an_empty_file_or_one_of_other_defaults_is_named_as_such(site, rows, message):
    assert message in text_of(preview(site, f"field,code,year,value\n{rows}".encode()))
    assert site.answers() == {}


def test_confirming_twice_takes_nothing_the_second_time(site):
    page = preview(site, b"field,code,year,value\nactivity,01,2000,5")
    confirm(site, page)
    assert "Nothing was taken from the file" in confirm(site, page)
    assert site.answers() == {A: "5"}
