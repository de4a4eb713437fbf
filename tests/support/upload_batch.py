"""Filled-in files, as Parties would send them, and the page that loads many at once."""

from itertools import islice, product

from django.core.files.uploadedfile import SimpleUploadedFile

from egtei_site.accounts.parties import PARTIES
from questionnaires.answers import csv_writer
from questionnaires.importing import archives
from questionnaires.method.questions import Table
from questionnaires.models import Event
from questionnaires.workbook import writer
from tests.support.answers import DOCUMENTED, case, keyed, random_answers
from tests.support.world import client_of


def workbooks(site, count):
    """By file name. A Party gives its prices once, with its paints."""
    found = {}
    for party, slug in islice(product(PARTIES, DOCUMENTED), count):
        dossier = site.dossier(slug, party)
        texts = random_answers(dossier.questionnaire, party + slug)
        if slug != "paints":
            questions = dossier.questionnaire.questions
            texts = {a: t for a, t in texts.items() if questions[a].table != Table.COUNTRY_PRICES}
        cover = dossier.cover(dossier.draft)
        found[f"{party}-{slug}.xlsx"] = writer.write(dossier.questionnaire, texts, cover)
    return found


def filled(site, name="paints-defaults", party="FR", **changes):
    dossier = site.dossier(name.split("-")[0], party)
    texts = case(name) | keyed({key.replace("_", "-"): text for key, text in changes.items()})
    return csv_writer.write(dossier.questionnaire, texts, dossier.cover(dossier.draft))


def load(site, files, user=None, **options):
    """Each file's state and notes in the preview, and then its state in the result."""
    client = client_of(user or site.secretariat)
    content = SimpleUploadedFile("all.zip", archives.pack(files.items()))
    address = client.post(f"/rounds/{site.round.pk}/files/", {"file": content})["Location"]
    found, events = [], Event.objects.count()
    for posted in ({}, {"confirm": "", "submit": "on", **options}):
        assert Event.objects.count() == events
        page = client.post(address, posted, follow=True)
        while "rows" not in page.context:
            page = client.post(address, follow=True)
        found.append({row.name: (row.state, " ".join(row.notes)) for row in page.context["rows"]})
    return found[0], {name: state for name, (state, _) in found[1].items()}
