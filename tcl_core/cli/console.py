"""Writing to a terminal of any encoding, or to a pipe that may close."""

import codecs
import errno
import io
import json
import math
import os
import sys
import unicodedata
from collections.abc import Sequence
from enum import IntEnum
from typing import TextIO

_PLAIN = {"−": "-", "–": "-", "—": "-", "×": "x", "’": "'", "“": '"', "”": '"', "…": "..."}


class Exit(IntEnum):
    OK = 0
    NO_PLAN = 1
    BAD_INPUT = 2
    FAILED = 3
    INTERRUPTED = 130


def tolerate_any_encoding() -> None:
    codecs.register_error("crane-layout", _plainer)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="crane-layout")


def _plainer(error: UnicodeError) -> tuple[str, int]:
    """Dashes get their plain twins. Escapes keep apart the names that a console cannot show."""
    assert isinstance(error, UnicodeEncodeError)
    unwritable = error.object[error.start : error.end]
    return "".join(_PLAIN.get(char, ascii(char)[1:-1]) for char in unwritable), error.end


def say(*lines: str) -> None:
    _write(sys.stdout, lines)


def note(*lines: str) -> None:
    _write(sys.stderr, lines)


def say_json(document: object) -> None:
    say(*json.dumps(_finite(document), indent=2, allow_nan=False).splitlines())


def aligned(rows: Sequence[Sequence[str]], to_the_right: Sequence[bool]) -> list[str]:
    """Rows as lines of columns."""
    cells = [[_visible(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]

    def padded(cell: str, width: int, right: bool) -> str:
        space = " " * (width - _width(cell))
        return space + cell if right else cell + space

    return ["  ".join(map(padded, row, widths, to_the_right)).rstrip() for row in cells]


def _write(stream: TextIO, lines: Sequence[str]) -> None:
    try:
        stream.write("".join(f"{_visible(line)}\n" for line in lines))
        stream.flush()
    except OSError as error:
        with open(os.devnull, "w") as nowhere:  # or Python would fail to flush it again at exit
            os.dup2(nowhere.fileno(), stream.fileno())
        # A reader may leave, as `head` does: Windows says EINVAL. A note is never worth the work.
        reader_left = isinstance(error, ConnectionError) or error.errno == errno.EINVAL
        if not reader_left and stream is sys.stdout:
            raise


def _visible(text: str) -> str:
    """A name from a workbook must not steer the terminal."""
    return "".join(ascii(c)[1:-1] if unicodedata.category(c) == "Cc" else c for c in text)


def _width(text: str) -> int:
    spacing = (char for char in text if not unicodedata.combining(char))
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in spacing)


def _finite(value: object) -> object:
    """JSON has no infinity."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
