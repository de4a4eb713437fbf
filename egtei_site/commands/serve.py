"""`egtei demo` and `egtei serve`."""

import argparse
import os
from collections.abc import Callable

from egtei_site.commands import Commands, start_django
from egtei_site.errors import RefusedError

LOOPBACK = "127.0.0.1"


def add_to(commands: Commands) -> None:
    trial = commands.add_parser("demo", help="try the site on this machine, with invented figures")
    trial.set_defaults(run=run_demo, host=LOOPBACK)
    real = commands.add_parser(
        "serve", help="migrate, load the sectors and run the production server"
    )
    real.add_argument(
        "--host", default=LOOPBACK, help="address to listen on (default: %(default)s)"
    )
    real.add_argument(
        "--workers", type=_between(1, 64), default=2, help="processes (default: %(default)s)"
    )
    real.set_defaults(run=run_serve)
    for parser in (trial, real):
        parser.add_argument(
            "--port", type=_between(1, 65535), default=8000, help="(default: %(default)s)"
        )


def _between(low: int, high: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not low <= int(text) <= high:
            raise argparse.ArgumentTypeError(f"must be from {low} to {high}")
        return int(text)

    return number


def run_demo(options: argparse.Namespace) -> int:
    # The sign-ins are public and the addresses invented: stay on this machine, and mail nobody.
    os.environ.update(EGTEI_URL=f"http://{LOOPBACK}:{options.port}", EGTEI_MAIL_URL="")
    os.environ.setdefault("EGTEI_LOG_LEVEL", "WARNING")
    start_django()
    from django.conf import settings

    from egtei_site.operations import installation, servers
    from questionnaires.services import demo

    if installation.holds_data() and not installation.is_demonstration():
        raise RefusedError(
            "This database holds real data, so the demonstration leaves it alone. Set "
            "EGTEI_DATA_DIR to another folder, and leave DATABASE_URL unset."
        )
    with servers.listen(options.host, options.port) as listener:
        installation.prepare()
        demo.fill()
        print(
            f"\nThe EGTEI demonstration is at {settings.SITE_URL}/\n\n"
            f"  National expert   {demo.EXPERT:<24}  password: {demo.PASSWORD}\n"
            f"  Secretariat       {demo.SECRETARIAT:<24}  password: {demo.PASSWORD}\n\n"
            f"Its figures are invented. What you enter is kept in {settings.DATA_DIR}.\n"
            "Press Ctrl+C to stop.",
            flush=True,
        )
        servers.run_threads(listener)
    return 0


def run_serve(options: argparse.Namespace) -> int:
    os.environ["EGTEI_URL"] = os.environ.get("EGTEI_URL") or f"http://{LOOPBACK}:{options.port}"
    start_django()
    from django.conf import settings

    from egtei_site.accounts.models import User
    from egtei_site.operations import installation, servers

    refuse_demonstration()
    with servers.listen(options.host, options.port) as listener:
        installation.prepare()
        print(f"EGTEI serves {settings.SITE_URL}/ on {options.host}:{options.port}.", flush=True)
        if not User.objects.secretariat().exists():
            print("Make the first account with: egtei create-secretariat EMAIL", flush=True)
        servers.run_processes(listener, options.workers)
    return 0


def refuse_demonstration() -> None:
    from egtei_site.operations import installation

    if installation.is_demonstration():
        raise RefusedError(
            "This database is a demonstration, whose passwords are public. Set EGTEI_DATA_DIR to "
            "another folder for a real site."
        )
