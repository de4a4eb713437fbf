"""Sends the letters that are due. Any number of processes may do so at once."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from email.charset import QP, Charset
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import Error, connection
from django.db.models import F, QuerySet
from django.utils import timezone

from egtei_site.accounts import links
from egtei_site.accounts.link_redaction import without_tokens
from egtei_site.accounts.models import Letter
from egtei_site.mail import smtp

logger = logging.getLogger("egtei.mail")

# A sender renews its hold on a letter. If the sender dies, the letter is due again after this.
HOLD = timedelta(minutes=1)
FIRST_PAUSE, LONGEST_PAUSE = timedelta(seconds=15), timedelta(hours=1)
MOST_ATTEMPTS = 128  # five days of them, as RFC 5321 asks
# Django would send UTF-8 as it is, without asking whether the server takes eight bits.
_SEVEN_BITS = Charset("utf-8")
_SEVEN_BITS.body_encoding = QP


def deliver() -> None:
    while letter := _due().order_by("due_at", "id").first():
        now = timezone.now()
        hold = {"due_at": now + HOLD, "is_being_sent": True, "attempts": F("attempts") + 1}
        if _due().filter(pk=letter.pk).update(tried_at=now, **hold):
            with _holding(letter):
                _send(letter)


def _due() -> QuerySet[Letter]:
    return Letter.objects.filter(due_at__lte=timezone.now())


@contextmanager
def _holding(letter: Letter) -> Iterator[None]:
    """Keep other processes from taking the letter while this one sends it."""
    done = threading.Event()

    def renew() -> None:
        while not done.wait(HOLD.total_seconds() / 6):
            with suppress(Error):
                held = Letter.objects.filter(pk=letter.pk, is_being_sent=True)
                held.update(due_at=timezone.now() + HOLD)
            connection.close()

    threading.Thread(target=renew, daemon=True).start()
    try:
        yield
    finally:
        done.set()


def _send(letter: Letter) -> None:
    stored = Letter.objects.filter(pk=letter.pk)
    body = letter.body
    # The same at every attempt, so that a mailbox can tell a second copy for what it is.
    host = urlsplit(settings.SITE_URL).hostname
    headers = {"Message-ID": f"<{letter.pk}.{letter.created_at.timestamp():.6f}@{host}>"}
    server = get_connection()
    try:
        if letter.link:
            if (url := links.for_letter(letter)) is None:
                stored.delete()
                return
            body = body.replace(links.PLACEHOLDER, url)
        server.open()
        message = EmailMessage(
            letter.subject, body, None, [letter.recipient], connection=server, headers=headers
        )
        if not body.isascii():
            message.encoding = _SEVEN_BITS
        message.send()
    except Error:
        raise
    # Whatever a mail backend raises, the other letters must still go.
    except Exception as error:
        _failed(letter, error)
    else:
        if letter.link:
            stored.delete()
        else:
            stored.update(sent_at=timezone.now(), due_at=None, is_being_sent=False, failure="")
    finally:
        # The letter's fate is known by now, however the server takes its leave.
        with suppress(OSError):
            server.close()


def _failed(letter: Letter, error: Exception) -> None:
    reason = without_tokens(" ".join(smtp.in_words(error).replace("\x00", "").split()))
    logger.warning("Mail to %s failed: %s", letter.recipient, reason)
    pause = min(FIRST_PAUSE * 2 ** min(letter.attempts, 10), LONGEST_PAUSE)
    is_over = smtp.is_permanent(error) or letter.attempts + 1 >= MOST_ATTEMPTS
    due_at = None if is_over else timezone.now() + pause
    Letter.objects.filter(pk=letter.pk).update(
        failure=reason[:300], due_at=due_at, is_being_sent=False
    )
