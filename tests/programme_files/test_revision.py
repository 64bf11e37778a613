from dataclasses import replace
from datetime import date

import pytest

from tcl_core import InputError, NewDates, Project, Scenario, read_workbook, solve
from tcl_core.presentation.scenarios import describe_scenario
from tcl_core.programme_files import read_tasks
from tcl_core.programme_files.links import TaskIndex
from tcl_core.programme_files.revision import revision_of, with_linked
from tcl_core.workbook import workbook_bytes
from tests.programme_files import exports
from tests.programme_files.exports import TASKS
from tests.sites import box, busy_middle, job, work

MARCH_1 = date(2027, 3, 1)
LATE = ("2027-04-05", "2027-04-23")


def index_of(tasks=TASKS, write=exports.xer):
    return TaskIndex(read_tasks(write(tasks).encode()))


def linked(*picked, tasks=TASKS, write=exports.xer):
    """A job whose Frame is linked to the tasks at these places in the file, or to a heading."""
    index, site = index_of(tasks, write), job(work(), work(name="Other"), start_date=MARCH_1)
    if isinstance(picked[0], str):
        link = index.link_to_heading(picked)
    else:
        link = index.link_to(index.tasks[place] for place in picked)
    return with_linked(site, site.programme[:1], link, index)


def outcome(site, tasks, write=exports.xer):
    (only,) = revision_of(site, index_of(tasks, write)).outcomes
    dates = only.now and (str(only.now.start), str(only.now.finish))
    return dates, *only.lost, *only.changed


def test_an_activity_runs_from_its_first_task_to_its_last():
    frame, other = linked(1, 2).programme
    assert (frame.start, frame.finish) == (date(2027, 3, 22), date(2027, 4, 12))
    assert frame.tasks == '[102] Level 2 > Pour slab; [103] Lift "big" chiller & pumps'
    assert other == work(name="Other")


@pytest.mark.parametrize("write", [exports.xer, exports.p6_xml, exports.ms_project, exports.csv])
def test_a_revision_may_come_in_any_format(write):
    assert outcome(linked(1), TASKS, write) == (None,)
    assert outcome(linked(1), [TASKS[0], (*TASKS[1][:3], *LATE)], write) == (LATE,)


def test_a_task_is_followed_through_a_new_name_or_a_new_id():
    renamed = ("102", "Cast deck", ("Block 1",), *LATE)
    assert outcome(linked(1), [renamed]) == (LATE, "102 was Pour slab and is now called Cast deck.")
    renumbered = [("102", *TASKS[0][1:]), ("103", *TASKS[1][1:3], *LATE)]
    assert outcome(linked(1), renumbered) == (LATE, "Level 2 > Pour slab was 102 and is now 103.")


def test_a_lost_task_is_listed_and_no_namesake_takes_its_place():
    assert outcome(linked(1), TASKS[:1]) == (None, "Level 2 > Pour slab (102) is gone.")
    assert outcome(linked(0, 1), TASKS[:1])[0] == TASKS[0][3:]
    twins = [(id, "Pour", (), *TASKS[n][3:]) for n, id in enumerate("AB")]
    site = linked(0, tasks=twins)
    assert outcome(site, twins[::-1]) == (None,)
    assert outcome(site, twins[1:]) == (None, "Pour (1 of 2) (A) is gone.")


def test_a_row_number_is_not_taken_for_an_id():
    site = linked(1, write=exports.csv)
    shifted = [TASKS[0], ("102", "Clear site", (), *LATE)]
    assert outcome(site, shifted, exports.csv) == (None, "Level 2 > Pour slab is gone.")


def test_a_heading_takes_in_its_new_tasks():
    site = linked("Tower A")
    assert site.programme[0].tasks == "[all 3] Tower A"
    grown = [*TASKS, ("105", "Roof", ("Tower A", "Level 3"), *LATE)]
    assert outcome(site, grown) == (("2027-03-01", LATE[1]), "Tower A had 3 tasks, and now has 4.")
    (shrunk,) = revision_of(site, index_of(TASKS[::2])).outcomes
    assert (shrunk.now, shrunk.lost) == (None, ("Tower A had 3 tasks, and now has 2.",))
    assert outcome(site, TASKS[3:]) == (None, "The heading Tower A is gone.")


def test_ids_may_be_typed_in_and_materials_may_have_tasks_of_their_own():
    rows = (replace(work(material=m), tasks=t) for m, t in (("Steel", "101"), ("Sand", "102; 103")))
    moves = revision_of(job(*rows, start_date=MARCH_1), index_of()).moves
    assert moves == (
        NewDates("Frame", MARCH_1, date(2027, 3, 19), "D", "Steel"),
        NewDates("Frame", date(2027, 3, 22), date(2027, 4, 12), "D", "Sand"),
    )


@pytest.mark.parametrize("write", [exports.xer, exports.csv])
def test_links_and_their_scenario_survive_the_workbook_whatever_the_names(write):
    names = ["=A1; x", '"Quoted"', "[A] B", "a > b", "Slab (1 of 2)", "Twin", "Twin", "007"]
    tasks = [(str(n), name, ("H; 1",), *TASKS[0][3:]) for n, name in enumerate(names, 1)]
    site = linked(*range(len(names)), tasks=tasks, write=write)
    index = index_of([(*task[:3], *LATE) for task in tasks], write)
    assert index.follow(site.programme[0].tasks)[:3] == (list(index.tasks), [], [])

    scenario = revision_of(site, index).scenario("Issue 2")
    result = solve(site, scenario)
    back = read_workbook(workbook_bytes(Project(site, (scenario,), results=(result,))))
    assert (back.site, back.scenarios, len(back.results)) == (site, (scenario,), 1)
    assert result.site.weeks_of(result.site.programme[0]) == (6, 8)
    assert describe_scenario(scenario, site) == ["New dates for Frame: 5 Apr 2027 to 23 Apr 2027"]


def test_moving_the_job_brings_its_links_up_to_date_and_keeps_the_lost():
    site = linked(2, 3)
    moved = revision_of(site, index_of([("104", "Tidy up", (), *LATE)])).apply(site)
    assert moved.programme[0].tasks == '[103] Lift "big" chiller & pumps; [104] Tidy up'


def test_the_scenario_still_holds_once_the_job_has_moved():
    site = linked(1)
    revision = revision_of(site, index_of([TASKS[0], (*TASKS[1][:3], *LATE)]))
    moved = revision.apply(site)
    assert moved == revision.scenario("Late").apply(site) == revision.scenario("Late").apply(moved)


def test_an_earlier_start_leaves_all_else_on_its_dates():
    site = busy_middle(start_date=MARCH_1)
    site = replace(site, locations=tuple(replace(row, until=9) for row in site.locations))
    site = replace(site, features=(box("Hall", "building", 90, 90, 99, 99, frame_start=4),))
    early = NewDates("Annex", date(2027, 2, 17), MARCH_1)
    moved = Scenario(new_dates=(early,)).apply(site)
    assert moved.calendar.monday_of(3) == MARCH_1
    assert moved.programme[0].start == site.programme[0].start + 2
    assert {row.until for row in moved.locations} == {11}
    assert moved.features[0].frame_start == 6


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (NewDates("Frames", 1, 2), "Did you mean Frame"),
        (NewDates("Frame", 1, 2, "Roof"), "no row for Roof"),
        (NewDates("Frame", 3, 2), "before its start"),
        (NewDates("Frame", MARCH_1, MARCH_1), "Fill in Start date"),
    ],
)
def test_new_dates_that_do_not_fit_are_refused(change, words):
    with pytest.raises(InputError, match=words):
        Scenario(new_dates=(change,)).apply(job(work()))


def test_a_link_too_long_for_a_cell_is_refused():
    index = index_of([(str(n), f"{n:100}".replace(" ", "x"), (), *LATE) for n in range(400)])
    with pytest.raises(InputError, match="whole heading"):
        index.link_to(index.tasks)
