"""Keeps the corpora indexed and current, beside the memory and never in its way."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from transpot.assist.comparable.corpora_job import CorporaJob
from transpot.assist.comparable.corpus_pair import CorpusPair, IndexedCorpus
from transpot.assist.comparable.meanings import MeaningJob, meanings_path
from transpot.base.progress import Listener, Progress
from transpot.errors import TranspotError
from transpot.files.discovery import stamps
from transpot.files.discovery.listing import listed
from transpot.files.discovery.stamps import WatchedPaths
from transpot.files.discovery.walking import Walker
from transpot.files.formats import archives
from transpot.files.prose import readers
from transpot.index import store
from transpot.index.building.child import Builder
from transpot.index.building.job import progress_only
from transpot.index.encoder.model import Encoder
from transpot.index.memory import Memory
from transpot.settings import Settings
from transpot.text.languages import Languages
from transpot.workspace import cache_folders
from transpot.workspace.harm import Harm
from transpot.workspace.index_cache import IndexCache
from transpot.workspace.memory_indexer import MemoryIndexer
from transpot.workspace.poller import FilePoller, explained
from transpot.workspace.state import IndexState, StateMachine


class CorpusIndexer:
    """It waits for the memory's indexer, since the seeds come from the memory."""

    def __init__(self, settings: Settings, listener: Listener, memory_indexer: MemoryIndexer) -> None:
        self._settings = settings
        self._listener = listener
        self._memory_indexer = memory_indexer
        self.state = StateMachine()
        self.progress = Progress("Waiting for the memory", 0)
        self._corpora: CorpusPair | None = None
        self.poller = FilePoller(self._refresh)
        self._cache: IndexCache | None = None
        self._builder: Builder | None = None
        self._signature = ""
        self._warnings: list[str] = []

    @property
    def corpora(self) -> CorpusPair | None:
        """None too while they are not safe to touch."""
        return None if self.is_harmed() else self._corpora

    def is_harmed(self) -> bool:
        """As for the memory."""
        harm = self._harm()
        if harm:
            self.poller.wake()
        return harm is Harm.IN_USE

    def _harm(self) -> Harm:
        return self._cache.in_use.harm() if self._cache else Harm.NONE

    def _drop_what_is_harmed(self) -> None:
        harm = self._harm()
        if harm is Harm.IN_USE:
            self.state.move_to(IndexState.INDEXING)
            self._corpora = None
        if harm and self._cache:
            self._signature = ""
            self._cache.in_use.forget()

    def stop(self) -> None:
        self.poller.stop()
        if self._cache:
            self._cache.stop()
        if self._builder:
            self._builder.stop()
        self.state.move_to(IndexState.STOPPED, self.state.error)

    def _refresh(self) -> WatchedPaths:
        """Looks at the files, moves to the state that follows, and tells the listener."""
        self._drop_what_is_harmed()
        self._memory_indexer.state.wait()
        memory = self._memory_indexer.memory
        watched = WatchedPaths()
        error = None
        if memory is None and not self._memory_indexer.state.error:
            # The memory's index was harmed. Its indexer wakes this one when it is back.
            return watched
        # With no memory there is nothing to do, and its own indexer has said why.
        if memory is not None:
            warnings: list[str] = []
            try:
                if not self._look(memory, watched, warnings):
                    return watched
            except Exception as fault:
                error = explained(fault)
                warnings.append(str(error))
                self._signature = ""
            if not self.poller.stopped:
                self._warn(warnings)
                self._listener.settled(None)
        self.state.move_to(IndexState.FAILED if error else IndexState.READY, error)
        self._listener.changed()
        return watched

    def _warn(self, warnings: list[str]) -> None:
        for warning in warnings:
            if warning not in self._warnings:
                self._listener.warning(warning)
        self._warnings = warnings

    def _look(self, memory: Memory, watched: WatchedPaths, warnings: list[str]) -> bool:
        """Whether anything has changed."""
        settings = self._settings
        source_paths = self._documents(settings.source_corpus, watched, warnings)
        target_paths = self._documents(settings.target_corpus, watched, warnings)
        terms = memory.known_pairs()
        signature = cache_folders.digest(stamps.signature(source_paths), stamps.signature(target_paths), terms)
        if signature == self._signature:
            return False
        if self._cache is None:
            self._cache = IndexCache(cache_folders.folder(settings, memory.languages), "corpora", warnings.append)
        if self.poller.stopped:
            return False

        job = CorporaJob((source_paths, target_paths), memory.languages, terms)
        stored = self._cache.get(job, signature, progress_only(self._on_progress))
        source = IndexedCorpus(stored.arrays[0], stored.manifest["files"][0], memory.source, stored.paths[0])
        target = IndexedCorpus(stored.arrays[1], stored.manifest["files"][1], memory.target, stored.paths[1])
        self._corpora = CorpusPair(source, target, memory.root)
        self._signature = signature
        if settings.encoder and source_paths and target_paths:
            self._listener.changed()
            try:
                self._corpora = self._with_encoder(self._corpora, settings.encoder, memory.languages)
            except (TranspotError, OSError, store.Unusable) as error:
                warnings.append(str(error))
        warnings += stored.manifest["warnings"]
        if bool(settings.source_corpus) != bool(settings.target_corpus):
            warnings.append(
                "One corpus serves word sketches only. For suggestions, give both --source-corpus and --target-corpus."
            )
        return True

    def _with_encoder(self, corpora: CorpusPair, model: str, languages: Languages) -> CorpusPair:
        indexes = corpora.source.path, corpora.target.path
        paths = [meanings_path(index, model) for index in indexes]
        try:
            meanings = [store.read(path)[1] for path in paths]
        except store.Unusable:
            self._builder = Builder()
            self._builder.run(MeaningJob(indexes, model, languages), paths[0], progress_only(self._on_progress))
            meanings = [store.read(path)[1] for path in paths]
        corpora.source.meanings, corpora.target.meanings = meanings
        # It is loaded here, so that a request waits only for its own few words.
        return replace(corpora, encoder=Encoder(model, (languages.source, languages.target), self._on_progress))

    def _documents(self, given: Sequence[Path], watched: WatchedPaths, warnings: list[str]) -> tuple[Path, ...]:
        files = listed(given, Walker(), warnings.append, watched, strict=self._corpora is None)
        paths = tuple(dict.fromkeys(path for path, named in files if named or readers.is_document(path)))
        if given and not paths:
            raise TranspotError(f"{given[0]}: it holds no text, Markdown, HTML, DOCX or PDF file. Add some.")
        for path in paths:
            watched.add(archives.holder(path))
        return paths

    def _on_progress(self, progress: Progress) -> None:
        self.progress = progress
        self._listener.progress(progress)
