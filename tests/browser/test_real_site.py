"""From a drawing's outlines to suggested locations to a solved layout."""

import re

import ezdxf
from PIL import Image

from tcl_core.rows import Location
from tcl_core.workbook import read_workbook
from tests.sites import one_crane


def test_from_outline_to_suggested_locations_to_solved_layout(user, expect, workbook, tmp_path):
    from tests.browser.drawing import Drawer

    # The only location typed in is out of reach, so any plan stands on a suggested one.
    user.upload(workbook(one_crane(currency="$", locations=[Location("Far", 60, 60)])))
    expect(user.headline).to_contain_text("no plan meets every rule")
    user.wait_for_solves()

    drawing = ezdxf.new(units=ezdxf.units.MM)
    corners = [(-8000, 14000), (8000, 14000), (8000, 26000), (-8000, 26000)]
    drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": "Hall"})
    drawing.modelspace().add_line((12000, 14000), (12000, 26000), dxfattribs={"layer": "Hall"})
    drawing.saveas(tmp_path / "site.dxf")
    user.go_to("Site")
    user.view("DXF drawing")
    user.upload(tmp_path / "site.dxf", user.main)
    user.choose("Layers to import", "Hall")
    user.choose("Hall holds", "building")
    user.type("Height (m)", 10)
    expect(user.main).to_contain_text("To import: 1 feature. 1 object left out.")
    expect(user.main).to_contain_text("lines that enclose nothing")
    expect(user.main.locator(".legendtext")).to_have_text(["Taken", "As drawn", "Left out"])
    user.click("Import")

    user.view("Suggest locations")
    user.does(user.main.get_by_role("button", name=re.compile(r"Add \d+ locations")).click)

    Image.new("RGB", (200, 100), "silver").save(tmp_path / "plan.png")
    user.view("Map")
    user.button("Site plan").click()
    user.upload(tmp_path / "plan.png", user.page.get_by_test_id("stPopoverBody"))
    user.click("Put it under the map")
    drawer = Drawer(user)
    drawer.use("Align")
    drawer.click((0, 30), (-8, 14), (40, 30), (8, 14))

    user.click("Solve this site")
    expect(user.headline).to_contain_text("The best plan uses 1 crane")
    expect(user.main.locator(".js-plotly-plot image")).to_have_count(1)
    user.wait_for_solves()

    project = read_workbook(user.download("Workbook with results", tmp_path))
    (hall,), (crane,) = project.site.features, project.results[0].plan.cranes
    assert (hall.height, set(hall.outline)) == (10, {(-8, 14), (8, 14), (8, 26), (-8, 26)})
    assert crane.location != "Far" and project.results[0].audit.buildable
    assert project.underlay.image == (tmp_path / "plan.png").read_bytes()
    assert project.underlay.scaled and project.underlay.points == ((-8, 14), (8, 14))
    exported = ezdxf.readfile(user.download("Base layout as DXF", tmp_path))
    assert 30 in [circle.dxf.radius for circle in exported.modelspace().query("CIRCLE")]
