"""The formulas of `method.rate_rules`: which rates are used in each year, and whether they hold."""

from decimal import Decimal

from egtei_site.language import _
from questionnaires.answers import result_figures
from questionnaires.answers.evaluation import Texts
from questionnaires.method.answers import RATES_TABLE, Address, Field
from questionnaires.method.assessment import Assessment
from questionnaires.method.display import exact
from questionnaires.method.questions import HUNDRED, ZERO, RatesTable, Table
from questionnaires.method.rate_groups import RateGroup, RateRow
from questionnaires.method.rate_rules import SUM_TOLERANCE
from questionnaires.workbook import formulas
from questionnaires.workbook.book_writer import FIRST_ROW, Formula, Heading, SheetWriter
from questionnaires.workbook.formula_words import choices, word
from questionnaires.workbook.formulas import InputCells, is_blank, literal, said, withheld
from questionnaires.workbook.ledger_table import Ledger

Shown = Decimal | str


def _headings() -> tuple[Heading, ...]:
    return (
        Heading("year", _("Year"), "0", 7),
        Heading("code", _("Code"), width=10),
        Heading("name", _("Installation or combination"), width=40),
        Heading("entered", _("Rate entered, %"), "General", 17),
        Heading("used", _("Rate used, %"), "General"),
        Heading("applicability", _("Applicability, %"), "General", 18),
        Heading("valid", _("Within the rules"), "General", 18),
    )


class RatesSheet:
    """An installation's row tells whether its year has rates of its own, and adds them up."""

    def __init__(
        self, sheet: SheetWriter, assessment: Assessment, texts: Texts, cells: InputCells
    ) -> None:
        self.assessment = assessment
        self.inputs = assessment.inputs
        self.texts = texts
        self.cells = cells
        self.questionnaire = assessment.questionnaire
        self.sector = self.questionnaire.sector
        keys = [
            (year, code)
            for year in assessment.years
            for group in self.questionnaire.rate_groups[Table.RATES]
            for code in (group.code, *(row.code for row in group.rows))
        ]
        self.ledger = Ledger(sheet, _headings(), keys, frozen_columns=3)
        # By year and code: each rate that is used, and the installations with rates of their own.
        self.used: dict[tuple[int, str], Shown] = {}
        self.given: set[tuple[int, str]] = set()
        self.choice = sheet.ref(FIRST_ROW - 1, 3)
        self.labels: dict[Table, str] = {}
        if question := self.questionnaire.questions.get(RATES_TABLE):
            labels = choices(question)
            self.labels[Table.RATES] = labels[RatesTable.DETAILED]
            self.labels[Table.AGGREGATED_RATES] = labels[RatesTable.AGGREGATED]

    def write(self) -> Ledger:
        if RATES_TABLE in self.cells:
            self._write_choice()
        return self._write_years(_("A year without rates takes those of the year before."))

    def _write_years(self, note: str) -> Ledger:
        for group in self.questionnaire.rate_groups[Table.RATES]:
            for year in self.assessment.years:
                self._write_year(group, year)
        self.ledger.notes(
            note,
            _(
                "The rules: the rates add up to 100, within {tolerance}, and none exceeds its "
                "applicability.",
                tolerance=exact(SUM_TOLERANCE),
            ),
        )
        return self.ledger

    def _write_choice(self) -> None:
        cell = self.cells[RATES_TABLE]
        detailed, aggregated = map(literal, self.labels.values())
        filled = {}
        for table in self.questionnaire.rate_groups:
            asked = [q.address for q in self.questionnaire.by_table[table] if q.is_number]
            block = f"{self.cells[asked[0]]}:{self.cells[asked[-1]].rpartition('!')[2]}"
            filled[table] = f'SUMPRODUCT(--({block}<>""))'
        inferred = (
            f"IF({filled[Table.AGGREGATED_RATES]}=0,{detailed},"
            f"IF({filled[Table.RATES]}=0,{aggregated},{withheld()}))"
        )
        chosen = f"IF(OR({cell}={detailed},{cell}={aggregated}),{cell},{withheld()})"
        counting = self.assessment.rates_table
        result = self.labels[counting] if counting else word(result_figures.WITHHELD)
        sheet = self.ledger.sheet
        sheet.put(FIRST_ROW - 1, 2, _("Table in use"), "right")
        sheet.put(
            FIRST_ROW - 1, 3, Formula(f"IF({is_blank(cell)},{inferred},{chosen})", result), "right"
        )

    def _by_table_in_use(self, texts: dict[Table, str]) -> str:
        """A formula that picks, of one formula for each rates table, that of the table in use."""
        if RATES_TABLE not in self.cells:
            return texts[Table.RATES]
        formula = withheld()
        for table, text in reversed(texts.items()):
            formula = f"IF({self.choice}={literal(self.labels[table])},{text},{formula})"
        return formula

    def _sources(self, code: str) -> dict[Table, tuple[RateGroup, RateRow]]:
        """The row of each table that can give a combination its rate."""
        return {
            table: (group, row)
            for table, groups in self.questionnaire.rate_groups.items()
            for group in groups
            for row in group.rows
            if code in row.combinations
        }

    def _without_own_rates(self, code: str, year: int) -> Formula:
        """The rate that a combination has in a year whose column is empty."""
        earlier = [other for other in self.assessment.years if other < year]
        if not earlier:
            return Formula("0", ZERO)
        return Formula(self.ledger.ref((earlier[-1], code), "used"), self.used[earlier[-1], code])

    def _write_year(self, group: RateGroup, year: int) -> None:
        """Write an installation's rows for one year."""
        keys = [(year, row.code) for row in group.rows]
        entered = [self._entered(row.code, year) for row in group.rows]
        given, is_given = self._given(group, year, [cell.result for cell in entered])
        if is_given:
            self.given.add((year, group.code))
        flag = self.ledger.ref((year, group.code), "entered")
        is_first = year == self.questionnaire.terms.first_year
        limits = []
        for row, key, own in zip(group.rows, keys, entered, strict=True):
            cell = self.ledger.ref(key, "entered")
            otherwise = self._without_own_rates(row.code, year)
            result = (own.result or ZERO) if is_given else otherwise.result
            assert isinstance(result, Decimal | str)
            self.used[key] = result
            used = Formula(
                f'IF({flag}={said("given")},IF({cell}="",0,{cell}),{otherwise.text})', result
            )
            limits.append(None if is_first else self.applicability(row.code, year))
            figures = {"entered": own, "used": used, "applicability": limits[-1]}
            self.ledger.write(key, {"year": year, "code": row.code, "name": row.name, **figures})

        used_cells = self.ledger.span(keys, "used")
        numbers = [rate for key in keys if isinstance(rate := self.used[key], Decimal)]
        heading: dict[str, Formula | int | str] = {
            "year": year,
            "code": group.code,
            "name": self.sector.installation(group.code).name,
            "entered": given,
            "used": Formula(f"SUM({used_cells})", sum(numbers, ZERO)),
            "valid": self._validity(keys, numbers, limits),
        }
        self.ledger.write((year, group.code), heading, "total")

    def _validity(
        self, keys: list[tuple[int, str]], numbers: list[Decimal], limits: list[Formula | None]
    ) -> Formula:
        """Whether a year's rates keep the rules. In the first year, each limit is None."""
        used_cells = self.ledger.span(keys, "used")
        tests = [
            f"COUNT({used_cells})={len(keys)}",
            f"MIN({used_cells})>=0,MAX({used_cells})<=100",
            f"ROUND(ABS(SUM({used_cells})-100),9)<={SUM_TOLERANCE}",
        ]
        if any(limits):
            tests.append(
                f"SUMPRODUCT(--({used_cells}>{self.ledger.span(keys, 'applicability')}))=0"
            )
        valid = (
            len(numbers) == len(keys)
            and all(0 <= rate <= HUNDRED for rate in numbers)
            and abs(sum(numbers) - HUNDRED) <= SUM_TOLERANCE
            and not any(
                limit and isinstance(limit.result, Decimal) and rate > limit.result
                for rate, limit in zip(numbers, limits, strict=True)
            )
        )
        test = formulas.yes_or_no(f"AND({','.join(tests)})")
        return Formula(test, word("yes" if valid else "no"))

    def _entered(self, code: str, year: int) -> Formula:
        addresses = {table: g.rate(row, year) for table, (g, row) in self._sources(code).items()}
        cells = {table: self.cells[address] for table, address in addresses.items()}
        text = self._by_table_in_use(
            {t: f'IF({is_blank(cell)},"",{cell})' for t, cell in cells.items()}
        )
        if self.assessment.rates_table is None:
            return Formula(text, word(result_figures.WITHHELD))
        address = addresses[self.assessment.rates_table]
        return Formula(text, self.inputs.answers.numbers.get(address, self.texts.get(address, "")))

    def _given(self, group: RateGroup, year: int, entered: list[object]) -> tuple[Formula, bool]:
        """Whether the year has rates of its own. Zeros in a year without activity are none."""
        sources = {table: found[0] for table, found in self._sources(group.rows[0].code).items()}
        activity = {
            table: [Address(Field.ACTIVITY, ric, year) for ric in source.rics]
            for table, source in sources.items()
        }
        tests = {
            table: ",".join(f"ISNUMBER({self.cells[a]}),{self.cells[a]}=0" for a in addresses)
            for table, addresses in activity.items()
        }
        idle_test = self._by_table_in_use({table: f"AND({test})" for table, test in tests.items()})
        cells = self.ledger.span([(year, row.code) for row in group.rows], "entered")
        text = (
            f'IF(IF(({idle_test})=TRUE,SUMPRODUCT(({cells}<>"")*({cells}<>0)),'
            f'SUMPRODUCT(--({cells}<>"")))>0,{said("given")},{said("none")})'
        )
        counting = self.assessment.rates_table
        idle = counting and all(self.inputs.value(address) == 0 for address in activity[counting])
        given = any(value != "" and not (idle and value == 0) for value in entered)
        return Formula(text, word("given" if given else "none")), given

    def applicability(self, code: str, year: int) -> Formula:
        texts = {}
        for table, (group, row) in self._sources(code).items():
            question = self.questionnaire.questions[group.applicability(row, year)]
            texts[table] = formulas.checked(
                question, self.cells[question.address], f"{row.proposal:f}"
            )
        value = self.assessment.mixes[code[:2], year].applicabilities.get(code)
        return Formula(
            self._by_table_in_use(texts), word(result_figures.WITHHELD) if value is None else value
        )


class PlannedRatesSheet(RatesSheet):
    """The same rules for the rates of the plan, which start from those `with_measures`."""

    def __init__(self, sheet: SheetWriter, with_measures: RatesSheet) -> None:
        planned = with_measures.assessment.with_plan()
        super().__init__(sheet, planned, with_measures.texts, with_measures.cells)
        self.with_measures = with_measures
        self.choice = with_measures.choice

    def write(self) -> Ledger:
        return self._write_years(
            _("The rates with measures apply until a year has a plan, and then the latest plan.")
        )

    def _sources(self, code: str) -> dict[Table, tuple[RateGroup, RateRow]]:
        groups = self.questionnaire.planned_groups
        [source] = ((group, row) for group in groups for row in group.rows if row.code == code)
        return dict.fromkeys(self.questionnaire.rate_groups, source)

    def _without_own_rates(self, code: str, year: int) -> Formula:
        theirs = self.with_measures
        followed = Formula(theirs.ledger.ref((year, code), "used"), theirs.used[year, code])
        earlier = [(other, code[:2]) for other in self.assessment.years if other < year]
        if not earlier:
            return followed
        repeated = super()._without_own_rates(code, year)
        tests = ",".join(f"{self.ledger.ref(key, 'entered')}={said('given')}" for key in earlier)
        result = followed.result if self.given.isdisjoint(earlier) else repeated.result
        return Formula(f"IF(OR({tests}),{repeated.text},{followed.text})", result)

    def applicability(self, code: str, year: int) -> Formula:
        cell = self.with_measures.ledger.ref((year, code), "applicability")
        return Formula(cell, self.with_measures.applicability(code, year).result)
