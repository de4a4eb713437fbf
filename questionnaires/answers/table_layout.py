"""The documents' tables, described once for the form, the read-only view and the workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from egtei_site.language import N_, _, conventions, speaking
from questionnaires.method.answers import OWN_COST_FIELDS, QUALIFIERS, Address, Field
from questionnaires.method.display import exact
from questionnaires.method.grouping import alternatives
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import HUNDRED, WAM, Question, Table
from questionnaires.method.rate_groups import RateGroup
from sectors.definition import NO_MEASURE, Installation, SectorDefinition
from sectors.figures import Figure

# Translators: short for "not available".
NOT_AVAILABLE = N_("n/a")

TITLES = {
    Table.COUNTRY_PRICES: N_("Country-specific data"),
    Table.SECTOR_PRICES: N_("Sector-specific data"),
    Table.ACTIVITY: N_("Activity levels on reference installations"),
    Table.RATES: N_("Application rate and applicability"),
    Table.AGGREGATED_RATES: N_("Aggregated table"),
    Table.UNABATED_EF: N_("Unabated emission factor"),
    Table.COSTS: N_("Validation of costs"),
    Table.PLAN: N_("Rates with additional measures"),
}
SHORT_TITLES = {
    Table.COUNTRY_PRICES: N_("Country prices"),
    Table.SECTOR_PRICES: N_("Sector prices"),
    Table.ACTIVITY: N_("Activity"),
    Table.RATES: N_("Rates"),
    Table.AGGREGATED_RATES: N_("Aggregated rates"),
    Table.UNABATED_EF: N_("Emission factors"),
    Table.COSTS: N_("Costs"),
    Table.PLAN: N_("Additional measures"),
}


def slug_of(table: Table) -> str:
    """The name of a table's page. The two rates tables share one."""
    return (Table.RATES if table is Table.AGGREGATED_RATES else table).replace("_", "-")


@dataclass(frozen=True)
class GridTotal:
    address: Address
    parts: tuple[Address, ...]
    target: Decimal | None = None


# A question to answer, a total to calculate, or something to read.
Cell = Question | GridTotal | Decimal | str


@dataclass(frozen=True)
class GridColumn:
    title: str
    group: str = ""
    # What the inputs of this column have in common.
    field: str = ""
    year: int | None = None
    default_of: str = ""  # the field whose defaults it shows


@dataclass(frozen=True)
class GridRow:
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
    columns: tuple[GridColumn, ...]
    rows: tuple[GridRow, ...]

    @property
    def title(self) -> str:
        has_defaults = any(column.default_of for column in self.columns)
        if self.table is Table.COSTS and not has_defaults:
            return _("Own costs")
        return _(TITLES[self.table])

    @property
    def remarks(self) -> Address:
        return Address(Field.REMARKS, self.table)

    @property
    def has_several_figures(self) -> bool:
        """Whether it asks for more than one field, not counting CIs and applicabilities."""
        return len({c.field for c in self.columns if c.field and c.field not in QUALIFIERS}) > 1

    @property
    def groups(self) -> list[tuple[str, int]]:
        """The upper row of the header: each group with the number of columns under it."""
        names = [column.group for column in self.columns]
        return [(name, names.count(name)) for name in dict.fromkeys(names)] if any(names) else []


# Every page and every save needs them, and they do not depend on the answers.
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
        Table.PLAN: _plan,
    }
    with speaking(questionnaire.language):
        return {
            table: Grid(table, number, *build[table](questionnaire, table))
            for table, number in questionnaire.table_numbers.items()
        }


class _Parts(NamedTuple):
    guidance: str
    row_title: str
    columns: tuple[GridColumn, ...]
    rows: tuple[GridRow, ...]


def _default(question: Question, otherwise: str = "") -> Decimal | str:
    default = question.shown_default
    return (otherwise or _(NOT_AVAILABLE)) if default is None else default


def _about_price(sector: SectorDefinition, code: str) -> str:
    if code == sector.savings_price:
        return _("The value of what a measure recovers. It is subtracted from the measure's cost.")
    if users := [item.code for item in sector.combinations if code in item.weights]:
        return _("This price changes the variable cost of {codes}.", codes=", ".join(users))
    return _("No cost of this sector depends on this price.")


def _about_installation(item: Installation) -> str:
    if not item.capacity:
        return item.description
    # Translators: "Its" is a reference installation's.
    size = _("Its size is {size}.", size=_quantity(item.capacity))
    return f"{item.description} {size}".strip()


def _quantity(figure: Figure) -> str:
    return f"{exact(figure.value)} {conventions.unit(figure.unit)}"


def _about_combination(sector: SectorDefinition, codes: Sequence[str]) -> str:
    item = sector.combination(codes[0])
    texts = [measure.description for measure in sector.primary_measures if measure.code == item.pmc]
    if item.smc != NO_MEASURE:
        secondary = [m.description for m in sector.secondary_measures if m.code == item.smc]
        texts = secondary if item.pmc == NO_MEASURE else texts + secondary
    figures = (sector.combination(code).emission_factor for code in codes)
    factors = _(
        "Default emission factor: {factors}.", factors=alternatives(map(_quantity, figures))
    )
    return " ".join([*texts, factors]).strip()


def _prices(questionnaire: Questionnaire, table: Table) -> _Parts:
    in_use = questionnaire.sector.prices_in_use
    rows = tuple(
        GridRow(
            "",
            q.place,
            (
                conventions.unit(q.unit),
                _default(q),
                q,
                _("Yes") if q.address.code in in_use else _("No"),
            ),
            about=_about_price(questionnaire.sector, q.address.code),
        )
        for q in questionnaire.questions.values()
        if q.table is table and q.address.field == Field.PRICE
    )
    columns = (
        GridColumn(_("Unit")),
        GridColumn(_("Default"), default_of=Field.PRICE),
        GridColumn(_("Your price"), field=Field.PRICE),
        GridColumn(_("Used in this sector")),
    )
    # Translators: {money} is such as "euros of 2000".
    guidance = _(
        "Give prices in {money}, net of taxes. An empty cell takes the default.",
        money=questionnaire.money,
    )
    if not questionnaire.uses_prices_of(table):
        unused = _("This sector uses none of these prices, so you can leave the table empty.")
        guidance = f"{unused} {guidance}"
    if table is Table.COUNTRY_PRICES:
        guidance += " " + _("You enter these once: all of your country's sectors share them.")
    return _Parts(guidance, _("Parameter"), columns, rows)


def _activity(questionnaire: Questionnaire, _table: Table) -> _Parts:
    sector, terms = questionnaire.sector, questionnaire.terms
    unit = conventions.unit(sector.activity_unit)
    columns = tuple(
        GridColumn(title, str(year), name, year)
        for year in terms.years
        for title, name in ((unit, Field.ACTIVITY), (_("CI %"), Field.ACTIVITY_CI))
    )
    rows = [
        GridRow(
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
        totals += [GridTotal(Address(Field.ACTIVITY, "", year), parts), ""]
    rows += [
        GridRow("", _("Default CI"), tuple(defaults), "default"),
        GridRow("", _("Total"), tuple(totals), "total"),
    ]
    advice = _(
        "Fill in every year; 0 is an answer. "
        "CI is the coefficient of variation of your figure; an empty CI takes the default."
    )
    guidance = f"{sector.activity.description} {advice}"
    return _Parts(guidance, _("Reference installation"), columns, tuple(rows))


def _rates(questionnaire: Questionnaire, table: Table) -> _Parts:
    sector, terms = questionnaire.sector, questionnaire.terms
    groups = questionnaire.rate_groups[table]
    columns = []
    for year in terms.years:
        columns.append(GridColumn(_("Rate %"), str(year), groups[0].rate_field, year))
        if year != terms.first_year:
            # Translators: short for applicability, at the top of a narrow column.
            columns.append(GridColumn(_("Appl. %"), str(year), groups[0].applicability_field, year))

    guidance = _(
        "The rate is the share of the activity that uses a combination; each column adds up to "
        "100 %. {year} is required, and a later year left empty repeats the one "
        "before. Applicability (Appl.) is the highest share that the combination could reach, 0 if "
        "it is forbidden.",
        year=terms.first_year,
    )
    if any(row.is_proposed for group in groups for row in group.rows):
        guidance += " " + _("An empty cell takes the secretariat's proposal, if there is one.")
    else:
        guidance += " " + _("It is optional, and shows how much more could be avoided.")
    guidance = f"{sector.handbook.rate_advice} {guidance}".strip()
    proposed = GridColumn(_("Appl. %"), _("Proposed"), default_of=groups[0].applicability_field)
    columns.append(proposed)
    rows = _rate_rows(questionnaire, groups, columns)
    return _Parts(guidance, _("Combination"), tuple(columns), tuple(rows))


def _plan(questionnaire: Questionnaire, _table: Table) -> _Parts:
    years = questionnaire.terms.years[1:]
    columns = tuple(GridColumn(f"{WAM} %", str(y), Field.PLANNED_RATE, y) for y in years)
    guidance = _(
        "If further measures are planned, give the rates that they would lead to. A column that "
        "you fill in adds up to 100 %, and holds for the later years that you leave empty. "
        "Until then, the rates with measures (WM) apply."
    )
    rows = _rate_rows(questionnaire, questionnaire.planned_groups, columns)
    return _Parts(guidance, _("Combination"), columns, tuple(rows))


def _rate_rows(
    questionnaire: Questionnaire, groups: Sequence[RateGroup], columns: Sequence[GridColumn]
) -> Iterator[GridRow]:
    """For each group a heading, its rows and their total.

    A column without a field shows the proposed applicabilities.
    """
    sector = questionnaire.sector
    for group in groups:
        if len(groups) > 1:
            item = sector.installation(group.code)
            yield GridRow(item.code, item.name, (), "heading", about=_about_installation(item))
        for row in group.rows:
            proposal = row.proposal if row.is_proposed else "–"
            cells = (
                questionnaire.questions[Address(c.field, row.code, c.year)] if c.field else proposal
                for c in columns
            )
            about = _about_combination(sector, row.combinations)
            yield GridRow(row.code, row.name, tuple(cells), about=about)
        totals = (
            GridTotal(group.total(c.year), group.column(c.year), HUNDRED)
            if c.year and c.field == group.rate_field
            else ""
            for c in columns
        )
        name = _("Total {code}", code=group.code) if group.code else _("Total")
        yield GridRow("", name, tuple(totals), "total")


def _unabated_factors(questionnaire: Questionnaire, _table: Table) -> _Parts:
    sector = questionnaire.sector
    rows = []
    for item in sector.installations:
        mean = questionnaire.questions[Address(Field.UNABATED_EF, item.code)]
        ci = questionnaire.questions[Address(Field.UNABATED_EF_CI, item.code)]
        low, high = (exact(end) for end in (mean.minimum, mean.maximum) if end is not None)
        # Translators: a range of numbers.
        allowed = _("{low} to {high}", low=low, high=high)
        cells = (_default(mean), _default(ci), allowed, mean, ci)
        rows.append(GridRow(item.code, item.name, cells, about=_about_installation(item)))
    unit = conventions.unit(mean.unit)
    columns = (
        GridColumn(unit, _("Default"), default_of=Field.UNABATED_EF),
        GridColumn(_("CI %"), _("Default"), default_of=Field.UNABATED_EF_CI),
        GridColumn(unit, _("Allowed range")),
        GridColumn(unit, _("Your figure"), Field.UNABATED_EF),
        GridColumn(_("CI %"), _("Your figure"), Field.UNABATED_EF_CI),
    )
    if any(item.unabated_ef_range for item in sector.installations):
        guidance = _(
            "You may give a national factor within the allowed range. "
            "The factors of the abated combinations change in proportion. "
            "An empty cell takes the default."
        )
    else:
        guidance = _(
            "You may change each default by up to ±{band} %. "
            "The factors of the abated combinations change in proportion. "
            "An empty cell takes the default.",
            band=exact(sector.unabated_ef_band or Decimal(0)),
        )
    return _Parts(guidance, _("Reference installation"), columns, tuple(rows))


def _costs(questionnaire: Questionnaire, _table: Table) -> _Parts:
    sector = questionnaire.sector
    rows = []
    currency = questionnaire.currency
    unit = conventions.unit(sector.activity_unit)
    yearly = conventions.unit(currency.unit("€/y"))
    groups = (
        _("Investment, {unit}", unit=currency.symbol),
        _("Fixed cost, {unit}", unit=yearly),
        _("Variable cost, {unit}", unit=yearly),
        _("Lifetime, years"),
    )
    columns = []
    for group, name in zip(groups, OWN_COST_FIELDS, strict=True):
        if questionnaire.asks_verdicts:
            columns.append(GridColumn(_("Default"), group, default_of=name))
        # Translators: a column for the expert's own figures, beside "Default".
        columns.append(GridColumn(_("Yours"), group, name))
    columns.append(GridColumn(_("Yours"), _("Plant size, {unit}", unit=unit), Field.CAPACITY))
    for item in sector.combinations:
        cells: list[Cell] = []
        for column in columns:
            question = questionnaire.questions[
                Address(column.field or column.default_of, item.code)
            ]
            nothing = "–" if column.default_of == Field.LIFETIME else ""
            cells.append(question if column.field else _default(question, nothing))
        note = questionnaire.questions[Address(Field.JUSTIFICATION, item.code)]
        about = _about_combination(sector, [item.code])
        rows.append(GridRow(item.code, sector.name_of(item), tuple(cells), note=note, about=about))
    guidance = _costs_guidance(questionnaire)
    return _Parts(guidance, _("Combination"), tuple(columns), tuple(rows))


def _costs_guidance(questionnaire: Questionnaire) -> str:
    sector = questionnaire.sector
    sizes = dict.fromkeys(exact(i.capacity.value) for i in sector.installations if i.capacity)
    if sector.has_costs:
        # Translators: {money} is such as "euros of 2000".
        guidance = _(
            "Costs are for one reference installation ({size} {unit}), in {money}. "
            "Your own figures replace the defaults and need a justification. "
            "If you give your own investment, the default fixed cost changes in proportion, unless "
            "you give that too. For a plant of another size, give all three costs.",
            size=alternatives(sizes),
            unit=conventions.unit(sector.activity_unit),
            money=questionnaire.money,
        )
    else:
        # Translators: {money} is such as "euros of 2000".
        guidance = _(
            "No costs are published for this sector, and none are required. If you know what a "
            "measure costs in one plant, give its three costs in {money}, its "
            "lifetime, the size of that plant, and where the figures come from.",
            money=questionnaire.money,
        )
    return guidance
