"""A user at one browser tab. Every step waits for what it should lead to, never for a time."""

import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.browser.driver import PATIENCE

_AT_REST = """() => {
    const app = document.querySelector('[data-testid="stApp"]');
    return app && app.dataset.testScriptState === 'notRunning'
        && document.querySelector('[data-testid="stMain"] .st-key-drawn')
        && !document.querySelector('[data-testid="stSkeleton"], [data-stale="true"]')
        && [...document.querySelectorAll('[data-testid="stPlotlyChart"]')]
            .every(chart => chart.querySelector('.main-svg'));
}"""


class User:
    def __init__(self, browser, url, width=1366, height=768, scheme="light"):
        size = {"width": width, "height": height}
        self.context = browser.new_context(viewport=size, color_scheme=scheme)
        self.context.set_default_timeout(PATIENCE * 1000)
        self.foreign_requests, self.script_errors = [], []
        self.context.route(_is_foreign, self._refuse)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.script_errors.append(str(error)))
        self.main = self.page.get_by_test_id("stMain")
        self.sidebar = self.page.get_by_test_id("stSidebar")
        self.headline = self.page.locator(".st-key-headline")
        self.page.goto(url)
        self.wait()

    def _refuse(self, route):
        self.foreign_requests.append(route.request.url)
        route.abort()

    def wait(self):
        """Until the page is drawn."""
        self.page.wait_for_function(_AT_REST)

    def wait_for_solves(self):
        self.wait()
        expect(self.page.locator(".st-key-progress")).to_have_count(0)
        self.wait()

    def does(self, action):
        """Do something that makes the server draw the page again, and wait until it has."""
        self.wait()
        marker = self.page.locator(".st-key-drawn [data-drawing]")
        before = marker.get_attribute("data-drawing")
        action()
        expect(marker).not_to_have_attribute("data-drawing", before)
        self.wait()

    def go_to(self, title):
        link = self.page.get_by_test_id("stTopNavLink").filter(has_text=title).last
        self.does(link.click)
        expect(link).to_have_attribute("aria-current", "page")

    def button(self, label, within=None):
        name = re.compile(rf"(^|\s){re.escape(label)}$")  # an icon's name may come first
        return (within or self.page).get_by_role("button", name=name).filter(visible=True)

    def click(self, label, within=None):
        self.does(self.button(label, within).click)

    def view(self, label):
        self.does(self.main.get_by_test_id("stButtonGroup").get_by_text(label, exact=True).click)

    def flip(self, label):
        self.does(self.sidebar.get_by_text(label, exact=True).click)

    def choose(self, label, option, redraws=True):
        """Pick from a drop-down by the start of the option's text."""

        def pick():
            box = self.page.get_by_role("combobox", name=re.compile(re.escape(label) + "$"))
            box.click()
            box.fill(option)
            self.page.get_by_role("option", name=re.compile("^" + re.escape(option))).first.click()

        self.does(pick) if redraws else pick()
        if self.page.get_by_role("listbox").count():
            self.page.keyboard.press("Escape")

    def type(self, label, value, redraws=True):
        def enter():
            box = self.page.get_by_label(label, exact=True)
            box.fill(str(value))
            box.press("Enter")

        self.does(enter) if redraws else enter()

    def upload(self, path, within=None):
        """Give a file to the sidebar's box, or to the one `within`."""
        box = (within or self.sidebar).locator("input[type=file]")
        self.does(lambda: box.set_input_files(path))

    def download(self, label, folder):
        self.button("Download", self.sidebar).click()
        with self.page.expect_download() as arriving:
            self.button(label).click()
        self.page.keyboard.press("Escape")
        path = folder / arriving.value.suggested_filename
        arriving.value.save_as(path)
        return path

    def part(self, key):
        return self.page.locator(f".st-key-{key}")

    def figure(self, label, within=None):
        """The value of a key figure."""
        labelled = self.page.get_by_test_id("stMetricLabel").get_by_text(label, exact=True)
        metric = (within or self.main).get_by_test_id("stMetric").filter(has=labelled)
        return metric.get_by_test_id("stMetricValue")

    def scenario(self, name):
        """A scenario's row on the Scenarios page."""
        named = self.page.locator("strong").get_by_text(name, exact=True)
        return self.page.locator('[class*="st-key-scenario-row-"]').filter(has=named)


def _is_foreign(url):
    parts = urlsplit(url)
    return parts.scheme in ("http", "https") and parts.hostname != "localhost"
