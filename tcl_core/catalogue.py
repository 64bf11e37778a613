"""Generic cranes, for a first plan before a hirer has quoted. They are no maker's data.

Every figure is our own estimate for a crane of its size. docs/cranes.md gives the method.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from tcl_core.ranges import MAX_HEIGHTS
from tcl_core.rows import BUILDING, LUFFING, SADDLE, ChartRow, CraneType
from tcl_core.site import Site

GENERIC = "Generic "  # every name starts with this, so that it shows wherever a crane is named
CAUTION = (
    "Generic cranes are no maker's data, and their prices are rough figures in euros. Replace "
    "them with the hirer's before anything is ordered."
)
_SECTION = 6.0  # metres of mast
_CHART_STEP = 5
_LOST_PER_METRE = 0.006  # of the load moment, to the weight of each metre past the shortest jib
_LUFFING_PREMIUM = 1.45


class _Size(NamedTuple):
    kind: str
    moment: int  # tonne-metres, with the shortest jib
    max_load: float
    jibs: tuple[int, ...]
    heights: tuple[int, int]
    hoist: float  # m/min, with a working load

    @property
    def model(self) -> str:
        return f"{GENERIC}{'LF' if self.kind == LUFFING else 'FT'}{self.moment}"


_SIZES = (
    _Size(SADDLE, 60, 4, (30, 40, 50), (18, 42), 35),
    _Size(SADDLE, 100, 6, (35, 45, 55), (18, 54), 40),
    _Size(SADDLE, 160, 8, (40, 50, 60), (18, 60), 45),
    _Size(SADDLE, 250, 12, (45, 55, 65), (24, 72), 50),
    _Size(SADDLE, 400, 20, (50, 60, 70), (24, 78), 55),
    _Size(SADDLE, 600, 25, (60, 70, 80), (30, 84), 60),
    _Size(LUFFING, 130, 8, (30, 40, 50), (18, 54), 50),
    _Size(LUFFING, 280, 16, (35, 45, 55), (24, 66), 60),
    _Size(LUFFING, 600, 32, (45, 55, 65), (30, 72), 70),
)


def is_generic(crane_type: CraneType) -> bool:
    return crane_type.model.startswith(GENERIC)


def generic_types(tall_enough: float = 0.0) -> tuple[CraneType, ...]:
    """With `tall_enough`, ranges that stop short of that height are carried on to it."""
    return tuple(_type(size, jib, tall_enough) for size in _SIZES for jib in size.jibs)


def generic_charts() -> tuple[ChartRow, ...]:
    return tuple(row for size in _SIZES for jib in size.jibs for row in _chart(size, jib))


def with_generic_cranes(site: Site) -> Site:
    """Adds the models that the site does not have yet, so edited prices stay as they are."""
    known = {row.model.casefold() for row in site.crane_types}
    known |= {row.model.casefold() for row in site.load_charts}
    taken = {name.casefold() for name in site.type_or_range_named}
    types = [
        row
        for row in generic_types(_tall_enough(site))
        if row.model.casefold() not in known and row.name.casefold() not in taken
    ]
    charts = [row for row in generic_charts() if row.model.casefold() not in known]
    return replace(
        site, crane_types=(*site.crane_types, *types), load_charts=(*site.load_charts, *charts)
    )


def _tall_enough(site: Site) -> float:
    """To serve the highest level with one more crane overhead, if that is past the usual ranges."""
    levels = [point.z for point in site.demand_points]
    levels += [feature.height for feature in site.features if feature.kind == BUILDING]
    levels += [row.to_level or 0.0 for row in site.programme]
    ground = min((location.z for location in site.locations), default=0.0)
    needed = max(levels, default=0.0) - ground + site.settings.hook_clearance + 3 * _SECTION
    return needed if needed > max(size.heights[1] for size in _SIZES) else 0.0


def _type(size: _Size, jib: int, tall_enough: float) -> CraneType:
    luffs, moment, (lowest, highest) = size.kind == LUFFING, size.moment, size.heights
    premium = _LUFFING_PREMIUM if luffs else 1.0
    fixed_a_metre, daily_a_metre = 250 + 0.8 * moment, 1.2 + 0.005 * moment
    steps = math.ceil((max(highest, tall_enough) - lowest) / _SECTION)
    return CraneType(
        name=f"{size.model}/{jib}",
        model=size.model,
        height=float(lowest),
        jib=float(jib),
        fixed_cost=round(premium * (280 * moment**0.85 + 120 * jib + fixed_a_metre * lowest), -2),
        daily_cost=round(premium * (2.3 * moment**0.9 + 0.8 * jib + daily_a_metre * lowest), 0),
        operating_cost=round(0.2 + moment / 1000, 2),
        min_radius=4.0 if luffs else 3.0,
        counter_jib=round(6 + moment / 150 if luffs else 9 + 0.5 * moment**0.5, 0),
        above_jib=round(8 + moment / 150 if luffs else 1.5 + moment / 300, 1),
        below_jib=round(2 + moment / 400, 1),
        jib_kind=size.kind,
        parked_radius=round(4 + jib / 4, 0) if luffs else None,
        height_up_to=lowest + _SECTION * min(steps, MAX_HEIGHTS - 1),
        height_step=_SECTION,
        fixed_cost_per_step=round(premium * fixed_a_metre * _SECTION, -2),
        daily_cost_per_step=round(premium * daily_a_metre * _SECTION, 0),
    )


def _chart(size: _Size, jib: int) -> Iterator[ChartRow]:
    """Past the corner of the curve, (load + hook block) x radius stays the same."""
    block = 0.2 + 0.05 * size.max_load
    corner = size.moment * (1 - _LOST_PER_METRE * (jib - size.jibs[0])) / size.max_load
    reach = 25.0 if size.kind == LUFFING else 60.0  # m/min
    slew = round(2 * math.pi * (0.8 - size.moment / 3000), 1)
    first = math.floor(corner)
    for radius in (first, *range(first // _CHART_STEP * _CHART_STEP, jib + 1, _CHART_STEP)[1:]):
        load = min((size.max_load + block) * corner / radius - block, size.max_load)
        capacity = math.floor(load * 20) / 20
        yield ChartRow(size.model, float(radius), capacity, size.hoist, reach, slew, float(jib))
