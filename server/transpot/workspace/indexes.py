"""The indexes of one configuration, as they are now: the memory's, and the corpora's if there are any."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, TypeVar

from transpot.base.arrays import Array
from transpot.base.progress import Listener
from transpot.errors import TranspotError
from transpot.files.discovery import surveying
from transpot.files.discovery.choosing import NoPairs
from transpot.files.discovery.selecting import Selection
from transpot.index.building.child import CutShort
from transpot.index.building.job import IndexingStopped
from transpot.index.memory import Memory
from transpot.results import Status
from transpot.settings import IndexingPolicy, Settings
from transpot.workspace.index_cache import Unwritable
from transpot.workspace.indexer import Indexer
from transpot.workspace.life_cycle import SECONDS_OF_A_WAIT, IndexGroup
from transpot.workspace.memory_indexer import MemoryIndexer

if TYPE_CHECKING:
    from transpot.assist.comparable.corpus_pair import CorpusPair
    from transpot.tools.sketch.tagging import TagHere, TagJob

T = TypeVar("T")


class Indexes:
    """Indexing starts with `start`, or when an index is first asked for."""

    def __init__(self, settings: Settings, listener: Listener, policy: IndexingPolicy) -> None:
        self._settings = settings
        self._listener = _each_encoder_warning_once(listener)
        self._is_eager = policy is IndexingPolicy.EAGER
        self.memory_indexer = MemoryIndexer(settings, replace(self._listener, changed=self._memory_changed), policy)
        self._corpus_indexer: Indexer[CorpusPair] | None = None
        self._tags = IndexGroup(self._listener)
        self._listed_files: tuple[Selection, set[str] | None, surveying.Outcome] | None = None
        if settings.has_corpora():
            # Loading what corpora need would slow every other start.
            from transpot.workspace.corpus_indexer import CorpusIndexer

            self._corpus_indexer = CorpusIndexer(settings, self._listener, self.memory_indexer)
        self._indexers = [indexer for indexer in (self.memory_indexer, self._corpus_indexer) if indexer]

    def start(self) -> None:
        for indexer in self._indexers:
            indexer.start()

    def refresh(self) -> None:
        for indexer in self._indexers:
            indexer.wake()

    def close(self) -> None:
        for indexer in self._indexers:
            indexer.stop()
        self._tags.stop()

    def memory(self, reverse: bool = False) -> Memory:
        """Waits for all of it, or in an editor for any of it. Raises `TranspotError` if there is nothing to search."""
        self.start()
        indexer = self.memory_indexer
        memory = indexer.snapshot if self._is_eager else None
        while memory is None:
            has_settled = indexer.wait(SECONDS_OF_A_WAIT)
            memory = indexer.snapshot if has_settled or self._is_eager else None
            error = indexer.error
            if has_settled and memory is None and (error or indexer.stopped):
                kind = NoPairs if isinstance(error, NoPairs) else TranspotError
                raise kind(str(error or IndexingStopped()))
        return memory.reversed if reverse else memory

    def corpora(self, reverse: bool = False) -> "CorpusPair | None":
        """In an editor they are not waited for."""
        indexer = self._corpus_indexer
        if indexer is None:
            return None
        self.start()
        while not self._is_eager and not indexer.wait(SECONDS_OF_A_WAIT):
            pass
        corpora = indexer.snapshot
        if corpora is not None:
            return corpora.reversed() if reverse else corpora
        if indexer.error and not len(self.memory()):
            raise TranspotError(str(indexer.error))
        return None

    def stored_tags(self, job: "TagJob", tag_here: "TagHere") -> Mapping[str, Array]:
        """Returns the tags of a stored text. If no child can build and store them, they are made in this process."""
        try:
            if job.index.exists():
                with suppress(CutShort, Unwritable):
                    return self._tags.derived(job.kind(), job.index).get(job)[0]
            return tag_here(self._tags.report)
        finally:
            self._tags.forget()
            if self._tags.progress:
                self._tags.end_progress()

    def status(self) -> Status:
        tagging = self._tags.progress
        return replace(self._indexing_status(), tagged=tagging.share if tagging else None)

    def _indexing_status(self) -> Status:
        indexer = self.memory_indexer
        ready = indexer.wait()
        memory = indexer.snapshot
        message = None
        if indexer.error:
            message = str(indexer.error)
        elif not ready:
            message = str(indexer.progress)
        if memory is None:
            return Status(ready, 0, message=message, passed_over=self._files_of(None)[1])
        if ready and self._corpus_indexer and not self._corpus_indexer.wait():
            ready = False
            message = str(self._corpus_indexer.progress)
        languages = memory.languages
        terms = len(memory.glossary)
        files = len(memory.files)
        return Status(
            ready, len(memory), files, languages.source, languages.target, message, terms, *self._files_of(memory)
        )

    def _files_of(self, memory: Memory | None) -> surveying.Outcome:
        """Those that are read, by format, and those that are not. Status is asked often, and these are many."""
        if not self.memory_indexer.settled.is_set():
            return (), ()
        selection = self.memory_indexer.selection
        filled = memory.files if memory and not memory.provisional else None
        listed = self._listed_files
        if listed is None or listed[0] is not selection or listed[1] != filled:
            listed = selection, filled, surveying.outcome(selection, filled, self._settings.root())
            self._listed_files = listed
        return listed[2]

    def has_the_training_of(self, memory: Memory) -> bool:
        current = self.memory_indexer.snapshot
        return current is not None and current.main.path == memory.main.path

    def while_sound(self, steps: Iterator[T]) -> Iterator[T]:
        """For long work on the memory as it is now, which must not go on once its index is corrupt."""
        corruptions = self.memory_indexer.corruptions
        for step in steps:
            yield step
            if self.memory_indexer.is_corrupt() or self.memory_indexer.corruptions != corruptions:
                raise TranspotError("The index was harmed, and is being built again.")

    def is_provisional(self) -> bool:
        memory = self.memory_indexer.snapshot
        if memory is None or memory.provisional:
            return True
        return not len(memory) and not self.status().ready

    def _memory_changed(self) -> None:
        self._listener.changed()
        if self._corpus_indexer:
            self._corpus_indexer.wake()


def indexed_memory(settings: Settings, listener: Listener) -> Memory:
    """The memory of a configuration whose files are not followed afterwards."""
    indexes = Indexes(settings, listener, IndexingPolicy.PATIENT)
    try:
        return indexes.memory()
    finally:
        indexes.close()


def _each_encoder_warning_once(listener: Listener) -> Listener:
    """The memory and the corpora each find out that the encoder cannot be used."""
    warn_once = cache(listener.warning)

    def warn(message: str) -> None:
        if message.startswith("The encoder"):
            warn_once(message)
        else:
            listener.warning(message)

    return replace(listener, warning=warn)
