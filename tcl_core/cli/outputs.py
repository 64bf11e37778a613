"""Files to be written, checked before a long solve rather than after it."""

import os
from collections.abc import Iterator
from pathlib import Path

from tcl_core.faults import Fault
from tcl_core.files import same_file

_SUFFIXES = {
    "workbook": (".xlsx",),
    "report": (".html", ".htm"),
    "drawing": (".dxf",),
    "model": (".lp", ".mps"),
}


def output_faults(path: Path | None, kind: str, keep: Path | None = None) -> Iterator[Fault]:
    """Why a file of this kind cannot be written to `path`. The file `keep` must survive."""
    if path is None:
        return
    suffixes, folder = _SUFFIXES[kind], Path(os.path.realpath(path)).parent
    if keep is not None and same_file(path, keep):
        remedy = "Choose another name" + (", or add --force." if kind == "workbook" else ".")
        yield Fault("", "", f"Writing the {kind} would replace {keep}.", remedy)
    elif os.path.isdir(path):
        yield Fault("", "", f"{path} is a folder.", "Give the name of a file.")
    elif path.suffix.lower() not in suffixes:
        yield Fault("", "", f"{path} is no name for a {kind}.", f"End it in {suffixes[0]}.")
    elif not os.path.isdir(folder):
        yield Fault("", "", f"There is no folder {path.parent}.", "Create it, or choose another.")
    elif not _writable(path, folder):
        remedy = "Close it if it is open, or choose another name."
        yield Fault("", "", f"{path} is read-only or in use.", remedy)


def _writable(path: Path, folder: Path) -> bool:
    try:
        if path.is_file():
            path.open("r+b").close()  # on Windows, this is how a file open in Excel shows
    except OSError:
        return False
    return os.access(folder, os.W_OK)
