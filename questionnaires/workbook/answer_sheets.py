"""One sheet for each of the document's tables, with its input cells marked and validated."""

from collections.abc import Sequence
from decimal import Decimal

from egtei_site.language import N_, _
from questionnaires.answers import result_figures
from questionnaires.answers.evaluation import Texts, number_in
from questionnaires.answers.table_layout import Cell, Grid, GridColumn, GridRow, GridTotal, grids
from questionnaires.method import maybe
from questionnaires.method.answers import CURRENCY, EXCHANGE_RATE, RATES_TABLE, Address, Field
from questionnaires.method.money import MONEY_FIELDS, Currency
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import VERDICT_SUBJECTS, Question, Table
from questionnaires.method.rate_rules import SUM_TOLERANCE
from questionnaires.workbook import formula_words, formulas, marks, titles, validation
from questionnaires.workbook.appearance import RED, every_digit, figure_width, lines_in, width_for
from questionnaires.workbook.book_writer import FIRST_ROW, Book, Formula, SheetWriter
from questionnaires.workbook.recorded_labels import TableWording, labels_of

INPUT_TAB = "#E6C229"
# The marks lie between the code and the name, so that they move whenever a row does.
CODE, MARK, NAME, FIRST = range(4)
_NAME_WIDTH = 38
_NOTE_WIDTH = 44
# So many columns beside a table stay open for notes.
_OWN_COLUMNS = 20
# ISO 4217 keeps this code for "no currency".
_ANY_CURRENCY = Currency("XXX")
FILL_IN = N_("Fill in the yellow cells.")


def add_sheet(book: Book, grid: Grid) -> SheetWriter:
    title = _("Table {number}", number=grid.number)
    name = f"{grid.number} {titles.name_of(grid.table)}"
    return book.sheet(name, f"{title} · {grid.title}", INPUT_TAB)


class AnswerSheet:
    def __init__(
        self, sheet: SheetWriter, grid: Grid, questionnaire: Questionnaire, texts: Texts, about: str
    ) -> None:
        self.questionnaire = questionnaire
        # References to the inputs for the currency and its exchange rate, which `write` is given.
        self.money: tuple[str, str] | None = None
        self.sheet = sheet
        self.page = sheet.worksheet
        self.grid = grid
        self.questions = questionnaire.questions
        self.texts = texts
        self.cells: dict[Address, tuple[int, int]] = {}
        self.columns = list(grid.columns)
        least = max(figure_width(), 12.5 if len(self.columns) > 6 else 21)
        self.width = width_for((f"{c.group} {c.title}" for c in self.columns), least)
        self.wording = TableWording(
            labels=labels_of(grid),
            symbol=questionnaire.currency.symbol,
            code_title=_("Code"),
            guidance=_(FILL_IN),
            texts=[sheet.title, sheet.book.subtitle, _("Justification")],
        )
        self.text_width = self.width * len(self.columns)
        self.page.set_column(CODE, CODE, 9.5 if self._has_codes() else 0.5)
        self.page.set_column(MARK, MARK, None, None, {"hidden": True})
        self.page.set_column(NAME, NAME, _NAME_WIDTH)
        self.page.set_column(FIRST, FIRST + len(self.columns) - 1, self.width)
        if any(row.note for row in grid.rows):
            self.page.set_column(FIRST + len(self.columns), FIRST + len(self.columns), _NOTE_WIDTH)
            self.columns.append(GridColumn(_("Justification"), field=Field.JUSTIFICATION))
            self.text_width += _NOTE_WIDTH
        self.last = FIRST + len(self.columns) - 1
        self.page.set_column(
            self.last + 1, self.last + _OWN_COLUMNS, None, sheet.book.format("free")
        )
        sheet.put(FIRST_ROW - 1, MARK, about)
        self.mark_row = FIRST_ROW + (2 if grid.groups else 1)
        # From the hidden row to below the table, so that moving inputs about changes none of them.
        bottom, right = self.mark_row + len(grid.rows) + 1, self.last + 1
        self.area = sheet.area(self.mark_row, CODE, bottom, right)
        self.row_marks = sheet.area(self.mark_row, MARK, bottom, MARK)
        self.column_marks = sheet.area(self.mark_row, CODE, self.mark_row, right)
        # What must hold for the labels and defaults to be those that were written.
        self.conditions: list[str] = []

    def position(self, address: Address) -> tuple[int, int]:
        """The row and the column of an input within `area`."""
        row, column = self.cells[address]
        return row - self.mark_row + 1, column + 1

    def _require_unchanged(self, row: int, column: int, value: Decimal | str | Formula) -> None:
        cell = self.sheet.ref(row, column)
        if isinstance(value, Formula):
            self.conditions.append(f"{cell}={value.text}")
        else:
            self.conditions.append(formulas.equals(cell, value))

    def _in_money(self, text: str) -> Formula | str:
        """A label that names whatever currency is entered."""
        symbol = self.questionnaire.currency.symbol
        if not self.money or symbol not in text:
            return text
        entered = formulas.symbol(self.money[0])
        return Formula(f'SUBSTITUTE({formulas.literal(text)},"{symbol}",{entered})', text)

    def _guidance(self, row: int) -> None:
        """Write the table's guidance, which names whatever currency is entered."""
        grid = grids(self.questionnaire.in_currency(_ANY_CURRENCY))[self.grid.table]
        pattern = f"{_(FILL_IN)} {grid.guidance}"
        code = _ANY_CURRENCY.code
        text = pattern.replace(code, self.questionnaire.currency.code)
        self.sheet.paragraph(row, self.last, text, self.text_width + 48, "prose muted")
        if self.money and code in pattern:
            entered = f'SUBSTITUTE({formulas.symbol(self.money[0])},"€","EUR")'
            formula = f'SUBSTITUTE({formulas.literal(pattern)},"{code}",{entered})'
            self.sheet.put(row, 0, Formula(formula, text), "prose muted")

    def _default(self, item: GridRow, position: int) -> Cell | Formula:
        """What a cell of the row holds. A default of money follows the entered exchange rate."""
        cell = item.cells[position]
        name = self.columns[position].default_of
        if isinstance(cell, str):
            return self._in_money(cell)
        if not (self.money and name in MONEY_FIELDS and isinstance(cell, Decimal)):
            return cell
        question = self.questions[Address(name, item.addresses[0].code)]
        _currency, rate = self.money
        amount = f"{question.in_euros:f}*IF(ISNUMBER({rate}),{rate},1)"
        places = max(0, -int(cell.normalize().as_tuple().exponent))
        return Formula(f"ROUND({amount},{places})", cell)

    def _require_in_line(self, along: str, label: tuple[int, int], mark: tuple[int, int]) -> None:
        """Require a label to stay in the "ROW" or the "COLUMN" of its mark."""
        self.conditions.append(
            f"{along}({self.sheet.ref(*label)})={along}({self.sheet.ref(*mark)})"
        )

    def money_cells(self) -> tuple[str, str]:
        """Where the table of country prices has the currency and its rate."""
        row = self.mark_row + len(self.grid.rows) + 6
        return self.sheet.ref(row, FIRST), self.sheet.ref(row, FIRST + 1)

    def write(self, money: tuple[str, str] | None = None) -> dict[Address, str]:
        """Fill the sheet, and return the reference to each input cell."""
        self.money = money
        row = self._header(FIRST_ROW)
        self.page.freeze_panes(row, FIRST)
        for item in self.grid.rows:
            self._row(row, item)
            row += 1
        self._guidance(row + 1)
        row += 3
        if self.grid.table is Table.RATES and RATES_TABLE in self.questions:
            row = self._choice_of_table(row)
        if self.grid.table is Table.COUNTRY_PRICES:
            row = self._currency(row)
        if self.grid.table is Table.COSTS and self.questionnaire.asks_verdicts:
            row = self._verdicts(row)
        self._column_marks(row, [GridColumn("", field=Field.REMARKS)])
        self._labelled(row + 1, _("Sources and remarks"), self.grid.remarks.code)
        self._text_input(row + 1, FIRST, self.last, self.questions[self.grid.remarks], least=4)
        self.sheet.put(self.mark_row, MARK, marks.labels(self.wording))
        return {address: self.sheet.ref(*cell) for address, cell in self.cells.items()}

    def _header(self, row: int) -> int:
        if self.grid.groups:
            for column in range(self.last + 1):
                self.sheet.put(row, column, None, "header")
            column = FIRST
            for title, count in self.grid.groups:
                label = self._in_money(title)
                self.sheet.merged(row, column, column + count - 1, label, "header centre")
                self._require_unchanged(row, column, label)
                self._require_in_line("COLUMN", (row, column), (row + 1, column))
                column += count
            self._fit_headings(
                row, *((title, count * self.width) for title, count in self.grid.groups)
            )
            row += 1
        for column, title in enumerate((_("Code"), "", self.grid.row_title)):
            self.sheet.put(row, column, title if column or self._has_codes() else "", "header")
        for column, item in enumerate(self.columns, start=FIRST):
            is_text = item.field == Field.JUSTIFICATION
            self.sheet.put(row, column, item.title, "header indent" if is_text else "header right")
            self._require_unchanged(row, column, item.title)
            self._require_in_line("COLUMN", (row, column), (row + 1, column))
        self._fit_headings(
            row, (self.grid.row_title, _NAME_WIDTH), *((c.title, self.width) for c in self.columns)
        )
        self._column_marks(row + 1, self.columns)
        return row + 2

    def _fit_headings(self, row: int, *headings: tuple[str, float]) -> None:
        lines = max(lines_in(text, width - 2) for text, width in headings)
        self.page.set_row(row, 13.5 * lines + 5.5)

    def _put_recorded(self, row: int, column: int, text: str, styles: str) -> None:
        """Write a text and record it, so that an upload does not take it for the person's."""
        self.sheet.put(row, column, text, styles)
        self.wording.texts.append(text)

    def _has_codes(self) -> bool:
        return any(row.code for row in self.grid.rows)

    def _column_marks(self, row: int, columns: Sequence[GridColumn]) -> None:
        self.page.set_row(row, None, None, {"hidden": True})
        for column, item in enumerate(columns, start=FIRST):
            if item.field:
                self.sheet.put(row, column, marks.COLUMN + Address(item.field, "", item.year).key)

    def _row(self, row: int, item: GridRow) -> None:
        styles = {"answers": "cell", "default": "cell muted"}.get(item.kind, "cell total")
        asked = item.addresses
        self.sheet.put(row, CODE, item.code, styles, "@")
        self.sheet.put(row, MARK, marks.ROW + asked[0].code if asked else marks.FIXED_ROW)
        self.sheet.put(row, NAME, item.name, f"{styles} wrap")
        self.sheet.fit_text(row, item.name, _NAME_WIDTH)
        if asked:
            for column, label in ((CODE, item.code), (NAME, item.name)):
                self._require_unchanged(row, column, label)
                self._require_in_line("ROW", (row, column), (row, MARK))
        cells = [self._default(item, at) for at in range(len(item.cells))]
        if not cells:
            cells = [""] * len(self.columns)
        for column, cell in enumerate(cells, start=FIRST):
            self._cell(row, column, cell, f"{styles} right")
        if item.note:
            least = lines_in(item.name, _NAME_WIDTH)
            self._text_input(row, self.last, self.last, item.note, least, _NOTE_WIDTH)

    def _cell(self, row: int, column: int, cell: Cell | Formula, styles: str) -> None:
        if isinstance(cell, Question):
            self._number_input(row, column, cell)
        elif isinstance(cell, GridTotal):
            self._total(row, column, cell, styles)
        else:
            shown = cell.result if isinstance(cell, Formula) else cell
            self.sheet.put(row, column, cell, styles, every_digit(shown))
            if cell != "":
                self._require_unchanged(row, column, cell)

    def _number_input(self, row: int, column: int, question: Question) -> None:
        text = self.texts.get(question.address, "")
        value = number_in(question, text)
        self.sheet.put(
            row, column, text if value is None else value, "input right", every_digit(value)
        )
        self.cells[question.address] = (row, column)
        self.page.data_validation(row, column, row, column, validation.of_number(question))

    def _total(self, row: int, column: int, total: GridTotal, styles: str) -> None:
        # With the row above, the range stays where it is when its figures are cut and pasted.
        top = self.cells[total.parts[0]][0] - 1
        parts = self.sheet.span(top, self.cells[total.parts[-1]][0], column)
        texts = [
            (self.questions[part], self.texts[part]) for part in total.parts if self.texts.get(part)
        ]
        found = maybe.total(number_in(question, text) for question, text in texts)
        result: Decimal | str = ""
        if texts:
            result = formula_words.word(result_figures.WITHHELD) if found is None else found
        # If the row above is the hidden one, its mark is a text that does not count.
        marks_above = 1 if top == self.mark_row else 0
        has_text = f'SUMPRODUCT(--(TRIM({parts})<>""))-COUNT({parts})>{marks_above}'
        text = f'IF({has_text},{formulas.withheld()},IF(COUNT({parts})=0,"",SUM({parts})))'
        formula = Formula(text, result)
        self.sheet.put(row, column, formula, styles, every_digit(result))
        if total.target is not None:
            own = self.sheet.ref(row, column).rpartition("!")[2]
            away = f"ROUND(ABS({own}-{total.target}),9)>{SUM_TOLERANCE}"
            look = self.sheet.book.workbook.add_format({"bg_color": RED, "font_color": "#FFFFFF"})
            rule = {
                "type": "formula",
                "criteria": f"=IF(ISNUMBER({own}),{away},FALSE)",
                "format": look,
            }
            self.page.conditional_format(row, column, row, column, rule)

    def _text_input(
        self, row: int, first: int, last: int, question: Question, least: int = 1, width: float = 0
    ) -> None:
        text = self.texts.get(question.address, "")
        choices = formula_words.choices(question)
        text = choices.get(text, text)
        self.sheet.merged(row, first, last, None, "input prose")
        self.sheet.put(row, first, text, "input prose", "@")
        self.cells[question.address] = (row, first)
        if text or least > 1:
            self.sheet.fit_text(row, text, width or self.text_width, least)
        if choices:
            self.wording.choices |= {label: code for code, label in choices.items()}
            rule = validation.of_choice(list(choices.values()))
        else:
            rule = validation.of_text()
        self.page.data_validation(row, first, row, first, rule)

    def _labelled(self, row: int, label: str, code: str) -> None:
        self.sheet.put(row, MARK, marks.ROW + code)
        self._put_recorded(row, NAME, label, "section wrap")
        self._fit_headings(row, (label, _NAME_WIDTH - 4))

    def _choice_of_table(self, row: int) -> int:
        self._column_marks(row, [GridColumn("", field=Field.RATES_TABLE)])
        self._labelled(row + 1, _("Table in use"), "")
        self._text_input(row + 1, FIRST, FIRST + 1, self.questions[RATES_TABLE])
        self._put_recorded(
            row + 1, FIRST + 2, _("Needed only if you fill in both tables."), "muted indent"
        )
        return row + 3

    def _currency(self, row: int) -> int:
        currency, rate = _("Currency, if not EUR"), _("Exchange rate, for one euro")
        self._put_recorded(row, FIRST, currency, "muted wrap")
        self._put_recorded(row, FIRST + 1, rate, "muted wrap")
        self._fit_headings(row, (currency, self.width), (rate, self.width))
        self._column_marks(
            row + 1, [GridColumn("", field=a.field) for a in (CURRENCY, EXCHANGE_RATE)]
        )
        self._labelled(row + 2, _("Your currency"), "")
        self._text_input(row + 2, FIRST, FIRST, self.questions[CURRENCY])
        self._number_input(row + 2, FIRST + 1, self.questions[EXCHANGE_RATE])
        return row + 4

    def _verdicts(self, row: int) -> int:
        self._put_recorded(row, FIRST, _("Opinion"), "muted")
        self._put_recorded(row, FIRST + 3, _("Comment"), "muted")
        columns = [
            GridColumn("", field=name) for name in (Field.VERDICT, "", "", Field.METHOD_COMMENT)
        ]
        self._column_marks(row + 1, columns)
        for at, (code, subject) in enumerate(VERDICT_SUBJECTS.items(), start=row + 2):
            self._labelled(at, _(subject), code)
            self._text_input(at, FIRST, FIRST + 2, self.questions[Address(Field.VERDICT, code)])
            comment = self.questions[Address(Field.METHOD_COMMENT, code)]
            self._text_input(at, FIRST + 3, self.last, comment, 2, self.text_width - 3 * self.width)
        return row + 3 + len(VERDICT_SUBJECTS)
