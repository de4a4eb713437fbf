"""Opens a page once in a fresh process, as a server's worker would that has not seen its data."""

import json
import re
import statistics
import sys
import time
from pathlib import Path

from django.conf import settings
from django.test import Client

from egtei_site.commands import start_django

start_django()
settings.ROOT_URLCONF = "tests.scripts.benchmarks.urls"
from egtei_site.operations import servers  # noqa: E402 (it needs Django)

servers.freeze_loaded_code()
session, warm_up, address = sys.argv[1:]
client = Client(headers={"host": "localhost"})
client.cookies["sessionid"] = session


def seconds(address):
    start = time.perf_counter()
    assert client.get(address).status_code == 200
    return time.perf_counter() - start


seconds(warm_up)
empty = statistics.median(seconds("/empty/") for _ in range(50))
page = seconds(address)
# Not getrusage: a child inherits that figure from the process that started it.
peak = int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) // 1024
print(json.dumps({"page": page, "empty": empty, "megabytes": peak}))
