"""Sites and files that still have an edition of an earlier release."""

import json
import re
from dataclasses import replace

import pytest

from egtei_site.cli import main
from egtei_site.language import speaking
from questionnaires.answers import csv_writer
from questionnaires.answers.fingerprints import sector_check
from questionnaires.answers.table_layout import grids
from questionnaires.importing.labelled.facts import Fact
from questionnaires.importing.labelled.vocabulary import Vocabulary
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import Table
from questionnaires.method.terms import DOCUMENT_TERMS
from questionnaires.services import sector_editions
from questionnaires.workbook import writer
from sectors import bundled, editions, loader
from sectors.former_labels import bundled_editions
from sectors.models import Sector
from tests.support.answers import COVER, DATA, filled, keyed, read
from tests.support.effort import slow_except
from tests.support.installation import Installation, Visitor, backup_tables
from tests.support.workbooks import opened, saved
from tests.support.world import PASSWORD, client_of, text_of, value_of

SLUGS = list(bundled.bundled_files())
ANSWERS = {
    **{f"activity-01-{year}": "1000" for year in DOCUMENT_TERMS.years},
    "application_rate-01.00.00-2000": "40",
    "application_rate-01.03.00-2000": "60",
}
EMISSIONS = 0.4 * 230 + 0.6 * 140.07


def first(slug):
    return Questionnaire(bundled_editions(slug)[-1], DOCUMENT_TERMS)


def newest(slug):
    return Questionnaire(bundled_editions(slug)[0], DOCUMENT_TERMS)


def test_a_superseded_file_is_the_one_that_was_released():
    stated = re.search(r"sector_check,,s(\w+)", (DATA / "format-2" / "answers.csv").read_text())
    assert sector_check(first("paints").sector) == stated[1]


@pytest.mark.parametrize("slug", SLUGS)
def test_every_edition_is_kept_and_the_second_changes_no_figure(slug):
    numbers = [sector.edition for sector in bundled_editions(slug)]
    assert numbers == list(range(numbers[0], 0, -1))
    two, one = bundled_editions(slug)[-2:]
    for part in ("combinations", "installations", "prices", "tables", "activity_unit"):
        assert getattr(one, part) == getattr(two, part)


def test_a_round_keeps_its_edition_in_every_language_until_it_adopts_the_next(site):
    slug = "decorative-paint"
    old = editions.store(first(slug).sector)
    site.round = site.open_round("Old", slugs=[slug])
    site.enter(ANSWERS, slug)
    [new] = editions.store_bundled([slug])
    assert editions.latest()[slug] == new
    assert Sector.objects.get(pk=old.pk).bundled_as == 1

    def rates(language):
        client = client_of(site.expert, headers={"accept-language": language})
        return text_of(client.get(site.url("step", "rates", slug=slug)))

    assert "01 03 00 · Émulsions pauvres en solvant" in rates("fr")
    assert "01 06 00 · Все три замены продукции" in rates("ru")
    sector_editions.adopt(by=site.secretariat, round_=site.round, sector=new)
    assert "01 06 00 · Рынок после всех трёх переходов" in rates("ru")
    assert site.answers(slug) == ANSWERS
    assert float(site.dossier(slug).draft.assessment.years[2000].total.emissions) == pytest.approx(
        EMISSIONS
    )
    dossier = site.enter({"unabated_ef-01": "115"}, slug)
    assert float(dossier.draft.assessment.years[2000].total.emissions) == pytest.approx(
        EMISSIONS / 2
    )


def test_one_button_adopts_all_newer_bundled_editions(site):
    slugs = ["tyres", "wire-coating"]
    for slug in slugs:
        Sector.objects.filter(pk=editions.store(bundled_editions(slug)[1]).pk).update(bundled_as=2)
    site.round = site.open_round("Old", slugs=[*slugs, "paints"])
    editions.store_bundled(slugs)
    client, url = client_of(site.secretariat), f"/rounds/{site.round.pk}/editions/"
    client.post(url, {"adopt": value_of(client.get(url), "adopt")})
    assert [site.dossier(s).round_sector.sector.edition for s in (*slugs, "paints")] == [3, 3, 2]


def test_an_own_edition_of_the_same_number_is_not_taken_for_the_bundled_one(db):
    own = editions.store(first("tyres").sector.model_copy(update={"name": "Our tyres"}))
    editions.store_bundled(["tyres"])
    assert (editions.latest()["tyres"], editions.latest()["tyres"].is_bundled) == (own, False)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("folder", "polystyrene", "used"),
    [("format-1", {1: 1, 2: None, 3: 2}, 2), ("format-2", {1: 1, 2: 2}, 1)],
)
def test_an_upgraded_site_stores_the_new_editions_beside_its_own(
    tmp_path, folder, polystyrene, used
):
    site = Installation(tmp_path)
    site.run("restore", DATA / folder / "backup.zip")
    with site.serving("serve"):
        expert = Visitor(site.port, headers={"Accept-Language": "fr"})
        page = expert.sign_in("fr@example.org", PASSWORD).get("/rounds/1/FR/paints/handbook/")
        assert "La directive vise les usines" in text_of(page)
    site.run("backup", "after.zip")
    tables = backup_tables(tmp_path / "after.zip")
    rows = {row["id"]: row for row in tables["sectors.sector.jsonl"]}
    for slug, wanted in (("paints", {1: 1, 2: 2}), ("polystyrene", polystyrene)):
        assert {r["edition"]: r["bundled_as"] for r in rows.values() if r["slug"] == slug} == wanted
    asked = tables["questionnaires.roundsector.jsonl"][:2]
    assert [rows[row["sector_id"]]["edition"] for row in asked] == [1, used]


@pytest.mark.parametrize("language", slow_except(["en", "fr", "ru"], "ru"))
@pytest.mark.parametrize("write", [csv_writer.write, writer.write])
def test_an_old_download_loads_and_is_calculated(write, language, tmp_path, capsys):
    with speaking(language):
        content = write(first("decorative-paint"), keyed(ANSWERS), COVER)
    contents = read(content, newest("decorative-paint"))
    assert (filled(contents), contents.problems) == (keyed(ANSWERS), ())
    (tmp_path / "answers").write_bytes(content)
    assert main(["calculate", str(tmp_path / "answers"), "--format", "json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["years"]["2000"]["emissions"] == pytest.approx(EMISSIONS)


def test_an_old_workbook_without_its_hidden_sheet_still_loads():
    book = opened(writer.write(first("decorative-paint"), keyed(ANSWERS), COVER))
    del book["Edition"]
    contents = read(saved(book), newest("decorative-paint"))
    assert (filled(contents), contents.problems) == (keyed(ANSWERS), ())


def named_rates(asked):
    """A table whose rows have only names, and the answers that it holds."""
    rows = [row for row in grids(asked)[Table.RATES].rows if row.kind == "answers"]
    lines = [f"{row.name}\t{n}\t{n + 10}" for n, row in enumerate(rows, start=1)]
    answers = {
        f"application_rate-{row.code.replace(' ', '.')}-{year}": str(n + more)
        for n, row in enumerate(rows, start=1)
        for year, more in ((2000, 0), (2005, 10))
    }
    return "\n".join(["Application rate, %\t2000\t2005", *lines]), keyed(answers)


@pytest.mark.parametrize("language", ["en", "fr", "ru"])
@pytest.mark.parametrize("slug", slow_except(SLUGS[1:], "decorative-paint"))
def test_a_table_with_the_names_of_either_edition_loads_in_the_other(slug, language):
    for made, asked in ((first(slug), newest(slug)), (newest(slug), first(slug))):
        with speaking(language):
            text, answers = named_rates(made.in_language())
        contents = read(text.encode(), asked)
        assert (filled(contents), contents.problems) == (answers, ())


@pytest.mark.parametrize(
    ("slug", "label", "code"),
    [
        ("small-flexography", "Encres séchées aux UV", "02"),
        ("small-flexography", "Encres à réticulation UV", "02"),
        ("polystyrene", "15 % вторичных отходов", "01"),
        ("polystyrene", "15 % вторичного сырья", "01"),
        ("packaging-rotogravure", "Водные продукты", "02"),
        ("packaging-rotogravure", "Водоразбавляемые материалы", "02"),
        ("decorative-paint", "Водные краски", "02"),
        ("pharmaceuticals", "Second programme", "02"),
    ],
)
def test_a_name_is_known_before_and_after_its_correction(slug, label, code):
    for asked in (first(slug), newest(slug)):
        found = Vocabulary(asked).label(label)
        assert (found.facts, found.unknown) == ({Fact.PMC: code}, ())


def test_an_old_name_does_not_follow_a_code_that_a_site_has_given_to_another_measure():
    data = loader.as_data(newest("pharmaceuticals").sector)
    data["primary_measures"][2]["name"] = "Enzymes"
    asked = replace(newest("pharmaceuticals"), sector=loader.build(data, name=""))
    assert Fact.PMC not in Vocabulary(asked).label("Second programme").facts
