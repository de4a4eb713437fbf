"""The pages behind a password link: accepting an invitation, and resetting a password."""

from typing import Any

from axes.utils import reset as reset_lockout
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse, reverse_lazy
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy

from egtei_site.accounts import links, lockout
from egtei_site.accounts.second_factor_views import admit
from egtei_site.errors import RefusedError
from egtei_site.language import _
from egtei_site.mail import password_resets, worker
from egtei_site.people import management
from egtei_site.people.forms import ResetForm


@login_not_required
def ask_for_reset(request: HttpRequest) -> HttpResponse:
    form, status = ResetForm(request.POST or None), 200
    if settings.MAIL_IS_SET_UP and form.is_valid():
        try:
            password_resets.ask(form.cleaned_data["email"], lockout.client_address(request) or "")
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
            status = 429
        else:
            # It is not hurried: its work for a real account would show in this request's time.
            worker.start()
            messages.success(
                request, _("If that address has an account, a link is on its way to it.")
            )
            return redirect("sign_in")
    context = {"form": form, "can_mail": settings.MAIL_IS_SET_UP}
    return render(request, "accounts/forgotten_password.html", context, status=status)


class ResetPassword(SuccessMessageMixin, auth_views.PasswordResetConfirmView):  # type: ignore[type-arg]
    template_name = "accounts/set_password.html"
    extra_context = {"title": gettext_lazy("Choose a new password")}
    token_generator = links.reset_tokens
    success_url = reverse_lazy("sign_in")
    success_message = gettext_lazy("Your password is changed. Sign in with it.")

    @method_decorator(login_not_required)
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        """Django carries the token through the session, which would put it in the database."""
        key = auth_views.INTERNAL_RESET_SESSION_TOKEN
        if kwargs["token"] == self.reset_url_token:
            request.session[key] = request.COOKIES.get(key)
        try:
            response = super().dispatch(request, *args, **kwargs)
        finally:
            token = request.session.pop(key, None)
        if token:
            secure = settings.SESSION_COOKIE_SECURE
            response.set_cookie(
                key, token, path="/password/", secure=secure, httponly=True, samesite="Lax"
            )
        return response

    def form_valid(self, form: Any) -> HttpResponse:
        reset_lockout(username=form.user.email)
        return super().form_valid(form)


@login_not_required
def accept_invitation(request: HttpRequest, token: str) -> HttpResponse:
    template = "accounts/set_password.html"
    expired = {"title": "", "validlink": False}
    invitation = management.find_invitation(token)
    if invitation is None:
        return render(request, template, expired, status=410)
    form = SetPasswordForm(invitation.user, request.POST or None)
    if form.is_valid():
        password = form.cleaned_data["new_password1"]
        try:
            user = management.accept_invitation(invitation=invitation, password=password)
        except RefusedError:
            return render(request, template, expired, status=410)
        reset_lockout(username=user.email)
        messages.success(request, _("Welcome. From now on, sign in as {email}.", email=user.email))
        return admit(request, user, reverse("home"))
    title = _("Choose a password for {email}", email=invitation.user.email)
    return render(request, template, {"title": title, "validlink": True, "form": form})
