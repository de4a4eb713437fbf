"""Says once what several years or cells have in common."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from questionnaires.method.problems import Kind, Problem

_YEAR = "\0"


def grouped(problems: Iterable[Problem]) -> list[Problem]:
    """A group keeps the address of its first problem, and the cells of all."""
    groups: dict[object, list[Problem]] = defaultdict(list)
    for problem in problems:
        groups[_likeness(problem)].append(problem)
    return [_joined(group) if len(group) > 1 else group[0] for group in groups.values()]


def listing(items: Iterable[object]) -> str:
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last


def _likeness(problem: Problem) -> object:
    address = problem.address
    if problem.kind is Kind.TWO_READINGS and address:
        return problem.kind, address.field
    if problem.kind is Kind.CARRIED_FORWARD and address:
        return problem.kind, address.code
    if address is None or address.year is None:
        return problem
    return address.field, address.code, _without_year(problem)


def _without_year(problem: Problem) -> str:
    """Every message about one year starts with its place, such as "Installation 01, 2010"."""
    year = problem.address.year if problem.address else None
    return problem.message.replace(f", {year}", f", {_YEAR}", 1)


def _joined(group: Sequence[Problem]) -> Problem:
    first = group[0]
    years = listing(problem.address.year for problem in group if problem.address)
    if first.kind is Kind.TWO_READINGS:
        message = f"{first.message} The same holds for {len(group) - 1} more."
    elif first.kind is Kind.CARRIED_FORWARD:
        place = _without_year(first).partition(f", {_YEAR}")[0]
        message = f"{place}: {years} repeat earlier rates."
    else:
        message = _without_year(first).replace(_YEAR, years)
    return replace(
        first, message=message, cells=tuple(c for problem in group for c in problem.cells)
    )
