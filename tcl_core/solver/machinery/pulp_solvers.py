"""CBC, Gurobi and CPLEX through PuLP, with the faults of its interfaces mended."""

import subprocess
import warnings
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import pulp

from tcl_core.faults import Fault, InputError

_TOO_LARGE = {"Gurobi": "size-limited license", "CPLEX": "Problem size limits exceeded"}


def is_installed(interface: str) -> bool:
    return bool(_solver(interface).available())


def solve(model: pulp.LpProblem, interface: str, seconds: float, gap: float) -> None:
    """Sets the model's statuses and values. Raises `InputError` if a licence refuses its size."""
    try:
        if interface == "GUROBI":
            _solve_by_gurobi(model, seconds, gap)
        elif interface in ("COIN_CMD", "PULP_CBC_CMD"):
            _solve_by_cbc(model, _solver(interface), seconds, gap)
        else:
            solver = _solver(interface, timeLimit=seconds, gapRel=gap)
            if " " in getattr(solver, "tmpDir", ""):  # PuLP splits its commands at spaces
                solver.tmpDir = ""  # the current folder
            model.solve(solver)
    except Exception as error:  # its class belongs to a library that may not be there
        name = next((name for name, words in _TOO_LARGE.items() if words in str(error)), None)
        if name is None:
            raise
        cause = f"This job is too large for the size-limited {name} licence on this computer."
        remedy = "Choose the solver HiGHS, which has no limit, or install a full licence."
        raise InputError([Fault("", "", cause, remedy)]) from error


def _solve_by_gurobi(model: pulp.LpProblem, seconds: float, gap: float) -> None:
    # An environment of its own prints no banner, and is not shared with other threads.
    # Given as gapRel, a gap of 0 would be left at Gurobi's default, and prove less than it claims.
    solver = _solver("GUROBI", timeLimit=seconds, MIPGap=gap, manageEnv=True)
    with closing(solver):
        model.solve(solver)
        if model.status == pulp.LpStatusNotSolved and model.solverModel.SolCount:
            model.sol_status = pulp.LpSolutionIntegerFeasible


def _solve_by_cbc(model: pulp.LpProblem, cbc: pulp.COIN_CMD, seconds: float, gap: float) -> None:
    """PuLP splits CBC's command at spaces, so CBC is run here, inside the folder of its files."""
    with TemporaryDirectory(prefix="crane-layout-", ignore_cleanup_errors=True) as folder:
        variables, columns, rows, _ = model.writeMPS(Path(folder, "model.mps"), rename=True)
        options = f"-sec {seconds} -ratio {gap} -timeMode elapsed -solve -solution plan.txt"
        subprocess.run(
            [Path(cbc.executable(cbc.path)).absolute(), "model.mps", *options.split()],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=True,
        )
        status, values, *_, solution_status = cbc.readsol_MPS(
            Path(folder, "plan.txt"), model, variables, columns, rows
        )
    model.assignVarsVals(values)
    model.assignStatus(status, solution_status)


def _solver(interface: str, **options: object) -> pulp.LpSolver:
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        return pulp.getSolver(interface, msg=False, **options)
