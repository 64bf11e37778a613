"""Takes the screenshots of the README and the guide: `python -m docs.images.take`."""

import tempfile
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.driver import chromium, dashboard_server
from tests.browser.user import User

HERE = Path(__file__).parent
WITHOUT_SIDEBAR = {"x": 281, "y": 0, "width": 1085, "height": 768}


def take(user: User, name: str, whole: bool = False) -> None:
    user.wait_for_solves()
    user.page.mouse.move(1000, 5)
    user.page.evaluate("document.activeElement.blur()")
    user.page.wait_for_timeout(1000)  # for toolbars to fade
    user.page.screenshot(path=HERE / f"{name}.png", clip=None if whole else WITHOUT_SIDEBAR)


def tour(user: User) -> None:
    take(user, "plan", whole=True)
    user.view("Workload")
    take(user, "hook-time")
    user.view("Heights")
    take(user, "heights")
    user.view("Layout")
    user.flip("Count the delay penalty")
    take(user, "dashboard", whole=True)
    user.click("Reset")

    user.go_to("Scenarios")
    user.click("Solve all")
    take(user, "scenarios")
    user.go_to("Compare")
    take(user, "compare")

    user.go_to("Try a layout")
    user.click("Start from this")
    user.button("Types and weeks").click()
    user.choose("Type at Courtyard", "T48 H52")
    user.page.keyboard.press("Escape")
    user.click("Price this layout")
    expect(user.headline).to_contain_text("unsafe")
    take(user, "try-a-layout")

    user.go_to("Sensitivity")
    user.click("Try these values")
    take(user, "sensitivity")

    user.go_to("Site")
    user.view("Suggest locations")
    user.type("Spacing (m)", 10)
    take(user, "site")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        dashboard_server(Path(folder, "log")) as url,
        chromium() as browser,
    ):
        tour(User(browser, url))
