"""The forms for uploading many files, and for declaring many sectors at once."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy

from egtei_site.language import _
from questionnaires.forms.workflow import DeclarationForm
from questionnaires.models import NotationKey
from questionnaires.services.dossiers import Dossier


class _ManyFiles(forms.FileInput):
    allow_multiple_selected = True


class _FilesField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> Any:
        clean_one = super().clean
        return [clean_one(file) for file in data or [None]]


class BatchForm(forms.Form):
    file = _FilesField(
        label=gettext_lazy("Workbooks, or a ZIP of them"),
        help_text=gettext_lazy(
            "Choose or drop up to 200 files, or a ZIP of 1 000: 64 MB in all, 5 MB each."
        ),
        widget=_ManyFiles,
        allow_empty_file=True,
    )


class ManyDeclarationsForm(DeclarationForm):
    slugs = forms.MultipleChoiceField(
        label=gettext_lazy("Sectors"),
        widget=forms.CheckboxSelectMultiple,
        error_messages={
            "required": gettext_lazy("Tick at least one."),
            "invalid_choice": gettext_lazy(
                "Nothing was declared: one of these sectors has been submitted in the meantime."
            ),
        },
    )
    field_order = ["slugs"]

    def __init__(self, data: Any, dossiers: list[Dossier]) -> None:
        super().__init__(data, initial={"key": NotationKey.NOT_OCCURRING})
        self.fields["key"].label = _("What applies to them?")
        choices = [(dossier.round_sector.slug, _sector_label(dossier)) for dossier in dossiers]
        self.fields["slugs"].choices = choices  # type: ignore[attr-defined]


def _sector_label(dossier: Dossier) -> str:
    if dossier.is_started:
        return _("{sector} (has a draft)", sector=dossier.round_sector)
    return str(dossier.round_sector)
