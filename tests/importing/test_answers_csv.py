"""The answers table as a CSV file: written, read back, saved otherwise or damaged."""

import contextlib
import csv
import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from questionnaires.answers import csv_writer
from questionnaires.answers.evaluation import evaluate
from questionnaires.importing import files
from questionnaires.importing.limits import LARGEST_FILE, MOST_ROWS, UnreadableFileError
from questionnaires.importing.uploads import currency_in
from questionnaires.method.answers import Address
from questionnaires.method.money import EURO
from tests.support.answers import (
    COVER,
    PAINTS,
    QUESTIONNAIRES,
    case,
    case_file,
    filled,
    keyed,
    random_answers,
    read,
)
from tests.support.effort import examples, slow_except

CLEAN = case_file("paints-own-figures").read_text(encoding="utf-8")
ROWS = list(csv.reader(io.StringIO(CLEAN)))
HEADER = "field,code,year,value\n"


def table(rows, **dialect):
    output = io.StringIO()
    csv.writer(output, **dialect).writerows(rows)
    return output.getvalue().encode()


def with_column(index, change):
    return [ROWS[0], *([*r[:index], change(r[index]), *r[index + 1 :]] for r in ROWS[1:])]


def only_digits(change):
    return lambda text: change(text) if re.fullmatch("[-0-9. ]+", text) else text


VARIANTS = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "tabs": table(ROWS, delimiter="\t"),
    "decimal commas": table(
        with_column(3, only_digits(lambda t: t.replace(".", ","))), delimiter=";"
    ),
    "old Mac line ends": table(ROWS, lineterminator="\r"),
    "all quoted": table(ROWS, quoting=csv.QUOTE_ALL),
    "capitals": table([[r[0].upper(), r[1].upper(), *r[2:]] for r in ROWS]),
    "column order": table([row[::-1] for row in ROWS]),
    "a title": table([["Our answers", "", "", ""], [], *ROWS]),
    "sep line": b"sep=;\n" + table(ROWS, delimiter=";"),
    "empty rows": table([r for row in ROWS for r in (row, [], ["", "", " ", ""])]),
    "a column of notes": table([[*ROWS[0], "note"], *([*row, "ok"] for row in ROWS[1:])]),
    "codes as numbers": table(with_column(1, only_digits(lambda t: str(int(t.replace(" ", "")))))),
    "codes joined": table(with_column(1, lambda text: text.replace(" ", ""))),
    "codes with hyphens": table(with_column(1, lambda text: text.replace(" ", "-"))),
    "years as floats": table(with_column(2, only_digits(lambda text: f"{text}.0"))),
    "whole lines in quotes": table([[line] for line in CLEAN.splitlines()]),
    "whole lines beside empty cells": "".join(f"{x};;\n" for x in CLEAN.splitlines()).encode(),
    "a second header": table([*ROWS[:9], *(row[::-1] for row in (ROWS[0], *ROWS[9:]))]),
    "years of sources": table([[*ROWS[0], "source"], *([*row, "2019"] for row in ROWS[1:])]),
    "an answer twice": table([*ROWS, ROWS[1]]),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_a_file_saved_another_way_gives_the_clean_result(name):
    contents = read(VARIANTS[name])
    assert not [problem for problem in contents.problems if problem.is_error]
    assert filled(contents) == case("paints-own-figures")


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1252", "Enquête annuelle, coût en €"),
        ("cp1251", "Данные национальной статистики"),
        ("cp1250", "Průměr tří nabídek"),
        ("cp1250", "Średnia z trzech ofert, źródło własne"),
        ("cp1253", "Μέσος όρος τριών προσφορών"),
        ("cp1254", "Üç teklifin ortalaması, kaynağı"),
        ("cp1257", "Trijų pasiūlymų vidurkis"),
    ],
)
def test_a_code_page_is_read_and_named(encoding, words):
    contents = read(f'{HEADER}remarks,activity,,"{words}"\n'.encode(encoding))
    assert contents.texts == keyed({"remarks-activity": words})
    assert f"Windows-{encoding[2:]}" in contents.problems[0].message


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("activity,01,2000,5\nactivity,1,2000,6", "“5” (row 2); “6” (row 3)"),
        ("activity,03,2000,5", "no code “03” for “activity”. Use one of: 01, 02. (row 2)"),
        ("activity,01,2003,5", "not asked for 2003"),
        ("activity,01,soon,5", "“soon” is not a year. Write it like 2005. (row 2)"),
        ("application_rate,01 01 01,2000,5", "ask the secretariat to add it. (row 2)"),
        ("application_rate,01/01/2000,2000,5", "“01/01/2000” is a date"),
        (",01,2000,5", "The row has no field. Name one, or remove the row. (row 2)"),
        ("colour,01,2000,5", "“colour” is not a field"),
        ("price,electricity,,0,094", "with “094” left over"),
    ],
)
def test_a_faulty_row_is_named_and_not_taken(rows, message):
    contents = read((HEADER + rows).encode())
    assert message in contents.problems[0].message
    assert not contents.texts


def test_a_choice_of_table_is_passed_over_where_there_is_only_one():
    contents = read(f"{HEADER}rates_table,,,detailed".encode(), QUESTIONNAIRES["polystyrene"])
    assert (contents.texts, contents.problems) == ({}, ())


def test_blank_space_and_zero_stay_apart_in_and_out():
    rows = "activity,01,2000,\nactivity,01,2005, \nactivity,01,2010,0"
    texts = read((HEADER + rows).encode()).texts
    assert list(texts.values()) == ["", "", "0"]
    written = csv_writer.write(PAINTS, texts, COVER).decode()
    assert "activity,01,2005,\r\n" in written
    assert "activity,01,2010,0\r\n" in written


def test_the_rest_of_a_file_settles_two_readings():
    rows = "field;code;year;value\nactivity;01;2000;15.000\nprice;wages;;{}"
    address = Address("activity", "01", 2000)
    found = [read(rows.format(wage).encode()).texts[address] for wage in ("25,9", "25.9", "26")]
    assert found == ["15000", "15", "15.000"]


@pytest.mark.parametrize("seed", slow_except(range(5), 0))
@pytest.mark.parametrize("slug", QUESTIONNAIRES)
def test_download_then_upload_changes_nothing(slug, seed):
    questionnaire = QUESTIONNAIRES[slug]
    texts = random_answers(questionnaire, seed)
    contents = read(csv_writer.write(questionnaire, texts, COVER), questionnaire)
    assert (filled(contents), contents.problems) == (texts, ())


@pytest.mark.parametrize("text", ["=1+1", "+1", "-x", "@cmd"])
def test_a_text_cannot_run_as_a_formula(text):
    written = csv_writer.write(PAINTS, keyed({"remarks-activity": text}), COVER)
    assert f"remarks,activity,,'{text}\r\n" in written.decode()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "a PDF document"),
        (b"field,code,year,value,value\n", "Two columns are called “value”"),
        (HEADER.encode("utf-16")[:-1], "The text in this file is damaged"),
        (b"name,town\nA,B", "no header row"),
        (bytes(range(256)) * 4, "neither a workbook nor a text file"),
        (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (f'{HEADER}remarks,rates,,"open\nactivity,01,2000,5\n'.encode(), "never closed"),
        (b" " * (LARGEST_FILE + 1), "larger than 5 MB"),
        ((HEADER + "price,wages,,1\n" * MOST_ROWS).encode(), "more than 20000 rows"),
        (f"{HEADER}remarks,rates,,{'x' * 40_000}".encode(), "more than 32767 characters"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_any_other_file_is_told_what_it_is(content, message):
    with pytest.raises(UnreadableFileError, match=message):
        files.read(content)


@pytest.mark.slow
@examples(400)
@given(st.lists(st.tuples(st.integers(0, len(CLEAN)), st.binary(max_size=6)), max_size=6))
def test_a_damaged_file_gives_answers_or_located_problems(damage):
    content = CLEAN.encode()
    for at, junk in damage:
        content = content[:at] + junk + content[at + 2 :]
    with contextlib.suppress(UnreadableFileError):
        contents = read(content)
        assert all("row" in problem.message for problem in contents.problems)
        assert all(problem.address for problem in evaluate(PAINTS, contents.texts).problems)


def test_a_decimal_comma_does_not_hide_in_a_spare_column():
    contents = read(b"field,code,year,value,source\nprice,steam,,0.021\nprice,wages,,14,5")
    assert contents.texts == keyed({"price-steam": "0.021"})
    assert "“5” left over" in contents.problems[0].message


def test_units_in_a_column_or_a_title_are_converted_and_said():
    rows = "activity,01,2000,450,kt\nprice,electricity,,94,€/MWh\nactivity_ci,01,2000,5,kt"
    contents = read(f"field,code,year,value,unit\n{rows}".encode())
    assert contents.texts == keyed({"activity-01-2000": "450000", "price-electricity": "0.094"})
    assert [problem.is_error for problem in contents.problems] == [False, False, True]
    titled = read(f"Activity in kt\n{HEADER}activity,01,2000,450\nprice,wages,,30".encode())
    assert titled.texts == keyed({"activity-01-2000": "450000", "price-wages": "30"})


def test_numbers_in_another_column_are_named():
    [problem] = read(b"field;code;year;value;ci\nactivity;01;2000;450000;5").problems
    assert "column “ci” are not read" in problem.message


def test_the_download_survives_a_german_spreadsheet_or_says_that_it_did_not():
    written = csv_writer.write(PAINTS, case("paints-own-figures"), COVER).decode("utf-8-sig")

    def saved_again(grouped):
        rows = csv.reader(io.StringIO(written))
        ungrouped = (
            [c.replace(".", "") if re.fullmatch(grouped, c) else c for c in r] for r in rows
        )
        return read(table(ungrouped, delimiter=";"))

    # LibreOffice takes a point before exactly three digits for thousands; Excel also before more.
    assert filled(saved_again(r"\d+\.\d{3}")) == case("paints-own-figures")
    with pytest.raises(UnreadableFileError, match="decimal points for marks between thousands"):
        saved_again(r"\d+\.\d{3,}")


def test_a_cell_too_many_between_semicolons_is_not_blamed_on_a_comma():
    [problem] = read(b"field;code;year;value\nactivity;01;2000;5;about").problems
    assert "with “about” left over. Remove what is not an answer." in problem.message


def test_a_number_with_a_wrong_symbol_keeps_its_unit_and_is_not_converted():
    contents = read("field,code,year,value,unit\ninvestment,01 01 00,,5 %,k€".encode())
    assert contents.texts == keyed({"investment-01.01.00": "5 % k€"})


def test_a_file_that_names_the_currency_without_a_rate_keeps_the_questionnaires():
    zloty = evaluate(PAINTS, keyed({"currency": "PLN", "exchange_rate": "4"})).questionnaire
    assert (
        currency_in(files.read(f"{HEADER}currency,,,PLN".encode()), zloty) == zloty.currency != EURO
    )
