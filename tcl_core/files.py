"""Writing files without ever destroying the old one, and naming them after users' text."""

import contextlib
import os
import re
import shutil
import unicodedata
import uuid
from functools import partial
from pathlib import Path

from tcl_core.faults import Fault, InputError

_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_LONGEST_NAME = 120  # bytes; leaves room for a suffix on every file system


def write_safely(path: str | Path, data: bytes, *, private: bool = False) -> None:
    """Write `data` beside `path`, then move it into place: the file is either old or new.

    A `private` file can be read by its owner alone, from its first byte on.
    """
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{uuid.uuid4().hex}.tmp"
    try:
        if target.exists() and not target.is_file():
            raise IsADirectoryError
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError
        with open(draft, "xb", opener=partial(os.open, mode=0o600 if private else 0o666)) as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists() and not private:
            with contextlib.suppress(OSError):  # not every file system has permissions
                shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        reason, remedy = _explain(error)
        raise InputError([Fault("", "", f"{path} cannot be written: {reason}.", remedy)]) from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _explain(error: OSError) -> tuple[str, str]:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "its folder does not exist", "Create the folder, or choose another."
    if isinstance(error, IsADirectoryError):
        return "it is a folder, or no ordinary file", "Give the name of a file."
    if isinstance(error, PermissionError):
        return "it is read-only or in use", "Close it in Excel, or choose another name."
    return (error.strerror or "the write failed").lower(), "Any earlier file is unchanged."


def same_file(first: str | Path, second: str | Path) -> bool:
    """Whether two paths lead to one existing file, through links or another spelling."""
    try:
        return os.path.samefile(first, second)
    except OSError:
        return False


def safe_file_name(text: str) -> str:
    """`text` as a file name, without suffix, that every system accepts. Any script is kept."""
    kept = "".join(
        char if unicodedata.category(char)[0] in "LMN" or char in "._" else "-"
        for char in unicodedata.normalize("NFC", text)
    )
    name = re.sub(r"[-.]{2,}", "-", kept).strip("-.")
    name = name.encode()[:_LONGEST_NAME].decode(errors="ignore").rstrip("-.")
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name or "project"
