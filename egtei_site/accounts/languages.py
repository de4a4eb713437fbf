"""Which language a request gets: the person's choice, or else the browser's."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import cache
from gettext import GNUTranslations

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import translation
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import trans_real
from django.views.decorators.http import require_POST

from egtei_site import language
from egtei_site.accounts.models import User
from egtei_site.language import ENGLISH, LANGUAGES
from egtei_site.language.catalogues import catalogue

COOKIE = "language"
# Programs read these. The health check must also work while the database is down.
_ALWAYS_ENGLISH = ("/api/v1/", "/health/")

Handler = Callable[[HttpRequest], HttpResponse]


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """For the project's own messages, and for Django's templates and forms."""
    with language.speaking(code), translation.override(_taught_to_django(code)):
        yield


@cache
def _taught_to_django(code: str) -> str:
    """Django reads only compiled catalogues, so it is handed ours. Returns its own code."""
    if isinstance(own := catalogue(code), GNUTranslations):
        trans_real.translation(code).merge(own)
    return settings.LANGUAGE_CODE if code == ENGLISH else code


def of_browser(request: HttpRequest) -> str:
    if (chosen := request.COOKIES.get(COOKIE)) in LANGUAGES:
        return chosen
    accepted = trans_real.parse_accept_lang_header(request.META.get("HTTP_ACCEPT_LANGUAGE", ""))
    codes = (tag.partition("-")[0] for tag, weight in accepted if weight)
    return next((code for code in codes if code in LANGUAGES), ENGLISH)


def middleware(get_response: Handler) -> Handler:
    def in_language(request: HttpRequest) -> HttpResponse:
        code = ENGLISH if request.path.startswith(_ALWAYS_ENGLISH) else _of_request(request)
        with speaking(code):
            response = get_response(request)
        response.headers.setdefault("Content-Language", code)
        return response

    return in_language


def _of_request(request: HttpRequest) -> str:
    user = request.user
    if not isinstance(user, User):
        return of_browser(request)
    code = user.language or of_browser(request)
    # Only a page that the person opens says what they read; a script or a download may not.
    if code != user.mail_language and "text/html" in request.headers.get("Accept", ""):
        User.objects.filter(pk=user.pk).update(mail_language=code)
    return code


@login_not_required
@require_POST
def choose(request: HttpRequest) -> HttpResponse:
    code, back = request.POST.get("language", ""), request.POST.get("next", "")
    response = redirect(
        back if url_has_allowed_host_and_scheme(back, None) and back[0] == "/" else "home"
    )
    if code in LANGUAGES:
        response.set_cookie(
            COOKIE,
            code,
            max_age=timedelta(days=365),
            secure=settings.SESSION_COOKIE_SECURE,
            httponly=True,
            samesite="Lax",
        )
        if request.user.is_authenticated:
            User.objects.filter(pk=request.user.pk).update(language=code, mail_language=code)
    return response
