"""The numbers that stand in a formula, each with its unit and where it comes from."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from questionnaires.method.answers import Address, Field
from questionnaires.method.assessment import Assessment
from questionnaires.method.display import plain
from questionnaires.method.emissions import COST_PARTS, Outcome
from questionnaires.method.maybe import Maybe, ratio
from questionnaires.method.money import MONEY_FIELDS
from sectors.figures import Cost, Figure, Weight

# Title and unit of each figure; "{u}" stands for the sector's unit of activity.
FIGURES = {
    "activity": ("Activity", "{u}/y"),
    "uncosted_activity": ("Uncosted activity", "{u}/y"),
    "unabated_emissions": ("Unabated emissions", "t/y"),
    "emissions": ("Remaining emissions", "t/y"),
    "emissions_sd": ("Spread of emissions", "t/y"),
    "emissions_ci": ("CI of emissions", "%"),
    "abatement": ("Abatement", "t/y"),
    "costed_abatement": ("Abatement with a cost", "t/y"),
    "annualised_investment": ("Annualised investment", "€/y"),
    "fixed_cost": ("Fixed cost", "€/y"),
    "variable_cost": ("Variable cost", "€/y"),
    "savings": ("Savings", "€/y"),
    "annual_cost": ("Net cost", "€/y"),
    "annual_cost_sd": ("Spread of net cost", "€/y"),
    "cost_per_tonne_abated": ("Cost per tonne abated", "€/t"),
    "emission_factor": ("Emission factor", ""),
    "emission_factor_ci": ("CI of the emission factor", "%"),
    "abated": ("Abatement", "t/y"),
}
_OF_UNIT_ONLY = ("emission_factor", "emission_factor_ci", "abated")
UNIT_FIGURES = (*_OF_UNIT_ONLY, *COST_PARTS, "annual_cost_sd", "cost_per_tonne_abated")
YEAR_FIGURES = tuple(name for name in FIGURES if name not in _OF_UNIT_ONLY)


class Origin(StrEnum):
    DEFAULT = "default"
    OWN = "own"
    ASSUMED = "assumed"
    CALCULATED = "calculated"


class Subject(NamedTuple):
    """A result: of a year in total (no code), of a RIC or a combination, or of one installation."""

    figure: str
    code: str = ""
    year: int | None = None  # none for a combination on one reference installation


@dataclass(frozen=True)
class Term:
    label: str
    value: Maybe
    unit: str
    origin: Origin
    source: str = ""
    subject: Subject | None = None  # where it is itself a result
    address: Address | None = None  # where it is an answer
    name: str = ""  # in a formula, where that is shorter than its label


class Terms:
    def __init__(self, assessment: Assessment) -> None:
        self.assessment, self.inputs = assessment, assessment.inputs
        self.questionnaire = assessment.questionnaire
        self.sector = self.questionnaire.sector

    def outcome(self, code: str, year: int) -> Outcome:
        result = self.assessment.years[year]
        return {"": result.total, **result.installations, **result.combinations}[code]

    def result(self, subject: Subject) -> Term:
        name, code, year = subject
        holder = self.outcome(code, year) if year else self.assessment.combinations[code]
        title, unit = FIGURES[name]
        place = ", ".join(filter(None, (title, code, str(year or "one installation"))))
        value, unit = getattr(holder, name), unit.replace("{u}", self.sector.activity.unit)
        if name == "emission_factor":
            value, unit = ratio(value, self.sector.kg_in(self.sector.ef_unit)), self.sector.ef_unit
        unit = _dated(unit, "€", self.questionnaire.terms.price_year)
        return Term(place, value, unit, Origin.CALCULATED, subject=subject)

    def published(self, label: str, figure: Figure | Cost | Weight) -> Term:
        origin = Origin.ASSUMED if figure.assumed else Origin.DEFAULT
        unit = _dated(figure.unit, "€", self.sector.price_year)
        return Term(label, figure.value, unit, origin, figure.citation)

    def default(self, address: Address) -> Term:
        """In the money of the Party's answers."""
        question = self.questionnaire.questions[address]
        source = f"Table {self.questionnaire.table_numbers[question.table]}"
        label = f"{question.place}, default {question.subject}"
        return Term(label, question.default, self._unit(address), Origin.DEFAULT, source)

    def _unit(self, address: Address) -> str:
        asker = self.questionnaire
        unit = asker.questions[address].unit
        is_money = address.field in MONEY_FIELDS
        return _dated(unit, asker.currency.symbol, asker.terms.price_year) if is_money else unit

    def to_tonnes(self, ef_unit: str) -> str:
        """The end of a formula that multiplies an activity by an emission factor."""
        in_a_tonne = 1000 / self.sector.kg_in(ef_unit)
        return "" if in_a_tonne == 1 else f" / {plain(in_a_tonne)}"

    def answer(self, address: Address, figure: Figure | Cost | None = None) -> Term:
        question = self.questionnaire.questions[address]
        value, number = self.inputs.value(address), self.questionnaire.table_numbers[question.table]
        origin, source = Origin.DEFAULT, figure.citation if figure else f"Table {number}"
        if self.inputs.is_own(address) or (question.default is None and not figure):
            origin, source = Origin.OWN, f"Table {number}"
        elif figure and figure.assumed:
            origin = Origin.ASSUMED
        # A price is known by what it is the price of.
        name = (
            ""
            if address.field is Field.PRICE
            else question.subject[0].upper() + question.subject[1:]
        )
        unit = self._unit(address)
        return Term(question.label, value, unit, origin, source, address=address, name=name)

    def unabated(self, ric: str, name: Field = Field.UNABATED_EF) -> Term:
        figure = self.sector.unabated(ric).emission_factor
        if self.sector.tables.unabated_ef:
            return self.answer(Address(name, ric), figure)
        if name is Field.UNABATED_EF:
            return self.published("Unabated emission factor", figure)
        return Term("CI of the unabated factor", figure.ci, "%", Origin.DEFAULT, figure.citation)

    def capacity(self, code: str) -> Term:
        own, figure = Address(Field.CAPACITY, code), self.sector.installation(code[:2]).capacity
        if self.inputs.is_own(own):
            return self.answer(own)
        if figure:
            return self.published("Capacity", figure)
        size = self.assessment.combinations[code].capacity
        return Term(
            "Capacity", size, self.sector.activity_unit, Origin.ASSUMED, "None is published"
        )


def _dated(unit: str, symbol: str, price_year: int) -> str:
    return f"{unit} ({price_year} prices)" if symbol in unit else unit
