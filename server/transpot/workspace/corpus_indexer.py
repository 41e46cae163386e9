"""Keeps the corpora indexed and current, beside the memory and never in its way."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from transpot.assist.comparable.corpora_job import CorporaJob
from transpot.assist.comparable.corpus_pair import CorpusPair, IndexedCorpus
from transpot.assist.comparable.meanings import MeaningJob
from transpot.base.progress import Listener
from transpot.base.stamps import WatchedPaths
from transpot.errors import TranspotError
from transpot.files.core import archives
from transpot.files.discovery.listing import listed
from transpot.files.discovery.walking import Walker
from transpot.files.prose import readers
from transpot.index.encoder.model import Encoder
from transpot.index.memory import Memory
from transpot.settings import Settings
from transpot.text.analyzer import Analyzer
from transpot.text.languages import Languages
from transpot.workspace import cache_folders
from transpot.workspace.index_cache import StoredIndex
from transpot.workspace.indexer import Indexer, Outcome


class CorpusIndexer(Indexer[CorpusPair]):
    """Waits for the memory's indexer, since the seeds come from the memory."""

    first_stage = "Waiting for the memory"
    is_optional = True

    def __init__(self, settings: Settings, listener: Listener, memory_indexer: Indexer[Memory]) -> None:
        super().__init__(settings, listener)
        self._memory_indexer = memory_indexer
        self._paths = WatchedPaths()

    def _watched(self) -> WatchedPaths:
        return self._paths

    def _look(self, warnings: list[str]) -> Outcome:
        self._paths = WatchedPaths()
        self._memory_indexer.settled.wait()
        memory = self._memory_indexer.snapshot
        if memory is None:
            # Its own indexer has said why, or else is recovering and wakes this one afterwards.
            return Outcome.CONCLUDED if self._memory_indexer.error else Outcome.UNCHANGED
        settings = self._settings
        paths = self._documents(settings.source_corpus, warnings), self._documents(settings.target_corpus, warnings)
        terms = memory.known_pairs()
        signature = cache_folders.digest(*map(archives.signature, paths), terms)
        if signature == self._last_seen:
            return Outcome.UNCHANGED
        self._last_seen = signature

        self.languages = memory.languages
        load = partial(_load_corpora, (memory.source, memory.target), memory.root)
        index = self._indexes.index("corpora", self._folder, load)
        self._snapshot = index.get(CorporaJob(paths, memory.languages, terms), signature)
        if settings.encoder and all(paths):
            self._listener.changed()
            try:
                self._snapshot = self._with_encoder(self._snapshot, settings.encoder, memory.languages)
            except (TranspotError, OSError) as error:
                warnings.append(str(error))
        warnings += index.warnings
        if bool(settings.source_corpus) != bool(settings.target_corpus):
            warnings.append(
                "One corpus serves word sketches only. For suggestions, give both --source-corpus and --target-corpus."
            )
        return Outcome.CONCLUDED

    def _with_encoder(self, corpora: CorpusPair, model: str, languages: Languages) -> CorpusPair:
        job = MeaningJob((corpora.source.path, corpora.target.path), model, languages)
        index = self._indexes.derived(f"meanings {model}", corpora.source.path)
        corpora.source.meanings, corpora.target.meanings = index.get(job)
        # It is loaded here, so that a request waits only for its own few words.
        return replace(corpora, encoder=Encoder(model, (languages.source, languages.target), self._indexes.report))

    def _documents(self, given: Sequence[Path], warnings: list[str]) -> tuple[Path, ...]:
        files = listed(given, Walker(), warnings.append, self._paths, strict=self._snapshot is None)
        paths = tuple(dict.fromkeys(path for path, named in files if named or readers.is_document(path)))
        if given and not paths:
            raise TranspotError(f"{given[0]}: it holds no text, Markdown, HTML, DOCX or PDF file. Add some.")
        for path in paths:
            self._paths.add(archives.holder(path))
        return paths


def _load_corpora(analyzers: Sequence[Analyzer], root: Path, stored: StoredIndex) -> CorpusPair:
    source, target = map(IndexedCorpus, stored.arrays, stored.manifest["files"], analyzers, stored.paths)
    return CorpusPair(source, target, root)
