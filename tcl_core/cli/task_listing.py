"""What `tasks` does."""

from argparse import Namespace

from tcl_core.cli import console
from tcl_core.cli.console import Exit
from tcl_core.presentation.formatting import counted
from tcl_core.programme_files import read_tasks


def tasks(options: Namespace) -> Exit:
    found = read_tasks(options.file, date_order=options.dates, encoding=options.encoding)
    console.note(*(f"Note: {note}" for note in found.notes))
    if options.json:
        console.say_json([task.to_dict() for task in found.tasks])
        return Exit.OK
    rows = [(t.id, str(t.start), str(t.finish), t.name, t.group) for t in found.tasks]
    console.say(*console.aligned([("ID", "Start", "Finish", "Name", "Group"), *rows], [False] * 5))
    first, last = min(t.start for t in found.tasks), max(t.finish for t in found.tasks)
    console.say("", f"{counted(len(rows), 'task')}, from {first} to {last}.")
    return Exit.OK
