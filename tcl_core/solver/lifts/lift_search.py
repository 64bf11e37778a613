"""The search within one decided layout.

Big-M penalties leave a MILP solver almost blind, so conflicts, tallies and stores are branched on
here, on the compact relaxation. What is left at a leaf is small, and goes to the PuLP model.
"""

import math
from dataclasses import replace

from tcl_core.solver.layout import Layout
from tcl_core.solver.lifts.branching import settled_like, splits
from tcl_core.solver.lifts.extraction import look_for_plan, solve_lifts
from tcl_core.solver.lifts.formulation import LiftModel
from tcl_core.solver.lifts.hauls import Decisions, Hauls
from tcl_core.solver.lifts.hunt import Hunt
from tcl_core.solver.lifts.relaxation import Relaxation, Relaxed
from tcl_core.solver.machinery.tree import Node, Split, Tree

_BETWEEN_HUNTS = 100  # relaxations solved; and each wait is about three times the last
_LEAF_NODES = 300  # of HiGHS's tree, at a leaf's first attempt; then four times as many each time
_LEAF_ATTEMPTS = 10


class LiftSearch(Tree[Decisions, Relaxed]):
    """Proves a bound by branching, and now and then hunts for a plan near the best node."""

    def __init__(self, layout: Layout, bound: float) -> None:
        super().__init__(bound)
        self.layout, self.family = layout, layout.family
        self._hunt: Hunt | None = None
        self._relaxations = 0
        self._next_hunt = 0

    def root(self) -> Decisions | None:
        self.hauls = Hauls(self.layout)
        if not self.hauls.can_serve:
            return None
        self._relaxation = Relaxation(self.hauls)
        self.step.work += 2 + len(self.hauls) / 100
        return self.hauls.undecided()

    def relax(self, decisions: Decisions, parent: Relaxed | None) -> Relaxed | None:
        self._relaxations += 1
        try:
            return self._relaxation.solve(
                decisions, self.context.seconds, parent, enough=self.context.cutoff
            )
        finally:
            self.step.work += self._relaxation.program.work_done()

    def splits(self, decisions: Decisions, relaxed: Relaxed) -> list[Split[Decisions]]:
        return splits(self.hauls, decisions, relaxed)

    def advance(self) -> None:
        if self._hunt is None and self._time_to_hunt():
            # Where one hunt was not enough, how unequal cranes share a need may matter.
            first = not self._next_hunt
            self._hunt = Hunt(self.hauls, self.best_node.decisions, even_loads=first)
        if self._hunt is None:
            super().advance()
            return
        step = self._hunt.run(self.context)
        self.step.work += step.work
        self.step.found += step.found
        self.expected_work = self._hunt.expected_work
        if self._hunt.done:
            self._hunt = None
            self._next_hunt = 3 * self._relaxations + _BETWEEN_HUNTS

    def finish(self, leaf: Node[Decisions, Relaxed]) -> None:
        """First look for a plan just like the relaxed one. If that is not enough, be exact."""
        if leaf.relaxed:
            alike = settled_like(self.hauls, leaf.decisions, leaf.relaxed)
            look_for_plan(self.hauls, alike, self.context, self.step)
            self.context = self.context.after(self.step)
            self.keep(replace(leaf, relaxed=None))
            return
        cutoff, nodes = self.context.cutoff, _LEAF_NODES * 4**leaf.attempts
        model = LiftModel(self.hauls, leaf.decisions)
        answer = solve_lifts(model, self.context, self.step, self.context.gap, cutoff, nodes)
        self.context = self.context.after(self.step)
        bound = max(leaf.bound, answer.bound)
        if bound < cutoff and (answer.finished or leaf.attempts >= _LEAF_ATTEMPTS):
            self.step.closed = min(self.step.closed, bound)
        elif bound < math.inf:
            # One that was cut off matters again if runners-up are sought, under a higher cutoff.
            self.keep(replace(leaf, bound=bound, attempts=leaf.attempts + (not answer.finished)))

    def _time_to_hunt(self) -> bool:
        return self._relaxations >= self._next_hunt
