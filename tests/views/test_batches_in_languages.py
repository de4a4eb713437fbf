"""What was found in a batch's files reads in its owner's language."""

import pytest
from django.urls import reverse

from egtei_site.language import speaking
from questionnaires.answers import csv_writer
from questionnaires.models import UploadBatch
from questionnaires.services import upload_batches
from questionnaires.workbook import writer
from tests.support import pseudo
from tests.support.answers import case, keyed
from tests.support.world import client_of


def checked(site, language):
    def file(party, changes, write=csv_writer.write):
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
        batch = upload_batches.begin(by=site.secretariat, round_=site.round, uploads=uploads)
        while batch.stage != UploadBatch.Stage.CHECKED:
            upload_batches.step(batch)
    return batch


def page_of(site, batch, language):
    address = reverse("pile", args=[site.round.pk, batch.pk])
    page = client_of(site.secretariat).get(address, headers={"Accept-Language": language})
    return page.content.decode()


@pytest.mark.slow
def test_a_batch_is_checked_in_its_owners_language(site, pseudo_language):
    batch = checked(site, pseudo_language)
    assert all(file.notes for file in batch.files.all())
    page = page_of(site, batch, pseudo_language)
    table = page[page.index("<table") : page.index("</table>")]
    assert pseudo.unmarked(pseudo.texts_of(table), written=["Activity"]) == []
