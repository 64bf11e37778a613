"""A poll from the browser can cross a click and blank the page, so the browser must send none."""

from tcl_core.scenario import Scenario
from tests.browser.launch import ENDLESS
from tests.sites import two_cranes


def test_progress_moves_though_the_browser_asks_for_nothing(user, expect, workbook):
    user.upload(workbook(two_cranes(), Scenario(ENDLESS, {"operator_wage": 6})))
    user.wait_for_solves()
    user.go_to("Scenarios")
    user.does(user.sidebar.get_by_text("Solver details").click)
    user.type("Time limit for each scenario (s)", 100)  # or the bar may be full already
    user.click("Solve all")
    sent, address = len(user.messages_sent), user.page.url
    expect(user.scenario(ENDLESS)).to_contain_text("within 10%")

    user.does(lambda: None)
    bar = user.part("progress").get_by_role("progressbar")
    expect(bar).not_to_have_attribute("aria-valuenow", bar.get_attribute("aria-valuenow"))

    assert 0 < sent == len(user.messages_sent)
    assert user.page.url == address
    user.click("Stop", user.part("progress"))
    expect(user.scenario(ENDLESS)).to_contain_text("Within 10% of best")
