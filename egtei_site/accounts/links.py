"""Links that set a password. Each is worked out from the secret key, and none is stored."""

import hashlib

from django.conf import settings
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.urls import reverse
from django.utils.crypto import salted_hmac
from django.utils.http import urlsafe_base64_encode

from egtei_site.accounts.models import Invitation, Letter, User
from egtei_site.language import N_

# Stands for the link in a letter that waits.
PLACEHOLDER = N_("[The link is put in when this is sent.]")
KEY_CHANGED = N_("The site's secret key has changed. Make a new link under People.")


class _ResetTokens(PasswordResetTokenGenerator):
    def _make_hash_value(self, user: User, timestamp: int) -> str:
        return f"{super()._make_hash_value(user, timestamp)}{user.generation or ''}"


reset_tokens = _ResetTokens()


def invitation_token(invitation: Invitation) -> str:
    whose = f"{invitation.user_id} {invitation.expires_at.timestamp():.6f}"
    return salted_hmac("egtei.invitation", whose, algorithm="sha256").hexdigest()


def digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def invitation_url(invitation: Invitation) -> str:
    return settings.SITE_URL + reverse("accept_invitation", args=[invitation_token(invitation)])


def for_letter(letter: Letter) -> str | None:
    """The link to put into a letter, or None if it has lost its purpose while the letter waited."""
    user = User.objects.filter(email=letter.recipient, is_active=True).first()
    if user is None:
        return None
    if letter.link == Letter.Link.RESET:
        key = urlsafe_base64_encode(str(user.pk).encode())
        return settings.SITE_URL + reverse(
            "reset_password", args=[key, reset_tokens.make_token(user)]
        )
    invitation = Invitation.objects.filter(user=user).first()
    if not invitation or invitation.has_expired:
        return None
    if invitation.digest != digest(invitation_token(invitation)):
        raise ValueError(KEY_CHANGED)
    return invitation_url(invitation)
