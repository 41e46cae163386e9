"""Keeps the memory, its glossary and its refined links indexed and current."""

from collections.abc import Sequence
from dataclasses import replace

from transpot.base.progress import Listener
from transpot.base.stamps import WatchedPaths
from transpot.documents.document import Document
from transpot.errors import TranspotError
from transpot.files.discovery import choosing
from transpot.files.discovery.finding import Finder
from transpot.files.discovery.found_file import FoundFile, Use
from transpot.files.discovery.inputs import Input
from transpot.files.discovery.selecting import Selection, select
from transpot.index.building.assembling import Assembler
from transpot.index.building.glossary_job import GlossaryJob, glossary_arrays
from transpot.index.building.memory_job import MemoryJob
from transpot.index.building.records import FileRecord
from transpot.index.building.refine_job import RefineJob, with_refined_links
from transpot.index.glossary import Glossary
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.settings import IndexingPolicy, Settings
from transpot.text.languages import Languages
from transpot.workspace import cache_folders, changes
from transpot.workspace.changes import TrainedIndex
from transpot.workspace.index_cache import StoredIndex
from transpot.workspace.indexer import Indexer, Outcome
from transpot.workspace.life_cycle import ManagedIndex
from transpot.workspace.unsaved import UnsavedFiles


class MemoryIndexer(Indexer[Memory]):
    """Trains in the background, and meanwhile serves the last training with an overlay of the changes since."""

    first_stage = "Looking for files"

    def __init__(self, settings: Settings, listener: Listener, policy: IndexingPolicy) -> None:
        super().__init__(settings, listener)
        self._policy = policy
        # All that is read, and all that is passed over.
        self.selection = Selection()
        self.glossaries: list[Input] = []
        self.unsaved = UnsavedFiles()
        # The version of those that the last look has taken in.
        self.unsaved_version = 0
        self._finder = Finder(settings)
        self._selected_from: list[FoundFile] | None = None
        self._builds_ended = 0

    def _watched(self) -> WatchedPaths:
        return self._finder.watched

    def _look(self, warnings: list[str]) -> Outcome:
        unsaved_version = self.unsaved.version
        try:
            return self._update(self._inputs(warnings), warnings)
        finally:
            self.unsaved_version = unsaved_version

    def _inputs(self, warnings: list[str]) -> Sequence[Input]:
        """Finds the files to read. The language pair stays as it is once there is an index of it."""
        files = self._finder.find(warnings.append, strict=not self._is_serving())
        if self._snapshot is None and not self._indexes and files is not self._selected_from:
            self.selection = Selection(left_out=self._finder.passed_over())
            self.languages = choosing.choose(files, self._settings, warnings.append)
        assert self.languages
        if files is not self._selected_from:
            selection = select(files, self.languages)
            self.selection = replace(selection, left_out=self._finder.passed_over() | selection.left_out)
            self._selected_from = files
        if self.selection.inputs:
            warnings += choosing.named_in_vain(files, self.languages)
        elif not (self._is_serving() or self._settings.has_corpora()):
            raise choosing.nothing_serves(files, self._settings)
        return self.selection.inputs

    def _update(self, chosen: Sequence[Input], warnings: list[str]) -> Outcome:
        inputs = [file for file in chosen if file.use is not Use.GLOSSARY]
        self.glossaries = [file for file in chosen if file.use is Use.GLOSSARY]
        glossary_signature = _signature(self.glossaries)
        signature = f"{_signature(inputs)} {glossary_signature}"
        seen = signature, self.unsaved.version, self._builds_ended, list(warnings), self.selection.left_out
        if seen == self._last_seen:
            return Outcome.UNCHANGED
        self._last_seen = seen

        current = self.unsaved.laid_over(inputs)
        locales = {str(file.path): file.locales for file, _ in current}
        versions = {
            str(file.path): f"{file.signature()} {self.unsaved.version_of(one.path) if one else ''}"
            for file, one in current
        }
        empty = self._empty_memory(glossary_signature, warnings)
        empty = replace(empty, locales=locales, versions=versions | {"": glossary_signature})
        if inputs:
            return self._fill(empty, inputs, current, signature, warnings)
        self._snapshot = empty
        return Outcome.CONCLUDED

    def _empty_memory(self, glossary_signature: str, warnings: list[str]) -> Memory:
        """Makes a memory of the glossary, and of no pairs."""
        assert self.languages
        if self.glossaries:
            index = self._indexes.index("glossary", self._folder, _load_glossary)
            glossary = index.get(GlossaryJob(tuple(self.glossaries), self.languages), glossary_signature)
            warnings += index.warnings
        else:
            glossary = Glossary.of(glossary_arrays([], self.languages), ())
        # An earlier memory's analyzers are kept, with the words that they have read.
        earlier = self._snapshot or Memory.of((), glossary, self.languages, self._settings.root())
        no_pairs = Shard.of(Assembler((earlier.source, earlier.target)).finish(), ())
        return replace(earlier, glossary=glossary, shards=(no_pairs,), provisional=False)

    @property
    def _training(self) -> ManagedIndex[TrainedIndex]:
        return self._indexes.index("memory", self._folder, _load_trained)

    def _fill(
        self,
        empty: Memory,
        inputs: list[Input],
        current: list[tuple[Input, Document | None]],
        signature: str,
        warnings: list[str],
    ) -> Outcome:
        """Makes the memory from the last training and the changes since, and has it trained again if that is due."""
        is_first = not self._is_serving()
        is_eager = self._policy is IndexingPolicy.EAGER
        trained = self._training.latest()
        if trained is None:
            if failure := self._train(empty, inputs, signature, with_preview=is_eager and is_first):
                raise failure
            return Outcome.PENDING

        update = changes.update(trained, current, (empty.source, empty.target))
        # Training reads the saved files.
        is_due = trained.signature != signature and (update.training_is_due or self._policy is IndexingPolicy.THOROUGH)
        failure = self._train(empty, inputs, signature, with_preview=False) if is_due else None
        is_pending = is_first and is_due and failure is None
        refined = None if is_pending else self._refined(trained, update.shards, empty.languages, warnings)
        warnings += update.warnings
        if failure:
            warnings.append(str(failure))

        memory = replace(empty, shards=refined or update.shards)
        if is_first and refined is None:
            if is_eager:
                self._snapshot = memory
            return Outcome.PENDING
        if is_first and not (len(memory) or len(memory.glossary) or self._settings.has_corpora()):
            self._snapshot = None
            raise choosing.nothing_translated(inputs, warnings)
        self._snapshot = memory
        return Outcome.CONCLUDED

    def _train(self, empty: Memory, inputs: list[Input], signature: str, with_preview: bool) -> TranspotError | None:
        """Starts a training unless one is running. If these inputs have failed before, returns why."""

        def on_preview(preview: TrainedIndex | None) -> None:
            if preview:
                self._snapshot = replace(empty, shards=preview.shards, provisional=True)
            elif self._snapshot and self._snapshot.provisional:
                self._snapshot = None

        failure = self._training.failure(signature)
        if self._training.can_start(signature):
            job = MemoryJob(tuple(inputs), empty.languages, tuple(empty.glossary.pairs()), with_preview)
            self._training.start(job, signature, self._on_build_end, on_preview)
        return failure

    def _refined(
        self, trained: TrainedIndex, shards: tuple[Shard, ...], languages: Languages, warnings: list[str]
    ) -> tuple[Shard, ...] | None:
        """Returns the shards with the encoder's links if there can be any, or None while those are being built."""
        model = self._settings.encoder
        if not (model and any(map(len, trained.shards))):
            return shards
        paths = tuple(shard.path for shard in trained.shards if shard.path)
        index = self._indexes.derived(f"links {model}", paths[0])
        if links := index.latest():
            # An overlay of new pairs, which follows the trained shards, stays as it is.
            return (*map(with_refined_links, shards, links), *shards[len(links) :])
        if failure := index.failure():
            warnings.append(str(failure))
            return shards
        index.start(RefineJob(paths, model, languages), on_end=self._on_build_end)
        return None

    def _on_build_end(self) -> None:
        if not self.stopped:
            cache_folders.prune()
        self._builds_ended += 1
        self.wake()


def _signature(inputs: Sequence[Input]) -> str:
    return cache_folders.digest([file.signature() for file in inputs])


def _load_glossary(stored: StoredIndex) -> Glossary:
    return Glossary.of(stored.arrays[0], stored.manifest["files"])


def _load_trained(stored: StoredIndex) -> TrainedIndex:
    """Loads a trained index, or a preview of one, which has no records."""
    files = tuple(stored.manifest["files"])
    shards = tuple(Shard.of(arrays, files, path) for arrays, path in zip(stored.arrays, stored.paths, strict=True))
    records = tuple(map(FileRecord.unpacked, stored.manifest.get("records", ())))
    return TrainedIndex(stored.signature, shards, records)
