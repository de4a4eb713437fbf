"""The names and titles of the sheets. A person may rename a sheet; its title still tells."""

from typing import NamedTuple

from egtei_site.language import _, pgettext
from questionnaires.method.questions import WAM, Table

# Workbooks that do not record their own titles may have these.
EARLIER_TITLES = ("The rates that count in each year",)


class Title(NamedTuple):
    name: str
    title: str


def summary(pollutant: str) -> Title:
    return Title(
        # Translators: the name of a sheet has at most 31 characters, and none of []:*?/\
        pgettext("sheet", "Summary"),
        _("{pollutant} emissions and abatement costs", pollutant=pollutant),
    )


def defaults() -> Title:
    return Title(pgettext("sheet", "Defaults"), _("Defaults, and the figures used"))


def calculated() -> tuple[Title, ...]:
    return (
        Title(pgettext("sheet", "By year"), _("Results by year")),
        Title(pgettext("sheet", "By installation"), _("Results by reference installation")),
        Title(pgettext("sheet", "By combination"), _("Results by combination of measures")),
        Title(pgettext("sheet", "Unit costs"), _("Each combination on one reference installation")),
        Title(pgettext("sheet", "Rates used"), _("The rates used in each year")),
        defaults(),
        Title(pgettext("sheet", "Answers read"), _("Your answers, as the formulas read them")),
        Title(pgettext("sheet", "Checks"), _("Checks that the workbook is as it was made")),
    )


def of_plan() -> tuple[Title, ...]:
    """The sheets that are calculated once more with additional measures."""
    by_year, by_installation, by_combination, _units, rates, *_others = calculated()
    return tuple(
        Title(f"{WAM} {name}", _("{title}, with additional measures (WAM)", title=title))
        for name, title in (by_year, by_installation, by_combination, rates)
    )


def name_of(table: Table) -> str:
    return {
        # Translators: a table's number stands before this name, which leaves 25 characters.
        Table.COUNTRY_PRICES: pgettext("sheet", "Country prices"),
        Table.SECTOR_PRICES: pgettext("sheet", "Sector prices"),
        Table.ACTIVITY: pgettext("sheet", "Activity"),
        Table.RATES: pgettext("sheet", "Rates"),
        Table.AGGREGATED_RATES: pgettext("sheet", "Aggregated rates"),
        Table.UNABATED_EF: pgettext("sheet", "Emission factors"),
        Table.COSTS: pgettext("sheet", "Costs"),
        Table.PLAN: pgettext("sheet", "Additional measures"),
    }[table]
