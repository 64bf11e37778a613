"""Upload a programme, read its hire dates and hook time, and play through the weeks."""

from tcl_core import Reschedule, Scenario
from tests.sites import busy_middle

BAR_HOURS = """plot => plot._fullData.filter(trace => trace.type === 'bar')
    .flatMap(trace => [...trace.y]).reduce((sum, hours) => sum + hours)"""


def test_from_upload_to_the_histogram(user, expect, workbook):
    late = Scenario("Annex late", reschedules=(Reschedule("Annex", 2),))
    user.upload(workbook(busy_middle(currency="$"), late))
    expect(user.headline).to_contain_text("at East in weeks 3 to 4). The best plan costs $3,180")
    user.wait_for_solves()

    site_map = user.main.locator(".js-plotly-plot").first
    expect(site_map).to_contain_text("Weeks 3 to 4")
    user.click("Play")
    expect(site_map).to_contain_text("Weeks 5 to 6")
    expect(user.button("Play")).to_be_visible()

    user.view("Workload")
    expect(user.main).to_contain_text("Hook time: 80 lifts in 13 hook hours")
    histogram = user.main.locator(".js-plotly-plot").first
    expect(histogram.locator(".legend")).to_contain_text("Annex")
    assert abs(histogram.evaluate(BAR_HOURS) - 800 / 60) < 1e-6
    user.choose("Stacked by", "By material")
    expect(histogram.locator(".legend")).to_contain_text("Steel")

    user.go_to("Scenarios")
    user.click("Solve all")
    user.wait_for_solves()
    user.go_to("Compare")
    expect(user.main.locator(".js-plotly-plot")).to_contain_text("5–6")
