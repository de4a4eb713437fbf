"""Outgoing e-mail. A failure is recorded and retried; it never undoes or delays an action."""

import logging
import threading
from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.db import connection, transaction
from django.db.models import Q, QuerySet
from django.template.loader import render_to_string
from django.utils import timezone

from egtei_site.accounts.models import Letter, User

logger = logging.getLogger("egtei.mail")

# Longer than one attempt can take, so that two processes never send the same letter.
RETRY_AFTER = timedelta(minutes=5)
NO_SERVER = "No mail server is set up."


def queue(
    recipients: Iterable[User], subject: str, template: str, context: Mapping[str, Any]
) -> None:
    """Store the letters in the caller's transaction, and send them once it has committed."""
    body, failure = _body(template, context), "" if settings.MAIL_IS_SET_UP else NO_SERVER
    Letter.objects.bulk_create(
        Letter(recipient=user.email, subject=_subject(subject), body=body, failure=failure)
        for user in recipients
    )
    transaction.on_commit(start_delivery, robust=True)


def send_now(recipient: User, subject: str, template: str, context: Mapping[str, Any]) -> bool:
    """For a letter with a secret link, which must not be stored. Tells whether it went."""
    if not settings.MAIL_IS_SET_UP:
        return False
    return not _send(recipient.email, _subject(subject), _body(template, context))


def failed() -> QuerySet[Letter]:
    return Letter.objects.filter(sent_at=None).exclude(failure="")


def retry() -> None:
    failed().update(tried_at=None, failure="")
    start_delivery()


def discard_unsent() -> int:
    return failed().delete()[0]


def start_delivery() -> None:
    if not settings.MAIL_IS_SET_UP:
        return
    if settings.MAIL_IN_BACKGROUND:
        threading.Thread(target=_deliver_and_disconnect, daemon=True).start()
    else:
        deliver()


def deliver() -> None:
    due = Q(tried_at=None) | Q(tried_at__lt=timezone.now() - RETRY_AFTER)
    waiting = Letter.objects.filter(due, sent_at=None)
    # What piled up without a server is stale by now; the secretariat can send or discard it.
    for letter in waiting.exclude(failure=NO_SERVER).order_by("id"):
        if waiting.filter(pk=letter.pk).update(tried_at=timezone.now(), failure=""):
            failure = _send(letter.recipient, letter.subject, letter.body)
            sent_at = None if failure else timezone.now()
            Letter.objects.filter(pk=letter.pk).update(sent_at=sent_at, failure=failure)


def _deliver_and_disconnect() -> None:
    try:
        deliver()
    finally:
        connection.close()


def _send(recipient: str, subject: str, body: str) -> str:
    """Returns what went wrong, or ""."""
    try:
        send_mail(subject, body, None, [recipient])
    # Whatever a mail backend raises, the action that caused the letter stands.
    except Exception as error:
        logger.warning("Mail to %s failed: %r", recipient, error)
        return (str(error) or type(error).__name__)[:300]
    return ""


def _subject(text: str) -> str:
    printable = "".join(char if char.isprintable() else " " for char in text)
    return f"[EGTEI] {' '.join(printable.split())}"[:300]


def _body(template: str, context: Mapping[str, Any]) -> str:
    return render_to_string(f"mail/{template}.txt", {**context, "site": settings.SITE_URL}).strip()
