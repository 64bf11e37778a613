"""The whole model of one typical day as a single PuLP problem, as the paper states it.

It is there to be read, written out and extended, and the search is tested against it. It shares
the route figures and the geometry with the product, and nothing with the search. `variables` has
the unknowns, `rules` and `costs` one function for each family of equations, and `run` solves it.
"""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import pulp

from tcl_core.faults import Fault, InputError
from tcl_core.files import write_safely
from tcl_core.reference.costs import COSTS
from tcl_core.reference.rules import RULES
from tcl_core.reference.variables import ReferenceModel
from tcl_core.site import Site

_WRITERS = {".lp": pulp.LpProblem.writeLP, ".mps": pulp.LpProblem.writeMPS}


def reference_model(site: Site, checkpoint: Callable[[], None] = lambda: None) -> ReferenceModel:
    """Build the MILP of `site`. `checkpoint` is called often, and may raise to abandon that."""
    if site.programme:
        cause = "The single MILP models one typical day, and this site has a Programme."
        raise InputError([Fault("", "", cause, "Use the search, or give Demand rows instead.")])
    model = ReferenceModel(site, checkpoint)
    for rule in RULES:
        model.family = rule.__name__
        rule(model)
    parts = []
    for cost in COSTS:
        model.family = cost.__name__
        parts.append(cost(model))
    model.problem.setObjective(pulp.lpSum(parts))  # (36), (37)
    return model


def write_model(site: Site, path: str | Path) -> None:
    """Write the MILP of `site` as an .lp or .mps file, for any solver."""
    if (suffix := Path(path).suffix.lower()) not in _WRITERS:
        cause = f"{path} is no name for a model."
        raise InputError([Fault("", "", cause, "End it in .lp or .mps.")])
    problem = reference_model(site).problem
    with TemporaryDirectory() as folder:
        _WRITERS[suffix](problem, str(written := Path(folder, "model")))
        write_safely(path, written.read_bytes())
