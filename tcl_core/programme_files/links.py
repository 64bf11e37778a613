"""How an activity names its tasks in the workbook, and finds them again in a later file.

A link lists items such as `[A1010] Pour slab` and `[all 12] Tower A > Frame`. Names go with ids
because planners renumber tasks as well as rename them.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date
from typing import NamedTuple

from tcl_core.presentation.formatting import counted
from tcl_core.programme_files.task_list import UNDER, Headings, ProgrammeTask, TaskList, tidy
from tcl_core.workbook.checking.limits import refusal

_ALL = re.compile(r"all(?: (\d{1,9}))?")  # with how many tasks the heading had
LONGEST_LINK = 30_000  # a spreadsheet's cell holds 32,767 characters
_ITEM = re.compile(r'\s*"((?:[^"]|"")*)"\s*(?:[;\n]|$)|([^;\n]+)')
_WITH_ID = re.compile(r"\[([^]]*)\] ?(.*)")
_NAMESAKE = re.compile(r" \(\d+ of \d+\)$")


class Followed(NamedTuple):
    """Where a link leads in one file."""

    tasks: list[ProgrammeTask]
    lost: list[str]  # a sentence for each item that leads nowhere
    changed: list[str]  # and for each that has a new name or id
    items: list[str]  # as this file would have them written; lost ones as they were


def span_of(tasks: Collection[ProgrammeTask]) -> tuple[date, date]:
    return min(task.start for task in tasks), max(task.finish for task in tasks)


def items_of(link: str) -> list[str]:
    items = (tidy(quoted.replace('""', '"') or bare) for quoted, bare in _ITEM.findall(link))
    return [item for item in items if item]


class TaskIndex:
    """The tasks of one file, by id, by name and by heading."""

    def __init__(self, found: TaskList) -> None:
        self.tasks, self._lasting_ids = found.tasks, found.lasting_ids
        self.under: dict[Headings, list[ProgrammeTask]] = defaultdict(list)
        self._at: dict[Headings, list[ProgrammeTask]] = defaultdict(list)
        self._by_code: dict[str, list[ProgrammeTask]] = defaultdict(list)
        self._by_id = {task.id: task for task in self.tasks}
        for task in self.tasks:
            self._at[_path(task)].append(task)
            self._by_code[_last(task.id)].append(task)
            for depth in range(1, len(task.headings) + 1):
                self.under[task.headings[:depth]].append(task)
        self._names, self._headings = _Endings(self._at), _Endings(self.under)
        self._namesakes = {
            f"{UNDER.join(path)} ({number} of {len(tasks)})": task
            for path, tasks in self._at.items()
            for number, task in enumerate(tasks, 1)
            if len(tasks) > 1
        }
        self._namesake_labels = {task: label for label, task in self._namesakes.items()}

    def search(self, words: str, heading: Headings = ()) -> list[ProgrammeTask]:
        """Those with every word in their name, id or headings."""
        wanted = tidy(words).casefold().split()
        tasks = self.under[heading] if heading else self.tasks
        texts = (f"{task.id} {task.group} {task.name}".casefold() for task in tasks)
        return [t for t, text in zip(tasks, texts, strict=True) if all(w in text for w in wanted)]

    def link_to_heading(self, heading: Headings) -> str:
        return _quoted(f"[all {len(self.under[heading])}] {self._headings.shortest(heading)}")

    def link_to(self, tasks: Iterable[ProgrammeTask]) -> str:
        link = "; ".join(_quoted(self._item(task)) for task in tasks)
        if len(link) > LONGEST_LINK:
            cause = "These are too many tasks for one cell of the workbook."
            raise refusal(cause, "Pick their whole heading, or only the first and the last.")
        return link

    def follow(self, link: str) -> Followed:
        followed = Followed([], [], [], [])
        for item in items_of(link):
            parts = _WITH_ID.fullmatch(item)
            code, label = parts.groups() if parts else ("", item)
            if whole := _ALL.fullmatch(code):
                now = self._follow_heading(label, int(whole[1] or 0), followed)
            else:
                now = self._follow_task(code, label, followed)
            followed.items.append(now or _quoted(item))
        return followed

    def _item(self, task: ProgrammeTask) -> str:
        label = self._namesake_labels.get(task) or self._names.shortest(_path(task))
        if self._lasting_ids and not _ALL.fullmatch(task.id) and "]" not in task.id:
            return f"[{task.id}] {label}"
        return f"[] {label}" if label.startswith("[") else label

    def _follow_heading(self, label: str, had: int, followed: Followed) -> str | None:
        paths = self._headings.paths(label)
        if len(paths) != 1:
            followed.lost.append(_lost(f"The heading {label}", bool(paths)))
            return None
        tasks = self.under[paths[0]]
        followed.tasks.extend(tasks)
        if had and had != len(tasks):
            remarks = followed.lost if len(tasks) < had else followed.changed
            remarks.append(f"{label} had {counted(had, 'task')}, and now has {len(tasks):,}.")
        return self.link_to_heading(paths[0])

    def _follow_task(self, code: str, label: str, followed: Followed) -> str | None:
        if task := self._task(code, label):
            followed.tasks.append(task)
            followed.changed.extend(self._changes(code, label, task))
            return _quoted(self._item(task))
        if code and self._lasting_ids:
            unclear = _last(code) in self._by_code
        else:
            unclear = bool(self._names.paths(_NAMESAKE.sub("", label)))
        name = f"{label} ({code})" if code and label else label or code
        followed.lost.append(_lost(name, unclear))
        return None

    def _task(self, code: str, label: str) -> ProgrammeTask | None:
        paths = self._names.paths(label)
        named = self._at[paths[0]] if len(paths) == 1 else []
        by_name = named[0] if len(named) == 1 else self._namesakes.get(label)
        if not code:  # a bare item may be an id that was typed in
            return by_name or (None if paths else self._by_id.get(label))
        # An id bears its project's only in a file with several.
        alike = self._by_code.get(_last(code), [])
        alone = alike[0] if len(alike) == 1 and alike[0].id == _last(code) else None
        by_id = self._by_id.get(code, alone) if self._lasting_ids or not label else None
        if by_id and (_is_called(by_id, label) or by_name is None):
            return by_id
        # Among namesakes only the id tells which is which.
        return None if self._lasting_ids and _NAMESAKE.search(label) else by_name

    def _changes(self, code: str, label: str, task: ProgrammeTask) -> Iterator[str]:
        if not (code and label and self._lasting_ids):
            return
        if _last(task.id) != _last(code):
            yield f"{label} was {code} and is now {task.id}."
        elif _last(task.name) not in (_last(label), _last(_NAMESAKE.sub("", label))):
            yield f"{code} was {_last(label)} and is now called {task.name}."


class _Endings:
    """Finds a path by its end, so that renaming the project or an outer heading breaks no link."""

    def __init__(self, paths: Iterable[Headings]) -> None:
        self._whole: dict[str, list[Headings]] = {}
        self._ends: dict[str, list[Headings]] = {}
        self._by_name: dict[str, list[Headings]] = defaultdict(list)
        for path in paths:
            self._by_name[_last(path[-1])].append(path)

    def paths(self, label: str) -> list[Headings]:
        for path in self._by_name.pop(_last(label), ()):  # indexed when first asked for
            self._whole.setdefault(UNDER.join(path), []).append(path)
            for depth in range(1, len(path)):
                self._ends.setdefault(UNDER.join(path[depth:]), []).append(path)
        return self._whole.get(label) or self._ends.get(label, [])

    def shortest(self, path: Headings) -> str:
        labels = [UNDER.join(path[-length:]) for length in range(1, len(path) + 1)]
        return next((label for label in labels if self.paths(label) == [path]), labels[-1])


def _path(task: ProgrammeTask) -> Headings:
    return (*task.headings, task.name)


def _last(text: str) -> str:
    return text.rpartition(UNDER)[2]


def _is_called(task: ProgrammeTask, label: str) -> bool:
    text = UNDER + UNDER.join(_path(task))
    return text.endswith((UNDER + label, UNDER + _NAMESAKE.sub("", label)))


def _lost(name: str, unclear: bool) -> str:
    return f"{name} {'cannot be told from others like it' if unclear else 'is gone'}."


def _quoted(item: str) -> str:
    return '"' + item.replace('"', '""') + '"' if ";" in item or item.startswith('"') else item
