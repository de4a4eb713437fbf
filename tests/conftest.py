"""The options, the order of the tests and the fixtures that all folders share."""

import gc

import pytest
from hypothesis import settings

from tests.support import pseudo, world
from tests.support.tools import LibreOffice

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# These start first, so that no worker is left alone with one of them at the end.
SLOW_FILES = (
    "test_accessibility",
    "test_formulas",
    "test_installation",
    "test_main_job",
    "test_real_size",
)


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    yield
    items.sort(key=lambda item: item.path.stem not in SLOW_FILES)
    # The collector would otherwise walk every imported module again and again.
    gc.freeze()


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that would be skipped")
    parser.addoption("--full-size", action="store_true", help="also run a round at its real size")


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
