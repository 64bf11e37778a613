"""Take activities from a programme, then follow a revised issue of it."""

from datetime import date

from tcl_core.workbook import read_workbook
from tests.programme_files import exports
from tests.sites import job, work

REVISED = """Name,Group,Start,Finish
Pour slab,Tower A > Level 1,01/03/2027,02/04/2027
Pour slab,Tower A > Level 2,05/04/2027,07/05/2027
"""


def test_from_a_programme_to_the_scenario_of_its_revision(user, expect, workbook, tmp_path):
    user.upload(workbook(job(work(), currency="$")))
    user.wait_for_solves()
    (tmp_path / "issue 1.xer").write_bytes(exports.xer().encode("utf-16"))
    (tmp_path / "issue 2.csv").write_text(REVISED)
    user.go_to("Site")
    user.view("Programme dates")
    user.upload(tmp_path / "issue 1.xer", user.main)
    user.click("Set the start date")

    user.choose("Heading", "Tower A (3)")
    user.view("Existing activity")
    user.choose("Activity to link", "Frame")
    user.click("Link and take these dates")
    expect(user.main).to_contain_text("Frame is linked to 3 tasks")

    user.type("Search the tasks", "chiller")
    grid = user.main.get_by_test_id("stDataFrame")
    expect(grid.locator('[data-testid="glide-cell-1-0"]')).to_contain_text("chiller")
    user.does(lambda: grid.click(position={"x": 16, "y": 50}))
    user.choose("Where", "D")
    user.choose("What it lifts", "Steel")
    user.type("Steel (t)", 4)
    user.click("Add the activity")

    user.click("Open another file")
    user.upload(tmp_path / "issue 2.csv", user.main)
    user.click("1 March 2027")
    expect(user.main).to_contain_text("Of 2 linked activities, 1 has moved, and 2 have lost tasks.")
    expect(user.main).to_contain_text("3 weeks later")
    expect(user.main).to_contain_text("pumps (103) is gone")
    user.click("Solve as a scenario")
    user.wait_for_solves()

    project = read_workbook(user.download("Workbook with results", tmp_path))
    frame, chiller = project.site.programme
    assert (frame.tasks, frame.finish) == ("[all 3] Tower A", date(2027, 4, 12))
    assert (chiller.quantity, chiller.start) == (4, date(2027, 4, 12))
    revised = next(result for result in project.results if result.name == "Dates of issue 2")
    assert revised.plan and revised.site.programme[0].finish == date(2027, 5, 7)
