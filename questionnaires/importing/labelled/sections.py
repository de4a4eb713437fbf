"""Tells titles and headings from the rows of figures, and one table on a sheet from the next."""

from bisect import bisect_right
from dataclasses import dataclass, field
from itertools import zip_longest

from questionnaires.importing.labelled.vocabulary import Fact, Holds, Label, Vocabulary, year_in
from questionnaires.importing.sheet import Sheet


@dataclass
class Section:
    """One table, as the numbers of its rows."""

    headings: list[int] = field(default_factory=list)
    body: list[int] = field(default_factory=list)
    # False where bare numbers were taken for years or codes, and might be figures.
    is_sure: bool = True


def sections(sheet: Sheet, vocabulary: Vocabulary) -> list[Section]:
    return _Splitter(sheet, vocabulary).split()


class _Splitter:
    def __init__(self, sheet: Sheet, vocabulary: Vocabulary) -> None:
        self.sheet, self.vocabulary = sheet, vocabulary
        self.order = sorted(sheet.rows)
        self.figures = {
            index: {
                column: cell.text
                for column, cell in sorted(row.items())
                if vocabulary.is_figure(cell.text)
            }
            for index, row in sheet.rows.items()
        }
        self.figured = [index for index in self.order if self.figures[index]]
        self.first_columns = {index: min(row) for index, row in sheet.rows.items()}
        self.found = [Section()]
        # Of the table that is being read.
        self.figure_columns: set[int] = set()
        self.label_columns: set[int] = set()
        self.first_code = 1  # among the headings; the columns before it hold labels too
        self.has_years = False

    def split(self) -> list[Section]:
        for index, below in zip_longest(self.order, self.order[1:]):
            if not self._is_heading(index, below):
                self.found[-1].body.append(index)
                figures = self.figures[index].items()
                self.figure_columns |= {at for at, text in figures if not year_in(text)}
                continue
            if self.found[-1].body:
                self.found.append(Section(self._titles_above()))
                self.figure_columns, self.label_columns, self.has_years = set(), set(), False
                self.first_code = 1
            self._add_heading(index)
        return self.found

    def _labels(self, index: int) -> dict[int, Label]:
        """The row's cells that are words or unmistakable codes."""
        return {
            column: self.vocabulary.label(cell.text)
            for column, cell in sorted(self.sheet.rows[index].items())
            if column not in self.figures[index]
        }

    def _add_heading(self, index: int) -> None:
        section, labels = self.found[-1], self._labels(index)
        section.headings.append(index)
        years = {year_in(text) for text in self.figures[index].values()} - {None}
        self.has_years |= bool(years)
        has_words = any(label.holds or label.facts for label in labels.values())
        has_corner = 1 not in self.figures[index] and len(years) > 0
        if years and len(years & set(self.vocabulary.years)) < 2 and not (has_words or has_corner):
            section.is_sure = False
        if len(self.sheet.rows[index]) > 1 or min(self.sheet.rows[index]) > 1:
            self.label_columns |= {
                at for at, label in labels.items() if label.holds not in (None, Holds.VALUES)
            }
            coded = [at for at, label in labels.items() if label.has_code]
            coded += [at for at, text in self.figures[index].items() if not year_in(text)]
            self.first_code = max(self.first_code, min(coded, default=1))

    def _is_label_column(self, column: int) -> bool:
        return column < self.first_code or column in self.label_columns

    def _is_heading(self, index: int, below: int | None) -> bool:
        labels, section = self._labels(index), self.found[-1]
        if self.figures[index]:
            return self._are_years(index, below) or self._are_codes(index, below)
        if any(label.holds for label in labels.values()):
            coded = [label for label in labels.values() if label.has_code]
            starts_with_code = bool(coded) and coded[0] is labels[min(labels)]
            return (len(labels) > 1 or not section.body) and not starts_with_code
        first = min(labels)
        if section.body:
            return first not in self._row_label_columns(labels) and any(
                label.facts.keys() - {Fact.UNIT} and label.is_clear
                for column, label in labels.items()
                if column in self.figure_columns
            )
        if self._is_label_column(first):
            return False
        at = bisect_right(self.figured, index)
        is_indented = at < len(self.figured) and first > self.first_columns[self.figured[at]]
        codes = {str(label.facts) for label in labels.values() if label.has_code}
        is_title = len(labels) == 1 and not labels[first].is_clear
        return not codes or is_indented or is_title or self._are_alike(labels)

    def _row_label_columns(self, labels: dict[int, Label]) -> set[int]:
        return {at for at, label in labels.items() if label.has_code} - self.figure_columns

    def _are_alike(self, labels: dict[int, Label]) -> bool:
        """Whether a row holds several codes of one kind, as only headings do."""
        facts = [label.facts for label in labels.values() if label.has_code]
        return len(facts) > 1 and facts[0].keys() == facts[1].keys() and facts[0] != facts[1]

    def _are_years(self, index: int, below: int | None) -> bool:
        section, figures, labels = self.found[-1], self.figures[index], self._labels(index)
        years = [year_in(text) for text in figures.values()]
        if None in years or (len(set(years)) == 1 and len(years) > 2 and not labels):
            return False
        if coded := [label.facts for label in labels.values() if label.has_code]:
            # "Installation 01" may stand in the corner, above its measures.
            under = [label.facts for label in self._labels(below).values()] if below else []
            has_measures = any(Fact.PMC in facts or Fact.SMC in facts for facts in under)
            return has_measures and Fact.PMC not in coded[0] and len(set(years)) > 1
        if any(map(self._is_label_column, figures)):
            return False
        if not section.body:
            return not self.has_years
        if not self.figure_columns.issuperset(list(figures)[:1]) and len(years) < 2:
            return False
        above = section.body[-1]
        starts_anew = above < index - 1 or not self.figures[above]
        is_named = any(label.holds or Fact.QUALIFIER in label.facts for label in labels.values())
        are_asked = len(set(years) & set(self.vocabulary.years)) > 1
        return (starts_anew or is_named) and are_asked

    def _are_codes(self, index: int, below: int | None) -> bool:
        """Bare numbers are headings only above a column of years."""
        figures = self.figures[index]
        if self.found[-1].body or below is None:
            return False
        column, first = min(self.sheet.rows[below].items())
        is_year = Fact.YEAR in self.vocabulary.label(first.text).facts
        corner = self._labels(index).get(column)
        return (
            is_year
            and column < min(figures)
            and not (corner and Fact.YEAR in corner.facts)
            and all(map(self.vocabulary.is_code, figures.values()))
        )

    def _titles_above(self) -> list[int]:
        """Take from the last table those closing rows that belong to the next one."""
        body = self.found[-1].body
        start = len(body)
        while start and not self.figures[body[start - 1]]:
            start -= 1
        for at in range(start, len(body)):
            labels = list(self._labels(body[at]).values())
            stands_apart = at == 0 or body[at] > body[at - 1] + 1 or not labels[0].is_clear
            if len(labels) == 1 and (stands_apart or Fact.FIELD in labels[0].facts):
                titles, body[at:] = body[at:], []
                return titles
        return []
