"""Programs written against an earlier release keep working.

`data/released-names.txt` has each released module with its public names. Pages and forms are not
among them, since programs reach those through their routes.
"""

import dataclasses
import subprocess
import sys
import warnings
from decimal import Decimal
from importlib import import_module
from io import BytesIO
from zipfile import ZipFile

import openpyxl
import pytest
from django.utils import timezone

from tests.support.answers import DATA
from tests.support.workbooks import zipped

RELEASED = [line.split() for line in (DATA / "released-names.txt").read_text().splitlines()]


@pytest.fixture
def old():
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        yield import_module


def test_every_released_name_can_be_imported(old):
    missing = [
        f"{module}.{name}"
        for module, *names in RELEASED
        for name in ["__name__", *names]
        if not hasattr(old(module), name)
    ]
    assert missing == []


@pytest.mark.slow
def test_an_old_path_warns_the_program_that_uses_it_and_loads_no_django():
    program = (
        "from questionnaires.exchange.numbers import *; from questionnaires.exchange import files;"
        "from sys import modules;"
        "print(read_number('1,5').value, files.read.__module__, 'django' in modules)"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout.split() == ["1.5", "questionnaires.importing.files", "False"]
    assert "<string>:1: DeprecationWarning: questionnaires.exchange.numbers is now" in done.stderr


def test_setting_a_name_at_its_old_path_takes_effect(old, monkeypatch):
    monkeypatch.setattr(old("questionnaires.exchange.archives"), "MOST_FILES", 7)
    assert import_module("questionnaires.importing.archives").MOST_FILES == 7


def test_a_name_that_never_was_is_still_an_error(old):
    for module in ("questionnaires.exchange.numbers", "questionnaires.method.money"):
        assert not hasattr(old(module), "nothing")
    with pytest.raises(ModuleNotFoundError):
        old("questionnaires.exchange.nothing")


def test_renamed_classes_attributes_and_arguments_keep_their_old_names(old, site):
    money, emissions = old("questionnaires.method.money"), old("questionnaires.method.emissions")
    total = site.fill().draft.assessment.years[2020].total
    assert total.footing == money.Footing("NMVOC", 2000, Decimal(4))
    fields = {field.name: getattr(total, field.name) for field in dataclasses.fields(total)}
    fields["footing"] = fields.pop("result_basis")
    assert emissions.Outcome(**fields) == total
    piles = old("questionnaires.services.piles")
    pile = piles.begin(by=site.expert, round_=site.round, uploads=[("a.pdf", b"%PDF")])
    piles.step(pile=pile)
    assert old("questionnaires.models").Pile.objects.get().stage == "checked"


def test_functions_that_the_product_no_longer_uses_still_work(old, site):
    weighted_total = old("questionnaires.method.maybe").weighted_total
    assert weighted_total(map(Decimal, (2, 3)), map(Decimal, (10, 100))) == 320
    assert old("questionnaires.exchange.translated").may_be_translated("taux")

    before = timezone.now()
    dossier = site.fill()
    changed_since = old("questionnaires.services.history").changed_since
    assert ("activity", "01", 2020) in changed_since(dossier, before)
    assert changed_since(dossier, timezone.now()) == set()
    assessment = dossier.draft.assessment
    assert old("questionnaires.services.review").outliers(assessment, [assessment] * 4) == []
    stored_results = old("questionnaires.exchange.stored_results")
    blank = site.dossier("polystyrene").draft.assessment
    stored = stored_results.as_stored(blank, stored_results.write(assessment))
    assert blank.errors
    assert (stored.errors, stored.years) == ([], assessment.years)

    content = (DATA / "format-1" / "workbook.xlsx").read_bytes()
    budget = old("questionnaires.exchange.workbook.cells").Budget(ZipFile(BytesIO(content)))
    sheets = dict(old("questionnaires.exchange.workbook.xlsx").sheets(content, budget))
    assert list(sheets) == openpyxl.load_workbook(BytesIO(content), read_only=True).sheetnames


def test_the_sheets_of_an_ods_file_are_still_given_by_name(old):
    names = 'xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0"'
    content = zipped({"content.xml": f'<a {names}><t:table t:name="Mine"/></a>'})
    budget = old("questionnaires.exchange.workbook.cells").Budget(ZipFile(BytesIO(content)))
    assert dict(old("questionnaires.exchange.workbook.ods").sheets(budget)) == {"Mine": {}}
