"""The tasks of a planner's programme, whichever program they came from."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from tcl_core.presentation.formatting import counted, listed
from tcl_core.workbook.checking.limits import refusal

MAX_TASKS = 50_000
MAX_DEPTH = 50  # of headings; deeper ones are not told apart
UNDER = " > "
Headings = tuple[str, ...]


@dataclass(frozen=True)
class ProgrammeTask:
    """A named task with none below it. Its id is unique in its file."""

    id: str
    name: str
    headings: Headings  # the outermost first
    start: date
    finish: date

    @property
    def group(self) -> str:
        return UNDER.join(self.headings)

    def to_dict(self) -> dict[str, str]:
        dates = {"start": self.start.isoformat(), "finish": self.finish.isoformat()}
        return {"id": self.id, "name": self.name, "group": self.group, **dates}


@dataclass(frozen=True)
class TaskList:
    """What a file holds. `notes` say what was assumed or left out."""

    tasks: tuple[ProgrammeTask, ...]
    notes: tuple[str, ...] = ()
    encoding: str = ""  # given only if the file does not show it
    lasting_ids: bool = True  # False if they may be row numbers, or are made from the names


class Entry(NamedTuple):
    """A row as a file gives it, before it is known to be a task."""

    id: str
    name: str
    headings: Headings = ()
    start: date | None = None
    finish: date | None = None
    project: str = ""  # only in a file with several


def tidy(text: str) -> str:
    """On one line, and as a workbook's cell would give it back."""
    if not text.isprintable():
        text = "".join(c if c.isprintable() or c in "\u200c\u200d" else " " for c in text)
    return unicodedata.normalize("NFC", " ".join(text.split()))


def lowest_level(outline: Sequence[tuple[int, bool, Entry]]) -> Iterator[Entry]:
    """From each row's level and whether it is marked as a summary: the rest, under headings."""
    above: list[tuple[int, str]] = []
    for index, (level, summary, entry) in enumerate(outline):
        while above and above[-1][0] >= level:
            above.pop()
        if summary or (index + 1 < len(outline) and outline[index + 1][0] > level):
            above.append((level, entry.name))
        else:
            headings = tuple(name for _, name in above[:MAX_DEPTH])
            yield entry._replace(headings=entry.headings + headings)


def task_list(entries: Iterable[Entry], notes: Iterable[str] = ()) -> TaskList:
    """Raises `InputError` if there is no task, or too many."""
    kept, undated, backwards = [], [], []
    for entry in entries:
        if not (name := tidy(entry.name)):
            continue
        if entry.start is None or entry.finish is None:
            undated.append(name)
        elif entry.finish < entry.start:
            backwards.append(name)
        else:
            headings = tuple(filter(None, map(tidy, entry.headings)))
            task = ProgrammeTask(tidy(entry.id), name, headings, entry.start, entry.finish)
            kept.append((tidy(entry.project), task))
        if len(kept) > MAX_TASKS:
            cause = f"The programme has more than {MAX_TASKS:,} tasks."
            raise refusal(cause, "Export only the part that needs a crane.")
    notes = [
        *notes,
        *left_out(undated, "without dates"),
        *left_out(backwards, "finishing before the start"),
    ]
    if not kept:
        cause = " ".join(["The file has no named task with dates.", *notes])
        raise refusal(cause, "Schedule the project, and export it with its tasks.")
    return TaskList(tuple(_with_unique_ids(kept)), tuple(notes))


def left_out(names: Sequence[str], why: str) -> list[str]:
    return [f"Left out, {counted(len(names), 'task')} {why}: {listed(names, 5)}."] if names else []


def _with_unique_ids(kept: Sequence[tuple[str, ProgrammeTask]]) -> Iterator[ProgrammeTask]:
    """A task without an id goes by its name, which a new row above it does not change."""
    uses = Counter(task.id for _, task in kept)
    taken: set[str] = set()
    repeats: Counter[str] = Counter()
    for project, task in kept:
        stem = task.id or UNDER.join((*task.headings, task.name))
        if project and uses[task.id] > 1:
            stem = project + UNDER + stem
        unique = stem
        while unique in taken:
            repeats[stem] += 1
            unique = f"{stem} ({repeats[stem] + 1})"
        taken.add(unique)
        yield task if unique == task.id else replace(task, id=unique)
