"""Among many files, one that would overwrite work or belongs elsewhere changes nothing."""

import pytest

from tests.support.upload_batch import filled, load
from tests.support.world import client_of


def note_on(site, content):
    preview, _result = load(site, {"a.csv": content})
    _state, note = preview["a.csv"]
    return note


def test_a_file_of_another_round(site):
    content = filled(site)
    site.round = site.open_round("Second round")
    assert "made for another round: First round" in note_on(site, content)
    assert site.answers() == {}


def test_an_answer_that_changed_in_the_draft_too(site):
    site.enter({"activity-01-2000": "777777"})
    download = client_of(site.expert).get(site.url("answers_table")).content
    content = download.replace(b"777777", b"5")
    site.enter({"activity-01-2000": "6"})
    assert "changed both in the file and in the draft" in note_on(site, content)
    assert site.answers()["activity-01-2000"] == "6"


@pytest.mark.parametrize("status", ["submitted", "accepted"])
def test_other_answers_than_those_of_the_version(site, status):
    site.bring_to(status)
    before = site.answers()
    note = note_on(site, filled(site, activity_01_2000="5"))
    assert f"the questionnaire has been {status}" in note
    assert site.answers() == before
