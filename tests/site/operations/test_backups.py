"""Backups, and the stored files of each released format, which every release must open."""

import json
import random
import tracemalloc
from zipfile import ZipFile

import pandas as pd
import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher

from egtei_site.errors import RefusedError
from egtei_site.operations import backups
from questionnaires.answers.evaluation import evaluate
from questionnaires.importing import files
from questionnaires.importing.uploads import interpret
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import Table
from questionnaires.services import attachments
from sectors import loader
from tests.support import tools
from tests.support.answers import DATA, PAINTS, assert_holds, expected
from tests.support.effort import slow
from tests.support.installation import Installation, Visitor, backup_tables, scratch_database
from tests.support.workbooks import parts_of, zipped
from tests.support.world import PASSWORD, text_of

FORMAT_1, FORMAT_2 = DATA / "format-1", DATA / "format-2"
BACKUP = FORMAT_1 / "backup.zip"
# The worked cases that its accepted versions hold.
ACCEPTED = {
    ("FR", "paints"): "paints-own-figures",
    ("DE", "polystyrene"): "polystyrene-own-figures",
    ("NO", "polystyrene"): "polystyrene-defaults",
    ("IE", "paints"): "paints-aggregated",
}
# Of paints-own-figures in 2020, in the worked cases: from 1 509 461 € to 2 121 387 € of 2000.
FIRST_FURTHER_STEP = "from 4.59 kt to 4.40 kt a year costs a further {cost} a year"


def assert_the_same_figures(site):
    site.run("export", "all.xlsx")
    table = pd.read_excel(site.folder / "all.xlsx", "By Party").set_index("year")
    found = dict(list(table.groupby(["party", "sector"])))
    assert found.keys() == ACCEPTED.keys()
    for whose, name in ACCEPTED.items():
        for year, wanted in expected(name)["years"].items():
            keys = ("emissions", "emissions_ci", "annual_cost", "annual_cost_sd")
            assert_holds(found[whose].loc[int(year)], {key: wanted[key] for key in keys})


@pytest.mark.slow
def test_the_first_format_opens_with_the_same_figures(restored_folder):
    site = Installation(restored_folder)
    assert_the_same_figures(site)
    with site.serving("serve"):
        expert = Visitor(site.port).sign_in("fr@example.org", PASSWORD)
        assert "Très bien" in text_of(expert.get("/rounds/1/FR/paints/comments/"))
        curve = text_of(expert.get("/rounds/1/FR/paints/curve/?version=1&ceiling=4396.5"))
        assert FIRST_FURTHER_STEP.format(cost="612 k€") in curve
        site.run("backup", "while-running.zip")
    tables = backup_tables(site.folder / "while-running.zip")
    assert len(tables["questionnaires.version.jsonl"]) == 6
    assert "never overwrites" in site.run("restore", BACKUP, status=1)


@pytest.mark.parametrize(
    "arguments",
    [
        ["workbook.xlsx"],
        slow(["answers.csv"]),
        slow(["answers.csv", "--sector", FORMAT_1 / "sector.toml"]),
    ],
)
def test_files_of_the_first_format_give_the_same_figures(tmp_path, arguments):
    name, *options = arguments
    printed = Installation(tmp_path).run("calculate", FORMAT_1 / name, *options, "--format", "json")
    assert_holds(json.loads(printed), expected("paints-own-figures"))


@pytest.mark.slow
def test_the_second_format_opens_with_the_same_figures(tmp_path):
    """Poland's paints are a worked case in złoty of 2024, at 4 for a euro."""
    site, wanted = Installation(tmp_path), expected("paints-own-figures")["years"]["2020"]
    site.run("restore", FORMAT_2 / "backup.zip")
    site.run("export", "all.csv")
    results = pd.read_csv(tmp_path / "all.csv").query("year == 2020").groupby("pollutant")
    assert_holds(results["emissions"].sum(), {"NMVOC": wanted["emissions"], "NOx": 12})
    costs = [results["annual_cost"].sum()["NMVOC"]]
    for name in ("workbook.xlsx", "answers.csv"):
        upload = files.read((FORMAT_2 / name).read_bytes())
        questionnaire = Questionnaire(PAINTS.sector, upload.origin.terms)
        found = evaluate(questionnaire, interpret(upload, questionnaire).texts)
        costs.append(float(found.years[2020].total.annual_cost))
    assert costs == pytest.approx([wanted["annual_cost"] * 1.659] * 3)
    assert loader.load(FORMAT_2 / "sector.toml").combination("01 00 01").recovered_share == 25
    with site.serving("serve"):
        secretariat = Visitor(site.port).sign_in("secretariat@example.org", PASSWORD)
        curve = text_of(secretariat.get("/rounds/1/curve/?party=PL&year=2020&ceiling=4396.5"))
    assert FIRST_FURTHER_STEP.format(cost="1.02 M€") in curve


@pytest.mark.slow
def test_a_site_moves_from_sqlite_to_postgresql(tmp_path, restored_folder):
    with scratch_database(tools.postgres_url()) as url:
        old, new = Installation(restored_folder), Installation(tmp_path / "new", DATABASE_URL=url)
        old.run("backup", tmp_path / "sqlite.zip")
        new.run("restore", tmp_path / "sqlite.zip")
        new.run("backup", tmp_path / "postgresql.zip")
        assert backup_tables(tmp_path / "postgresql.zip") == backup_tables(tmp_path / "sqlite.zip")
        assert_the_same_figures(new)
        # A new row needs the sequences to have moved past the restored ones.
        new.run("create-secretariat", "second@example.org")


@pytest.mark.slow
def test_a_damaged_backup_restores_nothing_and_blocks_no_later_one(tmp_path):
    site = Installation(tmp_path)
    with ZipFile(BACKUP) as whole, ZipFile(tmp_path / "short.zip", "w") as short:
        for name in whole.namelist():
            short.writestr(name, b"" if name == "questionnaires.event.jsonl" else whole.read(name))
    assert "Nothing was restored" in site.run("restore", "short.zip", status=1)
    assert "Restored 3 accounts, 1 round, 6 versions" in site.run("restore", BACKUP)


@pytest.mark.slow
def test_a_backup_does_not_replace_another_kind_of_file(tmp_path):
    (tmp_path / "notes.txt").write_text("Mine")
    assert "is not a backup" in Installation(tmp_path).run("backup", "notes.txt", status=2)


@pytest.mark.slow
def test_documents_are_backed_up_one_at_a_time_and_restored_whole(committed_site, tmp_path):
    site, size = committed_site, 2**20
    site.fill()
    # The tests' own quick hash is unknown to a real site.
    site.expert.password = PBKDF2PasswordHasher().encode(PASSWORD, "salt" * 6, iterations=1)
    site.expert.save()
    contents = [b"%PDF" + random.Random(seed).randbytes(size) for seed in range(25)]
    tables = [Table.COUNTRY_PRICES, Table.ACTIVITY, Table.RATES, Table.UNABATED_EF, Table.COSTS]
    for number, content in enumerate(contents):
        document = {"table": tables[number % 5], "name": f"{number}.pdf", "content": content}
        attachments.attach(dossier=site.dossier(), by=site.expert, **document)
    last = site.submit().attachments.last()
    backups.write(tmp_path / "first.zip")  # loads the migrations
    tracemalloc.start()
    backups.write(tmp_path / "site.zip")
    _now, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 15 * size

    with scratch_database(tools.postgres_url()) as url:
        for name, variables in (("sqlite", {}), ("postgresql", {"DATABASE_URL": url})):
            restored = Installation(tmp_path / name, **variables)
            restored.run("restore", tmp_path / "site.zip")
            restored.run("backup", "again.zip")
            before, after = map(
                backup_tables, (tmp_path / "site.zip", tmp_path / name / "again.zip")
            )
            for table in ("attachment", "attachmentcontent", "attachment_versions"):
                key = f"questionnaires.{table}.jsonl"
                assert (after[key], len(after[key])) == (before[key], 25)
            with restored.serving("serve"):
                expert = Visitor(restored.port).sign_in(site.expert.email, PASSWORD)
                assert expert.get(site.url("document", last.pk)).content == contents[-1]


def test_a_backup_is_told_from_a_workbook():
    assert [backups.is_backup(path) for path in (BACKUP, FORMAT_1 / "workbook.xlsx")] == [
        True,
        False,
    ]


def test_a_backup_that_is_not_there_is_named(db, tmp_path):
    with pytest.raises(RefusedError, match=r"absent\.zip cannot be read: No such file"):
        backups.restore(tmp_path / "absent.zip")


@pytest.mark.parametrize("later", [{"format": 99}, {"migrations": [["sectors", "9999_later"]]}])
def test_a_backup_of_a_later_release_is_refused(db, tmp_path, later):
    parts = parts_of(BACKUP.read_bytes())
    parts["manifest.json"] = json.dumps(json.loads(parts["manifest.json"]) | later)
    (tmp_path / "later.zip").write_bytes(zipped(parts))
    with pytest.raises(RefusedError, match="comes from a newer release"):
        backups.restore(tmp_path / "later.zip")
