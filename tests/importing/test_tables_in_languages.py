"""A table that is copied in one language gives the same answers in any other."""

import csv
import io
from dataclasses import replace
from decimal import Decimal
from itertools import product

import openpyxl
import pytest

from egtei_site.language import _, conventions, speaking
from questionnaires.answers import csv_writer
from questionnaires.answers.grid_tools import GridAnswers
from questionnaires.answers.table_layout import GridTotal, grids
from questionnaires.forms.page_grid import page_grid
from questionnaires.importing import files, units
from questionnaires.importing.labelled import pasting
from questionnaires.importing.labelled.facts import Fact, Role
from questionnaires.importing.labelled.vocabulary import Vocabulary
from questionnaires.importing.limits import LARGEST_FILE, MEGABYTE
from questionnaires.importing.uploads import interpret
from questionnaires.method.answers import Field
from questionnaires.method.display import exact, plain
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import Question, Table
from questionnaires.method.terms import DOCUMENT_TERMS
from questionnaires.workbook import writer
from sectors import bundled, loader
from tests.support import pseudo
from tests.support.answers import COVER, PAINTS, POLYSTYRENE, case, filled, keyed, random_answers
from tests.support.effort import slow, slow_except
from tests.support.workbooks import saved

pytestmark = pytest.mark.usefixtures("pseudo_language")

CODES = ("en", "fr", "ru", pseudo.CODE)
CARS = Questionnaire(loader.load(bundled.bundled_files()["car-coating"]), DOCUMENT_TERMS)


def figures(questionnaire):
    """Every figure differs from its default, so that a default which is read shows."""
    texts = random_answers(questionnaire, "languages")
    for group in (group for groups in questionnaire.rate_groups.values() for group in groups):
        if not texts.get((column := group.column(2005))[0]):
            texts |= {column[0]: "66.5", column[1]: "33.5"}
    for address, question in questionnaire.questions.items():
        if question.default and address.field in (Field.PRICE, Field.UNABATED_EF):
            texts[address] = plain(round(question.default * Decimal("1.01"), 5))
    questions = questionnaire.questions
    return {a: text for a, text in texts.items() if questions[a].is_number and text}


def as_on_the_page(questionnaire, table, texts, has_inputs=False):
    grid = page_grid(grids(questionnaire)[table], has_inputs=has_inputs)
    grid_answers = GridAnswers(questionnaire, texts)

    def shown(cell):
        if isinstance(cell, Question):
            return grid_answers.shown(cell.address)
        if isinstance(cell, GridTotal):
            return grid_answers.total(cell)
        return cell if isinstance(cell, str) else exact(cell)

    groups = [text for name, count in grid.groups for text in (name, *[""] * (count - 1))]
    return [
        *([[grid.row_title, *groups]] if groups else []),
        ["" if groups else grid.row_title, *(column.title for column in grid.columns)],
        *(
            [" · ".join(filter(None, (row.code, row.name))), *map(shown, row.cells)]
            for row in grid.rows
        ),
    ]


def as_in_the_workbook(questionnaire, texts):
    """The visible cells of each table, with its title."""
    content = writer.write(questionnaire, texts, COVER)
    book, found = openpyxl.load_workbook(io.BytesIO(content), data_only=True), {}
    for table, grid in grids(questionnaire).items():
        sheet = next(sheet for sheet in book if sheet.title.startswith(f"{grid.number} "))
        rows = [[cell.value for cell in row] for row in sheet.iter_rows()]
        marks = next(n for n, row in enumerate(rows) if "egtei:" in str(row[3:]))
        header = rows[marks - (2 if grid.groups else 1) : marks]
        title = next(cell for row in rows for cell in row if cell)
        body = rows[marks + 1 : marks + 1 + len(grid.rows)]
        found[table] = [[title], [], *([row[0], *row[2:]] for row in (*header, *body))]
    return found


def as_text(rows, delimiter):
    def text(cell):
        return exact(Decimal(str(cell))) if isinstance(cell, int | float) else cell

    output = io.StringIO()
    csv.writer(output, delimiter=delimiter).writerows(map(text, row) for row in rows)
    return output.getvalue()


def as_workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return saved(book)


@pytest.mark.slow
@pytest.mark.parametrize(
    "blank", [PAINTS, slow(CARS), slow(POLYSTYRENE)], ids=["paints", "cars", "one row"]
)
@pytest.mark.parametrize("source", ["page", "form", "workbook"])
@pytest.mark.parametrize("made_in", slow_except(CODES, "ru"))
def test_a_copied_table_pastes_and_loads_in_every_language(blank, source, made_in):
    texts = figures(blank)
    with speaking(made_in):
        asked = blank.in_language()
        if source == "workbook":
            tables = as_in_the_workbook(asked, texts)
        else:
            has_inputs = source == "form"
            tables = {t: as_on_the_page(asked, t, texts, has_inputs) for t in asked.table_numbers}
        copies = {
            table: (as_text(rows, "\t"), as_text(rows, ";").encode(), as_workbook(rows))
            for table, rows in tables.items()
        }
    for language, (table, (block, *contents)) in product(CODES, copies.items()):
        with speaking(language):
            asked = blank.in_language()
            grid = grids(asked)[table]
            cells = [address for row in grid.rows for address in row.addresses]
            wanted = {address: texts[address] for address in cells if address in texts}
            if not wanted:
                continue
            paste = pasting.place(block, GridAnswers(asked, {}), grid, cells[-2 % len(cells)])
            loaded = [interpret(files.read(content), asked, table) for content in contents]
        assert not paste.needs_choice, (language, table, paste.placements[0].problems)
        for found in (paste.placements[0], *loaded):
            assert (filled(found), found.problems) == (wanted, ()), (language, table)


@pytest.mark.parametrize("made_in", slow_except(CODES, "fr"))
def test_defaults_and_totals_are_never_answers(made_in):
    with speaking(made_in):
        asked = PAINTS.in_language()
        tables = {table: as_on_the_page(asked, table, {}) for table in asked.table_numbers}
        for rows in tables.values():
            rows[:] = [["100" if cell == "–" else cell for cell in row] for row in rows]
        contents = {table: as_text(rows, ";").encode() for table, rows in tables.items()}
    for language, (table, content) in product(CODES, contents.items()):
        with speaking(language):
            for meant in (table, None):
                assert filled(interpret(files.read(content), PAINTS, meant)) == {}, table


@pytest.mark.parametrize("language", CODES)
def test_a_heading_of_defaults_is_known_even_alone(language):
    with speaking(language):
        columns = [c for grid in grids(PAINTS.in_language()).values() for c in grid.columns]
    for column in (column for column in columns if column.default_of):
        labels = map(Vocabulary(PAINTS).label, (column.group, column.title))
        assert Role.DEFAULT in {label.facts.get(Fact.ROLE) for label in labels}, column


@pytest.mark.parametrize("language", CODES)
def test_a_unit_reads_back_as_it_is_shown(language):
    symbols = (
        "t/y",
        "kt/y",
        "k€",
        "M€/y",
        "€/kWh",
        "€/GJ",
        "€/h",
        "€/l",
        "mg/m³",
        "kg/car",
        "bus/y",
    )
    for symbol in symbols:
        with speaking(language):
            shown = conventions.unit(symbol)
        assert [units.factor(unit, symbol) for unit in units.split_unit(f"X, {shown}")[1]] == [1]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (
            "Installation de référence;Activité 2005 (kt/an);IC %\n01;1,5;12\nTotal;1,5;",
            {"activity-01-2005": "1500", "activity_ci-01-2005": "12"},
        ),
        (
            "Эталонная установка;2005 г.;ДИ, %;2010 г., тыс. т/год\n"
            "01;1 500;12;2,5\nИтого;1 500;;2,5",
            {"activity-01-2005": "1500", "activity_ci-01-2005": "12", "activity-01-2010": "2500"},
        ),
        (
            "Taux d’application et applicabilité\n"
            "Combinaison;2005;;Proposé\n;Taux %;Appl. %;Appl. %\n"
            "01 01 00;33,333;80;100",
            {"application_rate-01.01.00-2005": "33.3330", "applicability-01.01.00-2005": "80"},
        ),
        (
            "Доля применения и применимость\n"
            "Сочетание;2005;;Предложено\n;Доля, %;Прим., %;Прим., %\n"
            "01 01 00;33,333;80;100",
            {"application_rate-01.01.00-2005": "33.3330", "applicability-01.01.00-2005": "80"},
        ),
        (
            "Параметр;Единица;По умолчанию;Ваша цена\nЭлектроэнергия;€/кВт·ч;0,0686;0,08\n"
            "Природный газ;€/МВт·ч;;25",
            {"price-electricity": "0.08", "price-natural_gas": "0.025"},
        ),
        (
            "Paramètre;Valeur par défaut;Votre prix\nÉlectricité;0,0686;0,08",
            {"price-electricity": "0.08"},
        ),
        ("Code;Investissement, k€;Coût net\n01 01 00;2,5;7", {"investment-01.01.00": "2500"}),
        ("Код;Инвестиции, тыс. €;Чистые затраты\n01 01 00;2,5;7", {"investment-01.01.00": "2500"}),
        ("Code;Taux de réduction 2005\n01 01 00;50", {}),
        ("Код;Выбросы 2005\n01;50", {}),
        ("Код;2005, т в месяц\n01;50", {}),
        ("Code;Opinion\nInvestments;Validated", {"verdict-investments": "validated"}),
        ("Code;Verdict\nInvestments;Validated", {"verdict-investments": "validated"}),
    ],
)
def test_own_tables_may_use_the_glossary(text, wanted):
    assert filled(interpret(files.read(text.encode()), PAINTS)) == keyed(wanted)


def test_the_answers_table_is_the_same_in_every_language():
    texts, cover, written = case("paints-own-figures"), replace(COVER, invented=True), set()
    for language in CODES:
        with speaking(language):
            written.add(csv_writer.write(PAINTS.in_language(), texts, cover))
    assert len(written) == 1


def test_what_is_wrong_with_a_table_is_said_in_the_readers_language():
    text = "Код;1995 г.;2005, kt;2010, USD;2015 г.;2015 г.;Ерунда\n01;1;2;3;4;5;6\n02;1;2;3;4;4;6"
    with speaking(pseudo.CODE):
        problems = interpret(files.read(text.encode()), PAINTS, Table.ACTIVITY).problems
        too_large = _(files.TOO_LARGE)
    assert len(problems) == 5
    assert pseudo.unmarked(problem.message for problem in problems) == []
    assert f" {LARGEST_FILE // MEGABYTE} " in too_large
