"""XML as a stream of events, in constant memory and without namespaces."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import IO
from xml.parsers import expat

Attributes = dict[str, str]
# An element's name when it opens, "/name" when it closes; the text is what stood before the tag.
Event = tuple[str, Attributes, str]
_CHUNK = 1 << 18
_NONE: Attributes = {}


def events(stream: IO[bytes]) -> Iterator[Event]:
    pending: list[Event] = []
    text: list[str] = []

    def opened(tag: str, attributes: Attributes) -> None:
        pending.append((local(tag), attributes, "".join(text)))
        text.clear()

    def closed(tag: str) -> None:
        pending.append(("/" + local(tag), _NONE, "".join(text)))
        text.clear()

    def refuse_entities(*_: object) -> None:
        raise ValueError("spreadsheet programs write no document type")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = opened, closed
    parser.CharacterDataHandler = text.append
    parser.StartDoctypeDeclHandler = refuse_entities
    with stream:
        while chunk := stream.read(_CHUNK):
            parser.Parse(chunk, False)
            yield from pending
            pending.clear()
    parser.Parse(b"", True)
    yield from pending


def occurrences(stream: IO[bytes], pattern: bytes) -> int:
    """How often it occurs, or a little less. Far quicker than parsing, to refuse a huge file."""
    with stream:
        return sum(len(re.findall(pattern, c)) for c in iter(lambda: stream.read(_CHUNK), b""))


@lru_cache(maxsize=1024)
def local(name: str) -> str:
    """A name without its namespace prefix."""
    return name.rpartition(":")[2]
