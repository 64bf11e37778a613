"""How results stand to each other. Plans are compared by their true cost."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from tcl_core.auditing import objective_of
from tcl_core.plan import Plan
from tcl_core.presentation.formatting import COST_PARTS
from tcl_core.result import Result
from tcl_core.solver.machinery.standings import family_of

# Amounts closer than this are shown as equal, so they are treated as equal.
ROUNDING = 0.5


@dataclass(frozen=True)
class Difference:
    """One result less another."""

    cost: float
    planned_cost: float
    workdays: float
    parts: dict[str, float]  # of the true cost, keyed like COST_PARTS
    margin: float  # the difference in cost that the searches leave open

    @property
    def tie(self) -> bool:
        return abs(self.cost) <= self.margin


def is_buildable(result: Result) -> bool:
    return result.audit is not None and result.audit.buildable


def costs_differ(result: Result) -> bool:
    """Whether a switch hid some of the plan's cost from the optimiser."""
    found = result.audit
    return found is not None and abs(found.total_cost - found.objective) >= ROUNDING


def cost_label(results: Iterable[Result]) -> str:
    """There is just one cost, unless a switch makes the planned one differ."""
    return "True cost" if any(map(costs_differ, results)) else "Cost"


def possible_saving(result: Result) -> float | None:
    """The most that a better plan could take off the planned cost; None if nothing is proven.

    The bound is on the planned cost. Set against the true cost, it would count whatever the
    switches hid as doubt.
    """
    if result.objective is None or result.bound is None:
        return None
    return max(0.0, result.objective - result.bound)


def difference(base: Result, other: Result) -> Difference | None:
    """`other` less `base`, or None unless both have a plan."""
    old, new = base.audit, other.audit
    if old is None or new is None:
        return None
    cheaper, dearer = (base, other) if old.total_cost <= new.total_cost else (other, base)
    # A cheaper plan whose search stopped early can only get cheaper, so it casts no doubt.
    doubtful = [dearer, cheaper] if cheaper.status == "optimal" else [dearer]
    return Difference(
        cost=new.total_cost - old.total_cost,
        planned_cost=new.objective - old.objective,
        workdays=new.workdays - old.workdays,
        parts={part: getattr(new.costs, part) - getattr(old.costs, part) for part in COST_PARTS},
        margin=max(ROUNDING, *(possible_saving(result) or 0.0 for result in doubtful)),
    )


def ranked(results: Iterable[Result]) -> list[Result]:
    """Buildable plans from the cheapest up, then those that break a rule, then no plan."""
    return sorted(
        results,
        key=lambda r: (not is_buildable(r), math.inf if r.total_cost is None else r.total_cost),
    )


def cheapest(results: Iterable[Result]) -> list[Result]:
    """The cheapest buildable plan, then any that tie with it. Empty if none can be built.

    A search that a switch has misled is no rival: going on would not lower its true cost.
    """
    order = [result for result in ranked(results) if is_buildable(result)]
    return [
        result
        for result in order
        if (gap := difference(order[0], result))
        and (gap.cost <= ROUNDING if costs_differ(result) else gap.tie)
    ]


def same_cranes(first: Result, second: Result) -> bool:
    """The very same types, locations and weeks. A layout cannot tie with itself."""
    one, other = (
        {(stay.crane, stay.weeks) for stay in (result.audit.cranes if result.audit else ())}
        for result in (first, second)
    )
    return one == other


def same_layout(first: Result, second: Result) -> bool:
    """The same models at the same locations. A mere change of heights is no new layout."""
    one, other = (family_of(r.site, r.plan or Plan((), ())) for r in (first, second))
    return one == other


def layout_holds(earlier: Result, later: Result) -> bool:
    """Whether the earlier layout is still a best answer to the later question.

    Of two layouts that tie, a search may return either: that is no change worth marking.
    """
    if earlier.plan is None or later.objective is None:
        return earlier.plan is later.plan and earlier.status == later.status
    if same_layout(earlier, later):
        return True
    margin = max(ROUNDING, possible_saving(later) or 0.0) if later.status == "optimal" else ROUNDING
    return objective_of(later.site, earlier.plan) <= later.objective + margin


def runners_up(result: Result) -> tuple[Result, ...]:
    """The next best layouts as results of their own, for any map, table or sentence.

    They carry no bound: that of the best plan would make each of them tie with it.
    """
    return tuple(
        Result(
            scenario=replace(result.scenario, name=f"Runner-up {place}"),
            site=result.site,
            status="feasible",
            plan=other.plan,
            audit=other.audit,
            solver=result.solver,
        )
        for place, other in enumerate(result.runners_up, 1)
    )
