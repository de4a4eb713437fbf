"""Signing in, and setting a password."""

from typing import Any

from axes.utils import reset as reset_lockout
from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import AuthenticationForm, SetPasswordForm
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy

from egtei_site.accounts import people, resume
from egtei_site.accounts.forms import SignInForm
from egtei_site.errors import RefusedError


class SignIn(auth_views.LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(resume=self.request.POST.get("resume", ""), **kwargs)

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        response = super().form_valid(form)
        return resume.send_again(self.request, self.request.POST.get("resume", "")) or response


class ChangePassword(SuccessMessageMixin, auth_views.PasswordChangeView):  # type: ignore[type-arg]
    template_name = "accounts/set_password.html"
    extra_context = {"title": "Change your password", "validlink": True}
    success_url = reverse_lazy("home")
    success_message = "Your password is changed."


class AskForReset(auth_views.PasswordResetView):
    template_name = "accounts/forgotten_password.html"
    email_template_name = "mail/password_reset.txt"
    subject_template_name = "mail/password_reset_subject.txt"
    success_url = reverse_lazy("sign_in")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(can_mail=settings.MAIL_IS_SET_UP, **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        if not settings.MAIL_IS_SET_UP:
            return self.form_invalid(form)
        self.extra_email_context = {"site": settings.SITE_URL}
        messages.success(
            self.request, "If that address has an account, a link is on its way to it."
        )
        return super().form_valid(form)


class ResetPassword(SuccessMessageMixin, auth_views.PasswordResetConfirmView):  # type: ignore[type-arg]
    template_name = "accounts/set_password.html"
    extra_context = {"title": "Choose a new password"}
    success_url = reverse_lazy("sign_in")
    success_message = "Your password is changed. Sign in with it."

    def form_valid(self, form: Any) -> HttpResponse:
        reset_lockout(username=form.user.email)
        return super().form_valid(form)


@login_not_required
def accept_invitation(request: HttpRequest, token: str) -> HttpResponse:
    template = "accounts/set_password.html"
    expired = {"title": "", "validlink": False}
    invitation = people.find_invitation(token)
    if invitation is None:
        return render(request, template, expired, status=410)
    form = SetPasswordForm(invitation.user, request.POST or None)
    if form.is_valid():
        password = form.cleaned_data["new_password1"]
        try:
            user = people.accept_invitation(invitation=invitation, password=password)
        except RefusedError:
            return render(request, template, expired, status=410)
        reset_lockout(username=user.email)
        auth.login(request, user, "django.contrib.auth.backends.ModelBackend")
        messages.success(request, f"Welcome. From now on, sign in as {user.email}.")
        return redirect("home")
    title = f"Choose a password for {invitation.user.email}"
    return render(request, template, {"title": title, "validlink": True, "form": form})
