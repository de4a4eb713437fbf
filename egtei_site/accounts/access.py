from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse

from egtei_site.accounts.models import User

View = Callable[..., HttpResponse]


class SignedInRequest(HttpRequest):
    """What a view receives once the middleware has required a sign-in."""

    user: User


def require_secretariat(user: User) -> None:
    if not (user.is_active and user.is_secretariat):
        raise PermissionDenied("Only the secretariat can do this.")


def secretariat_only(view: View) -> View:
    @wraps(view)
    def guarded(request: SignedInRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        require_secretariat(request.user)
        return view(request, *args, **kwargs)

    return guarded
