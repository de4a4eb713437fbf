"""The outside programs that some tests need. A test skips where one is absent."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

# Without this, LibreOffice trusts the results stored in a file.
_ALWAYS_RECALCULATE = """<?xml version="1.0"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"""


def program(title, *names):
    return next(filter(None, map(shutil.which, names)), None) or pytest.skip(
        f"{title} is not installed"
    )


def chromium():
    """The headless shell is the same engine without a window's cost."""
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    return program("Chromium", *names)


def postgres_url():
    """A server on which the tests may create databases."""
    url = os.environ.get("TEST_POSTGRES_URL") or os.environ.get("DATABASE_URL", "")
    if not url.startswith("postgres"):
        pytest.skip("PostgreSQL is not set up: give TEST_POSTGRES_URL")
    return url


class LibreOffice:
    def __init__(self, folder):
        self.program, self.folder = program("LibreOffice", "soffice", "libreoffice"), Path(folder)
        settings = self.folder / "profile" / "user" / "registrymodifications.xcu"
        settings.parent.mkdir(parents=True)
        settings.write_text(_ALWAYS_RECALCULATE)

    def save_again(self, contents, suffix="xlsx"):
        """Open, recalculate and save workbooks, all in one call."""
        work = Path(tempfile.mkdtemp(dir=self.folder))
        paths = [work / f"{index}.xlsx" for index in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content)
        profile = f"-env:UserInstallation={(self.folder / 'profile').as_uri()}"
        options = ["--headless", "--convert-to", suffix, "--outdir", work / "out"]
        subprocess.run(
            [self.program, profile, *options, *paths], check=True, capture_output=True, timeout=900
        )
        return [(work / "out" / f"{path.stem}.{suffix}").read_bytes() for path in paths]
