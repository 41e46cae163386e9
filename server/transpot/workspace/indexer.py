"""Keeps a group of indexes current: looks at the files when they change, recovers, and tells the listener.

It polls, since that works alike on every system, on network drives, and outside the workspace.
"""

import threading
import time
from abc import ABC, abstractmethod
from enum import Enum, auto
from functools import cached_property
from pathlib import Path
from typing import Generic, TypeVar

from transpot.base.progress import Listener, Progress
from transpot.base.stamps import WatchedPaths
from transpot.errors import TranspotError
from transpot.index.building.job import IndexingStopped
from transpot.settings import Settings
from transpot.text.languages import Languages
from transpot.workspace import cache_folders
from transpot.workspace.corruption import Corruption
from transpot.workspace.life_cycle import IndexGroup, explained

T = TypeVar("T")

_SECONDS_BETWEEN_POLLS = 0.25
# Some drives do not mark a folder that has changed, so all is searched again now and then.
_SECONDS_BETWEEN_SEARCHES = 30
# Where files are many or slow, each pause is this many times as long as the work before it.
_POLL_REST = 20
_SEARCH_REST = 200
# Lets a program finish saving.
_SECONDS_TO_SETTLE = 0.05


class Outcome(Enum):
    """Says what came of one look at the files."""

    UNCHANGED = auto()
    # A background build must end first. It then asks for another look.
    PENDING = auto()
    # The snapshot holds all the files, or it is known why it cannot.
    CONCLUDED = auto()


class Indexer(ABC, Generic[T]):
    """Publishes snapshots, which are replaced and never changed, so a request keeps the one that it began with.

    It has *settled* when there is nothing more to wait for: the first snapshot is whole, or there is an error, or it
    was stopped. Later changes are taken in while that snapshot goes on answering. Only corruption unsettles it again.
    """

    # What it is doing until a build reports progress.
    first_stage: str
    # Whether the engine is of use without it. Its errors are then shown as warnings.
    is_optional = False

    def __init__(self, settings: Settings, listener: Listener) -> None:
        self._settings = settings
        self._listener = listener
        self._indexes = IndexGroup(listener)
        self._snapshot: T | None = None
        # All that the last look depended on. A look that finds the same does nothing.
        self._last_seen: object = None
        self._warnings: list[str] = []
        self._state_lock = threading.Lock()
        self._first_start = threading.Lock()
        self._woken = threading.Event()
        self.settled = threading.Event()
        self.stopped = False
        self.error: TranspotError | None = None
        self.languages: Languages | None = None
        # How often a snapshot was dropped as corrupt.
        self.corruptions = 0

    @abstractmethod
    def _look(self, warnings: list[str]) -> Outcome:
        """Looks at the files, and makes a new snapshot if they have changed."""

    @abstractmethod
    def _watched(self) -> WatchedPaths:
        """Returns the files and folders that the last look depended on."""

    @property
    def snapshot(self) -> T | None:
        """Gives what is published, unless it is not safe to touch."""
        return None if self.is_corrupt() else self._snapshot

    @property
    def progress(self) -> Progress:
        return self._indexes.progress or Progress(self.first_stage, 0)

    def is_corrupt(self) -> bool:
        """Tells whether the snapshot is not safe to touch. Any corruption starts the recovery."""
        corruption = self._indexes.corruption()
        if corruption:
            self.wake()
        return corruption is Corruption.IN_USE

    def wait(self, seconds: float = 0) -> bool:
        """Tells whether it has settled within that time. One that is corrupt is about to start again."""
        if self.is_corrupt() and not self.stopped:
            time.sleep(seconds / 10)
            return False
        return self.settled.wait(seconds)

    def start(self) -> None:
        """Starts to follow the files, unless it does already."""
        if self._first_start.acquire(blocking=False):
            threading.Thread(target=self._follow, daemon=True).start()

    def wake(self) -> None:
        """Asks for a look at the files now."""
        self._woken.set()

    def stop(self) -> None:
        with self._state_lock:
            self.stopped = True
            if not self.settled.is_set():
                self.error = IndexingStopped()
            self.settled.set()
        self.wake()
        self._indexes.stop()

    @cached_property
    def _folder(self) -> Path:
        assert self.languages
        if self.stopped:
            raise IndexingStopped
        return cache_folders.folder(self._settings, self.languages)

    def _is_serving(self) -> bool:
        return self.settled.is_set() and self._snapshot is not None

    def _follow(self) -> None:
        """Looks at the files at once, and again whenever those that it read have changed."""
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
        """Returns when a watched file changes, when woken, or at the deadline."""
        pause = _SECONDS_BETWEEN_POLLS
        while not self._woken.wait(pause) and time.monotonic() < deadline:
            start = time.monotonic()
            if watched.has_changed():
                time.sleep(_SECONDS_TO_SETTLE)
                return
            poll_seconds = min(time.monotonic() - start, 0.25)
            pause = max(_SECONDS_BETWEEN_POLLS, _POLL_REST * poll_seconds)

    def _refresh(self) -> None:
        """Looks at the files, moves to the state that follows, and tells the listener."""
        self._recover()
        before = self._snapshot
        warnings: list[str] = []
        error = None
        try:
            outcome = self._look(warnings)
        except Exception as fault:
            outcome = Outcome.CONCLUDED
            error = explained(fault)
            self._last_seen = None
        if outcome is Outcome.UNCHANGED or self.stopped:
            return

        has_warned = self._warn([*warnings, str(error)] if error and self.is_optional else warnings)
        has_changed = self._snapshot is not before or str(error) != str(self.error)
        if outcome is Outcome.PENDING:
            self._set_state(is_settled=self._is_serving())
        elif has_warned or has_changed or self._indexes.progress or not self.settled.is_set():
            self._indexes.end_progress(None if self.is_optional else error)
            self._set_state(is_settled=True, error=error)
            self._listener.changed()

    def _recover(self) -> None:
        """Forgets the indexes if a file is corrupt, so that the next look loads or builds them again."""
        corruption = self._indexes.corruption()
        if corruption is Corruption.IN_USE:
            self._set_state(is_settled=False)
            self._snapshot = None
            self.corruptions += 1
        if corruption:
            self._last_seen = None
            self._indexes.forget()

    def _set_state(self, is_settled: bool, error: TranspotError | None = None) -> None:
        with self._state_lock:
            if self.stopped:
                return
            self.error = error
            if is_settled:
                self.settled.set()
            else:
                self.settled.clear()

    def _warn(self, warnings: list[str]) -> bool:
        """Gives the warnings that the last look did not have, and tells whether there were any."""
        new_warnings = [warning for warning in dict.fromkeys(warnings) if warning not in self._warnings]
        self._warnings = warnings
        for warning in new_warnings:
            self._listener.warning(warning)
        return bool(new_warnings)
