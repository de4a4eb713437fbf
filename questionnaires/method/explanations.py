"""Any result as its formula, with this Party's numbers and where each one comes from."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from questionnaires.method.answers import Address, Field
from questionnaires.method.assessment import Assessment
from questionnaires.method.costs import cost_cis
from questionnaires.method.emissions import COST_PARTS, Outcome
from questionnaires.method.maybe import Maybe, total
from sectors.figures import Cost, Figure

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
    "emission_factor": ("Emission factor", "kg/{u}"),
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


@dataclass(frozen=True)
class Explanation:
    result: Term
    # With {0}, {1} … for the terms.
    formula: str
    terms: tuple[Term, ...]


def explain(assessment: Assessment, subject: Subject) -> Explanation:
    """Raises KeyError for a result that does not exist."""
    if subject.figure not in (YEAR_FIGURES if subject.year else UNIT_FIGURES):
        raise KeyError(subject.figure)
    terms = _Terms(assessment)
    result = terms.result(subject)
    if subject.year is None:
        formula, *used = _of_unit(terms, subject)
    else:
        formula, *used = _of_year(terms, subject, subject.year)
    return Explanation(result, formula, tuple(used))


class _Terms:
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
        unit = unit.replace("{u}", self.sector.activity.unit)
        return Term(place, getattr(holder, name), unit, Origin.CALCULATED, subject=subject)

    def published(self, label: str, figure: Figure | Cost) -> Term:
        origin = Origin.ASSUMED if figure.assumed else Origin.DEFAULT
        return Term(label, figure.value, figure.unit, origin, figure.citation)

    def answer(self, address: Address, figure: Figure | Cost | None = None) -> Term:
        question = self.questionnaire.questions[address]
        value, number = self.inputs.value(address), self.questionnaire.table_numbers[question.table]
        origin, source = Origin.DEFAULT, figure.citation if figure else f"Table {number}"
        if self.inputs.is_own(address) or (question.default is None and not figure):
            origin, source = Origin.OWN, f"Table {number}"
        elif figure and figure.assumed:
            origin = Origin.ASSUMED
        return Term(question.label, value, question.unit, origin, source, address=address)

    def unabated(self, ric: str, name: Field = Field.UNABATED_EF) -> Term:
        figure = self.sector.unabated(ric).emission_factor
        if self.sector.tables.unabated_ef:
            return self.answer(Address(name, ric), figure)
        if name is Field.UNABATED_EF:
            return self.published("Unabated emission factor", figure)
        return Term("CI of the unabated factor", figure.ci, "%", Origin.DEFAULT, figure.citation)

    def capacity(self, code: str) -> Term:
        return self.published("Capacity", self.sector.installation(code[:2]).capacity)


_Working = tuple[str, *tuple[Term, ...]]


def _joined(pattern: str, indexes: Iterable[int]) -> str:
    return " + ".join(pattern.replace("#", f"{{{index}}}") for index in indexes) or "0"


def _of_unit(terms: _Terms, subject: Subject) -> _Working:
    name, code, _ = subject
    item = terms.sector.combination(code)
    default = terms.sector.unabated(item.ric).emission_factor

    def result(figure: str) -> Term:
        return terms.result(Subject(figure, code))

    def cost(field: Field) -> Term:
        return terms.answer(Address(field, code), getattr(item, field))

    if name == "emission_factor":
        published = terms.published("Published emission factor", item.emission_factor)
        base = terms.published("Default unabated factor", default)
        return "{0} × {1} / {2}", published, terms.unabated(item.ric), base
    if name == "emission_factor_ci":
        factor = item.emission_factor
        published = Term("Published CI", factor.ci, "%", Origin.DEFAULT, factor.citation)
        base = Term(
            "Default CI of the unabated factor", default.ci, "%", Origin.DEFAULT, default.citation
        )
        return "{0} × {1} / {2}", published, terms.unabated(item.ric, Field.UNABATED_EF_CI), base
    if name == "abated":
        used = (terms.unabated(item.ric), result("emission_factor"), terms.capacity(code))
        return "({0} − {1}) × {2} / 1000", *used
    if name == "annualised_investment":
        investment, rate = cost(Field.INVESTMENT), terms.questionnaire.terms.interest_rate
        if investment.value == 0:
            return "{0}", investment
        if not rate:
            return "{0} / {1}", investment, cost(Field.LIFETIME)
        interest = Term("Interest rate", rate / 100, "", Origin.DEFAULT, "The round")
        return "{0} × {1} / (1 − (1 + {1})^−{2})", investment, interest, cost(Field.LIFETIME)
    if name == "fixed_cost":
        fixed, investment = cost(Field.FIXED_COST), cost(Field.INVESTMENT)
        if (
            fixed.origin is Origin.OWN
            or investment.origin is not Origin.OWN
            or not item.investment.value
        ):
            return "{0}", fixed
        return (
            "{0} × {1} / {2}",
            fixed,
            investment,
            terms.published("Published investment", item.investment),
        )
    if name == "variable_cost":
        return _variable_cost(terms, cost(Field.VARIABLE_COST), item.weights)
    if name == "savings":
        price = terms.sector.savings_price
        if not price or item.is_unabated:
            return ("0",)
        return "{0} × 1000 × {1}", result("abated"), terms.answer(Address(Field.PRICE, price))
    if name == "annual_cost":
        return "{0} + {1} + {2} − {3}", *map(result, COST_PARTS[:4])
    if name == "annual_cost_sd":
        cis = (
            Term(
                f"CI of the {part.replace('_', ' ')}",
                ci / 100,
                "",
                Origin.DEFAULT,
                "The sector's cost CIs",
            )
            for part, ci in cost_cis(terms.sector, item).items()
        )
        parts = [*map(result, COST_PARTS[:4]), *cis]
        return "√(({4} × ({0} + {1}))² + ({5} × {2})² + ({6} × {3})²)", *parts
    return "{0} / {1}", result("annual_cost"), result("abated")


def _variable_cost(terms: _Terms, cost: Term, weights: dict[str, Figure]) -> _Working:
    if cost.origin is Origin.OWN or not weights:
        return "{0}", cost
    used, parts = [cost], []
    for price in terms.sector.all_prices:
        if price.code in weights:
            at = len(used)
            parts.append(f"{{{at}}} × {{{at + 1}}} / {{{at + 2}}}")
            used += [
                terms.published(f"{price.name}, weight", weights[price.code]),
                terms.answer(Address(Field.PRICE, price.code)),
                terms.published(f"{price.name}, default price", price.default),
            ]
    return f"{{0}} × ({' + '.join(parts)}) / ({_joined('#', range(1, len(used), 3))})", *used


def _of_year(terms: _Terms, subject: Subject, year: int) -> _Working:
    name, code, _ = subject
    ratios = {
        "abatement": ("{0} − {1}", "unabated_emissions", "emissions"),
        "emissions_ci": ("100 × {0} / {1}", "emissions_sd", "emissions"),
        "cost_per_tonne_abated": ("{0} / {1}", "annual_cost", "costed_abatement"),
    }
    if name in ratios:
        formula, *names = ratios[name]
        return formula, *(terms.result(Subject(other, code, year)) for other in names)
    if " " in code:
        return _of_combination(terms, name, code, year)
    if code and name == "activity":
        return "{0}", terms.answer(Address(Field.ACTIVITY, code, year))
    if code and name == "unabated_emissions":
        return (
            "{0} × {1} / 1000",
            terms.answer(Address(Field.ACTIVITY, code, year)),
            terms.unabated(code),
        )

    children = terms.sector.combinations_of(code) if code else terms.sector.installations
    needs_cost = name in (*COST_PARTS, "annual_cost_sd", "costed_abatement")
    parts = [
        terms.result(Subject(name, child.code, year))
        for child in children
        if terms.outcome(child.code, year).costed or not needs_cost
    ]
    count = len(parts)
    if not name.endswith("_sd"):
        return _joined("#", range(count)), *parts
    if not code:
        return f"√({_joined('#²', range(count))})", *parts
    # One installation's emission factors move together; its costs do not.
    own = (
        f"({_joined('#', range(count))})²"
        if name == "emissions_sd"
        else _joined("#²", range(count))
    )
    whole = terms.result(Subject(name.removesuffix("_sd"), code, year))
    ci = terms.answer(Address(Field.ACTIVITY_CI, code, year))
    parts += [whole, ci]
    return f"√({own} + ({{{count}}} × {{{count + 1}}} / 100)²)", *parts


def _of_combination(terms: _Terms, name: str, code: str, year: int) -> _Working:
    ric, tonnes = code[:2], terms.result(Subject("activity", code, year))
    if name == "activity":
        activity = terms.answer(Address(Field.ACTIVITY, ric, year))
        return (
            ("{0}", activity)
            if activity.value == 0
            else ("{0} × {1} / {2}", activity, *_rates(terms, code, year))
        )
    if name == "uncosted_activity":
        return ("0",) if terms.assessment.combinations[code].costed else ("{0}", tonnes)
    if name == "unabated_emissions":
        return "{0} × {1} / 1000", tonnes, terms.unabated(ric)
    if name == "emissions":
        return "{0} × {1} / 1000", tonnes, terms.result(Subject("emission_factor", code))
    if name == "emissions_sd":
        emissions = terms.result(Subject("emissions", code, year))
        return "{0} × {1} / 100", emissions, terms.result(Subject("emission_factor_ci", code))
    per_installation = terms.result(Subject("abated" if name == "costed_abatement" else name, code))
    return "{0} / {1} × {2}", tonnes, terms.capacity(code), per_installation


def _rates(terms: _Terms, code: str, year: int) -> tuple[Term, Term]:
    mix, table = terms.assessment.mixes[code[:2], year], terms.assessment.rates_table
    source = f"Table {terms.questionnaire.table_numbers[table]}" if table else ""
    if mix.carried_from:
        source += f", carried forward from {mix.carried_from}"
    rates: dict[str, Decimal] = dict(mix.rates or {})
    column = total(rates.get(item.code) for item in terms.sector.combinations_of(code[:2]))
    return (
        Term("Application rate", rates.get(code), "%", Origin.OWN, source),
        Term("Sum of the rates", column, "%", Origin.OWN, source),
    )
