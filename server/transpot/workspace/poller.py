"""Does something at once, and again whenever the files that it read have changed.

It polls, since that works alike on every system, on network drives, and outside the workspace.
"""

import threading
import time
from collections.abc import Callable

from transpot.files.discovery.stamps import WatchedPaths

_SECONDS_BETWEEN_POLLS = 0.25
# Some drives do not mark a folder that has changed, so all is searched again now and then.
_SECONDS_BETWEEN_SEARCHES = 30
# Where files are many or slow, each pause is this many times as long as the work before it.
_POLL_REST = 20
_SEARCH_REST = 200
# Lets a program finish saving.
_SECONDS_TO_SETTLE = 0.05


class FilePoller:
    def __init__(self, refresh: Callable[[], None], watched: Callable[[], WatchedPaths]) -> None:
        self._refresh = refresh
        self._watched = watched
        self._woken = threading.Event()
        self.stopped = False
        self._first_start = threading.Lock()

    def start(self) -> None:
        """Only the first call does anything."""
        if self._first_start.acquire(blocking=False):
            threading.Thread(target=self._run, daemon=True).start()

    def wake(self) -> None:
        self._woken.set()

    def stop(self) -> None:
        self.stopped = True
        self.wake()

    def _run(self) -> None:
        next_search = 0.0
        while not self.stopped:
            start = time.monotonic()
            self._refresh()
            watched = self._watched()
            now = time.monotonic()
            if start >= next_search:
                next_search = now + max(_SECONDS_BETWEEN_SEARCHES, _SEARCH_REST * min(now - start, 3))
            self._wait_for_change(watched, next_search)
            self._woken.clear()
            watched.is_stale = time.monotonic() >= next_search

    def _wait_for_change(self, watched: WatchedPaths, deadline: float) -> None:
        """Also returns when woken, and at the deadline."""
        pause = _SECONDS_BETWEEN_POLLS
        while not self._woken.wait(pause) and time.monotonic() < deadline:
            start = time.monotonic()
            if watched.has_changed():
                time.sleep(_SECONDS_TO_SETTLE)
                return
            poll_seconds = min(time.monotonic() - start, 0.25)
            pause = max(_SECONDS_BETWEEN_POLLS, _POLL_REST * poll_seconds)
