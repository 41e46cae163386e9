"""Keeps the memory and the glossary indexed and current, in the background."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from transpot.base.progress import Progress
from transpot.errors import TranspotError
from transpot.files.discovery import choosing
from transpot.files.discovery.choosing import Input
from transpot.files.discovery.finding import Finder
from transpot.files.discovery.stamps import WatchedPaths
from transpot.index.building.assembling import Assembler
from transpot.index.building.glossary_job import GlossaryJob, glossary_arrays
from transpot.index.building.job import BuildResult
from transpot.index.building.memory_job import MemoryJob
from transpot.index.building.records import FileRecord
from transpot.index.glossary import Glossary
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.settings import Settings
from transpot.text.languages import Languages
from transpot.workspace import cache_folders, changes
from transpot.workspace.changes import TrainedIndex
from transpot.workspace.index_cache import IndexCache, StoredIndex
from transpot.workspace.poller import FilePoller, Listener, explained
from transpot.workspace.refiner import Refiner


@dataclass(frozen=True)
class IndexingPolicy:
    # Whether to offer what there is while more is being built.
    eager: bool = False
    # Whether any change calls for a new training.
    thorough: bool = False


def _signature(inputs: Sequence[Input]) -> str:
    return cache_folders.digest([file.signature() for file in inputs])


def _shards(stored_index: StoredIndex) -> tuple[Shard, ...]:
    files = tuple(stored_index.manifest["files"])
    return tuple(
        Shard.of(arrays, files, path) for arrays, path in zip(stored_index.arrays, stored_index.paths, strict=True)
    )


def _base(stored_index: StoredIndex) -> TrainedIndex:
    return TrainedIndex(
        stored_index.signature, _shards(stored_index), tuple(map(FileRecord.unpacked, stored_index.manifest["records"]))
    )


class MemoryIndexer:
    """`memory` is replaced, never changed. `settled` is set once it first holds all the files, or cannot."""

    def __init__(self, settings: Settings, listener: Listener, policy: IndexingPolicy) -> None:
        self._settings, self._listener, self._policy = settings, listener, policy
        self.memory: Memory | None = None
        self.languages: Languages | None = None
        self.glossaries: list[Input] = []
        self.error: TranspotError | None = None
        self.progress = Progress("Looking for files", 0)
        self.settled = threading.Event()
        self._finder = Finder(settings)
        self._caches: dict[str, IndexCache] = {}
        self._base: TrainedIndex | None = None
        self._training: threading.Thread | None = None
        # The inputs that training last failed on, and why.
        self._failed: tuple[str, TranspotError] | None = None
        self._seen: object = None
        # Counts what background work has finished.
        self._news = 0
        self._warnings: list[str] = []
        self._refiner = Refiner(settings.encoder, self._report_news, self._look_again) if settings.encoder else None
        self._poller = FilePoller(self._refresh)
        self._poller.start()

    def wake(self) -> None:
        self._poller.wake()

    def stop(self) -> None:
        self._poller.stop()
        if self._refiner:
            self._refiner.stop()
        for cache in list(self._caches.values()):
            cache.stop()
        self.error = self.error if self.settled.is_set() else TranspotError("Indexing was stopped.")
        self.settled.set()

    def _refresh(self) -> WatchedPaths:
        warnings: list[str] = []
        before = self.memory, str(self.error)
        try:
            done, self.error = self._look(warnings), None
        except Exception as error:
            done, self.error, self._seen = True, explained(error), None
        if done is not None and not self._poller.stopped:
            news = [warning for warning in dict.fromkeys(warnings) if warning not in self._warnings]
            self._warnings = warnings
            for warning in news:
                self._listener.warning(warning)
            if not done and self.error is None and self.memory is None:
                self.settled.clear()
            if done and (
                news or before[0] is not self.memory or before[1] != str(self.error) or not self.settled.is_set()
            ):
                self._listener.settled(self.error)
                self.settled.set()
                self._listener.changed()
        return self._finder.watched

    def _look(self, warnings: list[str]) -> bool | None:
        """Whether the memory now holds all the files. None if nothing has changed."""
        settings, serving = self._settings, self.settled.is_set() and self.memory is not None
        files = self._finder.find(warnings.append, strict=not serving)
        if self.memory is None and not self._caches:
            self.languages = choosing.choose(files, settings)
        assert self.languages
        chosen = choosing.select(files, self.languages)
        if not (chosen or serving or settings.has_corpora()):
            raise choosing.nothing_serves(files, settings)
        warnings += choosing.passed_over(files, chosen, self.languages)
        inputs, self.glossaries = ([f for f in chosen if f.is_glossary == kind] for kind in (False, True))
        state = _signature(inputs), _signature(self.glossaries), self._news, self._failed, list(warnings)
        if state == self._seen:
            return None
        self._seen = state
        memory = self._with_glossary(self.languages, state[1], warnings)
        if not inputs:
            self.memory = memory
            return True
        return self._with_pairs(memory, inputs, f"{state[0]} {state[1]}", warnings)

    def _cache(self, kind: str) -> IndexCache:
        if kind not in self._caches:
            assert self.languages
            self._caches[kind] = IndexCache(
                cache_folders.folder(self._settings, self.languages), kind, self._listener.warning
            )
            if self._poller.stopped:
                self._caches[kind].stop()
        return self._caches[kind]

    def _with_glossary(self, languages: Languages, signature: str, warnings: list[str]) -> Memory:
        """A memory of no pairs."""
        glossary = Glossary.of(glossary_arrays([], languages), ())
        if self.glossaries:
            job = GlossaryJob(tuple(self.glossaries), languages)
            stored_index = self._cache("glossary").get(job, signature, self._report_news, in_child=False)
            glossary = Glossary.of(stored_index.arrays[0], tuple(stored_index.manifest["files"]))
            warnings += stored_index.manifest["warnings"]
        root = self._settings.folders[0] if self._settings.folders else Path.cwd()
        old = self.memory or Memory.of((), glossary, languages, root)
        return replace(old, glossary=glossary, shards=(Shard.of(Assembler((old.source, old.target)).finish(), ()),))

    def _with_pairs(self, memory: Memory, inputs: list[Input], signature: str, warnings: list[str]) -> bool:
        if self._base is None and not self._training and (stored_index := self._cache("memory").load()):
            self._base = _base(stored_index)
        base, first = self._base, not (self.settled.is_set() and self.memory is not None)
        update = base and changes.update(base, inputs, (memory.source, memory.target))
        due = not (base and update) or update.training_is_due or (self._policy.thorough and base.signature != signature)
        failure = self._failed[1] if due and self._failed and self._failed[0] == signature else None
        if due and not failure and not self._training:
            job = MemoryJob(
                tuple(inputs), memory.languages, tuple(memory.glossary.pairs()), self._policy.eager and not base
            )
            self._training = threading.Thread(target=self._train, args=(job, signature, memory), daemon=True)
            self._training.start()
        if not (base and update):
            if failure:
                raise failure
            return False
        shards, refining = update.shards, False
        if self._refiner and (failure or not due or not first):
            refined = self._refiner.refined(base, memory.languages)
            linked = [
                replace(own, source=new.source, target=new.target)
                for own, new in zip(shards, (refined or base).shards, strict=False)
            ]
            shards, refining = (*linked, *shards[len(linked) :]), refined is None
            warnings += filter(None, [self._refiner.failure])
        memory = replace(memory, shards=shards)
        warnings += update.warnings + [str(failure)] * bool(failure)
        waiting = first and ((due and not failure) or refining)
        if first and not waiting and not (len(memory) or len(memory.glossary) or self._settings.has_corpora()):
            self.memory = None
            raise choosing.nothing_translated(inputs, warnings)
        if self._policy.eager or not waiting:
            self.memory = memory
        return not waiting

    def _train(self, job: MemoryJob, signature: str, empty: Memory) -> None:
        def report(news: Progress | BuildResult) -> None:
            if isinstance(news, BuildResult):
                self.memory = replace(empty, shards=_shards(StoredIndex.of(news)), provisional=True)
            self._report_news(news)

        try:
            self._base = _base(self._cache("memory").get(job, signature, report))
            cache_folders.prune()
        except Exception as error:
            self._failed = signature, explained(error)
            self.memory = None if self.memory and self.memory.provisional else self.memory
        self._training = None
        self._look_again()

    def _look_again(self) -> None:
        self._news += 1
        self.wake()

    def _report_news(self, news: Progress | BuildResult) -> None:
        if isinstance(news, Progress):
            self.progress = news
            self._listener.progress(news)
