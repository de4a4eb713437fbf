"""The choice of a table's quantity, and of what each of its rows and columns stands for."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from egtei_site.language import N_, _
from questionnaires.answers.table_layout import grids
from questionnaires.importing import units
from questionnaires.importing.entries import Entry
from questionnaires.importing.labelled.facts import (
    CODE_FACTS,
    Fact,
    Facts,
    Role,
    facts_of_code,
    facts_of_field,
    has_code,
    only,
    without,
)
from questionnaires.importing.labelled.layout import Layout
from questionnaires.importing.labelled.lines import Line
from questionnaires.importing.labelled.proposal import Proposal, cell_of
from questionnaires.importing.mapping import Choice, Chosen, Option
from questionnaires.method.answers import COST_ANSWERS, Field
from questionnaires.method.names import title_of
from questionnaires.method.questions import Table
from sectors.definition import NO_MEASURE

# For a table of several quantities, and for a line that none of the usual options describes.
_AS_LABELLED = "labels"
_FIGURE = "figure"  # for a line that needs to say nothing
_OF_THE_QUANTITY = (Fact.FIELD, Fact.QUALIFIER, Fact.AGGREGATED, Fact.PLANNED)
_KEY_FACTS = (Fact.YEAR, Fact.FIELD, Fact.QUALIFIER)


class _Quantity(NamedTuple):
    title: str
    fields: tuple[str, ...]  # the first is meant where a line names none
    tables: tuple[Table, ...]


# A table is of the first of these that has all its fields.
_QUANTITIES = {
    "activity": _Quantity(N_("Activity"), (Field.ACTIVITY, Field.ACTIVITY_CI), (Table.ACTIVITY,)),
    "applicability": _Quantity(N_("Applicability"), (Field.APPLICABILITY,), (Table.RATES,)),
    "rates": _Quantity(
        N_("Application rate"), (Field.APPLICATION_RATE, Field.APPLICABILITY), (Table.RATES,)
    ),
    "aggregated_applicability": _Quantity(
        N_("Aggregated applicability"), (Field.AGGREGATED_APPLICABILITY,), (Table.AGGREGATED_RATES,)
    ),
    "aggregated_rates": _Quantity(
        N_("Aggregated rates"),
        (Field.AGGREGATED_RATE, Field.AGGREGATED_APPLICABILITY),
        (Table.AGGREGATED_RATES,),
    ),
    "plan": _Quantity(N_("Planned rate"), (Field.PLANNED_RATE,), (Table.PLAN,)),
    "unabated_ef": _Quantity(
        N_("Unabated emission factor"),
        (Field.UNABATED_EF, Field.UNABATED_EF_CI),
        (Table.UNABATED_EF,),
    ),
    "prices": _Quantity(N_("Prices"), (Field.PRICE,), (Table.COUNTRY_PRICES, Table.SECTOR_PRICES)),
    "costs": _Quantity(N_("Own costs"), (*COST_ANSWERS, Field.JUSTIFICATION), (Table.COSTS,)),
}
_OF_TABLE = {table: key for key, quantity in _QUANTITIES.items() for table in quantity.tables}
_REPEATED_ROWS = (Table.AGGREGATED_RATES, Table.PLAN)
_WITHOUT_YEARS = ("unabated_ef", "prices", "costs")


class _Meaning(NamedTuple):
    """What a line may stand for: a code, or else a year or a field."""

    facts: Facts
    title: str
    group: str = ""

    @property
    def value(self) -> str:
        return _value(self.facts)


def _value(facts: Facts) -> str:
    return " ".join(facts[fact] for fact in Fact if fact in facts) or _FIGURE


class LineChoices:
    def __init__(self, proposal: Proposal, chosen: Chosen) -> None:
        self.target = proposal.target
        self.chosen = chosen
        self.proposed = proposal.layout
        filled = [entry for entry in proposal.reading.entries if entry.text]
        self.guess = self._guess({entry.address.field for entry in filled})
        self.quantity = self._quantity_choice()
        # The lines can be chosen while the quantity is still open.
        self.key = self.quantity.value if self.quantity.value in _QUANTITIES else self.guess
        self.codes = list(self._codes())
        self.keys = list(self._keys())

        layout = self.proposed
        rows, columns = self._with_values()
        cells = list(map(cell_of, self._of_a_fit_unit(filled))) if self.key == self.guess else []
        self.rows: dict[int, Choice] = {}
        self.columns: dict[int, Choice] = {}
        meant_rows = self._choose("row", rows, columns, {row for row, _column in cells})
        meant_columns = self._choose("column", columns, rows, {column for _row, column in cells})
        self.layout: Layout = replace(
            layout,
            title=self._title(),
            rows=tuple(meant_rows.get(x.index) or self._kept(x) for x in layout.rows),
            columns=tuple(meant_columns.get(x.index) or self._kept(x) for x in layout.columns),
        )

    def _guess(self, fields: set[str]) -> str:
        if not fields:
            said = [self.proposed.title, *(line.facts for line in self.proposed.lines)]
            return _guess_from_labels(said, self.target.table)
        fitting = (key for key, quantity in _QUANTITIES.items() if fields <= set(quantity.fields))
        return next(fitting, _AS_LABELLED)

    def _of_a_fit_unit(self, entries: Sequence[Entry]) -> list[Entry]:
        """Where kt and M€ stand side by side for one answer, only the kt are proposed."""
        asked = self.target.questions

        def fits(entry: Entry) -> bool:
            wanted = asked[entry.address].unit if entry.address in asked else ""
            return bool(units.factor(entry.unit or wanted, wanted))

        given = {entry.address for entry in entries if fits(entry)}
        return [entry for entry in entries if fits(entry) or entry.address not in given]

    def _quantity_choice(self) -> Choice:
        options = [
            Option(key, _(quantity.title))
            for key, quantity in _QUANTITIES.items()
            if key == self.guess or not set(quantity.tables).isdisjoint(self.target.tables)
        ]
        if self.guess == _AS_LABELLED:
            options.insert(0, Option(_AS_LABELLED, _("As labelled")))
        guess, hint = self.guess, ""
        if Fact.ROLE in self.proposed.title:
            guess = ""
            hint = _("The title names a result. Emissions are calculated here, and never entered.")
        return self.chosen.for_table("quantity", _("Quantity"), options, guess, hint)

    def _with_values(self) -> tuple[list[Line], list[Line]]:
        sheet = self.proposed.sheet
        across = {column.index for column in self.proposed.columns}
        filled = {x.index: across & sheet.rows.get(x.index, {}).keys() for x in self.proposed.rows}
        used = set().union(*filled.values())
        return (
            [row for row in self.proposed.rows if filled[row.index]],
            [column for column in self.proposed.columns if column.index in used],
        )

    def _codes(self) -> Iterator[_Meaning]:
        wanted = _QUANTITIES[self.key].tables if self.key in _QUANTITIES else None
        for table, grid in grids(self.target.questionnaire).items():
            is_offered = table in wanted if wanted else table not in _REPEATED_ROWS
            for row in grid.rows if is_offered and table in self.target.tables else ():
                if row.addresses:
                    title = " · ".join(filter(None, (row.code, row.name)))
                    yield _Meaning(facts_of_code(row.addresses[0].code), title, grid.row_title)

    def _keys(self) -> Iterator[_Meaning]:
        """A year, a field, or both, as each column of the quantity's table has them."""
        questionnaire = self.target.questionnaire
        if self.key not in _QUANTITIES:
            yield from (_Meaning({Fact.YEAR: str(y)}, str(y)) for y in questionnaire.terms.years)
            return
        for name in _QUANTITIES[self.key].fields:
            facts = self._beyond_the_quantity(facts_of_field(name))
            for year in dict.fromkeys(a.year for a in questionnaire.by_field.get(name, ())):
                if year is None:
                    yield _Meaning(facts, title_of(name))
                else:
                    title = f"{year} · {title_of(name)}" if facts else str(year)
                    yield _Meaning({**facts, Fact.YEAR: str(year)}, title, title_of(name))

    def _quantity_facts(self) -> Facts:
        if self.key in (_AS_LABELLED, "costs"):
            return {}
        return facts_of_field(_QUANTITIES[self.key].fields[0])

    def _beyond_the_quantity(self, facts: Facts) -> Facts:
        return dict(facts.items() - self._quantity_facts().items())

    def _title(self) -> Facts:
        title = without(self.proposed.title, Fact.ROLE)
        if self.key != self.guess:
            title = without(title, *_OF_THE_QUANTITY, Fact.PMC, Fact.SMC, Fact.ITEM)
        # On the page of the plan, rates would otherwise be taken as planned.
        with_measures = {Fact.PLANNED: ""} if self.key == "rates" else {}
        return {**title, **self._quantity_facts(), **with_measures}

    def _own_facts(self, line: Line) -> Facts:
        """What is left of a line's labels under the chosen quantity."""
        if self.key == _AS_LABELLED:
            return line.facts
        fields = {facts_of_field(name).get(Fact.FIELD) for name in _QUANTITIES[self.key].fields}
        dropped = list(_OF_THE_QUANTITY) if self.key != self.guess else []
        if line.facts.get(Fact.FIELD) not in fields:
            dropped.append(Fact.FIELD)
        if self.key == "unabated_ef":
            dropped.append(Fact.YEAR)
        return without(line.facts, *dropped)

    def _kept(self, line: Line) -> Line:
        return replace(line, facts=self._own_facts(line))

    def _choose(
        self, axis: str, lines: Sequence[Line], others: Sequence[Line], giving: set[int]
    ) -> dict[int, Line]:
        """Offer a choice for each line. Returns them with the chosen meanings, by their index."""
        meanings = {meaning.value: meaning for meaning in self._offered(lines, others)}
        options = [Option(m.value, m.title, m.group) for m in meanings.values()]
        choices = self.rows if axis == "row" else self.columns
        said = {
            fact for other in others for fact in other.facts if fact in (Fact.YEAR, *CODE_FACTS)
        }
        meant = {}
        for line in lines:
            guess = self._guess_for(line, meanings, giving)
            own = [Option(_AS_LABELLED, _("As labelled"))] if guess == _AS_LABELLED else []
            title = _line_title(axis, line)
            name = f"{axis}-{line.index}"
            if (
                axis == "column"
                and len(lines) == 1
                and _FIGURE in meanings
                and line.role in ("", Role.LEFT_OUT)
            ):
                # Without its only line of figures, nothing would be left of the table.
                choice = self.chosen.choice(name, title, own + options, guess or _FIGURE)
            else:
                choice = self.chosen.for_line(name, title, own + options, guess)
            choices[line.index] = choice
            is_as_proposed = line.index in giving and choice.value == guess
            meaning = None if is_as_proposed else meanings.get(choice.value)
            meant[line.index] = self._as_chosen(line, choice, meaning, said)
        return meant

    def _guess_for(self, line: Line, meanings: Container[str], giving: set[int]) -> str:
        """`giving` are the lines that give answers as proposed. The others then stay out."""
        if giving and line.index not in giving:
            return ""
        described = (value for value in self._described(line) if value in meanings)
        return next(described, _AS_LABELLED if giving else "")

    def _offered(self, lines: Sequence[Line], others: Sequence[Line]) -> list[_Meaning]:
        """Codes, or years and fields: whichever these lines have, or the others lack."""
        keys = self._keys_of(lines)
        # Rows that come one for each code and year repeat their years.
        are_plain_keys = bool(keys) and len(set(keys)) == len(keys)
        lacks_codes = not (_any_code(others) or are_plain_keys)
        lacks_keys = not self._keys_of(others) and (_any_code(others) or not _any_code(lines))
        offered = [
            *(self.codes if _any_code(lines) or lacks_codes else ()),
            *(self.keys if keys or lacks_keys else ()),
        ]
        # The other lines have it all, so these are just figures.
        plain = [m._replace(facts=without(m.facts, Fact.YEAR), title=m.group) for m in self.keys]
        return offered or [m._replace(title=m.title or _("Figures"), group="") for m in plain]

    def _keys_of(self, lines: Sequence[Line]) -> list[str]:
        telling = Fact.FIELD if self.key in _WITHOUT_YEARS else Fact.YEAR
        said = (self._beyond_the_quantity(self._own_facts(line)) for line in lines)
        return [_value(only(facts, *_KEY_FACTS)) for facts in said if telling in facts]

    def _described(self, line: Line) -> list[str]:
        """The values of the options that may say what the line's labels do, the best first."""
        if line.role or line.clashes:
            return []
        own = self._beyond_the_quantity(self._own_facts(line))
        facts = {**self._beyond_the_quantity(self._title()), **own}
        if self.key in _WITHOUT_YEARS:
            facts.pop(Fact.YEAR, None)
        key = only(facts, *_KEY_FACTS)
        code = _value(self._whole_code(facts))
        found = [_value(key), _value(without(key, Fact.YEAR))]
        if has_code(own):
            return [code]
        return found if Fact.YEAR in own else [code, *found]

    def _whole_code(self, facts: Facts) -> Facts:
        code = only(facts, *CODE_FACTS)
        rics = self.target.addressing.rics
        if len(rics) == 1 and Fact.ITEM not in code:
            code[Fact.RIC] = rics[0]
        if Fact.PMC in code or Fact.SMC in code:
            code = {Fact.PMC: NO_MEASURE, Fact.SMC: NO_MEASURE} | code
        return code or {Fact.ITEM: "none"}

    def _as_chosen(
        self, line: Line, choice: Choice, meaning: _Meaning | None, said_across: set[Fact]
    ) -> Line:
        """`said_across` is what the crossing lines give, and this one therefore does not."""
        kept = self._kept(line)
        if choice.is_left_out:
            return kept.with_role(Role.LEFT_OUT)
        if meaning is None:
            return kept
        replaced = [Fact.ROLE, Fact.PARTY]
        if has_code(meaning.facts) or not said_across.isdisjoint(CODE_FACTS):
            replaced += CODE_FACTS
        if Fact.YEAR in said_across:
            replaced.append(Fact.YEAR)
        facts = meaning.facts
        if not has_code(facts) and self.key != _AS_LABELLED:
            replaced += (Fact.FIELD, Fact.QUALIFIER)
            # With a field of its own, the line is no CI even if the title speaks of one.
            facts = {**only(self._quantity_facts(), Fact.FIELD), **facts}
        return replace(kept, facts={**without(kept.facts, *replaced), **facts}, clashes=False)


def _any_code(lines: Sequence[Line]) -> bool:
    return any(has_code(line.facts) for line in lines)


def _guess_from_labels(said: Sequence[Facts], table: Table | None) -> str:
    named = {facts[Fact.FIELD] for facts in said if Fact.FIELD in facts}
    if any(Fact.ITEM in facts for facts in said):
        return "prices"
    if table is Table.PLAN and named <= {Field.APPLICATION_RATE}:
        projections = {facts.get(Fact.PLANNED) for facts in said}
        return "rates" if "" in projections else "plan"
    for key, quantity in _QUANTITIES.items():
        if named and named <= set(quantity.fields):
            return key
    if table:
        return _OF_TABLE[table]
    return "rates" if any(Fact.PMC in facts for facts in said) else "activity"


def _line_title(axis: str, line: Line) -> str:
    if axis == "row":
        place = _("Row {number}", number=line.index)
    else:
        place = _("Column {number}", number=line.index)
    return _("{place}: {text}", place=place, text=line.text[:80]) if line.text else place
