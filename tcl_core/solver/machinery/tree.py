"""Branch and bound in short runs, shared by the search for lifts and the search for slots."""

import heapq
import math
from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from typing import Generic, NamedTuple, Protocol, TypeVar

from tcl_core.solver.machinery.tasks import Context, Step, Task
from tcl_core.solver.machinery.warm_program import Unsolved

RUN_LENGTH = 60  # work done before the other tasks get a turn
_SMALL_GAIN = 0.02  # keeps a child that gains nothing from hiding what its siblings gain
_MEMORY = 0.8  # how much a subject's earlier gains still count after a new one


class Bounded(Protocol):
    @property
    def bound(self) -> float: ...


Decided = TypeVar("Decided")
Solved = TypeVar("Solved", bound=Bounded)


class Split(NamedTuple, Generic[Decided]):
    """Children that together cover every plan of a node, and exclude its relaxed solution."""

    subject: tuple[str, int]  # a subject tends to raise the bound alike wherever it is split
    size: float  # how far the relaxed solution is from keeping the rule
    children: Callable[[], list[Decided]]


@dataclass(order=True)
class Node(Generic[Decided, Solved]):
    bound: float
    order: int
    decisions: Decided = field(compare=False)
    relaxed: Solved | None = field(compare=False)  # None if the relaxation has no more to say
    attempts: int = field(default=0, compare=False)  # to finish it


class Tree(Task, Generic[Decided, Solved]):
    """Takes the node with the lowest bound, and the split that has raised bounds most so far."""

    trials = 3  # splits of unknown worth that are tried at one node
    plunge = 0.003  # how far above the lowest bound a child is still followed at once

    def __init__(self, bound: float) -> None:
        self.bound = bound
        self.nodes: list[Node[Decided, Solved]] = []
        self.started = False
        self._order = count(0, -1)  # of equal bounds, the newest is nearest to a plan
        self._gains: dict[tuple[str, int], tuple[float, float]] = {}
        self._plunging: Node[Decided, Solved] | None = None

    @abstractmethod
    def root(self) -> Decided | None:
        """Build the relaxation. None if there is plainly no plan."""

    @abstractmethod
    def relax(self, decisions: Decided, parent: Solved | None) -> Solved | None:
        """None if no plan keeps the decisions."""

    @abstractmethod
    def splits(self, decisions: Decided, relaxed: Solved) -> list[Split[Decided]]: ...

    @abstractmethod
    def finish(self, leaf: Node[Decided, Solved]) -> None:
        """Deal with a node that has no split: `keep` it, or account for it in `self.step`."""

    def run(self, context: Context) -> Step:
        self.context, self.step = context, Step(work=0)
        if self.started:
            self.advance()
        else:
            self.started = True
            if (root := self.root()) is not None:
                self.nodes = self._evaluate([root], self.bound, None)
        if self.nodes or self._plunging:
            self.bound = self.best_node.bound
            self.step.tasks.append(self)
        return self.step

    @property
    def best_node(self) -> Node[Decided, Solved]:
        return min(self.nodes[:1] + ([self._plunging] if self._plunging else []))

    @property
    def may_go_on(self) -> bool:
        return self.step.work < RUN_LENGTH and not self.context.stopped()

    def advance(self) -> None:
        while self.may_go_on and (node := self._next_node()):
            offered = self.splits(node.decisions, node.relaxed) if node.relaxed else []
            if not offered:
                self.finish(node)
                continue
            children = sorted(self._best_children(node, offered))
            # Following the best child needs no new basis, and soon comes to a plan.
            ceiling = min([node, *self.nodes[:1]]).bound * (1 + self.plunge)
            if children and (children[0].bound < ceiling or self.context.cutoff == math.inf):
                self._plunging = children.pop(0)
            for child in children:
                self.keep(child)

    def keep(self, node: Node[Decided, Solved]) -> None:
        heapq.heappush(self.nodes, node)

    def _next_node(self) -> Node[Decided, Solved] | None:
        node, self._plunging = self._plunging, None
        if node and node.bound < self.context.cutoff:
            return node
        if node:
            self.keep(node)
        hopeful = self.nodes and self.nodes[0].bound < self.context.cutoff
        return heapq.heappop(self.nodes) if hopeful else None

    def _best_children(
        self, node: Node[Decided, Solved], offered: list[Split[Decided]]
    ) -> list[Node[Decided, Solved]]:
        unknown = [split for split in offered if split.subject not in self._gains]
        known = [split for split in offered if split.subject in self._gains]
        unknown.sort(key=lambda split: -split.size)
        tried = [self._try(node, split) for split in unknown[: self.trials]]
        favourite = max(known, key=self._expected_gain, default=None)
        if favourite and all(gain < self._expected_gain(favourite) for gain, _ in tried):
            tried.append(self._try(node, favourite))
        return max(tried, key=lambda trial: trial[0])[1]

    def _try(
        self, node: Node[Decided, Solved], split: Split[Decided]
    ) -> tuple[float, list[Node[Decided, Solved]]]:
        """The gain is high when every child, of few, goes far towards the cutoff."""
        decisions = split.children()
        children = self._evaluate(decisions, node.bound, node.relaxed)
        way = max(min(self.context.cutoff - node.bound, 0.01 * node.bound), 1e-9)
        gone = [min((child.bound - node.bound) / way, 1) for child in children]
        gone += [1] * (len(decisions) - len(children))
        gain = 1 / sum(1 / (part + _SMALL_GAIN) for part in gone or [1])
        gains, sizes = self._gains.get(split.subject, (0.0, 0.0))
        self._gains[split.subject] = (
            _MEMORY * gains + gain,
            _MEMORY * sizes + math.sqrt(split.size),
        )
        return gain, children

    def _expected_gain(self, split: Split[Decided]) -> float:
        gains, sizes = self._gains[split.subject]
        return gains / sizes * math.sqrt(split.size)

    def _evaluate(
        self, children: list[Decided], bound: float, parent: Solved | None
    ) -> list[Node[Decided, Solved]]:
        nodes: list[Node[Decided, Solved]] = []
        for decisions in children:
            try:
                relaxed = self.relax(decisions, parent)
            except Unsolved:
                nodes.append(Node(bound, next(self._order), decisions, None))
            else:
                if relaxed:
                    nodes.append(
                        Node(max(bound, relaxed.bound), next(self._order), decisions, relaxed)
                    )
        return nodes
