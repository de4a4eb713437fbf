"""What was found in a pile's files reads in the viewer's language."""

import pytest
from django.urls import reverse

from egtei_site.accounts.languages import speaking
from questionnaires.exchange import answers_csv
from questionnaires.exchange.workbook import writer
from questionnaires.models import Pile, PileFile
from questionnaires.services import piles
from tests.support import pseudo
from tests.support.answers import case, keyed
from tests.support.world import client_of


def checked(site, language):
    def file(party, changes, write=answers_csv.write):
        dossier = site.dossier("paints", party)
        texts = case("paints-defaults") | keyed(changes)
        return write(dossier.questionnaire, texts, dossier.cover(dossier.draft))

    uploads = [
        ("1", file("FR", {"activity-01-2000": "-5"}, writer.write)),
        ("2", file("DE", {"activity-01-2000": "7"})),
        ("3", file("DE", {"activity-01-2000": "8"})),
        ("4", b"%PDF"),
        ("5", b"x" * 6_000_000),
    ]
    with speaking(language):
        pile = piles.begin(by=site.secretariat, round_=site.round, uploads=uploads)
        while pile.stage != Pile.Stage.CHECKED:
            piles.step(pile)
    return pile


def page_of(site, pile, language):
    address = reverse("pile", args=[site.round.pk, pile.pk])
    page = client_of(site.secretariat).get(address, headers={"Accept-Language": language})
    return page.content.decode()


def test_a_pile_is_stored_alike_and_shown_in_each_language(site, pseudo_language):
    first, second = checked(site, "en"), checked(site, pseudo_language)
    stored = [list(p.files.values("place", "notes", "translated_notes")) for p in (first, second)]
    assert stored[0] == stored[1]
    assert all(file["notes"] for file in stored[0])
    page = page_of(site, first, pseudo_language)
    table = page[page.index("<table") : page.index("</table>")]
    assert pseudo.unmarked(pseudo.texts_of(table), written=["Activity"]) == []
    assert "This is a PDF document." in page_of(site, second, "en")


@pytest.mark.usefixtures("pseudo_language")
def test_notes_without_translations_stay_english():
    with speaking(pseudo.CODE):
        assert PileFile(notes=["Too large."]).shown_notes == ["Too large."]
