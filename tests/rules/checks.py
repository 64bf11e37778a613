"""Puts one question to the audit, the search and the paper's MILP.

The search is asked directly, as `solve` could answer from the checks that run before it.
"""

from pytest import approx

from tcl_core.auditing import audit
from tcl_core.reference.run import solve_reference
from tcl_core.solver.choices import Choices
from tcl_core.solver.layout import Layout
from tcl_core.solver.lifts.formulation import LiftModel
from tcl_core.solver.lifts.hauls import Hauls
from tcl_core.solver.machinery import backend
from tcl_core.solver.search import probe
from tests.sites import plan

# The best plans of `one_crane` and `two_cranes`.
USUAL = plan(("L", "S", "D", 2, 10), L="T")
BOTH_LIFTS = (("West", "S", "D", 2, 10), ("East", "S2", "D2", 2, 10))
PAIR = plan(*BOTH_LIFTS, West="Low", East="High")
LEVEL = plan(*BOTH_LIFTS, West="Low", East="Low")


def broken(site, given=USUAL):
    return {violation.rule for violation in audit(site, given).violations}


def best(site, objective=None):
    """The audit of the proven best plan, on whose cost all must agree."""
    outcome = probe(site, 30, gap=0)
    assert outcome.status == "optimal"
    found = audit(site, outcome.plan)
    assert found.keeps_planned_rules
    others = (lifts_optimum(site, outcome.plan.cranes), solve_reference(site, 0).objective)
    for figure in (outcome.objective, outcome.bound, *others):
        assert figure == approx(found.objective, abs=0.01)
    if objective is not None:
        assert found.objective == approx(objective, abs=0.01)
    return found


def lifts_optimum(site, cranes):
    """By the search's MILP for one layout, which it may never need on so small a site."""
    model = LiftModel(Hauls(Layout.of_cranes(Choices(site), cranes)))
    return backend.run(model, backend.Request()).objective


def costs(site, total, given=USUAL):
    """`given` keeps every rule and costs `total`, and no plan is cheaper."""
    assert broken(site, given) == set()
    assert audit(site, given).total_cost == approx(total)
    return best(site, total)


def allowed(site, given=USUAL):
    assert broken(site, given) == set()
    assert best(site).objective <= audit(site, given).objective + 0.01


def ruled_out(site, rule, given=USUAL):
    """`given` breaks this one rule, and no plan gets round it."""
    assert broken(site, given) == {rule}
    assert probe(site, 30, gap=0).status == "infeasible"
    assert solve_reference(site, 0).status == "infeasible"


def avoided(site, rule, total, given=USUAL):
    """`given` breaks this one rule, and keeping it costs `total`."""
    assert broken(site, given) == {rule}
    assert audit(site, given).total_cost < total
    return best(site, total)


def layout(found):
    return {crane.location: crane.type for crane in found.cranes}
