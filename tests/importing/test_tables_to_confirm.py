"""A table goes in at once if every word is understood. Any other is shown, or quoted."""

import random
from decimal import Decimal

import openpyxl
import pytest

from questionnaires.answers.evaluation import in_stated_currency
from questionnaires.answers.grid_tools import ToolError
from questionnaires.importing import files
from questionnaires.importing.labelled.target import Target
from questionnaires.importing.limits import UnreadableFileError
from questionnaires.importing.uploads import with_own_tables
from questionnaires.method.questions import Table
from sectors.price_index import EURO_AREA
from tests.support import shapes
from tests.support.answers import PAINTS, POLYSTYRENE, QUESTIONNAIRES, keyed, random_answers, read
from tests.support.effort import slow_except
from tests.support.own_tables import by_command, by_paste, by_upload, rows_of
from tests.support.workbooks import saved

roads = pytest.mark.parametrize("road", [by_upload, by_paste])
BODY = "RIC|2000|2005\n01|45|44\n02|30|35"
COSTS = "Combination|Investment|Fixed costs\n01 00 01|4600|250"
INDEX = dict(EURO_AREA)


def activity(times=1, figures=(45, 44, 30, 35)):
    keys = [f"activity-{ric}-{year}" for ric in ("01", "02") for year in (2000, 2005)]
    return {key: str(times * n) for key, n in zip(keys, figures, strict=True) if n is not None}


@pytest.mark.parametrize(
    ("text", "wanted", "notes"),
    [
        (f"Production of paints in Portugal (kt)\n{BODY}\nSource: INE, thsd", activity(1000), 1),
        (f"Таблица 2. Производство красок, тыс. т\n{BODY}", activity(1000), 1),
        ("RIC|2000|2005 (p)\n01 Base solvant|45|44\n02 Base aqueuse|30|35", activity(), 0),
        ("Unit||kt\nRIC|2000|2005\n01|45|44\n02|30|35", activity(1000), 1),
        ("RIC|Unit|2000|2005\n01|1 000 t|45|44\n02|1 000 t|30|35", activity(1000), 1),
        ("Nr|RIC|2000|2005\n1|02|30|35\n2|01|45|44", activity(), 0),
        ("No.||2000|2005\n1|Mainly water-based|30|35\n2|Mainly solvent-based|45|44", activity(), 0),
        ("||2000|2005\n1|Mainly water-based|30|35\n2|Mainly solvent-based|45|44", activity(), 0),
        (
            "RIC|Description|2000|2005|Remarks\n01|Big plants|45|44|ok\n02|Other|30|35|7 plants",
            activity(),
            0,
        ),
        ("RIC|2000|2005\n01|45 b|44 (e)\n02|30 bu|35", activity(), 1),
        ("RIC|2000|2005\n01|45²|44 1)\n02|30*|35", activity(), 1),
        ("RIC|2000|2005\n|-|-\n01|45|44\n02|30|35", activity(), 0),
        ("RIC|2000|CI %|2005\n01|45|–|44\n02|30|–|35", activity(), 0),
        ("RIC|2000|2005\n01|:|..\n02|…|35", activity(1, (None, None, None, 35)), 0),
        ("RIC|2000|2001|2002|2005\n01|45|1|1|44\n02|30|1|1|35", activity(), 1),
        (
            f"RIC|{'|'.join(map(str, range(1993, 2001)))}\n01|{'1|' * 7}45",
            activity(1, (45, *[None] * 3)),
            1,
        ),
    ],
)
def test_an_understood_table_goes_in_at_once(text, wanted, notes):
    for road in (by_command, by_upload, by_paste):
        found = road(rows_of(text))
        assert (found.answers, found.errors, list(found.tables)) == (wanted, [], [])
        assert len(found.problems) == notes, found.said


@pytest.mark.parametrize(
    ("text", "words", "still_open"),
    [
        (
            f"NMVOC emissions from paint production (t)\n{BODY}",
            "emissions NMVOC",
            "quantity unit-activity",
        ),
        (f"Выбросы, производство красок, тонн\n{BODY}", "Выбросы", "quantity unit-activity"),
        (f"NMVOC from production (t)\n{BODY}", "NMVOC", "unit-activity"),
        (f"Value of production\n{BODY}", "Value", "unit-activity"),
        (f"Production at 2000 prices\n{BODY}", "prices", "unit-activity"),
        (f"Production capacity (t)\n{BODY}", "capacity", "unit-activity"),
        (f"Production, 2000=100\n{BODY}", "100", "unit-activity"),
        (f"Imports of paints, tonnes\n{BODY}", "Imports", "unit-activity"),
        (f"Production (thsd. t)\n{BODY}", "thsd", "unit-activity"),
        (f"Production (mil toneladas)\n{BODY}", "mil", "unit-activity"),
        (f"Production in t of solvent\n{BODY}", "solvent", "unit-activity"),
        (f"Mean production (t)\n{BODY}", "Mean", "unit-activity"),
        (f"Production (t)\n{BODY}\nIn euros", "In euros", ""),
        ("RIC|2000|2005\n01 in thsd|45|44\n02 in thsd|30|35", "thsd thsd", "unit-activity"),
        ("Activity (t)|2000|2005|Change (%)\n01|45|44|-2\n02|30|35|17", "Change", ""),
        (f"Production, t per installation\n{BODY}", "per", "unit-activity"),
        (f"Activity (t)\nUpdated: 12/03/2021\n{BODY}", "Updated 12 03", ""),
        (f"Production [DS-056120]\nt\n{BODY}", "Production [DS-056120]", ""),
        (
            "t|2000|2005\nWater-based paints|30|35\nSolvent-based paints|45|44",
            "Water based Solvent based",
            "",
        ),
        ("2000|2005|t\n45|44|01 Solvent\n30|35|02 Water\n75|79|Insgesamt", "Insgesamt", ""),
        (f"Production in dt\n{BODY}", "dt", "unit-activity"),
        (f"Production (t)\n{BODY}\nExcluding exports", "Excluding exports", ""),
        (f"{BODY}\nInstallation 01 in kt", "Installation 01 in kt", "unit-activity"),
        (
            "RIC|2000|2005\n01 Paints (thsd. t)|45|44\n02 Paints (thsd. t)|30|35",
            "thsd thsd",
            "unit-activity",
        ),
        ("RIC||2000|2005\n01|Imports|45|44\n02|Imports|30|35", "Imports Imports", "unit-activity"),
        ("Activity (t)|2000/01|2005/06\n01|45|44\n02|30|35", "2000/01 2005/06", ""),
        ("Activity (t)|2000|2005 (rev.)\n01|45|44\n02|30|35", "rev", ""),
        ("Activity (t)\n|Past|Projection (WM)\n" + BODY, "Past", ""),
        ("Activity (t)\nLast update|12.03.2024\n" + BODY, "Last update 12.03.2024", ""),
        ("Activity (t)|2000|2005|Summe\n01|45|44|89\n02|30|35|65", "Summe", ""),
        (
            "Activity (t)||2000|2005\n01|Solvent|45|44\n02|Water|30|35\n|Insgesamt|75|79",
            "Insgesamt",
            "",
        ),
    ],
)
def test_any_other_is_asked_about_or_quoted(text, words, still_open):
    for road in (by_upload, by_paste):
        found = road(rows_of(text))
        assert (" ".join(found.marked), " ".join(found.open)) == (words, still_open)
        assert found.answers == ({} if still_open else activity())
        confirmed = road(rows_of(text), {"quantity": "activity", "unit-activity": "1000"})
        assert (confirmed.answers, confirmed.errors) == (activity(1000), [])
    quoted = by_command(rows_of(text))
    assert quoted.errors == []
    assert all(word in quoted.problems[0].message for word in words.split())


@roads
def test_decitonnes_are_among_the_units(road):
    rows = rows_of(f"Produktion von Farben in dt\n{BODY}")
    [tenth] = [o for o in road(rows).choice("unit-activity").options if "dt" in o.title]
    assert road(rows, {"unit-activity": tenth.value}).answers["activity-01-2000"] == "4.5"


@roads
def test_a_bare_number_beside_an_unknown_name_is_no_installation(road):
    rows = rows_of("Production (t)\n||2000|2005\n1|Water-borne|30|35\n2|Solvent-borne|45|44")
    assert (road(rows).answers, by_command(rows).answers) == ({}, {})
    assert road(rows, {"row-3": "02", "row-4": "01"}).answers == activity()


@roads
def test_a_table_without_a_known_label_is_mapped(road):
    rows = rows_of("塗料生産\n|平成12年|平成17年|増減\n溶剤系|45|44|-1\n水系|30|35|5")
    lines = {"row-3": "01", "row-4": "02", "column-2": "2000", "column-3": "2005"}
    found = road(rows, lines | {"unit-activity": "10000"})
    assert (found.answers, found.errors) == (activity(10_000), [])


@roads
def test_years_may_run_down_beside_unknown_names(road):
    rows = rows_of("Jahr|Wasser|Lösemittel\n2000|30|45\n2005|35|44")
    assert (
        road(rows, {"column-2": "02", "column-3": "01", "unit-activity": "1"}).answers == activity()
    )


@roads
def test_a_long_export_keeps_its_years_and_multiples_and_only_the_partys_rows(road):
    lines = ["PT|01|2000|45", "PT|02|2000|30", "ES|01|2000|9", "PT|01|2005|44", "PT|02|2005|35"]
    heading = "REF_AREA|RIC|TIME_PERIOD|OBS_VALUE|UNIT_MEASURE|UNIT_MULT\n"
    found = road(rows_of(heading + "\n".join(f"{line}|T|3" for line in lines)))
    assert (found.answers, found.open, found.choice("row-4").is_left_out) == (
        activity(1000),
        [],
        True,
    )


def test_a_paste_of_several_countries_proposes_the_partys_own_row():
    found = by_paste(rows_of("t|2000|2005\nSpain|7|8\nPortugal|45|44"))
    assert (found.answers, found.marked) == (activity(1, (45, 44, None, None)), ["Spain"])


@roads
def test_another_partys_name_in_a_title_is_asked_about(road):
    assert road(rows_of(f"Spain\nProduction (t)\n{BODY}")).marked == ["Spain"]


@roads
def test_a_country_whose_name_is_not_known_is_asked_about_and_left_out(road):
    rows = rows_of("t\nCountry|RIC|2000\nDeutschland|01|900\nPortugal|02|30")
    assert (road(rows).marked, road(rows).answers) == (["Deutschland"], {"activity-02-2000": "30"})
    assert road(rows[:3]).marked == ["Deutschland"]


@roads
def test_columns_with_different_units_each_get_a_choice(road):
    rows = rows_of("Rok|01 (tys. ton)|02 (tony)\n2000|45|30000")
    first, second = road(rows).open
    assert road(rows, {first: "1000", second: "1"}).answers == activity(1000, (45, None, 30, None))


def test_the_only_column_of_figures_follows_the_chosen_quantity():
    chosen = {"quantity": "prices", "row-2": "wages", "column-2": "out", "currency": "EUR"}
    found = by_upload(rows_of("Item|Preço\nSalários|16"), chosen | {"unit-wages": "1"})
    assert found.answers == {"price-wages": "16"}


def test_the_command_cannot_choose_between_countries():
    found = by_command(rows_of("Country|RIC|2000\nSpain|01|5\nPortugal|01|6"))
    assert (found.answers, "names several countries" in found.said) == ({}, True)


@roads
@pytest.mark.parametrize(("meaning", "figure"), [("zero", 0), ("blank", None)])
def test_a_dash_is_asked_about_once(road, meaning, figure):
    rows = rows_of("RIC|2000|2005\n01|-|44\n02|x|35")
    assert road(rows).open == ["dash"]
    assert road(rows, {"dash": meaning}).answers == activity(1, (figure, 44, figure, 35))
    assert by_command(rows).answers == activity(1, (None, 44, None, 35))


@pytest.mark.parametrize("text", ["44 k", "44 m", "44 bn", "44 dt", "44 mio", "44 pcs"])
def test_what_may_be_a_multiple_is_no_flag(text):
    assert by_command(rows_of(f"RIC|2000|2005\n01|45|{text}")).answers["activity-01-2005"] == text


def test_brackets_are_a_minus_only_where_a_cost_may_be_negative():
    found = by_command(rows_of("Code|Variable cost|Fixed cost\n01 00 01|(4 500)|(70)"))
    assert found.answers == {"variable_cost-01.00.01": "-4500", "fixed_cost-01.00.01": "(70)"}


@roads
def test_another_quantity_can_be_chosen(road):
    rows = rows_of("Techniek\n|2005|2010\nNaverbrander|40|60")
    chosen = {"quantity": "applicability", "row-3": "01 00 01", "unit-share": "1"}
    wanted = {"applicability-01.00.01-2005": "40", "applicability-01.00.01-2010": "60"}
    assert road(rows, chosen, Table.RATES).answers == wanted


@roads
def test_a_column_can_be_made_a_ci(road):
    rows = rows_of("Activity (kt)|2000|Fehler\n01|45|12")
    assert road(rows).answers == {"activity-01-2000": "45000"}
    assert road(rows, {"column-3": "2000 ci"}).answers["activity_ci-01-2000"] == "12"


@roads
def test_a_controlled_factor_is_not_taken_for_the_unabated_one(road):
    found = road(rows_of("RIC|Controlled emission factor (kg/t)\n01|10"), None, Table.UNABATED_EF)
    assert (found.answers, found.marked) == ({}, ["Controlled"])


@roads
def test_described_prices_keep_their_own_units(road):
    text = "Parameter|Value|Unit\nElectricity (industry)|94|EUR/MWh\nLabour cost|14.5|EUR/h"
    found = road(rows_of(text), None, Table.COUNTRY_PRICES)
    assert (found.answers, found.open) == (
        {"price-electricity": "0.094", "price-wages": "14.5"},
        [],
    )


@roads
def test_prices_with_taxes_are_not_understood(road):
    found = road(rows_of("Prices with taxes\nSteam (€/t)|20"), None, Table.COUNTRY_PRICES)
    assert found.marked == ["with", "taxes"]


@roads
def test_a_heading_that_is_also_the_subject_of_an_opinion_is_a_cost(road):
    rows = rows_of("Code|Investments|Operating costs\n01 00 01|4600|250")
    assert road(rows, {"column-3": "fixed_cost"}, Table.COSTS).answers == {
        "investment-01.00.01": "4600",
        "fixed_cost-01.00.01": "250",
    }


@roads
def test_a_choice_overrules_what_a_label_seemed_to_say(road):
    rows = rows_of("t|2000|2005\nLarge capacity, since 1998|45|44\n02|30|35")
    assert road(rows, {"row-2": "01"}).answers == activity()
    rows = rows_of(f"Uncertainty is low\n{BODY}")
    chosen = {"column-2": "2000", "column-3": "2005", "unit-activity": "1"}
    assert road(rows, chosen).answers == activity()


@roads
@pytest.mark.parametrize(
    ("table", "text", "marked", "year"),
    [
        (Table.COUNTRY_PRICES, "Wages|€/h|16\nSource: Eurostat, 2019 prices", "2019", "2019"),
        (Table.COSTS, "Code|Investment, €|Notes\n01 00 01|5|in EUR of 2019", "2019", "2019"),
        (Table.COSTS, f"Preise 1998\n{COSTS}", "Preise 1998", ""),
        (Table.COSTS, f"Investment of all installations\n{COSTS}", "all installations", "2000"),
    ],
)
def test_what_may_change_an_amount_is_asked_about_wherever_it_stands(
    road, table, text, marked, year
):
    found = road(rows_of(text), None, table)
    assert (" ".join(found.marked), found.choice("year").value) == (marked, year)


@roads
def test_a_currencys_own_sign_is_known(road):
    found = road(rows_of("Electricity|zł/MWh|400"), {"rate-PLN-2000": "4"}, Table.COUNTRY_PRICES)
    assert found.answers == {"price-electricity": "0.1"}


def test_a_share_of_installations_is_no_share_of_activity():
    rows = rows_of("Share of installations, %\nCode|2000\n01 00 00|70")
    assert by_upload(rows).marked == ["installations"]


def test_a_name_like_that_of_another_installation_contradicts_its_code():
    rows = rows_of("t|2000\n01 Water-based paints|61")
    assert (by_upload(rows).answers, "contradict" in by_command(rows).said) == ({}, True)


@roads
def test_several_products_are_added_up_only_if_the_person_says_so(road):
    rows = rows_of("kt|2000|2005\nAcrylic|20,5|:\nVinyl|9,5|35\nAlkyd|45|44")
    lines = {"row-2": "02", "row-3": "02", "row-4": "01"}
    assert (road(rows, lines).open, road(rows, lines).answers) == (["sum"], {})
    assert road(rows, lines | {"sum": "add"}).answers == activity(1000)
    assert "In some years a part has no figure" in road(rows, lines).choice("sum").hint
    rows[1][1] = "NE"
    assert road(rows, lines | {"sum": "add"}).answers["activity-02-2000"] == "NE kt + 9500"


@roads
def test_values_in_money_beside_tonnes_are_left_out(road):
    found = road(rows_of("Year|01||02|\n|kt|M€|kt|M€\n2000|45|120|30|130"))
    assert found.answers == activity(1000, (45, None, 30, None))


def test_a_legend_of_signs_is_no_row_of_figures():
    text = "TIME|2000|\nGEO\nSpain|90|b\nPortugal|20|e\n\nSpecial value\n:|not available"
    found = by_upload(rows_of(text), {"unit-activity": "1"}, None, POLYSTYRENE)
    assert found.answers == {"activity-01-2000": "20"}


def investment(found):
    return float(found.answers["investment-01.00.01"])


@roads
def test_a_price_year_is_converted_at_once_from_a_heading_and_asked_from_a_footnote(road):
    wanted = pytest.approx(float(4600 * INDEX[2000] / INDEX[2019]))
    headed = rows_of("Combination|Investment (EUR 2019)\n01 00 01|4600")
    noted = rows_of(f"{COSTS}\n\nAll costs at 2019 prices.")
    assert (investment(road(headed, None, Table.COSTS)), investment(by_command(headed))) == (
        wanted,
        wanted,
    )
    assert not road(headed, None, Table.COSTS).tables
    asked = road(noted, None, Table.COSTS)
    assert (asked.marked, asked.choice("year").value) == (["2019"], "2019")
    assert (investment(asked), investment(by_command(noted))) == (wanted, wanted)
    assert investment(road(noted, {"year": "2000"}, Table.COSTS)) == 4600


@roads
def test_a_currency_is_asked_and_converted(road):
    rows = rows_of(f"Koszty w złotych\n{COSTS}")
    assert road(rows, None, Table.COSTS).open == ["currency"]
    chosen = {"currency": "PLN", "unit-investment": "1000", "unit-fixed_cost": "1"}
    # The ECB's mean rate of 2000 was 4.0082 złoty.
    assert investment(road(rows, chosen, Table.COSTS)) == pytest.approx(4_600_000 / 4.0082)
    assert investment(road(rows, chosen | {"rate-PLN-2000": "4"}, Table.COSTS)) == 1_150_000
    inverted = road(rows, chosen | {"rate-PLN-2000": "0,25"}, Table.COSTS)
    assert (inverted.answers, inverted.open) == ({}, ["rate-PLN-2000"])


@roads
def test_euros_are_converted_for_a_draft_in_another_currency(road):
    zloty = in_stated_currency(PAINTS, keyed({"currency": "PLN", "exchange_rate": "4"}))
    found = road(rows_of("Code|Investment (k€)\n01 00 01|25"), None, Table.COSTS, zloty)
    assert (found.choice("currency").value, investment(found)) == ("EUR", 100_000)


def test_prices_of_a_year_beyond_the_index_are_not_taken():
    found = by_command(rows_of("Code|Investment (EUR 1981)\n01 00 01|5"))
    assert (found.answers, "prices of 1981" in found.errors[0]) == ({}, True)


@roads
def test_a_unit_that_cannot_be_converted_is_named_beside_its_choice(road):
    found = road(rows_of(f"Production (tons)\n{BODY}"))
    assert found.choice("unit-activity").hint == "We cannot tell how much “tons” is in t/y."
    assert found.answers == {}


@roads
def test_the_only_installation_takes_the_row_that_is_understood(road):
    rows = rows_of("t|2000\nImports|7\nProduction|45")
    assert road(rows, None, None, POLYSTYRENE).answers == {"activity-01-2000": "45"}


def test_the_name_of_a_sheet_counts_as_a_title():
    def named_imports(rows):
        book = openpyxl.Workbook()
        book.active.title = "Imports"
        for row in rows:
            book.active.append(row)
        return saved(book)

    assert by_upload(rows_of(BODY), write=named_imports).marked == ["Imports"]
    assert by_upload(rows_of(f"Activity\n{BODY}"), write=named_imports).marked == ["Imports"]


def test_one_table_of_several_can_be_left_out():
    sheets = [rows_of(f"{title}\n{BODY}") for title in ("Built (t)", "Sold (t)")]
    upload = files.read(shapes.as_workbook(*sheets))
    chosen = {"table-1-unit-activity": "1", "table-2-quantity": "out"}
    found, tables = with_own_tables(upload, Target(PAINTS), chosen)
    assert (len(tables), {entry.where.sheet for entry in found.entries}) == (2, {"Sheet"})


def test_a_large_workbook_in_which_a_few_words_match_gets_one_message():
    goods = [[f"Good {n}x", n, n] for n in range(300)]
    content = shapes.as_workbook(*[[["", 2000, 2005], ["Electricity", 1, 2], *goods]] * 3)
    [problem] = read(content).problems
    assert problem.message.startswith("This file is not an EGTEI questionnaire")
    assert with_own_tables(files.read(content), Target(PAINTS), {})[1] == []


def test_columns_that_only_spaces_part_are_refused():
    rows = [["Activity (t) 2000 2005 2010"], ["RIC 01 450 000 440 000 420 000"]]
    with pytest.raises(UnreadableFileError, match="The columns are not separated"):
        by_command(rows)
    with pytest.raises(ToolError, match="The columns are not separated"):
        by_paste(rows)


@roads
def test_a_code_may_come_half_from_the_row_and_half_from_the_column(road):
    rows = rows_of("Anteile 2000\n%|01|02\nUsual practices|80|70")
    wanted = {"application_rate-01.00.00-2000": "80", "application_rate-02.00.00-2000": "70"}
    assert road(rows, None, Table.RATES).answers == wanted


@pytest.mark.parametrize("table", [Table.ACTIVITY, Table.RATES, Table.COUNTRY_PRICES])
def test_the_preselected_choices_give_the_answers_of_a_table_under_an_unknown_title(table):
    texts = random_answers(PAINTS, 1, Table.RATES)
    for seed in range(20):
        chance = random.Random(f"{table}{seed}")
        rows, held = shapes.random_table(PAINTS, table, texts, chance)
        rows = shapes.spelt([["Ministère"], *rows], chance)
        road = chance.choice((by_upload, by_paste))
        # Some of these tables of rates state no unit.
        found = road(rows, {"unit-share": "1"}, table)
        assert (len(found.tables), keyed(found.answers)) == (1, held), shapes.clipboard(rows)


def with_unknown_word(rows, questionnaire, chance):
    """The table with one word added to a cell of text or a year, or as a title or a footnote."""
    word = "".join(chance.choice("qxzjžøщ") for _letter in range(chance.randint(2, 9)))
    rows = [list(row) for row in rows]
    names = [
        item.code
        for item in (*questionnaire.sector.installations, *questionnaire.sector.combinations)
    ]

    def is_exempt(row, column):
        """A source line, or the name beside a full code."""
        beside = [*rows[row], *(other[column] for other in rows if len(other) > column)]
        is_coded = any(
            code.replace(" ", mark) in str(x) for x in beside for code in names for mark in " -"
        )
        is_name = is_coded or any(str(x).startswith("0") for x in beside if isinstance(x, str))
        return str(rows[row][0]).startswith("Source") or (
            is_name and not is_heading(rows[row][column])
        )

    def is_heading(cell):
        return cell in range(1990, 2100) or any(
            w in str(cell) for w in ("Activity", "Rate", "CI", "Appl", "Total", "Year", "(", "[")
        )

    cells = [
        (row, column)
        for row, cells in enumerate(rows)
        for column, cell in enumerate(cells)
        if cell != "" and not isinstance(cell, Decimal) and not is_exempt(row, column)
    ]
    match chance.randint(0, 9):
        case 0:
            rows.insert(0, [word])
        case 1:
            rows += [*[[]] * chance.randint(0, 1), [chance.choice((word, f"All data in {word}"))]]
        case _:
            row, column = chance.choice(cells)
            parts = str(rows[row][column]).split(" ")
            parts.insert(
                chance.randint(0, len(parts)), chance.choice((word, word.title(), f"({word})"))
            )
            rows[row][column] = " ".join(parts)
    return rows, word


@pytest.mark.parametrize("slug", slow_except(["paints", "polystyrene"], "paints"))
@pytest.mark.parametrize("table", [Table.ACTIVITY, Table.RATES, Table.COUNTRY_PRICES])
def test_an_unknown_word_anywhere_always_gets_a_question(slug, table, pytestconfig):
    questionnaire = QUESTIONNAIRES[slug]
    texts = random_answers(questionnaire, 1, Table.RATES)
    for seed in range(60 if pytestconfig.getoption("--all") else 12):
        chance = random.Random(f"{slug}{table}{seed}")
        rows, _held = shapes.random_table(questionnaire, table, texts, chance)
        rows = [row for row in rows if row != ["Ministry of the Environment"]]
        changed, word = with_unknown_word(rows, questionnaire, chance)
        rows, changed = shapes.spelt(rows, chance), shapes.spelt(changed, chance)
        shown = f"{word}\n{shapes.clipboard(changed)}"
        road = chance.choice((by_upload, by_paste))
        assert not road(rows, None, table, questionnaire).tables, shown
        assert word in " ".join(road(changed, None, table, questionnaire).marked).lower(), shown
        assert word in by_command(changed, questionnaire).said.lower(), shown
