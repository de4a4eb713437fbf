"""Lays a pasted block over a table: by its labels, and by position only where it has none."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from egtei_site.language import _, ngettext
from questionnaires.answers.evaluation import RATE_FIELDS
from questionnaires.answers.grid_tools import GridAnswers, ToolError
from questionnaires.answers.numbers import all_readings, quote
from questionnaires.answers.table_layout import Grid
from questionnaires.importing import text_tables, units
from questionnaires.importing.entries import Entry, settle
from questionnaires.importing.labelled import size
from questionnaires.importing.labelled.layout import Layout, Line, layouts
from questionnaires.importing.labelled.positions import Way, column_ways, row_ways
from questionnaires.importing.labelled.reader import TableReading, read_layouts
from questionnaires.importing.labelled.vocabulary import Fact, Role, Vocabulary, has_code, year_in
from questionnaires.importing.sheet import Sheet
from questionnaires.method.answers import APPLICABILITY_FIELDS, CI_FIELDS, Address, Field
from questionnaires.method.problems import Problem, Severity
from questionnaires.method.questions import HUNDRED, USUAL_CI, Question

_MOST_WAYS = 4


@dataclass(frozen=True)
class Placement:
    name: str
    texts: Mapping[Address, str]  # as the person would type them
    readings: Mapping[Address, tuple[str, str]]
    problems: tuple[Problem, ...]
    fits: bool  # every value has a place in which it makes sense
    is_whole: bool  # it spans the table exactly
    is_elsewhere: bool = False  # it would fit, but turned round or away from the cursor


@dataclass(frozen=True)
class Paste:
    placements: tuple[Placement, ...]  # the likeliest first
    needs_choice: bool


def place(
    text: str, grid_answers: GridAnswers, grid: Grid, at: Address, *, as_shown: bool = False
) -> Paste:
    """`at` is the cell with the cursor. A block copied from the grid itself is laid `as_shown`."""
    block = text_tables.pasted_rows(text)
    if sum(map(len, block)) > size.MOST_CELLS:
        raise ToolError(
            ngettext(
                "This block has more than {count} cell. Copy only your figures.",
                "This block has more than {count} cells. Copy only your figures.",
                size.MOST_CELLS,
            )
        )
    if (
        size.label_characters(cell for cells in block for cell in cells)
        > size.MOST_LABEL_CHARACTERS
    ):
        raise ToolError(size.too_much_text())
    if _has_lost_merged_cells(block):
        raise ToolError(
            _(
                "The years do not stand above their columns in what was copied. Paste the table "
                "into a spreadsheet first, and copy it from there."
            )
        )
    sheet = Sheet.of_texts(list(enumerate(block, start=1)))
    placer = _Placer(grid_answers, grid, at, len(block), max(map(len, block)))
    bare = Layout(sheet, _numbered(1, placer.height), _numbered(1, placer.width))
    if as_shown or len(block) == len(block[0]) == 1:
        return _decide(list(placer.by_position(bare, as_shown=True))[:1])

    found = layouts(sheet, Vocabulary(grid_answers.questionnaire))
    if not any(map(_has_labels, found)):
        # Headings alone are no figures, but only the person can tell.
        years = {year_in(cell) for row in block for cell in row} & set(placer.years)
        return _decide(list(placer.by_position(bare)), is_sure=bool(found) or len(years) < 2)
    placements = list(placer.by_labels(found))
    is_sure = all(line.is_clear for item in found for line in placer.positioned(item))
    if not all(item.is_sure for item in found):
        how = _("With the first numbers as labels")
        placements = [replace(p, name=f"{p.name} · {how}") for p in placements]
        placements += placer.by_position(bare)
        lines = [line for item in found for line in (*item.rows, *item.columns)]
        is_sure &= not any(Fact.YEAR in i.facts for i in lines) and Fact.YEAR not in found[0].title
    return _decide(placements, is_sure=is_sure)


def _has_lost_merged_cells(block: Sequence[Sequence[str]]) -> bool:
    """As plain text, years that span two columns each would slide over the wrong ones."""
    return any(
        sum(bool(year_in(cell)) for cell in row) > 1
        and len(below) > len(row) + 1
        and all(row[1:])
        and not any(map(all_readings, below))
        for row, below in pairwise(block)
    )


def _numbered(first: int, last: int) -> tuple[Line, ...]:
    return tuple(Line(index) for index in range(first, last + 1))


def _has_labels(layout: Layout) -> bool:
    lines = (*layout.rows, *layout.columns)
    return bool(layout.last_heading or layout.title_units or any(line.text for line in lines))


def _decide(found: Sequence[Placement], *, is_sure: bool = True) -> Paste:
    distinct: dict[object, Placement] = {}
    ranked = sorted(
        found, key=lambda p: (not p.fits, not p.is_whole, -sum(map(bool, p.texts.values())))
    )
    for placement in ranked:
        distinct.setdefault(frozenset(i for i in placement.texts.items() if i[1]), placement)
    placements = [p for p in distinct.values() if p.texts] or list(distinct.values())[:1]
    fitting = [placement for placement in placements if placement.fits]
    if fitting:
        placements = [placement for placement in placements if not placement.is_elsewhere]
    best = [placement for placement in fitting if placement.is_whole] or fitting
    return Paste(tuple(placements[:_MOST_WAYS]), needs_choice=len(best) != 1 or not is_sure)


class _Placer:
    def __init__(
        self, grid_answers: GridAnswers, grid: Grid, at: Address, height: int, width: int
    ) -> None:
        self.grid_answers, self.grid, self.at, self.height, self.width = (
            grid_answers,
            grid,
            at,
            height,
            width,
        )
        self.questionnaire, self.years = (
            grid_answers.questionnaire,
            grid_answers.questionnaire.terms.years,
        )
        self.questions: Mapping[Address, Question] = grid_answers.questions
        if grid_answers.amounts:
            unit = self.questionnaire.sector.activity_unit
            self.questions = {
                address: replace(q, unit=unit, plausible=None)
                if address.field in RATE_FIELDS
                else q
                for address, q in grid_answers.questions.items()
            }

    def by_labels(self, found: Sequence[Layout]) -> Iterator[Placement]:
        found = [self._with_installations(layout) for layout in found]
        if len(found) == 1 and self.positioned(found[0]):
            yield from self.by_position(found[0])
        else:
            reading = read_layouts(found, self.questionnaire, self.grid.table)
            yield self._placement(_("By its labels"), reading, is_whole=True, is_labelled=True)

    def _with_installations(self, layout: Layout) -> Layout:
        """Measures that name no installation are the cursor's, or each one's in turn."""
        lines = (*layout.rows, *layout.columns)
        named = [line for line in lines if has_code(line.facts) and Fact.ROLE not in line.facts]
        is_said = any(Fact.RIC in line.facts or Fact.AGGREGATED in line.facts for line in named)
        if is_said or not named or self.at.code.count(" ") < 2 or Fact.RIC in layout.title:
            return layout
        rics = [combination.ric for combination in self.questionnaire.sector.combinations]
        if len(named) != len(rics):
            return replace(layout, title={**layout.title, Fact.RIC: self.at.code[:2]})
        given = {id(line): {Fact.RIC: ric} for line, ric in zip(named, rics, strict=True)}
        rows, columns = (
            tuple(replace(line, facts={**line.facts, **given.get(id(line), {})}) for line in axis)
            for axis in (layout.rows, layout.columns)
        )
        return replace(layout, rows=rows, columns=columns)

    def positioned(self, layout: Layout) -> list[Line]:
        """The lines whose labels do not say where they go."""
        for_rows, for_columns, is_turned = self._lacks(layout)
        down, across = (layout.columns, layout.rows) if is_turned else (layout.rows, layout.columns)
        return [*(down if for_rows else ()), *(across if for_columns else ())]

    def _lacks(self, layout: Layout) -> tuple[bool, bool, bool]:
        """Whether the table's rows are unnamed, whether its columns are, and if they are turned."""
        key = Fact.YEAR if self.at.year else Fact.FIELD

        def says(lines: Sequence[Line]) -> tuple[bool, bool]:
            facts = [line.facts for line in lines if Fact.ROLE not in line.facts]
            return any(map(has_code, facts)), any(key in found for found in facts)

        (rows_coded, rows_keyed), (columns_coded, columns_keyed) = (
            says(layout.rows),
            says(layout.columns),
        )
        lacks_codes = not (rows_coded or columns_coded or has_code(layout.title))
        is_turned = (columns_coded or rows_keyed) and not (rows_coded or columns_keyed)
        across = layout.rows if is_turned else layout.columns
        lacks_keys = not (rows_keyed or columns_keyed or (key in layout.title and len(across) == 1))
        # Beside a column of defaults, "Your figure, g/kg" is as clear as "Your price".
        has_defaults = any(line.facts.get(Fact.ROLE) == Role.DEFAULT for line in across)
        aside = {Fact.UNIT} if has_defaults else set()
        if not self.at.year and any(
            line.text and line.is_clear and line.facts.keys() <= aside for line in across
        ):
            # Headed "Your price" or the like, in a table that has one kind of figure.
            lacks_keys &= self.grid.has_several_figures
        has_years = any(Fact.YEAR in line.facts for line in (*layout.rows, *layout.columns))
        if has_years and not self.at.year:
            return False, False, False
        return lacks_codes, lacks_keys, is_turned

    def by_position(self, layout: Layout, *, as_shown: bool = False) -> Iterator[Placement]:
        lacks_codes, lacks_keys, is_turned = self._lacks(layout)
        is_bare = not _has_labels(layout)
        turns = (False, True) if is_bare and not as_shown else (is_turned,)
        for turned in turns:
            rows, columns = layout.rows, layout.columns
            if lacks_keys if turned else lacks_codes:
                rows = _without_gaps(rows, layout.last_heading + 1)
            if lacks_codes if turned else lacks_keys:
                columns = _without_gaps(columns, columns[0].index if columns else 1)
            down, across = (columns, rows) if turned else (rows, columns)
            labelled = [Way("", None)]
            downs = (
                row_ways(self.grid, self.at, len(down), is_bare, as_shown)
                if lacks_codes
                else labelled
            )
            acrosses = (
                column_ways(self.grid, self.at, len(across), is_bare, as_shown)
                if lacks_keys
                else labelled
            )
            for one in downs:
                for other in acrosses:
                    is_guess = is_bare and (turned or not (one.is_at_cursor and other.is_at_cursor))
                    if is_guess and not (other.is_whole or one.is_whole):
                        continue
                    lines = (_laid(down, one), _laid(across, other))
                    laid = replace(layout, rows=lines[turned], columns=lines[not turned])
                    reading = read_layouts([laid], self.questionnaire, self.grid.table, clears=True)
                    self._name_unknown_labels(layout, reading)
                    turn = _("Rows and columns exchanged") if turned and is_bare else ""
                    name = " · ".join(filter(None, (turn, other.name, one.name)))
                    placement = self._placement(
                        name or _("As it was copied"),
                        reading,
                        is_whole=other.is_whole,
                        is_labelled=not is_bare,
                        is_guessed=lacks_keys and not as_shown,
                    )
                    if not is_guess:
                        yield placement
                    elif placement.fits:
                        yield replace(placement, fits=False, is_elsewhere=True)

    def _name_unknown_labels(self, layout: Layout, reading: TableReading) -> None:
        if unknown := [quote(line.text) for line in self.positioned(layout) if not line.is_clear]:
            reason = _(
                "The table has no {labels}, so the values are placed in the order in which they "
                "come.",
                labels=", ".join(unknown[:6]),
            )
            reading.leave_out(reason, _("check each row"))

    def _placement(
        self,
        name: str,
        reading: TableReading,
        *,
        is_whole: bool,
        is_labelled: bool,
        is_guessed: bool = False,
    ) -> Placement:
        entries, numbers = [], self.questionnaire.table_numbers
        for entry in reading.entries:
            question = self.questions.get(entry.address)
            if question is None or question.table is self.grid.table:
                entries.append(self._in_per_cent(entry))
            elif entry.text:
                reason = _(
                    "These values belong to table {number}. Paste them there.",
                    number=numbers[question.table],
                )
                reading.leave_out(reason, entry.where, Severity.ERROR)
        contents = settle(entries, self.questionnaire, self.questions)
        problems = (*reading.problems, *contents.problems)
        is_sound = not any(problem.is_error for problem in problems)
        has_room = not reading.left_out or (is_labelled and is_whole)
        is_sensible = not is_guessed or all(_makes_sense(*item) for item in contents.texts.items())
        fits = bool(contents.texts) and is_sound and has_room and is_sensible
        return Placement(name, contents.texts, contents.readings, problems, fits, is_whole)

    def _in_per_cent(self, entry: Entry) -> Entry:
        """While the grid shows amounts, a rate that is headed % keeps its sign."""
        stated = (entry.unit,) if entry.unit else entry.title_units
        is_rate = self.grid_answers.amounts and entry.address.field in RATE_FIELDS
        if not (is_rate and entry.text and any(units.factor(unit, "%") == 1 for unit in stated)):
            return entry
        readings = [value for value in all_readings(entry.text) if value <= HUNDRED]
        text = f"{readings[0]:.12f} %" if readings else f"{entry.text} %"
        return replace(entry, text=text, unit="", title_units=())


def _without_gaps(lines: Sequence[Line], first: int) -> tuple[Line, ...]:
    """Where position counts, an empty line does too."""
    known = {line.index: line for line in lines}
    return tuple(known.get(at, Line(at)) for at in range(first, max(known, default=0) + 1))


def _laid(lines: Sequence[Line], way: Way) -> tuple[Line, ...]:
    if way.slots is None:
        return tuple(lines)
    slots, laid = iter(way.slots), []
    are_mixed = len({Fact.QUALIFIER in line.facts for line in lines}) > 1
    for line in lines:
        if Fact.ROLE in line.facts:
            laid.append(line)
            continue
        slot = next(slots, {Fact.ROLE: Role.OUTSIDE})
        if are_mixed and (Fact.QUALIFIER in slot) != (Fact.QUALIFIER in line.facts):
            slot = {Fact.ROLE: Role.OUTSIDE}
        if not line.is_clear and Fact.ROLE in slot:
            slot = {Fact.ROLE: Role.OUTSIDE}
        laid.append(replace(line, facts={**slot, **line.facts}, is_clear=True))
    return tuple(laid)


def _makes_sense(address: Address, text: str) -> bool:
    """A tonnage does not, in the column of a CI or of an applicability."""
    limits = {**dict.fromkeys(CI_FIELDS, USUAL_CI), **dict.fromkeys(APPLICABILITY_FIELDS, HUNDRED)}
    limit = {**limits, Field.LIFETIME: HUNDRED}.get(Field(address.field))
    readings = all_readings(text)
    return limit is None or not readings or max(readings) <= limit
