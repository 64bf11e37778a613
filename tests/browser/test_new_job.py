"""From nothing to a plan, by drawing."""

import pytest
from PIL import Image, ImageDraw

from tcl_core.drawing.underlay import to_site
from tcl_core.features import shape_of
from tcl_core.workbook import read_workbook


@pytest.fixture
def drawer(user):
    from tests.browser.drawing import Drawer

    return Drawer(user)


def test_two_towers_from_nothing_in_at_most_40_typed_values(user, drawer, expect, tmp_path):
    user.click("New job")
    drawer.type({"Name of the job": "Two towers"})
    user.click("Start with an empty plot")
    expect(user.main).to_contain_text("Draw a building, and give its storeys.")

    drawer.drag((0, 0), (104, 68))
    drawer.use("Building")
    drawer.drag((13, 18), (91, 56))
    drawer.type({"Name": "Podium", "Storeys": 1, "Storey height (m)": 5, "Weeks a floor": 16})
    drawer.click((13, 33), (41, 33), (41, 56), (13, 56), (13, 33))
    drawer.type({"Name": "Tower A", "Storeys": 13, "Storey height (m)": 3, "Weeks a floor": 2})
    drawer.drag((62, 18), (91, 41))
    drawer.type({"Name": "Tower B", "Storeys": 12, "Storey height (m)": 3})
    drawer.type({"Start (week or date)": 25})
    drawer.use("No loads")
    drawer.drag((-20, -16), (140, -4))
    drawer.use("No oversail")
    drawer.drag((120, 0), (148, 68))
    drawer.use("Gate")
    drawer.click((38, 7), (92, 9))
    drawer.use("Yard")
    drawer.click((52, 63), (7, 22))

    user.click("Solve this site")
    expect(user.headline).to_contain_text("Generic")
    user.wait_for_solves()
    assert drawer.typed == 13  # of the 40 allowed

    project = read_workbook(user.download("Workbook with results", tmp_path))
    site, (result,) = project.site, project.results
    towers = {f.name: (f.storeys, f.height) for f in site.features if f.storeys}
    assert towers == {"Podium": (1, 5), "Tower A": (13, 44), "Tower B": (12, 41)}
    assert shape_of(site.place_named["Tower A"].outline).area == pytest.approx(644, rel=0.05)
    assert result.audit.buildable and result.audit.costs.delay == 0
    assert max(len(phase.cranes) for phase in result.plan.phases) == 2


def test_a_pdf_is_scaled_and_drawn_over(user, drawer, expect, tmp_path):
    page = Image.new("RGB", (600, 400), "white")
    ImageDraw.Draw(page).rectangle((100, 100, 500, 300), outline="black", width=3)
    page.save(tmp_path / "plan.pdf")
    user.click("New job")
    user.upload(tmp_path / "plan.pdf", user.part("new-job"))
    user.click("Start from this plan")
    expect(user.main).to_contain_text("Set the scale")
    drawer.click((25, 25), (125, 25))  # the rectangle's lower side, as first laid out
    drawer.type({"Distance (m)": 60})

    drawer.use("Building")
    drawer.click((30, 30), (60, 50), (60, 30), (30, 50), (30, 30))
    expect(user.main).to_contain_text("Nothing was changed. The outline crosses itself")
    drawer.drag((30, 30), (60, 50))
    drawer.use("Gate")
    drawer.click((70, 30), (80, 50))
    drawer.use("Delete")
    drawer.use("Select")
    drawer.drag((70, 30), (75, 35))
    drawer.click((45, 40))
    drawer.drag((45, 40), (47, 42))
    drawer.drag((62, 52), (66, 52))
    expect(user.main).to_contain_text("Give the storeys of Building 1.")

    project = read_workbook(user.download("Workbook with results", tmp_path), unfinished=True)
    (gate,), (building,) = project.site.supply_points, project.site.features
    assert (gate.x, gate.y) == pytest.approx((75, 35), abs=0.5)
    assert shape_of(building.outline).bounds == pytest.approx((32, 32, 66, 52), abs=0.5)
    west, east = (to_site(project.underlay, (across, 0))[0] for across in (500, 2500))
    assert east - west == pytest.approx(60, rel=0.01)
