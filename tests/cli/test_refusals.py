"""Bad input: every fault at once, exit status 2, before any solve, and nothing lost."""

import socket

import openpyxl
import pytest

from tcl_core import read_workbook, solving
from tcl_core.solver.machinery import backend


@pytest.fixture
def refused(run, monkeypatch):
    def refused(*arguments):
        with monkeypatch.context() as patch:
            patch.delattr(solving, "solve")
            patch.delattr(solving, "compare")
            ran = run(*arguments)
        assert (ran.status, ran.out) == (2, "")
        return ran.err

    return refused


@pytest.mark.parametrize("command", ["check", "solve", "compare", "dashboard"])
def test_a_file_that_is_missing_or_no_workbook(refused, folder, command):
    (folder / "notes.xlsx").write_text("not a workbook")
    assert "1 fault" in refused(command, "notes.xlsx")
    assert "nowhere.xlsx" in refused(command, "nowhere.xlsx")


def test_faults_in_the_workbook_and_in_the_options_come_in_one_list(refused):
    book = openpyxl.load_workbook("site.xlsx")
    cell = next(c for row in book["Demand"].iter_rows() for c in row if c.value == "D2")
    cell.value = "D22"
    book.save("site.xlsx")
    told = refused("solve", "site.xlsx", "--json", "--set", "Pace=fast", "--out", "no/out.xlsx")
    assert "3 faults" in told
    assert f"Demand, {cell.coordinate}" in told
    assert "Did you mean D2?" in told


@pytest.mark.parametrize(
    ("option", "value", "told"),
    [
        ("--scenario", "Safty off", "Did you mean Safety off?"),
        ("--scenario", "?", "Base, Safety off and Too soon"),
        ("--set", "Pace", "="),
        ("--set", "Pace=-1", "more than 0"),
        ("--gap", "nan", "percentage"),
        ("--gap", "101", "percentage"),
        ("--time-limit", "0", "seconds"),
        ("--time-limit", "inf", "seconds"),
        ("--solver", "Abacus", "HiGHS"),
        ("--out", "result.csv", ".xlsx"),
        ("--out", ".", "folder"),
        ("--out", "no/result.xlsx", "no folder"),
        ("--report", "report.xlsx", ".html"),
        ("--dxf", "no/layout.dxf", "no folder"),
    ],
)
def test_a_wrong_option_is_named(refused, option, value, told):
    assert told in refused("solve", "site.xlsx", option, value)


def test_a_solver_that_is_not_installed(refused, monkeypatch):
    monkeypatch.setattr(backend, "interface_of", lambda name: None)
    assert "Gurobi is not installed" in refused("compare", "site.xlsx", "--solver", "gurobi")


def test_an_unknown_example_writes_nothing(refused, folder):
    assert "Did you mean munich?" in refused("template", "new.xlsx", "--example", "Munch")
    assert not (folder / "new.xlsx").exists()


def test_the_input_is_never_replaced_unasked_under_any_of_its_names(refused, run, folder):
    before = (folder / "site.xlsx").read_bytes()
    (folder / "twin.xlsx").hardlink_to(folder / "site.xlsx")
    for name in ("site.xlsx", str(folder / "site.xlsx"), "twin.xlsx"):
        assert "--force" in refused("solve", "site.xlsx", "--out", name)
    refused("compare", "site.xlsx", "--report", "site.xlsx", "--force")
    assert "--force" in refused("template", "site.xlsx")
    assert (folder / "site.xlsx").read_bytes() == before

    assert run("solve", "site.xlsx", "--out", "site.xlsx", "--force").status == 0
    assert len(read_workbook("site.xlsx").results) == 1


def test_a_port_that_is_taken(refused):
    with socket.create_server(("localhost", 0)) as taken:
        assert "in use" in refused("dashboard", "--port", str(taken.getsockname()[1]))
    assert "65535" in refused("dashboard", "--port", "70000")


def test_no_command_gives_the_usage(refused):
    assert "usage: crane-layout" in refused()
