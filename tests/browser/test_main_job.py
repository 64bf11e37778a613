"""Upload a workbook, get the best layout, and compare it with a what-if."""

import openpyxl

from dashboard.text import JOINER
from tcl_core.rows import Location
from tests.sites import two_cranes


def test_upload_solve_flip_a_switch_and_read_both_costs(user, expect, workbook):
    user.upload(workbook(two_cranes(currency="$"), note="Invented for a test."))
    expect(user.headline).to_contain_text("The best plan uses 2 cranes")
    expect(user.figure("Cost")).to_have_text("$2,640")
    expect(user.sidebar).to_contain_text("Invented for a test.")

    user.flip("Count crane costs")
    base, what_if = user.part("card_base"), user.part("card_what_if")
    expect(user.figure("Planned cost", what_if)).to_have_text("$240")
    user.flip("Count crane costs")
    user.flip("Keep the safety rules")
    expect(user.figure("Cost", what_if)).to_contain_text("$2,540")
    expect(user.figure("Cost", base)).to_have_text("$2,640")
    expect(what_if).to_contain_text("Not buildable")
    expect(what_if).to_contain_text("could collide")

    user.wait_for_solves()
    scale = "plot => plot._fullLayout.xaxis._m"
    left, right = (card.locator(".js-plotly-plot").evaluate(scale) for card in (base, what_if))
    assert abs(left / right - 1) < 0.01


def test_a_faulty_workbook_is_refused_and_names_stay_text(user, expect, workbook):
    name = "**A** $1 $2 :red[x] :tada: ![i](http://x.invalid/i.png) www.x.invalid <b>b</b> a -> b"
    places = [Location(name, 0, 0), Location("East", 40, 0)]
    good = workbook(two_cranes(project=name, currency="$", locations=places))
    user.upload(good)
    expect(user.figure("Cost")).to_have_text("$2,640")
    user.wait_for_solves()
    for place in (user.headline, user.sidebar.get_by_role("heading")):
        assert name in place.inner_text().replace(JOINER, "")
        expect(place.locator("a, img, b, strong, .katex")).to_have_count(0)

    book = openpyxl.load_workbook(good)
    cells = [cell for row in book["Demand"].iter_rows() for cell in row]
    wrong_point = next(cell for cell in cells if cell.value == "D2")
    wrong_total = next(cell for cell in cells if cell.value == 100)
    wrong_point.value, wrong_total.value = "D22", -5
    book.save(good.with_name("faulty.xlsx"))
    user.upload(good.with_name("faulty.xlsx"))
    faults = user.part("notices").get_by_role("listitem")
    expect(faults.filter(has_text=f"Demand, {wrong_point.coordinate}")).to_contain_text("mean D2?")
    expect(faults.filter(has_text=f"Demand, {wrong_total.coordinate}")).to_be_visible()
    expect(user.figure("Cost")).to_have_text("$2,640")
