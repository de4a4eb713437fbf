from typing import Any

from crispy_forms.layout import Field
from django import forms
from django.contrib.auth import authenticate
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm
from django.utils.translation import gettext_lazy, pgettext_lazy

from egtei_site.accounts.access import SignedInRequest
from egtei_site.accounts.models import Party, Role
from egtei_site.forms import helper
from egtei_site.language import ENGLISH, LANGUAGES, _
from egtei_site.language.conventions import alphabetical
from sectors import editions


class SignInForm(AuthenticationForm):
    username = forms.EmailField(
        label=gettext_lazy("E-mail address"),
        max_length=254,
        widget=forms.EmailInput(attrs={"autofocus": True, "autocomplete": "username"}),
    )
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": gettext_lazy("That e-mail address and password do not match an account."),
    }


class ResetForm(forms.Form):
    email = forms.EmailField(
        label=gettext_lazy("E-mail address"),
        max_length=254,
        widget=forms.EmailInput({"autocomplete": "email"}),
    )


def _code(label: Any, **attrs: Any) -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "one-time-code", "class": "number", **attrs})
    return forms.CharField(label=label, max_length=20, widget=widget)


class CodeForm(forms.Form):
    code = _code(gettext_lazy("Code"), autofocus=True)


def _check_password(request: SignedInRequest, password: str) -> None:
    # By way of the backends, so that wrong guesses count towards the lock-out.
    if not authenticate(request, username=request.user.email, password=password):
        raise forms.ValidationError(_("That is not your password."))


class ChangePasswordForm(PasswordChangeForm):
    def __init__(self, request: SignedInRequest, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.request = request

    def clean_old_password(self) -> str:
        _check_password(self.request, self.cleaned_data["old_password"])
        return str(self.cleaned_data["old_password"])


class _WithPassword(forms.Form):
    """A sign-in that was left open must not be enough to make or change a way in."""

    password = forms.CharField(
        label=gettext_lazy("Your password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, data: Any, request: SignedInRequest) -> None:
        super().__init__(data)
        self.request = request

    def clean_password(self) -> None:
        _check_password(self.request, self.cleaned_data["password"])


class ConfirmForm(_WithPassword):
    code = _code(gettext_lazy("The code that the app now shows"))
    field_order = ["code"]

    def __init__(self, data: Any, request: SignedInRequest, *, asks_code: bool) -> None:
        super().__init__(data, request)
        if not asks_code:
            del self.fields["code"]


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


class TokenForm(_WithPassword):
    name = forms.CharField(label=gettext_lazy("What is it for?"), max_length=100)
    field_order = ["name"]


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
