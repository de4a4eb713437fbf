"""What the benchmark and the fault script share: a site of their own, outside pytest."""

import os

from egtei_site.commands import start_django


def start_site(variables):
    """Start Django with these settings, on an empty database. Returns the site."""
    for name in [name for name in os.environ if name.startswith(("EGTEI_", "DATABASE_URL"))]:
        del os.environ[name]
    os.environ.update(variables, EGTEI_LOG_LEVEL="WARNING")
    start_django()
    from egtei_site.operations import installation, servers
    from tests.support.world import Site

    installation.prepare()
    servers.freeze_loaded_code()
    return Site()


def session_of(user):
    """The cookies of a signed-in person, without the cost of hashing a password."""
    from tests.support.world import client_of

    return {"sessionid": client_of(user).cookies["sessionid"].value, "csrftoken": "a" * 32}
