"""A user at one browser tab. Every step waits for what it should lead to, never for a time."""

import re
from collections.abc import Callable
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import BrowserContext, Locator, Request, expect

from dashboard.text import plain

AT_REST = """() => {
    const app = document.querySelector('[data-testid="stApp"]');
    return app && app.dataset.testScriptState === 'notRunning'
        && document.querySelector('[data-testid="stMain"] .st-key-drawn')
        && !document.querySelector('[data-testid="stSkeleton"], [data-stale="true"]')
        && [...document.querySelectorAll('[data-testid="stPlotlyChart"]')]
            .every(chart => chart.querySelector('.main-svg'));
}"""

_PIXELS = """(plot, [x, y]) => {
    const {xaxis, yaxis} = plot._fullLayout;
    return {x: xaxis._offset + xaxis.l2p(x), y: yaxis._offset + yaxis.l2p(y)};
}"""


class User:
    def __init__(self, browser: BrowserContext, url: str) -> None:
        self.foreign_requests: list[str] = []
        self.script_errors: list[str] = []
        self.messages_sent: list[object] = []
        self.page = browser.new_page()
        self.page.on("pageerror", lambda error: self.script_errors.append(error.message))
        self.page.on(
            "websocket", lambda line: line.on("framesent", lambda m: self.messages_sent.append(m))
        )
        self.page.on("request", self._note)
        self.main = self.page.get_by_test_id("stMain")
        self.sidebar = self.page.get_by_test_id("stSidebar")
        self.headline = self.page.locator(".st-key-headline")
        self.page.goto(url)
        self.wait()

    def _note(self, request: Request) -> None:
        if _is_foreign(request.url):
            self.foreign_requests.append(request.url)

    def wait(self) -> None:
        """Until the page is drawn."""
        self.page.wait_for_function(AT_REST, polling=50)

    def wait_for_solves(self) -> None:
        self.wait()
        expect(self.page.locator(".st-key-progress")).to_have_count(0)
        self.wait()

    def does(self, action: Callable[[], object]) -> None:
        """Do something that makes the server draw the page again, and wait until it has."""
        self.wait()
        marker = self.page.locator(".st-key-drawn [data-drawing]")
        before = marker.get_attribute("data-drawing") or ""
        action()
        expect(marker).not_to_have_attribute("data-drawing", before)
        self.wait()

    def go_to(self, title: str) -> None:
        link = self.page.get_by_test_id("stTopNavLink").filter(has_text=title).last
        self.does(link.click)
        expect(link).to_have_attribute("aria-current", "page")
        self.wait()

    def button(self, label: str, within: Locator | None = None) -> Locator:
        name = re.compile(rf"(^|\s){re.escape(label)}$")  # an icon's name may come first
        return (within or self.page).get_by_role("button", name=name).filter(visible=True)

    def click(self, label: str, within: Locator | None = None) -> None:
        self.does(self.button(label, within).click)

    def view(self, label: str) -> None:
        self.does(self.main.get_by_test_id("stButtonGroup").get_by_text(label, exact=True).click)

    def flip(self, label: str) -> None:
        self.does(self.sidebar.get_by_text(label, exact=True).click)

    def choose(self, label: str, option: str, redraws: bool = True) -> None:
        """Pick from a drop-down by the start of the option's text."""

        def pick() -> None:
            box = self.page.get_by_role("combobox", name=re.compile(re.escape(label) + "$"))
            box.click()
            box.fill(option)
            self.page.get_by_role("option", name=re.compile("^" + re.escape(option))).first.click()

        self.does(pick) if redraws else pick()
        if self.page.get_by_role("listbox").count():
            self.page.keyboard.press("Escape")

    def type(self, label: str, value: object, redraws: bool = True) -> None:
        def enter() -> None:
            box = self.page.get_by_label(plain(label), exact=True)
            box.fill(str(value))
            box.press("Enter")

        self.does(enter) if redraws else enter()

    def upload(self, path: Path | str, within: Locator | None = None) -> None:
        """Give a file to the sidebar's box, or to the one `within`."""
        box = (within or self.sidebar).locator("input[type=file]")
        self.does(lambda: box.set_input_files(path))

    def download(self, label: str, folder: Path) -> Path:
        self.click("Download", self.sidebar)
        with self.page.expect_download() as arriving:
            self.button(label).click()
        self.does(lambda: self.page.keyboard.press("Escape"))
        path = folder / arriving.value.suggested_filename
        arriving.value.save_as(path)
        return path

    def edit_cell(self, row: int, column: int, value: object) -> None:
        """Type into the table editor, counting from 1. It is a canvas, so this goes by keys."""
        grid = self.main.get_by_test_id("stDataFrame")
        box = self.page.locator("#portal input, #portal textarea")
        expect(grid.locator('[data-testid="glide-cell-1-0"]')).to_be_attached()
        grid.click(position={"x": 60, "y": 35 * row + 17})
        for reached in range(1, column + 1):
            cell = grid.get_by_test_id(f"glide-cell-{reached}-{row - 1}")
            expect(cell).to_have_attribute("aria-selected", "true")
            self.page.keyboard.press("Enter" if reached == column else "ArrowRight")
        box.fill(str(value))
        self.does(lambda: box.press("Enter"))

    def click_on_map(self, within: Locator, x: float, y: float) -> None:
        """Click the site coordinates (x, y)."""
        plot = within.locator(".js-plotly-plot")
        spot = plot.evaluate(_PIXELS, [x, y])
        plot.hover(position=spot)
        expect(plot.locator(".hovertext")).to_be_visible()
        self.does(lambda: plot.click(position=spot))

    def menu(self, scenario: str, action: str) -> None:
        self.scenario(scenario).get_by_role("button", name="More").click()
        self.does(self.page.get_by_role("menuitem", name=action).click)

    def part(self, key: str) -> Locator:
        return self.page.locator(f".st-key-{key}")

    def figure(self, label: str, within: Locator | None = None) -> Locator:
        """The value of a key figure."""
        labelled = self.page.get_by_test_id("stMetricLabel").get_by_text(label, exact=True)
        metric = (within or self.main).get_by_test_id("stMetric").filter(has=labelled)
        return metric.get_by_test_id("stMetricValue")

    def scenario(self, name: str) -> Locator:
        """A scenario's row on the Scenarios page."""
        named = self.page.locator("strong").get_by_text(name, exact=True)
        return self.page.locator('[class*="st-key-scenario-row-"]').filter(has=named)


def _is_foreign(url: str) -> bool:
    parts = urlsplit(url)
    return parts.scheme in ("http", "https") and parts.hostname != "localhost"
