"""Dates from the planner's own programme.

`read_tasks` tells the kind of file from its content. `primavera`, `ms_project` and `tables` each
turn one kind into a `TaskList`. `links` ties activities to tasks, and `revision` follows those
links into a later issue of the programme.
"""

import re
from dataclasses import replace
from pathlib import Path

from tcl_core.programme_files.decoding import Decoder, narrowed
from tcl_core.programme_files.ms_project import read_ms_project
from tcl_core.programme_files.primavera import read_p6_xml, read_xer
from tcl_core.programme_files.tables import csv_sheet, read_table
from tcl_core.programme_files.task_list import ProgrammeTask, TaskList
from tcl_core.workbook.checking.limits import MEGABYTE, refusal
from tcl_core.workbook.reading.formats import file_bytes, load_sheets

__all__ = ["MAX_PROGRAMME_MB", "ProgrammeTask", "TaskList", "read_tasks"]

MAX_PROGRAMME_MB = 100
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_KINDS = "Give a Primavera XER or XML file, an MS Project XML file, or a sheet or CSV."
_FROM_PROJECT = "In Microsoft Project choose File > Save As, pick XML Format, and give that file."
_FROM_ASTA = "In Powerproject, export the project as Microsoft Project XML, and give that file."
_NOT_READ = {".mpp": _FROM_PROJECT, ".mpt": _FROM_PROJECT, ".mpx": _FROM_PROJECT, ".pp": _FROM_ASTA}


def read_tasks(
    source: str | Path | bytes,
    name: str = "",
    *,
    date_order: str | None = None,
    encoding: str | None = None,
) -> TaskList:
    """The named, lowest-level tasks of a file. Raises `InputError` if it cannot be read.

    `date_order` is one of `DATE_ORDERS`. Like `encoding`, it counts only where the file leaves
    the matter open. `name` is that of the file whose bytes are given.
    """
    data = source if isinstance(source, bytes) else file_bytes(source, MAX_PROGRAMME_MB)
    suffix = Path(name if isinstance(source, bytes) else source).suffix.lower()
    if data.startswith(_COMPOUND_FILE) and b"MSProject" in data:
        suffix = ".mpp"
    if suffix in _NOT_READ and not narrowed(data[:400]).lstrip().startswith(b"<"):
        raise refusal(f"The planner cannot read {suffix} files.", _NOT_READ[suffix])
    if len(data) > MAX_PROGRAMME_MB * MEGABYTE:
        cause = f"The file is larger than {MAX_PROGRAMME_MB} MB."
        raise refusal(cause, "Export one project, without its baselines and resources.")
    if not data.strip():
        raise refusal("The file is empty.", "Export or download it again.")
    decoder = Decoder(encoding)
    if data.startswith((_ZIP, _COMPOUND_FILE)):
        return read_table(load_sheets(data), date_order)
    found = _read_text(narrowed(data).lstrip(b"\r\n"), decoder, date_order)
    return replace(found, notes=(*decoder.notes, *found.notes), encoding=decoder.code_page)


def _read_text(data: bytes, decoder: Decoder, date_order: str | None) -> TaskList:
    head = data[:20_000].lstrip()
    if head.startswith((b"ERMHDR", b"%T\t")):
        return read_xer(data, decoder)
    if head.startswith(b"<"):
        declared = re.match(rb"<\?xml[^>]*encoding=[\"']([\w.-]+)", head)
        root = re.search(rb"<(?:\w+:)?(\w+)", re.sub(rb"(?s)<!--.*?-->", b"", head))
        readers = {b"Project": read_ms_project, b"APIBusinessObjects": read_p6_xml}
        if root is None or root[1] not in readers:
            raise refusal("The XML file is from neither Primavera P6 nor MS Project.", _KINDS)
        return readers[root[1]](decoder.text(data, declared[1].decode() if declared else ""))
    if head.startswith(b"%PDF") or b"\0" in head:
        raise refusal("The file is no programme that the planner can read.", _KINDS)
    return read_table([csv_sheet(decoder.text(data))], date_order)
