"""Writes letters into the outbox."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string

from egtei_site.accounts import links
from egtei_site.accounts.models import Letter, User

NO_SERVER = "No mail server is set up."


def store(
    recipients: Iterable[User],
    subject: str,
    template: str,
    context: Mapping[str, Any],
    link: str = "",
) -> None:
    printable = "".join(char if char.isprintable() else " " for char in subject)
    given = {**context, "site": settings.SITE_URL, "link": links.PLACEHOLDER}
    letter: dict[str, Any] = {
        "subject": f"[EGTEI] {' '.join(printable.split())}"[:300],
        "body": render_to_string(f"mail/{template}.txt", given).strip(),
        "link": link,
    }
    if not settings.MAIL_IS_SET_UP:
        # It will be stale when a server comes; the secretariat can then send or discard it.
        letter |= {"failure": NO_SERVER, "due_at": None}
    addresses = [user.email for user in recipients]
    if link:
        Letter.objects.filter(recipient__in=addresses, link=link, is_being_sent=False).delete()
    Letter.objects.bulk_create(Letter(recipient=address, **letter) for address in addresses)
