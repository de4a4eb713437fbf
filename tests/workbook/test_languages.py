"""A workbook made in one language, and read or recalculated in another."""

import re
from dataclasses import replace
from functools import cache
from gettext import NullTranslations

import pytest

from egtei_site import language
from egtei_site.language import _, catalogues, speaking
from questionnaires.method.answers import Address
from questionnaires.workbook import marks, writer
from tests.support import other_money, pseudo
from tests.support.answers import COVER, DATA, PAINTS, POLYSTYRENE, case, filled, keyed, read
from tests.support.effort import slow_except
from tests.support.workbooks import opened, saved

LANGUAGES = ("en", "fr", "ru", pseudo.CODE)
# Its translator breaks every rule that a spreadsheet has.
CARELESS = "cs"
RATES = {"aggregated_rate-00.00-2000": "40", "aggregated_rate-01.00-2000": "60"}
CHOICES = {"rates_table": "aggregated", "verdict-investments": "commented"}
CASES = {
    "choices": (PAINTS, case("paints-own-figures") | keyed(RATES | CHOICES)),
    "zloty": other_money.CASES["paints"],
    "gaps": (POLYSTYRENE, case("polystyrene-defaults") | keyed({"activity-01-2010": "abc"})),
}
# A round's name may look like a figure that was typed over a result.
NUMBERED = replace(COVER, round_name="2026", status="", invented=True)


class Careless(NullTranslations):
    def gettext(self, message):
        return f'"{message}", & ' + "x" * (300 if len(message) > 16 else 0)

    def pgettext(self, context, message):
        return {"sheet": "'The [same]: name*?/\\ for each of the sheets'", "unit": message}.get(
            context, "?"
        )


@pytest.fixture(autouse=True)
def _languages(pseudo_language, monkeypatch):
    usual = catalogues.read
    monkeypatch.setitem(language.LANGUAGES, CARELESS, CARELESS)
    careless = (CARELESS, catalogues.SITE)
    monkeypatch.setattr(
        catalogues, "read", lambda *wanted: Careless() if wanted == careless else usual(*wanted)
    )


@cache
def made(code, name="choices"):
    with speaking(code):
        return writer.write(*CASES[name], NUMBERED)


def cell_of(book, content, key):
    place = read(content).places[Address.from_key(key)]
    sheet, cell = re.fullmatch("sheet “(.*)”, cell (.*)", place).groups()
    return book[sheet][cell]


def cells(book):
    shown = (sheet for sheet in book if sheet.sheet_state == "visible")
    return [c for sheet in shown for row in sheet.iter_rows() for c in row if c.value is not None]


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("written_in", slow_except([*LANGUAGES, CARELESS], "ru"))
def test_a_workbook_gives_the_same_answers_in_every_language(written_in, name):
    questionnaire, texts = CASES[name]
    for read_in in LANGUAGES:
        with speaking(read_in):
            contents = read(made(written_in, name), questionnaire.in_language())
        assert (filled(contents), contents.problems) == (texts, ()), read_in


@cache
def edited(code):
    book = opened(made(code))
    # The same names and label in each, so that the messages can be compared.
    for sheet, english in zip(book, opened(made("en"), read_only=True).sheetnames, strict=True):
        sheet.title = english
    book["6.2.1 Country prices"]["E8"] = 0.03
    book["6.2.3 Activity"]["D11"] = 800_000
    book["6.2.3 Activity"]["L5"] = 2025
    book["Defaults"]["C7"] = 8
    book["By year"]["D6"] = book["Summary"]["B16"] = 5000
    return saved(book)


@pytest.mark.slow
@pytest.mark.parametrize("written_in", slow_except(LANGUAGES, "ru"))
def test_the_same_edits_get_the_same_remarks_in_the_readers_language(written_in):
    ours, english, said = edited(written_in), edited("en"), {}
    for read_in in LANGUAGES:
        with speaking(read_in):
            found, wanted = (read(content, PAINTS.in_language()) for content in (ours, english))
        assert (found.texts, found.problems) == (wanted.texts, wanted.problems)
        said[read_in] = [problem.message for problem in found.problems]
    assert len(said["en"]) == 6
    names = opened(english, read_only=True).sheetnames
    assert pseudo.unmarked(said[pseudo.CODE], names) == []


def test_a_changed_unit_is_converted_and_exchanged_labels_are_refused():
    content = made(pseudo.CODE)
    book = opened(content)
    investment = cell_of(book, content, "investment-01.00.01")
    investment.value /= 1000
    investment.parent["D5"] = pseudo.garbled("Investment, k€").replace("к€", "k€")
    one, other = (cell_of(book, content, f"price-{name}") for name in ("wages", "steam"))
    one, other = one.offset(0, -3), other.offset(0, -3)
    one.value, other.value = other.value, one.value
    contents = read(saved(book))
    assert keyed({"investment-01.00.01": "1150000"}).items() <= contents.texts.items()
    assert contents.disputed == keyed({"price-wages": "", "price-steam": ""}).keys()


def test_a_workbook_loads_after_its_translation_has_changed(monkeypatch):
    content = made(pseudo.CODE)
    monkeypatch.setattr(language, "catalogue", lambda _code: NullTranslations())
    with speaking(pseudo.CODE):
        assert _("Results") == "Results"
    contents = read(content)
    assert (filled(contents), contents.problems) == (CASES["choices"][1], ())


def test_without_its_recorded_words_a_workbook_is_read_by_its_language():
    book = opened(made(pseudo.CODE))
    del book["Edition"]
    for cell in cells(book):
        if str(cell.value).startswith(marks.LABELS):
            cell.value = None
    contents = read(saved(book))
    assert (filled(contents), contents.problems) == (CASES["choices"][1], ())


@pytest.mark.slow
@pytest.mark.parametrize("written_in", ["fr", "ru"])
def test_without_any_hidden_mark_the_answers_are_read_by_their_labels(written_in):
    texts = case("paints-own-figures")
    with speaking(written_in):
        book = opened(writer.write(PAINTS, texts, COVER), data_only=True)
    del book["Edition"]
    for cell in cells(book):
        if str(cell.value).startswith("egtei:"):
            cell.value = None
    contents = read(saved(book))
    assert filled(contents) == texts
    assert not any(problem.is_error for problem in contents.problems)


@pytest.mark.parametrize("folder", ["format-1", "format-2"])
@pytest.mark.parametrize("read_in", slow_except(LANGUAGES, "fr"))
def test_an_earlier_workbook_loads_in_every_language(folder, read_in):
    content = (DATA / folder / "workbook.xlsx").read_bytes()
    with speaking(read_in):
        contents = read(content, PAINTS.in_language())
    assert contents.problems == ()
    assert filled(contents) == filled(read(content)) != {}


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_no_text_is_left_unmarked(name):
    book = opened(made(pseudo.CODE, name), data_only=True)
    texts = [cell.value for cell in cells(book) if not str(cell.value).startswith("egtei:")]
    for sheet in book.worksheets[:-1]:
        texts += [sheet.title, sheet.oddFooter.center.text, sheet.oddFooter.right.text]
        for rule in sheet.data_validations.dataValidation:
            texts += [rule.errorTitle, rule.error, rule.formula1]
    for cell in cells(opened(made(pseudo.CODE, name))):
        if cell.data_type == "f":
            texts += re.findall('"([^"]*)"', cell.value)
    shown = [str(text) for text in texts if text != "format" and "egtei:" not in str(text)]
    assert pseudo.unmarked(shown, [t for t in CASES[name][1].values() if len(t) > 2]) == []


@pytest.mark.slow
def test_no_translation_breaks_a_spreadsheets_limits():
    book = opened(made(CARELESS))
    assert len({name.casefold() for name in book.sheetnames}) == len(opened(made("en")).sheetnames)
    assert all(re.fullmatch(r"[^\[\]:*?/\\']{1,31}", name) for name in book.sheetnames)
    formulas = " ".join(cell.value for cell in cells(book) if cell.data_type == "f")
    assert max(map(len, re.findall('"((?:[^"]|"")*)"', formulas))) <= 255
    rules = [rule for sheet in book for rule in sheet.data_validations.dataValidation]
    english = [
        rule for sheet in opened(made("en")) for rule in sheet.data_validations.dataValidation
    ]
    assert len(rules) == len(english)
    assert all(len(rule.errorTitle) <= 32 and len(rule.error) <= 255 for rule in rules)
    assert {rule.formula1.count(",") for rule in rules if rule.type == "list"} == {1, 2}


@pytest.mark.slow
def test_libreoffice_calculates_the_same_in_every_language(libreoffice):
    books = [("en", "choices"), ("fr", "choices"), ("ru", "zloty"), ("en", "zloty")]
    books += [(code, name) for code in (pseudo.CODE, CARELESS) for name in CASES]
    # Saving drops the stored results, so each has to be calculated.
    again = libreoffice.save_again([saved(opened(made(*book))) for book in books])
    english = {name: opened(made("en", name), data_only=True) for name in CASES}
    for (code, name), content in zip(books, again, strict=True):
        found, stored = (opened(item, data_only=True) for item in (content, made(code, name)))
        for sheet, ours, theirs in zip(found, stored, english[name], strict=True):
            for cell in cells([sheet]):
                value, other = (each[cell.coordinate].value for each in (ours, theirs))
                where = code, name, theirs.title, cell.coordinate
                if isinstance(cell.value, str):
                    assert cell.value == value, where
                    assert not isinstance(other, int | float), where
                else:
                    assert cell.value == pytest.approx(other, rel=1e-9, abs=1e-7), where
        questionnaire, texts = CASES[name]
        contents = read(content, questionnaire)
        assert (filled(contents), contents.problems) == (texts, ())
