"""Headings that people write in French and Russian: converted rightly, or refused."""

from decimal import Decimal

import pytest

from questionnaires.answers.evaluation import in_stated_currency
from questionnaires.answers.grid_tools import GridAnswers, ToolError
from questionnaires.answers.table_layout import grids
from questionnaires.importing.labelled import pasting
from questionnaires.method.answers import Address
from tests.support.answers import PAINTS, keyed

ROUBLES = {"currency": "RUB", "exchange_rate": "100"}


def pasted(text, key, money=None):
    """What the cell gets, or None if the paste is refused."""
    texts, address = keyed(money or {}), Address.from_key(key)
    asked = in_stated_currency(PAINTS, texts)
    grid = grids(asked)[asked.questions[address].table]
    found = pasting.place(
        text.replace("|", "\t"), GridAnswers(asked, texts), grid, address
    ).placements[0]
    if address in found.texts:
        return Decimal(found.texts[address])
    assert any(problem.is_error for problem in found.problems)
    return None


@pytest.mark.parametrize(
    ("title", "wanted"),
    [
        ("Производство в тысячах тонн", 12_000),
        ("Производство, тыс. т/год", 12_000),
        ("Производство, тыс.тонн в год", 12_000),
        ("Производство в миллионах тонн", 12_000_000),
        ("Производство в килотоннах", 12_000),
        ("Производство в килограммах", Decimal("0.012")),
        ("Производство в тоннах", 12),
        ("Производство, тыс.", 12_000),
        ("Production en kilogrammes", Decimal("0.012")),
        ("Production en milliers de tonnes", 12_000),
        ("Production, k tonnes", 12_000),
        ("Production, M tonnes", 12_000_000),
        ("Production (en millier de tonnes)", 12_000),
        ("Production en mégatonnes", 12_000_000),
        *((f"Выпуск, {unit}", None) for unit in ("тыс. л", "тыс. м³", "тыс. шт.", "л", "ц")),
        ("Выпуск, тыс. банок", None),
        ("Выпуск в сотнях тонн", None),
        ("Выпуск, тонн в месяц", None),
        ("Production en quintaux", None),
        ("Production en milliers de bidons", None),
        ("Production en centaines de tonnes", None),
        ("Production in quintals", None),
        ("Production in thousands of cans", None),
    ],
)
def test_a_unit_of_activity(title, wanted):
    assert pasted(f"{title}\n|2000|2005\n01|12|13", "activity-01-2000") == wanted


@pytest.mark.parametrize(
    ("heading", "money", "wanted"),
    [
        ("Инвестиции в тысячах евро", None, 2500),
        ("Инвестиции, млн евро", None, 2_500_000),
        ("Investissement (Mds €)", None, 2_500_000_000),
        ("Investissement en millions d'euros", None, 2_500_000),
        ("Инвестиции, млн руб.", ROUBLES, 2_500_000),
        ("Инвестиции в рублях", ROUBLES, Decimal("2.5")),
        ("Инвестиции, млн бел. руб.", ROUBLES, None),
        ("Инвестиции, тыс. долл. США", ROUBLES, None),
        ("Инвестиции в евро", ROUBLES, None),
        *((f"Инвестиции в {word}", None, None) for word in ("рублях", "долларах США", "сомах")),
        *((f"Инвестиции, {unit}", None, None) for unit in ("млн грн", "тыс. тенге", "₽", "у.е.")),
        ("Investissement en livres sterling", None, None),
        ("Investissement en milliers de couronnes", None, None),
    ],
)
def test_a_unit_of_money(heading, money, wanted):
    assert pasted(f"|{heading}\n01 00 01|2,5", "investment-01.00.01", money) == wanted


@pytest.mark.parametrize(
    ("unit", "wanted"),
    [("руб./кВт·ч", 6), ("₽/кВт·ч", 6), ("руб./МВт·ч", Decimal("0.006")), ("коп./кВт·ч", None)],
)
def test_a_unit_of_a_price(unit, wanted):
    text = f"|Цена, {unit}\nЭлектроэнергия|6"
    assert pasted(text, "price-electricity", ROUBLES) == wanted


def test_a_french_heading_may_be_plural():
    assert pasted("|Coûts fixes, €/an\n01 00 01|70", "fixed_cost-01.00.01") == 70


def test_years_that_have_lost_their_merged_cells_are_refused():
    with pytest.raises(ToolError, match="do not stand above their columns"):
        pasted("RIC|2000|2005|2010\nt/y|CI %|t/y|CI %|t/y|CI %\n01|5|1|6|2|7|3", "activity-01-2000")
