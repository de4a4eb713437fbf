from typing import Any

from django import forms

from egtei_site.forms import helper, text_area
from questionnaires.exchange import files
from questionnaires.exchange.uploads import LARGEST_FILE
from questionnaires.forms.fields import PERCENTAGE, NumberField
from questionnaires.method.questions import Questionnaire, Table
from questionnaires.models import NotationKey
from questionnaires.services import comments


class VersionForm(forms.Form):
    """Names the version that the person had before them."""

    number = forms.IntegerField(widget=forms.HiddenInput)


class DecisionForm(VersionForm):
    note = text_area(
        "Message to the Party", "Needed if you return the version.", required=False, rows=3
    )


class AmendForm(forms.Form):
    DONE = {
        "take_back": "The acceptance is taken back.",
        "reopen": "The questionnaire is open, until you accept a version or close it.",
        "close": "The questionnaire is closed again.",
    }
    act = forms.ChoiceField(choices=list(DONE.items()))
    number = forms.IntegerField(required=False)
    reason = text_area("Reason", required=False)


class ReasonForm(forms.Form):
    reason = text_area(
        "Reason", "It is recorded, and needed for reopening.", required=False, rows=2
    )


class DeclarationForm(forms.Form):
    key = forms.ChoiceField(
        label="What applies to this sector?",
        choices=[(key.value, f"{key.label} ({key.value})") for key in NotationKey],
        widget=forms.RadioSelect,
    )
    reason = text_area("Reason", "If the sector is included elsewhere, say where.")


class ThreadForm(forms.Form):
    about = forms.ChoiceField(label="About")
    text = text_area("Comment", rows=3)

    def __init__(self, questionnaire: Questionnaire, *tables: Table, **kwargs: Any) -> None:
        super().__init__(auto_id="thread_%s", **kwargs)
        self.fields["about"].choices = [  # type: ignore[attr-defined]
            (f"Table {questionnaire.table_numbers[table]}", list(subjects.items()))
            for table, subjects in comments.subjects(questionnaire).items()
            if table in tables or not tables
        ]


class ReplyForm(forms.Form):
    text = text_area("Reply", required=False)


class MeasureRequestForm(forms.Form):
    description = text_area(
        "Which measure is missing?",
        "Describe the technique, where it is used, and what you know of its efficiency and cost.",
        rows=6,
    )


class UploadForm(forms.Form):
    file = forms.FileField(
        label="Workbook or answers table",
        help_text="An .xlsx, .xlsm, .ods or .csv file of up to 5 MB.",
        widget=forms.FileInput({"accept": ".xlsx,.xlsm,.ods,.csv,.txt,.tsv"}),
    )

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > LARGEST_FILE:
            raise forms.ValidationError(files.TOO_LARGE)
        return self.cleaned_data["file"]


class ExportForm(forms.Form):
    file = forms.FileField(label="Export from WebDab")


class CeilingForm(forms.Form):
    year = forms.TypedChoiceField(coerce=int)
    ceiling = NumberField(label="Ceiling, t/y", required=False)
    cut = NumberField(
        label="Or cut in the reported emissions, %", required=False, within=PERCENTAGE
    )

    def __init__(self, years: tuple[int, ...], data: Any) -> None:
        super().__init__({"year": years[-1], **data})
        self.fields["year"].choices = [(year, year) for year in years]  # type: ignore[attr-defined]
        self.helper = helper()

    def clean(self) -> None:
        if None not in (self.cleaned_data.get("ceiling"), self.cleaned_data.get("cut")):
            self.add_error("cut", "Give a ceiling or a cut, not both.")
