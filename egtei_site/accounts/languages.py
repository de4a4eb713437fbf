"""Which language a request gets: the person's choice, or else the browser's."""

from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from datetime import timedelta
from functools import cache
from gettext import GNUTranslations
from urllib.parse import urljoin, urlsplit

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import Resolver404, resolve
from django.utils import translation
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import trans_real
from django.views.decorators.http import require_POST

from egtei_site.accounts.models import User
from egtei_site.language import ENGLISH, LANGUAGES, speaking
from egtei_site.language.catalogues import catalogue

COOKIE = "language"
# A choice made before signing in. It passes to the account of the person who then signs in.
_NEW_CHOICE = "new_language"
# Programs read these. The health check must also work while the database is down.
_ALWAYS_ENGLISH = ("/api/v1/", "/health/")
# These routes answer a form with a page, and cannot be opened by themselves.
_ONLY_POSTED = ("new_link", "reply")

Handler = Callable[[HttpRequest], HttpResponse]


def django_speaking(code: str) -> AbstractContextManager[None]:
    """Puts Django's templates and forms into a language. `speaking` calls it."""
    return translation.override(_taught_to_django(code))


@cache
def _taught_to_django(code: str) -> str:
    """Django reads only compiled catalogues, so it is handed ours. Returns its own code.

    There is no public way to do this. The tests of translated pages notice if it stops working.
    """
    if isinstance(own := catalogue(code), GNUTranslations):
        trans_real.translation(code).merge(own)
    return settings.LANGUAGE_CODE if code == ENGLISH else code


def of_browser(request: HttpRequest) -> str:
    if request.path.startswith(_ALWAYS_ENGLISH):
        return ENGLISH
    if (chosen := request.COOKIES.get(COOKIE)) in LANGUAGES:
        return chosen
    accepted = trans_real.parse_accept_lang_header(request.META.get("HTTP_ACCEPT_LANGUAGE", ""))
    codes = (tag.partition("-")[0] for tag, weight in accepted if weight)
    return next((code for code in codes if code in LANGUAGES), ENGLISH)


def middleware(get_response: Handler) -> Handler:
    def in_language(request: HttpRequest) -> HttpResponse:
        user = None if request.path.startswith(_ALWAYS_ENGLISH) else request.user
        code = _of_person(request, user) if isinstance(user, User) else of_browser(request)
        with speaking(code):
            response = get_response(request)
        response.headers.setdefault("Content-Language", code)
        if isinstance(user, User) and _NEW_CHOICE in request.COOKIES:
            response.delete_cookie(_NEW_CHOICE, samesite="Lax")
        return response

    return in_language


def _of_person(request: HttpRequest, user: User) -> str:
    if (chosen := request.COOKIES.get(_NEW_CHOICE, "")) in LANGUAGES:
        _keep(user, chosen)
    code = user.language if user.language in LANGUAGES else of_browser(request)
    # Only a page that the person opens says what they read; a script or a download may not.
    if code != user.mail_language and "text/html" in request.headers.get("Accept", ""):
        User.objects.filter(pk=user.pk).update(mail_language=code)
    return code


def _keep(user: User, code: str) -> None:
    user.language = user.mail_language = code
    user.save(update_fields=["language", "mail_language"])


def way_back(request: HttpRequest) -> str:
    """The page to show in the new language. After a form, it is the page that had the form."""
    if request.method != "POST":
        return request.get_full_path()
    with suppress(ValueError, Resolver404):
        before = urlsplit(request.headers.get("Referer", ""))
        if before.netloc == request.headers.get("Host"):
            if resolve(before.path).url_name in _ONLY_POSTED:
                return urljoin(before.path, "..")
            return f"{before.path}?{before.query}".removesuffix("?")
    return ""


@login_not_required
@require_POST
def choose(request: HttpRequest) -> HttpResponse:
    code, back = request.POST.get("language", ""), request.POST.get("next", "")
    is_own = back.startswith("/") and url_has_allowed_host_and_scheme(back, None)
    response = redirect(back if is_own else "home")
    if code in LANGUAGES:
        _set_cookie(response, COOKIE, code, timedelta(days=365))
        if isinstance(request.user, User):
            _keep(request.user, code)
        else:
            _set_cookie(response, _NEW_CHOICE, code, timedelta(hours=1))
    return response


def _set_cookie(response: HttpResponse, name: str, code: str, lifetime: timedelta) -> None:
    secure = settings.SESSION_COOKIE_SECURE
    response.set_cookie(name, code, lifetime, secure=secure, httponly=True, samesite="Lax")
