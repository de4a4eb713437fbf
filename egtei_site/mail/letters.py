"""Writes letters into the outbox."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string

from egtei_site.accounts import links
from egtei_site.accounts.models import Letter, User
from egtei_site.language import N_, _, speaking
from egtei_site.mail import smtp

# A function is called once in each language.
Subject = str | Callable[[], str]
NO_SERVER = N_("No mail server is set up.")


def store(
    recipients: Iterable[User],
    subject: Subject,
    template: str,
    context: Mapping[str, Any],
    link: str = "",
) -> None:
    """Write a letter to each recipient, in their language. `link` is a `Letter.Link` to add."""
    given = {**context, "site": settings.SITE_URL, "link": links.PLACEHOLDER}
    state: dict[str, Any] = {"link": link}
    if not settings.MAIL_IS_SET_UP:
        # It will be stale when a server comes; the secretariat can then send or discard it.
        state |= {"failure": NO_SERVER, "due_at": None}
    readers = {user.email: user.language or user.mail_language for user in recipients}
    texts = {code: _written(code, subject, template, given) for code in set(readers.values())}
    if link:
        Letter.objects.filter(recipient__in=readers, link=link, is_being_sent=False).delete()
    Letter.objects.bulk_create(
        Letter(recipient=address, **texts[code], **state) for address, code in readers.items()
    )


def shown_failure(letter: Letter) -> str:
    """Why a letter failed, in the current language. A mail server's own words stay as they are."""
    if letter.failure in (NO_SERVER, links.KEY_CHANGED):
        return _(letter.failure)
    if letter.failure.startswith(smtp.SERVER_SAID):
        reply = letter.failure.removeprefix(smtp.SERVER_SAID)
        return _("The mail server said: {reply}", reply=reply)
    return letter.failure


def shown_body(letter: Letter) -> str:
    return letter.body.replace(links.PLACEHOLDER, _(links.PLACEHOLDER))


def _written(
    language: str, subject: Subject, template: str, context: Mapping[str, Any]
) -> dict[str, str]:
    with speaking(language):
        words = subject() if callable(subject) else subject
        body = render_to_string(f"mail/{template}.txt", context).strip()
    printable = "".join(char if char.isprintable() else " " for char in words)
    return {"subject": f"[EGTEI] {' '.join(printable.split())}"[:300], "body": body}
