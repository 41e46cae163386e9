"""Reads, sorts, aligns and writes a memory. A large one is cut into shards, each aligned while the next is read."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import chain, islice, repeat
from pathlib import Path

from transpot.base.arrays import Array
from transpot.base.progress import Progress
from transpot.files.discovery.inputs import Input
from transpot.files.formats.interface import Pair
from transpot.index import store
from transpot.index.building.analysing import analysed
from transpot.index.building.assembling import Assembler
from transpot.index.building.job import BuildResult, Report
from transpot.index.building.records import FileRecord, recorded
from transpot.index.shard import Shard
from transpot.text.analyzer import Analyzer, analyzers_for
from transpot.text.languages import Languages

# The share of a build's time that reading takes, for the progress bar.
_READING = 0.25
_BATCH_PAIRS = 20_000
# A text with fewer tokens is aligned so soon that it is not worth showing before.
_EARLY_TOKENS = 1_000_000


@dataclass(frozen=True)
class MemoryJob:
    inputs: tuple[Input, ...]
    languages: Languages
    # Term pairs that guide the aligner.
    terms: tuple[tuple[str, str], ...] = ()
    # Whether to tell of shards as they become searchable.
    early: bool = False
    # Tokens in the first shard, the second, and each later one. Larger shards are searched faster, and cost memory.
    shard_tokens: tuple[int, ...] = (12_000_000, 36_000_000, 90_000_000)

    def run(self, stem: Path, report: Report) -> BuildResult:
        return _Build(self, stem, report).run()


class _Build:
    def __init__(self, job: MemoryJob, stem: Path, report: Report) -> None:
        self._job = job
        self._stem = stem
        self._report = report
        self._analyzers = analyzers_for(job.languages)
        self._bytes = sum(file.size() for file in job.inputs) + 1
        self._files = [str(file.path) for file in job.inputs]
        # Shares of the input.
        self._read = 0.0
        self._aligned = 0.0
        self._reading_stage = "Reading"
        self._paths: list[Path] = []

    def run(self) -> BuildResult:
        records: list[FileRecord] = []
        assemblers = self._shards(recorded(self._job.inputs, records, self._on_bytes))
        with ThreadPoolExecutor(1) as aligner:
            busy = aligner.submit(_compile)
            for number, assembler in enumerate(assemblers):
                if number == 0:
                    arrays = self._finish_first(assembler)
                    busy.result()
                else:
                    # Sorting beside aligning would hold two shards' worth of memory at their peaks.
                    busy.result()
                    arrays = assembler.finish()
                busy = aligner.submit(self._align, arrays, self._read)
                del arrays
            busy.result()
        manifest = {"files": self._files, "records": [record.packed() for record in records]}
        return BuildResult(tuple(self._paths), manifest)

    def _finish_first(self, assembler: Assembler) -> dict[str, Array]:
        """Its text can be searched while the aligner is still being compiled."""
        self._progress("Sorting")
        arrays = assembler.finish()
        self._preview("text", arrays)
        self._progress("Preparing the aligner")
        # Later shards are read while this one is aligned.
        self._reading_stage = "Aligning words"
        return arrays

    def _preview(self, name: str, arrays: dict[str, Array]) -> None:
        if self._job.early and len(arrays["source.tokens"]) * 2 > _EARLY_TOKENS:
            self._report(BuildResult((self._write(name, arrays),), {"files": self._files}))

    def _shards(self, pairs: Iterator[tuple[Pair, int]]) -> Iterator[Assembler]:
        batch = list(islice(pairs, _BATCH_PAIRS))
        for most in chain(self._job.shard_tokens, repeat(self._job.shard_tokens[-1])):
            assembler = Assembler(self._analyzers)
            # A last few pairs would align badly by themselves.
            while batch and (assembler.tokens() < most or len(batch) < _BATCH_PAIRS):
                assembler.add(batch)
                batch = list(islice(pairs, _BATCH_PAIRS))
            yield assembler
            if not batch:
                return

    def _align(self, arrays: dict[str, Array], end: float) -> None:
        from transpot.index.alignment.linking import link

        start = self._aligned
        shard = Shard.of(arrays, ())

        def advance(share: float) -> None:
            self._aligned = start + (end - start) * share
            self._progress("Aligning words")

        source_links, target_links = link((shard.source, shard.target), self._analyzers, advance, self._job.terms)
        arrays["source.links"] = source_links
        arrays["target.links"] = target_links
        if not self._paths:
            # Finding dictionary forms takes as long again, and nothing but the headings of a look-up needs them.
            self._preview("links", arrays)
        linked = Shard.of(arrays, ())
        for view, analyzer in zip((linked, linked.reversed()), self._analyzers, strict=True):
            arrays |= store.prefixed(analysed(view.source, view.target, analyzer), view.source.name)
        self._paths.append(self._write(str(len(self._paths)), arrays))
        arrays.clear()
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


def _compile() -> None:
    """Aligns one word, so that the kernels are compiled or loaded by the time the files are read."""
    from transpot.index.alignment.linking import link

    analyzers = [Analyzer("en")] * 2
    shard = Shard.of(Assembler(analyzers).add([(Pair("word", "word", 1), 0)]).finish(), ())
    link((shard.source, shard.target), analyzers, lambda share: None)
