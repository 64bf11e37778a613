"""OpenDocument spreadsheets (.ods)."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from zipfile import ZipFile

from tcl_core.workbook.reading.cells import PERCENTAGE, Book, ErrorValue, Uncalculated, Value
from tcl_core.workbook.reading.formats.markup import Attributes, Event, events, local, occurrences
from tcl_core.workbook.reading.formats.number_formats import dressed, shown_as

_CELLS = ("table-cell", "covered-table-cell")
_LONGEST_SPACE = 1000
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")


def read_ods(archive: ZipFile, book: Book) -> None:
    book.expect(occurrences(archive.open("content.xml"), b"office:value-type="))
    stream = events(archive.open("content.xml"))
    in_spreadsheet = False
    for tag, attributes, _ in stream:
        in_spreadsheet |= tag == "spreadsheet"
        if tag == "table" and in_spreadsheet:
            book.add_sheet(_plain(attributes).get("name", ""))
            _read_table(stream, book)


def _read_table(stream: Iterator[Event], book: Book) -> None:
    rows, column = range(1, 1), 1
    merged = []
    for tag, given, _ in stream:
        if tag == "/table":
            break
        if tag == "table-row":
            row = _plain(given)
            rows, column = range(rows.stop, rows.stop + int(row.get("number-rows-repeated", 1))), 1
            if row.get("visibility", "visible") != "visible":
                book.sheets[-1].hidden_rows.append(rows)
        elif tag in _CELLS:
            cell = _plain(given)
            shown = _shown_text(stream, "/" + tag)
            try:
                value = _value(cell, shown, "error" in given.values())
            except (KeyError, OverflowError, ValueError):  # such as a date in the year 20260
                value = ErrorValue(shown or "#VALUE!")
            columns = range(column, column + int(cell.get("number-columns-repeated", 1)))
            column = columns.stop
            if value is None or value == "" or tag != "table-cell":
                continue
            book.expect(len(rows) * len(columns))
            down = int(cell.get("number-rows-spanned", 1)) - 1
            across = int(cell.get("number-columns-spanned", 1)) - 1
            for top, left in ((top, left) for top in rows for left in columns):
                book.put(top, left, value)
                if down or across:
                    merged.append((top, left, top + down, left + across))
    book.merge(merged)


def _plain(attributes: Attributes) -> Attributes:
    return {local(name): value for name, value in attributes.items()}


def _shown_text(stream: Iterator[Event], end: str) -> str | None:
    """The paragraphs of a cell, without its comment or drawings; None if it has none."""
    paragraphs: list[list[str]] = []
    depth = 0
    inside = False
    for tag, attributes, text in stream:
        if inside:
            paragraphs[-1].append(text)
            if tag == "s":
                paragraphs[-1].append(
                    " " * min(int(_plain(attributes).get("c", 1)), _LONGEST_SPACE)
                )
            paragraphs[-1].append({"tab": "\t", "line-break": "\n"}.get(tag, ""))
        if depth == 0 and tag == end:
            break
        if depth == 0 and tag == "p":
            paragraphs.append([])
            inside = True
        depth += -1 if tag[0] == "/" else 1
        inside &= depth > 0
    return "\n".join(map("".join, paragraphs)) if paragraphs else None


def _value(cell: Attributes, shown: str | None, error: bool) -> Value | None:
    kind = cell.get("value-type")
    if "formula" in cell and (error or re.fullmatch(r"#[A-Z/0]+[!?]?|Err:\d+", shown or "")):
        return ErrorValue(shown or "#VALUE!")
    if kind == "percentage":
        return dressed(float(cell["value"]), 0, PERCENTAGE)
    if kind in ("float", "currency") and "value" in cell:
        return shown_as(float(cell["value"]), shown or "")
    if kind == "boolean":
        return cell.get("boolean-value") == "true"
    if kind == "date":
        return datetime.fromisoformat(cell["date-value"][:19])
    if kind == "time" and (parts := _DURATION.fullmatch(cell.get("time-value", ""))):
        return timedelta(hours=int(parts[1]), minutes=int(parts[2]), seconds=float(parts[3]))
    if "formula" in cell and shown is None and kind is None:
        return Uncalculated(cell["formula"].partition("=")[2])
    return cell.get("string-value") or shown
