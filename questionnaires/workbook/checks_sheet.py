"""The sheet “Checks”, whose formulas notice a changed label, default or formula.

The workbook would then no longer agree with an upload, so a warning replaces the results.
"""

from collections.abc import Sequence

from egtei_site.language import _, pgettext
from questionnaires.workbook.book_writer import FIRST_ROW, Formula, Heading, SheetWriter
from questionnaires.workbook.formula_words import word
from questionnaires.workbook.formulas import literal, said, yes_or_no
from questionnaires.workbook.ledger_table import Ledger

# A formula has at most 8 192 characters.
_LONGEST = 6000
# AND takes at most 255 arguments.
_MOST_CONDITIONS = 250


class ChecksSheet:
    def __init__(self, sheet: SheetWriter) -> None:
        self.sheet = sheet
        self.labels_are_intact = f"{sheet.ref(FIRST_ROW + 1, 1)}={said('yes')}"
        self.all_is_intact = f"{sheet.ref(FIRST_ROW + 2, 1)}={said('yes')}"
        self._of_labels: list[tuple[str, str]] = []
        self._of_formulas: list[tuple[str, str]] = []

    def require(self, what: str, conditions: Sequence[str]) -> None:
        """Add a check, named `what`, that all these formulas are true."""
        parts: list[list[str]] = [[]]
        for condition in conditions:
            if sum(map(len, parts[-1])) > _LONGEST or len(parts[-1]) == _MOST_CONDITIONS:
                parts.append([])
            parts[-1].append(condition)
        self._of_labels += [(what, f"IFERROR(AND({','.join(part)}),FALSE)") for part in parts]

    def require_formulas(self, ledger: Ledger) -> None:
        """Add a check that none of the table's formulas was typed over."""
        # Spreadsheets from before 2013 lack the function, and go without this check.
        test = f"IFERROR(SUMPRODUCT(--_xlfn.ISFORMULA({ledger.area}))>={ledger.formulas},TRUE)"
        what = _("The formulas of the sheet “{name}”", name=ledger.sheet.name)
        self._of_formulas.append((what, test))

    def write(self) -> None:
        checks = [*self._of_labels, *self._of_formulas]
        headings = (
            Heading("what", _("What is checked"), width=70),
            Heading("holds", pgettext("what is checked", "Unchanged"), width=14),
        )
        ledger = Ledger(self.sheet, headings, ["labels", "all", *range(len(checks))], 1)
        for row, (what, test) in enumerate(checks):
            ledger.write(row, {"what": what, "holds": Formula(yes_or_no(test), word("yes"))})
        # The formulas depend on the first verdict, so their own check cannot be part of it.
        for key, what, count in (
            ("labels", _("All labels and defaults"), len(self._of_labels)),
            ("all", _("Everything"), len(checks)),
        ):
            found = ledger.span(range(count), "holds")
            verdict = Formula(yes_or_no(f"COUNTIF({found},{said('yes')})={count}"), word("yes"))
            ledger.write(key, {"what": what, "holds": verdict}, "total")

    def warn_on(self, sheet: SheetWriter, otherwise: str) -> None:
        """Put a warning under a sheet's title, which shows `otherwise` while all checks hold."""
        changed = _(
            "Warning: a label, a default or a formula was changed, so results are not calculated. "
            "Undo that; the sheet “{name}” says where.",
            name=self.sheet.name,
        )
        text = f"IF({self.all_is_intact},{literal(otherwise)},{literal(changed)})"
        sheet.put(2, 0, Formula(text, otherwise), "alert")
