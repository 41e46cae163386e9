"""Reads, sorts, aligns and writes a memory. A large one is cut into shards, each aligned while the next is read."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass
from itertools import chain, islice, repeat
from pathlib import Path
from typing import TypeAlias

from transpot.base.arrays import Array
from transpot.base.heap import give_back_memory
from transpot.base.progress import Progress
from transpot.files.discovery.inputs import Input
from transpot.index import store
from transpot.index.building.analysing import SideAnalyser
from transpot.index.building.assembling import Assembler
from transpot.index.building.job import BuildResult, Job, Report
from transpot.index.building.records import FileRecord, recorded
from transpot.index.shard import Shard
from transpot.segment import Segment
from transpot.text.analyzer import Analyzer, analyzers_for
from transpot.text.languages import Languages

# Pairs, each with its file's number.
_Batch: TypeAlias = list[tuple[Segment, int]]

# The share of a build's time that reading takes, for the progress bar.
_READING = 0.25
_BATCH_PAIRS = 20_000
# A text with fewer tokens is aligned so soon that it is not worth showing before.
_EARLY_TOKENS = 1_000_000
# A memory is large if its first batch is less than this share of it.
_LARGE_SHARE = 0.15


@dataclass(frozen=True)
class MemoryJob(Job):
    inputs: tuple[Input, ...]
    languages: Languages
    # Term pairs that guide the aligner.
    terms: tuple[tuple[str, str], ...] = ()
    # Whether to tell of shards as they become searchable.
    early: bool = False
    # Tokens in the first shard, the second, and each later one. Larger shards are searched faster, and cost memory.
    shard_tokens: tuple[int, ...] = (21_000_000, 36_000_000, 90_000_000)

    def run(self, stem: Path, report: Report) -> BuildResult:
        return _Build(self, stem, report).run()


class _Build:
    def __init__(self, job: MemoryJob, stem: Path, report: Report) -> None:
        self._job = job
        self._stem = stem
        self._report = report
        self._analyzers = analyzers_for(job.languages)
        self._analysers = [SideAnalyser(analyzer) for analyzer in self._analyzers]
        self._bytes = sum(file.size() for file in job.inputs) + 1
        self._files = [str(file.path) for file in job.inputs]
        # Shares of the input.
        self._read = 0.0
        self._aligned = 0.0
        self._reading_stage = "Reading"
        self._paths: list[Path] = []
        self._shows_a_sample = False

    def run(self) -> BuildResult:
        records: list[FileRecord] = []
        batches = _batches(recorded(self._job.inputs, records, self._on_bytes))
        with ThreadPoolExecutor(1) as aligner, ThreadPoolExecutor(1) as analyser:
            aligning = aligner.submit(_compile)
            analysing: list[Future[None]] = []
            if self._job.early:
                batches = self._with_a_sample_shown(batches, aligner)
            for number, assembler in enumerate(self._shards(batches)):
                if number == 0:
                    arrays = self._finish_first(assembler)
                    aligning.result()
                else:
                    # Sorting beside aligning would hold two shards' worth of memory at their peaks.
                    aligning.result()
                    for earlier in analysing[:-1]:
                        earlier.result()
                    give_back_memory()
                    # The shard before is still being analysed, which takes one core and its memory.
                    arrays = assembler.finish(threads=1)
                give_back_memory()
                aligning = aligner.submit(self._align, arrays, self._read)
                analysing.append(analyser.submit(self._analyse, arrays, aligning, self._read))
                del arrays
            for future in analysing:
                future.result()
        manifest = {"files": self._files, "records": [record.packed() for record in records]}
        return BuildResult(tuple(self._paths), manifest)

    def _shards(self, batches: Iterator[_Batch]) -> Iterator[Assembler]:
        batch = next(batches, [])
        is_large = self._is_large()
        for most in chain(self._job.shard_tokens, repeat(self._job.shard_tokens[-1])):
            assembler = Assembler(self._analyzers)
            # A last few pairs would align badly by themselves.
            while batch and (assembler.tokens() < most or len(batch) < _BATCH_PAIRS):
                assembler.add(batch, of_many=is_large)
                batch = next(batches, [])
            yield assembler
            if not batch:
                return

    def _is_large(self) -> bool:
        """It is asked when one batch has been read."""
        return self._read < _LARGE_SHARE

    def _with_a_sample_shown(self, batches: Iterator[_Batch], aligner: Executor) -> Iterator[_Batch]:
        """The first pairs of a large memory are indexed by themselves, and serve until its first shard is aligned."""
        first = next(batches, [])
        if self._is_large():
            arrays = Assembler(self._analyzers).add(first).finish()
            self._show("sample-text", arrays)
            self._shows_a_sample = True
            # Reading on would take Python's lock from the compiler and the aligner.
            aligner.submit(self._align_sample, arrays).result()
        return chain([first], batches)

    def _align_sample(self, arrays: dict[str, Array]) -> None:
        self._link(arrays, lambda share: None, words_only=True)
        self._show("sample", arrays)

    def _finish_first(self, assembler: Assembler) -> dict[str, Array]:
        """Its text can be searched while the aligner is still being compiled."""
        self._progress("Sorting")
        arrays = assembler.finish()
        if not self._shows_a_sample:
            self._preview("text", arrays)
        self._progress("Preparing the aligner")
        # Later shards are read while this one is aligned.
        self._reading_stage = "Aligning words"
        return arrays

    def _preview(self, name: str, arrays: dict[str, Array]) -> None:
        if self._job.early and len(arrays["source.tokens"]) * 2 > _EARLY_TOKENS:
            self._show(name, arrays)

    def _show(self, name: str, arrays: dict[str, Array]) -> None:
        self._report(BuildResult((self._write(name, arrays),), {"files": self._files}))

    def _align(self, arrays: dict[str, Array], end: float) -> None:
        start = self._aligned

        def advance(share: float) -> None:
            self._aligned = start + (end - start) * share
            self._progress("Aligning words")

        self._link(arrays, advance)

    def _link(self, arrays: dict[str, Array], advance: Callable[[float], None], words_only: bool = False) -> None:
        from transpot.index.alignment.linking import link

        shard = Shard.of(dict(arrays), ())
        links = link((shard.source, shard.target), self._analyzers, advance, self._job.terms, words_only)
        arrays["source.links"], arrays["target.links"] = links

    def _analyse(self, arrays: dict[str, Array], aligning: Future[None], end: float) -> None:
        """Also writes the shard. Only the first needs its links before, so the others are analysed while aligned."""
        if not self._paths:
            aligning.result()
            # Finding dictionary forms takes as long again, and nothing but the headings of a look-up needs them.
            self._preview("links", arrays)
        shard = Shard.of(dict(arrays), ())
        for view, analyser in zip((shard, shard.reversed()), self._analysers, strict=True):
            arrays |= store.prefixed(analyser.analysed(view.source, view.target), view.source.name)
        del shard, view
        aligning.result()
        self._paths.append(self._write(str(len(self._paths)), arrays))
        arrays.clear()
        give_back_memory()
        if self._job.early and end < 0.99:
            self._report(BuildResult(tuple(self._paths), {"files": self._files}))

    def _write(self, name: str, arrays: dict[str, Array]) -> Path:
        path = Path(f"{self._stem}.{name}.index")
        store.write(path, {}, arrays)
        return path

    def _on_bytes(self, count: int) -> None:
        self._read = min(self._read + count / self._bytes, 1)
        self._progress(self._reading_stage)

    def _progress(self, stage: str) -> None:
        self._report(Progress(stage, _READING * self._read + (1 - _READING) * self._aligned))


def _batches(pairs: Iterator[tuple[Segment, int]]) -> Iterator[_Batch]:
    while batch := list(islice(pairs, _BATCH_PAIRS)):
        yield batch


def _compile() -> None:
    """Aligns one word, so that the kernels are compiled or loaded by the time the files are read."""
    from transpot.index.alignment.linking import link

    analyzers = [Analyzer("en")] * 2
    shard = Shard.of(Assembler(analyzers).add([(Segment("word", "word", 1), 0)]).finish(), ())
    link((shard.source, shard.target), analyzers, lambda share: None)
