"""Office Open XML (.xlsx and .xlsm), transitional or strict."""

import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from typing import IO
from urllib.parse import unquote
from xml.parsers.expat import ExpatError
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_ISO8601

from tcl_core.workbook.reading.cells import Book, ErrorValue, Uncalculated, Value
from tcl_core.workbook.reading.formats.markup import Attributes, Event, events, local, occurrences
from tcl_core.workbook.reading.formats.number_formats import formatted

_TRUE = ("1", "true")
_FILLED_CELL = rb"</(?:\w+:)?(?:v|is)>"
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_ALTERNATIVES = frozenset(("AlternateContent", "/AlternateContent", "Choice", "Fallback"))
_EXCELS_OWN = re.compile(r"x(\d|r\d*$)")  # the prefixes of its extensions: x14, x15ac, xr2
# East Asian and Thai editions have date formats of their own, which no file spells out.
_LOCAL_DATES = dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 82)], "yyyy-mm-dd")


def read_xlsx(archive: ZipFile, book: Book) -> None:
    package = _Package(archive)
    if path := next(iter(package.related("", "officeDocument").values()), None):
        _Workbook(package, path).read_into(book)


class _Package:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}

    def open(self, path: str) -> IO[bytes]:
        return self._archive.open(self._names[path.lower()])

    def events(self, path: str) -> Iterator[Event]:
        return _without_alternatives(events(self.open(path)))

    def related(self, path: str, kind: str) -> dict[str, str]:
        """The paths of the parts of one kind that a part refers to, by their id."""
        folder, name = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", name + ".rels")
        if listing.lower() not in self._names:
            return {}
        paths = {
            link["Id"]: posixpath.normpath(posixpath.join("/", folder, unquote(link["Target"])))[1:]
            for tag, link, _ in self.events(listing)
            if tag == "Relationship" and link["Type"].endswith("/" + kind)
        }
        # Simple exporters list styles and strings that they do not write.
        needed = kind == "worksheet"
        return {key: part for key, part in paths.items() if needed or part.lower() in self._names}


class _Workbook:
    def __init__(self, package: _Package, path: str) -> None:
        self._package, self._path = package, path
        self._epoch: datetime = WINDOWS_EPOCH
        self._recalculates = False
        self._strings: list[str] = []
        self._formats: list[str] = []

    def read_into(self, book: Book) -> None:
        package = self._package
        paths = package.related(self._path, "worksheet")
        sheets = []
        for tag, attributes, _ in package.events(self._path):
            if tag == "workbookPr" and attributes.get("date1904") in _TRUE:
                self._epoch = MAC_EPOCH
            elif tag == "calcPr":
                self._recalculates = attributes.get("fullCalcOnLoad") in _TRUE
            elif tag == "sheet":
                link = next(value for key, value in attributes.items() if local(key) == "id")
                if link in paths:  # the others are chart or macro sheets
                    sheets.append((_unescaped(attributes["name"]), paths.pop(link)))
        book.expect(sum(occurrences(package.open(path), _FILLED_CELL) for _, path in sheets))
        for path in package.related(self._path, "sharedStrings").values():
            self._read_strings(path)
        for path in package.related(self._path, "styles").values():
            self._read_formats(path)
        computed = []
        for name, path in sheets:
            book.add_sheet(name)
            computed.append(self._read_sheet(path, book))
            with suppress(ExpatError, KeyError):  # the cells can be read without them
                book.sheets[-1].comments = dict(self._comments(path))
        self._unmask_placeholders(book, computed)

    def _comments(self, sheet: str) -> Iterator[tuple[str, str]]:
        for path in self._package.related(sheet, "comments").values():
            stream = self._package.events(path)
            for tag, attributes, _ in stream:
                if tag == "comment":
                    yield attributes["ref"], _rich_text(stream, "/comment")

    def _read_strings(self, path: str) -> None:
        stream = self._package.events(path)
        self._strings = [_rich_text(stream, "/si") for tag, _, _ in stream if tag == "si"]

    def _read_formats(self, path: str) -> None:
        codes = {**BUILTIN_FORMATS, **_LOCAL_DATES}
        section = ""
        try:
            for tag, attributes, _ in self._package.events(path):
                if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                    section = tag
                elif tag == "numFmt" and section == "numFmts":
                    codes[int(attributes["numFmtId"])] = attributes["formatCode"]
                elif tag == "xf" and section == "cellXfs":
                    self._formats.append(codes.get(int(attributes.get("numFmtId", 0)), ""))
        except (ExpatError, KeyError, ValueError):
            return  # the cells can be read without their styles

    def _read_sheet(self, path: str, book: Book) -> dict[tuple[int, int], str]:
        """Fill the latest sheet, and return its formulas by row and column."""
        row = column = 0
        merged, formulas = [], {}
        stream = self._package.events(path)
        for tag, attributes, _ in stream:
            if tag == "c":
                reference = attributes.get("r", "")
                letters = reference.rstrip("0123456789")
                column = column_index_from_string(letters) if letters else column + 1
                row = int(reference[len(letters) :] or row)
                value, formula = self._cell(attributes, stream)
                book.put(row, column, value)
                if formula is not None and value is not None:
                    formulas[row, column] = formula
            elif tag == "row":
                row, column = int(attributes.get("r", row + 1)), 0
                if attributes.get("hidden") in _TRUE:
                    book.sheets[-1].hidden_rows.append(range(row, row + 1))
            elif tag == "mergeCell":
                left, top, right, bottom = range_boundaries(attributes["ref"])
                if top and left:
                    merged.append((top, left, bottom, right))
        book.merge(merged)
        return formulas

    def _cell(self, cell: Attributes, stream: Iterator[Event]) -> tuple[Value | None, str | None]:
        saved = formula = None
        for tag, _, text in stream:
            if tag == "/c":
                break
            if tag == "/v":
                saved = text
            elif tag == "/f":
                formula = text
            elif tag == "is":
                saved, cell = _rich_text(stream, "/is"), {"t": "inlineStr"}
        kind = cell.get("t", "n")
        if formula is not None and (saved is None or (not saved and kind != "str")):
            return Uncalculated(formula), formula
        if not saved:
            return None, formula
        if kind == "s" and not self._strings:
            raise ValueError("the workbook's texts are missing")
        try:
            return self._value(saved, kind, int(cell.get("s") or 0)), formula
        except (IndexError, OverflowError, ValueError):  # such as a date in the year 20260
            return ErrorValue(saved if kind == "d" else "#VALUE!"), formula

    def _value(self, saved: str, kind: str, style: int) -> Value:
        if kind == "s":
            return self._strings[int(saved)]
        if kind == "inlineStr":
            return saved
        if kind == "b":
            return saved in _TRUE
        if kind == "e":
            return ErrorValue(saved)
        if kind == "d":
            return from_ISO8601(saved)
        if kind == "str":
            return _unescaped(saved)
        try:
            number = float(saved)
        except ValueError:
            return saved
        code = self._formats[style] if 0 <= style < len(self._formats) else ""
        return formatted(number, code, self._epoch)

    def _unmask_placeholders(self, book: Book, computed: list[dict[tuple[int, int], str]]) -> None:
        """Programs that cannot calculate save 0 for every formula, and ask Excel to recalculate."""
        cells = [
            (sheet.rows[row], column, formula)
            for sheet, formulas in zip(book.sheets, computed, strict=True)
            for (row, column), formula in formulas.items()
        ]
        if self._recalculates and all(
            row[column] == 0 or isinstance(row[column], Uncalculated) for row, column, _ in cells
        ):
            for row, column, formula in cells:
                row[column] = Uncalculated(formula)


def _without_alternatives(stream: Iterator[Event]) -> Iterator[Event]:
    """Of the branches of each mc:AlternateContent, only the one that Excel would read."""
    chosen = [False]  # for each that is open, whether its branch has been found
    for event in stream:
        tag = event[0]
        if tag not in _ALTERNATIVES:
            yield event
        elif tag == "AlternateContent":
            chosen.append(False)
        elif tag == "/AlternateContent":
            chosen.pop()
        elif not chosen[-1] and all(map(_EXCELS_OWN.match, event[1].get("Requires", "").split())):
            chosen[-1] = True
        else:
            depth = 1
            while depth:
                depth += -1 if next(stream)[0][0] == "/" else 1


def _rich_text(stream: Iterator[Event], end: str) -> str:
    """The runs of one text joined, without the phonetic guides of Japanese Excel."""
    runs = []
    phonetic = False
    for tag, _, text in stream:
        if tag == end:
            break
        if tag in ("rPh", "/rPh"):
            phonetic = tag == "rPh"
        elif tag == "/t" and not phonetic:
            runs.append(text)
    return _unescaped("".join(runs))


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
