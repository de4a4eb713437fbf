"""The numbers that stand in a formula, each with its unit and where it comes from."""

from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from egtei_site.language import N_, _, conventions
from questionnaires.method.answers import Address, Field
from questionnaires.method.assessment import Assessment
from questionnaires.method.display import plain
from questionnaires.method.emissions import COST_PARTS, Outcome
from questionnaires.method.maybe import Maybe, ratio
from questionnaires.method.money import MONEY_FIELDS
from questionnaires.method.names import table_name
from sectors.figures import Cost, Figure, Weight

# English title and unit of each figure; "{u}" stands for the sector's unit of activity.
FIGURES = {
    "activity": (N_("Activity"), "{u}/y"),
    "uncosted_activity": (N_("Uncosted activity"), "{u}/y"),
    "unabated_emissions": (N_("Unabated emissions"), "t/y"),
    "emissions": (N_("Remaining emissions"), "t/y"),
    "emissions_sd": (N_("Spread of emissions"), "t/y"),
    "emissions_ci": (N_("CI of emissions"), "%"),
    "abatement": (N_("Abatement"), "t/y"),
    "costed_abatement": (N_("Abatement with a cost"), "t/y"),
    "annualised_investment": (N_("Annualised investment"), "€/y"),
    "fixed_cost": (N_("Fixed cost"), "€/y"),
    "variable_cost": (N_("Variable cost"), "€/y"),
    "savings": (N_("Savings"), "€/y"),
    "annual_cost": (N_("Net cost"), "€/y"),
    "annual_cost_sd": (N_("Spread of net cost"), "€/y"),
    "cost_per_tonne_abated": (N_("Cost per tonne abated"), "€/t"),
    "emission_factor": (N_("Emission factor"), ""),
    "emission_factor_ci": (N_("CI of the emission factor"), "%"),
    "abated": (N_("Abatement"), "t/y"),
}
_OF_UNIT_ONLY = ("emission_factor", "emission_factor_ci", "abated")
UNIT_FIGURES = (*_OF_UNIT_ONLY, *COST_PARTS, "annual_cost_sd", "cost_per_tonne_abated")
YEAR_FIGURES = tuple(name for name in FIGURES if name not in _OF_UNIT_ONLY)


class TermOrigin(StrEnum):
    DEFAULT = "default"
    OWN = "own"
    ASSUMED = "assumed"
    CALCULATED = "calculated"


class Subject(NamedTuple):
    """Names a result. Its code is a combination's, an installation's, or empty for the total."""

    figure: str
    code: str = ""
    year: int | None = None  # none for a combination on one reference installation


@dataclass(frozen=True)
class Term:
    """One number of a formula."""

    label: str
    value: Maybe
    unit: str  # for display only: "€/y (2000 prices)"
    origin: TermOrigin
    source: str = ""
    subject: Subject | None = None  # where it is itself a result
    address: Address | None = None  # where it is an answer
    name: str = ""  # in a formula, where that is shorter than its label
    short_unit: str = ""  # in a formula, where that is shorter than its unit


class TermMaker:
    """Makes the terms of one assessment's formulas."""

    def __init__(self, assessment: Assessment) -> None:
        self.assessment = assessment
        self.inputs = assessment.inputs
        self.questionnaire = assessment.questionnaire
        self.sector = self.questionnaire.sector

    def outcome(self, code: str, year: int) -> Outcome:
        result = self.assessment.years[year]
        return {"": result.total, **result.installations, **result.combinations}[code]

    def result(self, subject: Subject) -> Term:
        name, code, year = subject
        holder = self.outcome(code, year) if year else self.assessment.combinations[code]
        title, unit = FIGURES[name]
        place = ", ".join(filter(None, (_(title), code, str(year or _("one installation")))))
        value = getattr(holder, name)
        unit = unit.replace("{u}", self.sector.activity.unit)
        if name == "emission_factor":
            unit = self.sector.ef_unit
            value = ratio(value, self.sector.kg_in(unit))
        term = Term(place, value, unit, TermOrigin.CALCULATED, subject=subject)
        return _shown(term, "€", self.questionnaire.terms.price_year)

    def published(self, label: str, figure: Figure | Cost | Weight) -> Term:
        origin = TermOrigin.ASSUMED if figure.assumed else TermOrigin.DEFAULT
        term = Term(label, figure.value, figure.unit, origin, figure.citation)
        return _shown(term, "€", self.sector.price_year)

    def default(self, address: Address) -> Term:
        """The default of a price, in the money of the Party's answers."""
        question = self.questionnaire.questions[address]
        source = table_name(self.questionnaire.table_numbers[question.table])
        label = _("{name}, default price", name=question.place)
        term = Term(label, question.default, question.unit, TermOrigin.DEFAULT, source)
        return self._shown_as_answer(term, address)

    def _shown_as_answer(self, term: Term, address: Address) -> Term:
        symbol = self.questionnaire.currency.symbol if address.field in MONEY_FIELDS else ""
        return _shown(term, symbol, self.questionnaire.terms.price_year)

    def to_tonnes(self, ef_unit: str) -> str:
        """The end of a formula that multiplies an activity by an emission factor."""
        in_a_tonne = 1000 / self.sector.kg_in(ef_unit)
        return "" if in_a_tonne == 1 else f" / {constant(in_a_tonne)}"

    def answer(self, address: Address, figure: Figure | Cost | None = None) -> Term:
        """An answer, or the default that stands for it. `figure` is that default as published."""
        question = self.questionnaire.questions[address]
        value = self.inputs.value(address)
        number = self.questionnaire.table_numbers[question.table]
        origin, source = TermOrigin.DEFAULT, figure.citation if figure else table_name(number)
        if self.inputs.is_own(address) or (question.default is None and not figure):
            origin, source = TermOrigin.OWN, table_name(number)
        elif figure and figure.assumed:
            origin = TermOrigin.ASSUMED
        # A price is known by what it is the price of.
        name = "" if address.field is Field.PRICE else question.title
        term = Term(
            question.label, value, question.unit, origin, source, address=address, name=name
        )
        return self._shown_as_answer(term, address)

    def unabated(self, ric: str, name: Field = Field.UNABATED_EF) -> Term:
        """An installation's unabated emission factor, or its CI."""
        figure = self.sector.unabated(ric).emission_factor
        if self.sector.tables.unabated_ef:
            return self.answer(Address(name, ric), figure)
        if name is Field.UNABATED_EF:
            return self.published(_("Unabated emission factor"), figure)
        label = _("CI of the unabated emission factor")
        return Term(label, figure.ci, "%", TermOrigin.DEFAULT, figure.citation)

    def capacity(self, code: str) -> Term:
        own = Address(Field.CAPACITY, code)
        figure = self.sector.installation(code[:2]).capacity
        if self.inputs.is_own(own):
            return self.answer(own)
        if figure:
            return self.published(_("Capacity"), figure)
        size = self.assessment.combinations[code].capacity
        unit = conventions.unit(self.sector.activity_unit)
        return Term(_("Capacity"), size, unit, TermOrigin.ASSUMED, _("No capacity is published"))


def constant(value: Decimal) -> str:
    """A number that is part of a formula."""
    return plain(value).replace(".", conventions.decimal_mark())


def _shown(term: Term, symbol: str, price_year: int) -> Term:
    """With its unit as people read it, and with the price year if it has this currency symbol."""
    unit = conventions.unit(term.unit)
    if not (symbol and symbol in term.unit):
        return replace(term, unit=unit)
    dated = _("{unit} ({year} prices)", unit=unit, year=price_year)
    return replace(term, unit=dated, short_unit=unit)
