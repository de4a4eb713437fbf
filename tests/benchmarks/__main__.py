"""`make bench`: each piece of work beside its yardstick, in one run."""

import os
import platform
import tempfile
from pathlib import Path

from tests.support import scripts

with tempfile.TemporaryDirectory() as folder:
    site = scripts.start_site({"EGTEI_DATA_DIR": folder})
    from tests.benchmarks import pairs

    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, SQLite\n")
    print("| Work | Time | Beside | Time | Ratio | Target | Met |\n|---|---|---|---|---|---|---|")
    for row in pairs.measure(site, Path(folder)):
        print(row, flush=True)
