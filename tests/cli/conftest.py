"""A folder with a small workbook in it, and the command run in this process."""

import json
from typing import NamedTuple

import pytest

from tcl_core import Project, Scenario
from tcl_core.cli import main
from tcl_core.workbook import workbook_bytes
from tests.sites import two_cranes

SCENARIOS = (
    Scenario("Safety off", {"safety_rules": False}),
    Scenario("Too soon", {"latest_finish": 8}),
)


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=pytest.fail)

    @property
    def words(self):
        """The output, however its lines were wrapped."""
        return " ".join(self.out.split())


@pytest.fixture(scope="session")
def workbook():
    return workbook_bytes(Project(two_cranes(currency="$"), SCENARIOS))


@pytest.fixture
def folder(tmp_path, monkeypatch, workbook):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "site.xlsx").write_bytes(workbook)
    return tmp_path


@pytest.fixture
def run(folder, capfd):
    def run(*arguments):
        try:
            status = main(arguments)
        except SystemExit as ended:
            status = ended.code
        ran = Ran(status, *capfd.readouterr())
        assert "Traceback" not in ran.err
        return ran

    return run
