"""A meeting from the upload to the next day's upload."""

from tcl_core.scenario import Scenario
from tcl_core.workbook import read_workbook
from tests.browser.launch import ENDLESS
from tests.sites import two_cranes


def test_the_whole_meeting(user, expect, workbook, server, tmp_path):
    site = two_cranes(project="Depot", currency="$")
    user.upload(workbook(site, Scenario(ENDLESS, {"operator_wage": 6})))
    expect(user.figure("Cost")).to_have_text("$2,640")

    # Edit a cell: the High crane's fixed cost rises from 1,100 to 1,500.
    user.go_to("Site")
    user.view("Tables")
    user.choose("Table", "Crane types")
    user.edit_cell(row=2, column=5, value=1500)
    user.click("Apply")
    user.go_to("Plan")
    expect(user.main).to_contain_text("Stale.")
    user.click("Solve again")
    expect(user.figure("Cost")).to_have_text("$3,040")

    # Add scenarios, solve all and stop one.
    user.go_to("Scenarios")
    user.click("Add the standard questions")
    user.click("New scenario")
    user.type("Name", "Dear operators", redraws=False)
    user.choose("Settings to change", "Operator wage per day", redraws=False)
    user.type("Operator wage per day ($)", 105, redraws=False)
    user.click("Save")
    user.menu("Dear operators", "Copy")
    user.click("Save")
    user.menu("Dear operators copy", "Delete")
    expect(user.scenario("Dear operators copy")).to_have_count(0)
    user.click("Solve all")
    expect(user.scenario("Dear operators")).to_contain_text("$5,040")
    expect(user.scenario("One crane fewer")).to_contain_text("No plan exists")
    expect(user.scenario(ENDLESS)).to_contain_text("within 10%")
    user.click("Stop", user.scenario(ENDLESS))
    user.wait_for_solves()
    expect(user.scenario(ENDLESS)).to_contain_text("Within 10% of best")

    # Compare: the unsafe plan costs least, and is not ranked.
    user.go_to("Compare")
    expect(user.headline).to_contain_text("not buildable, and so not ranked")
    user.choose("Beside it", "Safety rules ignored")
    unsafe = user.part("card_compare_2")
    expect(user.figure("Cost", unsafe)).to_contain_text("$2,540")
    expect(unsafe).to_contain_text("Not buildable")

    # Try a layout: one crane from the map and one from the form, first at the same height.
    user.go_to("Try a layout")
    user.click_on_map(user.part("card_mine"), 0, 0)
    user.choose("Crane locations", "East")
    user.choose("Type at West", "High")
    user.choose("Type at East", "High")
    user.click("Price this layout")
    expect(user.headline).to_contain_text("This layout is unsafe")
    expect(user.headline).to_contain_text("could collide")
    user.choose("Type at East", "Low")
    user.click("Price this layout")
    expect(user.figure("Cost", user.part("card_mine"))).to_contain_text("$3,040")
    user.wait_for_solves()

    # Download.
    saved = user.download("Workbook with results", tmp_path)
    project = read_workbook(saved)
    costs = {result.name: round(result.total_cost or 0) for result in project.results}
    assert project.site.type_named["High"].fixed_cost == 1500
    assert (costs["Base"], costs["Dear operators"], costs["My layout"]) == (3040, 5040, 3040)
    assert "Dear operators" in user.download("Report", tmp_path).read_text(encoding="utf-8")

    # Back and a refresh keep the work; another visitor sees none of it.
    user.go_to("Sensitivity")
    user.page.go_back()
    expect(user.part("card_mine")).to_be_visible()
    user.page.reload()
    expect(user.figure("Cost", user.part("card_mine"))).to_contain_text("$3,040")
    user.page.goto(f"{server[0]}/?work=from-before-a-restart")
    expect(user.main).to_contain_text("No work is saved at that address")
    expect(user.sidebar.get_by_role("heading")).to_have_text("First site")

    # Uploaded again, the plans are there at once: the endless one could not be solved anew.
    user.upload(saved)
    expect(user.figure("Cost")).to_have_text("$3,040")
    user.go_to("Scenarios")
    expect(user.scenario("Dear operators")).to_contain_text("$5,040")
    expect(user.scenario(ENDLESS)).to_contain_text("$3,060")
    expect(user.part("progress")).to_have_count(0)
