"""Builds the index of two corpora."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from transpot.assist.comparable import corpus_reading, seeds, vectors
from transpot.assist.comparable.candidates import Candidates
from transpot.assist.comparable.corpus import PUNCTUATION, Corpus
from transpot.base.arrays import Array
from transpot.base.progress import Progress
from transpot.index import store
from transpot.index.building.job import BuildResult, Report
from transpot.index.shard import SIDES
from transpot.index.strings import Strings
from transpot.text.analyzer import analyzers_for
from transpot.text.languages import Languages

_FEW_SEEDS = 30


@dataclass(frozen=True)
class CorporaJob:
    paths: tuple[tuple[Path, ...], tuple[Path, ...]]
    languages: Languages
    # Term pairs from the glossary and the memory.
    terms: Sequence[tuple[str, str]]

    def run(self, stem: Path, report: Report) -> BuildResult:
        analyzers = analyzers_for(self.languages)
        warnings: list[str] = []
        done = 0

        def on_file() -> None:
            nonlocal done
            done += 1
            report(Progress("Reading the corpora", 0.5 * done / sum(map(len, self.paths))))

        arrays = [
            corpus_reading.corpus_arrays(self.paths[n], analyzers[n], analyzers[1 - n].language, warnings, on_file)
            for n in (0, 1)
        ]
        corpora = [Corpus.of(side_arrays) for side_arrays in arrays]
        for n, corpus in enumerate(corpora):
            if self.paths[n]:
                size = int((corpus.kinds != PUNCTUATION).sum())
                codes = analyzers[n].language, analyzers[1 - n].language
                warnings += corpus_reading.doubts(corpus.side, size, SIDES[n], *codes)
        report(Progress("Comparing the corpora", 0.5))
        known = seeds.known(self.terms, corpora, analyzers)
        for side_arrays, more in zip(arrays, _compared(corpora, known), strict=True):
            side_arrays |= more
        count = len(arrays[0]["seeds"])
        if all(self.paths) and count < _FEW_SEEDS:
            warnings.append(
                f"The corpora share only {count} known words, too few for good suggestions. "
                "Add a general dictionary with --glossary, or a memory."
            )
        paths = tuple(Path(f"{stem}.{side}.index") for side in SIDES)
        for path, side_arrays in zip(paths, arrays, strict=True):
            store.write(path, {}, side_arrays)
        files = [list(map(str, side_paths)) for side_paths in self.paths]
        return BuildResult(paths, {"files": files, "warnings": warnings})


class _Terms:
    """One corpus's candidates, and what is known of its single words."""

    def __init__(self, corpus: Corpus) -> None:
        self.corpus = corpus
        self.candidates = Candidates.of(corpus)
        words = np.flatnonzero(self.candidates.lengths() == 1)
        self.names = self.candidates.words[words, 0]
        self.counts = self.candidates.counts()[words]
        self.wordings = [self.candidates.wording(corpus, n) for n in words.tolist()]
        self.spellings = [seeds.spelling(wording) for wording in self.wordings]

    def context_vectors(self, pairs: Array, side: int) -> vectors.Vectors:
        """Over the seed pairs, of which this corpus is the given side."""
        candidates = self.candidates
        owners = candidates.owners()
        last = candidates.first + candidates.lengths()[owners] - 1
        together = vectors.contexts(self.corpus, owners, candidates.first, last, len(candidates))
        projection = vectors.projection(pairs, side, len(self.corpus.names))
        return vectors.unit(vectors.ppmi(together, self.corpus.counts) @ projection)

    def arrays(self, context_vectors: vectors.Vectors) -> dict[str, Array]:
        by_seed = context_vectors.T.tocsr()
        arrays = {f"candidate_{name}": values for name, values in vars(self.candidates).items()}
        arrays |= {f"vectors_{name}": getattr(by_seed, name) for name in ("data", "indices", "indptr")}
        for name, strings in (("wordings", Strings.of(self.wordings)), ("spellings", Strings.of(self.spellings))):
            arrays |= {name: strings.data, f"{name}_bounds": strings.bounds}
        return arrays


def _compared(corpora: Sequence[Corpus], known: Array) -> list[dict[str, Array]]:
    """Each side's arrays. The `known` seeds come first, then those that are spelled alike."""
    sides = [_Terms(corpus) for corpus in corpora]
    source, target = sides
    alike = seeds.alike(
        (source.names, target.names), (source.spellings, target.spellings), (source.counts, target.counts)
    )
    guessed = set(map(tuple, alike.tolist())) - set(map(tuple, known.tolist()))
    pairs = np.vstack([known, np.array(sorted(guessed), np.int64).reshape(-1, 2)])
    with ThreadPoolExecutor(2) as pool:
        both = list(pool.map(lambda n: sides[n].context_vectors(pairs, n), (0, 1)))
        hubness = list(
            pool.map(lambda n: vectors.hubness(both[n], both[1 - n], sides[1 - n].candidates.counts()), (0, 1))
        )
    result = []
    for n, side in enumerate(sides):
        arrays = side.arrays(both[n])
        arrays["seeds"] = pairs[:, ::-1] if n else pairs
        arrays["known"] = np.array([len(known)])
        arrays["hubness"] = hubness[n]
        arrays["habits"] = side.candidates.habits(side.corpus)
        result.append(arrays)
    return result
