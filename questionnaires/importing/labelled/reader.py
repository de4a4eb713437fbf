"""Gives each value of a labelled table its address, or names it in a problem."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal

from egtei_site.language import _, conventions
from questionnaires.answers.numbers import all_readings, quote
from questionnaires.importing import units
from questionnaires.importing.entries import Entry, file_problem, several
from questionnaires.importing.labelled.layout import Layout, Line, layouts, merged
from questionnaires.importing.labelled.size import MOST_CELLS, merged_labels
from questionnaires.importing.labelled.vocabulary import (
    Fact,
    Facts,
    Qualifier,
    Role,
    Vocabulary,
    has_code,
)
from questionnaires.importing.sheet import Sheet
from questionnaires.method.answers import COST_ANSWERS, Address, Field
from questionnaires.method.display import exact
from questionnaires.method.money import MONEY_FIELDS
from questionnaires.method.problems import Problem, Severity
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import HUNDRED, Table
from sectors.definition import NO_MEASURE

_SIGN_OF_A_TABLE = re.compile(
    r"(?<![0-9])(19|20)[0-9]{2}(?![0-9])|^'?0[0-9]|€|\b(eur|ric?|code|installation|price|cost|"
    r"electricity|gas|steam|wages?|investment|factor|param|value|prix|preis|цен|"
    r"valeur|co[ûu]t|facteur|électricité|код|установк|затрат|инвестиц|коэффициент|парам|значени)",
    re.IGNORECASE,
)
_WITH_CI: dict[str, str] = {
    Field.ACTIVITY: Field.ACTIVITY_CI,
    Field.UNABATED_EF: Field.UNABATED_EF_CI,
}
_RATE_FIELDS: dict[tuple[bool, bool], str] = {
    (False, False): Field.APPLICATION_RATE,
    (False, True): Field.APPLICABILITY,
    (True, False): Field.AGGREGATED_RATE,
    (True, True): Field.AGGREGATED_APPLICABILITY,
}


@dataclass
class TableReading:
    entries: list[Entry] = field(default_factory=list)
    # Where the values stand that are not read, by the reason.
    left_out: dict[tuple[Severity, str], list[str]] = field(
        default_factory=lambda: defaultdict(list)
    )

    # Whether any label was one of the questionnaire's.
    is_related: bool = False
    # Answers that are there, but whose labels cannot be trusted.
    withheld: set[Address] = field(default_factory=set)

    def leave_out(self, reason: str, where: str, severity: Severity = Severity.WARNING) -> None:
        self.left_out[severity, reason].append(where)

    @property
    def problems(self) -> list[Problem]:
        return [
            file_problem(f"{reason} ({several(places)})", severity)
            for (severity, reason), places in self.left_out.items()
        ]


class _NoAddressError(Exception):
    def __init__(self, reason: str, severity: Severity = Severity.WARNING) -> None:
        self.reason, self.severity = reason, severity


def may_be_a_table(sheet: Sheet) -> bool:
    """A quick look for what every table of answers has near its top, whatever the sector."""
    texts = [cell.text for at in sorted(sheet.rows)[:100] for cell in sheet.rows[at].values()]
    return any(_SIGN_OF_A_TABLE.search(text[:200]) for text in texts)


def read_sheet(
    sheet: Sheet, questionnaire: Questionnaire, table: Table | None = None
) -> TableReading:
    """`table` is the one that the person means, where the labels leave that open."""
    reading = TableReading()
    visible = _visible(sheet, reading)
    return read_layouts(layouts(visible, Vocabulary(questionnaire)), questionnaire, table, reading)


def read_layouts(
    found: Iterable[Layout],
    questionnaire: Questionnaire,
    table: Table | None,
    reading: TableReading | None = None,
    *,
    clears: bool = False,
) -> TableReading:
    """Unless it `clears`, an empty cell counts only in a table that gives answers of its kind."""
    reading = reading or TableReading()
    years = {name: {a.year for a in alike} for name, alike in questionnaire.by_field.items()}
    for layout in found:
        _Values(layout, questionnaire, years, table, reading).read(clears=clears)
    return reading


def _visible(sheet: Sheet, reading: TableReading) -> Sheet:
    rows = {}
    for index, row in sheet.rows.items():
        hidden = {at for at in row if index in sheet.hidden_rows or at in sheet.hidden_columns}
        for column in sorted(hidden):
            if not row[column].typed:
                reason = _("Hidden rows and columns are not read. Show them if they are answers.")
                reading.leave_out(reason, sheet.where(index, column))
        if shown := {column: cell for column, cell in row.items() if column not in hidden}:
            rows[index] = shown
    for index, columns, label in merged_labels(rows, sheet.merged):
        rows[index] |= dict.fromkeys(columns, label)
    return replace(sheet, rows=rows)


class _Values:
    def __init__(
        self,
        layout: Layout,
        questionnaire: Questionnaire,
        years: Mapping[str, set[int | None]],  # for which each field is asked
        table: Table | None,
        reading: TableReading,
    ) -> None:
        self.layout, self.sheet, self.reading = layout, layout.sheet, reading
        self.questionnaire, self.sector, self.table = questionnaire, questionnaire.sector, table
        self.title, self.years = dict(layout.title), years
        lines = (*layout.rows, *layout.columns)
        self.has_defaults = any(line.facts.get(Fact.ROLE) == Role.DEFAULT for line in lines)
        if any(Fact.YEAR in line.facts for line in lines):
            self.title.pop(Fact.YEAR, None)

    def read(self, *, clears: bool) -> None:
        entries, totals = [], []
        for row, column in self._crossings():
            cell = self.sheet.cell(row.index, column.index)
            where = self.sheet.where(row.index, column.index)
            if Role.OUTSIDE in (row.facts.get(Fact.ROLE), column.facts.get(Fact.ROLE)):
                if cell.text:
                    self.reading.leave_out(
                        _("These values fall outside the table's inputs."), where
                    )
                continue
            facts, clashes = _crossed(row.facts, column.facts)
            role = facts.get(Fact.ROLE, self.title.get(Fact.ROLE))
            if role == Role.TOTAL and all_readings(cell.text):
                totals.append((facts, cell.text, where))
            elif role == Role.DEFAULT:
                self._check_default(facts, cell.text, where)
            elif role not in (Role.TOTAL, Role.REMINDER):
                try:
                    _require_clear(row, column, role, clashes=clashes)
                    entries.append(self._entry(facts, row.index, column.index))
                except _NoAddressError as why:
                    if cell.text:
                        self.reading.leave_out(why.reason, where, why.severity)
        filled = [entry for entry in entries if entry.text]
        fields, given = {e.address.field for e in filled}, {e.address for e in filled}
        blanks = [e for e in entries if not e.text and e.address not in given]
        self.reading.entries += filled + [e for e in blanks if clears or e.address.field in fields]
        lines = (*self.layout.rows, *self.layout.columns)
        self.reading.is_related |= (
            bool(filled)
            or any(Fact.YEAR in facts for facts, _text, _where in totals)
            or any(has_code(line.facts) for line in lines)
        )
        if totals:
            self._check_totals(totals, filled)
        self._check_notes()
        self._check_what_is_assumed(filled)

    def _crossings(self) -> Iterator[tuple[Line, Line]]:
        rows, columns = self.layout.rows, self.layout.columns
        by_index = {column.index: column for column in columns}
        down = self._clearing(rows) if len(rows) * len(columns) <= MOST_CELLS else set()
        across = self._clearing(columns)
        for row in rows:
            filled = {at for at in self.sheet.rows.get(row.index, ()) if at in by_index}
            for at in sorted(filled | across if row.index in down else filled):
                yield row, by_index[at]

    def _clearing(self, lines: Sequence[Line]) -> set[int]:
        """The lines whose empty cells may clear an answer. Of those alike, the first is enough."""
        asked = {None, *map(str, self.questionnaire.terms.years)}
        return set(
            {
                frozenset(line.facts.items()): line.index
                for line in reversed(lines)
                if line.is_clear and not line.clashes and line.facts.get(Fact.YEAR) in asked
            }.values()
        )

    def _entry(self, facts: Facts, row: int, column: int) -> Entry:
        address, cell = self._address(facts), self.sheet.value(row, column)
        unit = facts.get(Fact.UNIT, "")
        if cell.unit and units.factor(cell.unit, unit or cell.unit) != 1:
            unit = f"{unit} or {cell.unit}"
        if not unit and facts.get(Fact.FIELD) == Field.ACTIVITY and " " in address.code:
            unit = self.sector.activity_unit
        question = self.questionnaire.questions.get(address)
        return Entry(
            address,
            cell.text,
            self.sheet.where(row, column),
            cell.typed,
            unit=unit or cell.unit,
            title_units=self.layout.title_units,
            fault=cell.fault if question and question.is_number else "",
        )

    def _address(self, own: Facts) -> Address:
        facts = {**self.title, **own}
        if Fact.FIELD in own and Fact.QUALIFIER not in own:
            facts.pop(Fact.QUALIFIER, None)
        year = int(facts[Fact.YEAR]) if Fact.YEAR in facts else None
        name, code = self._field_and_code(facts, own)
        years = self.years.get(name, set())
        if None in years or not years:
            if Fact.YEAR in own and years:
                raise _NoAddressError(
                    _(
                        "The answer for “{subject}” is asked once, not by year. These values are "
                        "not read.",
                        subject=self._subject(name),
                    )
                )
            return Address(name, code)
        if year is None:
            raise _NoAddressError(
                _("These values have no year, so they are not read."), Severity.ERROR
            )
        if year not in years:
            if year in self.questionnaire.terms.years:
                reason = _(
                    "This round does not ask for “{subject}” in {year}, so the values for that "
                    "year are not read.",
                    subject=self._subject(name),
                    year=year,
                )
            else:
                reason = _(
                    "This round does not ask for {year}, so the values for that year are not read.",
                    year=year,
                )
            raise _NoAddressError(reason)
        return Address(name, code, year)

    def _subject(self, name: str) -> str:
        return self.questionnaire.questions[self.questionnaire.by_field[name][0]].subject

    def _field_and_code(self, facts: Facts, own: Facts) -> tuple[str, str]:
        name, qualifier = facts.get(Fact.FIELD, ""), facts.get(Fact.QUALIFIER)
        if Fact.ITEM in facts:
            if qualifier:
                raise _NoAddressError(_("No CI or applicability is asked for a price."))
            return own.get(Fact.FIELD, Field.PRICE), facts[Fact.ITEM]
        rics = [item.code for item in self.sector.installations]
        ric = facts.get(Fact.RIC, rics[0] if len(rics) == 1 else "")
        if name in (Field.RATES_TABLE, Field.TOTAL_ACTIVITY):
            return name, ""
        if not has_code(facts) and (not ric or self.table in (Table.RATES, Table.COSTS)):
            reason = _(
                "These values have no installation, combination or price as their label, so they "
                "are not read."
            )
            raise _NoAddressError(reason, Severity.ERROR)
        measures = f"{facts.get(Fact.PMC, NO_MEASURE)} {facts.get(Fact.SMC, NO_MEASURE)}"
        has_measures = Fact.PMC in facts or Fact.SMC in facts
        if not has_measures or (name == Field.UNABATED_EF and measures == "00 00"):
            return self._of_installation(name, qualifier, has_year=Fact.YEAR in facts), ric
        is_cost = name in (*COST_ANSWERS, Field.JUSTIFICATION)
        if qualifier == Qualifier.CI or name == Field.UNABATED_EF:
            raise _NoAddressError(_("No CI or emission factor is asked for a combination."))
        if is_cost:
            return name, f"{ric} {measures}".strip()
        if Fact.YEAR not in facts and self.table is Table.COSTS:
            raise _NoAddressError(
                _("These values have no heading that names a cost."), Severity.ERROR
            )
        is_aggregated = len(rics) > 1 and (Fact.AGGREGATED in facts or not ric)
        field = _RATE_FIELDS[is_aggregated, bool(qualifier)]
        return field, measures if is_aggregated else f"{ric} {measures}"

    def _of_installation(self, name: str, qualifier: str | None, *, has_year: bool) -> str:
        # Only the unabated factors are asked by installation without a year.
        is_factor = not has_year and (
            self.table is Table.UNABATED_EF or (self.has_defaults and not self.table)
        )
        name = name or (Field.UNABATED_EF if is_factor else Field.ACTIVITY)
        if name not in _WITH_CI or qualifier == Qualifier.APPLICABILITY:
            reason = _("These values need a combination as their label, such as 01 00 00.")
            raise _NoAddressError(reason, Severity.ERROR)
        return _WITH_CI[name] if qualifier else name

    def _check_default(self, facts: Facts, text: str, where: str) -> None:
        """A figure typed over a default is not an answer, and must not vanish in silence."""
        if not (readings := all_readings(text)):
            return
        defaults = set()
        # What the labels leave open may be anything.
        later = {Fact.YEAR: str(self.questionnaire.terms.years[-1])}
        for item in self.sector.installations:
            for guess in ({}, later, {Fact.FIELD: Field.UNABATED_EF}):
                with suppress(_NoAddressError):
                    address = self._address({Fact.RIC: item.code, **guess, **facts})
                    if question := self.questionnaire.questions.get(address):
                        defaults |= {question.shown_default, question.published}
        if defaults.isdisjoint(readings):
            reason = _(
                "{text} is in the place of a default, so it is not read. If it is your own "
                "figure, move it to your cell.",
                text=quote(text),
            )
            self.reading.leave_out(reason, where)

    def _check_totals(
        self, totals: Iterable[tuple[Facts, str, str]], filled: Sequence[Entry]
    ) -> None:
        # By year and installation, with "" for all installations.
        parts: dict[tuple[int | None, str], list[Entry]] = defaultdict(list)
        for entry in filled:
            name, code, year = entry.address
            if name in (Field.ACTIVITY, Field.APPLICATION_RATE, Field.AGGREGATED_RATE):
                for ric in {"", code[:2]}:
                    parts[year, ric].append(entry)
        sums = {key: _sums(entries) for key, entries in parts.items()}
        are_rates = {key: _has_rates(entries) for key, entries in parts.items()}
        has_rates = _has_rates(filled)
        for facts, text, where in totals:
            if Fact.YEAR not in facts or Fact.QUALIFIER in facts:
                continue
            year, ric = int(facts[Fact.YEAR]), facts.get(Fact.RIC, "")
            own, is_rate = sums.get((year, ric), []), are_rates.get((year, ric), has_rates)
            # Below an empty cell for its code, the total of all seems the last installation's.
            of_all = sums[year, ""] if own and not is_rate else []
            self._check_total(text, where, own + of_all, is_rate=is_rate)

    def _check_total(self, text: str, where: str, sums: list[Decimal], *, is_rate: bool) -> None:
        """`sums` are what the total may be. There are none if it has no rows."""
        stated = all_readings(text)
        if (is_rate and HUNDRED in stated) or (not sums and stated == [0]):
            return
        if not sums:
            if not is_rate and len(self.sector.installations) > 1:
                reason = _(
                    "A total is not an answer, so it is not read. Give the figure of each row, or "
                    "split it under “I know only the yearly totals”."
                )
            else:
                reason = _(
                    "A total is not an answer, so it is not read. Give the figure of each row."
                )
            self.reading.leave_out(reason, where)
        elif all(abs(a - b) > abs(b) / 200 for a in stated for b in sums):
            reason = _(
                "The total of {text} is not the sum of its rows, {sum}. Only the rows are read.",
                text=quote(text),
                sum=exact(sums[0]),
            )
            self.reading.leave_out(reason, where)

    def _check_what_is_assumed(self, filled: Sequence[Entry]) -> None:
        """Say what was assumed of a quantity or a unit, where something casts doubt on it."""
        questions, lines = self.questionnaire.questions, (*self.layout.rows, *self.layout.columns)
        asked = [
            (entry, questions[entry.address]) for entry in filled if entry.address in questions
        ]
        is_named = any(
            f.keys() & {Fact.FIELD, Fact.ITEM} for f in (self.title, *(x.facts for x in lines))
        )
        if asked and self.layout.doubts and not is_named and self.table is None:
            entry, question = asked[0]
            reason = _(
                "The table with {title} is read as “{subject}”, in {unit}. Check that.",
                title=quote(self.layout.doubts[0]),
                subject=question.subject,
                unit=conventions.unit(question.unit),
            )
            self.reading.leave_out(reason, entry.where)
        converted = {
            (e.address.field, q.unit): e.unit
            for e, q in asked
            if e.unit and units.factor(e.unit, q.unit) != 1
        }
        for entry, question in asked:
            other = converted.get((entry.address.field, question.unit))
            if other and not (entry.unit or entry.title_units):
                reason = _(
                    "Some values are in {other}. These have no unit, and are read as {unit}. "
                    "Check that.",
                    other=units.shown(other),
                    unit=conventions.unit(question.unit),
                )
                self.reading.leave_out(reason, entry.where)
            price_year = str(self.questionnaire.terms.price_year)
            if (
                entry.address.field in MONEY_FIELDS
                and self.title.get(Fact.YEAR, price_year) != price_year
            ):
                # Translators: {money} is such as "euros of 2000".
                reason = _(
                    "The title names the year {year}, but the figures are read as {money}. Check "
                    "that.",
                    year=self.title[Fact.YEAR],
                    money=self.questionnaire.money,
                )
                self.reading.leave_out(reason, entry.where)

    def _check_notes(self) -> None:
        if not (self.layout.party_columns or self.layout.note_columns):
            return
        texts: dict[int, dict[int, str]] = defaultdict(dict)
        for row in self.layout.rows:
            for column, cell in self.sheet.rows.get(row.index, {}).items():
                texts[column][row.index] = cell.text
        for column in self.layout.party_columns:
            if len(set(texts[column].values())) > 1:
                reason = _("This column names several countries. Keep only the rows of your own.")
                where = self.sheet.where(self.layout.rows[-1].index, column)
                self.reading.leave_out(reason, where, Severity.ERROR)
        for column in self.layout.note_columns if self.sheet.is_comma_separated else ():
            for index, note in texts[column].items():
                value = self.sheet.cell(index, column - 1).text
                if value.isdecimal() and note.isdecimal() and len(note) != 4:
                    reason = _(
                        "{text} is split over two columns. Use a decimal point.",
                        text=quote(f"{value},{note}"),
                    )
                    where = self.sheet.where(index, column)
                    self.reading.leave_out(reason, where, Severity.ERROR)


def _has_rates(entries: Sequence[Entry]) -> bool:
    return any(entry.address.field != Field.ACTIVITY for entry in entries)


def _sums(entries: Sequence[Entry]) -> list[Decimal]:
    """With the larger reading of each figure, and with the smaller."""
    values = [readings for entry in entries if (readings := all_readings(entry.text))]
    return [sum((pick(value) for value in values), Decimal(0)) for pick in (max, min)]


def _crossed(row: Facts, column: Facts) -> tuple[dict[Fact, str], bool]:
    """What a row and a column say together. A qualifier keeps only the unit of its own line."""
    first, second = (column, row) if Fact.QUALIFIER in row else (row, column)
    if Fact.UNIT in first and units.factor(first[Fact.UNIT], second.get(Fact.UNIT, "")) == 1:
        first = {fact: value for fact, value in first.items() if fact != Fact.UNIT}
    return merged((first, second))


def _require_clear(row: Line, column: Line, role: str | None, *, clashes: bool) -> None:
    for line in (row, column):
        if line.clashes:
            reason = _(
                "The labels {labels} contradict each other. Correct one of them.",
                labels=quote(line.text),
            )
            raise _NoAddressError(reason, Severity.ERROR)
        if not line.is_clear or line.facts.get(Fact.ROLE) == Role.OTHER:
            raise _NoAddressError(
                _(
                    "The questionnaire does not ask for {label}, so its values are not read.",
                    label=quote(line.text),
                )
            )
    if role == Role.OTHER:
        raise _NoAddressError(
            _("The title names a quantity that is not asked, so nothing is read.")
        )
    if clashes:
        reason = _(
            "The labels {first} and {second} contradict each other. Correct one of them.",
            first=quote(row.text),
            second=quote(column.text),
        )
        raise _NoAddressError(reason, Severity.ERROR)
