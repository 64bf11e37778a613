"""The `crane-layout` command. Results go to standard output, and all else to standard error."""

import os
from collections.abc import Sequence

from tcl_core.cli import console
from tcl_core.cli.arguments import build_parser
from tcl_core.cli.console import Exit
from tcl_core.faults import InputError
from tcl_core.presentation.formatting import counted


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    console.tolerate_any_encoding()
    options = build_parser().parse_args(arguments)
    try:
        return int(options.command(options))
    except InputError as error:
        console.note(f"{counted(len(error.faults), 'fault')} to mend:")
        for fault in error.faults:
            console.note(f"- {fault}")
        return Exit.BAD_INPUT
    except KeyboardInterrupt:
        console.note("Stopped.")
        return Exit.INTERRUPTED
    except Exception as error:
        if os.environ.get("CRANE_LAYOUT_DEBUG"):
            raise
        cause = "the memory ran out" if isinstance(error, MemoryError) else repr(error)
        console.note(f"The planner failed: {cause}. Your workbook is unchanged.")
        console.note("Set CRANE_LAYOUT_DEBUG=1 to see the details.")
        return Exit.FAILED
