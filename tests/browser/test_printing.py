"""The report on paper, measured in the PDF that Chromium prints."""

import re

import pypdfium2
import pytest

from tcl_core import solve
from tcl_core.project import Project
from tcl_core.report import report_html
from tests.sites import busy_middle

SCROLL_BARS = "[...document.querySelectorAll('.scrollbar')].filter(bar => bar.getBBox().height)"


def ticks_along_the_foot(text):
    """The metres of each label on the plan's X axis, and the millimetres of its middle."""
    found = {}
    for label in re.finditer(r"(?<![\d−.,])(\d+) m\b", text.get_text_range()):
        first, last = (text.get_charbox(n, loose=True) for n in (label.start(), label.end() - 1))
        row = found.setdefault(round(first[1]), {})
        row[int(label[1])] = (first[0] + last[2]) / 2 * 25.4 / 72
    return max((row for row in found.values() if not any(m % 10 for m in row)), key=len)


def test_it_prints_true_to_scale_with_page_one_whole(browser):
    result = solve(busy_middle(project="Riverside Quarter, phase two " * 4), runners_up=0)
    tab = browser.new_page()
    tab.set_content(report_html(Project(result.site, results=(result,), note="A long note. " * 40)))
    tab.wait_for_function("[...document.querySelectorAll('.plot')].every(p => p._fullLayout)")
    assert tab.evaluate(f"{SCROLL_BARS}.length") == 0
    for paper in ("A4", "A3"):
        pages = pypdfium2.PdfDocument(tab.pdf(format=paper))
        front, drawings = (pages[n].get_textpage() for n in (0, 1))
        assert re.search("Hire schedule.*TC1.*TC2", front.get_text_range(), re.DOTALL)
        scale = int(re.search(rf"Scale 1:(\d+) on {paper}", drawings.get_text_range())[1])
        (near, left), *_, (far, right) = sorted(ticks_along_the_foot(drawings).items())
        assert right - left == pytest.approx(1000 * (far - near) / scale, rel=0.005)
    tab.close()
