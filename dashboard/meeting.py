"""One meeting's work: asking questions of its project, and having them solved. No Streamlit."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from dashboard.answers import longer_search_note
from dashboard.jobs import SolveOptions, start_refining
from dashboard.meeting_state import WHAT_IF, MeetingState, SettingSweep
from tcl_core import questions
from tcl_core.plan import Plan
from tcl_core.project import Project
from tcl_core.rescheduling import Reschedule
from tcl_core.result import Result
from tcl_core.scenario import Scenario, SettingValue
from tcl_core.site import FixedCrane

PRICING_SECONDS = 10.0  # for each change on offer, unless the plan itself took longer


class Meeting(MeetingState):
    def __init__(
        self, project: Project, source: str = "", options: SolveOptions | None = None
    ) -> None:
        super().__init__(project, source, options)
        self.start_on_base()

    def solve(self, scenarios: Iterable[Scenario]) -> None:
        """Solve these, each starting from the plans that are known."""
        asked, self.holds_work = list(scenarios), True
        self.answers.solve(self.site, asked, self.options, self._seeds(asked))

    def start_on_base(self) -> None:
        """On opening: solve the base, unless there is something to show for it."""
        base = self.base
        if base.state == "unsolved" or (base.current and base.current.status == "no_plan"):
            self.answers.solve(self.site, [base.scenario], self.options)

    def solve_unproven(self, scenarios: Iterable[Scenario]) -> None:
        self.solve(scenario for scenario in scenarios if not self.answer(scenario).proven)

    def search_longer(self, scenario: Scenario) -> None:
        def report(result: Result) -> None:
            self.remark = longer_search_note(before, result)

        before, self.holds_work, self.remark = self.answer(scenario).current, True, ""
        longer = replace(self.options, time_limit=2 * self.options.time_limit)
        self.answers.solve(self.site, [scenario], longer, self._seeds([scenario]), report)

    def price(self, change: Scenario, present: Result) -> None:
        """Solve a change to a plan, if nothing else is being solved."""
        limit = min(self.options.time_limit, max(PRICING_SECONDS, 2 * present.seconds))
        options = replace(self.options, time_limit=limit)
        self.answers.solve_if_idle(
            self.site, change, options, [present.plan] if present.plan else []
        )

    def priced(self, change: Scenario) -> Result | None:
        return self.answers.to(self.site, change, shown=False).current

    def flip(self, switch: str, on: bool) -> None:
        self.ask({switch: on})

    def ask(self, settings: dict[str, SettingValue]) -> None:
        """Change settings in the sidebar, and solve the what-if that results."""
        self._pose(self._differing(self.switches | settings), self.slip)

    def let_slip(self, slip: Reschedule | None) -> None:
        self._pose(self.switches, slip)

    def _pose(self, switches: dict[str, SettingValue], slip: Reschedule | None) -> None:
        self._abandon(self.what_if)
        self.answers.forget(self.free_name(WHAT_IF))
        self.switches, self.slip, self.holds_work = switches, slip, True
        what_if, base = self.what_if, self.base
        if what_if is None or self.answer(what_if).stands_beside(base.plan):
            return
        asked = [what_if] if base.current else [base.scenario, what_if]
        seeds = self._seeds(asked)
        # Only solves that run together pass plans to each other. Without that, a base that goes on
        # improving could end cheaper than the same site with a rule ignored.
        if base.task:
            base.task.abandon()
        self.answers.solve(self.site, asked, self.options, seeds)

    def reset_switches(self) -> None:
        self._abandon(self.what_if)
        self.switches, self.slip = {}, None

    def pick(self, cranes: Iterable[FixedCrane]) -> None:
        """Change the hand-picked layout, without solving it yet."""
        self._abandon(self.trial)
        self.answers.forget(self.free_name(questions.MY_LAYOUT))
        self.picked, self.holds_work = tuple(cranes), True

    def pick_locations(self, names: Iterable[str]) -> None:
        """A new crane stands for as long as its location is there."""
        cranes: list[FixedCrane] = []
        for name in names:
            new = FixedCrane(name)
            if self.site.programme:
                window, work = (
                    self.site.window_of(self.site.location_named[name]),
                    self.site.weeks_of_work,
                )
                new = FixedCrane(
                    name, None, max(window.first, work.first), min(window.last, work.last)
                )
            cranes += [crane for crane in self.picked if crane.location == name] or [new]
        self.pick(cranes)

    def solve_trial(self) -> None:
        """Find the lifts for the hand-picked layout or, if it has none, what makes it unsafe."""
        site, trial, options = self.site, self.trial, self.options
        if trial is None:
            return

        def ask_why(result: Result) -> None:
            if result.status == "infeasible" and site.settings.safety_rules:
                self.answers.solve(site, [questions.without_safety_rules(trial)], options)

        self.answers.solve(site, [trial], options, self._seeds([trial]), then=ask_why)
        if self.base.state in ("stale", "unsolved"):
            self.solve([Scenario()])

    def run_sweep(self, sweep: SettingSweep) -> None:
        for scenario in self.sweep.scenarios if self.sweep else ():
            if scenario not in sweep.scenarios:
                self._abandon(scenario)
                self.answers.forget(scenario.name)
        self.sweep = sweep
        self.solve_unproven(sweep.scenarios)

    def refine(self, radius: float | None) -> None:
        """Look for better spots around the base plan's cranes."""
        if base := self.base.current:
            self.answers.stop_spare()
            self.refining = start_refining(self.site, base, radius, self.options)

    def adopt_refinement(self) -> None:
        """Make the spots that refining found candidates of the site, and prove the new base."""
        found = self.refining.outcome if self.refining else None
        if found and found.result.plan:
            self.change_site(found.site, "adding the finer positions")
            self.answers.solve(self.site, [Scenario()], self.options, [found.result.plan])

    def stop_all(self) -> None:
        self.answers.stop_spare()
        for task in self.running:
            task.halt()

    def _seeds(self, scenarios: Sequence[Scenario]) -> list[Plan]:
        results = [self.answer(scenario).result for scenario in (Scenario(), *scenarios)]
        return list(dict.fromkeys(result.plan for result in results if result and result.plan))
