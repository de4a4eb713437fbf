"""Goes through every title, heading, label and footnote of a table for what is not understood."""

import re
from collections import Counter
from collections.abc import Sequence

from questionnaires.importing import units
from questionnaires.importing.entries import Entry, with_title_units
from questionnaires.importing.labelled import words
from questionnaires.importing.labelled.facts import Fact, Holds, Label, facts_of_field
from questionnaires.importing.labelled.layout import Layout, money_year_of
from questionnaires.importing.labelled.target import Target
from questionnaires.importing.labelled.words import words_in
from questionnaires.importing.mapping import SHEET_NAME, Marks
from questionnaires.method.answers import Field
from questionnaires.method.money import MONEY_FIELDS

# Beside a code, such a text is more likely a unit than a name.
_ABBREVIATION = re.compile(r".{1,3}|[a-zа-я]{4,5}|.{1,6}\.")
_NEVER_IN_A_NAME = (Fact.ROLE, Fact.QUALIFIER, Fact.YEAR, Fact.PARTY, Fact.PLANNED)


def label_at(layout: Layout, target: Target, row: int, column: int) -> Label:
    """What a cell says as a label, in the light of its column's heading."""
    holds = layout.label_columns.get(column) if row > layout.last_heading else None
    return target.vocabulary.label(layout.sheet.cell(row, column).text, holds)


def find(layout: Layout, target: Target, entries: Sequence[Entry], party: str) -> Marks:
    """The words in doubt, by their cell. `entries` are what the table would give to `party`."""
    return _Search(layout, target, entries, party).marks()


class _Search:
    def __init__(
        self, layout: Layout, target: Target, entries: Sequence[Entry], party: str
    ) -> None:
        self.layout = layout
        self.sheet = layout.sheet
        self.target = target
        self.party = party
        self.price_year = str(target.questionnaire.terms.price_year)
        self.body = {row.index for row in layout.rows}
        self.last_row = max(self.body, default=0)
        self.value_columns = {column.index for column in layout.columns}
        fields = {entry.address.field for entry in entries}
        self.fields = {facts_of_field(name).get(Fact.FIELD) for name in fields}
        has_rates = not fields.isdisjoint((Field.APPLICATION_RATE, Field.AGGREGATED_RATE))
        # Whether the figures can be of the projection that a label names, by its `Fact.PLANNED`.
        self.has_projection = {
            None: True,
            "": has_rates or Field.ACTIVITY in fields,
            "yes": Field.PLANNED_RATE in fields,
        }
        self.could_be_a_plan = has_rates and target.questionnaire.terms.asks_plan
        self.has_money = not fields.isdisjoint(MONEY_FIELDS)
        self.has_factors = Field.UNABATED_EF in self.fields
        self.disputed_units = _disputed_units(entries, target)
        self.alike_columns = self._alike_columns()

    def marks(self) -> Marks:
        found = {SHEET_NAME: self._in_a_label(self.layout.name)} if self.layout.name else {}
        for row in self.layout.whole:
            cells = self.sheet.rows[row]
            is_source = bool(words.SOURCE_LINE.match(cells[min(cells)].text))
            for column in cells.keys() - (self.value_columns if row in self.body else ()):
                found[row, column] = self._in_a_cell(row, column, is_source=is_source)
        return {place: doubtful for place, doubtful in sorted(found.items()) if doubtful}

    def _in_a_cell(self, row: int, column: int, *, is_source: bool) -> tuple[str, ...]:
        holds = self.layout.label_columns.get(column) if row in self.body else None
        if holds is Holds.ROW_NUMBERS:
            return ()
        label = label_at(self.layout, self.target, row, column)
        if is_source or holds is Holds.NOTES:
            return self._in_a_remark(label)
        if label.unknown and self._is_a_name(label, row, column):
            is_abbreviation = _ABBREVIATION.fullmatch(_last_clause(label))
            return _in_last_clause(label) if label.units or is_abbreviation else ()
        if row > self.last_row and self._changes_the_meaning(label):
            return (label.text,)
        return self._in_a_label(label)

    def _in_a_remark(self, label: Label) -> tuple[str, ...]:
        """Its words need not be understood, but it may state a unit or a price year."""
        year = money_year_of(label) if self.has_money else ""
        if year not in ("", self.price_year):
            return (year,)
        return _in_last_clause(label) if label.units else ()

    def _in_a_label(self, label: Label) -> tuple[str, ...]:
        is_of_another_party = label.facts.get(Fact.PARTY, self.party) != self.party
        is_of_another_projection = not self.has_projection[label.facts.get(Fact.PLANNED)]
        if (
            is_of_another_party
            or is_of_another_projection
            or not self.disputed_units.isdisjoint(label.units)
        ):
            return (label.text,)
        unfitting = [word for word in label.topical if not self._fits(word)]
        return (*label.unknown, *unfitting, *self._other_price_year(label))

    def _fits(self, topical: str) -> bool:
        if words.PLANNED.match(topical):
            return not self.could_be_a_plan
        return self.has_money if words.OF_MONEY.match(topical) else self.has_factors

    def _other_price_year(self, label: Label) -> tuple[str, ...]:
        """ "EUR 2019" is a unit, but a year alone need not be that of the prices."""
        year = label.facts.get(Fact.YEAR, self.price_year)
        return (year,) if self.has_money and year != self.price_year and not label.units else ()

    def _changes_the_meaning(self, footnote: Label) -> bool:
        """Whether its words are known, but name another quantity, or the unit of only a part."""
        facts = footnote.facts
        is_of_a_part = footnote.has_code or (Fact.YEAR in facts and not self.has_money)
        is_of_another_field = Fact.FIELD in facts and facts[Fact.FIELD] not in self.fields
        is_telling = Fact.QUALIFIER in facts or Fact.PLANNED in facts or is_of_another_field
        return not footnote.unknown and (is_telling or (is_of_a_part and bool(footnote.units)))

    def _is_a_name(self, label: Label, row: int, column: int) -> bool:
        """Whether it is the person's own name for the row or column that a full code stands for."""
        if not label.facts.keys().isdisjoint(_NEVER_IN_A_NAME):
            return False
        if row in self.body and column not in self.alike_columns:
            beside = [(row, at) for at in (column - 1, column + 1) if at not in self.value_columns]
        elif row <= self.layout.last_heading and column in self.value_columns:
            beside = [(at, column) for at in (row - 1, row + 1) if at not in self.body]
        else:
            return False
        others = (label_at(self.layout, self.target, *place) for place in beside)
        return label.has_full_code or any(other.has_full_code for other in others)

    def _alike_columns(self) -> set[int]:
        """One text in every row, such as "Imports", says what the figures are, and is no name."""
        rows = (self.sheet.rows.get(row, {}) for row in self.body)
        counts = Counter((column, cell.text) for cells in rows for column, cell in cells.items())
        return {column for (column, _text), count in counts.items() if count == len(self.body) > 1}


def _last_clause(label: Label) -> str:
    return re.split(r"[(\[,]| (?:in|en|в) ", label.text)[-1].strip(" )]")


def _in_last_clause(label: Label) -> tuple[str, ...]:
    """The unknown words where a unit would stand."""
    there = words_in(_last_clause(label))
    return tuple(word for word in label.unknown if word in there)


def _unused_units(entries: Sequence[Entry], target: Target) -> set[str]:
    """Those of the title that suit none of its figures, such as € above tonnes."""
    asked = {target.questions[e.address].unit for e in entries if e.address in target.questions}
    stated = entries[0].title_units if entries else ()
    is_of_money = any(entry.address.field in MONEY_FIELDS for entry in entries)
    unused = {unit for unit in stated if not any(units.factor(unit, wanted) for wanted in asked)}
    # "Prices in euros" may stand above €/kWh.
    own = target.questionnaire.currency
    return {u for u in unused if not (is_of_money and units.factor(u, own.symbol) == 1)}


def _disputed_units(entries: Sequence[Entry], target: Target) -> set[str]:
    """Units that only some figures of a kind have, or that a title states and a heading denies."""
    questions = target.questions
    disputed = set()
    without_a_unit = set()
    converted: dict[tuple[str, str], str] = {}
    for entry in with_title_units(entries, questions):
        question = questions.get(entry.address)
        if not (question and question.is_number and entry.text):
            continue
        kind = entry.address.field, question.unit
        size = units.factor(entry.unit, question.unit)
        if not entry.unit:
            without_a_unit.add(kind)
        elif size != 1:
            converted[kind] = entry.unit
        if entry.unit and size:
            sizes = {unit: units.factor(unit, question.unit) for unit in entry.title_units[:5]}
            disputed |= {unit for unit in sizes if sizes[unit] not in (None, size)}
    return (
        disputed
        | _unused_units(entries, target)
        | {converted[kind] for kind in without_a_unit & converted.keys()}
    )
