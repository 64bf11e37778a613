import math
import threading

import pytest

from tcl_core.auditing import audit
from tcl_core.faults import InputError
from tcl_core.refine import refine
from tcl_core.refine.moving import ROOM, Ground
from tcl_core.rows import BOUNDARY, BUILDING, CraneTerms, Location, RouteRule, SupplyPoint
from tcl_core.scenario import CellChange, Scenario
from tcl_core.site import FixedCrane
from tcl_core.solver.search import probe
from tcl_core.solving import solve
from tests.presentation.results import without_plan
from tests.sites import box, crane_type, one_crane, random_question


def refined(site, scenario=None, **options):
    return refine(site, solve(site, scenario, runners_up=0), **options)


def test_a_move_that_lets_a_smaller_crane_reach_is_found():
    # D is 20 m from L, and 15 m from a point 5 m north of it.
    site = one_crane(crane_types=[crane_type(), crane_type("Short", jib=16, fixed_cost=400)])
    found = refined(site)
    assert found.before.plan.cranes[0].type == "T"
    assert [(c.location, c.type) for c in found.result.plan.cranes] == [("L moved", "Short")]
    assert found.saving > 580
    assert found.result.audit == audit(found.site, found.result.plan)
    assert found.scenario.apply(site) == found.site


def test_a_refined_plan_claims_no_proof():
    found = refined(one_crane(currency="$"), radius=4)
    [move] = found.moves
    assert math.hypot(move.east, move.north) <= 4 + 1e-6
    assert (found.result.status, found.result.bound) == ("feasible", None)
    assert found.summary.startswith("Moving L by ")
    assert "not a proven best" in found.summary


def test_the_new_location_keeps_all_that_the_old_one_cost():
    site = one_crane(
        locations=[Location("L", 0, 0, 1, 500, 4, ("T",))],
        crane_terms=[CraneTerms(location="L", operator_wage=50)],
        route_rules=[RouteRule(location="L", extra_hoist=10)],
    )
    found = refined(site)
    moved, before, after = found.site.locations[-1], found.before.audit, found.result.audit
    assert (moved.z, moved.extra_fixed_cost, moved.max_load, moved.allowed_types) == (
        1,
        500,
        4,
        ("T",),
    )
    assert (after.costs.fixed, after.costs.wage) == (before.costs.fixed, before.costs.wage)
    assert after.lifts[0].travel_minutes > 4  # hoisting 20 m each way
    assert found.saving == pytest.approx(before.costs.operation - after.costs.operation)
    assert found.scenario is None


def test_what_a_scenario_changes_at_a_location_follows_the_crane():
    site = one_crane()
    piling = Scenario(
        "Piling", cell_changes=(CellChange("locations", ("L",), "extra_fixed_cost", 900),)
    )
    found = refined(site, piling)
    assert found.moves
    assert found.result.audit.costs.fixed == 1900
    assert found.site.locations[-1].extra_fixed_cost == 0
    assert audit(found.scenario.apply(site), found.result.plan).costs.fixed == 1900


def test_a_fixed_crane_stays_and_a_stopped_search_changes_nothing():
    stop = threading.Event()
    stop.set()
    fixed = Scenario("Fixed", fixed_cranes=(FixedCrane("L"),))
    for found in (refined(one_crane(), fixed), refined(one_crane(), stop=stop)):
        assert (found.result, found.saving, found.moves) == (found.before, 0, ())
        assert found.summary.startswith("No cheaper position")


@pytest.mark.parametrize(
    ("changes", "spot", "allowed"),
    [
        ({}, (6, 0), True),
        ({}, (0, -11), False),
        ({}, (10 - ROOM + 0.1, 0), False),
        ({"supply_points": [SupplyPoint("S", 0, 0)]}, (1, 0), False),
        ({"supply_points": [SupplyPoint("S", 0, 0)]}, (ROOM, 0), True),
        ({"features": [box("Wall", BUILDING, -9, -9, -1, 9)]}, (0, 5), True),
        ({"features": [box("Wall", BUILDING, -9, -9, -1, 9)]}, (-0.5, 0), False),
        ({"features": [box("Fence", BOUNDARY, -5, -50, 50, 50)]}, (-4, 0), False),
        ({"locations": [Location("L", 0, 0), Location("Alike", 0, 8)]}, (0, 5), True),
        ({"locations": [Location("L", 0, 0), Location("Soft", 0, 8, 0, 900)]}, (0, 5), False),
    ],
)
def test_a_mast_moves_only_to_like_ground_with_room(changes, spot, allowed):
    assert Ground(one_crane(**changes), 10).allows("L", spot, []) is allowed


def test_no_plan_gets_worse():
    questions = [random_question(seed) for seed in range(14)]
    solvable = [q for q in questions if probe(q[1].apply(q[0]), 5).plan]
    solved = [(site, solve(site, what_if, runners_up=0)) for site, what_if in solvable]
    found = [refine(site, result, radius=2, time_limit=0.5) for site, result in solved]
    assert any(one.saving > 0 for one in found)
    for one in found:
        before, after = one.before.audit, audit(one.result.site, one.result.plan)
        assert after.keeps_planned_rules
        assert after.objective <= before.objective
        assert after.total_cost <= before.total_cost
        assert after.buildable >= before.buildable


def test_only_a_current_plan_can_be_refined():
    with pytest.raises(InputError, match="nothing to refine"):
        refine(one_crane(), without_plan("no_plan"))
    with pytest.raises(InputError, match="nothing to refine"):
        refine(one_crane(operator_wage=9), solve(one_crane()))
