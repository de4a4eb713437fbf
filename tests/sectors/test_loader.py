"""Loading sector files, and storing their editions."""

import re
from pathlib import Path

import pytest
from django.core.management import call_command

from egtei_site.language import speaking
from sectors import bundled, editing, editions, loader
from sectors.models import Combination, Measure, ReferenceInstallation, Sector
from tests.support import small_sector
from tests.support.answers import QUESTIONNAIRES

PAINTS = bundled.bundled_files()["paints"].read_text(encoding="utf-8")
ROOT = Path(__file__).parent.parent.parent


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("value = 11,", 'value = "11",', "[01 00 00].emission_factor.value: must be a number"),
        ("value = 11,", "value = nan,", "[01 00 00].emission_factor.value: must be a finite"),
        ("value = 8,", "value = 12,", "[01 01 00].emission_factor: 12 exceeds the unabated"),
        ("value = 27,", "value = 72,", "[01 01 00].efficiency: is 72 %, but the emission factors"),
        ('unit = "g/kg", source', 'unit = "kg/kg", source', "t/t or g/kg, not kg/kg"),
        (', source = "6.2.2"', "", "prices[recovered_solvent].default.source: is missing"),
        ("lifetime =", "lifespan =", "lifespan: is not a known key"),
        ('code = "01 01 00"', 'code = "01 07 00"', "primary_measures has no code 07"),
        ('code = "01 01 00"', 'code = "01 00 00"', "this code is already taken"),
        ('code = "01 00 00"', 'code = "01 01 01"', "unabated combination 01 00 00 is missing"),
        ('code = "01"', "code = 1", "must be text in quotes"),
        ("steam = {", "coal = {", "weights.coal: no such price"),
        ('lifetime = { value = 10, unit = "y", source = "7.3.2.1" }', "", "lifetime: is missing"),
        ("capacity = {", "unabated_ef_range = { low = 12, high = 15 }\ncapacity = {", "factor, 11"),
        ("unabated_ef_band = 10", "", "unabated_ef_band: is required if"),
        ("'0.035 * use_01'", "'open(1)'", "is not a number, an earlier key or a figure"),
        ("'0.035 * use_01'", "'9 ** 9 ** 9'", "cannot be calculated"),
        ("'0.035 * use_01'", "'1e300 * 1e300'", "cannot be calculated"),
        ("'0.035 * use_01'", "'capacity(\"07\")'", "the sector has no figure capacity for 07"),
        ('code = "01"', 'code = "1"', 'must be two digits, such as "01"'),
        ("edition = 2", "edition = = 2", "file is not TOML"),
    ],
)
def test_the_loader_names_each_fault(old, new, fault):
    with pytest.raises(loader.SectorFileError, match=re.escape(fault)):
        loader.parse(PAINTS.replace(old, new, 1).encode(), name="paints.toml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_notepad_loads(encoding):
    saved = PAINTS.replace("\n", "\r\n").encode(encoding)
    assert loader.parse(saved, name="").model_dump() == QUESTIONNAIRES["paints"].sector.model_dump()


@pytest.mark.django_db
@pytest.mark.parametrize("slug", QUESTIONNAIRES)
def test_a_sector_survives_the_database_and_its_own_download(slug):
    sector = QUESTIONNAIRES[slug].sector
    stored = editions.read(editions.store(sector))
    downloaded = loader.parse(loader.as_toml(loader.as_data(stored)).encode(), name="")
    assert downloaded.model_dump() == sector.model_dump()
    assert Combination.objects.count() == len(sector.combinations)


@pytest.mark.django_db
def test_a_stored_edition_never_changes():
    for _ in range(2):
        call_command("load_sectors")
    assert Sector.objects.count() == len(bundled.bundled_files())
    changed = loader.parse(PAINTS.replace("value = 70_000", "value = 1").encode(), name="")
    with pytest.raises(editions.EditionChangedError, match="Set edition = 3"):
        editions.store(changed)


def test_the_example_in_the_manual_is_a_valid_sector():
    manual = (ROOT / "docs" / "sector-files.md").read_text(encoding="utf-8")
    example = "\n".join(re.findall(r"```toml\n(.*?)```", manual, re.DOTALL))
    assert loader.parse(example.encode(), name="the manual").handbook.derivations


def test_no_code_template_or_script_names_a_sector():
    folders = ("egtei_site", "questionnaires", "sectors", "templates", "static")
    paths = [
        p for f in folders for p in (ROOT / f).rglob("*") if p.suffix in (".py", ".html", ".js")
    ]
    assert len(paths) > 100
    assert [p for p in paths if re.search("(?i)paints|polystyrene", p.read_text("utf-8"))] == []


def test_a_file_that_is_missing_or_not_utf_8_is_told_so(tmp_path):
    path = tmp_path / "paints.toml"
    with pytest.raises(loader.SectorFileError, match="cannot be read: No such file"):
        loader.load(path)
    path.write_text('name = "Chaudières"', encoding="cp1252")
    with pytest.raises(loader.SectorFileError, match="not UTF-8 text"):
        loader.load(path)


def test_a_syntax_error_without_a_line_is_explained_in_french():
    with speaking("fr"), pytest.raises(loader.SectorFileError, match="guillemets"):
        loader.parse(b'name = "Boilers', name="")


def test_the_stored_parts_of_a_sector_are_named_by_their_codes():
    boiler = ReferenceInstallation(code="01", name="Boiler")
    built, filtered = Measure(code="00", name="As built"), Measure(code="02", name="Filter")
    both = Combination(installation=boiler, primary=built, secondary=filtered)
    assert list(map(str, (boiler, filtered, both))) == ["01 · Boiler", "02 · Filter", "01 00 02"]


def test_an_edited_sector_with_an_unlisted_pollutant_takes_the_format_that_allows_it():
    data = small_sector.data(pollutant="Smoke")
    editing.set_format(data)
    assert loader.build(data, name="").format == 1


@pytest.mark.parametrize(("unabated", "efficiency"), [(20, 90), (0, None), (None, None)])
def test_an_edit_derives_an_efficiency_only_from_an_unabated_factor(unabated, efficiency):
    data = small_sector.data()
    rows = {code: editing.figures_of(data, code) for code in ("01 00 00", "01 00 01")}
    rows["01 00 00"]["emission_factor"] = unabated
    editing.set_combinations(data, "01", rows, "A test")
    assert editing.get(data["combinations"][-1], "efficiency.value") == efficiency
