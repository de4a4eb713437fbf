"""Any result as its formula, with this Party's numbers and where each one comes from."""

from dataclasses import dataclass
from decimal import Decimal

from egtei_site.language import _
from questionnaires.method.answers import Address, Field
from questionnaires.method.assessment import Assessment
from questionnaires.method.emissions import COST_PARTS
from questionnaires.method.maybe import total
from questionnaires.method.names import table_name
from questionnaires.method.unit_workings import UnitWorking
from questionnaires.method.workings import (
    UNIT_FIGURES,
    YEAR_FIGURES,
    Subject,
    Term,
    TermMaker,
    TermOrigin,
)


@dataclass(frozen=True)
class Explanation:
    result: Term
    # With {0}, {1} … for the terms.
    formula: str
    terms: tuple[Term, ...]


def explain(assessment: Assessment, subject: Subject) -> Explanation:
    """A result with its formula and terms. Raises KeyError for a result that does not exist."""
    if subject.figure not in (YEAR_FIGURES if subject.year else UNIT_FIGURES):
        raise KeyError(subject.figure)
    terms = TermMaker(assessment)
    result = terms.result(subject)
    if subject.year is None:
        working = UnitWorking(terms, subject.code)
        formula, used = working.formula(subject.figure), working.used
    else:
        formula, *used = _of_year(terms, subject, subject.year)
    return Explanation(result, formula, tuple(used))


# A formula, followed by the terms that stand for its {0}, {1} …
_Working = tuple[str, *tuple[Term, ...]]
# The figures that follow from two others of the same code and year.
_FROM_TWO_FIGURES = {
    "abatement": ("{0} − {1}", "unabated_emissions", "emissions"),
    "emissions_ci": ("100 × {0} / {1}", "emissions_sd", "emissions"),
    "cost_per_tonne_abated": ("{0} / {1}", "annual_cost", "costed_abatement"),
}


def _sum_of(count: int, power: str = "") -> str:
    """The formula that adds the first terms: "{0}² + {1}²"."""
    return " + ".join(f"{{{index}}}{power}" for index in range(count)) or "0"


def _of_year(terms: TermMaker, subject: Subject, year: int) -> _Working:
    name, code = subject.figure, subject.code
    if name in _FROM_TWO_FIGURES:
        formula, *names = _FROM_TWO_FIGURES[name]
        return formula, *(terms.result(Subject(other, code, year)) for other in names)
    if " " in code:
        return _of_combination(terms, name, code, year)
    if code and name == "activity":
        return "{0}", terms.answer(Address(Field.ACTIVITY, code, year))
    if code and name == "unabated_emissions":
        return _unabated_emissions(terms, terms.answer(Address(Field.ACTIVITY, code, year)), code)
    return _of_sum(terms, name, code, year)


def _of_sum(terms: TermMaker, name: str, code: str, year: int) -> _Working:
    """An installation's figure from its combinations' or, without a code, the sector's."""
    children = terms.sector.combinations_of(code) if code else terms.sector.installations
    needs_cost = name in (*COST_PARTS, "annual_cost_sd", "costed_abatement")
    parts = [
        terms.result(Subject(name, child.code, year))
        for child in children
        if terms.outcome(child.code, year).costed or not needs_cost
    ]
    count = len(parts)
    if not name.endswith("_sd"):
        return _sum_of(count), *parts
    if not code:
        return f"√({_sum_of(count, '²')})", *parts
    # One installation's emission factors move together; its costs do not.
    own = f"({_sum_of(count)})²" if name == "emissions_sd" else _sum_of(count, "²")
    whole = terms.result(Subject(name.removesuffix("_sd"), code, year))
    ci = terms.answer(Address(Field.ACTIVITY_CI, code, year))
    parts += [whole, ci]
    return f"√({own} + ({{{count}}} × {{{count + 1}}} / 100)²)", *parts


def _of_combination(terms: TermMaker, name: str, code: str, year: int) -> _Working:
    ric = code[:2]
    tonnes = terms.result(Subject("activity", code, year))
    if name == "activity":
        activity = terms.answer(Address(Field.ACTIVITY, ric, year))
        if activity.value == 0:
            return "{0}", activity
        return "{0} × {1} / {2}", activity, *_rates(terms, code, year)
    if name == "uncosted_activity":
        return ("0",) if terms.assessment.combinations[code].costed else ("{0}", tonnes)
    if name == "unabated_emissions":
        return _unabated_emissions(terms, tonnes, ric)
    if name == "emissions":
        factor = terms.result(Subject("emission_factor", code))
        return "{0} × {1}" + terms.to_tonnes(terms.sector.ef_unit), tonnes, factor
    if name == "emissions_sd":
        emissions = terms.result(Subject("emissions", code, year))
        return "{0} × {1} / 100", emissions, terms.result(Subject("emission_factor_ci", code))
    per_installation = terms.result(Subject("abated" if name == "costed_abatement" else name, code))
    return "{0} / {1} × {2}", tonnes, terms.capacity(code), per_installation


def _unabated_emissions(terms: TermMaker, activity: Term, ric: str) -> _Working:
    unit = terms.sector.unabated(ric).emission_factor.unit
    return "{0} × {1}" + terms.to_tonnes(unit), activity, terms.unabated(ric)


def _rates(terms: TermMaker, code: str, year: int) -> tuple[Term, Term]:
    mix = terms.assessment.mixes[code[:2], year]
    table = terms.assessment.rates_table
    number = terms.questionnaire.table_numbers[table] if table else ""
    if mix.carried_from:
        source = _("Table {number}, repeated from {year}", number=number, year=mix.carried_from)
    else:
        source = table_name(number) if number else ""
    rates: dict[str, Decimal] = dict(mix.rates or {})
    column = total(rates.get(item.code) for item in terms.sector.combinations_of(code[:2]))
    return (
        Term(_("Application rate"), rates.get(code), "%", TermOrigin.OWN, source),
        Term(_("Sum of the rates"), column, "%", TermOrigin.OWN, source),
    )
