"""A result's whole working, down to the answers and the defaults, in words and with units."""

from dataclasses import dataclass

from egtei_site.language import _
from questionnaires.method.answers import Field
from questionnaires.method.assessment import Assessment
from questionnaires.method.display import significant
from questionnaires.method.explanations import explain
from questionnaires.method.scales import NO_BREAK
from questionnaires.method.workings import FIGURES, Subject, Term

DIGITS = 8


@dataclass(frozen=True)
class WorkedFormula:
    """One result of the chain, and its formula."""

    subject: Subject
    title: str
    place: str
    result: Term
    in_words: str
    in_numbers: str
    named: list[tuple[str, Term]]  # each term, with its name in the formula


def chain(assessment: Assessment, subject: Subject) -> list[WorkedFormula]:
    """The formula of a result, then those of the results that it uses, each once.

    Raises KeyError for a result that does not exist.
    """
    links: dict[Subject, WorkedFormula] = {}
    waiting = [subject]
    while waiting:
        current = waiting.pop()
        if current in links:
            continue
        link = _link(assessment, current)
        links[current] = link
        # What is zero adds nothing, such as a combination that is not in use.
        waiting += reversed([t.subject for _label, t in link.named if t.subject and t.value != 0])
    return list(links.values())


def _link(assessment: Assessment, subject: Subject) -> WorkedFormula:
    found = explain(assessment, subject)
    names = [_name(term, subject) for term in found.terms]
    # Two prices, or two installations, may share their short name.
    names = [
        term.label if names.count(name) > 1 else name
        for name, term in zip(names, found.terms, strict=True)
    ]
    return WorkedFormula(
        subject=subject,
        title=_(FIGURES[subject.figure][0]),
        place=_place(assessment, subject),
        result=found.result,
        in_words=found.formula.format(*names),
        in_numbers=found.formula.format(*map(_quantity, found.terms)),
        named=list(zip(names, found.terms, strict=True)),
    )


def _place(assessment: Assessment, subject: Subject) -> str:
    sector = assessment.questionnaire.sector
    code, year = subject.code, subject.year
    if not code:
        return str(year)
    name = sector.combination_names[code] if " " in code else sector.installation(code).name
    place = f"{code} · {name}"
    return f"{place}, {year}" if year else _("{name}, on one installation", name=place)


def _name(term: Term, within: Subject) -> str:
    """What a term is called in a formula, without what the formula's heading says already."""
    own = term.subject
    if not own:
        is_the_result = term.address and term.address.field == within.figure == Field.ACTIVITY
        return term.name if term.name and not is_the_result else term.label
    title = _(FIGURES[own.figure][0])
    if own.code != within.code:
        # Translators: a term of a formula, such as "Net cost of 01 00 01".
        return _("{figure} of {code}", figure=title, code=own.code)
    if within.year and not own.year:
        # Translators: a term of a formula, such as "Net cost of one installation".
        return _("{figure} of one installation", figure=title)
    return title


def _quantity(term: Term) -> str:
    if term.value is None:
        return "?"
    unit = term.short_unit or term.unit
    text = f"{significant(term.value, DIGITS)}{NO_BREAK}{unit}".strip()
    return f"({text})" if term.value < 0 else text
