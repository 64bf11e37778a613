"""What makes a plan dear, and the changes that are worth pricing for it. Nothing here solves.

A pressure is read from the audit. Whether easing it saves anything is known only once the changed
scenario has been solved: `offers` judges that.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from textwrap import shorten

from tcl_core.auditing.findings import Audit
from tcl_core.diagnosis.adjustments import (
    Change,
    hire,
    name_after,
    set_cells,
    set_settings,
    together,
)
from tcl_core.diagnosis.totals import finish_due
from tcl_core.presentation.comparison import costs_differ
from tcl_core.presentation.formatting import counted, listed, percent
from tcl_core.questions import with_hours
from tcl_core.result import Result
from tcl_core.rows import PIECE
from tcl_core.scenario import Scenario
from tcl_core.site import Site

LARGE_SHARE = 0.05  # of the total cost
_LONGEST_DAY = 12  # hours
_QUICKER = 0.2
_LARGER = 0.25
_FULL = 0.999


@dataclass(frozen=True)
class Pressure:
    """`text` is true of the plan as audited.

    A limit may be reached and yet cost nothing, or cost much though the plan keeps well clear of
    it. So one that is not `evident` is worth telling only once a change has shown a saving.
    """

    text: str
    changes: tuple[Change, ...]
    is_limit: bool = True
    evident: bool = True


def pressures_on(result: Result) -> list[Pressure]:
    """None for a plan that breaks a rule, or whose cost a switch has hidden from the search."""
    site, found = result.site, result.audit
    if found is None or not found.buildable or costs_differ(result) or found.total_cost <= 0:
        return []
    families = (_crane_limits, _large_costs, _time_limits, _supply_limits)
    return [pressure for family in families for pressure in family(site, found)]


def scenario_after(scenario: Scenario, change: Change) -> Scenario:
    name = name_after(scenario, change.words, shorten(change.words, 50, placeholder="…"))
    return replace(change.edit(scenario), name=name)


def _large_costs(site: Site, found: Audit) -> Iterator[Pressure]:
    def share(cost: float) -> str:
        return f"{percent(cost / found.total_cost)} of the cost"

    large = LARGE_SHARE * found.total_cost
    if found.costs.delay >= large:
        on_time = set_settings("finish on time", allow_delay=False)
        text = f"The delay penalty is {share(found.costs.delay)}."
        yield Pressure(text, (*_more_hook_time(site, found), on_time), is_limit=False)
    if found.costs.other >= large:
        text = f"Work without a tower crane is {share(found.costs.other)}."
        yield Pressure(text, tuple(_more_hook_time(site, found)), is_limit=False)


def _more_hook_time(site: Site, found: Audit) -> Iterator[Change]:
    hours = site.settings.working_minutes / 60 + 1
    own_terms = any(t.working_minutes or t.operator_wage is not None for t in site.crane_terms)
    if hours <= _LONGEST_DAY and not own_terms:
        words = "work an hour more a day, wages pro rata"
        yield set_settings(words, **with_hours(site, hours))

    handling: dict[str, float] = defaultdict(float)
    full_loads: dict[str, float] = defaultdict(float)
    for _, day in found.days(site):
        for lift in day.lifts:
            trips = lift.trips * day.min_workdays
            handling[lift.material] += trips * (lift.loading_minutes + lift.unloading_minutes)
            if lift.load_per_trip >= _FULL * _largest_load(site, lift.material):
                full_loads[lift.material] += trips * lift.trip_minutes
    if any(handling.values()):
        row = site.material_named[max(handling, key=handling.__getitem__)]
        times = {n: round(getattr(row, n) * (1 - _QUICKER), 6) for n in ("loading", "unloading")}
        words = f"cut the handling time of {row.name} by {_QUICKER:.0%}"
        yield set_cells(words, "materials", (row.name,), **times)
    if any(full_loads.values()):
        row = site.material_named[max(full_loads, key=full_loads.__getitem__)]
        limits = {name: getattr(row, name) for name in ("max_per_lift", "units_per_lift")}
        larger = {name: round(most * (1 + _LARGER), 6) for name, most in limits.items() if most}
        words = f"lift {_LARGER:.0%} more {row.name} at a time"
        yield set_cells(words, "materials", (row.name,), **larger)


def _largest_load(site: Site, material: str) -> float:
    """In tonnes, as set for the material. Pieces come as they are, so they have no larger skip."""
    row = site.material_named[material]
    if row.unit == PIECE:
        return math.inf
    return min(row.max_per_lift or math.inf, (row.units_per_lift or math.inf) * row.unit_weight)


def _crane_limits(site: Site, found: Audit) -> Iterator[Pressure]:
    settings, layouts = site.settings, [day.cranes for _, day in found.days(site)]
    peak = max(map(len, layouts))
    if peak == settings.max_cranes and peak < len(site.locations):
        change = set_settings(f"allow {counted(peak + 1, 'crane')}", max_cranes=peak + 1)
        yield Pressure(f"The plan is at its limit of {counted(peak, 'crane')}.", (change,))
    if peak == settings.min_cranes and peak > 1:
        change = set_settings(f"allow fewer than {peak} cranes", min_cranes=None)
        yield Pressure(f"The plan must have at least {peak} cranes.", (change,))
    hired = [Counter(site.type_named[c.type].row for c in cranes) for cranes in layouts]
    gone = {row: count for day in hired for row, count in day.items() if count == row.available}
    if gone and peak > 1:
        names = listed((row.name for row in gone), 3)
        more = [hire(row, count + 1) for row, count in gone.items()]
        change = together(more, f"find one more of {names}")
        yield Pressure(f"Every {names} that can be hired is in use.", (change,))
    if site.programme and settings.one_layout:
        change = set_settings("let cranes come and go", one_layout=False)
        yield Pressure("Every crane must stand from the first week to the last.", (change,))


def _time_limits(site: Site, found: Audit) -> Iterator[Pressure]:
    settings = site.settings
    # A plan that runs past the limit pays at least this, so above the total it cannot be cheaper.
    overrun = (site.most_workdays - site.min_workdays) * settings.delay_penalty_per_day
    if site.most_workdays == math.inf or overrun >= found.total_cost:
        return
    if settings.allow_delay:
        change = set_settings("let the finish date go", latest_finish=None)
        reached = found.workdays > site.most_workdays - 1
        yield Pressure(f"The job must finish {finish_due(site)}.", (change,), evident=reached)
    else:
        change = set_settings("allow a later finish", allow_delay=True)
        yield Pressure("No delay is allowed.", (change,))


def _supply_limits(site: Site, found: Audit) -> Iterator[Pressure]:
    settings = site.settings
    opened = held = 0
    tight: dict[str, None] = {}
    for _, day in found.days(site):
        materials = Counter(store.supply for store in day.stores)
        opened, held = max(opened, len(materials)), max([held, *materials.values()])
        for store in day.stores:
            used = sum(other.share for other in day.stores if other.supply == store.supply)
            daily = sum(other.tonnes for other in day.stores if other.material == store.material)
            # A material that must be split between points need fill none of them.
            if used >= _FULL or daily > site.storage_capacity(store.supply, store.material):
                tight[store.supply] = None
    if opened == settings.max_supply_points and opened < len(site.supply_points):
        words = f"allow {counted(opened + 1, 'supply point')}"
        text = f"The plan is at its limit of {counted(opened, 'supply point')}."
        yield Pressure(text, (set_settings(words, max_supply_points=opened + 1),))
    if held == settings.max_materials_per_point and held < len(site.materials):
        words = f"allow {counted(held + 1, 'material')} at a supply point"
        text = f"A supply point may hold only {counted(held, 'material')}."
        yield Pressure(text, (set_settings(words, max_materials_per_point=held + 1),))
    if tight and settings.storage_capacity:
        words = f"find {_LARGER:.0%} more room at every supply point"
        factor = round(settings.storage_factor * (1 + _LARGER), 6)
        text = f"Storage is tight at {listed(tight, 3)}."
        yield Pressure(text, (set_settings(words, storage_factor=factor),))
