"""Every figure that the formulas start from: its default, its source, and which one is used."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from questionnaires.exchange.outcomes import WITHHELD
from questionnaires.exchange.tables import NOT_AVAILABLE
from questionnaires.exchange.workbook import formulas
from questionnaires.exchange.workbook.formulas import InputCells
from questionnaires.exchange.workbook.sheets import Formula, Heading, Ledger, Sheet
from questionnaires.method.answers import OWN_COST_FIELDS, Address, Field
from questionnaires.method.costs import cost_cis
from questionnaires.method.inputs import Inputs
from questionnaires.method.questions import Questionnaire
from sectors.figures import Cost, Figure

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
            is_own, value = inputs.is_own(address), inputs.value(address)
            question = inputs.questionnaire.questions[address]
            result = default if not is_own else WITHHELD if value is None else value
            used = Formula(formulas.checked(question, cell, own["default"]), result)
            origin = Formula(
                f'IF({formulas.is_blank(cell)},"{kind}","own")', "own" if is_own else kind
            )
        row = {"label": item.label, "unit": item.unit, "default": default, "source": item.source}
        ledger.write(item.key, {**row, "used": used, "origin": origin})
    ledger.notes(
        "Assumed: the document does not give this figure. At default prices, the assumed split of "
        "a variable cost changes nothing.",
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


def _published(key: Hashable, label: str, figure: Figure | Cost) -> Item:
    return Item(key, label, figure.unit, figure.value, figure.citation, figure.assumed)


def items(questionnaire: Questionnaire) -> Iterator[Item]:
    sector, terms = questionnaire.sector, questionnaire.terms
    yield Item(INTEREST_RATE, "Interest rate", "%", terms.interest_rate, "The round")
    for price in sector.all_prices:
        yield _published(Address(Field.PRICE, price.code), f"{price.name}, price", price.default)
    for installation in sector.installations:
        ric, place = installation.code, f"Installation {installation.code}"
        factor = sector.unabated(ric).emission_factor
        yield _published(("capacity", ric), f"{place}, capacity", installation.capacity)
        label = f"{place}, unabated emission factor"
        yield _published(Address(Field.UNABATED_EF, ric), label, factor)
        yield Item(
            Address(Field.UNABATED_EF_CI, ric), f"{label}, CI", "%", factor.ci, factor.citation
        )
        for year in terms.years:
            address, label = (
                Address(Field.ACTIVITY_CI, ric, year),
                f"{place}, {year}, CI of activity",
            )
            yield Item(address, label, "%", terms.default_ci(year), "The round")

    names = {price.code: price.name.lower() for price in sector.all_prices}
    for item in sector.combinations:
        code, place, factor = item.code, f"Combination {item.code}", item.emission_factor
        yield _published(("factor", code), f"{place}, emission factor", factor)
        yield Item(
            ("factor_ci", code), f"{place}, emission factor, CI", "%", factor.ci, factor.citation
        )
        for name in OWN_COST_FIELDS:
            question, figure = questionnaire.questions[Address(name, code)], getattr(item, name)
            if figure:
                yield _published(question.address, question.label, figure)
            else:
                yield Item(question.address, question.label, "y", None, "Not published")
        for price_code, weight in item.weights.items():
            label = f"{place}, {names[price_code]} in the variable cost"
            yield _published(("weight", code, price_code), label, weight)
        for part, ci in cost_cis(sector, item).items():
            label = f"{place}, {part.replace('_', ' ')}, CI"
            yield Item(("cost_ci", code, part), label, "%", ci, "The sector's cost CIs")
