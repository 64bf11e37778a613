"""A user at the map editor, who counts the values that they type."""

import re

from playwright.sync_api import expect

from tests.browser.user import User


class Drawer:
    def __init__(self, user: User) -> None:
        self.user, self.mouse, self.typed = user, user.page.mouse, 0
        self.editor = user.main.locator(".editor")
        self.map = self.editor.locator("svg")

    def pixel(self, x: float, y: float) -> tuple[float, float]:
        """Where a point of the site is in the window."""
        left, top, scale = map(float, (self.map.get_attribute("data-view") or "").split(","))
        box = self.map.bounding_box()
        across, down = left + x * scale, top - y * scale
        assert box and 0 < across < box["width"] and 0 < down < box["height"], "it is out of view"
        return box["x"] + across, box["y"] + down

    def use(self, tool: str) -> None:
        self.editor.get_by_role("button", name=tool, exact=True).click()

    def click(self, *points: tuple[float, float]) -> None:
        for point in points:
            self.mouse.click(*self.pixel(*point))
        self.wait()

    def drag(self, start: tuple[float, float], end: tuple[float, float]) -> None:
        self.mouse.move(*self.pixel(*start))
        self.mouse.down()
        self.mouse.move(*self.pixel(*end), steps=2)
        self.mouse.up()
        self.wait()

    def wait(self) -> None:
        expect(self.editor).to_have_attribute("aria-busy", "false")
        self.user.wait()

    def type(self, values: dict[str, object]) -> None:
        for label, value in values.items():
            box = self.user.page.get_by_label(re.compile(f"^{re.escape(label)}$"))
            box.fill(str(value))
            self.user.does(lambda box=box: box.press("Enter"))  # type: ignore[misc]
            self.typed += 1
