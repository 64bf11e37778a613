"""What a meeting holds, and the changes to it that can be undone. Nothing here starts a solve."""

import secrets
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import count

from dashboard.answers import Answer, Answers
from dashboard.edits import Rows, TableEdit, rows_of
from dashboard.jobs import Job, Refining, SolveOptions
from tcl_core import questions
from tcl_core.faults import Fault, InputError
from tcl_core.project import Project, Underlay
from tcl_core.rescheduling import Reschedule
from tcl_core.scenario import BASE, Scenario, SettingValue
from tcl_core.site import FixedCrane, Site
from tcl_core.workbook.checking.limits import MAX_SCENARIOS

WHAT_IF = "What-if"
UNDO_STEPS = 20

_editions = count(1)  # shared, so that no widget of one meeting passes its value to another's


def new_token() -> str:
    return secrets.token_urlsafe(16)


@dataclass(frozen=True)
class SettingSweep:
    """A setting, and the values at which it is tried."""

    setting: str
    values: tuple[float, ...]

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        return questions.sweep(self.setting, self.values)


@dataclass(frozen=True)
class UndoStep:
    """A change that can be undone, and the project as it was before."""

    label: str
    before: Project


class MeetingState:
    """One job, shared by every tab at its address.

    Its fields are replaced and never changed in place, so that a shallow copy is a snapshot.
    """

    def __init__(
        self, project: Project, source: str = "", options: SolveOptions | None = None
    ) -> None:
        """`source` is the file or example that the user opened, if they opened one."""
        self.token = new_token()
        self.source = source
        self.previous = ""  # the token of the meeting that this one was opened from
        self.deleted = False
        self.unsaved_because = ""
        self.answers = Answers()
        self.options = options or SolveOptions()
        self.history: deque[UndoStep] = deque(maxlen=UNDO_STEPS)
        self.edition = 0  # new with each change of the site, to reset the widgets that edit it
        self.switches: dict[str, SettingValue] = {}  # where the sidebar differs from the site
        self.slip: Reschedule | None = None
        self.remark = ""  # on a longer search that came to nothing
        self.picked: tuple[FixedCrane, ...] = ()
        self.sweep: SettingSweep | None = None
        self.edits: dict[str, TableEdit] = {}  # by table; not applied yet
        self.refining: Refining | None = None
        self.inputs = project
        self._take(project)
        self.answers.restore(project.results, project.stale_results)
        self.holds_work = bool(source)  # a mere visit is not worth saving

    @property
    def site(self) -> Site:
        return self.inputs.site

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        return self.inputs.scenarios

    @property
    def work(self) -> tuple[object, ...]:
        """All that the user has put in. Quick to compare, as what is unchanged is identical."""
        return self.inputs, self.what_if, self.picked, self.sweep, self.edits, self.options

    # Questions and answers

    def answer(self, scenario: Scenario) -> Answer:
        return self.answers.to(self.site, scenario)

    @property
    def base(self) -> Answer:
        return self.answer(Scenario())

    @property
    def what_if(self) -> Scenario | None:
        """The question that the sidebar asks."""
        slips = (self.slip,) if self.slip else ()
        if not (self.switches or slips):
            return None
        return Scenario(self.free_name(WHAT_IF), dict(self.switches), reschedules=slips)

    @property
    def trial(self) -> Scenario | None:
        """The layout picked by hand."""
        name = self.free_name(questions.MY_LAYOUT)
        return questions.my_layout(self.picked, name) if self.picked else None

    def all_answers(self) -> list[Answer]:
        """The base, the scenarios, and the sidebar's and the hand-picked question if answered."""
        listed = [self.answer(scenario) for scenario in (Scenario(), *self.scenarios)]
        taken = {answer.current.site.fingerprint for answer in listed if answer.current}
        passing = [self.answer(scenario) for scenario in (self.what_if, self.trial) if scenario]
        return listed + [
            a for a in passing if a.current and a.current.site.fingerprint not in taken
        ]

    def project(self) -> Project:
        """All of it, to be written to a workbook or a report."""
        return self._project_of(self.all_answers())

    def project_to_save(self) -> Project:
        """With every passing question that has an answer, as a scenario after the real ones."""
        passing = [self.what_if, self.trial, *(self.sweep.scenarios if self.sweep else ())]
        passing += [questions.without_safety_rules(self.trial)] if self.trial else []
        answers = [self.answers.to(self.site, s, False) for s in (Scenario(), *self.scenarios)]
        for scenario in filter(None, passing):
            name = _free_name(scenario.name, (answer.name for answer in answers))
            answer = self.answers.to(self.site, replace(scenario, name=name), False)
            answers += [answer] if answer.result else []
        return self._project_of(answers)

    def _project_of(self, answers: list[Answer]) -> Project:
        answers = answers[: MAX_SCENARIOS + 1]
        return replace(
            self.inputs,
            scenarios=tuple(answer.scenario for answer in answers[1:]),
            results=tuple(a.result for a in answers if a.result and a.state != "stale"),
            stale_results=tuple(a.result for a in answers if a.result and a.state == "stale"),
        )

    @property
    def running(self) -> list[Job]:
        refining = [self.refining.task] if self.refining and not self.refining.task.done else []
        return self.answers.running + refining

    def _abandon(self, scenario: Scenario | None) -> None:
        task = self.answer(scenario).task if scenario else None
        # The same question may be under way on behalf of another name.
        if task and task.scenario == scenario:
            task.abandon()

    # Changes

    def table_rows(self, table: str) -> Rows:
        """A table with the edits that wait in it."""
        edit = self.edits.get(table)
        return edit.after if edit else rows_of(self.site, table)

    def edit_table(self, table: str, edit: TableEdit) -> None:
        """Add edits to those that wait. They may have been made in an outdated view of it."""
        rows, applied = edit.made_to(self.table_rows(table), table), rows_of(self.site, table)
        if rows == applied:
            self.discard_edits(table)
        else:
            self.edits, self.holds_work = self.edits | {table: TableEdit(applied, rows)}, True

    def discard_edits(self, table: str) -> None:
        self.edits = {name: edit for name, edit in self.edits.items() if name != table}

    def change_site(self, site: Site, label: str, warnings: Iterable[Fault] | None = None) -> None:
        """Take edited inputs. Results stay, as stale, and nothing is solved until asked."""
        self._remember(label)
        kept = self.inputs.warnings if warnings is None else tuple(warnings)
        self._take(replace(self.inputs, site=site, warnings=kept))

    def set_underlay(self, underlay: Underlay | None) -> None:
        self._remember("the change of site plan image")
        self.inputs = replace(self.inputs, underlay=underlay)

    def add(self, scenarios: Sequence[Scenario]) -> list[Scenario]:
        """Add scenarios, under numbered names where theirs are taken."""
        if len(self.scenarios) + len(scenarios) > MAX_SCENARIOS:
            cause = f"A workbook holds at most {MAX_SCENARIOS} scenarios."
            raise InputError([Fault("", "", cause, "Delete some first.")])
        self._remember("adding scenarios")
        added = []
        for scenario in scenarios:
            added.append(replace(scenario, name=self.free_name(scenario.name)))
            self.answers.forget(added[-1].name)
            self.inputs = replace(self.inputs, scenarios=(*self.scenarios, added[-1]))
        return added

    def adopt(self, scenario: Scenario) -> Scenario:
        """The saved scenario that makes these changes, added if there is none."""
        return self.saved_as(scenario) or self.add([scenario])[0]

    def saved_as(self, scenario: Scenario) -> Scenario | None:
        return next((s for s in self.scenarios if replace(scenario, name=s.name) == s), None)

    def revise(self, old: Scenario, new: Scenario | None) -> None:
        """Replace a scenario, or delete it."""
        if old not in self.scenarios:  # another tab has changed or deleted it meanwhile
            if new:
                self.add([new])
            return
        self._remember(f"{'editing' if new else 'deleting'} {old.name}")
        if new is None or replace(new, name=old.name) != old:
            self._abandon(old)
        if new:
            self.answers.rename(old.name, new.name)
        else:
            self.answers.forget(old.name)
        revised = (new if scenario == old else scenario for scenario in self.scenarios)
        self.inputs = replace(self.inputs, scenarios=tuple(s for s in revised if s))

    def undo(self, step: UndoStep | None = None) -> None:
        """Take back the last change, unless that is no longer `step`."""
        if self.history and (step is None or step is self.history[-1]):
            before = self.history.pop().before
            self._take(before)
            self.answers.restore(before.results, before.stale_results)

    def free_name(self, wanted: str) -> str:
        return _free_name(wanted, (BASE, *(scenario.name for scenario in self.scenarios)))

    def fit_to_site(self) -> None:
        """Carry the switches, the picked cranes and the waiting edits over to the present site."""
        site, edits = self.site, {}
        self.switches = self._differing(self.switches)
        if self.slip and self.slip.name not in questions.places_of_work(site):
            self.slip = None
        if site.calendar.start is None and isinstance(self.switches.get("latest_finish"), date):
            self.switches = {k: v for k, v in self.switches.items() if k != "latest_finish"}
        self.picked = tuple(
            crane
            for crane in self.picked
            if crane.location in site.location_named
            and crane.type in (None, *site.type_or_range_named)
        )
        for table, edit in self.edits.items():
            applied = rows_of(site, table)
            if (rows := edit.made_to(applied, table)) != applied:
                edits[table] = TableEdit(applied, rows)
        self.edits = edits

    def _differing(self, switches: dict[str, SettingValue]) -> dict[str, SettingValue]:
        return {
            name: on for name, on in switches.items() if on != getattr(self.site.settings, name)
        }

    def _remember(self, label: str) -> None:
        self.holds_work = True
        self.history.append(UndoStep(label, replace(self.project(), scenarios=self.scenarios)))

    def _take(self, project: Project) -> None:
        if project.site != self.site:
            for task in self.running:
                task.abandon()
            self.answers.stop_spare()
            self.refining, self.remark = None, ""
        self.inputs = replace(project, results=(), stale_results=())
        self.edition = next(_editions)
        self.fit_to_site()


def _free_name(wanted: str, others: Iterable[str]) -> str:
    taken = {name.casefold() for name in others}
    names = (wanted if number == 1 else f"{wanted} ({number})" for number in count(1))
    return next(name for name in names if name.casefold() not in taken)
