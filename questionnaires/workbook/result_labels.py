"""The labels of the calculated sheets, which a workbook records so that an upload knows them."""

from collections.abc import Hashable

from egtei_site.language import _
from questionnaires.method.answers import Address
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.workbook import defaults_sheet, titles
from questionnaires.workbook.recorded_labels import ResultWording
from questionnaires.workbook.xml_text import xml_safe
from sectors import pollutants


def wording_of(questionnaire: Questionnaire) -> ResultWording:
    """The labels that the calculated sheets have in the current language."""
    summary = titles.summary(pollutants.shown(questionnaire.sector.pollutant_name))
    listed = defaults_sheet.items(questionnaire.in_language())
    return ResultWording(
        titles=[
            xml_safe(item.title) for item in (summary, *titles.calculated(), *titles.of_plan())
        ],
        defaults_title=titles.defaults().title,
        label_columns=[_("Year"), _("Code")],
        results=_("Results"),
        names=[_("Round"), _("Sector")],
        defaults={item.label: key_as_text(item.key) for item in listed},
    )


def key_as_text(key: Hashable) -> str:
    if isinstance(key, Address):
        return key.key
    return ":".join(key) if isinstance(key, tuple) else str(key)
