"""What source keys are linked to, read off the stored links."""

from dataclasses import dataclass

import numpy as np

from transpot.base.arrays import Array, ranges
from transpot.index.links import FULL_WEIGHT, SLOTS, WEIGHT_BITS
from transpot.index.shard import Shard


@dataclass(frozen=True)
class Lexicon:
    """By entry: a place among the keys that were asked for, a target key, and their link's share of `seen`."""

    rows: Array
    keys: Array
    shares: Array
    # By key that was asked for: how many of its occurrences were read.
    seen: Array


def sampled(shard: Shard, keys: Array, most: int) -> Lexicon:
    """From up to `most` occurrences of each source key. A key may be -1."""
    source, target = shard.source, shard.target
    frequencies = np.where(keys > 0, source.frequencies(keys.clip(0)), 0)
    seen = np.minimum(frequencies, most)
    rows = np.repeat(np.arange(len(keys)), seen)
    steps = ranges(np.zeros(len(keys), np.int64), seen) * frequencies[rows] // seen[rows]
    positions = source.suffixes[source.key_bounds[keys[rows]] + steps]
    links = source.links.take(positions, axis=0).ravel()
    filled = np.flatnonzero(links)
    occurrences = filled // SLOTS
    partners = target.starts[source.pairs_at(positions)][occurrences] + (links[filled] >> WEIGHT_BITS)
    partner_keys = target.form_key[target.tokens[partners]]
    codes, entries = np.unique(rows[occurrences] << 32 | partner_keys, return_inverse=True)
    weights = np.bincount(entries, links[filled] & FULL_WEIGHT, len(codes)) / FULL_WEIGHT
    return Lexicon(codes >> 32, codes & 0xFFFFFFFF, weights / seen[codes >> 32], seen)


def reliable(shard: Shard, least_count: int, least_share: float) -> list[tuple[str, str]]:
    """The word pairs that are linked often, in both directions."""
    forward = _frequent_links(shard, least_count, least_share)
    backward = _frequent_links(shard.reversed(), least_count, least_share)
    both = sorted((source, target) for source, target in forward if (target, source) in backward)
    return [(shard.source.word_of(source), shard.target.word_of(target)) for source, target in both]


def _frequent_links(shard: Shard, least_count: int, least_share: float) -> set[tuple[int, int]]:
    keys = np.flatnonzero(np.diff(shard.source.key_bounds) >= least_count)
    lexicon = sampled(shard, keys, 40)
    kept = lexicon.shares >= least_share
    return set(zip(keys[lexicon.rows[kept]].tolist(), lexicon.keys[kept].tolist(), strict=True))
