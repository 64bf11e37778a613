import os

import pytest

from tcl_core.project import Project
from tcl_core.workbook import write_workbook
from tests.sites import one_crane


def _unavailable(reason):
    if os.environ.get("REQUIRE_BROWSER") == "1":
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="package")
def browser():
    try:
        from tests.browser import driver
    except ImportError:
        _unavailable("Playwright is not installed.")
    if not driver.find_chromium():
        _unavailable("No Chromium on PATH. Install one, or name it in the CHROMIUM variable.")
    with driver.chromium() as started:
        yield started


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    """The address and the log of a dashboard that opens on a tiny site, to spare solving Munich."""
    from tests.browser.driver import dashboard_server

    folder = tmp_path_factory.mktemp("server")
    write_workbook(Project(one_crane(project="First site", currency="$")), folder / "first.xlsx")
    with dashboard_server(folder / "log", folder / "first.xlsx", "tests.browser.launch") as url:
        yield url, folder / "log"


@pytest.fixture
def user(browser, server):
    from tests.browser.user import User

    url, log = server
    logged = len(log.read_text())
    person = User(browser, url)
    yield person
    person.page.close()
    assert person.foreign_requests == []
    assert person.script_errors == []
    assert "Traceback" not in log.read_text()[logged:]


@pytest.fixture
def expect(browser):
    from playwright.sync_api import expect

    return expect


@pytest.fixture
def workbook(tmp_path):
    def write(site, *scenarios, name="site.xlsx", **more):
        write_workbook(Project(site, scenarios, **more), tmp_path / name)
        return tmp_path / name

    return write
