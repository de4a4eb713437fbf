"""What the parts of a questionnaire are called, in the current language."""

from egtei_site.language import N_, _
from questionnaires.method.answers import APPLICABILITY_FIELDS, CI_FIELDS, Field

# What each field asks: at the end of a label ("Installation 01, 2010, activity"), and alone.
_NAMES: dict[str, tuple[str, str]] = {
    Field.PRICE: (N_("price"), N_("Price")),
    Field.CURRENCY: (N_("ISO code"), N_("ISO code")),
    Field.EXCHANGE_RATE: (N_("exchange rate"), N_("Exchange rate")),
    Field.ACTIVITY: (N_("activity"), N_("Activity")),
    Field.TOTAL_ACTIVITY: (N_("total to split"), N_("Total to split")),
    Field.RATES_TABLE: (N_("table in use"), N_("Table in use")),
    **dict.fromkeys(CI_FIELDS, (N_("CI"), N_("CI"))),
    **dict.fromkeys(
        (Field.APPLICATION_RATE, Field.AGGREGATED_RATE),
        (N_("application rate"), N_("Application rate")),
    ),
    **dict.fromkeys(APPLICABILITY_FIELDS, (N_("applicability"), N_("Applicability"))),
    Field.PLANNED_RATE: (N_("planned rate"), N_("Planned rate")),
    Field.UNABATED_EF: (N_("unabated emission factor"), N_("Unabated emission factor")),
    Field.INVESTMENT: (N_("investment"), N_("Investment")),
    Field.FIXED_COST: (N_("fixed operating cost"), N_("Fixed operating cost")),
    Field.VARIABLE_COST: (N_("variable operating cost"), N_("Variable operating cost")),
    Field.LIFETIME: (N_("lifetime"), N_("Lifetime")),
    Field.CAPACITY: (N_("plant size"), N_("Plant size")),
    Field.JUSTIFICATION: (N_("justification"), N_("Justification")),
    Field.VERDICT: (N_("opinion"), N_("Opinion")),
    Field.METHOD_COMMENT: (N_("comment"), N_("Comment")),
    Field.REMARKS: (N_("sources and remarks"), N_("Sources and remarks")),
}


def title_of(name: str) -> str:
    """A field's name where it stands alone: "Activity"."""
    return _(_NAMES[name][1])


def subject_of(name: str) -> str:
    """A field's name at the end of a label: "activity"."""
    return _(_NAMES[name][0])


def table_name(number: str) -> str:
    return _("Table {number}", number=number)


def installation_name(code: str) -> str:
    return _("Installation {code}", code=code)


def combination_name(code: str) -> str:
    return _("Combination {code}", code=code)
