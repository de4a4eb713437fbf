import pytest
from hypothesis import settings

from tests.support import world

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that would be skipped")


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
