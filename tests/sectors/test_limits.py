"""Sector files and sectors that are very large, very deep, or full of odd characters."""

from xml.etree.ElementTree import fromstring

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from egtei_site.errors import RefusedError
from egtei_site.language import speaking
from questionnaires.answers import csv_writer
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.models import RoundSector
from questionnaires.services import sector_editions
from questionnaires.workbook import writer
from sectors import bundled, editions, loader
from sectors.translations import texts_of, translated
from tests.support import answers, large_sector
from tests.support.answers import COVER, case, filled, read
from tests.support.workbooks import parts_of
from tests.support.world import client_of, text_of

PAINTS = bundled.bundled_files()["paints"].read_text(encoding="utf-8")
POWERS = """
[[handbook.derivations]]
topic = "a"
title = "a"
formula = "1{}"
unit = "t"
published = 1
rounded_to = 1
source = "1"
""".format("**1" * 100)
FAULTY = {
    "dotted key": ("a" + ".a" * 2000 + "=1", "more than 10 levels"),
    "quoted key": ("[a" + " . '#' . \"'\"" * 5 + "]", "more than 10 levels"),
    "after a string": ('a = """ \\""" #""""\nb' + ".b" * 10 + "=1", "more than 10 levels"),
    "lists": ("a=" + "[" * 5000, "more than 10 levels"),
    "exponent": ("a=1e9999999999999999999", "more than 100 digits"),
    "integer": ("a=0x" + "f" * 5000, "more than 100 digits"),
    "figure": (PAINTS.replace("value = 11,", "value = 1e999999999,"), "the limit is 15"),
    "items": ("a=[" + "1," * 250_000 + "]", "more than 250000 keys"),
    "size": ("#" * (5 * 1024 * 1024 + 1), "larger than 5 MB"),
    "powers": (PAINTS + POWERS * 51, "5000 powers in all"),
    "formulas": (PAINTS + POWERS.replace("**", " +") * 3400, "1000000 characters"),
}


@pytest.mark.parametrize("kind", FAULTY)
def test_a_file_past_a_limit_is_told_which(kind):
    text, fault = FAULTY[kind]
    with pytest.raises(loader.SectorFileError, match=fault):
        loader.parse(text.encode(), name="")


@pytest.mark.parametrize("quotes", ['"', "'", '"""', "'''"])
def test_dots_and_brackets_in_texts_and_comments_do_not_count(quotes):
    text = "a." * 20 + "[" * 20 + "1" * 101
    content = f"name = {quotes}{text}{quotes} # {text}".encode()
    assert loader.read_toml(content, name="") == {"name": text}


def test_a_zero_with_a_vast_exponent_is_a_plain_zero():
    text = PAINTS.replace("investment = { value = 0,", "investment = { value = 0e-999999999,", 1)
    assert text != PAINTS
    assert str(loader.parse(text.encode(), name="").combinations[0].investment.value) == "0"


def test_only_the_first_hundred_faults_are_listed():
    with pytest.raises(loader.SectorFileError) as raised:
        loader.parse(b"combinations=[" + b"{}," * 500 + b"]", name="")
    assert len(raised.value.faults) == 100


ODD = "\x01\x0b\x1f\r\x7f\x85\ufffe\uffff"


def odd_paints():
    """With such characters in the middle of every text, every translation and a unit."""
    data = translated(loader.as_data(answers.PAINTS.sector), lambda t: f"{t[:1]}{ODD}{t[1:]}x")
    data["translations"] = {"ru": {text: f"я{text}" for text in texts_of(data)}}
    price = {"value": 1, "unit": f"€/{ODD}x", "source": "1"}
    data["prices"] += ({"code": "odd", "name": data["name"], "default": price},)
    return loader.parse(loader.as_toml(data).encode(), name="")


def assert_well_formed(content):
    for name, part in parts_of(content).items():
        if name.endswith(".xlsx"):
            assert_well_formed(part)
        else:
            fromstring(part)


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "ru"])
def test_control_characters_damage_no_download(language):
    questionnaire = Questionnaire(odd_paints(), answers.PAINTS.terms)
    texts = case("paints-own-figures")
    with speaking(language):
        workbook = writer.write(questionnaire, texts, COVER)
    assert_well_formed(workbook)
    for content in (workbook, csv_writer.write(questionnaire, texts, COVER)):
        contents = read(content, questionnaire)
        assert (filled(contents), contents.problems) == (texts, ())


@pytest.mark.slow
def test_control_characters_damage_no_report_or_export(site):
    stored = editions.store(odd_paints().model_copy(update={"edition": 9}))
    RoundSector.objects.filter(slug="paints").update(sector=stored)
    type(site.round).objects.update(name=f"Round{ODD}1")
    site.accepted()
    for page in (
        "report.docx",
        "report/FR.docx",
        "consolidated.xlsx",
        "iamc.xlsx",
        "curve/?download",
    ):
        assert_well_formed(
            client_of(site.secretariat).get(f"/rounds/{site.round.pk}/{page}").content
        )


def upload(site, data):
    file = SimpleUploadedFile("a.toml", loader.as_toml(data).encode())
    return text_of(
        client_of(site.secretariat).post("/sectors/upload/", {"file": file}, follow=True)
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "fault"),
    [
        ((7, 43), "at most 300 combinations, and this one has 301"),
        ((1, 2, 21), "at most 20 prices"),
    ],
)
def test_a_new_sector_has_a_largest_size(site, tmp_path, size, fault):
    data, path = large_sector.of_size(*size), tmp_path / "a.toml"
    assert fault in upload(site, data)
    path.write_text(loader.as_toml(data), encoding="utf-8")
    with pytest.raises(CommandError, match=fault):
        call_command("load_sectors", path)
    copy = sector_editions.create(by=site.secretariat, data=large_sector.of_size(1, 2))
    with pytest.raises(RefusedError, match=fault):
        sector_editions.change(by=site.secretariat, copy=copy, revision=0, data=data)
    copy.toml = loader.as_toml(data)
    assert fault in sector_editions.preview(copy).faults[0]


@pytest.mark.slow
def test_a_larger_sector_that_is_stored_still_opens_and_can_be_corrected(site, tmp_path):
    data, path = large_sector.of_size(7, 43), tmp_path / "a.toml"
    path.write_text(loader.as_toml(data), encoding="utf-8")
    editions.store(loader.load(path))
    call_command("load_sectors", path)
    copy = sector_editions.revise(by=site.secretariat, slug="panels")
    sector_editions.change(by=site.secretariat, copy=copy, revision=0, data=data | {"name": "New"})
    copy.refresh_from_db()
    assert sector_editions.publish(by=site.secretariat, copy=copy, revision=1).name == "New"


def test_the_editor_names_its_limit_on_pairs_of_measures(site):
    data = large_sector.of_size(1, 20)
    data["primary_measures"] = [{"code": f"{n:02}", "name": "A measure"} for n in range(21)]
    sector_editions.create(by=site.secretariat, data=data)
    page = client_of(site.secretariat).get("/sectors/panels/next/01/", follow=True)
    assert "at most 400 pairs" in text_of(page)
