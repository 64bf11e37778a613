"""The solvers reached through PuLP. A stand-in plays Gurobi and CPLEX, which CI lacks."""

import json
import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pulp
import pytest

from tcl_core import InputError, Project, write_workbook
from tcl_core.solver.machinery import backend, pulp_solvers
from tcl_core.solver.machinery.backend import Problem, Request, run
from tests.solver.exhaustive import crowded_site


def installed(*names):
    here = backend.available_solvers()
    return [
        pytest.param(name, marks=pytest.mark.skipif(name not in here, reason="not installed"))
        for name in names
    ]


def cheapest_two(count=3):
    """Two of the items that cost 1, 2, 3..., on top of 10: the optimum is 13."""
    problem = Problem()
    problem.constant = 10
    problem.at_least([(problem.binary("item", cost + 1), 1) for cost in range(count)], 2)
    return problem


def hard_to_prove():
    """A market split: any choice is a plan, but no solver proves the best one in seconds."""
    problem, draw = Problem(), random.Random(1)
    items = [problem.binary("item") for _ in range(60)]
    for _ in range(7):
        terms = [(item, draw.randrange(100)) for item in items]
        misses = [(problem.variable("miss", 6000, cost=1), sign) for sign in (1, -1)]
        problem.exactly([*terms, *misses], sum(weight for _, weight in terms) // 2)
    return problem


@pytest.mark.parametrize("solver", installed("CBC", "Gurobi", "CPLEX"))
def test_a_temporary_folder_with_a_space(solver, tmp_path, monkeypatch):
    folder = tmp_path / "Jörg van Dam"
    folder.mkdir()
    for name in ("TMPDIR", "TMP", "TEMP"):
        monkeypatch.setenv(name, str(folder))
    monkeypatch.setattr(tempfile, "tempdir", None)
    answer = run(cheapest_two(), Request(solver=solver))
    assert (answer.finished, answer.objective, answer.bound) == (True, 13, 13)
    assert run(cheapest_two(), Request(solver=solver, cutoff=12)).values is None
    assert list(folder.iterdir()) == []


@pytest.mark.parametrize("solver", installed("CBC", "Gurobi", "CPLEX"))
def test_a_plan_is_kept_at_the_time_limit_and_proves_nothing(solver):
    answer = run(hard_to_prove(), Request(solver=solver, seconds=1))
    assert (answer.finished, answer.bound) == (False, -math.inf)
    assert answer.objective == pytest.approx(
        sum(value for name, value in answer.values.items() if name.startswith("miss"))
    )


@pytest.mark.parametrize("solver", installed("Gurobi", "CPLEX"))
def test_no_banner_spoils_the_json(solver, tmp_path):
    write_workbook(Project(crowded_site(0)), tmp_path / "site.xlsx")
    command = [sys.executable, "-m", "tcl_core", "solve", tmp_path / "site.xlsx", "--json"]
    command += ["--solver", solver, "--gap", "0"]
    printed = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True).stdout
    assert json.loads(printed)["status"] == "optimal"


class StandIn(pulp.LpSolver):
    """Behaves as PuLP's interface to Gurobi does at a time limit."""

    def __init__(self, solutions=1, error=None):
        super().__init__()
        self.solutions, self.error, self.closed = solutions, error, False

    def made_with(self, interface, **options):
        self.given = options
        return self

    def actualSolve(self, model):
        if not self.given.get("manageEnv"):
            print("Restricted license - for non-production use only")
        if self.error:
            raise self.error
        model.solverModel = SimpleNamespace(SolCount=self.solutions)
        if self.solutions:
            model.assignVarsVals({variable.name: 1 for variable in model.variables()})
        model.assignStatus(pulp.LpStatusNotSolved)
        return model.status

    def close(self):
        self.closed = True


@pytest.fixture
def run_by(monkeypatch):
    def run_by(stand_in, name="Gurobi", interface="GUROBI"):
        monkeypatch.setattr(backend, "interface_of", lambda _: interface)
        monkeypatch.setattr(pulp_solvers, "_solver", stand_in.made_with)
        return run(cheapest_two(), Request(solver=name))

    return run_by


@pytest.mark.parametrize(("solutions", "objective"), [(1, 16), (0, math.inf)])
def test_gurobi_is_silent_and_keeps_what_it_found(run_by, capsys, solutions, objective):
    gurobi = StandIn(solutions)
    answer = run_by(gurobi)
    assert (answer.objective, answer.finished, answer.bound) == (objective, False, -math.inf)
    assert (capsys.readouterr().out, gurobi.closed, gurobi.given["MIPGap"]) == ("", True, 0)


@pytest.mark.parametrize(
    ("name", "interface", "words"),
    [
        ("Gurobi", "GUROBI", "Model too large for size-limited license; visit"),
        (
            "CPLEX",
            "CPLEX_PY",
            "CPLEX Error  1016: Community Edition. Problem size limits exceeded.",
        ),
    ],
)
def test_a_licence_that_refuses_the_size_is_named_with_a_remedy(run_by, name, interface, words):
    with pytest.raises(InputError, match=f"size-limited {name} licence.*Choose the solver HiGHS"):
        run_by(StandIn(error=RuntimeError(words)), name, interface)


def test_another_failure_is_not_blamed_on_the_licence(run_by):
    with pytest.raises(MemoryError):
        run_by(StandIn(error=MemoryError()))


def test_a_solver_that_is_a_program_is_given_no_path_with_a_space(run_by):
    program = StandIn()
    program.tmpDir = "C:\\Users\\Jörg van Dam\\Temp"
    run_by(program, "CPLEX", "CPLEX_CMD")
    assert program.tmpDir == ""
