"""The search within one decided layout.

Big-M penalties leave a MILP solver almost blind, so conflicts, tallies and stores are branched on
here, on the compact relaxation. What is left at a leaf is small, and goes to the PuLP model.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

from tcl_core.auditing import objective_of
from tcl_core.solver.layout import Layout
from tcl_core.solver.lifts.branching import settled_like, splits
from tcl_core.solver.lifts.extraction import plan_of
from tcl_core.solver.lifts.formulation import LiftModel
from tcl_core.solver.lifts.hauls import Decisions, Hauls
from tcl_core.solver.lifts.patterns import PatternSearch
from tcl_core.solver.lifts.relaxation import Relaxation, Relaxed
from tcl_core.solver.machinery import backend
from tcl_core.solver.machinery.standings import Found
from tcl_core.solver.machinery.tree import RUN_LENGTH, Node, Split, Tree
from tcl_core.solver.machinery.warm_program import Unsolved

_FIRST_HUNT = 100  # relaxations solved before a hunt, unless there is much to gain
_MUCH_TO_GAIN = 0.015
_HUNT_NODES = 30  # of HiGHS's own tree
_LEAF_NODES = 300  # at a leaf's first attempt; four times as many at each further one
_LEAF_ATTEMPTS = 10


class LiftSearch(Tree[Decisions, Relaxed]):
    """Proves a bound by branching, and now and then hunts for a plan near the best node."""

    depth = 3

    def __init__(self, layout: Layout, bound: float, hunt_first: bool = False) -> None:
        super().__init__(bound)
        self.layout, self.family = layout, layout.family
        self.hunts_done = 0
        self._hunt: Iterator[None] | None = None
        self._relaxations = 0
        self._next_hunt = 0 if hunt_first else _FIRST_HUNT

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
            if parent is None:
                return self._relaxation.solve_with_cuts(decisions, self.context)
            return self._relaxation.solve(decisions, self.context.seconds, parent)
        finally:
            self.step.work += self._relaxation.program.work_done()

    def splits(self, decisions: Decisions, relaxed: Relaxed) -> list[Split[Decisions]]:
        return splits(self.hauls, decisions, relaxed)

    def advance(self) -> None:
        if self._hunt is None and self._time_to_hunt():
            self._hunt = self._hunt_from(self.best_node.relaxed)
        if self._hunt is None:
            super().advance()
            return
        for _ in self._hunt:
            self.step.work += self._relaxation.program.work_done()
            if not self.may_go_on:
                return
        self._hunt = None
        self.hunts_done += 1
        self._next_hunt = 3 * self._relaxations + _FIRST_HUNT

    def finish(self, leaf: Node[Decisions, Relaxed]) -> None:
        """First look for a plan just like the relaxed one. If that is not enough, be exact."""
        if leaf.relaxed:
            self._look_for_plan(settled_like(self.hauls, leaf.decisions, leaf.relaxed))
            self.keep(replace(leaf, relaxed=None))
            return
        cutoff, nodes = self.context.cutoff, _LEAF_NODES * 4**leaf.attempts
        answer = self._solve(leaf.decisions, self.context.gap, cutoff, nodes)
        bound = max(leaf.bound, answer.bound)
        if bound < cutoff and (answer.finished or leaf.attempts >= _LEAF_ATTEMPTS):
            self.step.closed = min(self.step.closed, bound)
        elif bound < math.inf:
            # One that was cut off matters again if runners-up are sought, under a higher cutoff.
            self.keep(replace(leaf, bound=bound, attempts=leaf.attempts + (not answer.finished)))

    def _time_to_hunt(self) -> bool:
        much_to_gain = self.context.cutoff > self.bound * (1 + _MUCH_TO_GAIN)
        return self._relaxations >= self._next_hunt or (much_to_gain and not self.hunts_done)

    def _hunt_from(self, start: Relaxed | None) -> Iterator[None]:
        if start is None:
            return
        try:
            for pattern in PatternSearch(self._relaxation, start, lambda: self.context).steps():
                if pattern:
                    self.expected_work = len(self.hauls) / 4
                    self.step.work += RUN_LENGTH  # ends this run, so that the long one is foreseen
                    yield
                    self._look_for_plan(pattern)
                    self.expected_work = 0
                yield
        except Unsolved:
            return

    def _look_for_plan(self, decisions: Decisions) -> None:
        self._solve(decisions, self.context.gap / 20, self.context.incumbent, _HUNT_NODES)

    def _solve(
        self, decisions: Decisions, gap: float, cutoff: float, nodes: int
    ) -> backend.SolverRun:
        context, model = self.context, LiftModel(self.hauls, decisions)
        self.step.work += len(model.variables) / 3

        def audited(values: backend.Assignment) -> Found:
            plan = plan_of(self.hauls, *model.solution(values))
            return Found(objective_of(self.layout.choices.site, plan), plan)

        request = backend.Request(
            solver=context.solver,
            gap=gap,
            cutoff=cutoff,
            nodes=nodes,
            seconds=context.seconds,
            stopped=context.stopped,
            on_solution=(lambda values: context.show(audited(values)))
            if context.announce
            else None,
        )
        answer = backend.run(model, request)
        if answer.values and (found := audited(answer.values)).objective < math.inf:
            self.step.found.append(found)
            context.show(found)
            self.context = replace(context, incumbent=min(context.incumbent, found.objective))
        return answer
