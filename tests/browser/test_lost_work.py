"""A server killed in the middle of a meeting, and two tabs on one job."""

from urllib.parse import parse_qs, urlsplit

from dashboard.job_folder import JobFolder
from dashboard.meetings import Meetings
from tcl_core.scenario import Scenario
from tcl_core.workbook import read_workbook
from tests.browser.launch import ENDLESS
from tests.dashboard.conftest import until
from tests.sites import one_crane, two_cranes

VEIL = "getComputedStyle(document.querySelector('.stApp'), '::after').content.includes('not live')"


def test_work_comes_back_after_the_server_is_killed(browser, expect, workbook, tmp_path):
    from tests.browser.driver import Server
    from tests.browser.user import User

    start = workbook(one_crane(project="First site"), name="first.xlsx")
    with Server(tmp_path / "log", tmp_path, start, "tests.browser.launch") as server:
        user = User(browser, server.url)
        endless = Scenario(ENDLESS, {"operator_wage": 6})
        user.upload(workbook(two_cranes(project="Depot", currency="$"), endless))
        user.wait_for_solves()

        # An edit waits in one table while another's is applied.
        user.go_to("Site")
        user.view("Tables")
        user.edit_cell(row=2, column=2, value=41)
        user.choose("Table", "Crane types")
        user.edit_cell(row=2, column=5, value=1500)
        expect(user.part("waiting")).to_contain_text("Crane locations and Crane types")
        user.click("Apply")
        user.click("Solve this site")
        expect(user.figure("Cost")).to_have_text("$3,040")
        user.go_to("Sensitivity")
        user.choose("Setting", "Operator wage")
        user.click("Try these values")
        user.wait_for_solves()
        user.go_to("Scenarios")
        user.click("Solve all")
        expect(user.scenario(ENDLESS)).to_contain_text("within 10%")
        user.flip("Keep the safety rules")
        expect(user.figure("Cost", user.part("card_what_if"))).to_contain_text("$2,540")

        def on_disk():
            (token,) = parse_qs(urlsplit(user.page.url).query)["work"]
            meeting = Meetings(JobFolder(tmp_path)).find(token)
            return meeting.what_if and meeting.answer(meeting.what_if).proven

        until(on_disk)
        server.kill()
        user.page.wait_for_function(VEIL)
        server.start()

        # The tab carries on by itself: no bar for the search that died, and all the rest is there.
        user.page.wait_for_function(f"!{VEIL}")
        user.wait_for_solves()
        expect(user.figure("Cost", user.part("card_what_if"))).to_contain_text("$2,540")
        user.page.close()

        # So it is for someone who has lost the address.
        user = User(browser, server.url)
        expect(user.part("start-jobs")).to_contain_text("Depot")
        user.click("Open", user.part("start-jobs"))
        expect(user.figure("Cost", user.part("card_base"))).to_have_text("$3,040")
        user.go_to("Sensitivity")
        expect(user.main.get_by_role("table")).to_contain_text("$3,140")
        user.go_to("Scenarios")
        expect(user.scenario(ENDLESS)).to_contain_text("Within 10% of best")
        user.click("Review the edits")
        user.click("Apply")
        site = read_workbook(user.download("Workbook with results", tmp_path)).site
        assert (site.location_named["East"].x, site.type_named["High"].fixed_cost) == (41, 1500)

        user.click("Recent jobs")
        user.click("Delete")
        user.click("Delete for good")
        expect(user.sidebar.get_by_role("heading")).to_have_text("First site")
        user.page.close()
    assert not list(JobFolder(tmp_path).path.iterdir())
    assert "Traceback" not in (tmp_path / "log").read_text()


def test_a_tab_follows_the_other_tab_on_its_job(user, browser, expect, workbook, tmp_path):
    from tests.browser.user import User

    user.upload(workbook(two_cranes(project="Depot", currency="$")))
    expect(user.figure("Cost")).to_have_text("$2,640")
    user.wait_for_solves()
    other = User(browser, user.page.url)
    other.go_to("Site")
    other.view("Tables")
    other.choose("Table", "Crane types")
    other.edit_cell(row=2, column=5, value=1500)
    expect(user.part("waiting")).to_contain_text("Edits to Crane types")
    other.click("Apply")
    expect(user.main).to_contain_text("Stale.")

    # Another job opens at another address, and leaves this one alone.
    other.upload(workbook(one_crane(project="School"), name="school.xlsx"))
    expect(other.sidebar.get_by_role("heading")).to_have_text("School")
    assert other.page.url != user.page.url
    other.page.close()
    file = user.download("Workbook with results", tmp_path)
    site = read_workbook(file).site
    assert (file.name, site.settings.project) == ("Depot.xlsx", "Depot")
    assert site.type_named["High"].fixed_cost == 1500
