"""Tokens, with which a program acts as a person."""

import logging
import secrets
from datetime import timedelta

from django.db.models import Case, F, Q, When
from django.utils import timezone

from egtei_site.accounts import second_factor
from egtei_site.accounts.links import digest
from egtei_site.accounts.models import Token, User
from egtei_site.errors import RefusedError
from egtei_site.language import _, ngettext

logger = logging.getLogger("egtei.accounts")

LIFETIME = timedelta(days=365)
MOST_TOKENS = 20
MOST_A_MINUTE = 300  # requests


def create(user: User, name: str) -> str:
    """Returns the token's secret, which is not stored."""
    if second_factor.is_missing(user):
        raise RefusedError(_("Set up a second factor first."))
    user.tokens.filter(expires_at__lte=timezone.now()).delete()
    if user.tokens.count() >= MOST_TOKENS:
        raise RefusedError(
            ngettext(
                "An account can have {count} token. Revoke one first.",
                "An account can have {count} tokens. Revoke one first.",
                MOST_TOKENS,
            )
        )
    secret = f"egtei_{secrets.token_urlsafe(32)}"
    user.tokens.create(name=name, digest=digest(secret), expires_at=timezone.now() + LIFETIME)
    logger.info("A token was made for %s", user.email)
    return secret


def find(secret: str) -> Token | None:
    valid = Token.objects.filter(expires_at__gt=timezone.now(), user__is_active=True)
    return valid.select_related("user").filter(digest=digest(secret)).first()


def count_use(token: Token) -> bool:
    """Count one request, and return False if it is past the limit of a minute.

    The count is in the database, so that all processes share it.
    """
    minute = timezone.now().replace(second=0, microsecond=0)
    allowed = Token.objects.filter(pk=token.pk).exclude(Q(used_at=minute, uses__gte=MOST_A_MINUTE))
    return bool(
        allowed.update(
            uses=Case(When(used_at=minute, then=F("uses") + 1), default=1), used_at=minute
        )
    )
