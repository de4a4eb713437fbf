"""The rows of the rates tables, in groups whose rates add up to 100 %."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from egtei_site.language import _
from questionnaires.method.answers import Address, Field
from questionnaires.method.names import (
    installation_name,
)
from questionnaires.method.questions import WAM, Table
from sectors.definition import Combination, SectorDefinition


@dataclass(frozen=True)
class RateRow:
    code: str
    name: str
    proposal: Decimal  # the default applicability, in %
    combinations: tuple[str, ...]  # that take this row's rate
    is_proposed: bool = True  # by the sector's file; otherwise 100 % is assumed


@dataclass(frozen=True)
class RateGroup:
    """Rows whose rates add up to 100: those of one installation, or the aggregated table."""

    table: Table
    code: str
    place: str
    rics: tuple[str, ...]
    rows: tuple[RateRow, ...]
    rate_field: Field
    applicability_field: Field

    def rate(self, row: RateRow, year: int) -> Address:
        return Address(self.rate_field, row.code, year)

    def applicability(self, row: RateRow, year: int) -> Address:
        is_aggregated = self.applicability_field is Field.AGGREGATED_APPLICABILITY
        measures = row.combinations[0][3:]
        return Address(self.applicability_field, measures if is_aggregated else row.code, year)

    def total(self, year: int) -> Address:
        """The address of a problem with a whole column. No answer has it."""
        return Address(self.rate_field, self.code, year)

    def column(self, year: int) -> tuple[Address, ...]:
        """The addresses of one year's rates."""
        return tuple(self.rate(row, year) for row in self.rows)

    def applicabilities(self, year: int) -> tuple[Address, ...]:
        return tuple(self.applicability(row, year) for row in self.rows)

    @cached_property
    def row_numbers(self) -> tuple[tuple[str, int], ...]:
        """Each combination, with the row from which it takes its rate."""
        return tuple((code, at) for at, row in enumerate(self.rows) for code in row.combinations)


def _row(sector: SectorDefinition, code: str, items: Sequence[Combination]) -> RateRow:
    return RateRow(
        code=code,
        name=sector.name_of(items[0]),
        proposal=min(item.proposed_applicability for item in items),
        combinations=tuple(item.code for item in items),
        is_proposed=any(item.applicability for item in items),
    )


def detailed_groups(sector: SectorDefinition) -> Iterator[RateGroup]:
    for installation in sector.installations:
        ric = installation.code
        rows = tuple(_row(sector, item.code, [item]) for item in sector.combinations_of(ric))
        yield RateGroup(
            table=Table.RATES,
            code=ric,
            place=installation_name(ric),
            rics=(ric,),
            rows=rows,
            rate_field=Field.APPLICATION_RATE,
            applicability_field=Field.APPLICABILITY,
        )


def planned_group(group: RateGroup) -> RateGroup:
    """The rows of one installation once more, for its rates with additional measures."""
    place = f"{group.place} ({WAM})"
    return replace(group, table=Table.PLAN, place=place, rate_field=Field.PLANNED_RATE)


def aggregated_group(sector: SectorDefinition) -> RateGroup:
    """One row for each pair of measures, whose rate holds on every installation."""
    rics = tuple(installation.code for installation in sector.installations)
    rows = []
    for first in sector.combinations_of(rics[0]):
        alike = [item for item in sector.combinations if item.measures == first.measures]
        rows.append(_row(sector, first.measures, alike))
    return RateGroup(
        table=Table.AGGREGATED_RATES,
        code="",
        place=_("All installations"),
        rics=rics,
        rows=tuple(rows),
        rate_field=Field.AGGREGATED_RATE,
        applicability_field=Field.AGGREGATED_APPLICABILITY,
    )
