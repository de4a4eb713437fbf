"""A thread in each server process that clears away what has expired."""

import logging
import threading
import time
from datetime import timedelta

from django.contrib.sessions.backends.db import SessionStore
from django.db import Error, connection
from django.utils import timezone

from egtei_site.accounts.models import ResetRequest
from questionnaires.models import UploadBatch

logger = logging.getLogger("egtei.housekeeping")

SECONDS_BETWEEN_TIDYING = 3600


def start() -> None:
    threading.Thread(target=_work, name="housekeeping", daemon=True).start()


def tidy() -> None:
    """Delete expired sessions, and the upload batches and reset requests of over a day ago."""
    yesterday = timezone.now() - timedelta(days=1)
    SessionStore.clear_expired()
    UploadBatch.objects.filter(created_at__lt=yesterday).delete()
    ResetRequest.objects.filter(at__lt=yesterday).delete()


def _work() -> None:
    while True:
        try:
            tidy()
        except Error as error:
            logger.warning("Housekeeping waits for the database: %s", error)
        finally:
            connection.close()
        time.sleep(SECONDS_BETWEEN_TIDYING)
