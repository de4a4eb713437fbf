"""The rules for application rates, and the mix that each installation ends up with."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import product

from egtei_site.language import N_, _, ngettext
from questionnaires.method.answers import RATES_TABLE, Address, Answers, Field
from questionnaires.method.display import exact, significant, value_of
from questionnaires.method.inputs import Inputs, Mix, Mixes
from questionnaires.method.problems import Problem, ProblemKind, Severity, error, warning
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import HUNDRED, ZERO, RatesTable, Table
from questionnaires.method.rate_groups import RateGroup

SUM_TOLERANCE = Decimal("0.01")
# Rates that were entered as amounts have more digits than a message needs.
_DIGITS = 8

_TABLE_OF: dict[str, Table] = {
    Field.APPLICATION_RATE: Table.RATES,
    Field.APPLICABILITY: Table.RATES,
    Field.AGGREGATED_RATE: Table.AGGREGATED_RATES,
    Field.AGGREGATED_APPLICABILITY: Table.AGGREGATED_RATES,
}
_TABLE_CHOSEN: dict[str, Table] = {
    RatesTable.DETAILED: Table.RATES,
    RatesTable.AGGREGATED: Table.AGGREGATED_RATES,
}
# By whether the applicability is the Party's own, and whether the rate is an earlier year's.
_EXCEEDS = {
    (True, False): N_("{place}: the rate of {rate} % exceeds the applicability of {limit} %."),
    (False, False): N_(
        "{place}: the rate of {rate} % exceeds the proposed applicability of {limit} %."
    ),
    (True, True): N_(
        "{place}: the rate of {rate} %, repeated from {year}, "
        "exceeds the applicability of {limit} %."
    ),
    (False, True): N_(
        "{place}: the rate of {rate} %, repeated from {year}, "
        "exceeds the proposed applicability of {limit} %."
    ),
}


@dataclass(frozen=True)
class _Column:
    """The rates that were given for a year. Later years without any repeat them."""

    year: int
    rates: tuple[Decimal, ...] | None  # None: in error


def table_that_counts(questionnaire: Questionnaire, answers: Answers) -> Table | None:
    """The table that was chosen, or else the one that is filled. None if that leaves it open."""
    if RATES_TABLE not in questionnaire.questions:
        return Table.RATES
    if RATES_TABLE in answers.addresses:
        return _TABLE_CHOSEN.get(answers.texts.get(RATES_TABLE, ""))
    filled = _filled_tables(answers)
    return None if len(filled) > 1 else next(iter(filled), Table.RATES)


def _filled_tables(answers: Answers) -> set[Table]:
    return {table for name, table in _TABLE_OF.items() if name in answers.fields}


def is_set_aside(address: Address, counting: Table | None) -> bool:
    """Whether an answer belongs to the rates table that does not count."""
    return counting is not None and _TABLE_OF.get(address.field, counting) is not counting


def check_rates(inputs: Inputs, table: Table | None) -> tuple[Mixes, list[Problem]]:
    """The mix of each installation in each year, from the table that counts, and its problems."""
    questionnaire = inputs.questionnaire
    rics = (installation.code for installation in questionnaire.sector.installations)
    mixes = dict.fromkeys(product(rics, questionnaire.terms.years), Mix(None, {}))
    if table is None:
        return mixes, [] if inputs.is_own(RATES_TABLE) else [_undecided(questionnaire)]
    problems = list(_unused_table(inputs, table))
    for group in questionnaire.rate_groups[table]:
        for year, mix, found in check_group(inputs, group, questionnaire.terms.years):
            mixes.update({(ric, year): mix for ric in group.rics})
            problems += found
    return mixes, problems


def _unused_table(inputs: Inputs, counting: Table) -> Iterator[Problem]:
    numbers = inputs.questionnaire.table_numbers
    for other in _filled_tables(inputs.answers):
        if other is not counting and other in numbers:
            yield warning(
                RATES_TABLE,
                _(
                    "Table {other} contains answers too, but only table {used} is used. "
                    "Check that you have chosen the right table.",
                    other=numbers[other],
                    used=numbers[counting],
                ),
            )


def has_rates(inputs: Inputs, group: RateGroup, year: int) -> bool:
    """Whether a year has rates of its own. Zeros in a year without activity are none."""
    given = inputs.answers.addresses & group.column(year)
    if _has_no_activity(inputs, group, year):
        return any(inputs.value(cell) != 0 for cell in given)
    return bool(given)


def _has_no_activity(inputs: Inputs, group: RateGroup, year: int) -> bool:
    return all(inputs.value(Address(Field.ACTIVITY, ric, year)) == 0 for ric in group.rics)


def check_group(
    inputs: Inputs, group: RateGroup, years: Sequence[int]
) -> Iterator[tuple[int, Mix, list[Problem]]]:
    """Each year with its mix and its problems. The first that has activity needs rates."""
    latest: _Column | None = None
    for year in years:
        limits = _applicabilities(inputs, group, year)
        cells = group.column(year)
        has_no_activity = _has_no_activity(inputs, group, year)
        given = has_rates(inputs, group, year)
        if has_no_activity and not given:
            yield year, _mix(group, (ZERO,) * len(cells), limits), []
            continue

        problems: list[Problem] = []
        if given or latest is None:
            latest, problems = _read_column(inputs, group, year, has_no_activity=has_no_activity)
        elif latest.rates is not None:
            problems = [_carried_forward(group, year, latest.year)]

        carried_from = latest.year if latest.year != year else None
        own = tuple(inputs.values(cells))
        stated = latest.rates if carried_from else own
        excesses = list(_excesses(inputs, group, year, stated or (), limits, carried_from))
        mix = _mix(group, None if excesses else latest.rates, limits, carried_from)
        yield year, mix, problems + excesses


def _carried_forward(group: RateGroup, year: int, source: int) -> Problem:
    place = f"{group.place}, {year}"
    message = _("{place}: no rates are given, so those of {year} apply.", place=place, year=source)
    address, cells = group.total(year), group.column(year)
    return Problem(
        Severity.WARNING,
        message,
        address,
        cells,
        kind=ProblemKind.CARRIED_FORWARD,
        place=group.place,
    )


def _read_column(
    inputs: Inputs, group: RateGroup, year: int, *, has_no_activity: bool
) -> tuple[_Column, list[Problem]]:
    cells, place = group.column(year), f"{group.place}, {year}"
    if not any(map(inputs.is_own, cells)):
        message = _(
            "{place}: the rates are missing. Enter shares that add up to 100 %.", place=place
        )
        problem = error(group.total(year), message, *cells, missing=True, kind=ProblemKind.NO_RATES)
        return _Column(year, None), [problem]
    if inputs.faulty.intersection(cells):
        return _Column(year, None), []

    rates = tuple(rate or ZERO for rate in inputs.values(cells))
    found = sum(rates, ZERO)
    gap = abs(found - HUNDRED)
    if gap <= SUM_TOLERANCE:
        return _Column(year, rates), []
    kind = ProblemKind.FRACTIONS if abs(found - 1) <= SUM_TOLERANCE else ProblemKind.SUM
    stated = _(
        "{place}: the rates add up to {sum} %.", place=place, sum=significant(found, _DIGITS)
    )
    sentences = [stated, _sum_advice(kind, found)]
    if has_no_activity:
        # Translators: "them" is the rates.
        sentences.append(_("Or clear them: there is no activity in that year."))
    return _Column(year, None), [error(group.total(year), " ".join(sentences), *cells, kind=kind)]


def _sum_advice(kind: ProblemKind, found: Decimal) -> str:
    if kind is ProblemKind.FRACTIONS:
        half = exact(Decimal("0.5"))
        # Translators: "They" is the rates, and {half} is 0.5.
        return _("They look like fractions. Enter per cent: 50, not {half}.", half=half)
    shown = significant(abs(found - HUNDRED), _DIGITS)
    if found < HUNDRED:
        # Translators: percentage points.
        return ngettext("Add {count} point.", "Add {count} points.", value_of(shown), count=shown)
    # Translators: percentage points.
    return ngettext(
        "Subtract {count} point.", "Subtract {count} points.", value_of(shown), count=shown
    )


def _applicabilities(inputs: Inputs, group: RateGroup, year: int) -> list[Decimal | None]:
    if year == inputs.questionnaire.terms.first_year:
        return []
    return inputs.values(group.applicabilities(year))


def _excesses(
    inputs: Inputs,
    group: RateGroup,
    year: int,
    rates: tuple[Decimal | None, ...],
    limits: list[Decimal | None],
    carried_from: int | None,
) -> Iterator[Problem]:
    """An error for each rate that is above its applicability."""
    for row, rate, limit in zip(group.rows, rates, limits, strict=False):
        if rate is None or limit is None or rate <= limit:
            continue
        address = group.rate(row, year)
        own = inputs.is_own(group.applicability(row, year))
        stated = _(
            _EXCEEDS[own, bool(carried_from)],
            place=inputs.questionnaire.questions[address].place,
            rate=exact(rate),
            limit=exact(limit),
            year=carried_from,
        )
        if carried_from:
            advice = _("Enter rates for {year}, or raise the applicability.", year=year)
        else:
            # Translators: "it" is the rate.
            advice = _("Lower it to {limit} %, or raise the applicability.", limit=exact(limit))
        yield error(address, f"{stated} {advice}", kind=ProblemKind.ABOVE_APPLICABILITY)


def _mix(
    group: RateGroup,
    rates: tuple[Decimal, ...] | None,
    limits: list[Decimal | None],
    carried_from: int | None = None,
) -> Mix:
    rows = group.row_numbers
    return Mix(
        rates=None if rates is None else {code: rates[index] for code, index in rows},
        applicabilities={code: limits[index] for code, index in rows} if limits else {},
        carried_from=carried_from,
    )


def _undecided(questionnaire: Questionnaire) -> Problem:
    numbers = questionnaire.table_numbers
    return error(
        RATES_TABLE,
        _(
            "Tables {first} and {second} both contain answers. "
            "Choose the table in use: set “{field}” to “{detailed}” or “{aggregated}”.",
            first=numbers[Table.RATES],
            second=numbers[Table.AGGREGATED_RATES],
            field=Field.RATES_TABLE,
            detailed=RatesTable.DETAILED,
            aggregated=RatesTable.AGGREGATED,
        ),
    )
