"""The second step of signing in, and the page that turns it on and off."""

import time
from base64 import b32encode
from typing import Any, NamedTuple

import segno
from django.contrib import auth, messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import constant_time_compare

from egtei_site.accounts import expired_sign_in, second_factor
from egtei_site.accounts.access import SignedInRequest
from egtei_site.accounts.forms import CodeForm, ConfirmForm
from egtei_site.accounts.models import User
from egtei_site.errors import RefusedError
from egtei_site.language import _

SECONDS_FOR_A_CODE = 600
_BACKEND = "django.contrib.auth.backends.ModelBackend"
# Keys in the session.
_WAITING = "waits_for_code"
_KEY = "proposed_key"


class _Waiting(NamedTuple):
    """A person who has given their password, but not yet a code."""

    user_id: int = 0
    auth_hash: str = ""
    since: float = 0
    destination: str = ""
    parcel: str = ""


def admit(request: HttpRequest, user: User, destination: str, parcel: str = "") -> HttpResponse:
    """Sign in a person whose password or link was right, or first ask for their code.

    `parcel` is a form that they had sent when their sign-in ran out.
    """
    if not second_factor.is_on(user):
        auth.login(request, user, _BACKEND)
        return expired_sign_in.send_again(request, parcel) or redirect(destination)
    request.session.cycle_key()
    request.session[_WAITING] = _Waiting(
        user.pk, user.get_session_auth_hash(), time.time(), destination, parcel
    )
    return redirect("enter_code")


@login_not_required
def enter_code(request: HttpRequest) -> HttpResponse:
    waiting = _Waiting(*request.session.get(_WAITING, ()))
    user = User.objects.filter(pk=waiting.user_id, is_active=True).first()
    is_current = user and constant_time_compare(waiting.auth_hash, user.get_session_auth_hash())
    if not (user and is_current) or time.time() - waiting.since > SECONDS_FOR_A_CODE:
        messages.info(request, _("Sign in with your password first."))
        return redirect("sign_in")
    form = CodeForm(request.POST or None)
    if form.is_valid():
        try:
            second_factor.check(user, form.cleaned_data["code"])
        except RefusedError as refusal:
            form.add_error("code", str(refusal))
        else:
            del request.session[_WAITING]
            auth.login(request, user, _BACKEND)
            request.session[second_factor.PASSED] = True
            if (left := second_factor.codes_left(user)) < 3:
                news = _(
                    "Recovery codes left: {count}. Make new ones on the page of your account.",
                    count=left,
                )
                messages.warning(request, news)
            kept_form = expired_sign_in.send_again(request, waiting.parcel)
            return kept_form or redirect(waiting.destination)
    return render(request, "accounts/enter_code.html", {"form": form})


def manage(request: SignedInRequest) -> HttpResponse:
    user = request.user
    is_on = second_factor.is_on(user)
    form = ConfirmForm(request.POST or None, request, asks_code=not is_on)
    context: dict[str, Any] = {
        "form": form,
        "is_on": is_on,
        "is_required": second_factor.is_required(user),
    }
    if is_on:
        return _change(request, form, context)
    device = second_factor.propose(user, request.session.get(_KEY, ""))
    request.session[_KEY] = device.key
    if form.is_valid():
        try:
            codes = second_factor.turn_on(device, form.cleaned_data["code"])
        except RefusedError as refusal:
            form.add_error("code", str(refusal))
        else:
            del request.session[_KEY]
            auth.update_session_auth_hash(request, user)
            request.session[second_factor.PASSED] = True
            return render(request, "accounts/recovery_codes.html", {"codes": codes})
    context |= {
        "picture": segno.make(device.config_url).svg_data_uri(scale=4, light="white"),
        "key": b32encode(device.bin_key).decode(),
    }
    return render(request, "accounts/second_factor.html", context)


def _change(request: SignedInRequest, form: ConfirmForm, context: dict[str, Any]) -> HttpResponse:
    user = request.user
    if not form.is_valid():
        left = second_factor.codes_left(user)
        return render(request, "accounts/second_factor.html", context | {"codes_left": left})
    if "codes" in request.POST:
        codes = second_factor.new_recovery_codes(user)
        return render(request, "accounts/recovery_codes.html", {"codes": codes})
    if "off" in request.POST:
        second_factor.turn_off(user, by=user.email)
        auth.update_session_auth_hash(request, user)
        request.session.pop(second_factor.PASSED, None)
        messages.success(request, _("The second factor is removed."))
    return redirect("second_factor")
