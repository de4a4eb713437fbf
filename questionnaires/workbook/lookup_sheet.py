"""The sheet “Answers read”, from which all other formulas take the answers.

It looks each one up by its hidden marks, as an upload does. A plain reference would follow a cell
that is cut and pasted, and would take 15% for 0.15.
"""

from collections.abc import Mapping

from egtei_site.language import _, conventions
from questionnaires.answers.evaluation import Texts, number_in
from questionnaires.method.answers import EXCHANGE_RATE, Address, Field
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import Question, Table
from questionnaires.workbook import marks
from questionnaires.workbook.answer_sheets import AnswerSheet
from questionnaires.workbook.book_writer import Formula, Heading, SheetWriter, Value
from questionnaires.workbook.formula_words import word
from questionnaires.workbook.formulas import said, withheld
from questionnaires.workbook.ledger_table import Ledger


def _headings() -> tuple[Heading, ...]:
    return (
        Heading("table", _("Table"), width=15),
        Heading("label", _("Answer"), width=58),
        Heading("unit", _("Unit"), width=12),
        Heading("value", _("Read as"), "General"),
        Heading("row", _("Found in row"), "0"),
        Heading("column", _("Found in column"), "0"),
    )


def write(
    sheet: SheetWriter,
    questionnaire: Questionnaire,
    texts: Texts,
    tables: Mapping[Table, AnswerSheet],
    is_intact: str,
) -> Ledger:
    """`is_intact` is the test of whether the tables' labels are unchanged."""
    asked = [
        question
        for address, question in questionnaire.questions.items()
        if address in tables[question.table].cells
        and address != EXCHANGE_RATE
        and (question.is_number or address.field == Field.JUSTIFICATION)
    ]
    ledger = Ledger(sheet, _headings(), [question.address for question in asked], frozen_columns=2)
    for question in asked:
        address = question.address
        table = tables[question.table]
        own = ledger.refs(address)
        row, column = table.position(address)
        column_mark = marks.COLUMN + Address(address.field, "", address.year).key
        cell = f"INDEX({table.area},{own['row']},{own['column']})"
        ledger.write(
            address,
            {
                "table": _("Table {number}", number=table.grid.number),
                "label": question.label,
                "unit": conventions.unit(question.unit),
                "value": Formula(
                    f"IF({is_intact},IFERROR({_read(question, cell)},{withheld()}),{withheld()})",
                    _value(question, texts.get(address, "")),
                ),
                "row": Formula(f'MATCH("{marks.ROW}{address.code}",{table.row_marks},0)', row),
                "column": Formula(f'MATCH("{column_mark}",{table.column_marks},0)', column),
            },
        )
    return ledger


def _read(question: Question, cell: str) -> str:
    if not question.is_number:
        return f'IF(TRIM({cell})="","",{said("justified")})'
    is_percentage = f'IFERROR(LEFT(CELL("format",{cell}),1)="P",FALSE)'
    return f"IF(ISNUMBER({cell}),IF({is_percentage},ROUND(100*{cell},12),{cell}),TRIM({cell}))"


def _value(question: Question, text: str) -> Value:
    if not question.is_number:
        return word("justified") if text else ""
    value = number_in(question, text)
    return text if value is None else value
