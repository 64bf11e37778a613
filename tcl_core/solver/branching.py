"""How to split the plans of a layout when its relaxation is not yet a plan.

Each rule returns decisions that together cover every plan and exclude the relaxed solution, or
nothing if the solution already keeps that rule.
"""

from dataclasses import replace
from typing import TypeVar

import numpy as np

from tcl_core.geometry import Flags, Floats
from tcl_core.solver.hauls import Decisions, Hauls
from tcl_core.solver.relaxation import Relaxed

NEGLIGIBLE = 1e-6
Array = TypeVar("Array", bound=np.ndarray)


def branches(hauls: Hauls, decisions: Decisions, relaxed: Relaxed) -> list[Decisions]:
    """The split that matters most; none once only the trips of single hauls are fractional."""
    for rule in (split_on_opening, split_on_conflict, split_on_tally, split_on_materials):
        if found := rule(hauls, decisions, relaxed):
            return found
    return []


def split_on_opening(hauls: Hauls, decisions: Decisions, relaxed: Relaxed) -> list[Decisions]:
    """A supply point is shut, or it is paid for and counted in full."""
    choices, supply = hauls.choices, hauls.routes.supply
    used = np.bincount(supply, relaxed.trips, len(decisions.opened)) > NEGLIGIBLE
    too_many = (used | decisions.opened).sum() > (choices.settings.max_supply_points or np.inf)
    unpaid = (1 - relaxed.opened) * (choices.setup_cost + too_many)
    doubt = np.where(used & ~decisions.opened, unpaid * (relaxed.opened + 0.01), 0)
    point = int(doubt.argmax())
    if doubt[point] <= NEGLIGIBLE**2 or relaxed.opened[point] > 1 - NEGLIGIBLE:
        return []
    return [
        _banning(decisions, supply == point),
        replace(decisions, opened=_with(decisions.opened, point, True)),
    ]


def split_on_conflict(hauls: Hauls, decisions: Decisions, relaxed: Relaxed) -> list[Decisions]:
    """The higher crane keeps off a point, or the lower jibs do, or the penalties are paid."""
    contacts, used = hauls.contacts, np.flatnonzero(relaxed.trips > NEGLIGIBLE)
    trips, sweeping = relaxed.trips[used], contacts.sweeping[:, used]
    clashing = contacts.working[:, used].any(axis=1) & sweeping.any(axis=1) & ~decisions.paid
    if not clashing.any():
        return []
    uncharged = trips * ~sweeping[decisions.paid].any(axis=0)
    unpaid = contacts.handling_price[:, used] @ trips + contacts.crossing_price * (sweeping @ uncharged)
    contact = int(np.where(clashing, unpaid, -1).argmax())
    return [
        _banning(decisions, contacts.working[contact]),
        _banning(decisions, contacts.sweeping[contact]),
        replace(decisions, paid=_with(decisions.paid, contact, True)),
    ]


def split_on_tally(hauls: Hauls, decisions: Decisions, relaxed: Relaxed) -> list[Decisions]:
    """A crane's trips, in all and then of each material, are rounded down or up."""
    counts: Floats = hauls.tallies @ relaxed.trips
    fraction = np.abs(counts - counts.round())
    cranes = len(hauls.layout.rigs)
    tally = int(fraction[:cranes].argmax() if fraction[:cranes].max() > 1e-5 else fraction.argmax())
    if fraction[tally] <= 1e-5:
        return []
    return [
        replace(decisions, most=_with(decisions.most, tally, np.floor(counts[tally]))),
        replace(decisions, fewest=_with(decisions.fewest, tally, np.ceil(counts[tally]))),
    ]


def split_on_materials(hauls: Hauls, decisions: Decisions, relaxed: Relaxed) -> list[Decisions]:
    """A point with too many materials drops one of its main ones, or all the others."""
    limit, routes = hauls.choices.settings.max_materials_per_point, hauls.routes
    if not limit or limit >= decisions.held.shape[1]:
        return []
    use = np.where(decisions.held, np.inf, trips_by_store(hauls, relaxed))
    surplus = np.sort(use, axis=1)[:, -limit - 1]
    point = int(surplus.argmax())
    if surplus[point] <= NEGLIGIBLE:
        return []
    here, split = routes.supply == point, []
    for material in np.argsort(-use[point], kind="stable")[:limit]:
        if not decisions.held[point, material]:
            split.append(_banning(decisions, here & (routes.material == material)))
            decisions = replace(decisions, held=_with(decisions.held, (point, material), True))
    return [*split, _banning(decisions, here & ~decisions.held[point, routes.material])]


def trips_by_store(hauls: Hauls, relaxed: Relaxed) -> Floats:
    """Supply point x material."""
    use = np.zeros(hauls.choices.room.shape)
    np.add.at(use, (hauls.routes.supply, hauls.routes.material), relaxed.trips)
    return use


def settled_like(hauls: Hauls, decisions: Decisions, relaxed: Relaxed) -> Decisions:
    """Only the stores that `relaxed` uses, and no new conflict: a small model, to find a plan."""
    routes, contacts = hauls.routes, hauls.contacts
    use = trips_by_store(hauls, relaxed)
    keep = use > NEGLIGIBLE
    limit = hauls.choices.settings.max_materials_per_point or use.shape[1]
    keep[keep.any(axis=1) & (keep.sum(axis=1) < limit)] = True
    banned = decisions.banned | ~keep[routes.supply, routes.material]
    used = relaxed.trips > NEGLIGIBLE
    for contact in np.flatnonzero(~decisions.paid):
        working, sweeping = contacts.working[contact], contacts.sweeping[contact]
        if not (working & used).any():
            banned = banned | working
        elif not (sweeping & used).any():
            banned = banned | sweeping
    free = hauls.undecided()
    return replace(decisions, banned=banned, fewest=free.fewest, most=free.most)


def _banning(decisions: Decisions, hauls: Flags) -> Decisions:
    return replace(decisions, banned=decisions.banned | hauls)


def _with(array: Array, index: object, value: object) -> Array:
    changed = array.copy()
    changed[index] = value  # type: ignore[call-overload]
    return changed
