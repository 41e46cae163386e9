"""The Word Relation Matrix as published (Fung and McKeown 1997)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from transpot.assist.comparable.corpus import PUNCTUATION, Corpus
from transpot.assist.comparable.corpus_pair import CorpusPair, IndexedCorpus
from transpot.assist.comparable.vectors import incidence
from transpot.base.arrays import Array
from transpot.text.analyzer import Reading

# Section 7 keeps seeds that occur 100 to 10,000 times in about seven million words. These are those shares.
_RAREST = 100 / 7e6
_COMMONEST = 10_000 / 7e6
# In a small corpus, the band is no lower than these counts.
_LEAST = 2
_MOST = 50
# Section 8: the segment is the largest that the median seed does not fill more often than this.
_CROWDED = 0.02
SEGMENTS = ("paragraph", "sentence", "clause")


def weighted_mutual_information(together: Array, one: Array, other: Array, segments: int) -> Array:
    """Section 8, from the numbers of segments that hold both words, and each."""
    result: Array = together / segments * np.log2(together * segments / (one * other))
    return result


def cosine(vectors: sparse.csr_array, query: Array) -> Array:
    """Section 9."""
    norms = np.sqrt((vectors * vectors).sum(axis=1)) * np.linalg.norm(query)
    result: Array = vectors @ query / np.maximum(norms, 1e-30)
    return result


def euclidean(vectors: sparse.csr_array, query: Array) -> Array:
    """Section 9."""
    result: Array = np.sqrt(np.maximum((vectors * vectors).sum(axis=1) - 2 * (vectors @ query) + query @ query, 0))
    return result


def selected(seeds: Array, corpus: Corpus) -> Array:
    """Section 7: the seeds whose source word is of middle frequency. A word keeps all its translations."""
    counts = corpus.counts[seeds[:, 0]]
    size = len(corpus.words)
    return seeds[(counts >= max(_RAREST * size, _LEAST)) & (counts <= max(_COMMONEST * size, _MOST))]


def _segments(corpus: Corpus, kind: str) -> Array:
    """By index in the stream: its segment's number."""
    places = corpus.stream.places
    if kind == "paragraph":
        numbers = corpus.stream.paragraphs
    elif kind == "sentence":
        numbers = corpus.sentences(np.arange(len(places)))
    else:
        numbers = np.cumsum(corpus.kinds == PUNCTUATION)[places]
    return np.cumsum(np.diff(numbers, prepend=numbers[:1]) > 0)


class _Relations:
    """One corpus, in which a dimension stands for any of its names."""

    def __init__(self, indexed: IndexedCorpus, names: Array, dimensions: Array, kind: str) -> None:
        corpus = indexed.corpus
        self._segments = _segments(corpus, kind)
        self._count = int(self._segments.max(initial=0)) + 1
        words = incidence(self._segments, corpus.stream.words, (self._count, len(corpus.names)))
        self._seeds = (words @ incidence(names, dimensions, (len(corpus.names), dimensions.max(initial=0) + 1))).sign()

    def vectors(self, rows: Array, indexes: Array, count: int) -> sparse.csr_array:
        held = incidence(rows, self._segments[indexes], (count, self._count))
        result = held @ self._seeds
        row_counts = np.repeat(held.sum(axis=1), np.diff(result.indptr))
        seeds = self._seeds.sum(axis=0)[result.indices]
        result.data = weighted_mutual_information(result.data, row_counts, seeds, self._count)
        return result


@dataclass(frozen=True)
class Worm:
    corpora: CorpusPair
    segment: str
    # A seed of each dimension.
    seeds: Array
    source: _Relations
    targets: sparse.csr_array

    @classmethod
    def of(cls, corpora: CorpusPair) -> "Worm":
        corpus = corpora.source.corpus
        candidates = corpora.target.candidates
        seeds = selected(corpora.source.whole_seeds, corpus)
        usual = np.median(corpus.counts[seeds[:, 0]]) if len(seeds) else 0
        sizes = {kind: _segments(corpus, kind).max(initial=0) + 1 for kind in SEGMENTS}
        segment = next((kind for kind in SEGMENTS if usual <= _CROWDED * sizes[kind]), SEGMENTS[-1])
        _, examples, dimensions = np.unique(seeds[:, 0], return_index=True, return_inverse=True)
        source, target = (
            _Relations(indexed, names, dimensions, segment)
            for indexed, names in zip((corpora.source, corpora.target), seeds.T, strict=True)
        )
        return cls(
            corpora,
            segment,
            seeds[examples],
            source,
            target.vectors(candidates.owners(), candidates.first, len(candidates)),
        )

    def vector(self, query: Sequence[Reading]) -> Array:
        corpus = self.corpora.source.corpus
        indexes = corpus.indexes(corpus.positions(query))
        indexes = indexes[indexes < len(corpus.stream.words)]
        result: Array = self.source.vectors(0 * indexes, indexes, 1).toarray()[0]
        return result

    def scores(self, vector: Array, matching: str = "") -> Array:
        """By candidate, from 0 to 1. As in section 10, frequent seeds and so short segments call for Euclid."""
        if (matching or ("euclidean" if self.segment == "clause" else "cosine")) == "cosine":
            return cosine(self.targets, vector).clip(0)
        length = np.linalg.norm(vector)
        result: Array = length / np.maximum(length + euclidean(self.targets, vector), 1e-30)
        return result
