"""Invites, changes and deactivates accounts."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass

from django.conf import settings
from django.db import IntegrityError, transaction
from django.utils import timezone

from egtei_site.accounts import links
from egtei_site.accounts.access import require_secretariat
from egtei_site.accounts.models import Invitation, Letter, Party, Role, User
from egtei_site.errors import RefusedError
from egtei_site.language import ENGLISH, _
from egtei_site.mail import letters, outbox

logger = logging.getLogger("egtei.accounts")


@dataclass(frozen=True)
class Link:
    invitation: Invitation
    url: str
    mailed: bool  # or at least on its way


def invite(
    *,
    by: User,
    email: str,
    name: str,
    role: str,
    parties: Iterable[Party],
    sectors: Iterable[str] = (),
    mail_language: str = ENGLISH,
) -> Link:
    require_secretariat(by)
    try:
        with transaction.atomic():
            user = User.objects.create_user(
                email,
                name=name,
                role=role,
                sectors=_limits(role, sectors),
                mail_language=mail_language,
            )
            user.parties.set(parties if role == Role.EXPERT else [])
    except IntegrityError as error:
        raise RefusedError(_("{email} has an account already.", email=email)) from error
    return send_link(by=by, user=user)


def send_link(*, by: User, user: User) -> Link:
    """A new link that sets the password. It replaces any earlier one."""
    require_secretariat(by)
    if not user.is_active:
        raise RefusedError(_("Reactivate the account first."))
    invitation, url = make_link(user)
    logger.info("%s made a sign-in link for %s", by.email, user.email)
    if settings.MAIL_IS_SET_UP:
        context = {"by": by, "person": user, "expires_at": invitation.expires_at}
        letters.store(
            [user], lambda: _("Your account"), "invitation", context, Letter.Link.INVITATION
        )
        outbox.start_delivery()
    return Link(invitation, url, settings.MAIL_IS_SET_UP)


def make_link(user: User) -> tuple[Invitation, str]:
    new = Invitation(user=user, expires_at=timezone.now() + settings.INVITATION_LIFETIME)
    fields = {"digest": links.digest(links.invitation_token(new)), "expires_at": new.expires_at}
    invitation, _is_new = Invitation.objects.update_or_create(user=user, defaults=fields)
    return invitation, links.invitation_url(invitation)


def find_invitation(token: str) -> Invitation | None:
    valid = Invitation.objects.filter(expires_at__gt=timezone.now(), user__is_active=True)
    return valid.select_related("user").filter(digest=links.digest(token)).first()


def accept_invitation(*, invitation: Invitation, password: str) -> User:
    user = invitation.user
    user.set_password(password)  # Hashing is slow, so it stays outside the transaction.
    with transaction.atomic():
        if not Invitation.objects.filter(digest=invitation.digest).delete()[0]:
            raise RefusedError(_("This link has been used."))
        user.save(update_fields=["password"])
    return user


@transaction.atomic
def change(
    *,
    by: User,
    user: User,
    name: str,
    role: str,
    parties: Iterable[Party],
    sectors: Iterable[str] | None = None,
) -> None:
    """Change an account. Without `sectors`, an expert keeps those that they have."""
    require_secretariat(by)
    if user == by and role != Role.SECRETARIAT:
        raise RefusedError(_("You cannot take away your own role. Ask a colleague."))
    user.name, user.role = name, role
    user.sectors = _limits(role, user.sectors if sectors is None else sectors)
    user.save(update_fields=["name", "role", "sectors"])
    user.parties.set(parties if role == Role.EXPERT else [])
    logger.info("%s changed the account %s", by.email, user.email)


@transaction.atomic
def set_active(*, by: User, user: User, active: bool) -> None:
    require_secretariat(by)
    if user == by:
        raise RefusedError(_("You cannot deactivate your own account. Ask a colleague."))
    if User.objects.filter(pk=user.pk, is_active=not active).update(is_active=active):
        user.end_sessions()
    if not active:
        Invitation.objects.filter(user=user).delete()
    logger.info("%s %s %s", by.email, "reactivated" if active else "deactivated", user.email)


def _limits(role: str, sectors: Iterable[str]) -> list[str]:
    return sorted(sectors) if role == Role.EXPERT else []
