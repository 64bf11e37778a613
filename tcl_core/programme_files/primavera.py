"""Primavera P6's two exports, XER and XML. Dates are those that P6 shows as Start and Finish."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from tcl_core.programme_files.decoding import Decoder
from tcl_core.programme_files.records import EXPORT_AGAIN, Fields, first_date, xml_records
from tcl_core.programme_files.task_list import MAX_DEPTH, Entry, Headings, TaskList, task_list
from tcl_core.workbook.checking.limits import refusal


class _Terms(NamedTuple):
    """What one of the two exports calls things."""

    id: str
    name: str
    wbs: str
    kind: str
    summary: str
    start_milestone: str
    finish_milestone: str
    starts: tuple[str, ...]  # in the order in which they count
    finishes: tuple[str, ...]


_XER = _Terms(
    *("task_code", "task_name", "wbs_id", "task_type", "TT_WBS", "TT_Mile", "TT_FinMile"),
    ("act_start_date", "restart_date", "early_start_date", "target_start_date"),
    ("act_end_date", "reend_date", "early_end_date", "target_end_date"),
)
_XML = _Terms(
    *("Id", "Name", "WBSObjectId", "Type", "WBS Summary", "Start Milestone", "Finish Milestone"),
    ("ActualStartDate", "StartDate", "RemainingEarlyStartDate", "PlannedStartDate"),
    ("ActualFinishDate", "FinishDate", "RemainingEarlyFinishDate", "PlannedFinishDate"),
)
_TABLES = (b"PROJECT", b"PROJWBS", b"TASK")
_PROJECT = "/APIBusinessObjects/Project"  # a baseline is a BaselineProject
_WBS, _ACTIVITY = f"{_PROJECT}/WBS", f"{_PROJECT}/Activity"
Breakdown = dict[str, tuple[str, str]]  # each heading's name and parent, by its key


def read_xer(data: bytes, decoder: Decoder) -> TaskList:
    tables = _xer_tables(data, decoder)
    breakdown = {
        row.get("wbs_id", ""): (row.get("wbs_name", ""), row.get("parent_wbs_id", ""))
        for row in tables["PROJWBS"]
        if row.get("proj_node_flag") != "Y"
    }
    tasks: dict[str, list[Fields]] = defaultdict(list)
    for row in tables["TASK"]:
        tasks[row.get("proj_id", "")].append(row)
    about = {row.get("proj_id", ""): row for row in tables["PROJECT"]}
    live = [key for key in tasks if about.get(key, {}).get("orig_proj_id") not in about]
    projects = [(about.get(key, {}).get("proj_short_name", key), tasks[key]) for key in live]
    return task_list(_entries(projects, breakdown, _XER))


def read_p6_xml(text: str) -> TaskList:
    projects: list[tuple[str, list[Fields]]] = []
    breakdown: Breakdown = {}
    tasks: list[Fields] = []
    for path, row in xml_records(text, (_PROJECT, _WBS, _ACTIVITY)):
        if path == _ACTIVITY:
            tasks.append(row)
        elif path == _WBS:
            breakdown[row.get("ObjectId", "")] = row.get("Name", ""), row.get("ParentObjectId", "")
        elif tasks:
            projects.append((row.get("Id") or row.get("Name", ""), tasks))
            tasks = []
    return task_list(_entries(projects, breakdown, _XML))


def _xer_tables(data: bytes, decoder: Decoder) -> dict[str, list[Fields]]:
    # Only these tables are decoded: currency signs and notes hold bytes of any code page.
    parts = re.split(rb"[\r\n]%T\t", b"\n" + data)[1:]
    needed = [part for part in parts if re.split(rb"\s", part[:20])[0] in _TABLES]
    if needed and needed[-1] is parts[-1] and not re.search(rb"[\r\n]%E", parts[-1]):
        raise refusal("The XER file is cut short.", EXPORT_AGAIN)
    tables: dict[str, list[Fields]] = defaultdict(list)
    table, names = "", list[str]()
    for line in re.split(r"[\r\n]+", decoder.text(b"".join(b"\n%T\t" + p for p in needed))):
        kind, *values = line.split("\t")
        if kind == "%T":
            table = values[0].strip()
        elif kind == "%F":
            names = [name.strip() for name in values]
        elif kind == "%R":
            cells = zip(names, values, strict=False)
            tables[table].append({name: text.replace('""', '"') for name, text in cells if text})
    return tables


def _entries(
    projects: list[tuple[str, list[Fields]]], breakdown: Breakdown, terms: _Terms
) -> Iterator[Entry]:
    for name, tasks in projects:
        project = name if len(projects) > 1 else ""
        for task in (task for task in tasks if task.get(terms.kind) != terms.summary):
            title = task.get(terms.name, "")
            start, finish = (first_date(task, n, title) for n in (terms.starts, terms.finishes))
            if task.get(terms.kind) == terms.start_milestone:
                start = finish = start or finish
            elif task.get(terms.kind) == terms.finish_milestone:
                start = finish = finish or start
            headings = (project, *_headings(task.get(terms.wbs, ""), breakdown))
            yield Entry(task.get(terms.id, ""), title, headings, start, finish, project)


def _headings(key: str, breakdown: Breakdown) -> Headings:
    names: dict[str, str] = {}
    while key in breakdown and key not in names and len(names) < MAX_DEPTH:
        names[key], key = breakdown[key]
    return tuple(reversed(names.values()))
