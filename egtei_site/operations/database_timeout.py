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
    """Turn the timeout on, in a process that serves pages. A backup takes as long as it needs."""
    connection_created.connect(_limit)


def _limit(connection: Any, **_signal: Any) -> None:
    if connection.vendor == "postgresql":
        psycopg_connection = connection.connection
        wait = psycopg_connection.wait
        psycopg_connection.wait = lambda steps, *args, **kwargs: wait(
            _until_late(steps, psycopg_connection), *args, **kwargs
        )


def _until_late(
    steps: Generator[Any, Any, Any], psycopg_connection: Any
) -> Generator[Any, Any, Any]:
    """psycopg resumes these steps whenever the socket is ready, and ten times a second anyway."""
    deadline = time.monotonic() + SECONDS
    ready = None
    while True:
        try:
            wanted = steps.send(ready)
        except StopIteration as done:
            return done.value
        if time.monotonic() > deadline and not ready:
            psycopg_connection.close()
            raise psycopg_connection.OperationalError(
                f"The database has not answered for {SECONDS} seconds."
            )
        ready = yield wanted
