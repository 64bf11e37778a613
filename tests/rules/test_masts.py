"""The sweep, and equations (34) and (35) with the mast clearance and the counter-jib.

The crane at the origin has a 30 m jib, and sweeps the north-east quarter from S to D. A neighbour
has its own work, far to the south-west, and only its mast matters.
"""

import pytest

from tcl_core.rows import DemandPoint, Location, RouteRule, SupplyPoint
from tests.rules.checks import allowed, ruled_out
from tests.sites import crane_type, need, one_crane, plan

BOTH = plan(("L", "S", "D", 2, 10), ("N", "S2", "D2", 2, 10), L="T", N="Neighbour")


def beside(x, y, height=22, counter_jib=0, target=(0, 20), **settings):
    return one_crane(
        crane_types=[
            crane_type(counter_jib=counter_jib),
            crane_type("Neighbour", height=height, jib=100),
        ],
        locations=[
            Location("L", 0, 0, allowed_types=("T",)),
            Location("N", x, y, allowed_types=("Neighbour",)),
        ],
        supply_points=[SupplyPoint("S", 10, 0), SupplyPoint("S2", -40, -45)],
        demand_points=[DemandPoint("D", *target, 10), DemandPoint("D2", -40, -45, 10)],
        demand=[need("D"), need("D2")],
        route_rules=[RouteRule(demand="D", location="N", forbidden=True)],
        **settings,
    )


@pytest.mark.parametrize(
    "mast",
    [
        (10, 10),
        (3, 3),  # nearer than either end
        (18, 24),  # further than either end, at the very tip of the jib
        (25, 0),  # on the edges: the sector is closed
        (0, 25),
    ],
)
def test_a_higher_mast_in_the_sweep_forbids_the_route(mast):
    ruled_out(beside(*mast), "mast_blocking", BOTH)


@pytest.mark.parametrize("mast", [(18, 24.1), (25, -0.1), (-0.1, 25), (-10, -10)])
def test_a_mast_beyond_the_tip_or_on_the_longer_arc_does_not(mast):
    allowed(beside(*mast), BOTH)


def test_a_lower_mast_blocks_nothing():
    allowed(beside(20, 5, height=18), BOTH)


def test_half_a_turn_goes_counter_clockwise_from_the_supply_point():
    ruled_out(beside(0, 10, target=(-20, 0)), "mast_blocking", BOTH)
    allowed(beside(0, -10, target=(-20, 0)), BOTH)


@pytest.mark.parametrize("mast", [(20, -2), (19.2, 25.6)])  # 2 m from an edge, and from the tip
def test_the_jib_keeps_the_mast_clearance_along_its_sweep(mast):
    allowed(beside(*mast, mast_clearance=2), BOTH)
    ruled_out(beside(*mast, mast_clearance=2.1), "mast_blocking", BOTH)


def test_the_counter_jib_sweeps_the_opposite_sector():
    allowed(beside(-6, -8, counter_jib=9.9), BOTH)
    ruled_out(beside(-6, -8, counter_jib=10), "mast_blocking", BOTH)
    allowed(beside(6, -8, counter_jib=12), BOTH)


def test_the_counter_jib_keeps_the_mast_clearance_too():
    allowed(beside(-6, -8, counter_jib=8, mast_clearance=2), BOTH)
    ruled_out(beside(-6, -8, counter_jib=8.1, mast_clearance=2), "mast_blocking", BOTH)
