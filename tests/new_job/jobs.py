"""Jobs as a manager would draw them."""

from dataclasses import replace

from tcl_core.geometry import rectangle
from tcl_core.new_job.following import follow
from tcl_core.new_job.typical import empty_job
from tcl_core.rows import BOUNDARY, BUILDING, NO_LOAD, NO_OVERSAIL, Feature, SupplyPoint


def building(name, box, storeys, **more):
    return Feature(name=name, kind=BUILDING, outline=rectangle(*box), storeys=storeys, **more)


def area(name, kind, box, **more):
    return Feature(name=name, kind=kind, outline=rectangle(*box), **more)


def drawn(features, yards):
    empty = empty_job("Drawn").site
    points = tuple(SupplyPoint(f"Yard {n}", *xy) for n, xy in enumerate(yards, 1))
    return follow(empty, replace(empty, features=tuple(features), supply_points=points))


def block(**more):
    """One floor is 600 m², with 100 m of facade."""
    plot = area("Plot", BOUNDARY, (0, 0, 60, 50))
    return drawn([plot, building("Block", (15, 15, 45, 35), 5, **more)], [(30, 4)])


def towers():
    return drawn(
        [
            area("Hoarding", BOUNDARY, (0, 0, 104, 68)),
            building("Podium", (13, 18, 91, 56), 1, storey_height=5, floor_cycle=16),
            building("Tower A", (13, 33, 41, 56), 13, storey_height=3, floor_cycle=2),
            building("Tower B", (62, 18, 91, 41), 12, storey_height=3, frame_start=25),
            area("Mill Road", NO_LOAD, (-25, -16, 140, -4)),
            area("School", NO_OVERSAIL, (120, 0, 150, 68)),
        ],
        [(38, 7), (92, 9), (52, 63), (7, 22)],
    )
