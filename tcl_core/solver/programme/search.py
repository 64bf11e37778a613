"""Takes turns at listing more layouts and at finding the best plan among those listed."""

import math
from dataclasses import replace
from functools import cache, partial
from itertools import count

import numpy as np

from tcl_core.auditing import objective_of
from tcl_core.geometry import Indices
from tcl_core.site import Site
from tcl_core.solver.machinery.standings import Found, family_of
from tcl_core.solver.machinery.tasks import Step, cutoff_for
from tcl_core.solver.outcome import RUNNER_UP_GAP, Abandoned, Outcome, Search
from tcl_core.solver.programme.beam import Beam
from tcl_core.solver.programme.cases import CaseSearch
from tcl_core.solver.programme.fleet import Fleet
from tcl_core.solver.programme.outlook import Outlook
from tcl_core.solver.programme.paths import Graph
from tcl_core.solver.programme.pricing import Pricing, Terms

_FIRST_WIDTH, _WIDEST = 16, 65_536
_TUNING_ROUNDS = {0: 15, 1: 160, 4: 600}  # before the beam of this number
_FIRST_TURN = 100  # work on the cases; it grows with the width
_ANY_PLAN_WILL_DO = 0.5  # at this gap
_LAST_WIDTH, _NEAR = 128, 1.15
_POLISHING_WORK, _POLISHING_GAP = 300, 1e-5
_TRIES_FOR_EACH_RUNNER_UP = 2


class ProgrammeSearch(Search):
    tolled: Pricing  # at the toll on late days that the latest beam has used

    def run(self) -> Outcome:
        self.bound = 0.0
        self.unlisted = 0.0  # a bound on the plans with a layout that no beam has listed
        self.ruled_out = math.inf  # and on those with a layout that was listed and then dropped
        try:
            self.fleet = Fleet(self.site, self.checkpoint)
            if self.fleet.spare_days < 0 or self.fleet.fewest_at_peak > self.fleet.most_cranes:
                return self.outcome(math.inf)
            self.pricing = cache(partial(Pricing, self.fleet))
            self.tolled = self.pricing(Terms())
            workloads = self.tolled.workloads()
            if not all(work.can_be_served for work in workloads):
                return self.outcome(math.inf)
            self.outlook = Outlook(self.fleet, workloads)
            self.start_from_priced_cranes()
            self.prove()
            if self.standings.ranking and self.gap < _ANY_PLAN_WILL_DO:
                graph = self.near_the_best()
                self.polish(graph)
                self.find_runners_up(graph)
        except Abandoned:
            pass
        return self.outcome(self.bound)

    @property
    def cutoff(self) -> float:
        return cutoff_for(self.standings.objective_at(0), self.gap)

    def start_from_priced_cranes(self) -> None:
        """Free cranes all look alike to a narrow beam, which then keeps only some that clash."""
        if self.site.settings.crane_costs or self.standings.ranking:
            return
        if plan := self.any_plan_for(self.site.with_settings(crane_costs=True)).plan:
            self.record(Found(objective_of(self.site, plan), plan))

    def any_plan_for(self, site: Site) -> Outcome:
        options = replace(self.options, gap=1, runners_up=0, seeds=(), on_change=None)
        return ProgrammeSearch(site, options).run()

    def prove(self) -> None:
        toll_number = 0
        layouts = [np.zeros((0, 0), np.intp) for _ in self.fleet.phases]
        for turn in count():
            width, rounds = _FIRST_WIDTH * 4**turn, _TUNING_ROUNDS.get(turn, 0)
            pricing = self.pricing(Terms(toll=self.fleet.toll(toll_number)))
            if pricing is not self.tolled:
                self.outlook, self.tolled = Outlook(self.fleet, pricing.workloads()), pricing
                rounds = rounds or _TUNING_ROUNDS[1]
            if rounds:
                self.outlook.tune(rounds, self.checkpoint)
            layouts = self.widened(layouts, pricing, width)
            self.cases = CaseSearch(Graph(self.fleet, layouts), self.pricing, toll_number)
            self.work_on_cases(math.inf if width >= _WIDEST else _FIRST_TURN + width)
            toll_number = self.cases.toll_number
            if not self.standings.ranking and self.bound < math.inf and len(layouts) > 1:
                self.rule_out_a_phase()
            if max(self.bound, self.unlisted) >= self.cutoff or width >= _WIDEST:
                return

    def widened(self, layouts: list[Indices], pricing: Pricing, width: int) -> list[Indices]:
        """With a wider beam's layouts, and without those that are on no path below the cutoff."""
        fleet = self.fleet
        constant = fleet.least_setup() - pricing.refund
        cutoff = min(self.cutoff, fleet.dearest_plan)
        # A hair more, or rounding could leave the bound just short of the cutoff.
        cutoff += 1e-9 * (abs(cutoff) + abs(constant)) + 1e-9
        beam = self.beam = Beam(self.outlook, width, cutoff - constant, self.checkpoint)
        self.unlisted = max(self.unlisted, self.possible(beam.dropped + constant))
        layouts = [fleet.distinct(both) for both in zip(layouts, beam.layouts, strict=True)]
        costs = []
        for phase in enumerate(layouts):
            self.checkpoint()
            costs.append(pricing.bounds(*phase))
        through = [one + constant for one in Graph(fleet, layouts).through(costs)]
        dropped = min(one[one >= cutoff].min(initial=math.inf) for one in through)
        self.ruled_out = min(self.ruled_out, self.possible(dropped))
        return [rows[one < cutoff] for rows, one in zip(layouts, through, strict=True)]

    def rule_out_a_phase(self) -> None:
        """Where the beam came to nothing, search that phase alone: it may well have no plan.

        The beam could only show that by listing every layout of all the phases before it.
        """
        pricing = self.pricing(Terms())
        for phase, layouts in enumerate(self.beam.layouts):
            if not (pricing.bounds(phase, layouts) < self.fleet.dearest_plan).any():
                alone = self.any_plan_for(pricing.choices[phase].site)
                self.bound = math.inf if alone.status == "infeasible" else self.bound
                return

    def work_on_cases(self, budget: float) -> None:
        """The budget holds only while there are layouts to be listed."""
        cases, work = self.cases, 0.0
        while work < budget or self.unlisted >= self.cutoff:
            self.checkpoint()
            step = cases.run(self.context(self.standings.objective_at(0), self.gap))
            work += self.take(step)
            self.ruled_out = min(self.ruled_out, step.closed)
            listed = cases.bound if step.tasks else math.inf
            self.bound = max(self.bound, min(listed, self.unlisted, self.ruled_out))
            self.display.show_bound(self.bound)
            if max(listed, self.bound) >= self.cutoff:
                return

    def near_the_best(self) -> Graph:
        near = self.standings.objective_at(0) * _NEAR + self.tolled.refund
        return Graph(self.fleet, Beam(self.outlook, _LAST_WIDTH, near, self.checkpoint).layouts)

    def polish(self, graph: Graph) -> None:
        """A proof may leave a slightly better plan unfound, and it is cheap to look for."""
        cases, work = CaseSearch(graph, self.pricing, self.cases.toll_number), 0.0
        while work < _POLISHING_WORK and not self.stopped():
            context = self.context(self.standings.objective_at(0), min(self.gap, _POLISHING_GAP))
            work += self.take(step := cases.run(context))
            if not step.tasks or cases.bound >= context.cutoff:
                return

    def find_runners_up(self, graph: Graph) -> None:
        """The best paths with other locations or models. None is proven to be next best."""
        wanted, pricing = self.options.runners_up, self.tolled
        cases = CaseSearch(graph, self.pricing, self.cases.toll_number)
        tried = {family_of(self.site, found.plan) for found in self.standings.ranking[:1]}
        for bound, path in graph.detours(
            [pricing.bounds(*one) for one in enumerate(graph.layouts)]
        ):
            self.checkpoint()
            enough = len(tried) > _TRIES_FOR_EACH_RUNNER_UP * wanted
            if enough or bound - pricing.refund >= self.standings.objective_at(wanted):
                return
            if (family := graph.family(path)) not in tried:
                tried.add(family)
                self.take(
                    cases.plan_path(path, self.context(math.inf, max(self.gap, RUNNER_UP_GAP)))
                )

    def take(self, step: Step) -> float:
        for found in step.found:
            self.record(found)
        return step.work

    def possible(self, bound: float) -> float:
        return bound if bound <= self.fleet.dearest_plan else math.inf
