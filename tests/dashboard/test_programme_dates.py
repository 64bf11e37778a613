from datetime import date

from dashboard.meeting import Meeting
from dashboard.site_tools.programme_dates import CHANGES, OpenFile
from dashboard.site_tools.task_picker import _already_estimated
from tcl_core.project import Project
from tests.dashboard.conftest import settle
from tests.dashboard.test_pages import app_for, press, words
from tests.new_job.jobs import block
from tests.programme_files import exports
from tests.programme_files.test_revision import linked
from tests.sites import one_crane


def opened(site, name, data):
    meeting = settle(Meeting(Project(site)))
    file = OpenFile(meeting.token, name, data, view=CHANGES)
    return meeting, app_for(meeting, "site", site_tool="Programme dates", programme_file=file)


def test_the_job_moves_to_an_earlier_start_and_says_that_its_weeks_are_counted_anew():
    site = linked(3)
    early = [(*exports.TASKS[3][:3], "2027-02-22", "2027-03-05")]
    meeting, app = opened(site, "b.xer", exports.xer(early).encode())
    press(app, "Move the job")
    assert [row.start for row in meeting.site.programme] == [date(2027, 2, 22), 2]
    assert "week numbers rose by 1" in words(app)
    assert "The job has the dates of this file" in words(app)
    meeting.undo()
    assert meeting.site == site


def test_what_cannot_be_used_says_why():
    assert "Save As" in words(opened(linked(0), "job.mpp", b"\xd0\xcf\x11\xe0")[1])
    assert "one typical day" in words(opened(one_crane(), "a.xer", exports.xer().encode())[1])


def test_work_that_the_storeys_already_give_is_not_added_again_without_a_word():
    assert "Block frame already lifts all the Rebar" in _already_estimated(
        block(), "Block", ["Rebar"]
    )
    assert _already_estimated(block(), "Block", ["Steel members"]) == ""
