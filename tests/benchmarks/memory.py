"""Opens pages in a fresh process, as one server worker would, and prints its peak memory in MB."""

import re
import sys
from pathlib import Path

from django.test import Client

from egtei_site.commands import start_django

start_django()
session, *addresses = sys.argv[1:]
client = Client(headers={"host": "localhost"})
client.cookies["sessionid"] = session
for address in addresses:
    assert client.get(address).status_code == 200
# Not getrusage: a child inherits that figure from the process that started it.
print(int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) // 1024)
