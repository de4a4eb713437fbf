from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from questionnaires.exchange import answers_csv
from questionnaires.exchange.uploads import LARGEST_FILE
from questionnaires.exchange.workbook import writer
from tests.support.answers import COVER, PAINTS, POLYSTYRENE, case, case_file, random_answers
from tests.support.workbooks import Editing
from tests.support.world import client_of, text_of, value_of


def preview(site, content, party="FR"):
    file = SimpleUploadedFile("<answers>.xlsx", content)
    return client_of(site.author(party)).post(site.url("upload", party=party), {"file": file})


def confirm(site, page, party="FR"):
    address, parcel = site.url("confirm_upload", party=party), value_of(page, "parcel")
    return text_of(client_of(site.author(party)).post(address, {"parcel": parcel}, follow=True))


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
    assert "has changed since" not in words
    assert site.answers() == before
    assert "Answers changed: 4" in confirm(site, page)
    assert site.answers() == {"activity-01-2000": "7", "price-wages": "30", "unabated_ef-01": "13"}


def test_the_preview_says_what_changed_since_the_download(site):
    book = downloaded(site)
    site.enter({"activity-01-2000": "5"})
    words = text_of(preview(site, book.content))
    assert "The draft has changed since this file was downloaded" in words
    assert "activity, t/y Changed since the download 5 empty" in words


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
    assert "Mend the file" in text_of(page)
    assert b'name="parcel"' not in page.content


@pytest.mark.parametrize("write", [writer.write, answers_csv.write])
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
