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
        corpora = [Corpus.of(own) for own in arrays]
        for n, corpus in enumerate(corpora):
            size = int((corpus.kinds != PUNCTUATION).sum())
            codes = (analyzers[n].language, analyzers[1 - n].language)
            warnings += corpus_reading.doubts(corpus.side, size, SIDES[n], *codes) if self.paths[n] else ()
        report(Progress("Comparing the corpora", 0.5))
        for own, more in zip(arrays, _compared(corpora, seeds.known(self.terms, corpora, analyzers)), strict=True):
            own |= more
        count = len(arrays[0]["seeds"])
        if all(self.paths) and count < _FEW_SEEDS:
            warnings.append(
                f"The corpora share only {count} known words, too few for good suggestions. "
                "Add a general dictionary with --glossary, or a memory."
            )
        paths = tuple(Path(f"{stem}.{side}.index") for side in SIDES)
        for path, own in zip(paths, arrays, strict=True):
            store.write(path, {}, own)
        return BuildResult(paths, {"files": [list(map(str, own)) for own in self.paths], "warnings": warnings})


def _compared(corpora: Sequence[Corpus], known: Array) -> list[dict[str, Array]]:
    found = [Candidates.of(corpus) for corpus in corpora]
    words = [np.flatnonzero(own.lengths() == 1) for own in found]
    wordings = [
        [own.wording(corpus, n) for n in some.tolist()] for own, corpus, some in zip(found, corpora, words, strict=True)
    ]
    spellings = [list(map(seeds.spelling, own)) for own in wordings]
    names = [own.words[some, 0] for own, some in zip(found, words, strict=True)]
    counts = [own.counts()[some] for own, some in zip(found, words, strict=True)]
    guessed = set(map(tuple, seeds.alike(names, spellings, counts).tolist())) - set(map(tuple, known.tolist()))
    pairs = np.vstack([known, np.array(sorted(guessed), np.int64).reshape(-1, 2)])

    def vectors_of(n: int) -> vectors.Vectors:
        own = found[n]
        corpus = corpora[n]
        rows = found[n].owners()
        together = vectors.contexts(corpus, rows, own.first, own.first + own.lengths()[rows] - 1, len(own))
        return vectors.unit(vectors.ppmi(together, corpus.counts) @ vectors.projection(pairs, n, len(corpus.names)))

    with ThreadPoolExecutor(2) as pool:
        both = list(pool.map(vectors_of, (0, 1)))
        hubness = list(pool.map(lambda n: vectors.hubness(both[n], both[1 - n], found[1 - n].counts()), (0, 1)))
    result = []
    for n, own in enumerate(found):
        by_seed = both[n].T.tocsr()
        arrays = {f"candidate_{name}": values for name, values in vars(own).items()}
        arrays |= {f"vectors_{name}": getattr(by_seed, name) for name in ("data", "indices", "indptr")}
        for name, strings in (("wordings", Strings.of(wordings[n])), ("spellings", Strings.of(spellings[n]))):
            arrays |= {name: strings.data, f"{name}_bounds": strings.bounds}
        result.append(
            arrays
            | {
                "seeds": pairs[:, ::-1] if n else pairs,
                "known": np.array([len(known)]),
                "hubness": hubness[n],
                "habits": own.habits(corpora[n]),
            }
        )
    return result
