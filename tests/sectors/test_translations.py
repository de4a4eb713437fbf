"""A sector's own translations, and its texts in the current language."""

import re
from decimal import Decimal

import pytest

from egtei_site.language import speaking
from questionnaires.importing.spreadsheets import workbook_reader
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.terms import DOCUMENT_TERMS
from questionnaires.workbook import writer
from sectors import bundled, differences, editing, editions, loader, plain_words
from sectors.models import Sector, combination_names
from sectors.translations import texts_of
from tests.support import pseudo
from tests.support.answers import COVER

PAINTS = bundled.bundled_files()["paints"].read_text(encoding="utf-8")
FRENCH = {"Good practices": "Bonnes pratiques"}


def paints(**changes):
    data = loader.as_data(loader.load(bundled.bundled_files()["paints"]))
    own = {"slug": "own", "name": "Inks", "translations": {"fr": FRENCH | {"Inks": "Encres"}}}
    return loader.build(data | own | changes, name="own.toml")


def test_a_stored_row_is_a_label_in_the_current_language(db, django_assert_num_queries):
    row = editions.store(paints())
    assert row.in_language() is row
    assert row.combination_names["01 01 00"] == "Good practices"
    with speaking("fr"), django_assert_num_queries(1):
        shown = row.in_language()
        assert (shown.name, shown.title, row.name) == ("Encres", "Encres", "Inks")
        assert shown.combination_names["01 01 00"] == "Bonnes pratiques"
        assert row.combination_names == paints().in_language().combination_names
    assert shown.in_language().name == Sector.objects.get(pk=row.pk).name == "Inks"
    assert row.combination_names["01 01 00"] == "Good practices"
    with speaking("ru"):
        assert combination_names([row.pk])[row.pk]["01 01 00"] == "Good practices"


def faults_of(text):
    with pytest.raises(loader.SectorFileError) as raised:
        loader.parse(text.encode(), name="own.toml")
    return raised.value.faults


@pytest.mark.parametrize(
    ("table", "fault"),
    [
        ('[translations.fr]\n"Good practice" = "x"', 'fr."Good practice": the sector has no such'),
        ('[translations.fr]\n"g/kg" = "x"', 'fr."g/kg": the sector has no such text'),
        ('[translations.ru]\n"Good practices" = " "', '"Good practices": the translation is empty'),
        ('[translations.fr]\n"Good practices" = 1', '"Good practices": must be text in quotes'),
        ('[translations.de]\n"Good practices" = "x"', "de: is not a language for translations"),
        ('[translations.en]\n"Good practices" = "x"', "use one of fr, ru"),
        ('[translations]\nfr = "x"', "translations.fr: must be a table"),
    ],
)
def test_the_loader_names_a_faulty_translation(table, fault):
    (found,) = faults_of(f"{PAINTS}\n{table}")
    assert fault in found


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("format = 2", "format = 3", "format: must be 1 or 2"),
        ("edition = 2", "edition = 1.5", "edition: must be a whole number"),
        ("edition = 2", "edition = 0", "edition: must be 1 or more"),
        ("edition = 2", "edition = 10000", "edition: must be 9999 or less"),
        ("value = 11,", "value = 11.00000000000000001,", "too many digits; the limit is 15"),
        ("value = 11,", "value = 11, assumed = 1,", "must be true or false"),
        ("value = 11,", 'value = "11",', "must be a number without quotes"),
        ("value = 8,", "value = 12.5,", "12.5 exceeds the unabated factor"),
        ('pollutant = "', f'pollutant = "{"x" * 200}', "too many characters; the limit is 200"),
        ("edition = 2", "edition = = 1", "not TOML"),
    ],
)
def test_faults_are_in_our_own_words_in_any_language(old, new, fault, pseudo_language):
    text = PAINTS.replace(old, new, 1)
    assert fault in faults_of(text)[0]
    with speaking(pseudo_language):
        found = faults_of(text)[0]
        assert pseudo.unmarked([plain_words.fault_in_words(found)]) == []
    assert set(re.findall(r"\d+\.\d+", fault)) <= set(re.findall(r"\d+\.\d+", found))


def test_texts_fall_back_to_english_and_units_stay():
    sector = paints()
    with speaking("fr"):
        shown = sector.in_language()
    assert (shown.name, shown.document) == ("Encres", sector.document)
    assert shown.combinations == sector.combinations
    assert shown.original is sector
    assert loader.as_data(shown) == loader.as_data(sector)
    assert differences.between(sector, shown) == []


def test_only_the_handbook_has_units_that_are_texts():
    texts = {t for path in bundled.bundled_files().values() for t in texts_of(loader.load(path))}
    assert {"kt of unabated VOC", "€ per t/y"} <= texts
    assert not texts & {"t", "g/kg", "€/y", "m³/h"}


def test_translations_survive_the_database_the_download_and_the_workbook(db):
    process = paints().handbook.process
    sector = paints(translations={"ru": {process: "Один\n\nДва", "Inks": "Краски"}, "fr": FRENCH})
    with speaking("ru"):
        stored = editions.read(editions.store(sector.in_language()))
        book = writer.write(Questionnaire(stored, DOCUMENT_TERMS).in_language(), {}, COVER)
    downloaded = loader.parse(loader.as_toml(loader.as_data(stored)).encode(), name="")
    for found in (stored, downloaded, workbook_reader.read(book).origin.sector):
        assert found.translations == sector.translations
        assert found.model_dump() == sector.model_dump()


def test_a_sector_without_translations_does_not_mention_them():
    assert "translations" not in loader.as_data(paints(translations={"fr": {}}))


def test_other_translations_make_another_edition(db):
    editions.store(paints())
    changed = paints(translations={"fr": FRENCH | {"Inks": "Les encres"}})
    with pytest.raises(editions.EditionChangedError, match="Set edition = 3"):
        editions.store(changed)
    assert differences.between(paints(), changed) == [
        ("Translations, Français · Inks", "Encres", "Les encres")
    ]


def test_a_changed_text_is_a_difference_even_with_the_same_translation():
    new = paints(name="Ink", translations={"fr": FRENCH | {"Ink": "Encres"}})
    with speaking("fr"):
        found = differences.between(paints().in_language(), new.in_language())
    assert found[0][1:] == ("Inks", "Ink")


def test_differences_write_numbers_as_the_language_does():
    with speaking("fr"):
        (found,) = differences.between(paints(), paints(unabated_ef_band=Decimal("15.125")))
    assert found[1:] == ("10", "15,1250")


def test_what_the_editor_wrote_is_translated_in_any_sector(pseudo_language):
    measure = editing.blank()["secondary_measures"][0]["name"]
    with speaking(pseudo_language):
        assert Sector(slug="own").translate(measure) == pseudo.garbled(measure)
        assert Sector(slug="own").translate("Name") == "Name"
