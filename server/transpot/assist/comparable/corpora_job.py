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
            size = int((corpus.kinds != PUNCTUATION).sum())
            codes = (analyzers[n].language, analyzers[1 - n].language)
            warnings += corpus_reading.doubts(corpus.side, size, SIDES[n], *codes) if self.paths[n] else ()
        report(Progress("Comparing the corpora", 0.5))
        for side_arrays, more in zip(
            arrays, _compared(corpora, seeds.known(self.terms, corpora, analyzers)), strict=True
        ):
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
        return BuildResult(
            paths, {"files": [list(map(str, side_paths)) for side_paths in self.paths], "warnings": warnings}
        )


def _compared(corpora: Sequence[Corpus], known: Array) -> list[dict[str, Array]]:
    candidates = [Candidates.of(corpus) for corpus in corpora]
    words = [np.flatnonzero(of_side.lengths() == 1) for of_side in candidates]
    wordings = [
        [of_side.wording(corpus, n) for n in singles.tolist()]
        for of_side, corpus, singles in zip(candidates, corpora, words, strict=True)
    ]
    spellings = [list(map(seeds.spelling, texts)) for texts in wordings]
    names = [of_side.words[singles, 0] for of_side, singles in zip(candidates, words, strict=True)]
    counts = [of_side.counts()[singles] for of_side, singles in zip(candidates, words, strict=True)]
    guessed = set(map(tuple, seeds.alike(names, spellings, counts).tolist())) - set(map(tuple, known.tolist()))
    pairs = np.vstack([known, np.array(sorted(guessed), np.int64).reshape(-1, 2)])

    def vectors_of(n: int) -> vectors.Vectors:
        of_side = candidates[n]
        corpus = corpora[n]
        rows = candidates[n].owners()
        together = vectors.contexts(
            corpus, rows, of_side.first, of_side.first + of_side.lengths()[rows] - 1, len(of_side)
        )
        return vectors.unit(vectors.ppmi(together, corpus.counts) @ vectors.projection(pairs, n, len(corpus.names)))

    with ThreadPoolExecutor(2) as pool:
        both = list(pool.map(vectors_of, (0, 1)))
        hubness = list(pool.map(lambda n: vectors.hubness(both[n], both[1 - n], candidates[1 - n].counts()), (0, 1)))
    result = []
    for n, of_side in enumerate(candidates):
        by_seed = both[n].T.tocsr()
        arrays = {f"candidate_{name}": values for name, values in vars(of_side).items()}
        arrays |= {f"vectors_{name}": getattr(by_seed, name) for name in ("data", "indices", "indptr")}
        for name, strings in (("wordings", Strings.of(wordings[n])), ("spellings", Strings.of(spellings[n]))):
            arrays |= {name: strings.data, f"{name}_bounds": strings.bounds}
        result.append(
            arrays
            | {
                "seeds": pairs[:, ::-1] if n else pairs,
                "known": np.array([len(known)]),
                "hubness": hubness[n],
                "habits": of_side.habits(corpora[n]),
            }
        )
    return result
