"""The messages, totals and placeholders that a table shows beside its answers."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from questionnaires.answers import grid_corrections
from questionnaires.answers.grid_tools import GridAnswers
from questionnaires.answers.result_figures import in_words
from questionnaires.answers.table_layout import NOT_AVAILABLE, GridTotal
from questionnaires.forms.page_grid import page_grid, rate_text
from questionnaires.forms.steps import Step
from questionnaires.method.answers import OWN_COST_FIELDS, Address, Field
from questionnaires.method.costs import gross_results
from questionnaires.method.display import exact, rounded
from questionnaires.method.grouping import grouped
from questionnaires.method.problems import Problem, ProblemKind
from questionnaires.method.questions import Table

_SUMS = (ProblemKind.SUM, ProblemKind.FRACTIONS)


@dataclass(frozen=True)
class Message:
    problem: Problem
    corrections: dict[grid_corrections.Correction, str]


@dataclass
class Annotations:
    messages: list[Message] = field(default_factory=list)
    severities: dict[Address, str] = field(default_factory=dict)
    totals: dict[Address, str] = field(default_factory=dict)
    # What an empty cell stands for, where that depends on other answers. It is shown in grey.
    in_use: dict[Address, str] = field(default_factory=dict)
    # The cells of each column that does not add up, by the address of its total.
    wrong_sums: dict[Address, tuple[Address, ...]] = field(default_factory=dict)

    @property
    def as_json(self) -> dict[str, Any]:
        return {
            "totals": {address.key: text for address, text in self.totals.items()},
            "severities": {address.key: kind for address, kind in self.severities.items()},
            "in_use": {address.key: text for address, text in self.in_use.items()},
            "wrong_sums": {a.key: [c.key for c in cells] for a, cells in self.wrong_sums.items()},
            "messages": [
                {
                    "severity": message.problem.severity,
                    "text": message.problem.message,
                    "cells": [cell.key for cell in message.problem.cells],
                    "is_sum": message.problem.kind in _SUMS,
                    "corrections": list(message.corrections.items()),
                }
                for message in self.messages
            ],
        }


def messages_of(problems: Iterable[Problem], grid_answers: GridAnswers) -> list[Problem]:
    """The problems as a page lists them: in the unit that it shows, with like ones joined."""
    return grouped(grid_corrections.in_shown_unit(problem, grid_answers) for problem in problems)


def annotate(step: Step, grid_answers: GridAnswers, *, with_missing: bool) -> Annotations:
    """Annotate one table. Missing answers count as problems only `with_missing`."""
    problems = [problem for problem in step.problems if with_missing or not problem.missing]
    found = Annotations(
        messages=[
            Message(p, grid_corrections.offered(p, grid_answers))
            for p in messages_of(problems, grid_answers)
        ],
        totals={
            cell.address: grid_answers.total(cell)
            for row in page_grid(step.grid).rows
            if row.kind == "total"
            for cell in row.cells
            if isinstance(cell, GridTotal)
        },
        in_use=dict(_in_use(step, grid_answers)),
    )
    for problem in problems:
        total = problem.address if problem.address in found.totals else None
        if total and problem.kind in _SUMS:
            found.wrong_sums[total] = problem.cells
        if problem.kind is ProblemKind.CARRIED_FORWARD:
            continue
        for address in _marked_cells(problem, total):
            if problem.is_error or address not in found.severities:
                found.severities[address] = problem.severity
    return found


def _marked_cells(problem: Problem, total: Address | None) -> tuple[Address, ...]:
    """A warning about a column marks only its total. An error marks its cells too."""
    if total is None:
        return problem.cells
    return (total, *problem.cells) if problem.is_error else (total,)


def _in_use(step: Step, grid_answers: GridAnswers) -> Iterable[tuple[Address, str]]:
    if step.is_plan:
        return _unplanned_rates(step)
    return _carried_rates(step, grid_answers) if step.is_rates else _costs_used(step)


def _unplanned_rates(step: Step) -> Iterator[tuple[Address, str]]:
    """For each cell of an empty column, the rate with measures, or that of an earlier plan."""
    planned = step.snapshot.assessment.with_plan()
    for group, year in product(planned.questionnaire.planned_groups, planned.years):
        is_empty = not any(map(planned.inputs.is_own, group.column(year)))
        if is_empty and (rates := planned.mixes[group.code, year].rates):
            yield from ((group.rate(row, year), rate_text(rates[row.code])) for row in group.rows)


def _carried_rates(step: Step, grid_answers: GridAnswers) -> Iterator[tuple[Address, str]]:
    """For each cell of an empty year, the rate that is carried forward from an earlier one."""
    assessment = step.snapshot.assessment
    for group in grid_answers.questionnaire.rate_groups[step.grid.table]:
        for year in grid_answers.questionnaire.terms.years:
            if origin := assessment.mixes[group.rics[0], year].carried_from:
                texts = {
                    c: grid_answers.texts.get(c._replace(year=origin), "0")
                    for c in group.column(year)
                }
                yield from grid_answers.showing(texts).items()


def _costs_used(step: Step) -> Iterator[tuple[Address, str]]:
    """For each cost cell, the figure in use. A default follows the Party's other answers."""
    if step.grid.table is not Table.COSTS:
        return
    assessment = step.snapshot.assessment
    questions = assessment.questionnaire.questions
    rate = assessment.questionnaire.currency.rate
    for code, unit in gross_results(assessment.inputs).items():
        for name in OWN_COST_FIELDS:
            used = getattr(unit, name)
            question = questions[Address(name, code)]
            if used is None and unit.costed:
                yield question.address, "–"
            elif used is None:
                yield (
                    question.address,
                    in_words(NOT_AVAILABLE) if assessment.questionnaire.asks_verdicts else "",
                )
            elif name == Field.LIFETIME:
                yield question.address, exact(used)
            elif used == question.in_euros:
                yield question.address, exact(question.shown_default or used)
            else:
                yield question.address, rounded(used * rate)
