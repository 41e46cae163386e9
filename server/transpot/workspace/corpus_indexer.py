"""Keeps the corpora indexed and current, beside the memory and never in its way."""

import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from transpot.assist.comparable.corpora_job import CorporaJob
from transpot.assist.comparable.corpus_pair import CorpusPair, IndexedCorpus
from transpot.assist.comparable.meanings import MeaningJob, meanings_path
from transpot.base.progress import Progress
from transpot.errors import TranspotError
from transpot.files.discovery import stamps
from transpot.files.discovery.listing import listed
from transpot.files.discovery.stamps import WatchedPaths
from transpot.files.formats import archives
from transpot.files.prose import readers
from transpot.index import store
from transpot.index.building.child import Builder
from transpot.index.building.job import BuildResult
from transpot.index.encoder.model import Encoder
from transpot.index.memory import Memory
from transpot.settings import Settings
from transpot.text.languages import Languages
from transpot.workspace import cache_folders
from transpot.workspace.glossaries import known_pairs
from transpot.workspace.index_cache import IndexCache
from transpot.workspace.poller import FilePoller, Listener, explained


class CorpusIndexer:
    """`memory` gives the memory once it has settled, which is where the seeds come from."""

    def __init__(self, settings: Settings, listener: Listener, memory: Callable[[], Memory]) -> None:
        self._settings, self._listener, self._memory = settings, listener, memory
        self.corpora: CorpusPair | None = None
        self.error: TranspotError | None = None
        self.progress = Progress("Waiting for the memory", 0)
        self.settled = threading.Event()
        self._cache: IndexCache | None = None
        self._builder: Builder | None = None
        self._signature = ""
        self._warnings: list[str] = []
        self._poller = FilePoller(self._refresh)

    def start(self) -> None:
        self._poller.start()

    def wake(self) -> None:
        self._poller.wake()

    def stop(self) -> None:
        self._poller.stop()
        if self._cache:
            self._cache.stop()
        if self._builder:
            self._builder.stop()
        self.settled.set()

    def _refresh(self) -> WatchedPaths:
        watched, warnings, memory = WatchedPaths(), list[str](), None
        with suppress(TranspotError):  # The memory's keeper reports that.
            memory = self._memory()
        try:
            if memory and not self._look(memory, watched, warnings):
                return watched
            self.error = None
        except Exception as error:
            self.error, self._signature = explained(error), ""
            warnings.append(str(self.error))
        if memory and not self._poller.stopped:
            for warning in (warning for warning in warnings if warning not in self._warnings):
                self._listener.warning(warning)
            self._warnings = warnings
            self._listener.settled(None)
        self.settled.set()
        self._listener.changed()
        return watched

    def _look(self, memory: Memory, watched: WatchedPaths, warnings: list[str]) -> bool:
        """Whether anything has changed."""
        settings = self._settings
        source, target = (
            self._documents(own, watched, warnings) for own in (settings.source_corpus, settings.target_corpus)
        )
        terms = known_pairs(memory)
        signature = cache_folders.digest(stamps.signature(source), stamps.signature(target), terms)
        if signature == self._signature:
            return False
        self._cache = self._cache or IndexCache(
            cache_folders.folder(settings, memory.languages), "corpora", warnings.append
        )
        if self._poller.stopped:
            return False
        stored_index = self._cache.get(
            CorporaJob((source, target), memory.languages, terms), signature, self._report_news
        )
        halves = zip(
            stored_index.arrays,
            stored_index.manifest["files"],
            (memory.source, memory.target),
            stored_index.paths,
            strict=True,
        )
        one, other = (IndexedCorpus(*indexed) for indexed in halves)
        self.corpora, self._signature = CorpusPair(one, other, memory.root), signature
        if settings.encoder and source and target:
            self._listener.changed()
            try:
                self.corpora = self._with_encoder(self.corpora, settings.encoder, memory.languages)
            except (TranspotError, OSError, store.Unusable) as error:
                warnings.append(str(error))
        warnings += stored_index.manifest["warnings"]
        if bool(settings.source_corpus) != bool(settings.target_corpus):
            warnings.append(
                "One corpus serves word sketches only. For suggestions, give both --source-corpus and --target-corpus."
            )
        return True

    def _with_encoder(self, corpora: CorpusPair, model: str, languages: Languages) -> CorpusPair:
        paths = [meanings_path(indexed.path, model) for indexed in (corpora.source, corpora.target)]
        try:
            found = [store.read(path)[1] for path in paths]
        except store.Unusable:
            self._builder = Builder()
            self._builder.run(
                MeaningJob((corpora.source.path, corpora.target.path), model, languages), paths[0], self._report_news
            )
            found = [store.read(path)[1] for path in paths]
        corpora.source.meanings, corpora.target.meanings = found
        # It is loaded here, so that a request waits only for its own few words.
        return replace(corpora, encoder=Encoder(model, (languages.source, languages.target), self._report_news))

    def _documents(self, given: Sequence[Path], watched: WatchedPaths, warnings: list[str]) -> tuple[Path, ...]:
        found = listed(given, warnings.append, watched, strict=self.corpora is None)
        paths = tuple(dict.fromkeys(path for path, named in found if named or readers.is_document(path)))
        if given and not paths:
            raise TranspotError(f"{given[0]}: it holds no text, Markdown, HTML, DOCX or PDF file. Add some.")
        for path in paths:
            watched.add(archives.holder(path))
        return paths

    def _report_news(self, news: Progress | BuildResult) -> None:
        if isinstance(news, Progress):
            self.progress = news
            self._listener.progress(news)
