"""The indexes of one configuration, as they are now: the memory's, and the corpora's if there are any."""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from transpot.base.progress import Listener
from transpot.errors import TranspotError
from transpot.files.discovery import surveying
from transpot.files.discovery.choosing import NoPairs
from transpot.files.discovery.inputs import Input
from transpot.files.discovery.selecting import Selection
from transpot.files.exports.adding import NewTerm
from transpot.index.memory import Memory
from transpot.results import Status
from transpot.settings import IndexingPolicy, Settings
from transpot.text.languages import Languages
from transpot.workspace import glossaries
from transpot.workspace.memory_indexer import MemoryIndexer

if TYPE_CHECKING:
    from transpot.assist.comparable.corpus_pair import CorpusPair
    from transpot.workspace.corpus_indexer import CorpusIndexer

T = TypeVar("T")
# Waits are short and repeated, since Windows does not interrupt a long one for Ctrl+C.
_SECONDS_OF_A_WAIT = 0.2


class Indexes:
    """Indexing starts with `start`, or when an index is first asked for."""

    def __init__(self, settings: Settings, listener: Listener, policy: IndexingPolicy) -> None:
        self._settings = settings
        self._listener = _each_encoder_warning_once(listener)
        self._is_eager = policy is IndexingPolicy.EAGER
        self._memory_indexer = MemoryIndexer(settings, replace(self._listener, changed=self._memory_changed), policy)
        self._corpus_indexer: CorpusIndexer | None = None
        self._pollers = [self._memory_indexer.poller]
        self._listed_files: tuple[Selection, set[str] | None, surveying.Outcome] | None = None
        if settings.has_corpora():
            # Loading what corpora need would slow every other start.
            from transpot.workspace import corpus_indexer

            self._corpus_indexer = corpus_indexer.CorpusIndexer(settings, self._listener, self._memory_indexer)
            self._pollers.append(self._corpus_indexer.poller)

    def start(self) -> None:
        for poller in self._pollers:
            poller.start()

    def refresh(self) -> None:
        for poller in self._pollers:
            poller.wake()

    def close(self) -> None:
        self._memory_indexer.stop()
        if self._corpus_indexer:
            self._corpus_indexer.stop()

    def memory(self, reverse: bool = False) -> Memory:
        """Waits for all of it, or in an editor for any of it. Raises `TranspotError` if there is nothing to search."""
        self.start()
        indexer = self._memory_indexer
        memory = indexer.memory if self._is_eager else None
        while memory is None:
            has_settled = _has_settled(indexer, _SECONDS_OF_A_WAIT)
            memory = indexer.memory if has_settled or self._is_eager else None
            error = indexer.state.error
            if has_settled and memory is None and (error or indexer.poller.stopped):
                kind = NoPairs if isinstance(error, NoPairs) else TranspotError
                raise kind(str(error or "Indexing was stopped."))
        return memory.reversed if reverse else memory

    def corpora(self, reverse: bool = False) -> "CorpusPair | None":
        """In an editor they are not waited for."""
        indexer = self._corpus_indexer
        if indexer is None:
            return None
        self.start()
        while not self._is_eager and not _has_settled(indexer, _SECONDS_OF_A_WAIT):
            pass
        corpora = indexer.corpora
        if corpora is not None:
            return corpora.reversed() if reverse else corpora
        if indexer.state.error and not len(self.memory()):
            raise TranspotError(str(indexer.state.error))
        return None

    def status(self) -> Status:
        indexer = self._memory_indexer
        ready = _has_settled(indexer)
        memory = indexer.memory
        message = None
        if indexer.state.error:
            message = str(indexer.state.error)
        elif not ready:
            message = str(indexer.progress)
        if memory is None:
            return Status(ready, 0, message=message, passed_over=self._files_of(None)[1])
        if ready and self._corpus_indexer and not _has_settled(self._corpus_indexer):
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
        if not self._memory_indexer.state.is_settled():
            return (), ()
        selection = self._memory_indexer.selection
        filled = memory.files if memory and not memory.provisional else None
        listed = self._listed_files
        if listed is None or listed[0] is not selection or listed[1] != filled:
            listed = selection, filled, surveying.outcome(selection, filled, self._settings.root())
            self._listed_files = listed
        return listed[2]

    def languages(self) -> Languages | None:
        return self._memory_indexer.languages

    def error(self) -> TranspotError | None:
        return self._memory_indexer.state.error

    def is_searchable(self) -> bool:
        return self._memory_indexer.memory is not None

    def has_the_training_of(self, memory: Memory) -> bool:
        current = self._memory_indexer.memory
        return current is not None and current.main.path == memory.main.path

    def while_sound(self, steps: Iterator[T]) -> Iterator[T]:
        """For long work on the memory as it is now, which must not go on once its index is harmed."""
        harms = self._memory_indexer.harms
        for step in steps:
            yield step
            if self._memory_indexer.is_harmed() or self._memory_indexer.harms != harms:
                raise TranspotError("The index was harmed, and is being built again.")

    def is_provisional(self) -> bool:
        memory = self._memory_indexer.memory
        if memory is None or memory.provisional:
            return True
        return not len(memory) and not self.status().ready

    def passes_over(self, path: Path) -> bool:
        return path in self._memory_indexer.selection.left_out

    def learn(self, file: Input) -> None:
        if all(file.path != glossary.path for glossary in self._memory_indexer.glossaries):
            self._memory_indexer.unsaved.keep(file)
            self._memory_indexer.poller.wake()

    def forget(self, path: Path) -> None:
        if self._memory_indexer.unsaved.forget(path):
            self._memory_indexer.poller.wake()

    def is_learning(self) -> bool:
        return self._memory_indexer.unsaved_version < self._memory_indexer.unsaved.version

    def can_add_terms(self) -> bool:
        return glossaries.destination(self._settings, self._memory_indexer.glossaries) is not None

    def add_term(self, term: NewTerm) -> Path:
        languages = self.languages() or self.memory().languages
        path = glossaries.add(self._settings, self._memory_indexer.glossaries, languages, term)
        self.refresh()
        return path

    def _memory_changed(self) -> None:
        self._listener.changed()
        if self._corpus_indexer:
            self._corpus_indexer.poller.wake()


def _has_settled(indexer: "MemoryIndexer | CorpusIndexer", seconds: float = 0) -> bool:
    """Within that time. One whose index was just harmed is about to start again."""
    if indexer.is_harmed() and not indexer.poller.stopped:
        time.sleep(seconds / 10)
        return False
    return indexer.state.wait(seconds)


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
