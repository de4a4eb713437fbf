"""Outgoing e-mail. A failure is recorded and retried; it never undoes or delays an action."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from egtei_site.accounts.models import Letter, User
from egtei_site.mail import letters, worker


def queue(
    recipients: Iterable[User], subject: letters.Subject, template: str, context: Mapping[str, Any]
) -> None:
    """Store the letters in the caller's transaction, and send them once it has committed."""
    letters.store(recipients, subject, template, context)
    transaction.on_commit(start_delivery, robust=True)


def failed() -> QuerySet[Letter]:
    """The unsent letters that were refused, or whose sender died while sending them."""
    is_cut_off = Q(is_being_sent=True, due_at__lte=timezone.now())
    return Letter.objects.filter(
        is_cut_off | (Q(is_being_sent=False) & ~Q(failure="")), sent_at=None
    )


def retry() -> None:
    failed().update(due_at=timezone.now(), attempts=0, failure="", is_being_sent=False)
    start_delivery()


def discard_unsent(only: int | None = None) -> int:
    return (failed() if only is None else failed().filter(pk=only)).delete()[0]


def start_delivery() -> None:
    if settings.MAIL_IS_SET_UP:
        worker.wake()
