"""Does something at once, and again whenever the files that it read have changed.

It polls, since that works alike on every system, on network drives, and outside the workspace.
"""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from transpot.base.progress import Progress
from transpot.errors import TranspotError
from transpot.files.discovery.stamps import WatchedPaths

_SECONDS_BETWEEN_POLLS = 0.25
# Some drives do not mark a folder that has changed, so all is searched again now and then.
_SECONDS_BETWEEN_SEARCHES = 30
# Where files are many or slow, each pause is this many times as long as the work before it.
_POLL_REST, _SEARCH_REST = 20, 200
# Lets a program finish saving.
_SECONDS_TO_SETTLE = 0.05


@dataclass(frozen=True)
class Listener:
    """Is called from background threads."""

    progress: Callable[[Progress], None] = lambda progress: None
    warning: Callable[[str], None] = lambda message: None
    # After each change of the index, with what went wrong.
    settled: Callable[[TranspotError | None], None] = lambda error: None
    # Just after that, once the new index answers.
    changed: Callable[[], None] = lambda: None


def explained(error: Exception) -> TranspotError:
    if isinstance(error, TranspotError):
        return error
    logging.getLogger(__name__).debug("Indexing failed", exc_info=error)
    return TranspotError(f"Indexing failed ({error!r}). Run `transpot index` to try again.")


class FilePoller:
    def __init__(self, refresh: Callable[[], WatchedPaths]) -> None:
        self._refresh = refresh
        self._woken = threading.Event()
        self.stopped = False
        self._thread = threading.Thread(target=self._run, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def wake(self) -> None:
        self._woken.set()

    def stop(self) -> None:
        self.stopped = True
        self.wake()

    def _run(self) -> None:
        while not self.stopped:
            start = time.monotonic()
            watched = self._refresh()
            took = min(time.monotonic() - start, 3)
            deadline, pause = time.monotonic() + max(_SECONDS_BETWEEN_SEARCHES, _SEARCH_REST * took), 0.0
            while not self._woken.wait(max(_SECONDS_BETWEEN_POLLS, pause)) and (start := time.monotonic()) < deadline:
                if watched.has_changed():
                    time.sleep(_SECONDS_TO_SETTLE)
                    break
                pause = _POLL_REST * min(time.monotonic() - start, 0.25)
            self._woken.clear()
