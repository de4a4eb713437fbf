"""Filled-in workbooks, as Parties would send them."""

from itertools import islice, product

from egtei_site.accounts.parties import PARTIES
from questionnaires.method.questions import Table
from questionnaires.workbook import writer
from tests.support.answers import DOCUMENTED, random_answers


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
