"""A shard as words, and the models that the published methods read."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from transpot.base.arrays import Array, evenly, ranges
from transpot.index.alignment.views import view
from transpot.index.links import FULL_WEIGHT, SLOTS, WEIGHT_BITS
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.index.side import Side
from transpot.spotting.published.tables import Table, model1
from transpot.text.analyzer import Analyzer

# Distances are counted up to this many words, in this many pairs.
_REACH = 20
_DISTANCE_PAIRS = 20_000
_BATCH_PAIRS = 50_000


class Words:
    """One side as stems, and as dictionary words where its script has no spaces. A *place* counts these."""

    def __init__(self, side: Side, analyzer: Analyzer) -> None:
        units = view(side, analyzer, fine=False)
        self.numbers = units.units
        self.starts = units.starts
        self.counts = units.counts
        self._tokens = units.tokens

    def segment(self, pair: int) -> Array:
        return self.numbers[self.starts[pair] : self.starts[pair + 1] - 1]

    def positions(self, places: Array) -> Array:
        """Of each word's first token."""
        return self._tokens[places] if len(self._tokens) else places

    def places(self, positions: Array) -> Array:
        return self._tokens.searchsorted(positions, "right") - 1 if len(self._tokens) else positions

    def pairs_holding(self, words: frozenset[int]) -> int:
        """How many segments have all these words."""
        order, bounds = self._postings
        rarest, *others = sorted((order[bounds[word] : bounds[word + 1]] for word in words), key=len)
        for pairs in others:
            rarest = rarest[pairs.take(pairs.searchsorted(rarest), mode="clip") == rarest]
        return int(np.count_nonzero(np.diff(rarest, prepend=-1)))

    @cached_property
    def _postings(self) -> tuple[Array, Array]:
        pairs = np.repeat(np.arange(len(self.starts) - 1, dtype=np.int32), np.diff(self.starts))
        numbers = self.numbers[1:]
        return pairs[np.argsort(numbers, kind="stable")], np.append(0, np.cumsum(np.bincount(numbers)))


@dataclass(frozen=True)
class Distortion:
    """Weights of distances from -`_REACH` to `_REACH`, and the probability that a word has no link."""

    from_diagonal: Array
    from_last: Array
    null: float

    def alignment(self, count: int, places: int) -> Array:
        """IBM Model 2's p(i | j, m, n) as a matrix [j, i], with a last column for NULL."""
        distances = np.arange(places) - _diagonal(np.arange(count), count, places)[:, None]
        return np.column_stack([self._shared(self.from_diagonal, distances), np.full(count, self.null)])

    def transitions(self, places: int) -> Array:
        """The HMM's p(i | i', n) as a matrix [i', i], with a last row for the start."""
        return self._shared(self.from_last, np.arange(places) - np.append(np.arange(places), -1)[:, None])

    def _shared(self, weights: Array, distances: Array) -> Array:
        chosen = weights[distances.clip(-_REACH, _REACH) + _REACH]
        result: Array = chosen * ((1 - self.null) / chosen.sum(1, keepdims=True))
        return result


def _diagonal(j: Array, count: Array | int, places: Array | int) -> Array:
    return ((j + 0.5) * places / count).astype(np.int64)


class Models:
    """How a shard's target words arise from its source words."""

    def __init__(self, shard: Shard, source: Words, target: Words) -> None:
        self._part = shard
        self.source = source
        self.target = target

    @cached_property
    def model1(self) -> Table:
        return model1(self.source.numbers, self.source.starts, self.target.numbers, self.target.starts)

    @cached_property
    def lexical(self) -> Table:
        """Counted from the stored links. It stands in for TransSearch's table of IBM Model 4."""
        shape = len(self.source.counts), len(self.target.counts)
        counts = sparse.csr_array(shape)
        for first in range(0, len(self._part), _BATCH_PAIRS):
            pairs = np.arange(first, min(first + _BATCH_PAIRS, len(self._part)))
            for _, places, partners, weights in self._links(pairs, SLOTS):
                kept = weights > 0
                cells = self.source.numbers[partners[kept]], self.target.numbers[places[kept]]
                counts += sparse.csr_array((weights[kept], cells), shape)
        return Table.of(counts)

    @cached_property
    def distortion(self) -> Distortion:
        (pairs, places, partners, weights), null = self._links(evenly(np.arange(len(self._part)), _DISTANCE_PAIRS), 1)
        sure = (weights > 0.3) & (np.diff(places, prepend=-1) > 0)
        pairs = pairs[sure]
        places = places[sure]
        partners = partners[sure]
        count = np.diff(self.target.starts)[pairs] - 1
        length = np.diff(self.source.starts)[pairs] - 1
        diagonal = _diagonal(places - self.target.starts[pairs], count, length)
        distances = partners - self.source.starts[pairs] - diagonal, np.diff(partners)[np.diff(pairs) == 0]
        seen = [np.bincount(d[abs(d) <= _REACH] + _REACH, minlength=2 * _REACH + 1) + 1.0 for d in distances]
        return Distortion(seen[0], seen[1], float(np.clip(null[3].sum() / (len(np.unique(null[1])) + 1), 0.02, 0.3)))

    def _links(self, pairs: Array, slots: int) -> Iterator[tuple[Array, Array, Array, Array]]:
        """For each slot, then for NULL, by target token: its pair, its word's place, its partner's, and the weight."""
        source, target = self._part.source, self._part.target
        starts, lengths = target.extents(pairs)
        positions = ranges(starts, lengths)
        pair = np.repeat(pairs, lengths)
        places = self.target.places(positions)
        width = self.target.positions(places + 1) - self.target.positions(places)
        weights = (target.links[positions] & FULL_WEIGHT) / FULL_WEIGHT
        for slot in range(slots):
            partners = source.starts[pair].astype(np.int64) + (target.links[positions, slot] >> WEIGHT_BITS)
            yield pair, places, self.source.places(partners), weights[:, slot] / np.where(slots > 1, width, 1)
        yield pair, places, 0 * places, (1 - weights.sum(1)).clip(0) / width


def words_of(side: Side, analyzer: Analyzer) -> Words:
    return side.derived("words", lambda: Words(side, analyzer))


def models_of(memory: Memory, shard: Shard) -> tuple[Models, Models]:
    """In the shard's direction, and against it."""
    source = words_of(shard.source, memory.source)
    target = words_of(shard.target, memory.target)
    return (
        shard.source.derived("models", lambda: Models(shard, source, target)),
        shard.target.derived("models", lambda: Models(shard.reversed(), target, source)),
    )
