"""Meetings on disk: what comes back, who can read it, and what happens when it goes wrong."""

import errno
import gc
import json
import os
import zipfile
from dataclasses import replace

import pytest

from dashboard import saved_meeting
from dashboard.job_folder import DATA_VARIABLE, JobFolder
from dashboard.jobs import SolveOptions
from dashboard.meeting import Meeting
from dashboard.meeting_state import SettingSweep
from dashboard.meetings import Meetings
from tcl_core.faults import Fault, InputError
from tcl_core.project import Project
from tcl_core.questions import without_safety_rules
from tcl_core.scenario import Scenario
from tcl_core.site import FixedCrane
from tests.dashboard.conftest import settle, until
from tests.dashboard.test_edits import type_in
from tests.sites import busy_middle, changed, one_crane, two_cranes

DEAR = Scenario("Dear operators", {"operator_wage": 105})


def saved(store, site, *scenarios, **more):
    meeting = settle(Meeting(Project(site, scenarios, **more), "site.xlsx"))
    store.keep(meeting)
    store.save_changes()
    return meeting


def restarted(store, meeting):
    store.save_changes()
    return Meetings(store.folder).find(meeting.token)


def outcomes(meeting):
    passing = [meeting.what_if, meeting.trial, without_safety_rules(meeting.trial)]
    asked = [Scenario(), *meeting.scenarios, *passing, *meeting.sweep.scenarios]
    return [(a.name, a.state, a.proven, a.plan) for a in map(meeting.answer, asked)]


@pytest.mark.parametrize("site", [two_cranes(), busy_middle()], ids=["day", "programme"])
def test_all_of_a_meeting_comes_back_and_needs_no_solve(store, site, slow_solver):
    slow_solver.released.set()
    namesake = Scenario("Operator wage per day 10", {"pace": 0.9})
    unfit = Scenario("Unfit", excluded_locations=("Gate",))
    warning = Fault("Demand", "C4", "Read as tonnes.", "")
    meeting = saved(store, site, DEAR, namesake, unfit, warnings=(warning,))
    meeting.options = SolveOptions(gap=0.002, time_limit=12)
    meeting.solve(meeting.scenarios)
    meeting.flip("handling_time", False)
    meeting.pick([FixedCrane("West", "Low"), FixedCrane("East", "Low")])
    meeting.solve_trial()
    meeting.run_sweep(SettingSweep("operator_wage", (0, 10)))
    type_in(meeting, "locations", 0, "X (m)", None)
    settle(meeting)
    slow_solver.calls.clear()
    back = restarted(store, meeting)
    assert (back.site, back.scenarios) == (site, meeting.scenarios)
    assert back.work[1:] == meeting.work[1:] and back.inputs.warnings == (warning,)
    assert outcomes(back) == outcomes(meeting) and not back.running and not slow_solver.calls


def test_a_stale_plan_comes_back_as_stale(store):
    meeting = saved(store, one_crane())
    meeting.change_site(changed(meeting.site, operator_wage=105), "the edit")
    back = restarted(store, meeting)
    assert (back.base.state, back.site.settings.operator_wage) == ("stale", 105)


def test_a_search_that_was_cut_off_comes_back_with_its_plan_and_no_proof(store, slow_solver):
    meeting = Meeting(Project(one_crane()), "site.xlsx")
    store.keep(meeting)
    until(lambda: meeting.base.plan)
    back = restarted(store, meeting).base
    assert back.plan == meeting.base.plan and not back.proven


def test_a_solve_that_ends_with_no_page_open_is_saved(tmp_path):
    store = Meetings(JobFolder(tmp_path))
    meeting = saved(store, one_crane(), DEAR)
    store.save_soon()
    meeting.solve([DEAR])
    until(lambda: Meetings(store.folder).find(meeting.token).answer(DEAR).proven)
    store.close()


def test_only_work_is_saved_and_the_workbook_is_built_only_when_it_changes(store, monkeypatch):
    visit = settle(Meeting(Project(one_crane())))
    store.keep(visit)
    meeting = saved(store, one_crane())
    assert [token for token, _ in store.folder.saved()] == [meeting.token]
    monkeypatch.setattr(saved_meeting, "workbook_bytes", None)
    type_in(meeting, "locations", 0, "X (m)", 1)
    assert restarted(store, meeting).edits == meeting.edits


@pytest.mark.skipif(os.name == "nt", reason="The user's folder has its own access list.")
def test_files_and_folder_are_for_the_user_alone(store):
    store.folder.path.mkdir(parents=True)
    store.folder.path.chmod(0o755)
    meeting = saved(store, one_crane())
    file = store.folder.file(meeting.token)
    assert [path.stat().st_mode & 0o777 for path in (store.folder.path, file)] == [0o700, 0o600]


def test_the_folder_is_the_users_own_unless_another_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv(DATA_VARIABLE, str(tmp_path))
    assert JobFolder().path == tmp_path / "jobs"
    monkeypatch.delenv(DATA_VARIABLE)
    assert JobFolder().path.parts[-2:] == ("crane-layout", "jobs")


def test_a_failed_write_leaves_the_last_save_whole_and_is_tried_again(store, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    meeting = saved(store, one_crane())
    meeting.add([DEAR])
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert restarted(store, meeting).scenarios == ()
    assert "no space left" in meeting.unsaved_because
    assert list(store.folder.path.iterdir()) == [store.folder.file(meeting.token)]
    assert restarted(store, meeting).scenarios == (DEAR,) and not meeting.unsaved_because


@pytest.mark.parametrize(
    "damage",
    [
        {"format": 99},
        {"edits": {"locations": {"before": [], "after": [{"X (m)": "east"}]}}},
        {"edits": {"no table": {"before": [], "after": []}}},
        {"sweep": {"setting": "colour", "values": [1]}},
        {"switches": {"colour": True}},
        {"picked": 3},
        "workbook",
        "cut short",
        "empty",
    ],
    ids=str,
)
def test_a_damaged_file_is_refused_and_left_as_it_is(store, damage):
    meeting = saved(store, one_crane())
    file = store.folder.file(meeting.token)
    with zipfile.ZipFile(file) as archive:
        workbook, state = map(archive.read, (saved_meeting.WORKBOOK, saved_meeting.STATE))
    if damage in ("cut short", "empty"):
        file.write_bytes(file.read_bytes()[: 0 if damage == "empty" else 9000])
    else:
        with zipfile.ZipFile(file, "w") as archive:
            archive.writestr(saved_meeting.WORKBOOK, b"?" if damage == "workbook" else workbook)
            changes = damage if isinstance(damage, dict) else {}
            archive.writestr(saved_meeting.STATE, json.dumps(json.loads(state) | changes))
    before = file.read_bytes()
    with pytest.raises(InputError):
        restarted(store, meeting)
    assert file.read_bytes() == before


def test_an_address_reaches_no_file_outside_the_folder(store):
    meeting = saved(store, one_crane())
    outside = store.folder.file(meeting.token).rename(store.folder.path.parent / "other.zip")
    store.delete("../other")
    assert store.find("../other") is None and outside.exists()


def test_a_deleted_job_is_not_written_again_by_a_tab_that_still_has_it(store):
    meeting = saved(store, one_crane())
    left_by_a_kill = store.folder.path / ".draft.tmp"
    left_by_a_kill.touch()
    os.utime(left_by_a_kill, (0, 0))
    store.delete(meeting.token)
    meeting.add([DEAR])
    assert restarted(store, meeting) is None and store.find(meeting.token) is None
    assert not list(store.folder.path.iterdir())


def test_two_dashboards_that_change_one_job_keep_both_versions(store):
    meeting, other_store = saved(store, one_crane()), Meetings(store.folder)
    other = other_store.find(meeting.token)
    other.add([replace(DEAR, name="Theirs")])
    other_store.save_changes()
    meeting.add([DEAR])
    assert [restarted(store, m).scenarios[0].name for m in (meeting, other)] == [
        DEAR.name,
        "Theirs",
    ]


def test_a_meeting_that_makes_room_is_saved_first_and_never_exists_twice(tmp_path):
    store = Meetings(JobFolder(tmp_path), capacity=1)
    in_a_tab, closed = saved(store, one_crane()), saved(store, one_crane())
    closed.add([DEAR])
    token = closed.token
    del closed
    store.keep(settle(Meeting(Project(one_crane()))))
    gc.collect()
    assert store.find(in_a_tab.token) is in_a_tab
    assert store.find(token).scenarios == (DEAR,) and len(token) >= 22
