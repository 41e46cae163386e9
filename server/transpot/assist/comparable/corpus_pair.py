"""The stored index of two corpora, in one direction."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from scipy import sparse

from transpot.assist.comparable import vectors
from transpot.assist.comparable.candidates import Candidates
from transpot.assist.comparable.corpus import Corpus
from transpot.base.arrays import Array
from transpot.index.encoder.model import Encoder
from transpot.index.strings import Strings
from transpot.text.analyzer import Analyzer


class IndexedCorpus:
    """One corpus, its candidates, and their vectors over the seeds."""

    def __init__(self, arrays: Mapping[str, Array], files: Sequence[str], analyzer: Analyzer, path: Path) -> None:
        self.corpus = Corpus.of(arrays)
        self.analyzer = analyzer
        self.files = files
        self.path = path
        # With an encoder: see `MeaningJob`.
        self.meanings: Mapping[str, Array] = {}
        # By sentence.
        self.file = arrays["file"]
        self.line = arrays["line"]
        self.candidates = Candidates(arrays["candidate_words"], arrays["candidate_bounds"], arrays["candidate_first"])
        # Rows of this side's name and the other's. The first `known` are from the glossary and the memory.
        self.seeds = arrays["seeds"]
        self.known = int(arrays["known"][0])
        self.hubness = arrays["hubness"]
        self.habits = arrays["habits"]
        self._arrays = arrays
        # Of the single words.
        self.wordings = Strings(arrays["wordings"], arrays["wordings_bounds"])

    @cached_property
    def spellings(self) -> list[str]:
        return Strings(self._arrays["spellings"], self._arrays["spellings_bounds"]).all()

    @cached_property
    def vectors(self) -> sparse.csr_array:
        """A row for each seed, and a column for each candidate."""
        tables = tuple(self._arrays[f"vectors_{name}"] for name in ("data", "indices", "indptr"))
        return sparse.csr_array(tables, (len(self.seeds), len(self.candidates)))

    @cached_property
    def projection(self) -> sparse.csr_array:
        return vectors.projection(self.seeds, 0, len(self.corpus.names))

    @cached_property
    def numbers(self) -> Array:
        """By name: its candidate, or one more than the last single word."""
        result = np.full(len(self.corpus.names), len(self.wordings))
        result[self.candidates.words[: len(self.wordings), 0]] = np.arange(len(self.wordings))
        return result

    def wording(self, candidate: int) -> str:
        is_word = candidate < len(self.wordings)
        return self.wordings[candidate] if is_word else self.candidates.wording(self.corpus, candidate)

    def word(self, name: int) -> str:
        number = int(self.numbers[name])
        if number < len(self.wordings):
            return self.wordings[number]
        side = self.corpus.side
        text = self.corpus.names[name]
        key = side.keys.find(text)
        return side.word_of(key) if key >= 0 else text


@dataclass(frozen=True)
class CorpusPair:
    source: IndexedCorpus
    target: IndexedCorpus
    # Files under this folder are named relative to it.
    root: Path
    encoder: Encoder | None = None

    def reversed(self) -> "CorpusPair":
        return CorpusPair(self.target, self.source, self.root, self.encoder)
