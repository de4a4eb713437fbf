"""The forms for inviting and changing people, and for a forgotten password."""

from typing import Any

from crispy_forms.layout import Field
from django import forms
from django.utils.translation import gettext_lazy, pgettext_lazy

from egtei_site.accounts.models import Party, Role
from egtei_site.forms import helper
from egtei_site.language import ENGLISH, LANGUAGES, _
from egtei_site.language.conventions import alphabetical
from sectors import editions


class ResetForm(forms.Form):
    email = forms.EmailField(
        label=gettext_lazy("E-mail address"),
        max_length=254,
        widget=forms.EmailInput({"autocomplete": "email"}),
    )


class PersonForm(forms.Form):
    name = forms.CharField(label=pgettext_lazy("person", "Name"), max_length=150)
    role = forms.ChoiceField(
        label=gettext_lazy("Role"),
        choices=Role.choices,
        initial=Role.EXPERT,
        widget=forms.RadioSelect,
    )
    parties = forms.ModelMultipleChoiceField(
        Party.objects.all(),
        label=gettext_lazy("Parties that the expert answers for"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    sectors = forms.MultipleChoiceField(
        label=gettext_lazy("Only these sectors"),
        help_text=gettext_lazy("If you choose none, the expert answers for all sectors."),
        choices=lambda: [(slug, sector.title) for slug, sector in editions.latest().items()],
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        parties = sorted(Party.objects.all(), key=alphabetical)
        self.fields["parties"].widget.choices = [(party.code, str(party)) for party in parties]

    @property
    def helper(self) -> Any:
        *first, parties, sectors = self.fields
        return helper(*first, Field(parties, sectors, wrapper_class="in-columns"))

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("role") == Role.EXPERT and not data.get("parties"):
            self.add_error("parties", _("Choose at least one Party for a national expert."))


class LetterForm(forms.Form):
    mail_language = forms.ChoiceField(
        label=gettext_lazy("Language of the invitation"),
        help_text=gettext_lazy(
            "Later e-mails are in the language in which the person uses the site."
        ),
        choices=lambda: list(LANGUAGES.items()),
        initial=ENGLISH,
        required=False,
        widget=forms.Select({"translate": "no", "class": "w-auto"}),
    )

    def clean_mail_language(self) -> str:
        return self.cleaned_data["mail_language"] or ENGLISH


class InvitationForm(PersonForm, LetterForm):
    email = forms.EmailField(label=gettext_lazy("E-mail address"), max_length=254)
    field_order = ["email", "name", "mail_language"]


class ListForm(forms.Form):
    text = forms.CharField(
        label=gettext_lazy("Paste the list"),
        required=False,
        max_length=200_000,
        widget=forms.Textarea({"rows": 8}),
    )
    file = forms.FileField(label=gettext_lazy("Or choose a CSV or Excel file"), required=False)

    def clean(self) -> None:
        text, file = self.cleaned_data.get("text"), self.cleaned_data.get("file")
        if not self.errors and bool(text) == bool(file):
            raise forms.ValidationError(_("Either paste a list or choose a file."))
