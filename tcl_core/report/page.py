"""The HTML that a report is made of. Every function escapes the text that it is given."""

import html
import json
from collections.abc import Iterable, Sequence

import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from tcl_core.charts import CONFIG
from tcl_core.presentation.clearances import FAIL
from tcl_core.presentation.lifting import CRITICAL, OVERLOAD
from tcl_core.presentation.tables import as_text

# What A4 and Letter leave between the margins. Figures keep this width on screen, since Plotly
# does not redraw for printing.
WIDTH = 700
HALF_WIDTH = 340
# A3 has the same pages, enlarged. Only the drawings are made again for it, at a round scale.
PAPERS = {"A4": 1.0, "A3": 1.42}

_STYLE = f"""
@page {{
  margin: 12mm 12mm 15mm;
  @bottom-right {{ content: "Page " counter(page) " of " counter(pages); font: 9px sans-serif; }}
}}
* {{ box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }}
body {{ margin: 0; color: #1f2933; font: 13px/1.45 Arial, Helvetica, sans-serif; }}
main {{ width: {WIDTH}px; margin: auto; overflow-wrap: break-word; }}
/* Anything wider than the page would make the browser shrink it all, and the scales untrue. */
main {{ overflow-x: clip; }}
h1 {{ font-size: 24px; line-height: 1.2; margin: 2px 0 6px; }}
h2 {{ font-size: 17px; margin: 24px 0 8px; padding-bottom: 3px; border-bottom: 2px solid #2477c4; }}
h3 {{ font-size: 13px; margin: 14px 0 4px; }}
h2, h3, h2 + p {{ break-after: avoid; }}
.front {{ break-after: page; }}
.front h2 {{ margin-top: 12px; }}
@media print {{ .front + h2 {{ margin-top: 0; }} }}
.scale {{ display: flex; gap: 20px; align-items: center; font-size: 11px; }}
.scale {{ padding: 4px 10px; border: 1px solid #9aa4af; }}
/* Out of sight, but still laid out: Plotly measures its text as it draws. */
.A3 {{ height: 0; overflow: clip; }}
p, ul {{ margin: 5px 0; }}
ul {{ padding-left: 18px; }}
.lead {{ font-size: 16px; font-weight: 600; }}
.quiet {{ color: #5b6672; font-size: 11.5px; }}
.warning, .danger {{ padding: 5px 10px; border-left: 3px solid #e8710a; background: #fff6ec; }}
ul.warning, ul.danger {{ list-style: none; font-size: 12px; }}
:is(.warning, .danger) li + li {{ margin-top: 4px; }}
.danger {{ border-color: #e03131; background: #fdeeee; }}
.figures {{ display: flex; gap: 8px; margin: 10px 0; }}
.figures div {{ flex: auto; padding: 6px 10px; background: #f2f5f8; border-radius: 6px; }}
.figures b, .figures span {{ display: block; }}
.figures b {{ font-size: 15px; white-space: nowrap; }}
.pair {{ display: grid; grid-template-columns: {HALF_WIDTH}px {HALF_WIDTH}px; gap: 20px; }}
.pair, .together, .plot, .noted, tr, li {{ break-inside: avoid; }}
table {{ width: 100%; margin: 6px 0; border-collapse: collapse; font-size: 11px; }}
th, td {{ padding: 3px 5px; text-align: left; border-bottom: 1px solid #dde2e8; max-width: 240px; }}
th {{ vertical-align: bottom; color: #5b6672; font-weight: 600; }}
td {{ vertical-align: top; }}
.number {{ text-align: right; font-variant-numeric: tabular-nums; }}
.wide th.number {{ width: 44px; }}
.number + :not(.number) {{ padding-left: 10px; }}
.noted tr:first-child td {{ border: 0; padding-bottom: 0; }}
.noted tr + tr td {{ color: #5b6672; }}
td.short {{ white-space: nowrap; }}
td.long {{ overflow-wrap: anywhere; min-width: 80px; }}
/* A halo round labels that also prints, which a text shadow does not. */
.textpoint text {{ text-shadow: none !important; paint-order: stroke; }}
.textpoint text {{ stroke: white; stroke-width: 2.5px; stroke-opacity: 0.85; }}
td.bad {{ color: #c22525; font-weight: 600; }}
@media screen {{
  body {{ background: #e9edf1; }}
  main {{ box-sizing: content-box; padding: 36px 44px; margin: 20px auto; background: white; }}
}}
@media print {{ .modebar-container {{ display: none; }} }}
@media print and (min-width: 270mm) and (min-height: 380mm) {{
  main {{ zoom: {PAPERS["A3"]}; }}
  .A4 {{ display: none; }}
  .A3 {{ height: auto; zoom: calc(1 / {PAPERS["A3"]}); }}
}}
"""
# Only the browser knows how long the words of page one run. If they overrun, its plan gives way.
_DRAW = """
for (const data of document.querySelectorAll("script.figure")) {
  const figure = JSON.parse(data.textContent), place = data.previousElementSibling;
  const over = (place.closest(".front")?.offsetHeight ?? 0) - 1000;
  if (over > 0) {
    figure.layout.height = Math.max(240, figure.layout.height - over);
    place.style.height = figure.layout.height + "px";
  }
  Plotly.newPlot(place, figure.data, figure.layout, %s);
}
"""
_FONT = {"family": "Arial, Helvetica, sans-serif", "color": "#1f2933", "size": 11}
_FEW_ROWS = 8  # which stay on one page
_WIDE = 78  # letters in a row, beyond which headings wrap before the text does
_BAD_VERDICTS = (FAIL, OVERLOAD, CRITICAL, "Not buildable")


class Html(str):
    """Text that is already markup."""


def element(tag: str, *content: str, style: str = "") -> Html:
    """An element round text, which is escaped, and markup, which is not. Empty ones vanish."""
    inner = "".join(part if isinstance(part, Html) else html.escape(part) for part in content)
    attribute = f' class="{style}"' if style else ""
    return Html(f"<{tag}{attribute}>{inner}</{tag}>" if inner or tag == "td" else "")


def bullets(items: Iterable[str], style: str = "") -> Html:
    return element("ul", *(element("li", item) for item in items), style=style)


def block(heading: str, *content: str) -> Html:
    """A small heading that stays on one page with its content, and vanishes without any."""
    if not any(content):
        return Html()
    return element("div", element("h3", heading), *content, style="together")


def section(heading: str, *content: Html) -> list[Html]:
    """It vanishes without content."""
    return [element("h2", heading), *content] if any(content) else []


def pairs(halves: Sequence[Html]) -> list[Html]:
    """Two to a row."""
    cells = [element("div", half) for half in halves]
    return [element("div", *cells[n : n + 2], style="pair") for n in range(0, len(cells), 2)]


def listing(heading: str, content: Html) -> list[Html]:
    """Unlike a block, it may run over several pages."""
    return [element("h3", heading), content] if content else []


def table(frame: pd.DataFrame, notes: str = "") -> Html:
    """The column called `notes` gets a line of its own under each row, and so room to be read."""
    if frame.empty:
        return Html()
    said = list(frame[notes]) if notes else [""] * len(frame)
    frame = frame.drop(columns=notes, errors="ignore")
    styles = ["number" if pd.api.types.is_numeric_dtype(frame[name]) else "" for name in frame]
    head = [element("th", name, style=style) for name, style in zip(frame, styles, strict=True)]
    texts = as_text(frame)
    rows = [
        element("tr", *(_cell(text, style) for text, style in zip(row, styles, strict=True)))
        for row in texts.itertuples(index=False)
    ]
    bodies = [
        element("tbody", row, _note(text, len(head)), style="noted" if text else "")
        for row, text in zip(rows, said, strict=True)
    ]
    letters = sum(max(map(len, texts[name])) + 2 for name in texts)
    kinds = ["together"] * (len(rows) <= _FEW_ROWS) + ["wide"] * (letters > _WIDE)
    return element("table", element("thead", element("tr", *head)), *bodies, style=" ".join(kinds))


def _note(text: str, columns: int) -> Html:
    return Html(f'<tr><td colspan="{columns}">{html.escape(text)}</td></tr>' if text else "")


def plot(figure: go.Figure, width: int = WIDTH) -> Html:
    figure.update_layout(width=width, font=_FONT)
    data = figure.to_json().replace("<", "\\u003c")  # no name can end the script
    return Html(
        f'<div class="plot" style="height:{figure.layout.height}px"></div>'
        f'<script class="figure" type="application/json">{data}</script>'
    )


def document(title: str, *content: Html) -> str:
    """The whole file, with plotly.js inside it once."""
    config = json.dumps(CONFIG | {"responsive": False})
    # Every letter is escaped, so that no title can end the style.
    footer = "".join(f"\\{ord(letter):06x}" for letter in f"Crane strategy: {title[:110]}")
    style = f'{_STYLE}@page {{ @bottom-left {{ content: "{footer}"; font: 9px sans-serif; }} }}'
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta name="viewport" content="width={WIDTH + 100}"><link rel="icon" href="data:,">'
        f"{element('title', title)}<style>{style}</style></head>\n"
        f"<body>{element('main', *content)}\n"
        f"<script>{get_plotlyjs()}</script>\n<script>{_DRAW % config}</script></body></html>\n"
    )


def _cell(text: str, style: str) -> Html:
    length = "short" if len(text) <= 12 else "long" if len(text) > 20 else ""
    styles = [style, "bad" if text in _BAD_VERDICTS else "", length]
    return element("td", text, style=" ".join(filter(None, styles)))
