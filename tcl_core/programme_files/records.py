"""The records of a planning program's export: their fields, and their dates."""

import io
import re
from collections.abc import Collection, Iterator
from datetime import date
from xml.parsers.expat import ExpatError

from tcl_core.workbook.checking.limits import refusal
from tcl_core.workbook.checking.log import quoted
from tcl_core.workbook.reading.formats.markup import events

Fields = dict[str, str]
EXPORT_AGAIN = "Export it again from the planning program."
# P6 lets control characters into its notes, which no XML parser takes.
_NOT_XML = re.compile(rb"&#(?:x0*1?[0-8b-cefB-CEF]|0*(?:[0-8]|1[124-9]|2\d|3[01]));")
_CONTROLS = bytes(set(range(32)) - set(b"\t\n\r"))
_DEEPEST = 100


def xml_records(text: str, wanted: Collection[str]) -> Iterator[tuple[str, Fields]]:
    """As each element at a wanted path closes: that path, and its children's text by name."""
    body = re.sub(r"\A\s*<\?xml[^>]*>", "", text).encode(errors="replace")
    body = _NOT_XML.sub(b" ", body.translate(None, _CONTROLS))
    open_: list[tuple[str, Fields | None]] = [("", None)]
    try:
        for tag, _, content in events(io.BytesIO(body)):
            if tag[0] != "/":
                path = f"{open_[-1][0]}/{tag}"
                open_.append((path, {} if path in wanted else None))
                if len(open_) > _DEEPEST:
                    raise ExpatError
                continue
            path, fields = open_.pop()
            if fields is not None:
                yield path, fields
            elif (parent := open_[-1][1]) is not None:
                parent[tag[1:]] = content.strip()
    except ExpatError as error:
        raise refusal("The XML file is damaged or cut short.", EXPORT_AGAIN) from error
    except ValueError as error:
        cause = "The XML file declares a document type, which no planning program writes."
        raise refusal(cause, EXPORT_AGAIN) from error


def first_date(fields: Fields, names: Collection[str], task: str) -> date | None:
    """That of the first of these fields to be filled in."""
    text = next(filter(None, map(fields.get, names)), "").strip()
    if text in ("", "NA"):
        return None
    try:
        return date.fromisoformat(text[:10])
    except ValueError as error:
        cause = f"{quoted(task)} has the date {quoted(text)}, which cannot be read."
        raise refusal(cause, EXPORT_AGAIN) from error
