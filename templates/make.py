"""Makes the workbooks here, and their manual's tables: `python -m templates.make`."""

from collections.abc import Iterator
from pathlib import Path

from tcl_core.examples import EXAMPLES
from tcl_core.files import write_safely
from tcl_core.workbook import blank_template, workbook_bytes
from templates.manual import MANUAL, updated

FOLDER = Path(__file__).parent


def templates() -> Iterator[tuple[str, bytes]]:
    """Each file's name and content."""
    yield "blank.xlsx", blank_template()
    yield "blank-with-generic-cranes.xlsx", blank_template(generic_cranes=True)
    for name, example in EXAMPLES.items():
        yield f"{name}.xlsx", workbook_bytes(example())


if __name__ == "__main__":
    for name, content in templates():
        write_safely(FOLDER / name, content)
        print(FOLDER / name)
    write_safely(MANUAL, updated(MANUAL.read_text(encoding="utf-8")).encode())
