from typing import Any

from crispy_forms.layout import Field
from django import forms
from django.contrib.auth.forms import AuthenticationForm

from egtei_site.accounts.models import Party, Role
from egtei_site.forms import helper


class SignInForm(AuthenticationForm):
    username = forms.EmailField(
        label="E-mail address",
        max_length=254,
        widget=forms.EmailInput(attrs={"autofocus": True, "autocomplete": "username"}),
    )
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "That e-mail address and password do not match an account.",
    }


class PersonForm(forms.Form):
    name = forms.CharField(max_length=150)
    role = forms.ChoiceField(choices=Role.choices, initial=Role.EXPERT, widget=forms.RadioSelect)
    parties = forms.ModelMultipleChoiceField(
        Party.objects.all(),
        label="Parties that the expert answers for",
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )

    @property
    def helper(self) -> Any:
        *first, last = self.fields
        return helper(*first, Field(last, wrapper_class="in-columns"))

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("role") == Role.EXPERT and not data.get("parties"):
            self.add_error("parties", "Choose at least one Party for a national expert.")


class InvitationForm(PersonForm):
    email = forms.EmailField(label="E-mail address", max_length=254)
    field_order = ["email"]
