"""All meetings, each under an unguessable token: in memory, and saved as they change."""

import atexit
import logging
import threading
import time
from collections import OrderedDict
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from dashboard.job_folder import JobFolder, Stamp
from dashboard.meeting import Meeting
from dashboard.meeting_state import new_token
from dashboard.saved_meeting import Packer, unpack
from tcl_core.faults import InputError

LOOK_SECONDS = 1.0  # for solves that end with no page open, and to try a failed save again
SEARCH_SECONDS = 10.0  # how often the best plans of a running search are saved

log = logging.getLogger(__name__)


@dataclass
class _OnDisk:
    """What was last written or read of one meeting."""

    mark: object = None
    stamp: Stamp | None = None
    packer: Packer = field(default_factory=Packer)


class Meetings:
    """Holds at most `capacity` meetings in memory, and those that a tab still shows."""

    def __init__(self, folder: JobFolder, capacity: int = 40) -> None:
        self.folder = folder
        self._capacity = capacity
        self._held: OrderedDict[Meeting, None] = OrderedDict()
        self._alive: WeakKeyDictionary[Meeting, _OnDisk] = WeakKeyDictionary()
        self._lock = threading.RLock()
        self._writing = threading.Lock()  # apart from `_lock`, so that no page waits for the disk
        self._wake = threading.Event()
        self._saver: threading.Thread | None = None

    def keep(self, meeting: Meeting) -> None:
        """Mark a meeting as in use. To make room, those with no work go first, then the oldest."""
        with self._lock:
            self._alive.setdefault(meeting, _OnDisk())
            self._held[meeting] = None
            self._held.move_to_end(meeting)
            if len(self._held) <= self._capacity:
                return
            least_missed = min(list(self._held)[:-1], key=lambda other: other.holds_work)
            del self._held[least_missed]
        least_missed.stop_all()
        self._save(least_missed)

    def find(self, token: str) -> Meeting | None:
        """From memory, or else from its file. Raises `InputError` if that is damaged."""
        with self._lock:
            if found := self._in_memory(token):
                return found
            if (stamp := self.folder.stamp(token)) is None:
                return None
            found = unpack(self.folder.file(token))
            found.token, found.holds_work = token, True
            self._alive[found] = _OnDisk(_mark(found), stamp)
            return found

    def delete(self, token: str) -> None:
        """Raises `OSError` if the file stays."""
        with self._writing, self._lock:
            self.folder.delete(token)
            if meeting := self._in_memory(token):
                meeting.deleted = True
                meeting.stop_all()
                self._held.pop(meeting, None)

    def save_soon(self) -> None:
        """Have what has changed saved in the background, from now until `close`."""
        with self._lock:
            if self._saver is None:
                self._saver = threading.Thread(target=self._keep_saving, name="save", daemon=True)
                self._saver.start()
                atexit.register(self.close)
        self._wake.set()

    def save_changes(self) -> None:
        with self._lock:
            meetings = list(self._alive)
        for meeting in meetings:
            self._save(meeting)

    def close(self) -> None:
        self._saver = None
        atexit.unregister(self.close)
        self.save_changes()

    def _keep_saving(self) -> None:
        while self._saver is threading.current_thread():
            self._wake.clear()
            began = time.thread_time()
            self.save_changes()
            # When results come thick and fast, pages and solves still get two thirds of the time.
            time.sleep(2 * (time.thread_time() - began))
            self._wake.wait(LOOK_SECONDS)

    def _in_memory(self, token: str) -> Meeting | None:
        return next((m for m in self._alive if m.token == token and not m.deleted), None)

    def _save(self, meeting: Meeting) -> None:
        with self._writing:
            on_disk, mark = self._alive[meeting], _mark(meeting)
            if meeting.deleted or not meeting.holds_work or mark == on_disk.mark:
                return
            try:
                data = on_disk.packer.pack(meeting)
                if self.folder.stamp(meeting.token) not in (None, on_disk.stamp):
                    # A second dashboard has saved this job meanwhile. Both versions are kept.
                    meeting.token = new_token()
                self.folder.write(meeting.token, data)
            except (OSError, InputError) as error:
                reason = getattr(error.__cause__ or error, "strerror", None) or "it is read-only"
                meeting.unsaved_because = f"its folder cannot be written ({reason.lower()})"
            except Exception:
                log.exception("A meeting could not be saved")
                on_disk.mark, meeting.unsaved_because = mark, "its workbook could not be built"
            else:
                on_disk.mark, on_disk.stamp = mark, self.folder.stamp(meeting.token)
                meeting.unsaved_because = ""


def _mark(meeting: Meeting) -> object:
    """Differs whenever there is something new to save."""
    searching = time.monotonic() // SEARCH_SECONDS if meeting.running else None
    return meeting.work, meeting.answers.revision, searching
