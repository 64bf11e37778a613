"""The folder of saved jobs: one file for each, named by its token, for this user alone."""

import os
import re
import time
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

from tcl_core.files import write_safely

DATA_VARIABLE = "CRANE_LAYOUT_DATA"
_TOKEN = re.compile(r"[A-Za-z0-9_-]{22}")
_ABANDONED_SECONDS = 60

Stamp = tuple[int, int]  # a file's time of change in nanoseconds, and its size


class JobFolder:
    def __init__(self, data: Path | None = None) -> None:
        chosen = data or os.environ.get(DATA_VARIABLE) or user_data_path("crane-layout", False)
        # A folder of our own within, since its permissions are ours to set.
        self.path = Path(chosen).expanduser().absolute() / "jobs"

    def file(self, token: str) -> Path:
        return self.path / f"{token}.zip"

    def stamp(self, token: str) -> Stamp | None:
        """None if there is no such job. A token comes from the address, so it may be anything."""
        if _TOKEN.fullmatch(token):
            with suppress(OSError):
                status = self.file(token).stat()
                return status.st_mtime_ns, status.st_size
        return None

    def saved(self) -> list[tuple[str, float]]:
        """Each job's token and time of change, the latest first."""
        try:
            stamps = {file.stem: self.stamp(file.stem) for file in self.path.glob("*.zip")}
        except OSError:
            return []
        found = [(token, stamp[0] / 1e9) for token, stamp in stamps.items() if stamp]
        return sorted(found, key=lambda job: -job[1])

    def write(self, token: str, data: bytes) -> None:
        self.path.parent.mkdir(0o700, parents=True, exist_ok=True)
        self.path.mkdir(0o700, exist_ok=True)
        with suppress(OSError):  # not every file system has permissions
            self.path.chmod(self.path.stat().st_mode & 0o700)
        write_safely(self.file(token), data, private=True)
        self._clear_drafts()

    def delete(self, token: str) -> None:
        if self.stamp(token):
            self.file(token).unlink(missing_ok=True)
        self._clear_drafts()

    def _clear_drafts(self) -> None:
        """A kill during a write leaves one behind, with a job's contents in it."""
        with suppress(OSError):
            for draft in self.path.glob(".*.tmp"):
                if time.time() - draft.stat().st_mtime > _ABANDONED_SECONDS:
                    draft.unlink()
