"""Takes the screenshots of the README and the guide: `python -m docs.images.take`."""

import tempfile
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.drawing import Drawer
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
    expect(user.part("advice")).to_contain_text("saves")
    expect(user.part("advice")).not_to_contain_text("Pricing")
    take(user, "plan", whole=True)
    for view in ("Lifting", "Heights"):
        user.view(view)
        take(user, view.lower())
    user.view("Layout")
    user.choose("Cranes", "1")
    take(user, "dashboard", whole=True)
    user.click("Reset")

    user.go_to("Scenarios")
    user.click("Solve all")
    user.wait_for_solves()
    user.go_to("Compare")
    take(user, "compare")


def draw_a_job(user: User) -> None:
    drawer = Drawer(user)
    user.click("New job")
    drawer.type({"Name of the job": "Harbour Street"})
    user.click("Start with an empty plot")
    drawer.drag((0, 0), (120, 60))
    drawer.use("No oversail")
    drawer.drag((128, 0), (148, 60))
    drawer.type({"Name": "School"})
    drawer.use("Gate")
    drawer.click((30, 6), (90, 6))
    drawer.use("Building")
    drawer.drag((10, 20), (55, 45))
    drawer.type({"Name": "Block A", "Storeys": 9})
    drawer.drag((70, 20), (105, 45))
    drawer.type({"Name": "Block B", "Storeys": 14})
    take(user, "site")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        dashboard_server(Path(folder, "log")) as url,
        chromium() as browser,
    ):
        tour(user := User(browser, url))
        draw_a_job(user)
