"""Where meetings wait out a browser refresh: in memory, each under an unguessable token."""

import secrets
import threading
from collections import OrderedDict

from dashboard.meeting import Meeting


class Meetings:
    """Holds at most `capacity` meetings. Those with no work in them go first, then the oldest."""

    def __init__(self, capacity: int = 40) -> None:
        self._capacity = capacity
        self._meetings: OrderedDict[str, Meeting] = OrderedDict()
        self._lock = threading.Lock()

    def add(self, meeting: Meeting) -> str:
        token = secrets.token_urlsafe(16)
        self.keep(token, meeting)
        return token

    def find(self, token: str) -> Meeting | None:
        with self._lock:
            return self._meetings.get(token)

    def keep(self, token: str, meeting: Meeting) -> None:
        """Mark a meeting as in use, putting it back if it had been dropped."""
        with self._lock:
            self._meetings[token] = meeting
            self._meetings.move_to_end(token)
            if len(self._meetings) > self._capacity:
                others = list(self._meetings)[:-1]
                least_missed = min(others, key=lambda other: self._meetings[other].holds_work)
                self._meetings.pop(least_missed).stop_all()
