"""Microsoft Project's XML, which Asta Powerproject and others write too."""

from tcl_core.programme_files.records import first_date, xml_records
from tcl_core.programme_files.task_list import Entry, TaskList, left_out, lowest_level, task_list

_TASKS, _TASK = "/Project/Tasks", "/Project/Tasks/Task"
_YES, _NO = ("1", "true"), ("0", "false")


def read_ms_project(text: str) -> TaskList:
    outline, inactive = [], []
    for path, task in xml_records(text, (_TASKS, _TASK)):
        if path == _TASKS:
            break  # the assignments that follow can be most of the file
        name, level = task.get("Name", ""), task.get("OutlineLevel", "")
        summary = task.get("Summary") in _YES
        whole_project = level == "0" and (summary or task.get("UID") == "0")
        if whole_project or task.get("IsNull") in _YES or task.get("ExternalTask") in _YES:
            continue
        start = first_date(task, ("Start", "ManualStart"), name)
        finish = first_date(task, ("Finish", "ManualFinish"), name)
        if task.get("Active") in _NO and not summary:
            inactive += [name] if name else []
            name = ""
        depth = task.get("OutlineNumber", "").count(".") + 1
        # The UID stays when rows are added above; the ID that the planner sees does not.
        entry = Entry(task.get("UID") or task.get("ID", ""), name, (), start, finish)
        outline.append((int(level[:4]) if level.isdecimal() else depth, summary, entry))
    return task_list(lowest_level(outline), left_out(inactive, "marked inactive"))
