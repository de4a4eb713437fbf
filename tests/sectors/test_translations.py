"""A sector's own translations, and its texts in the current language."""

from egtei_site.language import speaking
from sectors import editions, loader
from sectors.models import Sector, combination_names

FRENCH = {"Good practices": "Bonnes pratiques"}


def paints(**changes):
    data = loader.as_data(loader.load(loader.bundled_files()["paints"]))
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
