"""Plotly alone knows where it puts a text, so the charts are drawn and then measured."""

import pytest
from plotly.offline import get_plotlyjs

from tcl_core import charts
from tests.presentation.awkward import many_activities, tiny, viaduct

_FAULTS = """async ([json, width]) => {
    const figure = JSON.parse(json), plot = document.querySelector('div');
    Plotly.purge(plot);
    figure.layout.font = {family: 'Arial, sans-serif'};
    await Plotly.newPlot(plot, figure.data, {...figure.layout, width}, {displayModeBar: false});
    const frame = plot.querySelector('.main-svg').getBoundingClientRect();
    const texts = [...plot.querySelectorAll('text')]
        .map(node => [node.textContent.trim(), node.getBoundingClientRect()])
        .filter(([text, box]) => text && box.width > 1);
    const shared = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]);
    const faults = [...plot.querySelectorAll('.scrollbar')]
        .filter(bar => bar.getBoundingClientRect().height > 0).map(() => 'the legend scrolls');
    texts.forEach(([text, box], index) => {
        if (shared(box, frame, 'left', 'right') < box.width - 2
            || shared(box, frame, 'top', 'bottom') < box.height - 2) faults.push(`${text} is cut`);
        for (const [other, near] of texts.slice(0, index))
            if (shared(box, near, 'left', 'right') > 1 && shared(box, near, 'top', 'bottom') > 3)
                faults.push(`${text} covers ${other}`);
    });
    return texts.length ? faults : ['nothing is written'];
}"""


def figures(result):
    """Each with the least width that the dashboard or the report gives it."""
    yield "map", charts.layout_map(result, width=600, height=490), 600
    yield "card", charts.layout_map(result, width=480, height=385), 480
    yield "thumbnail", charts.layout_map(result, width=340, height=300, legend=False), 340
    yield "elevation", charts.elevation(result, width=490, height=385), 490
    yield "storage", charts.storage_use(result), 340
    yield "loads", charts.crane_loads(result), 340
    yield "costs", charts.cost_breakdown(result), 400
    if result.site.programme:
        yield "time line", charts.timeline(result), 400
        yield "hook time", charts.hook_histogram(result, height=400), 700
    else:
        yield "scenarios", charts.stacked_costs([result, tiny()], width=500), 500


@pytest.fixture(scope="module")
def page(browser):
    opened = browser.new_page()
    opened.set_content("<div></div>")
    opened.add_script_tag(content=get_plotlyjs())
    yield opened
    opened.close()


@pytest.mark.parametrize("case", [tiny, viaduct, many_activities])
def test_no_text_is_cut_or_covered_and_no_legend_scrolls(page, case):
    faults = [
        f"{name}: {fault}"
        for name, figure, width in figures(case())
        for fault in page.evaluate(_FAULTS, [figure.to_json(), width])
    ]
    assert faults == []
