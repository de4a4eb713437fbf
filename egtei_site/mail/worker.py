"""A thread in each server process that sends mail and clears away what has expired."""

import logging
import threading
import time
from datetime import timedelta

from django.conf import settings
from django.contrib.sessions.backends.db import SessionStore
from django.db import Error, close_old_connections
from django.utils import timezone

from egtei_site.accounts.models import ResetRequest
from egtei_site.mail import delivery, password_resets
from questionnaires.models import Pile

logger = logging.getLogger("egtei.caretaker")

SECONDS_BETWEEN_ROUNDS, SECONDS_BETWEEN_TIDYING = 5, 3600
_NAME = "caretaker"
_called, _starting = threading.Event(), threading.Lock()


def start() -> None:
    """Does nothing where the thread runs already. Tests do its work at once instead."""
    if not settings.MAIL_IN_BACKGROUND:
        send_mail()
        return
    with _starting:
        if not any(thread.name == _NAME for thread in threading.enumerate()):
            threading.Thread(target=_work, name=_NAME, daemon=True).start()


def wake() -> None:
    start()
    _called.set()


def send_mail() -> None:
    if settings.MAIL_IS_SET_UP:
        password_resets.answer()
        delivery.deliver()


def tidy() -> None:
    SessionStore.clear_expired()
    Pile.objects.filter(created_at__lt=timezone.now() - timedelta(days=1)).delete()
    ResetRequest.objects.filter(at__lt=timezone.now() - timedelta(days=1)).delete()


def _work() -> None:
    tidy_at = time.monotonic()
    while True:
        _called.clear()
        try:
            close_old_connections()
            if time.monotonic() >= tidy_at:
                tidy()
                tidy_at = time.monotonic() + SECONDS_BETWEEN_TIDYING
            send_mail()
        except Error as error:
            logger.warning("Mail and housekeeping wait for the database: %s", error)
        # Nothing may end this thread, or mail would stop until the next restart.
        except Exception:
            logger.exception("Mail and housekeeping failed, and will be tried again.")
        _called.wait(SECONDS_BETWEEN_ROUNDS)
