"""The stored index of two corpora, in one direction."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from transpot.assist.comparable.candidates import Candidates
from transpot.assist.comparable.corpus import Corpus
from transpot.assist.comparable.term_links import TermLinks
from transpot.assist.comparable.vectors import Space, Vectors, incidence, unpacked
from transpot.assist.comparable.word_names import Naming
from transpot.base.arrays import Array
from transpot.index.encoder.model import Encoder
from transpot.index.store import named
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
        # Rows of this side's name and the other's: all, and those that are not drawn from longer terms.
        self.seeds = arrays["seeds"]
        self.whole_seeds = arrays["whole_seeds"]
        # By name: see `Space`.
        self.parts = arrays["parts"]
        # By name: its parts, or 1.
        self.part_counts = np.count_nonzero(self.parts, axis=1).clip(1).astype(np.float32)
        # By candidate. Its pieces are its words, or the parts of those that have any.
        self.counts = self.candidates.counts().astype(np.float32)
        self.lengths = self.candidates.lengths()
        self.piece_counts = (self.part_counts[self.candidates.words] * (self.candidates.words > 0)).sum(1)
        self.hubness = arrays["hubness"]
        self.habits = named(arrays, "habits")
        self.class_places = arrays["class_places"]
        # See `word_classes`.
        self.classes = named(arrays, "classes")
        # What the known terms say of this side's names and very words, and how many words their translations have.
        self.name_links = TermLinks(named(arrays, "name_links"))
        self.word_links = TermLinks(named(arrays, "word_links"))
        self.term_lengths = arrays["term_lengths"]
        self.naming = Naming(self.corpus.side, analyzer)
        self._arrays = arrays
        # Of the single words.
        self.wordings = Strings.named(arrays, "wordings")

    @cached_property
    def spellings(self) -> list[str]:
        """Of the single words, and where there are no spaces, of the candidates of two."""
        return Strings.named(self._arrays, "spellings").all()

    @cached_property
    def consonants(self) -> list[str]:
        """Of the same."""
        return Strings.named(self._arrays, "consonants").all()

    @cached_property
    def vectors(self) -> Vectors:
        """By seed and candidate."""
        return unpacked(named(self._arrays, "vectors"), len(self.candidates))

    @cached_property
    def space(self) -> Space:
        return Space(self.corpus, self.parts, self.seeds[:, 0], self.seeds[:, 1])

    @cached_property
    def seed_sentences(self) -> Vectors:
        """By seed and sentence."""
        return unpacked(named(self._arrays, "sentences"), len(self.file))

    @cached_property
    def sentence_seeds(self) -> Vectors:
        return self.seed_sentences.T.tocsr()

    @cached_property
    def sentence_candidates(self) -> Vectors:
        """1 where a sentence holds a candidate."""
        sentences = self.corpus.sentences(self.candidates.first)
        return incidence(sentences, self.candidates.owners(), (len(self.file), len(self.candidates)))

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
