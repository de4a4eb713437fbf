"""Checks the totals of a table against its rows. A total is never an answer."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from egtei_site.language import _
from questionnaires.answers.evaluation import RATE_FIELDS
from questionnaires.answers.numbers import all_readings, quote, tidy
from questionnaires.importing.entries import Entry
from questionnaires.importing.labelled.facts import Fact, Facts
from questionnaires.importing.labelled.figures import split_flag
from questionnaires.importing.labelled.reading import TableReading
from questionnaires.method.answers import Field
from questionnaires.method.display import exact
from questionnaires.method.questions import HUNDRED

_ADDED = (Field.ACTIVITY, *RATE_FIELDS)


class Total(NamedTuple):
    facts: Facts
    text: str
    where: str


def is_sum(total: str, parts: Iterable[str]) -> bool:
    """Whether the total is the sum of the parts, but for rounding."""
    return _agree(_readings(total), _sums(parts))


def check(
    totals: Iterable[Total], filled: Sequence[Entry], reading: TableReading, *, can_split: bool
) -> None:
    """`can_split` says that the sector has several installations to share a total out between."""
    # By year and installation, with "" for all installations.
    parts: dict[tuple[str, str], list[Entry]] = defaultdict(list)
    for entry in (entry for entry in filled if entry.address.field in _ADDED):
        for ric in {"", entry.address.code[:2]}:
            parts[str(entry.address.year), ric].append(entry)
    sums = {key: _sums(entry.text for entry in entries) for key, entries in parts.items()}
    are_rates = {key: _has_rates(entries) for key, entries in parts.items()}
    has_rates = _has_rates(filled)
    for facts, text, where in totals:
        key = facts[Fact.YEAR], facts.get(Fact.RIC, "")
        is_rate = are_rates.get(key, has_rates)
        # Below an empty cell for its code, the total of all seems the last installation's.
        of_all = sums[key[0], ""] if key in sums and not is_rate else []
        reading.agreeing_totals += _agree(_readings(text), sums.get(key, []))
        if reason := _fault(text, sums.get(key, []) + of_all, is_rate, can_split):
            reading.leave_out(reason, where)


def _fault(text: str, sums: list[Decimal], is_rate: bool, can_split: bool) -> str:
    """`sums` are what the total may be. There are none if it has no rows."""
    stated = _readings(text)
    if (is_rate and HUNDRED in stated) or _agree(stated, sums or [Decimal(0)]):
        return ""
    if sums:
        return _(
            "The total of {text} is not the sum of its rows, {sum}. Only the rows are read.",
            text=quote(text),
            sum=exact(sums[0]),
        )
    if can_split and not is_rate:
        return _(
            "A total is not an answer, so it is not read. Give the figure of each row, or "
            "split it under “I know only the yearly totals”."
        )
    return _("A total is not an answer, so it is not read. Give the figure of each row.")


def _readings(text: str) -> list[Decimal]:
    return all_readings(split_flag(tidy(text))[0])


def _agree(stated: Sequence[Decimal], sums: Sequence[Decimal]) -> bool:
    return any(abs(total - added) <= abs(added) / 200 for total in stated for added in sums)


def _has_rates(entries: Sequence[Entry]) -> bool:
    return any(entry.address.field != Field.ACTIVITY for entry in entries)


def _sums(texts: Iterable[str]) -> list[Decimal]:
    """With the larger reading of each figure, and with the smaller."""
    values = list(filter(None, map(_readings, texts)))
    return [sum((pick(value) for value in values), Decimal(0)) for pick in (max, min)]
