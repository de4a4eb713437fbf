"""The documents' tables, described once for the form, the read-only view and the workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Literal

from egtei_site.language import speaking
from questionnaires.method.answers import OWN_COST_FIELDS, QUALIFIERS, Address, Field
from questionnaires.method.display import exact
from questionnaires.method.questions import HUNDRED, Question, Questionnaire, Table
from sectors.definition import NO_MEASURE, Installation, SectorDefinition

NOT_AVAILABLE = "n/a"

TITLES = {
    Table.COUNTRY_PRICES: "Country-specific data",
    Table.SECTOR_PRICES: "Sector-specific data",
    Table.ACTIVITY: "Activity levels on reference installations",
    Table.RATES: "Application rate and applicability",
    Table.AGGREGATED_RATES: "Aggregated table",
    Table.UNABATED_EF: "Unabated emission factor",
    Table.COSTS: "Validation of costs",
}
SHORT_TITLES = {
    Table.COUNTRY_PRICES: "Country prices",
    Table.SECTOR_PRICES: "Sector prices",
    Table.ACTIVITY: "Activity",
    Table.RATES: "Rates",
    Table.AGGREGATED_RATES: "Aggregated rates",
    Table.UNABATED_EF: "Emission factors",
    Table.COSTS: "Costs",
}


def slug_of(table: Table) -> str:
    """The name of a table's page. The two rates tables share one."""
    return (Table.RATES if table is Table.AGGREGATED_RATES else table).replace("_", "-")


@dataclass(frozen=True)
class Total:
    address: Address
    parts: tuple[Address, ...]
    target: Decimal | None = None


# A question to answer, a total to calculate, or something to read.
Cell = Question | Total | Decimal | str


@dataclass(frozen=True)
class Column:
    title: str
    group: str = ""
    # What the inputs of this column have in common.
    field: str = ""
    year: int | None = None
    default_of: str = ""  # the field whose defaults it shows


@dataclass(frozen=True)
class Row:
    code: str
    name: str
    cells: tuple[Cell, ...] = ()
    kind: Literal["answers", "heading", "default", "total"] = "answers"
    note: Question | None = None
    about: str = ""  # what the row stands for

    @cached_property
    def addresses(self) -> list[Address]:
        return [cell.address for cell in (*self.cells, self.note) if isinstance(cell, Question)]


@dataclass(frozen=True)
class Grid:
    table: Table
    number: str
    guidance: str
    row_title: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]

    @property
    def title(self) -> str:
        has_defaults = any(column.default_of for column in self.columns)
        return "Own costs" if self.table is Table.COSTS and not has_defaults else TITLES[self.table]

    @property
    def remarks(self) -> Address:
        return Address(Field.REMARKS, self.table)

    @property
    def has_several_figures(self) -> bool:
        return len({c.field for c in self.columns if c.field and c.field not in QUALIFIERS}) > 1

    @property
    def groups(self) -> list[tuple[str, int]]:
        """The upper row of the header: each group with the number of columns under it."""
        names = [column.group for column in self.columns]
        return [(name, names.count(name)) for name in dict.fromkeys(names)] if any(names) else []


@lru_cache(maxsize=256)
def grids(questionnaire: Questionnaire) -> dict[Table, Grid]:
    build = {
        Table.COUNTRY_PRICES: _prices,
        Table.SECTOR_PRICES: _prices,
        Table.ACTIVITY: _activity,
        Table.RATES: _rates,
        Table.AGGREGATED_RATES: _rates,
        Table.UNABATED_EF: _unabated_factors,
        Table.COSTS: _costs,
    }
    with speaking(questionnaire.language):
        return {
            table: Grid(table, number, *build[table](questionnaire, table))
            for table, number in questionnaire.table_numbers.items()
        }


_Parts = tuple[str, str, tuple[Column, ...], tuple[Row, ...]]


def _default(question: Question, otherwise: str = NOT_AVAILABLE) -> Decimal | str:
    return otherwise if question.shown_default is None else question.shown_default


def _about_price(sector: SectorDefinition, code: str) -> str:
    if code == sector.savings_price:
        return "What a measure earns for what it recovers. It is taken off the measure's cost."
    if users := [item.code for item in sector.combinations if code in item.weights]:
        return f"This price moves the variable cost of {', '.join(users)}."
    return "No cost of this sector depends on this price."


def _about_installation(item: Installation) -> str:
    size = (
        f"Its size is {exact(item.capacity.value)} {item.capacity.unit}." if item.capacity else ""
    )
    return f"{item.description} {size}".strip()


def _about_combination(sector: SectorDefinition, codes: Sequence[str]) -> str:
    item = sector.combination(codes[0])
    texts = [measure.description for measure in sector.primary_measures if measure.code == item.pmc]
    if item.smc != NO_MEASURE:
        secondary = [m.description for m in sector.secondary_measures if m.code == item.smc]
        texts = secondary if item.pmc == NO_MEASURE else texts + secondary
    figures = (sector.combination(code).emission_factor for code in codes)
    factors = " or ".join(f"{exact(figure.value)} {figure.unit}" for figure in figures)
    return " ".join([*texts, f"Default emission factor: {factors}."]).strip()


def _prices(questionnaire: Questionnaire, table: Table) -> _Parts:
    in_use = questionnaire.sector.prices_in_use
    rows = tuple(
        Row(
            "",
            q.place,
            (q.unit, _default(q), q, "Yes" if q.address.code in in_use else "No"),
            about=_about_price(questionnaire.sector, q.address.code),
        )
        for q in questionnaire.questions.values()
        if q.table is table and q.address.field == Field.PRICE
    )
    columns = (
        Column("Unit"),
        Column("Default", default_of=Field.PRICE),
        Column("Your price", field=Field.PRICE),
        Column("Used in this sector"),
    )
    guidance = (
        f"Give prices in {questionnaire.money}, net of taxes. An empty cell takes the default."
    )
    if table is Table.COUNTRY_PRICES:
        guidance += " You enter these once: all of your country's sectors share them."
    return guidance, "Parameter", columns, rows


def _activity(questionnaire: Questionnaire, _table: Table) -> _Parts:
    sector, terms = questionnaire.sector, questionnaire.terms
    columns = tuple(
        Column(title, str(year), name, year)
        for year in terms.years
        for title, name in ((sector.activity_unit, Field.ACTIVITY), ("CI %", Field.ACTIVITY_CI))
    )
    rows = [
        Row(
            item.code,
            item.name,
            tuple(questionnaire.questions[Address(c.field, item.code, c.year)] for c in columns),
            about=_about_installation(item),
        )
        for item in sector.installations
    ]
    defaults: list[Cell] = []
    totals: list[Cell] = []
    for year in terms.years:
        parts = tuple(Address(Field.ACTIVITY, item.code, year) for item in sector.installations)
        defaults += ["", terms.default_ci(year)]
        totals += [Total(Address(Field.ACTIVITY, "", year), parts), ""]
    rows += [
        Row("", "Default CI", tuple(defaults), "default"),
        Row("", "Total", tuple(totals), "total"),
    ]
    guidance = (
        f"{sector.activity.description} Fill in every year; 0 is an answer. "
        "CI is the coefficient of variation of your figure; an empty CI takes the default."
    )
    return guidance, "Reference installation", columns, tuple(rows)


def _rates(questionnaire: Questionnaire, table: Table) -> _Parts:
    sector, terms = questionnaire.sector, questionnaire.terms
    groups = questionnaire.rate_groups[table]
    columns = []
    for year in terms.years:
        columns.append(Column("Rate %", str(year), groups[0].rate_field, year))
        if year != terms.first_year:
            columns.append(Column("Appl. %", str(year), groups[0].applicability_field, year))

    def rows() -> Iterator[Row]:
        for group in groups:
            if len(groups) > 1:
                item = sector.installation(group.code)
                yield Row(item.code, item.name, (), "heading", about=_about_installation(item))
            for row in group.rows:
                asked = (
                    questionnaire.questions[Address(c.field, row.code, c.year)] for c in columns
                )
                about = _about_combination(sector, row.combinations)
                yield Row(row.code, row.name, (*asked, row.proposal), about=about)
            totals = (
                Total(group.total(c.year), group.column(c.year), HUNDRED)
                if c.year and c.field == group.rate_field
                else ""
                for c in columns
            )
            yield Row("", f"Total {group.code}".strip(), (*totals, ""), "total")

    guidance = (
        "The rate is the share of the activity that uses a combination; each column adds up to "
        f"100 %. {terms.first_year} is required, and a later year left empty repeats the one "
        "before. Applicability (Appl.) is the highest share that the combination could reach, 0 if "
        "it is forbidden; an empty cell takes the secretariat's proposal."
    )
    proposed = Column("Appl. %", "Proposed", default_of=groups[0].applicability_field)
    return guidance, "Combination", (*columns, proposed), tuple(rows())


def _unabated_factors(questionnaire: Questionnaire, _table: Table) -> _Parts:
    sector, rows = questionnaire.sector, []
    for item in sector.installations:
        mean = questionnaire.questions[Address(Field.UNABATED_EF, item.code)]
        ci = questionnaire.questions[Address(Field.UNABATED_EF_CI, item.code)]
        allowed = " to ".join(exact(end) for end in (mean.minimum, mean.maximum) if end is not None)
        cells = (_default(mean), _default(ci), allowed, mean, ci)
        rows.append(Row(item.code, item.name, cells, about=_about_installation(item)))
    unit = mean.unit
    columns = (
        Column(unit, "Default", default_of=Field.UNABATED_EF),
        Column("CI %", "Default", default_of=Field.UNABATED_EF_CI),
        Column(unit, "Allowed range"),
        Column(unit, "Your figure", Field.UNABATED_EF),
        Column("CI %", "Your figure", Field.UNABATED_EF_CI),
    )
    guidance = (
        f"You may move each default by up to ±{exact(sector.unabated_ef_band or Decimal(0))} %. "
        "The factors of the abated combinations follow in proportion. "
        "An empty cell takes the default."
    )
    return guidance, "Reference installation", columns, tuple(rows)


def _costs(questionnaire: Questionnaire, _table: Table) -> _Parts:
    sector, rows = questionnaire.sector, []
    titles = ("Investment, €", "Fixed cost, €/y", "Variable cost, €/y", "Lifetime, years")
    groups = map(questionnaire.currency.unit, titles)
    columns = []
    for group, name in zip(groups, OWN_COST_FIELDS, strict=True):
        if questionnaire.asks_verdicts:
            columns.append(Column("Default", group, default_of=name))
        columns.append(Column("Yours", group, name))
    columns.append(Column("Yours", f"Plant size, {sector.activity_unit}", Field.CAPACITY))
    for item in sector.combinations:
        cells: list[Cell] = []
        for column in columns:
            question = questionnaire.questions[
                Address(column.field or column.default_of, item.code)
            ]
            nothing = "–" if column.default_of == Field.LIFETIME else NOT_AVAILABLE
            cells.append(question if column.field else _default(question, nothing))
        note = questionnaire.questions[Address(Field.JUSTIFICATION, item.code)]
        about = _about_combination(sector, [item.code])
        rows.append(Row(item.code, sector.name_of(item), tuple(cells), note=note, about=about))
    sizes = dict.fromkeys(exact(i.capacity.value) for i in sector.installations if i.capacity)
    if sector.has_costs:
        guidance = (
            f"Costs are for one reference installation ({' or '.join(sizes)} "
            f"{sector.activity_unit}), in {questionnaire.money}. "
            "Your own figures replace the defaults and need a "
            "justification. An own investment scales the default fixed cost, unless you give that "
            "too. For a plant of another size, give all three costs."
        )
    else:
        guidance = (
            "No costs are published for this sector, and none are required. If you know what a "
            f"measure costs in one plant, give its three costs in {questionnaire.money}, its "
            "lifetime, the size of that plant, and where the figures come from."
        )
    return guidance, "Combination", tuple(columns), tuple(rows)
