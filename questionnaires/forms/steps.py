"""The questionnaire as steps: one page for each table, and one for both rates tables."""

from dataclasses import dataclass
from functools import cached_property

from egtei_site.language import _, ngettext, pgettext
from questionnaires.answers.table_layout import SHORT_TITLES, Grid, grids, slug_of
from questionnaires.method.answers import Address, Field
from questionnaires.method.grouping import grouped
from questionnaires.method.problems import Problem
from questionnaires.method.questions import Question, Table
from questionnaires.services.dossiers import Snapshot

_RATES = (Table.RATES, Table.AGGREGATED_RATES)
_PRICES = (Table.COUNTRY_PRICES, Table.SECTOR_PRICES)
# Asked on the table's page, but not in the table.
_BESIDE_THE_GRID = (Field.TOTAL_ACTIVITY, Field.VERDICT, Field.METHOD_COMMENT, Field.REMARKS)


@dataclass(frozen=True)
class Step:
    snapshot: Snapshot
    grid: Grid

    @property
    def slug(self) -> str:
        return slug_of(self.grid.table)

    @property
    def title(self) -> str:
        return _(SHORT_TITLES[self.grid.table])

    @property
    def is_rates(self) -> bool:
        return self.grid.table in _RATES

    @property
    def is_plan(self) -> bool:
        return self.grid.table is Table.PLAN

    @property
    def is_required(self) -> bool:
        return self.is_rates or self.grid.table is Table.ACTIVITY

    @property
    def is_needless(self) -> bool:
        """Whether it has only prices that the sector does not use, and nothing to correct."""
        table, questionnaire = self.grid.table, self.snapshot.questionnaire
        return table in _PRICES and not (questionnaire.uses_prices_of(table) or self.problems)

    @property
    def is_answered(self) -> bool:
        return any(question.address in self.snapshot.texts for question in self.questions)

    @property
    def tables(self) -> tuple[Table, ...]:
        return _RATES if self.is_rates else (self.grid.table,)

    @property
    def questions(self) -> list[Question]:
        return self.snapshot.questionnaire.by_table[self.grid.table]

    @property
    def extras(self) -> list[Question]:
        """The questions that are asked beside the table, such as remarks."""
        return [
            question for question in self.questions if question.address.field in _BESIDE_THE_GRID
        ]

    @property
    def problems(self) -> list[Problem]:
        assessment, tables = self.snapshot.assessment, self.tables
        return [p for p in assessment.problems if assessment.table_of(p) in tables]

    @cached_property
    def state(self) -> tuple[str, str]:
        """The step's state in the task list: a kind that chooses its style, and its words."""
        problems = grouped(self.problems)
        errors = [problem for problem in problems if problem.is_error]
        wrong = sum(not problem.missing for problem in errors)
        if wrong:
            return "error", ngettext("{count} error", "{count} errors", wrong)
        if errors and self.is_answered:
            return "todo", pgettext("table", "Incomplete")
        if errors:
            return "todo", pgettext("table", "Not started")
        if problems:
            return "warning", ngettext("{count} warning", "{count} warnings", len(problems))
        if self.is_answered:
            return "done", pgettext("table", "Complete")
        if self.is_plan:
            return "default", _("No plan")
        if self.grid.table is Table.COSTS and not self.snapshot.questionnaire.asks_verdicts:
            return "default", pgettext("own costs", "None given")
        return "default", _("Defaults apply")


def steps(snapshot: Snapshot) -> list[Step]:
    counting = snapshot.assessment.rates_table or Table.RATES
    return [
        Step(snapshot, grid)
        for table, grid in grids(snapshot.questionnaire).items()
        if table not in _RATES or table is counting
    ]


def offered_steps(snapshot: Snapshot) -> list[Step]:
    """Those that pages list. The others still open, since comments and the history link to them."""
    return [step for step in steps(snapshot) if not step.is_needless]


def next_step(step: Step) -> Step | None:
    """After a required table only required ones follow; the check then offers the others."""
    listed = steps(step.snapshot)
    later = listed[[other.slug for other in listed].index(step.slug) + 1 :]
    offered = (other for other in later if not other.is_needless)
    return next((other for other in offered if other.is_required or not step.is_required), None)


def link_to(snapshot: Snapshot, address: Address) -> tuple[str, str]:
    """The step that asks for an answer, and the anchor of its cell."""
    return slug_of(snapshot.questionnaire.questions[address].table), f"id_{address.key}"
