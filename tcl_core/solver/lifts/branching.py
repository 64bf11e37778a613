"""How to split the plans of a layout when its relaxation is not yet a plan.

Each split gives decisions that together cover every plan, and that exclude the relaxed solution.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from tcl_core.geometry import Flags, Floats
from tcl_core.solver.lifts.hauls import Decisions, Hauls, weighed
from tcl_core.solver.lifts.relaxation import Relaxed
from tcl_core.solver.machinery.tree import Split

NEGLIGIBLE = 1e-5
Array = TypeVar("Array", bound=np.ndarray)


def splits(hauls: Hauls, decisions: Decisions, relaxed: Relaxed) -> list[Split[Decisions]]:
    """None are left once only the trips of single hauls are fractional."""
    kinds = (_workdays, _openings, _conflicts, _tallies, _materials)
    return [split for kind in kinds for split in kind(hauls, decisions, relaxed)]


def next_store_step(hauls: Hauls, decisions: Decisions, relaxed: Relaxed) -> list[Decisions]:
    """For a dive: a split on the point that is most nearly open, or else on what one holds.

    The last child is the one most like `relaxed`. There are none once the limits on points hold.
    """
    if openings := list(_openings(hauls, decisions, relaxed)):
        return max(openings, key=lambda split: relaxed.opened[split.subject[1]]).children()
    crowded = max(_materials(hauls, decisions, relaxed), key=lambda s: s.size, default=None)
    return crowded.children() if crowded else []


def _workdays(hauls: Hauls, decisions: Decisions, relaxed: Relaxed) -> Iterator[Split[Decisions]]:
    days, (earliest, latest) = relaxed.days, decisions.days
    if hauls.choices.settings.whole_workdays and abs(days - round(days)) > NEGLIGIBLE:
        ranges = ((earliest, math.floor(days)), (math.ceil(days), latest))
        yield Split(
            ("workdays", 0), 1e3, lambda: [replace(decisions, days=part) for part in ranges]
        )


def _openings(hauls: Hauls, decisions: Decisions, relaxed: Relaxed) -> Iterator[Split[Decisions]]:
    choices = hauls.choices
    trips = np.bincount(hauls.routes.supply, relaxed.trips, len(decisions.opened))
    used = trips > NEGLIGIBLE
    too_many = (used | decisions.opened).sum() > (choices.settings.max_supply_points or np.inf)
    doubtful = used & ~decisions.opened & (too_many | (choices.setup_cost > 0))
    for point in np.flatnonzero(doubtful & (relaxed.opened < 1 - NEGLIGIBLE)).tolist():
        size = min(relaxed.opened[point], 1 - relaxed.opened[point]) + 0.01
        yield Split(("opening", point), size, partial(split_on_opening, hauls, decisions, point))


def split_on_opening(hauls: Hauls, decisions: Decisions, point: int) -> list[Decisions]:
    """A supply point is shut, or it is paid for and counted in full."""
    return [
        _banning(decisions, hauls.routes.supply == point),
        replace(decisions, opened=_with(decisions.opened, point, True)),
    ]


def _conflicts(hauls: Hauls, decisions: Decisions, relaxed: Relaxed) -> Iterator[Split[Decisions]]:
    contacts, used = hauls.contacts, np.flatnonzero(relaxed.trips > NEGLIGIBLE)
    trips = relaxed.trips[used]
    working, sweeping = (
        weighed(side[:, used], trips) for side in (contacts.working, contacts.sweeping)
    )
    sizes = np.minimum(working, sweeping) * ~decisions.paid
    for contact in np.flatnonzero(sizes).tolist():
        children = partial(split_on_conflict, hauls, decisions, contact)
        yield Split(("conflict", contact), sizes[contact], children)


def split_on_conflict(hauls: Hauls, decisions: Decisions, contact: int) -> list[Decisions]:
    """The higher crane keeps off a point, or the lower jibs do, or the penalties are paid."""
    return [
        _banning(decisions, hauls.contacts.working[contact]),
        _banning(decisions, hauls.contacts.sweeping[contact]),
        replace(decisions, paid=_with(decisions.paid, contact, True)),
    ]


def _tallies(hauls: Hauls, decisions: Decisions, relaxed: Relaxed) -> Iterator[Split[Decisions]]:
    counts = weighed(hauls.tallies, relaxed.trips)
    sizes = np.abs(counts - counts.round())
    for tally in np.flatnonzero(sizes > NEGLIGIBLE).tolist():
        yield Split(
            ("tally", tally), sizes[tally], partial(split_on_tally, decisions, tally, counts[tally])
        )


def split_on_tally(decisions: Decisions, tally: int, count: float) -> list[Decisions]:
    """A sum that must be whole is rounded down or up."""
    return [
        replace(decisions, most=_with(decisions.most, tally, np.floor(count))),
        replace(decisions, fewest=_with(decisions.fewest, tally, np.ceil(count))),
    ]


def _materials(hauls: Hauls, decisions: Decisions, relaxed: Relaxed) -> Iterator[Split[Decisions]]:
    limit = hauls.choices.settings.max_materials_per_point
    if limit and limit < decisions.held.shape[1]:
        use = np.where(decisions.held, np.inf, trips_by_store(hauls, relaxed))
        sizes = np.sort(use, axis=1)[:, :-limit].sum(axis=1)
        for point in np.flatnonzero(sizes > NEGLIGIBLE).tolist():
            children = partial(split_on_materials, hauls, decisions, point, use[point], limit)
            yield Split(("materials", point), sizes[point], children)


def split_on_materials(
    hauls: Hauls, decisions: Decisions, point: int, use: Floats, limit: int
) -> list[Decisions]:
    """A point with too many materials drops one of its main ones, or all the others."""
    routes, children = hauls.routes, []
    here = routes.supply == point
    for material in np.argsort(-use, kind="stable")[:limit]:
        if not decisions.held[point, material]:
            children.append(_banning(decisions, here & (routes.material == material)))
            decisions = replace(decisions, held=_with(decisions.held, (point, material), True))
    return [*children, _banning(decisions, here & ~decisions.held[point, routes.material])]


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
    return replace(decisions, banned=banned, fewest=free.fewest, most=free.most, days=free.days)


def _banning(decisions: Decisions, hauls: Flags) -> Decisions:
    return replace(decisions, banned=decisions.banned | hauls)


def _with(array: Array, index: object, value: object) -> Array:
    changed = array.copy()
    changed[index] = value  # type: ignore[call-overload]
    return changed
