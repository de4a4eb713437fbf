"""Gives up on a PostgreSQL server that has stopped answering.

A frozen server's kernel still acknowledges packets, and the server runs no timer of its own, so
neither TCP's timeouts nor statement_timeout would ever fire. Only the client can count the time.
"""

import time
from collections.abc import Generator
from typing import Any

from django.db.backends.signals import connection_created

SECONDS = 15


def limit_waiting() -> None:
    """For a process that serves pages. A migration or a backup may take as long as it needs."""
    connection_created.connect(_limit)


def _limit(connection: Any, **_signal: Any) -> None:
    if connection.vendor == "postgresql":
        line, wait = connection.connection, connection.connection.wait
        line.wait = lambda steps, *args, **kwargs: wait(_until_late(steps, line), *args, **kwargs)


def _until_late(steps: Generator[Any, Any, Any], line: Any) -> Generator[Any, Any, Any]:
    """psycopg resumes these steps whenever the socket is ready, and ten times a second anyway."""
    deadline, ready = time.monotonic() + SECONDS, None
    while True:
        try:
            wanted = steps.send(ready)
        except StopIteration as done:
            return done.value
        if time.monotonic() > deadline and not ready:
            line.close()
            raise line.OperationalError(f"The database has not answered for {SECONDS} seconds.")
        ready = yield wanted
