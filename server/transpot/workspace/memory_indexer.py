"""Keeps the memory and the glossary indexed and current, in the background."""

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto

from transpot.base.progress import Listener, Progress
from transpot.errors import TranspotError
from transpot.files.discovery import choosing
from transpot.files.discovery.finding import Finder
from transpot.files.discovery.found_file import FoundFile, Use
from transpot.files.discovery.inputs import Input
from transpot.files.discovery.selecting import Selection, select
from transpot.files.discovery.stamps import WatchedPaths
from transpot.index.building.assembling import Assembler
from transpot.index.building.glossary_job import GlossaryJob, glossary_arrays
from transpot.index.building.job import progress_only
from transpot.index.building.memory_job import MemoryJob
from transpot.index.glossary import Glossary
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.settings import IndexingPolicy, Settings
from transpot.text.languages import Languages
from transpot.workspace import cache_folders, changes
from transpot.workspace.changes import TrainedIndex
from transpot.workspace.harm import Harm
from transpot.workspace.index_cache import IndexCache
from transpot.workspace.poller import FilePoller, explained
from transpot.workspace.refiner import Refiner
from transpot.workspace.state import IndexState, StateMachine
from transpot.workspace.trainer import Trainer
from transpot.workspace.unsaved import UnsavedFiles


class _Outcome(Enum):
    """Of one look at the files."""

    UNCHANGED = auto()
    # Background work must end first. It then asks for another look.
    PENDING = auto()
    # The memory holds all the files, or it is known why it cannot.
    CONCLUDED = auto()


class MemoryIndexer:
    """`memory` is replaced, never changed, so a request keeps the one that it began with."""

    def __init__(self, settings: Settings, listener: Listener, policy: IndexingPolicy) -> None:
        self._settings = settings
        self._listener = listener
        self._policy = policy
        self.state = StateMachine()
        self.progress = Progress("Looking for files", 0)
        self._memory: Memory | None = None
        # How often a memory was dropped as harmed.
        self.harms = 0
        self.languages: Languages | None = None
        # All that is read, and all that is passed over.
        self.selection = Selection()
        self.glossaries: list[Input] = []
        self.unsaved = UnsavedFiles()
        # The version of those that the last look has taken in.
        self.unsaved_version = 0
        self.poller = FilePoller(self._refresh)
        self._finder = Finder(settings)
        self._selected_from: list[FoundFile] | None = None
        self._caches: dict[str, IndexCache] = {}
        self._trainer: Trainer | None = None
        self._refiner = Refiner(settings.encoder, self._on_progress, self._on_job_end) if settings.encoder else None
        # All that the last look depended on. A look that finds the same does nothing.
        self._last_seen: object = None
        self._jobs_ended = 0
        self._shows_progress = False
        self._warnings: list[str] = []

    @property
    def memory(self) -> Memory | None:
        """None too while it is not safe to touch."""
        return None if self.is_harmed() else self._memory

    def is_harmed(self) -> bool:
        """Whether the memory is not safe to touch. The poller is told of any harm, and has the index built again."""
        harm = self._harm()
        if harm:
            self.poller.wake()
        return harm is Harm.IN_USE

    def _harm(self) -> Harm:
        return max((cache.in_use.harm() for cache in list(self._caches.values())), default=Harm.NONE)

    def _drop_what_is_harmed(self) -> None:
        harm = self._harm()
        if not harm:
            return
        if harm is Harm.IN_USE:
            self.state.move_to(IndexState.INDEXING)
            self._memory = None
            self.harms += 1
        if self._trainer:
            self._trainer.discard()
        self._last_seen = None
        for cache in self._caches.values():
            cache.in_use.forget()

    def stop(self) -> None:
        error = self.state.error if self.state.is_settled() else TranspotError("Indexing was stopped.")
        self.poller.stop()
        if self._refiner:
            self._refiner.stop()
        for cache in list(self._caches.values()):
            cache.stop()
        self.state.move_to(IndexState.STOPPED, error)

    def _refresh(self) -> WatchedPaths:
        """Looks at the files, moves to the state that follows, and tells the listener."""
        self._drop_what_is_harmed()
        memory_before = self._memory
        warnings: list[str] = []
        error = None
        unsaved_version = self.unsaved.version
        try:
            outcome = self._look(warnings)
        except Exception as fault:
            outcome = _Outcome.CONCLUDED
            error = explained(fault)
            self._last_seen = None
        self.unsaved_version = unsaved_version
        if outcome is _Outcome.UNCHANGED or self.poller.stopped:
            return self._finder.watched

        has_warned = self._warn(warnings)
        has_changed = self._memory is not memory_before or str(error) != str(self.state.error)
        if outcome is _Outcome.PENDING:
            self.state.move_to(IndexState.READY if self._is_serving() else IndexState.INDEXING)
        elif has_warned or has_changed or self._shows_progress or not self.state.is_settled():
            self._shows_progress = False
            self._listener.settled(error)
            self.state.move_to(IndexState.FAILED if error else IndexState.READY, error)
            self._listener.changed()
        return self._finder.watched

    def _is_serving(self) -> bool:
        return self.state.is_settled() and self._memory is not None

    def _warn(self, warnings: list[str]) -> bool:
        """Gives those that the last look did not have. Whether there were any."""
        new_warnings = [warning for warning in dict.fromkeys(warnings) if warning not in self._warnings]
        self._warnings = warnings
        for warning in new_warnings:
            self._listener.warning(warning)
        return bool(new_warnings)

    def _look(self, warnings: list[str]) -> _Outcome:
        is_serving = self._is_serving()
        files = self._finder.find(warnings.append, strict=not is_serving)
        if files is not self._selected_from:
            self._select(files, warnings)
        assert self.languages
        chosen = self.selection.inputs
        if not (chosen or is_serving or self._settings.has_corpora()):
            raise choosing.nothing_serves(files, self._settings)
        if chosen:
            warnings += choosing.named_in_vain(files, self.languages)
        inputs = [file for file in chosen if file.use is not Use.GLOSSARY]
        self.glossaries = [file for file in chosen if file.use is Use.GLOSSARY]

        glossary_signature = _signature(self.glossaries)
        signature = f"{_signature(inputs)} {glossary_signature}"
        seen = signature, self.unsaved.version, self._jobs_ended, list(warnings), self.selection.left_out
        if seen == self._last_seen:
            return _Outcome.UNCHANGED
        self._last_seen = seen

        empty = self._empty_memory(self.languages, glossary_signature, warnings)
        if inputs:
            locales = {str(file.path): file.locales for file in self.unsaved.laid_over(inputs)}
            return self._fill(replace(empty, locales=locales), inputs, signature, warnings)
        self._memory = empty
        return _Outcome.CONCLUDED

    def _select(self, files: list[FoundFile], warnings: list[str]) -> None:
        """The language pair stays as it is once there is an index of it."""
        if self._memory is None and not self._caches:
            self.selection = Selection(left_out=self._finder.passed_over())
            self.languages = choosing.choose(files, self._settings, warnings.append)
        assert self.languages
        selection = select(files, self.languages)
        self.selection = replace(selection, left_out=self._finder.passed_over() | selection.left_out)
        self._selected_from = files

    def _empty_memory(self, languages: Languages, glossary_signature: str, warnings: list[str]) -> Memory:
        """A memory of the glossary, and of no pairs."""
        if self.glossaries:
            job = GlossaryJob(tuple(self.glossaries), languages)
            report = progress_only(self._on_progress)
            stored = self._cache("glossary").get(job, glossary_signature, report, in_child=False)
            glossary = Glossary.of(stored.arrays[0], tuple(stored.manifest["files"]))
            warnings += stored.manifest["warnings"]
        else:
            glossary = Glossary.of(glossary_arrays([], languages), ())
        # An earlier memory's analyzers are kept, with the words that they have read.
        earlier = self._memory or Memory.of((), glossary, languages, self._settings.root())
        no_pairs = Shard.of(Assembler((earlier.source, earlier.target)).finish(), ())
        return replace(earlier, glossary=glossary, shards=(no_pairs,), provisional=False)

    def _fill(self, empty: Memory, inputs: list[Input], signature: str, warnings: list[str]) -> _Outcome:
        """Makes the memory from the last training and the changes since, and has it trained again if that is due."""
        if self._trainer is None:
            self._trainer = Trainer(self._cache("memory"), self._on_progress, self._on_job_end)
        is_first = not self._is_serving()
        is_eager = self._policy is IndexingPolicy.EAGER
        trained = self._trainer.latest()
        if trained is None:
            failure = self._train(empty, inputs, signature, with_preview=is_eager and is_first)
            if failure:
                raise failure
            return _Outcome.PENDING

        update = changes.update(trained, self.unsaved.laid_over(inputs), (empty.source, empty.target))
        # Training reads the saved files.
        is_due = trained.signature != signature and (update.training_is_due or self._policy is IndexingPolicy.THOROUGH)
        failure = self._train(empty, inputs, signature, with_preview=False) if is_due else None
        is_pending = is_first and is_due and failure is None
        shards = update.shards
        if self._refiner and not is_pending:
            refined = self._refiner.refined(trained, empty.languages)
            shards = _with_links_of(refined or trained, shards)
            is_pending = is_first and refined is None
            if self._refiner.failure:
                warnings.append(self._refiner.failure)
        warnings += update.warnings
        if failure:
            warnings.append(str(failure))

        memory = replace(empty, shards=shards)
        if is_pending:
            if is_eager:
                self._memory = memory
            return _Outcome.PENDING
        if is_first and not (len(memory) or len(memory.glossary) or self._settings.has_corpora()):
            self._memory = None
            raise choosing.nothing_translated(inputs, warnings)
        self._memory = memory
        return _Outcome.CONCLUDED

    def _train(self, empty: Memory, inputs: list[Input], signature: str, with_preview: bool) -> TranspotError | None:
        """Starts a training unless one is running. If these inputs have failed before, returns why."""
        assert self._trainer

        def on_preview(shards: tuple[Shard, ...]) -> None:
            if shards:
                self._memory = replace(empty, shards=shards, provisional=True)
            elif self._memory and self._memory.provisional:
                self._memory = None

        failure = self._trainer.failure(signature)
        if self._trainer.can_start(signature):
            job = MemoryJob(tuple(inputs), empty.languages, tuple(empty.glossary.pairs()), with_preview)
            self._trainer.start(job, signature, on_preview)
        return failure

    def _cache(self, kind: str) -> IndexCache:
        if kind not in self._caches:
            assert self.languages
            if self.poller.stopped:
                raise TranspotError("Indexing was stopped.")
            folder = cache_folders.folder(self._settings, self.languages)
            self._caches[kind] = IndexCache(folder, kind, self._listener.warning)
            # A stop since the check above has not seen this cache.
            if self.poller.stopped:
                self._caches[kind].stop()
        return self._caches[kind]

    def _on_job_end(self) -> None:
        self._jobs_ended += 1
        self.poller.wake()

    def _on_progress(self, progress: Progress) -> None:
        self.progress = progress
        self._shows_progress = True
        self._listener.progress(progress)


def _signature(inputs: Sequence[Input]) -> str:
    return cache_folders.digest([file.signature() for file in inputs])


def _with_links_of(index: TrainedIndex, shards: tuple[Shard, ...]) -> tuple[Shard, ...]:
    """An overlay of new pairs, which follows the trained shards, stays as it is."""
    relinked = [
        replace(shard, source=linked.source, target=linked.target)
        for shard, linked in zip(shards, index.shards, strict=False)
    ]
    return (*relinked, *shards[len(relinked) :])
