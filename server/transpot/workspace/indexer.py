"""Keeps a group of indexes current: looks at the files when they change, recovers, and tells the listener."""

import threading
import time
from abc import ABC, abstractmethod
from enum import Enum, auto
from functools import cached_property
from pathlib import Path
from typing import Generic, TypeVar

from transpot.base.progress import Listener, Progress
from transpot.errors import TranspotError
from transpot.files.discovery.stamps import WatchedPaths
from transpot.index.building.job import Stopped
from transpot.settings import Settings
from transpot.text.languages import Languages
from transpot.workspace import cache_folders
from transpot.workspace.corruption import Corruption
from transpot.workspace.life_cycle import IndexGroup, explained
from transpot.workspace.poller import FilePoller

T = TypeVar("T")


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
        self.settled = threading.Event()
        self.error: TranspotError | None = None
        self.languages: Languages | None = None
        # How often a snapshot was dropped as corrupt.
        self.corruptions = 0
        self.poller = FilePoller(self._refresh, self._watched)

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
        """Tells whether the snapshot is not safe to touch. Any corruption wakes the poller, which then recovers."""
        corruption = self._indexes.corruption()
        if corruption:
            self.poller.wake()
        return corruption is Corruption.IN_USE

    def wait(self, seconds: float = 0) -> bool:
        """Tells whether it has settled within that time. One that is corrupt is about to start again."""
        if self.is_corrupt() and not self.poller.stopped:
            time.sleep(seconds / 10)
            return False
        return self.settled.wait(seconds)

    def stop(self) -> None:
        with self._state_lock:
            self.poller.stop()
            if not self.settled.is_set():
                self.error = Stopped()
            self.settled.set()
        self._indexes.stop()

    @cached_property
    def _folder(self) -> Path:
        assert self.languages
        if self.poller.stopped:
            raise Stopped
        return cache_folders.folder(self._settings, self.languages)

    def _is_serving(self) -> bool:
        return self.settled.is_set() and self._snapshot is not None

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
        if outcome is Outcome.UNCHANGED or self.poller.stopped:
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
            if self.poller.stopped:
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
