"""The options, the order of the tests and the fixtures that all folders share."""

import gc
import shutil

import pytest
from hypothesis import settings

from tests.support import pseudo, world
from tests.support.answers import DATA
from tests.support.installation import Installation
from tests.support.tools import LibreOffice

# As on the server. Otherwise the collector runs again and again while a page makes its objects.
gc.set_threshold(200_000)

settings.register_profile("all", max_examples=100, derandomize=True, deadline=None, database=None)
settings.register_profile("everyday", settings.get_profile("all"), max_examples=20)

# These start first, so that no worker is left alone with one of them at the end.
LONGEST_FILES = (
    "test_access",
    "test_accessibility",
    "test_backups",
    "test_formulas",
    "test_installation",
    "test_main_job",
    "test_real_size",
    "test_two_rounds",
)


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that would be skipped")
    parser.addoption(
        "--all",
        "--full-size",
        action="store_true",
        help="also run the tests marked slow, and all of Hypothesis's examples",
    )


def pytest_configure(config):
    settings.load_profile("all" if config.getoption("--all") else "everyday")


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        has_fixture = "db" in item.fixturenames or "transactional_db" in item.fixturenames
        if has_fixture or item.get_closest_marker("django_db"):
            item.add_marker("database")
    yield
    if not config.getoption("--all"):
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]
    items.sort(key=lambda item: item.path.stem not in LONGEST_FILES)
    # The collector would otherwise walk every imported module again and again.
    gc.freeze()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"Must not be skipped: {report.longrepr[-1]}"
    return report


@pytest.fixture
def site(db):
    """An open round with both sectors, the secretariat, and experts for France and Germany."""
    return world.Site()


@pytest.fixture
def committed_site(transactional_db):
    """The same, for tests in which other threads or `on_commit` must see the data."""
    return world.Site()


@pytest.fixture
def pseudo_language(monkeypatch):
    """The code of a language in which only unmarked text keeps its Latin letters."""
    pseudo.install(monkeypatch)
    return pseudo.CODE


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    return LibreOffice(tmp_path_factory.mktemp("libreoffice"))


@pytest.fixture(scope="session")
def _restored_once(tmp_path_factory):
    site = Installation(tmp_path_factory.mktemp("restored"))
    site.run("restore", DATA / "format-1" / "backup.zip")
    return site.folder / "data"


@pytest.fixture
def restored_folder(_restored_once, tmp_path):
    """A folder for an `Installation`, in which the first format's backup is already restored."""
    shutil.copytree(_restored_once, tmp_path / "data")
    return tmp_path
