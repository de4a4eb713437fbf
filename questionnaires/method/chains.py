"""A result's whole working, down to the answers and the defaults, in words and with units."""

from dataclasses import dataclass

from questionnaires.method.assessment import Assessment
from questionnaires.method.display import significant
from questionnaires.method.explanations import explain
from questionnaires.method.scales import NO_BREAK
from questionnaires.method.workings import FIGURES, Subject, Term

DIGITS = 8


@dataclass(frozen=True)
class Link:
    """One result of the chain, and its formula."""

    subject: Subject
    title: str
    place: str
    result: Term
    in_words: str
    in_numbers: str
    named: list[tuple[str, Term]]  # each term, with its name in the formula


def chain(assessment: Assessment, subject: Subject) -> list[Link]:
    """Each result once, after the first that uses it. Raises KeyError for an unknown one."""
    links: dict[Subject, Link] = {}
    waiting = [subject]
    while waiting:
        if (current := waiting.pop()) in links:
            continue
        links[current] = link = _link(assessment, current)
        # What is zero adds nothing, such as a combination that is not in use.
        waiting += reversed([t.subject for _, t in link.named if t.subject and t.value != 0])
    return list(links.values())


def _link(assessment: Assessment, subject: Subject) -> Link:
    found = explain(assessment, subject)
    names = [_name(term, subject) for term in found.terms]
    # Two prices, or two installations, may share their short name.
    names = [
        term.label if names.count(name) > 1 else name
        for name, term in zip(names, found.terms, strict=True)
    ]
    return Link(
        subject,
        FIGURES[subject.figure][0],
        _place(assessment, subject),
        found.result,
        found.formula.format(*names),
        found.formula.format(*map(_quantity, found.terms)),
        list(zip(names, found.terms, strict=True)),
    )


def _place(assessment: Assessment, subject: Subject) -> str:
    sector, (_, code, year) = assessment.questionnaire.sector, subject
    if not code:
        return str(year)
    name = sector.combination_names[code] if " " in code else sector.installation(code).name
    return f"{code} · {name}, {year}" if year else f"{code} · {name}, on one installation"


def _name(term: Term, within: Subject) -> str:
    """Without what the heading above it says already."""
    if not (own := term.subject):
        return term.label if term.name in ("", FIGURES[within.figure][0]) else term.name
    title, code = FIGURES[own.figure][0], own.code
    if code != within.code:
        return f"{title} of {code}"
    return f"{title} of one installation" if within.year and not own.year else title


def _quantity(term: Term) -> str:
    if term.value is None:
        return "?"
    unit = term.unit.partition(" (")[0]
    text = f"{significant(term.value, DIGITS)}{NO_BREAK}{unit}".strip()
    return f"({text})" if term.value < 0 else text
