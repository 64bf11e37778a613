from html.parser import HTMLParser

from tcl_core.faults import Fault
from tcl_core.project import Project
from tcl_core.report import report_html
from tcl_core.result import Reason
from tcl_core.scenario import Scenario
from tests.presentation.results import HOSTILE, hostile, pair, without_plan


class Page(HTMLParser):
    """What a browser would make of a report: its tags, their attributes and the text shown."""

    def __init__(self, project, **options):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], ""
        self.html = report_html(project, **options)
        self.feed(self.html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        if self.cdata_elem is None:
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
