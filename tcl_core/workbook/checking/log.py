"""Gathers every fault and warning of one reading, so that they are reported together."""

import re

from tcl_core.faults import Fault, InputError
from tcl_core.site import TABLES
from tcl_core.workbook.checking.limits import MAX_LISTED

_LONGEST_QUOTE = 60
_SHEET_ORDER = ["", "settings", *(table.sheet.casefold() for table in TABLES.values())]


class CellError(ValueError):
    """What is wrong with one value. Whoever catches it knows the cell, unless it is another."""

    def __init__(self, cause: str, remedy: str, address: str = "") -> None:
        super().__init__(cause)
        self.cause, self.remedy, self.address = cause, remedy, address


class Log:
    def __init__(self) -> None:
        self.faults: dict[Fault, None] = {}  # ordered, and each only once
        self.warnings: dict[Fault, None] = {}

    @property
    def full(self) -> bool:
        """Whether further faults are only counted, so that no time need go into their wording."""
        return len(self.faults) >= MAX_LISTED

    def fault(self, sheet: str, cell: str, cause: str, remedy: str) -> None:
        self.faults[Fault(sheet, cell, cause, remedy)] = None

    def warn(self, sheet: str, cell: str, cause: str, remedy: str) -> None:
        self.warnings[Fault(sheet, cell, cause, remedy)] = None

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(_listed(list(self.faults), "faults"))

    def listed_warnings(self) -> tuple[Fault, ...]:
        return _listed(list(self.warnings), "warnings")


def _listed(found: list[Fault], what: str) -> tuple[Fault, ...]:
    """In the order of the workbook. Beyond the limit, those that were found first."""
    listed = tuple(sorted(found[:MAX_LISTED], key=_position))
    if len(found) <= MAX_LISTED:
        return listed
    cause = f"There are {len(found) - MAX_LISTED:,} more {what}."
    return (*listed, Fault("", "", cause, "Mend those above first."))


def _position(fault: Fault) -> tuple[int, str, int]:
    name, row = fault.sheet.casefold().strip(), re.search(r"\d+", fault.cell)
    order = _SHEET_ORDER.index(name) if name in _SHEET_ORDER else len(_SHEET_ORDER)
    return order, name, int(row[0]) if row else 0


def quoted(text: str) -> str:
    """A cell's text for a message: on one line, and not too long."""
    line = " ".join(text.split())
    return f'"{line[:_LONGEST_QUOTE]}…"' if len(line) > _LONGEST_QUOTE else f'"{line}"'
