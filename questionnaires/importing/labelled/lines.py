"""What each row or column of values stands for, from its own labels and those that span it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from questionnaires.importing.labelled.facts import (
    CODE_FACTS,
    Fact,
    Facts,
    Label,
    Role,
    has_code,
    merged,
    only,
    without,
)

# More levels of labels than a table has: they are lines of text above it or beside it.
_MANY_LEVELS = 20


@dataclass(frozen=True)
class Line:
    """A row or a column of values."""

    index: int
    facts: Facts = field(default_factory=dict)
    text: str = ""  # its labels
    is_clear: bool = True  # they have no unknown word
    clashes: bool = False

    @property
    def role(self) -> str:
        """Why it holds no answers, or ""."""
        return self.facts.get(Fact.ROLE, "")

    def with_role(self, role: Role) -> "Line":
        return replace(self, facts={**self.facts, Fact.ROLE: role}, clashes=False)


def lines_of(labelled: Mapping[int, Mapping[int, Label]]) -> list[Line]:
    """`labelled` has each line's own labels by their level, the outermost first."""
    lines: list[Line] = []
    spanning: dict[int, Label] = {}
    for index, own in labelled.items():
        spanning = _still_spanning(spanning, own) | dict(own)
        line = _line(index, list(spanning.values()))
        if lines:
            line = replace(line, facts=_beside(lines[-1], line.facts, is_alone=len(spanning) == 1))
        lines.append(line)
    return lines


def _still_spanning(before: Mapping[int, Label], own: Mapping[int, Label]) -> dict[int, Label]:
    """Those labels of the line before that stand further out, and say what its own do not."""
    stated = {fact for label in own.values() for fact in label.facts} - {Fact.UNIT}
    first = min(own, default=0)
    outer = {at: x for at, x in before.items() if at < first and stated.isdisjoint(x.facts)}
    return _without_repeats(outer) if len(outer) > _MANY_LEVELS else outer


def _without_repeats(labels: Mapping[int, Label]) -> dict[int, Label]:
    """The first of those labels that mean the same, so that a line need not carry them all.

    So many that mean different things contradict each other, which the first ones show.
    """
    first: dict[object, int] = {}
    for level, x in labels.items():
        first.setdefault((frozenset(x.facts.items()), bool(x.unknown), x.clashes), level)
    return {level: labels[level] for level in list(first.values())[: 2 * _MANY_LEVELS]}


def _line(index: int, labels: Sequence[Label]) -> Line:
    facts, clashes = merged(label.facts for label in labels)
    return Line(
        index,
        facts,
        " ".join(label.text for label in labels),
        is_clear=not any(label.unknown for label in labels),
        clashes=clashes or any(label.clashes for label in labels),
    )


def _beside(before: Line, facts: Facts, *, is_alone: bool) -> Facts:
    """ "CI %" after "2005", or "Proposal" under "01 00 00", is about the line before it."""
    if Fact.QUALIFIER not in facts or Fact.YEAR in facts or has_code(facts):
        return facts
    kept = [Fact.YEAR, Fact.FIELD, Fact.AGGREGATED, Fact.PLANNED, Fact.PARTY, *CODE_FACTS]
    if is_alone and facts.get(Fact.ROLE) != Role.DEFAULT:
        kept.append(Fact.ROLE)
    return {**only(before.facts, *kept), **facts}


def under_group_headings(rows: Sequence[Line], empty: set[int]) -> Iterator[Line]:
    """A row without values, such as "Installation 01", speaks for the rows below it."""
    groups: list[Facts] = []
    seen: set[frozenset[tuple[Fact, str]]] = set()
    qualifiers = sum(Fact.QUALIFIER in row.facts and not row.role for row in rows)
    for row, below in zip(rows, [*rows[1:], Line(0)], strict=True):
        heading = row.facts if row.index in empty and not row.role else {}
        if Fact.QUALIFIER in heading and seen:
            # An empty row of CIs among figures heads nothing. It does where rows start anew.
            repeats = frozenset(below.facts.items()) in seen
            starts_anew = repeats or (has_code(below.facts) and qualifiers == 1)
            heading = only(heading, Fact.QUALIFIER) if starts_anew else {}
        seen.add(frozenset(row.facts.items()))
        own = without(row.facts, Fact.UNIT, Fact.ROLE).keys()
        groups = [group for group in groups if own.isdisjoint(group)]
        yield _in_groups(row, groups)
        if heading:
            # A row of only a unit takes the place of the last such row.
            groups = [*(group for group in groups if group.keys() != heading.keys()), heading]


def _in_groups(row: Line, groups: Sequence[Facts]) -> Line:
    inherited = {fact: value for group in groups for fact, value in group.items()}
    if Fact.QUALIFIER in row.facts or Fact.QUALIFIER in inherited:
        inherited.pop(Fact.UNIT, None)
    if not row.facts:
        # "Of which exports", under an empty row of installation 01, is not that installation.
        inherited = without(inherited, *CODE_FACTS)
    return replace(row, facts={**inherited, **row.facts})
