"""A meeting as one file: a zip of its workbook, and of JSON for what a workbook does not hold.

The answers to passing questions (the sidebar's, the hand-picked layout, a sweep) go into the
workbook as scenarios after the meeting's own, so that they too are audited afresh when read.
"""

import copy
import io
import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from dashboard.edits import SHEETS, TableEdit, frame_of
from dashboard.jobs import SolveOptions
from dashboard.meeting import Meeting
from dashboard.meeting_state import SettingSweep
from tcl_core.faults import Fault, InputError
from tcl_core.project import Project
from tcl_core.rescheduling import Reschedule
from tcl_core.site import FixedCrane
from tcl_core.workbook import read_workbook, workbook_bytes

FORMAT = 1
WORKBOOK, STATE = "workbook.xlsx", "meeting.json"
_BAD_FILE = (OSError, EOFError, zipfile.BadZipFile, zlib.error, RuntimeError)
_BAD_VALUES = (ValueError, TypeError, LookupError, AttributeError, OverflowError)


@dataclass(frozen=True)
class Summary:
    """What tells one saved job from another."""

    name: str
    source: str
    scenarios: int
    has_edits: bool


class Packer:
    """Packs one meeting again and again. The workbook, the slow part, is built only if changed."""

    def __init__(self) -> None:
        self._project: Project | None = None
        self._workbook = b""

    def pack(self, meeting: Meeting) -> bytes:
        meeting = copy.copy(meeting)  # the pages go on changing it meanwhile
        project = meeting.project_to_save()
        if project != self._project:
            self._workbook, self._project = workbook_bytes(project, result_sheets=False), project
        state = {
            "format": FORMAT,
            "name": meeting.site.settings.project,
            "source": meeting.source,
            "scenarios": len(meeting.scenarios),
            "warnings": [asdict(warning) for warning in meeting.inputs.warnings],
            "options": asdict(meeting.options),
            "switches": meeting.switches,
            "slip": meeting.slip and asdict(meeting.slip),
            "picked": [asdict(crane) for crane in meeting.picked],
            "sweep": meeting.sweep and asdict(meeting.sweep),
            "edits": {table: vars(edit) for table, edit in meeting.edits.items()},
        }
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            archive.writestr(WORKBOOK, self._workbook)
            archive.writestr(STATE, json.dumps(state, default=date.isoformat), zipfile.ZIP_DEFLATED)
        return file.getvalue()


def summary(path: Path) -> Summary:
    with _opened(path) as (_, state):
        name, source = str(state["name"]), str(state["source"])
        return Summary(name, source, int(state["scenarios"]), bool(state["edits"]))


def unpack(path: Path) -> Meeting:
    """Raises `InputError` if the file is damaged."""
    with _opened(path) as (archive, state):
        try:
            project = read_workbook(archive.read(WORKBOOK), unfinished=True)
        except InputError as error:
            cause = f"Its workbook is inside {path.name}, in the folder of saved jobs."
            way_out = Fault("", "", cause, "Unpack it, mend it and upload it.")
            raise InputError([*error.faults, way_out]) from error
        project = replace(
            project,
            scenarios=project.scenarios[: state["scenarios"]],
            warnings=tuple(Fault(**warning) for warning in state["warnings"]),
        )
        meeting = Meeting(project, str(state["source"]), SolveOptions(**state["options"]))
        meeting.switches = {
            name: date.fromisoformat(value) if isinstance(value, str) else value
            for name, value in state["switches"].items()
        }
        meeting.slip = Reschedule(**state["slip"]) if state.get("slip") else None
        meeting.picked = tuple(FixedCrane(**crane) for crane in state["picked"])
        if sweep := state["sweep"]:
            meeting.sweep = SettingSweep(sweep["setting"], tuple(sweep["values"]))
        meeting.edits = {table: TableEdit(**edit) for table, edit in state["edits"].items()}
        meeting.fit_to_site()
        # Whatever is wrong in these must show now, and not on a page.
        meeting.project_to_save()
        for table in SHEETS.keys() & meeting.edits.keys():
            frame_of(meeting.site, table, meeting.edits[table].after)
        return meeting


@contextmanager
def _opened(path: Path) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    try:
        with zipfile.ZipFile(path) as archive:
            state = json.loads(archive.read(STATE))
            if state["format"] > FORMAT:
                cause = "It was saved by a newer release of the planner."
                raise InputError([Fault("", "", cause, "Update the planner.")])
            yield archive, state
    except InputError:
        raise
    except (*_BAD_FILE, *_BAD_VALUES) as error:
        remedy = "Upload the workbook that you last downloaded."
        raise InputError([Fault("", "", "Its file is damaged or unreadable.", remedy)]) from error
