"""A table ready for its template: with inputs in a form, and with text in the read-only view."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.forms import BaseForm, BoundField

from egtei_site.language import _, conventions, pgettext
from questionnaires.answers.evaluation import RATE_FIELDS, in_words
from questionnaires.answers.grid_tools import GridAnswers
from questionnaires.answers.table_layout import Cell, GridColumn, GridRow, GridTotal
from questionnaires.forms.annotations import Annotations
from questionnaires.forms.page_grid import beside_reported, has_several_rows, page_grid
from questionnaires.forms.steps import Step
from questionnaires.method.answers import Address, Field
from questionnaires.method.display import exact
from questionnaires.method.questions import Question
from questionnaires.models import Attachment
from questionnaires.services.comments import Discussion


@dataclass(frozen=True)
class CellView:
    kind: str  # "answer", "default", "total" or "fixed"
    text: str
    key: str = ""
    label: str = ""
    severity: str = ""
    field: BoundField | None = None
    commented: bool = False
    starts_group: bool = False


@dataclass(frozen=True)
class RowView:
    row: GridRow
    cells: list[CellView]
    note: CellView | None = None
    discussions: Sequence[Discussion] = ()
    key: str = ""  # of its explanation


class GridView:
    def __init__(
        self,
        step: Step,
        grid_answers: GridAnswers,
        annotations: Annotations,
        discussions: Iterable[Discussion] = (),
        form: BaseForm | None = None,
        attachments: Iterable[Attachment] = (),
    ) -> None:
        self.step = step
        self.grid = page_grid(step.grid, has_inputs=form is not None)
        if step.is_plan:
            self.grid = beside_reported(self.grid, step.snapshot.assessment.mixes)
        self.grid_answers = grid_answers
        self.annotations = annotations
        self.form = form
        self.attachments = [item for item in attachments if item.table in step.tables]
        self._discussed = {
            Address.from_key(discussion.thread.cell): discussion
            for discussion in discussions
            if discussion.thread.cell and not discussion.thread.resolved_at
        }

    @property
    def columns(self) -> list[tuple[GridColumn, str, bool]]:
        """Each column with its title, and whether it starts a group."""
        unit = conventions.unit(self.grid_answers.questionnaire.sector.activity_unit)
        found = []
        group_before = ""
        for column in self.grid.columns:
            shows_amounts = self.grid_answers.amounts and column.field in RATE_FIELDS
            title = unit if shows_amounts else column.title
            found.append((column, title, column.group != group_before))
            group_before = column.group
        return found

    @property
    def width(self) -> int:
        return len(self.grid.columns) + 1

    @property
    def has_several_rows(self) -> bool:
        return has_several_rows(self.grid)

    @property
    def rows(self) -> list[RowView]:
        starts = [starts for _column, _title, starts in self.columns]
        found = []
        for index, row in enumerate(self.grid.rows):
            cells = [self.cell(cell, start) for cell, start in zip(row.cells, starts, strict=False)]
            note = self.cell(row.note) if row.note else None
            key = self._key(index)
            found.append(RowView(row, cells, note, self._discussions(row.addresses), key))
            if self.grid_answers.amounts and row.kind == "total":
                found.append(self._activity_row(row, starts))
        return found

    @property
    def explanations(self) -> list[tuple[str, str]]:
        return [
            (self._key(index), row.about) for index, row in enumerate(self.grid.rows) if row.about
        ]

    def _key(self, index: int) -> str:
        return f"about-{self.grid.table}-{index}"

    @property
    def words(self) -> list[CellView]:
        """The verdicts, comments and remarks beside the table."""
        return [self.cell(question) for question in self.step.extras if not question.is_number]

    @property
    def totals_to_split(self) -> list[tuple[int | None, CellView]]:
        asked = (q for q in self.step.extras if q.address.field == Field.TOTAL_ACTIVITY)
        return [(question.address.year, self.cell(question)) for question in asked]

    @property
    def has_totals_to_split(self) -> bool:
        return any(cell.kind == "answer" for _year, cell in self.totals_to_split)

    def _discussions(self, cells: Iterable[Address]) -> list[Discussion]:
        return [self._discussed[cell] for cell in cells if cell in self._discussed]

    def cell(self, cell: Cell, starts_group: bool = False) -> CellView:
        if isinstance(cell, Decimal | str):
            text = cell if isinstance(cell, str) else exact(cell)
            return CellView("fixed", text, starts_group=starts_group)
        address = cell.address
        severity = self.annotations.severities.get(address, "")
        if isinstance(cell, GridTotal):
            text = self.annotations.totals[address]
            return CellView(
                "total", text, address.key, severity=severity, starts_group=starts_group
            )
        kind, text = self._answer(cell)
        return CellView(
            kind,
            text,
            key=address.key,
            label=cell.label,
            severity=severity,
            field=self.form[address.key] if self.form else None,
            commented=address in self._discussed,
            starts_group=starts_group,
        )

    def _answer(self, question: Question) -> tuple[str, str]:
        if text := self.grid_answers.texts.get(question.address):
            shown = self.grid_answers.shown(question.address)
            return "answer", in_words(question, text) if question.choices else shown
        return "default", self.annotations.in_use.get(question.address) or "–"

    def _activity_row(self, row: GridRow, starts: list[bool]) -> RowView:
        """Under a total of amounts, the activity that they must add up to."""
        amounts = (
            self.grid_answers.activity(c.parts[0]) if isinstance(c, GridTotal) else ""
            for c in row.cells
        )
        # Translators: in place of a year's activity, which is not given yet.
        missing = pgettext("activity", "missing")
        cells = [
            self.cell(missing if amount is None else amount, start)
            for amount, start in zip(amounts, starts, strict=True)
        ]
        return RowView(GridRow("", _("Activity to distribute"), (), "default"), cells)
