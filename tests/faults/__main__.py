"""`make faults`: a crowd, then kills, against a real server on loopback.

It runs on SQLite, on a PostgreSQL server of its own, which it kills too, or in a scratch database
on the one that is given.
"""

import argparse
import contextlib
import tempfile

from tests.support import postgres, scripts
from tests.support.installation import Installation, scratch_database

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--postgres", metavar="URL", nargs="?", const="own")
options = parser.parse_args()

with contextlib.ExitStack() as stack:
    variables, cluster = {}, None
    if options.postgres == "own":
        cluster = stack.enter_context(postgres.running())
        variables["DATABASE_URL"] = cluster.url
    elif options.postgres:
        variables["DATABASE_URL"] = stack.enter_context(scratch_database(options.postgres))
    server = Installation(stack.enter_context(tempfile.TemporaryDirectory()), **variables)
    site = scripts.start_site(variables | {"EGTEI_DATA_DIR": server.environment["EGTEI_DATA_DIR"]})
    from tests.faults import crowd, kills

    print("PostgreSQL" if options.postgres else "SQLite", flush=True)
    for trial in (crowd, kills):
        print(" ", trial.run(site, server), flush=True)
    assert " ERROR " not in server.log, server.log[server.log.index(" ERROR ") :][:3000]
    if cluster:
        print(" ", kills.run_on_database(site, server, cluster), flush=True)
