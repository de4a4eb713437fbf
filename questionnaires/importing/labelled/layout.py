"""What each row and each column of a table stands for. Rows and columns are treated alike."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from questionnaires.answers.numbers import is_figure
from questionnaires.importing.labelled.sections import Section, sections
from questionnaires.importing.labelled.vocabulary import (
    CODE_FACTS,
    Fact,
    Facts,
    Holds,
    Label,
    Qualifier,
    Role,
    Vocabulary,
    has_code,
    year_in,
)
from questionnaires.importing.sheet import Area, Rows, Sheet
from questionnaires.importing.units import factor, is_known

# What a footnote may say of the figures above it.
_MEANINGS = {(Fact.ROLE, Role.OTHER), *((Fact.QUALIFIER, qualifier) for qualifier in Qualifier)}
# More levels of labels than a table has: they are lines of text above it or beside it.
_MANY_LEVELS = 20
_FEW_UNITS = 10


@dataclass(frozen=True)
class Line:
    """A row or a column of values."""

    index: int
    facts: Facts = field(default_factory=dict)
    text: str = ""  # its labels
    is_clear: bool = True
    clashes: bool = False


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    rows: tuple[Line, ...]
    columns: tuple[Line, ...]
    title: Facts = field(default_factory=dict)
    title_units: tuple[str, ...] = ()
    note_columns: tuple[int, ...] = ()
    party_columns: tuple[int, ...] = ()
    last_heading: int = 0
    is_sure: bool = True
    doubts: tuple[str, ...] = ()  # titles and notes that are not understood


def layouts(sheet: Sheet, vocabulary: Vocabulary) -> list[Layout]:
    """The tables on a sheet, one below the other or side by side."""
    return [
        item for part in _side_by_side(sheet, vocabulary) for item in _stacked(part, vocabulary)
    ]


def _side_by_side(sheet: Sheet, vocabulary: Vocabulary) -> Iterator[Sheet]:
    """A new table starts at a column of codes or years that follows an empty column."""
    filled = {column for row in sheet.rows.values() for column in row}
    cells = ((column, cell.text) for row in sheet.rows.values() for column, cell in row.items())
    first_figure = min((column for column, text in cells if vocabulary.is_figure(text)), default=0)
    starts = {
        column
        for row in sheet.rows.values()
        for column, cell in row.items()
        if column > first_figure
        and column - 1 not in filled
        and vocabulary.label(cell.text).holds in (Holds.CODES, Holds.YEARS)
    }
    edges = sorted(starts - {min(filled, default=0)})
    parts: list[Rows] = [{} for _part in range(len(edges) + 1)]
    areas: list[list[Area]] = [[] for _part in parts]
    for index, row in sheet.rows.items():
        for column, cell in row.items():
            parts[bisect_right(edges, column)].setdefault(index, {})[column] = cell
    for area in sheet.merged:
        areas[bisect_right(edges, area.left)].append(area)
    for rows, own in zip(parts, areas, strict=True):
        yield replace(sheet, rows=rows, merged=tuple(own))


def _stacked(sheet: Sheet, vocabulary: Vocabulary) -> Iterator[Layout]:
    """What is stated for the sheet, in its name or below its tables, counts for each of them."""
    figured = (at for at, row in sheet.rows.items() if any(is_figure(c.text) for c in row.values()))
    last = max(figured, default=0)
    below = [cell.text for at, row in sheet.rows.items() if at > last for cell in row.values()]
    name, *notes = map(vocabulary.label, (sheet.name, *below))
    # Empty rows of the table itself may stand below its last figure.
    notes = [label for label in notes if not label.has_code and Fact.YEAR not in label.facts]
    shared = _telling_units((name, *notes), vocabulary)
    doubts = [n.text for n in notes if " " in n.text.strip("% ") and _MEANINGS & n.facts.items()]
    general: tuple[str, ...] = ()
    # Tables whose titles have the same units share one list, however many the footnotes add.
    with_shared: dict[tuple[str, ...], tuple[str, ...]] = {}
    for section in (section for section in sections(sheet, vocabulary) if section.body):
        item = _Table(sheet, vocabulary, section, name).layout()
        own = item.title_units or general
        if own not in with_shared:
            with_shared[own] = tuple(dict.fromkeys((*own, *shared)))
        # Only the first doubt is ever named.
        yield replace(item, title_units=with_shared[own], doubts=(*item.doubts, *doubts[:1]))
        if Fact.FIELD not in item.title:
            general = general or tuple(dict.fromkeys(item.title_units))


def _telling_units(labels: Iterable[Label], vocabulary: Vocabulary) -> list[str]:
    """Their units. Of those that convert alike, or do not convert at all, a few stand for all."""
    found = dict.fromkeys(unit for label in labels for unit in label.units if unit != "%")
    if len(found) <= _FEW_UNITS:
        return list(found)
    asked = {question.unit for question in vocabulary.questionnaire.questions.values()} - {""}
    alike = defaultdict(list)
    for unit in found:
        factors = tuple(factor(unit, wanted) for wanted in asked) if is_known(unit) else ()
        alike[factors].append(unit)
    return [unit for group in alike.values() for unit in group[:_FEW_UNITS]]


def merged(parts: Iterable[Facts]) -> tuple[dict[Fact, str], bool]:
    """The facts of several labels, the outermost first, and whether they contradict each other."""
    facts: dict[Fact, str] = {}
    clashes = False
    for part in parts:
        if Fact.QUALIFIER in part:
            # A CI under "Activity, kt" is not in kt.
            facts.pop(Fact.UNIT, None)
        clashes |= any(facts.get(f, value) != value for f, value in part.items() if f != Fact.ROLE)
        facts |= part
    return facts, clashes


class _Table:
    def __init__(self, sheet: Sheet, vocabulary: Vocabulary, section: Section, name: Label) -> None:
        self.name = name
        self.sheet, self.vocabulary, self.body = sheet, vocabulary, section.body
        self.is_sure, self.last_heading = section.is_sure, max(section.headings, default=0)
        self.texts: dict[int, list[str]] = {}
        for index in self.body:
            for column, cell in sheet.rows[index].items():
                self.texts.setdefault(column, []).append(cell.text)
        first_column, self.last_column = min(self.texts), max(self.texts)
        self.titles: list[Label] = []
        self.headings: list[dict[int, Label]] = []
        # Each column's headings, by their level.
        self.above: dict[int, dict[int, Label]] = {}
        for index in section.headings:
            row = {
                at: vocabulary.label(cell.text) for at, cell in sorted(sheet.rows[index].items())
            }
            column, label = next(iter(row.items()))
            is_alone = len(row) == 1 and not label.holds
            if is_alone and (column <= first_column or not label.is_clear):
                self.titles.append(label)
            else:
                self.headings.append(self._with_corner(row))
        for level, row in enumerate(self.headings):
            for at, label in row.items():
                self.above.setdefault(at, {})[level] = label
        axes = (at for at, labels in self.above.items() if any(map(_is_axis, labels.values())))
        self.last_axis = max(axes, default=0)

    def layout(self) -> Layout:
        everywhere = sorted({*self.texts, *self.above})
        labelling = self._label_columns(everywhere)
        values = [at for at in everywhere if at not in labelling]
        self.titles += [row[at] for row in self.headings for at in row if at in labelling]
        columns = _lines({at: self.above.get(at, {}) for at in values})
        rows = _lines({at: self._row_labels(at, labelling, values) for at in self.body})
        empty = {at for at in self.body if self.sheet.rows[at].keys() <= labelling.keys()}
        units = tuple(unit for label in self.titles for unit in label.units)
        return Layout(
            sheet=self.sheet,
            rows=tuple(_under_group_headings(rows, empty)),
            columns=tuple(columns),
            title=self._title(),
            title_units=units,
            note_columns=tuple(at for at, holds in labelling.items() if holds is Holds.NOTES),
            party_columns=tuple(at for at, holds in labelling.items() if holds is Holds.PARTIES),
            last_heading=self.last_heading,
            is_sure=self.is_sure,
            doubts=tuple(label.text for label in self.titles if not label.is_clear),
        )

    def _with_corner(self, row: dict[int, Label]) -> dict[int, Label]:
        """Move years to the right that stand above the codes because the corner cell is missing."""
        first = min(row)
        if year_in(row[first].text) and (
            first in self._with_codes
            or (self.last_column == max(row) + 1 and first in self._of_bare_codes)
        ):
            return {at + 1: label for at, label in row.items()}
        if row[first].holds is Holds.UNITS and all(row[at].units for at in row if at > first):
            # "Unit" names this row, not the column below it.
            return {at: label for at, label in row.items() if at > first} or row
        return row

    @cached_property
    def _with_codes(self) -> set[int]:
        """The columns that hold any unmistakable code."""
        is_figure, label = self.vocabulary.is_figure, self.vocabulary.label
        return {
            at
            for at, texts in self.texts.items()
            if any(not is_figure(text) and label(text).has_code for text in texts)
        }

    @cached_property
    def _of_bare_codes(self) -> set[int]:
        return {at for at, texts in self.texts.items() if all(map(self.vocabulary.is_code, texts))}

    def _label_columns(self, columns: Sequence[int]) -> dict[int, Holds | None]:
        found: dict[int, Holds | None] = {}
        bare: list[int] = []
        for position, at in enumerate(columns):
            above = self.above.get(at, {}).values()
            texts = self.texts.get(at, [])
            holds = next((label.holds for label in reversed(above) if label.holds), None)
            figures = {text for text in texts if self.vocabulary.is_figure(text)}
            is_first = len(found) + len(bare) == position
            is_headed = any(label.facts.keys() - {Fact.UNIT} for label in above if label.is_clear)
            labels = [self.vocabulary.label(text) for text in texts if text not in figures]
            is_known = any(label.facts and label.is_clear for label in labels)
            if holds is Holds.VALUES or (is_headed and not (is_first and self._is_corner(at))):
                continue
            if holds:
                found[at] = holds
            elif texts and not figures and (is_known or self.headings or is_first):
                if is_first and at == columns[-1] and not is_known:
                    continue
                found[at] = None
            elif is_first and figures and at != columns[-1] and self._may_label(figures):
                bare.append(at)
        return dict(sorted((found | self._bare_labels(bare, found)).items()))

    def _is_corner(self, column: int) -> bool:
        """Whether the cell above this first column is a title, such as "Activity" above codes."""
        texts = self.texts.get(column, [])
        if not texts or any(map(_is_axis, self.above.get(column, {}).values())):
            return False
        words = {text for text in texts if not self.vocabulary.is_figure(text)}
        is_named = any(self.vocabulary.label(text).facts for text in words)
        figures = set(texts) - words
        return (is_named and not figures) or (self.last_axis > column and self._may_label(figures))

    def _may_label(self, figures: set[str]) -> bool:
        return all(map(year_in, figures)) or all(map(self.vocabulary.is_code, figures))

    def _bare_labels(self, bare: list[int], found: Mapping[int, object]) -> dict[int, None]:
        """Columns of bare numbers are labels where nothing else gives the year or the code."""
        labels = [label for row in self.headings for label in row.values()]
        labels += [self.vocabulary.label(text) for at in found for text in self.texts.get(at, [])]
        has_years = any(Fact.YEAR in label.facts and label.is_clear for label in labels)
        has_codes = any(label.has_code for label in labels)
        taken: dict[int, None] = {}
        for at in bare:
            figures = [text for text in self.texts[at] if self.vocabulary.is_figure(text)]
            years = {year_in(text) for text in figures} - {None}
            if has_years if years else has_codes:
                break
            taken[at], has_years, has_codes = None, has_years or bool(years), has_codes or not years
            if not self.headings and len(years & set(self.vocabulary.years)) < 2:
                self.is_sure = False
        return taken

    def _row_labels(
        self, index: int, labelling: Mapping[int, Holds | None], values: Sequence[int]
    ) -> dict[int, Label]:
        labels = {}
        for at in sorted(at for at in self.sheet.rows[index] if at in labelling):
            text, holds = self.sheet.cell(index, at).text, labelling[at]
            label = self.vocabulary.label(text, holds) if text else None
            is_aside = holds in (Holds.NOTES, Holds.PARTIES) or (
                holds is None and bool(values) and at > values[0]
            )
            is_known = label and label.is_clear and not self.vocabulary.is_figure(text)
            if label and (not is_aside or (is_known and (label.units or label.has_code))):
                labels[at] = label
        return labels

    def _title(self) -> Facts:
        facts: dict[Fact, str] = {}
        is_named = any(Fact.FIELD in label.facts for label in self.titles)
        for label in self.titles if is_named else (self.name, *self.titles):
            said = dict(label.facts)
            said.pop(Fact.UNIT, None)
            if Fact.FIELD in said and label.is_list:
                said.pop(Fact.QUALIFIER, None)
            if said.get(Fact.ROLE) != Role.OTHER or Fact.FIELD in said:
                said.pop(Fact.ROLE, None)
            if not label.is_clear:
                said = {f: value for f, value in said.items() if f not in CODE_FACTS}
            if Fact.FIELD in said:
                facts.pop(Fact.ROLE, None)
            facts |= said
        return facts


def _is_axis(label: Label) -> bool:
    return Fact.YEAR in label.facts or label.has_code


def _lines(labelled: Mapping[int, Mapping[int, Label]]) -> list[Line]:
    """Each line's own labels, with those that span it and those of the figure that it qualifies.

    A line's labels come by their level, the outermost first.
    """
    lines: list[Line] = []
    spanning: dict[int, Label] = {}
    for index, own in labelled.items():
        stated = {fact for label in own.values() for fact in label.facts} - {Fact.UNIT}
        first = min(own, default=0)
        outer = {at: x for at, x in spanning.items() if at < first and stated.isdisjoint(x.facts)}
        spanning = {**(_without_repeats(outer) if len(outer) > _MANY_LEVELS else outer), **own}
        labels = list(spanning.values())
        clear = [label for label in labels if label.is_clear]
        facts, clashes = merged(label.facts for label in clear)
        if unit := next((x.facts[Fact.UNIT] for x in labels if Fact.UNIT in x.facts), None):
            facts = facts if Fact.QUALIFIER in facts else {Fact.UNIT: unit, **facts}
        is_value = any(label.holds is Holds.VALUES for label in clear)
        names_itself = is_value or has_code(facts) or facts.keys() & {Fact.FIELD, Fact.ROLE}
        is_clear = not labels or labels[-1].is_clear or bool(names_itself)
        if any(Fact.YEAR in label.facts and not label.is_clear for label in labels[:1]):
            is_clear = is_clear and Fact.YEAR in facts
        if lines:
            facts = _beside(lines[-1], facts, is_alone=len(labels) == 1)
        text = " ".join(label.text for label in labels)
        clashes |= any(label.clashes for label in clear)
        lines.append(Line(index, facts, text, is_clear, clashes))
    return lines


def _without_repeats(labels: Mapping[int, Label]) -> dict[int, Label]:
    """The first of those labels that mean the same, so that a line need not carry them all.

    So many that mean different things contradict each other, which the first ones show.
    """
    first: dict[object, int] = {}
    for level, x in labels.items():
        first.setdefault((frozenset(x.facts.items()), x.holds, x.is_clear, x.clashes), level)
    return {level: labels[level] for level in list(first.values())[: 2 * _MANY_LEVELS]}


def _beside(before: Line, facts: dict[Fact, str], *, is_alone: bool) -> dict[Fact, str]:
    """ "CI %" after "2005", or "Proposal" under "01 00 00", is about the line before it."""
    is_default = facts.get(Fact.ROLE) == Role.DEFAULT
    if Fact.QUALIFIER not in facts or Fact.YEAR in facts or has_code(facts):
        return facts
    kept = {Fact.YEAR, Fact.FIELD, Fact.AGGREGATED, *CODE_FACTS}
    if is_alone and not is_default:
        kept.add(Fact.ROLE)
    if not before.is_clear:
        return {Fact.ROLE: Role.OTHER, **facts}
    return {fact: value for fact, value in before.facts.items() if fact in kept} | facts


def _under_group_headings(rows: Sequence[Line], empty: set[int]) -> Iterable[Line]:
    """A row without values, such as "Installation 01", speaks for the rows below it."""
    groups: list[Facts] = []
    seen: set[frozenset[tuple[Fact, str]]] = set()
    qualifiers = [row for row in rows if Fact.QUALIFIER in row.facts and Fact.ROLE not in row.facts]
    for row, below in zip(rows, [*rows[1:], None], strict=True):
        own = row.facts.keys() - {Fact.UNIT, Fact.ROLE}
        is_empty = row.index in empty and row.is_clear and Fact.ROLE not in row.facts
        stated = row.facts
        if is_empty and Fact.QUALIFIER in stated and seen:
            # An empty row of CIs among figures heads nothing. It does where rows start anew.
            starts_again = below is not None and (
                frozenset(below.facts.items()) in seen
                or (has_code(below.facts) and len(qualifiers) == 1)
            )
            stated = {Fact.QUALIFIER: stated[Fact.QUALIFIER]} if starts_again else {}
        groups = [group for group in groups if own.isdisjoint(group)]
        seen.add(frozenset(row.facts.items()))
        if row.facts:
            inherited = {fact: value for group in groups for fact, value in group.items()}
            if Fact.QUALIFIER in row.facts or Fact.QUALIFIER in inherited:
                inherited.pop(Fact.UNIT, None)
            row = replace(row, facts={**inherited, **row.facts})
        if is_empty and stated:
            # A row of only a unit takes the place of the last such row.
            groups = [*(group for group in groups if group.keys() != stated.keys()), stated]
        yield row
