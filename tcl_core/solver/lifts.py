"""The search within one decided layout.

Big-M penalties leave a MILP solver almost blind, so conflicts, tallies and stores are branched on
here, on the compact relaxation. What is left at a leaf is small, and goes to the PuLP model.
"""

import heapq
import math, os
from dataclasses import dataclass, field, replace
from itertools import count

from tcl_core.auditing import objective_of
from tcl_core.solver import backend
from tcl_core.solver.branching import branches, settled_like
from tcl_core.solver.extraction import plan_of
from tcl_core.solver.formulation import LiftModel
from tcl_core.solver.hauls import Decisions, Hauls
from tcl_core.solver.layout import Layout
from tcl_core.solver.relaxation import Relaxation, Relaxed
from tcl_core.solver.standings import Found
from tcl_core.solver.tasks import Context, Step, Task
from tcl_core.solver.warm_program import Unsolved

_SLICE = 40  # relaxations solved before the other layouts get a turn
_MILP_WORK = 50
_LEAN = {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
}
STATS=__import__('collections').Counter()
import time


@dataclass(order=True)
class _Node:
    bound: float
    order: int
    decisions: Decisions = field(compare=False)
    relaxed: Relaxed | None = field(compare=False)  # None: only the MILP can say more
    tried: bool = field(default=False, compare=False)


class LiftSearch(Task):
    """Best bound first, with a dive for a plan now and then."""

    depth = 3

    def __init__(self, layout: Layout, bound: float) -> None:
        self.layout, self.bound, self.family = layout, bound, layout.family
        self._nodes: list[_Node] = []
        self._order = count(0, -1)  # of equal bounds, the newest is nearest to a plan
        self._relaxation: Relaxation | None = None
        self._solved = 0
        self._next_dive = 0

    def run(self, context: Context) -> Step:
        self._context, self._step = context, Step(work=0)
        if self._relaxation is None:
            self._start()
        else:
            self._branch()
        if self._nodes:
            self.bound = self._nodes[0].bound
            self._step.tasks.append(self)
        return self._step

    def _start(self) -> None:
        self.hauls = Hauls(self.layout)
        if self.hauls.can_serve:
            self._relaxation = Relaxation(self.hauls)
            self._step.work += 4
            STATS['roots']+=1
            self._nodes = self._evaluate([self.hauls.undecided()], self.bound, None)

    def _branch(self) -> None:
        while self._nodes and self._step.work < _SLICE and self._worthwhile(self._nodes[0]):
            diving = self._solved >= self._next_dive
            children = self._expand(heapq.heappop(self._nodes))
            while diving and children and self._worthwhile(best := min(children)):
                children.remove(best)
                self._keep(children)
                children = self._expand(best)
            self._keep(children)
            if diving:
                self._next_dive = int(1.5 * self._solved) + _SLICE

    def _worthwhile(self, node: _Node) -> bool:
        return node.bound < self._context.cutoff and not self._context.stopped()

    def _keep(self, nodes: list[_Node]) -> None:
        for node in nodes:
            heapq.heappush(self._nodes, node)

    def _expand(self, node: _Node) -> list[_Node]:
        if node.relaxed and (split := branches(self.hauls, node.decisions, node.relaxed)):
            return self._evaluate(split, node.bound, node.relaxed)
        if node.relaxed and not node.tried:
            t=time.thread_time()
            self._solve(settled_like(self.hauls, node.decisions, node.relaxed), nodes=int(os.environ.get('FN',100)))
            STATS['fin']+=1; STATS['fin_t']+=time.thread_time()-t
            if os.environ.get('V'): print('   fin',self.layout.cranes,self._solved,round(node.bound),self._context.incumbent,round(time.thread_time()-t,2))
            self._keep([replace(node, tried=True)])
        else:
            t=time.thread_time()
            self._close(node)
            STATS['exact']+=1; STATS['exact_t']+=time.thread_time()-t
            if os.environ.get('V'): print('   exact',self.layout.cranes,self._solved,round(node.bound),self._context.incumbent,round(time.thread_time()-t,2))
        return []

    def _evaluate(self, split: list[Decisions], bound: float, parent: Relaxed | None) -> list[_Node]:
        assert self._relaxation is not None
        nodes = []
        for decisions in split:
            self._solved += 1
            self._step.work += 1
            STATS['lp']+=1
            try:
                relaxed = self._relaxation.solve(decisions, self._context.seconds, parent.basis if parent else None)
            except Unsolved:
                nodes.append(_Node(bound, next(self._order), decisions, None))
                continue
            if relaxed:
                nodes.append(_Node(max(bound, relaxed.bound), next(self._order), decisions, relaxed))
        return nodes

    def _close(self, node: _Node) -> None:
        """Solve a leaf exactly."""
        cutoff = self._context.cutoff
        answer = self._solve(node.decisions, nodes=None)
        bound = max(node.bound, answer.bound)
        if bound == math.inf:
            return
        if (answer.finished and bound < cutoff) or not (answer.finished or self._context.stopped()):
            self._step.closed = min(self._step.closed, bound)
        else:
            # It may matter again, when runners-up are sought under a higher cutoff.
            self._keep([replace(node, bound=bound)])

    def _solve(self, decisions: Decisions, nodes: int | None) -> backend.Answer:
        context = self._context
        model = LiftModel(self.hauls, decisions)
        self._step.work += _MILP_WORK

        def audited(values: backend.Values) -> Found:
            plan = plan_of(self.hauls, *model.solution(values))
            return Found(objective_of(self.layout.choices.site, plan), plan)

        answer = backend.run(
            model,
            context.request(
                gap=context.gap / 4 if nodes else context.gap,
                cutoff=context.incumbent if nodes else context.cutoff,
                nodes=nodes,
                tuning=eval(os.environ.get('TU','_LEAN')),
                on_solution=None if nodes else lambda values: context.announce(audited(values)),
            ),
        )
        if answer.values and (found := audited(answer.values)).objective < math.inf:
            self._step.found.append(found)
            context.announce(found)
            self._context = replace(context, incumbent=min(context.incumbent, found.objective))
        return answer
