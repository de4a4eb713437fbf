"""Joins like problems of several years or cells into one message, and words lists."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from egtei_site.language import _, ngettext
from questionnaires.method.problems import Problem, ProblemKind

_YEAR_PLACEHOLDER = "\0"


def grouped(problems: Iterable[Problem]) -> list[Problem]:
    """The problems, with like ones joined. A joined one has the first address, and all cells."""
    groups: dict[object, list[Problem]] = defaultdict(list)
    for problem in problems:
        groups[_likeness(problem)].append(problem)
    return [_joined(group) if len(group) > 1 else group[0] for group in groups.values()]


def listing(items: Iterable[object]) -> str:
    *others, last = map(str, items)
    # Translators: the end of a list, such as "2010, 2015 and 2020".
    return _("{others} and {last}", others=", ".join(others), last=last) if others else last


def alternatives(items: Iterable[str]) -> str:
    text, *others = list(items) or [""]
    for other in others:
        text = _("{first} or {second}", first=text, second=other)
    return text


def _likeness(problem: Problem) -> object:
    """A key that is equal for problems that can be joined."""
    address = problem.address
    if problem.kind is ProblemKind.TWO_READINGS and address:
        return problem.kind, address.field
    if problem.kind is ProblemKind.CARRIED_FORWARD and address:
        return problem.kind, address.code
    if address is None or address.year is None:
        return problem
    return address.field, address.code, _without_year(problem)


def _without_year(problem: Problem) -> str:
    """The message with a placeholder for its year, which follows a comma in every language."""
    year = problem.address.year if problem.address else None
    return problem.message.replace(f", {year}", f", {_YEAR_PLACEHOLDER}", 1)


def _joined(group: Sequence[Problem]) -> Problem:
    first = group[0]
    years = listing(problem.address.year for problem in group if problem.address)
    if first.kind is ProblemKind.TWO_READINGS:
        more = ngettext(
            "The same is true of {count} more cell.",
            "The same is true of {count} more cells.",
            len(group) - 1,
        )
        message = f"{first.message} {more}"
    elif first.kind is ProblemKind.CARRIED_FORWARD:
        # Translators: {years} is a list of two or more, such as "2010 and 2015".
        message = _("{place}: {years} repeat earlier rates.", place=first.place, years=years)
    else:
        message = _without_year(first).replace(_YEAR_PLACEHOLDER, years)
    return replace(
        first, message=message, cells=tuple(c for problem in group for c in problem.cells)
    )
