"""The forms for signing in, and for one's own password, second factor and tokens."""

from typing import Any

from django import forms
from django.contrib.auth import authenticate
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm
from django.utils.translation import gettext_lazy

from egtei_site.accounts.access import SignedInRequest
from egtei_site.language import _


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


class TokenForm(_WithPassword):
    name = forms.CharField(label=gettext_lazy("What is it for?"), max_length=100)
    field_order = ["name"]
