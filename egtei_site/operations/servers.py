"""The two web servers: Gunicorn's processes for production, Waitress's threads where those lack."""

import gc
import socket
import sys
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connections
from django.urls import get_resolver

from egtei_site import request_bodies
from egtei_site.errors import RefusedError
from egtei_site.mail import worker
from egtei_site.operations import database_timeout, housekeeping

THREADS = 4


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=2048
        )
    except OSError as error:
        reason = (error.strerror or "").partition(" (")[0]
        raise RefusedError(
            f"Cannot listen on {host}:{port}: {reason}. Choose another --port."
        ) from error


def freeze_loaded_code() -> None:
    """Load all code, and take it out of the garbage collector's sight.

    Left to itself, the collector walks it again whenever a page makes many objects, which takes as
    long as a round's sums do.
    """
    get_resolver().reverse_dict  # noqa: B018
    gc.freeze()
    gc.set_threshold(200_000)


def start_background_work() -> None:
    worker.start()
    housekeeping.start()


def run_threads(listener: socket.socket) -> None:
    import waitress

    database_timeout.limit_waiting()
    freeze_loaded_code()
    start_background_work()
    waitress.serve(
        get_wsgi_application(),
        sockets=[listener],
        threads=THREADS * 2,
        clear_untrusted_proxy_headers=not settings.SECURE_PROXY_SSL_HEADER,
    )


def run_processes(listener: socket.socket, workers: int) -> None:
    if sys.platform == "win32":
        return run_threads(listener)
    from gunicorn.app.base import BaseApplication

    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "worker_class": "gthread",
        "threads": THREADS,
        "timeout": 120,
        "graceful_timeout": 20,
        "loglevel": "warning",
        "post_worker_init": lambda _worker: start_background_work(),
        # Nothing here needs it, and two sites of one system account would share its path.
        "control_socket_disable": True,
    }

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name in options.keys() & self.cfg.settings.keys():
                self.cfg.set(name, options[name])

        def load(self) -> Any:
            return application

    # Import everything once before the fork, and share no connection across it.
    application = request_bodies.measuring_chunks(get_wsgi_application())
    freeze_loaded_code()
    connections.close_all()
    database_timeout.limit_waiting()
    Server().run()
    return None
