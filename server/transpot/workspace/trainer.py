"""Trains the memory's index in the background, one training at a time."""

import threading
from collections.abc import Callable
from enum import Enum, auto

from transpot.base.progress import Progress
from transpot.errors import TranspotError
from transpot.index.building.job import BuildResult
from transpot.index.building.memory_job import MemoryJob
from transpot.index.building.records import FileRecord
from transpot.index.shard import Shard
from transpot.workspace import cache_folders
from transpot.workspace.changes import TrainedIndex
from transpot.workspace.index_cache import IndexCache, StoredIndex
from transpot.workspace.poller import explained


class TrainingState(Enum):
    IDLE = auto()
    RUNNING = auto()
    # The same inputs are not tried again.
    FAILED = auto()


class Trainer:
    """`on_progress` and `on_end` are called from the training's thread."""

    def __init__(self, cache: IndexCache, on_progress: Callable[[Progress], None], on_end: Callable[[], None]) -> None:
        self._cache = cache
        self._on_progress = on_progress
        self._on_end = on_end
        self._state = TrainingState.IDLE
        self._trained: TrainedIndex | None = None
        # The inputs of the last training, and why it failed if it did.
        self._signature = ""
        self._error: TranspotError | None = None

    def latest(self) -> TrainedIndex | None:
        """The last index that was trained, by this program or by an earlier one."""
        if self._trained is None and self._state is not TrainingState.RUNNING:
            stored = self._cache.load()
            self._trained = _trained_index(stored) if stored else None
        return self._trained

    def discard(self) -> None:
        """The last index is read again if it is sound, and else is no more."""
        self._trained = None

    def failure(self, signature: str) -> TranspotError | None:
        """Why these inputs could not be trained on."""
        if self._state is TrainingState.FAILED and signature == self._signature:
            return self._error
        return None

    def can_start(self, signature: str) -> bool:
        return self._state is not TrainingState.RUNNING and self.failure(signature) is None

    def start(self, job: MemoryJob, signature: str, on_preview: Callable[[tuple[Shard, ...]], None]) -> None:
        """`on_preview` is given the shards that can be searched meanwhile, and none if the training then fails."""
        self._signature = signature
        self._state = TrainingState.RUNNING
        threading.Thread(target=self._train, args=(job, on_preview), daemon=True).start()

    def _train(self, job: MemoryJob, on_preview: Callable[[tuple[Shard, ...]], None]) -> None:
        def report(news: Progress | BuildResult) -> None:
            if isinstance(news, Progress):
                self._on_progress(news)
            else:
                on_preview(_shards(self._cache.opened(news)))

        try:
            self._trained = _trained_index(self._cache.get(job, self._signature, report))
            cache_folders.prune()
        except Exception as error:
            self._error = explained(error)
            on_preview(())
            self._state = TrainingState.FAILED
        else:
            self._state = TrainingState.IDLE
        self._on_end()


def _shards(stored: StoredIndex) -> tuple[Shard, ...]:
    files = tuple(stored.manifest["files"])
    return tuple(Shard.of(arrays, files, path) for arrays, path in zip(stored.arrays, stored.paths, strict=True))


def _trained_index(stored: StoredIndex) -> TrainedIndex:
    records = tuple(FileRecord.unpacked(values) for values in stored.manifest["records"])
    return TrainedIndex(stored.signature, _shards(stored), records)
