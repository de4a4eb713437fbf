"""The sheets that the workbook calculates. A person may rename one; its title still tells."""

from typing import NamedTuple


class Title(NamedTuple):
    name: str
    title: str


SUMMARY_ENDING = " emissions and abatement costs"
DEFAULTS = Title("Defaults", "Defaults, and the figures used")
CALCULATED = (
    Title("By year", "Results by year"),
    Title("By installation", "Results by reference installation"),
    Title("By combination", "Results by combination of measures"),
    Title("Unit costs", "Each combination on one reference installation"),
    Title("Rates used", "The rates that count in each year"),
    DEFAULTS,
    Title("Answers read", "Your answers, as the formulas read them"),
    Title("Checks", "Checks that the workbook is as it was made"),
)
RESULT_TITLES = {item.title for item in CALCULATED}
