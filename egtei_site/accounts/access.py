"""Checks that a person's role allows a page or a service."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse

from egtei_site.accounts.models import User
from egtei_site.language import _

View = Callable[..., HttpResponse]


class SignedInRequest(HttpRequest):
    """What a view receives once the middleware has required a sign-in."""

    user: User


def require_secretariat(user: User) -> None:
    if not (user.is_active and user.is_secretariat):
        raise PermissionDenied(_("Only the secretariat can do this."))


def secretariat_only(view: View) -> View:
    @wraps(view)
    def guarded(request: SignedInRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        require_secretariat(request.user)
        return view(request, *args, **kwargs)

    return guarded


def for_readers(view: View) -> View:
    """Lets only readers and the secretariat open a view."""

    @wraps(view)
    def guarded(request: SignedInRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        require_reader(request.user)
        return view(request, *args, **kwargs)

    return guarded


def require_reader(user: User) -> None:
    if not (user.is_secretariat or user.is_reader):
        raise PermissionDenied(_("Only the secretariat and readers can see all Parties' results."))
