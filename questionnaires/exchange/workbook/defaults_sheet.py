"""Every figure that the formulas start from: its default, its source, and which one is used."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from questionnaires.exchange.numbers import to_spreadsheet_precision
from questionnaires.exchange.outcomes import WITHHELD
from questionnaires.exchange.tables import NOT_AVAILABLE
from questionnaires.exchange.workbook import formulas
from questionnaires.exchange.workbook.formulas import InputCells
from questionnaires.exchange.workbook.sheets import Formula, Heading, Ledger, Sheet
from questionnaires.method.answers import COST_ANSWERS, CURRENCY, EXCHANGE_RATE, Address, Field
from questionnaires.method.costs import cost_cis, recovered_share
from questionnaires.method.display import exact, significant
from questionnaires.method.inputs import Inputs
from questionnaires.method.money import MONEY_FIELDS
from questionnaires.method.money_rules import check_currency
from questionnaires.method.questions import Questionnaire
from sectors.definition import Combination
from sectors.figures import Cost, Figure, Weight
from sectors.price_index import DOCUMENT_PRICE_YEAR
from sectors.prices import COUNTRY_PRICES

_ONE = Decimal(1)
INTEREST_RATE = "interest_rate"

_HEADINGS = (
    Heading("label", "Figure", width=58),
    Heading("unit", "Unit", width=9),
    Heading("default", "Default", "General"),
    Heading("used", "Used", "General"),
    Heading("origin", "Origin", width=11),
    Heading("source", "Source of the default", width=48),
)


@dataclass(frozen=True)
class Item:
    key: Hashable  # the address, where an answer can replace the default
    label: str
    unit: str
    default: Decimal | None
    source: str
    assumed: bool = False


def write(sheet: Sheet, inputs: Inputs, cells: InputCells) -> Ledger:
    listed = list(items(inputs.questionnaire))
    ledger = Ledger(sheet, _HEADINGS, [item.key for item in listed], frozen_columns=1)
    for item in listed:
        own = ledger.refs(item.key)
        default = NOT_AVAILABLE if item.default is None else item.default
        kind = "assumed" if item.assumed else "default"
        used: Formula = Formula(own["default"], default)
        origin: Formula | str = kind
        if isinstance(item.key, Address) and item.key in cells:
            address, cell = item.key, cells[item.key]
            is_own, [value] = inputs.is_own(address), inputs.values_in_euros([address])
            question = inputs.questionnaire.questions[address]
            rate = ledger.ref(EXCHANGE_RATE, "used") if address.field in MONEY_FIELDS else ""
            result = default if not is_own else WITHHELD if value is None else value
            used = Formula(formulas.checked(question, cell, own["default"], rate), result)
            origin = Formula(
                f'IF({formulas.is_blank(cell)},"{kind}","own")', "own" if is_own else kind
            )
        if item.key == EXCHANGE_RATE:
            used = _exchange_rate(inputs, cells)
        row = {"label": item.label, "unit": item.unit, "default": default, "source": item.source}
        ledger.write(item.key, {**row, "used": used, "origin": origin})
    ledger.notes(
        "Assumed: the document does not give this figure. At default prices, the assumed split of "
        "a variable cost changes nothing.",
        f"All money on this sheet is in euros of {inputs.questionnaire.terms.price_year}.",
        "The proposed applicabilities stand in the rates table.",
    )
    return ledger


def conditions(ledger: Ledger, questionnaire: Questionnaire) -> list[str]:
    """The tests that every default is still what it was."""
    return [
        formulas.equals(
            ledger.ref(item.key, "default"), NOT_AVAILABLE if item.default is None else item.default
        )
        for item in items(questionnaire)
    ]


def _exchange_rate(inputs: Inputs, cells: InputCells) -> Formula:
    code, rate, refused = cells[CURRENCY], cells[EXCHANGE_RATE], formulas.WITHHELD
    for_euros = f"IF(OR({formulas.is_blank(rate)},{rate}=1),1,{refused})"
    for_others = f"IF(AND(ISNUMBER({rate}),{rate}>0,LEN(TRIM({code}))=3),{rate},{refused})"
    currency, _ = check_currency(inputs.answers)
    text = f"IF({formulas.is_euro(code)},{for_euros},{for_others})"
    return Formula(text, currency.rate if currency else WITHHELD)


def _published(
    key: Hashable, label: str, figure: Figure | Cost | Weight, factor: Decimal = _ONE
) -> Item:
    """Money is brought to the round's price year by `factor`."""
    value, source = figure.value, figure.citation
    if value is not None and factor != 1:
        source = f"{source}: {exact(value)} × {significant(factor, 8)}, by the price index"
        value = to_spreadsheet_precision(value * factor)
    return Item(key, label, figure.unit, value, source, figure.assumed)


def items(questionnaire: Questionnaire) -> Iterator[Item]:
    sector, terms = questionnaire.sector, questionnaire.terms
    yield Item(INTEREST_RATE, "Interest rate", "%", terms.interest_rate, "The round")
    for price in sector.all_prices:
        factor = terms.factor_from(
            DOCUMENT_PRICE_YEAR if price in COUNTRY_PRICES else sector.price_year
        )
        yield _published(
            Address(Field.PRICE, price.code), f"{price.name}, price", price.default, factor
        )
    yield Item(EXCHANGE_RATE, "Exchange rate", "for 1 €", _ONE, "Euros, unless you name a currency")
    for installation in sector.installations:
        yield from _of_installation(questionnaire, installation.code)
    for combination in sector.combinations:
        yield from _of_combination(questionnaire, combination)


def _of_installation(questionnaire: Questionnaire, ric: str) -> Iterator[Item]:
    sector, terms, place = questionnaire.sector, questionnaire.terms, f"Installation {ric}"
    if capacity := sector.installation(ric).capacity:
        yield _published(("capacity", ric), f"{place}, capacity", capacity)
    factor, label = sector.unabated(ric).emission_factor, f"{place}, unabated emission factor"
    yield _published(Address(Field.UNABATED_EF, ric), label, factor)
    yield Item(Address(Field.UNABATED_EF_CI, ric), f"{label}, CI", "%", factor.ci, factor.citation)
    for year in terms.years:
        address, label = Address(Field.ACTIVITY_CI, ric, year), f"{place}, {year}, CI of activity"
        yield Item(address, label, "%", terms.default_ci(year), "The round")


def _of_combination(questionnaire: Questionnaire, item: Combination) -> Iterator[Item]:
    sector, code, place = questionnaire.sector, item.code, f"Combination {item.code}"
    factor, prices = item.emission_factor, questionnaire.price_factor
    yield _published(("factor", code), f"{place}, emission factor", factor)
    yield Item(
        ("factor_ci", code), f"{place}, emission factor, CI", "%", factor.ci, factor.citation
    )
    for name in COST_ANSWERS:
        question = questionnaire.questions[Address(name, code)]
        is_size = name == Field.CAPACITY
        if figure := sector.installation(item.ric).capacity if is_size else getattr(item, name):
            yield _published(
                question.address, question.label, figure, prices if name in MONEY_FIELDS else _ONE
            )
        else:
            yield Item(question.address, question.label, question.unit, None, "Not published")
    for price in (price for price in sector.all_prices if price.code in item.weights):
        label = f"{place}, {price.name.lower()} in the variable cost"
        yield _published(("weight", code, price.code), label, item.weights[price.code], prices)
    if share := recovered_share(questionnaire, item):
        source = item.recovered.citation if item.recovered else "All that is abated"
        yield Item(("recovered", code), f"{place}, share recovered", "%", share, source)
    for part, ci in cost_cis(sector, item).items():
        label = f"{place}, {part.replace('_', ' ')}, CI"
        yield Item(("cost_ci", code, part), label, "%", ci, "The sector's cost CIs")
