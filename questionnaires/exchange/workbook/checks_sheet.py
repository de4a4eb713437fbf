"""Puts a warning in place of the results once the workbook would no longer agree with an upload."""

from collections.abc import Sequence

from questionnaires.exchange.workbook.sheets import FIRST_ROW, Formula, Heading, Ledger, Sheet

_HEADINGS = (Heading("what", "What is checked", width=70), Heading("holds", "Unchanged", width=14))
# A formula has at most 8 192 characters.
_LONGEST = 6000
_CHANGED = (
    "Warning: a label, a default or a formula was changed, so results are withheld. "
    "Undo that; the sheet “Checks” says where."
)


class ChecksSheet:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.labels_are_intact = f'{sheet.ref(FIRST_ROW + 1, 1)}="yes"'
        self.all_is_intact = f'{sheet.ref(FIRST_ROW + 2, 1)}="yes"'
        self._of_labels: list[tuple[str, str]] = []
        self._of_formulas: list[tuple[str, str]] = []

    def require(self, what: str, conditions: Sequence[str]) -> None:
        parts: list[list[str]] = [[]]
        for condition in conditions:
            if sum(map(len, parts[-1])) > _LONGEST or len(parts[-1]) == 250:
                parts.append([])
            parts[-1].append(condition)
        self._of_labels += [(what, f"IFERROR(AND({','.join(part)}),FALSE)") for part in parts]

    def require_formulas(self, ledger: Ledger) -> None:
        # Spreadsheets from before 2013 lack the function, and go without this check.
        test = f"IFERROR(SUMPRODUCT(--_xlfn.ISFORMULA({ledger.area}))>={ledger.formulas},TRUE)"
        self._of_formulas.append((f"The formulas of the sheet “{ledger.sheet.name}”", test))

    def write(self) -> None:
        checks = [*self._of_labels, *self._of_formulas]
        ledger = Ledger(self.sheet, _HEADINGS, ["labels", "all", *range(len(checks))], 1)
        for row, (what, test) in enumerate(checks):
            ledger.write(row, {"what": what, "holds": Formula(f'IF({test},"yes","no")', "yes")})
        # The formulas depend on the first verdict, so their own check cannot be part of it.
        for key, what, count in (
            ("labels", "All labels and defaults", len(self._of_labels)),
            ("all", "Everything", len(checks)),
        ):
            found = ledger.span(range(count), "holds")
            verdict = Formula(f'IF(COUNTIF({found},"yes")={count},"yes","no")', "yes")
            ledger.write(key, {"what": what, "holds": verdict}, "total")

    def warn_on(self, sheet: Sheet, otherwise: str) -> None:
        text = f'IF({self.all_is_intact},"{otherwise}","{_CHANGED}")'
        sheet.put(2, 0, Formula(text, otherwise), "alert")
