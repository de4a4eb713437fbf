"""The small forms: decisions, declarations, comments, uploads and the emission ceiling."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy, pgettext_lazy

from egtei_site.forms import helper, text_area
from egtei_site.language import N_, _
from questionnaires.forms.fields import PERCENTAGE, NumberField
from questionnaires.importing import files
from questionnaires.importing.limits import LARGEST_FILE
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.method.questions import Table
from questionnaires.models import NotationKey
from questionnaires.services import comments


class VersionForm(forms.Form):
    """Names the version that the person had before them."""

    number = forms.IntegerField(widget=forms.HiddenInput)


class DecisionForm(VersionForm):
    note = text_area(
        gettext_lazy("Message to the Party"),
        gettext_lazy("Needed if you return the version."),
        required=False,
        rows=3,
    )


class AmendForm(forms.Form):
    """The secretariat takes back an acceptance, or reopens or closes one questionnaire."""

    DONE = {
        "take_back": N_("The acceptance is taken back."),
        "reopen": N_("The questionnaire is open, until you accept a version or close it."),
        "close": N_("The questionnaire is closed again."),
    }
    act = forms.ChoiceField(choices=list(DONE.items()))
    number = forms.IntegerField(required=False)
    reason = text_area(gettext_lazy("Reason"), required=False)


class ReasonForm(forms.Form):
    reason = text_area(
        gettext_lazy("Reason"),
        gettext_lazy("It is recorded, and needed for reopening."),
        required=False,
        rows=2,
    )


class DeclarationForm(forms.Form):
    key = forms.ChoiceField(
        label=gettext_lazy("What applies to this sector?"),
        choices=lambda: [(key.value, f"{key.label} ({key.value})") for key in NotationKey],
        widget=forms.RadioSelect,
    )
    reason = text_area(
        gettext_lazy("Reason"), gettext_lazy("If the sector is included elsewhere, say where.")
    )


class ThreadForm(forms.Form):
    about = forms.ChoiceField(label=pgettext_lazy("subject of a comment", "About"))
    text = text_area(pgettext_lazy("noun", "Comment"), rows=3)

    def __init__(self, questionnaire: Questionnaire, *tables: Table, **kwargs: Any) -> None:
        super().__init__(auto_id="thread_%s", **kwargs)
        self.fields["about"].choices = [  # type: ignore[attr-defined]
            (_("Table {number}", number=questionnaire.table_numbers[table]), list(subjects.items()))
            for table, subjects in comments.subjects(questionnaire).items()
            if table in tables or not tables
        ]


class ReplyForm(forms.Form):
    text = text_area(pgettext_lazy("noun", "Reply"), required=False)


class MeasureRequestForm(forms.Form):
    description = text_area(
        gettext_lazy("Which measure is missing?"),
        gettext_lazy(
            "Describe the technique, where it is used, "
            "and what you know of its efficiency and cost."
        ),
        rows=6,
    )


class UploadForm(forms.Form):
    file = forms.FileField(
        label=gettext_lazy("Workbook or answers table"),
        help_text=gettext_lazy("An .xlsx, .xlsm, .ods or .csv file of up to 5 MB."),
        widget=forms.FileInput({"accept": ".xlsx,.xlsm,.ods,.csv,.txt,.tsv"}),
    )

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > LARGEST_FILE:
            raise forms.ValidationError(_(files.TOO_LARGE))
        return self.cleaned_data["file"]


class ExportForm(forms.Form):
    file = forms.FileField(label=gettext_lazy("Export from WebDab"))


class CeilingForm(forms.Form):
    year = forms.TypedChoiceField(label=gettext_lazy("Year"), coerce=int)
    ceiling = NumberField(label=gettext_lazy("Ceiling, t/y"), required=False)
    cut = NumberField(
        label=gettext_lazy("Or cut in the reported emissions, %"), required=False, within=PERCENTAGE
    )
    highest_cost = NumberField(label=gettext_lazy("Or highest cost, €/t"), required=False)

    def __init__(self, years: tuple[int, ...], data: Any) -> None:
        super().__init__({"year": years[-1], **data})
        self.fields["year"].choices = [(year, year) for year in years]  # type: ignore[attr-defined]
        self.helper = helper()

    def clean(self) -> None:
        names = ("ceiling", "cut", "highest_cost")
        given = [name for name in names if self.cleaned_data.get(name) is not None]
        if len(given) > 1:
            self.add_error(given[-1], _("Fill in only one of these three."))


class PlanForm(forms.Form):
    """The point on the cost curve whose preview the person saw, and the draft that it was of."""

    year = forms.IntegerField()
    ceiling = forms.DecimalField(min_value=0, max_digits=60)
    checked = forms.CharField()
