"""`make bench`: each piece of work beside its yardstick, in one run."""

import os
import platform
import tempfile
from pathlib import Path

from tests.scripts import own_site

with tempfile.TemporaryDirectory() as folder:
    site = own_site.start_site({"EGTEI_DATA_DIR": folder})
    from tests.scripts.benchmarks import pairs

    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, SQLite\n")
    print("| Work | Time | Beside | Time | Ratio | Target | Met |\n|---|---|---|---|---|---|---|")
    for row in pairs.measure(site, Path(folder)):
        print(row, flush=True)
