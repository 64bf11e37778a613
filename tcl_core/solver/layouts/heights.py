"""Picks the types, and so the heights, for a set of slots."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from tcl_core.clearance import may_stand_together
from tcl_core.envelope import Envelope
from tcl_core.geometry import TOLERANCE, Flags
from tcl_core.solver.choices import Choices
from tcl_core.solver.layout import Candidate, Layout
from tcl_core.solver.lifts.hauls import Hauls
from tcl_core.solver.lifts.lift_search import LiftSearch
from tcl_core.solver.lifts.relaxation import Relaxation
from tcl_core.solver.machinery.tasks import Context, Step, Task
from tcl_core.solver.machinery.warm_program import Unsolved
from tcl_core.solver.slots import Slot

_MOST_AT_ONCE = 5000


class HeightChoice(Task):
    """Bounds all the heights of a layout at once, and only then looks at them one by one."""

    def __init__(self, layout: Layout, bound: float, at_least: float = 0.0) -> None:
        """`bound` must charge each crane its cheapest hire; `at_least` may be any other bound."""
        self.layout, self.family = layout, layout.family
        self._shared_bound, self._at_least = bound, at_least
        self.bound = max(bound, at_least)
        self._variants: list[Layout] | None = None
        self._relaxed = False

    def run(self, context: Context) -> Step:
        work = 2.0
        if self._variants is None:
            self._variants = narrower_layouts(self.layout)
        elif not self._relaxed and len(self._variants) > 1:
            self._relaxed = True
            bound, work = _relaxed_bound(self.layout, context)
            self._shared_bound = max(self._shared_bound, bound)
        else:
            return Step([search_of(one, self._bound_of(one)) for one in self._variants])
        self.bound = min(map(self._bound_of, self._variants), default=math.inf)
        return Step([self], work=work)

    def _bound_of(self, variant: Layout) -> float:
        """Narrowing adds no route, so a variant costs at least its dearer hire more."""
        dearer = variant.standing_cost - self.layout.standing_cost
        return max(self._shared_bound + dearer, self._at_least)


def search_of(layout: Layout, bound: float) -> Task:
    return (
        LiftSearch(layout, bound)
        if layout.decided
        else HeightChoice(layout, layout.standing_cost, at_least=bound)
    )


def narrower_layouts(layout: Layout) -> list[Layout]:
    """Layouts that hold a best plan of `layout`, if it has any, and keep the rules on pairs."""
    if math.prod(len(candidate.options) for candidate in layout.candidates) <= _MOST_AT_ONCE:
        return list(_decided_layouts(layout))
    position = max(
        range(len(layout.candidates)), key=lambda index: len(layout.candidates[index].options)
    )
    return list(_with_one_decided(layout, position))


def compatible(choices: Choices, first: Candidate, second: Candidate) -> Flags:
    """(26): which of the first candidate's types may stand with which of the second's."""
    known = first.slot.compatible
    if second.slot.index not in known:
        known[second.slot.index] = _compatible_types(choices, first.slot, second.slot)
    if first.options is first.slot.options and second.options is second.slot.options:
        return known[second.slot.index]
    rows, columns = (
        [candidate.slot.options.index(o) for o in candidate.options]
        for candidate in (first, second)
    )
    return known[second.slot.index][np.ix_(rows, columns)]


def _compatible_types(choices: Choices, first: Slot, second: Slot) -> Flags:
    if not choices.settings.safety_rules or not interact(choices, first, second):
        return np.ones((len(first.options), len(second.options)), bool)
    here, there = (
        [Envelope.of(option.type, slot.location) for option in slot.options]
        for slot in (first, second)
    )
    return may_stand_together(choices.settings, here, there)


def interact(choices: Choices, first: Slot, second: Slot) -> bool:
    """Whether it can matter which of two cranes is the higher."""
    if not (choices.settings.safety_rules or choices.has_penalties):
        return False
    here, there = first.envelope, second.envelope
    circles = sum(max(one.working_radius, one.parked_radius) for one in (here, there))
    clearance = choices.settings.mast_clearance
    reach = max(circles, clearance) + clearance
    return math.hypot(here.x - there.x, here.y - there.y) <= reach + 2 * TOLERANCE


def _decided_layouts(layout: Layout) -> Iterator[Layout]:
    """Of the variants whose lifts would be the same, only those that no other undercuts."""
    choices, candidates = layout.choices, layout.candidates
    picks = np.indices([len(candidate.options) for candidate in candidates]).reshape(
        len(candidates), -1
    )
    pairs = [
        (a, b)
        for a, b in combinations(range(len(candidates)), 2)
        if interact(choices, candidates[a].slot, candidates[b].slot)
    ]
    for a, b in pairs:
        picks = picks[:, compatible(choices, candidates[a], candidates[b])[picks[a], picks[b]]]
    clearance = choices.settings.mast_clearance * choices.settings.safety_rules
    overflown = [
        (a, b)
        for pair in pairs
        for a, b in (pair, pair[::-1])
        if clearance and candidates[a].slot.loads_passing(candidates[b].slot, clearance).any()
    ]
    abilities = [
        [
            (
                int(choices.reaches(candidate.slot, option).sum()),
                option.working_minutes,
                option.type.operating_cost,
            )
            for option in candidate.options
        ]
        for candidate in candidates
    ]
    undercut: dict[tuple, list[tuple[float, float]]] = {}
    variants = [
        (pick, [candidate.options[i] for candidate, i in zip(candidates, pick, strict=True)])
        for pick in picks.T.tolist()
    ]
    for pick, options in sorted(variants, key=lambda v: sum(map(choices.standing_cost, v[1]))):
        hired = Counter(option.type.row for option in options if option.type.available is not None)
        if any(number > (kind.available or 0) for kind, number in hired.items()):
            continue
        rises = [options[a].top - options[b].top for a, b in pairs]
        order = tuple((rise > TOLERANCE) - (rise < -TOLERANCE) for rise in rises)
        order += tuple(options[a].hook >= options[b].highest - TOLERANCE for a, b in overflown)
        ability = tuple(of_candidate[i] for of_candidate, i in zip(abilities, pick, strict=True))
        fixed, rate = sum(o.fixed_cost for o in options), sum(o.day_rate for o in options)
        alike = undercut.setdefault((order, ability), [])
        if not any(
            other_fixed <= fixed and other_rate <= rate for other_fixed, other_rate in alike
        ):
            alike.append((fixed, rate))
            yield Layout(
                choices,
                tuple(
                    Candidate(candidate.slot, (o,))
                    for candidate, o in zip(candidates, options, strict=True)
                ),
            )


def _with_one_decided(layout: Layout, position: int) -> Iterator[Layout]:
    for option in layout.candidates[position].options:
        decided = Candidate(layout.candidates[position].slot, (option,))
        candidates = [
            decided if index == position else _beside(layout.choices, decided, candidate)
            for index, candidate in enumerate(layout.candidates)
        ]
        if all(candidate.options for candidate in candidates):
            narrowed = Layout(layout.choices, tuple(candidates))
            # A decided layout goes straight to its lifts, so its pairs must be checked here.
            yield from _decided_layouts(narrowed) if narrowed.decided else [narrowed]


def _beside(choices: Choices, decided: Candidate, candidate: Candidate) -> Candidate:
    allowed = compatible(choices, decided, candidate)[0]
    return Candidate(
        candidate.slot, tuple(o for o, keep in zip(candidate.options, allowed, strict=True) if keep)
    )


def _relaxed_bound(layout: Layout, context: Context) -> tuple[float, float]:
    """The bound, and the work that it took."""
    hauls = Hauls(layout)
    if not hauls.can_serve:
        return math.inf, 1
    relaxation = Relaxation(hauls)
    try:
        relaxed = relaxation.solve(hauls.undecided(), context.seconds, enough=context.cutoff)
        bound = relaxed.bound if relaxed else math.inf
    except Unsolved:
        bound = -math.inf
    return bound, 2 + len(hauls) / 100 + relaxation.program.work_done()
