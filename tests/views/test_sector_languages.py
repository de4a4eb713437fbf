"""Handbooks and the sector editor in other languages."""

import pytest

from egtei_site.language import speaking
from questionnaires.models import Event
from questionnaires.services import notes, sector_editions
from sectors import differences, editions, loader
from sectors.models import WorkingCopy
from sectors.translations import texts_of
from tests.support import pseudo
from tests.support.sector_editor import Editor
from tests.support.world import client_of, text_of

PARTS = ("general", "installations", "primary_measures", "secondary_measures", "prices", "01")


def editor_in(language, site):
    editor = Editor(site, "paints")
    editor.client = client_of(site.secretariat, headers={"accept-language": language})
    return editor


def posted_back(editor, language, part, changes):
    """A form gives its values in the language that is current when it is asked."""
    with speaking(language):
        return editor.send(part, changes)


@pytest.mark.parametrize("slug", ["paints", "polystyrene", "car-coating"])
def test_a_handbook_is_wholly_translated(site, slug, pseudo_language):
    [stored] = editions.store_bundled([slug])
    client = client_of(site.expert, headers={"accept-language": pseudo_language})
    page = client.get(f"/sectors/{slug}/{stored.edition}/").content.decode()
    handbook = page[page.index('<div class="with-steps">') : page.index("</main>")]
    assert pseudo.unmarked(pseudo.texts_of(handbook), ["PLSTYR_PR"]) == []


def test_every_difference_has_a_translated_label(site, pseudo_language):
    sector = editions.read(editions.latest()["paints"])
    with speaking(pseudo_language):
        labels = [item.label for item in differences.between(None, sector.in_language())]
    assert len(labels) > 100
    assert pseudo.unmarked(labels, ["recovered_solvent"]) == []


@pytest.mark.slow
@pytest.mark.parametrize("language", ["fr", "ru"])
def test_the_editor_keeps_texts_figures_and_translations(site, language):
    sector = editions.read(editions.latest()["paints"])
    given = {text: f"FR {text[:100]}".strip() for text in texts_of(sector)}
    data = loader.as_data(sector) | {"edition": 3, "translations": {"fr": given}}
    editions.store(loader.build(data, name=""))
    editor = editor_in(language, site)
    with speaking(language):
        assert any("," in str(value) for value in editor.shown(f"{editor.base}01/").values())
    process = {"handbook__process": sector.handbook.process.replace("\n", "\r\n")}
    for part in PARTS:
        posted_back(editor, language, part, process)
    copy = WorkingCopy.objects.get()
    preview = sector_editions.preview(copy)
    assert (copy.revision, preview.faults, preview.differences) == (len(PARTS), [], [])

    posted_back(editor, language, "general", {"name": "Coatings"})
    preview = sector_editions.preview(WorkingCopy.objects.get())
    assert [item[1:] for item in preview.differences] == [
        (sector.name, "Coatings"),
        (given[sector.name], ""),
    ]
    page = client_of(site.expert, headers={"accept-language": "fr"}).get("/sectors/paints/3/")
    assert "FR Good practices" in text_of(page)


def test_a_new_edition_reads_in_the_language_of_each_reader(site, pseudo_language):
    site.fill()
    editor = editor_in(pseudo_language, site)
    editor.send("general", {"name": "Coatings"})
    editor.send("", {"note": "A shorter name"})
    event = Event.objects.get(kind=Event.Kind.NEW_EDITION)
    assert event.note == notes.shown(event) == "Edition 3. A shorter name"
    with speaking(pseudo_language):
        assert notes.shown(event) == f"{pseudo.garbled('Edition')} 3. A shorter name"
