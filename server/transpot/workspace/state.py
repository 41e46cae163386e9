"""The states of a background indexer, and the one place that moves between them."""

import threading
from enum import Enum, auto

from transpot.errors import TranspotError


class IndexState(Enum):
    # The first whole index is being made, or one in place of a harmed one. An editor may search a part of it.
    INDEXING = auto()
    # The index holds all the files. Later changes are taken in while it goes on answering.
    READY = auto()
    # The last look at the files went wrong. An earlier index, if there is one, goes on answering.
    FAILED = auto()
    # The engine was closed. No state follows this one.
    STOPPED = auto()


class StateMachine:
    """An indexer has *settled* in any state but `INDEXING`: there is then nothing more to wait for."""

    def __init__(self) -> None:
        self._state = IndexState.INDEXING
        self._error: TranspotError | None = None
        self._moved = threading.Condition()

    def move_to(self, state: IndexState, error: TranspotError | None = None) -> None:
        with self._moved:
            if self._state is IndexState.STOPPED:
                return
            self._error = error
            self._state = state
            self._moved.notify_all()

    @property
    def error(self) -> TranspotError | None:
        return self._error

    def is_settled(self) -> bool:
        return self._state is not IndexState.INDEXING

    def wait(self, seconds: float | None = None) -> bool:
        """Whether the indexer has settled within that time."""
        with self._moved:
            return self._moved.wait_for(self.is_settled, seconds)
