from dataclasses import replace

import pytest

from dashboard import jobs
from dashboard.meeting import Meeting
from dashboard.meeting_state import SettingSweep
from tcl_core.faults import InputError
from tcl_core.project import Project
from tcl_core.questions import without_safety_rules
from tcl_core.result import Result
from tcl_core.scenario import Scenario
from tcl_core.site import FixedCrane
from tcl_core.workbook import read_workbook, workbook_bytes
from tcl_core.workbook.checking.limits import MAX_SCENARIOS
from tests.dashboard.conftest import settle, until
from tests.sites import changed, one_crane, two_cranes

DEAR = Scenario("Dear operators", {"operator_wage": 105})


def solved(site, *scenarios):
    meeting = Meeting(Project(site, scenarios))
    meeting.solve(scenarios)
    return settle(meeting)


def cost(answer):
    return round(answer.current.total_cost)


def test_opening_a_project_solves_the_base_and_nothing_else():
    meeting = settle(Meeting(Project(one_crane(), (DEAR,))))
    assert cost(meeting.base) == 1270
    assert meeting.answer(DEAR).state == "unsolved"


def test_an_edit_makes_results_stale_and_undo_makes_them_current_again():
    meeting = solved(one_crane(), DEAR)
    meeting.change_site(changed(meeting.site, delay_penalty_per_day=7), "the edit")
    assert [answer.state for answer in meeting.all_answers()] == ["stale", "stale"]
    assert meeting.base.current is None and meeting.base.plan is None
    assert not meeting.running
    assert (len(meeting.project().results), len(meeting.project().stale_results)) == (0, 2)
    meeting.undo()
    assert [cost(answer) for answer in meeting.all_answers()] == [1270, 2270]


def test_a_scenario_keeps_its_result_when_renamed_but_not_when_changed():
    meeting = solved(one_crane(), DEAR)
    renamed = replace(DEAR, name="Night shift")
    meeting.revise(DEAR, renamed)
    assert meeting.answer(renamed).current.name == "Night shift"
    dearer = replace(renamed, settings={"operator_wage": 205})
    meeting.revise(renamed, dearer)
    assert meeting.answer(dearer).state == "stale"


def test_a_scenario_that_no_longer_fits_says_why_and_holds_up_no_other():
    lost = Scenario("Lost", excluded_locations=("Gate",))
    meeting = solved(one_crane(), lost, DEAR)
    assert "no crane location Gate" in str(meeting.answer(lost).faults[0])
    assert cost(meeting.answer(DEAR)) == 2270


def test_names_stay_distinct_whatever_their_case():
    meeting = solved(one_crane(), DEAR)
    added = meeting.add([Scenario("base"), Scenario("DEAR OPERATORS"), Scenario("base")])
    assert [s.name for s in added] == ["base (2)", "DEAR OPERATORS (2)", "base (3)"]


def test_no_more_scenarios_are_taken_than_a_workbook_can_hold():
    meeting = solved(one_crane())
    meeting.add([DEAR] * MAX_SCENARIOS)
    with pytest.raises(InputError, match="at most"):
        meeting.add([DEAR])


def test_the_best_plan_so_far_is_audited_and_never_passed_off_as_final(slow_solver):
    meeting = Meeting(Project(one_crane()))
    until(lambda: meeting.base.result)
    running = meeting.base
    assert (running.state, running.current, running.result.status) == ("solving", None, "feasible")
    assert running.result.audit.total_cost == pytest.approx(1270)


def test_a_solve_for_inputs_that_have_since_changed_is_dropped(slow_solver):
    meeting = Meeting(Project(one_crane()))
    task = meeting.base.task
    meeting.change_site(changed(meeting.site, operator_wage=105), "the edit")
    until(lambda: task.done)
    assert meeting.base.state == "unsolved"


def test_a_what_if_starts_from_the_base_plan(slow_solver):
    slow_solver.released.set()
    meeting = solved(two_cranes())
    meeting.flip("safety_rules", False)
    settle(meeting)
    assert slow_solver.calls[-1] == (["What-if"], (meeting.base.plan,))
    assert cost(meeting.answer(meeting.what_if)) == 2540
    meeting.flip("safety_rules", True)
    assert meeting.what_if is None


def test_a_what_if_asked_during_the_base_solve_is_solved_together_with_it(slow_solver):
    meeting = Meeting(Project(two_cranes()))
    until(lambda: meeting.base.plan)
    so_far = meeting.base.plan
    meeting.flip("safety_rules", False)
    until(lambda: len(slow_solver.calls) == 2)
    assert slow_solver.calls[1] == (["Base", "What-if"], (so_far,))


def test_a_saved_search_that_ran_out_of_time_is_no_answer_to_a_switch():
    site, unsafe = two_cranes(), Scenario("Unsafe", {"safety_rules": False})
    saved = [Result(scenario=s, site=s.apply(site), status="no_plan") for s in (Scenario(), unsafe)]
    meeting = settle(Meeting(Project(site, (unsafe,), tuple(saved))))
    meeting.flip("safety_rules", False)
    assert [cost(answer) for answer in settle(meeting).all_answers()] == [2640, 2540]


def test_a_crash_in_one_solve_harms_nothing_else(monkeypatch):
    meeting = solved(one_crane())

    def crash(*args, **options):
        raise MemoryError("deep inside")

    with monkeypatch.context() as patch:
        patch.setattr(jobs, "compare", crash)
        meeting.solve([Scenario(), DEAR])
        failed = settle(meeting).answer(DEAR).current
    assert failed.status == "no_plan" and "deep inside" not in failed.reasons[0].text
    assert cost(meeting.base) == 1270
    meeting.solve([DEAR])
    assert cost(settle(meeting).answer(DEAR)) == 2270


def test_a_missing_solver_is_named():
    meeting = solved(one_crane())
    meeting.options = jobs.SolveOptions(solver="Abacus")
    meeting.solve([DEAR])
    assert "Abacus" in settle(meeting).answer(DEAR).current.reasons[0].text


def test_an_unsafe_layout_is_run_again_to_find_the_rule_that_it_breaks():
    meeting = solved(two_cranes())
    meeting.pick([FixedCrane("West", "Low"), FixedCrane("East", "Low")])
    meeting.solve_trial()
    assert settle(meeting).answer(meeting.trial).current.status == "infeasible"
    loose = meeting.answer(without_safety_rules(meeting.trial)).current
    assert [violation.rule for violation in loose.audit.violations] == ["height_gap"]


def test_a_sweep_solves_each_value():
    meeting = solved(one_crane())
    meeting.run_sweep(SettingSweep("operator_wage", (0, 5, 10)))
    settle(meeting)
    assert [cost(meeting.answer(s)) for s in meeting.sweep.scenarios] == [1220, 1270, 1320]


def test_a_downloaded_meeting_comes_back_with_its_what_if_and_needs_no_solve(slow_solver):
    slow_solver.released.set()
    meeting = solved(two_cranes(), DEAR)
    meeting.flip("safety_rules", False)
    saved = read_workbook(workbook_bytes(settle(meeting).project()))
    slow_solver.calls.clear()
    answers = Meeting(saved).all_answers()
    assert {a.name: cost(a) for a in answers} == {"Base": 2640, DEAR.name: 4640, "What-if": 2540}
    assert slow_solver.calls == []
