from html.parser import HTMLParser

import pytest

from tcl_core import solve
from tcl_core.charts.to_scale import PIXELS_A_METRE, scale_for, scaled_plan, scaled_section
from tcl_core.faults import Fault
from tcl_core.project import Project
from tcl_core.report import report_html
from tcl_core.result import Reason
from tcl_core.rows import Material
from tcl_core.scenario import Scenario
from tests.presentation.results import (
    HOSTILE,
    SINGLE,
    hostile,
    pair,
    result_of,
    shifted,
    single,
    without_plan,
)
from tests.sites import box, busy_middle, job, one_crane, work


class Page(HTMLParser):
    """What a browser would make of a report: its tags, their attributes and the text shown."""

    def __init__(self, project, **options):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], ""
        self.sections = []
        self.html = report_html(project, **options)
        self.feed(self.html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        if self.cdata_elem is None:
            self.sections += [data] * (self.tags[-1:] == ["h2"])
            self.text += data + "\n"


def meeting():
    results = (
        pair("Base"),
        pair("Safety off", "Low", safety_rules=False),
        without_plan("infeasible", Reason("D is out of reach."), name="Short jibs"),
    )
    return Project(
        results[0].site,
        scenarios=(Scenario("Later"), Scenario("Old")),
        results=results,
        stale_results=(pair("Old"),),
        note="Invented.",
        warnings=(Fault("Load charts", "F2", "This looks like rpm.", ""),),
    )


def test_the_report_tells_the_whole_story():
    text = Page(meeting()).text
    for expected in (
        "The best plan uses 2 cranes (TC1: Low at West; TC2: High at East), costs $2,640",
        "Invented.",
        "“Safety off” is not buildable, and so not ranked.",
        "Ignores the safety rules between cranes",
        "D is out of reach.",
        "Jib tip to mast (m)",
        "Height gap\n2 m",
        "This looks like rpm.",
        "inputs have changed since they were solved: Old.",
        "have not been solved: Later.",
        "replaces no engineer's lift plan",
    ):
        assert expected in text


def test_the_report_is_one_file_that_fetches_nothing():
    page = Page(meeting())
    assert [value for name, value in page.attributes if name in ("src", "href")] == ["data:,"]
    assert page.html.count("* plotly.js v") == 1
    assert '"showSendToCloud": false' in page.html


def test_any_result_can_lead_the_report():
    page = Page(meeting(), base_name="Short jibs")
    assert "Recommendation: Short jibs\nNo plan can meet every rule." in page.text


def test_an_unsolved_project_shows_its_inputs():
    assert "Nothing has been solved yet." in Page(Project(pair().site)).text


def test_names_stay_text():
    result = hostile()
    page = Page(Project(result.site, results=(result, pair()), note=HOSTILE))
    assert f"{HOSTILE}\n{HOSTILE}\n" in page.text
    assert not {"i", "u"} & set(page.tags)
    assert "onclick" not in dict(page.attributes)
    assert page.tags.count("script") == page.attributes.count(("class", "plot")) + 2


def report_on(*results):
    return Page(Project(results[0].site, results=results))


def test_the_sections_come_in_order_and_none_is_empty():
    fenced = busy_middle(features=[box("Fence", "site boundary", -20, -20, 60, 30)])
    result = solve(fenced, runners_up=0)
    assert report_on(result, without_plan("infeasible")).sections == [
        *("Recommendation: Base", "Plan and section", "Hook time", "Heavy lifts", "Clearances"),
        *("Oversailing", "Cost", "Options compared", "Assumptions"),
    ]
    assert report_on(single()).sections == [
        *("Recommendation", "Plan and section", "Hook time", "Heavy lifts", "Cost"),
        *("Assumptions", "Appendix"),
    ]
    assert report_on(without_plan("infeasible")).sections == ["Recommendation", "Assumptions"]


def test_a_job_with_no_crane_has_no_drawing_and_no_hire():
    site = one_crane(materials=[Material("Steel", 2, 2, other_cost=2)])
    page = report_on(solve(site, runners_up=0))
    assert page.sections == ["Recommendation", "Cost", "Assumptions"]
    assert "Hire schedule" not in page.text


def test_a_typical_day_has_a_hire_schedule_too():
    assert "TC1\nT\nL\n20.0\n30.0\n10.0\n1,000\n150\n" in report_on(single()).text


def test_the_same_layout_twice_is_no_tie():
    words = report_on(single(), single("Again", 1, slack=2)).text.lower().split()
    assert not {"tie", "ties", "joint"} & set(words)


def test_the_rates_behind_the_quantities_are_listed():
    site = job(
        work(6, where="Block"),
        features=[box("Block", "building", 0, 10, 7, 24, height=5, storeys=2)],
        materials=[Material("Steel", 2, 2, in_situ_rate=0.04)],
    )
    assert report_on(solve(site, runners_up=0)).text.count("Steel at 0.04 t per m²") == 1
    assert "rates per square metre" not in report_on(single()).text


@pytest.mark.parametrize(("exact", "scale"), [(20, 100), (500, 500), (501, 750), (7600, 10_000)])
def test_a_scale_is_one_on_a_scale_rule(exact, scale):
    assert scale_for(PIXELS_A_METRE / exact) == scale


@pytest.mark.parametrize(("east", "stated"), [(0, 400), (960, 400), (4e6, 500)])
def test_both_drawings_have_their_scale_on_both_axes(east, stated):
    result = shifted(result_of(one_crane(), SINGLE), east, east)
    plan = scaled_plan(result, {}, None, 700, 800)
    assert plan.scale == stated  # 66 m across, on 170 mm less the figures on the axis
    for figure, scale in (plan, scaled_section(result, {}, 700, 800, plan.scale)):
        layout, edge = figure.layout, figure.layout.margin
        pixels = 700 - edge.l - edge.r, layout.height - edge.t - edge.b
        metres = [high - low for low, high in (layout.xaxis.range, layout.yaxis.range)]
        assert metres == pytest.approx([scale * n / 96 * 0.0254 for n in pixels])
