"""The lifts of every phase as one PuLP model, once the cranes of each are decided."""

from collections.abc import Sequence

from tcl_core.plan import Plan
from tcl_core.solver.layout import Layout
from tcl_core.solver.lifts.extraction import plan_of
from tcl_core.solver.lifts.formulation import LiftModel
from tcl_core.solver.lifts.hauls import Hauls
from tcl_core.solver.machinery.backend import Assignment, Problem
from tcl_core.solver.programme.fleet import Fleet


class JobModel(Problem):
    """`layouts` are on terms that charge no set-up and no toll."""

    def __init__(self, fleet: Fleet, layouts: Sequence[Layout], erection: float) -> None:
        super().__init__()
        self.fleet = fleet
        self.phases = [LiftModel(Hauls(layout), part_of=self) for layout in layouts]
        self.contradictory = any(phase.contradictory for phase in self.phases)
        every_time = sum(one.fixed_cost for layout in layouts for one in layout.candidates)
        self.constant = sum(phase.constant for phase in self.phases) - every_time + erection
        self.set_up_once()
        if fleet.shares_days:
            self.finish_in_time()

    def set_up_once(self) -> None:
        """(39): open in any phase <= set up, which is paid for."""
        for point, cost in enumerate(self.fleet.shared_setup.tolist()):
            if cost:
                set_up = self.binary("set_up", cost)
                for phase in self.phases:
                    if point in phase.opened:
                        self.at_most([(phase.opened[point], 1), (set_up, -1)], 0)

    def finish_in_time(self) -> None:
        """(16): sum of the phases' workdays <= Latest finish."""
        latest = self.fleet.site.min_workdays + self.fleet.spare_days
        self.at_most([(phase.days, 1) for phase in self.phases], latest)

    def plan(self, values: Assignment) -> Plan:
        return Plan.of_phases(plan_of(one.hauls, *one.solution(values)) for one in self.phases)
