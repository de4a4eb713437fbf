"""Requires a sign-in, and keeps what was typed into a form if the sign-in ran out meanwhile.

The form's fields travel through the sign-in page in a signed hidden input, and come back as a
page with one button that sends them again. Nothing is stored for a stranger.
"""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.core import signing
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.cache import add_never_cache_headers

from egtei_site.accounts import second_factor
from egtei_site.accounts.forms import SignInForm
from egtei_site.language import _

LOST_FILES = "lost_files"  # in a form that is sent again without the files that came with it
_SALT = "resume"


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    def process_view(self, request: HttpRequest, view_func: Any, *args: Any) -> Any:
        # Before the session is read, which /health/ cannot do while the database is down.
        if not getattr(view_func, "login_required", True):
            return None
        # The API asks for a token, and never for a session.
        if request.resolver_match and request.resolver_match.namespace == "api":
            return None
        if response := super().process_view(request, view_func, *args):
            return response
        if _lacks_second_factor(request):
            if request.content_type == "application/json":
                return JsonResponse({"error": _("Set up a second factor first.")}, status=401)
            return redirect("second_factor")
        return None

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        if request.content_type == "application/json":
            return JsonResponse({"error": _("Your sign-in has expired.")}, status=401)
        if request.method == "POST" and (fields := _fields(request)):
            parcel = signing.dumps([request.get_full_path(), fields], salt=_SALT, compress=True)
            context = {"form": SignInForm(request), "resume": parcel, "next": ""}
            return render(request, "accounts/sign_in.html", context, status=401)
        return super().handle_no_permission(request, view_func)

    def process_response(
        self, request: HttpRequest, response: HttpResponseBase
    ) -> HttpResponseBase:
        # A Party's figures must not linger in a proxy, or come back stale with the Back button.
        add_never_cache_headers(response)
        return response


def _lacks_second_factor(request: Any) -> bool:
    """Whether the person must set one up before they may see this page."""
    if not second_factor.is_required(request.user):
        return False
    is_setting_it_up = request.resolver_match.url_name == "second_factor"
    return not (is_setting_it_up or request.session.get(second_factor.PASSED))


def send_again(request: HttpRequest, parcel: str) -> HttpResponse | None:
    """The page that offers to send the kept form again, or None if none was kept."""
    try:
        path, fields = signing.loads(parcel, salt=_SALT)
    except signing.BadSignature:
        return None
    return render(request, "accounts/send_again.html", {"path": path, "fields": fields})


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Signing in again in another tab renews the token, which outdates the forms still open."""
    if request.content_type == "application/json":
        return JsonResponse({"error": _("Your sign-in has expired.")}, status=403)
    from_this_site = request.headers.get("Origin") == f"{request.scheme}://{request.get_host()}"
    if from_this_site and (fields := _fields(request)):
        context = {"path": request.get_full_path(), "fields": fields}
        return render(request, "accounts/send_again.html", context, status=403)
    message = _("The form could not be verified. Allow cookies for this site, go back and reload.")
    return render(request, "403.html", {"exception": message}, status=403)


def _fields(request: HttpRequest) -> list[tuple[str, str]]:
    """The form's fields, unless it holds a password, or a file without which it is of no use."""
    needs_files = request.FILES and "files_are_optional" not in request.POST
    if needs_files or any("password" in name for name in request.POST):
        return []
    pairs = ((name, value) for name, values in request.POST.lists() for value in values)
    kept = [(name, value) for name, value in pairs if name != "csrfmiddlewaretoken"]
    return [*kept, (LOST_FILES, "yes")] if request.FILES else kept
