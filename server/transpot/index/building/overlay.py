"""Makes a small shard at once and in this process, linking its words by what a trained shard has learned."""

from collections.abc import Sequence

import numpy as np

from transpot.base.arrays import Array, offsets, places_in, ranges
from transpot.files.formats.interface import Pair
from transpot.index import lexicon
from transpot.index.building.assembling import Assembler
from transpot.index.links import FULL_WEIGHT, SLOTS, WEIGHT_BITS
from transpot.index.shard import Shard
from transpot.index.side import Side
from transpot.text.analyzer import Analyzer, Trait

# A pair with a longer segment waits for the next training.
_LONGEST = 200
_OCCURRENCES = 20
# Evidence for any link, for one between two words that the trained shard lacks, and for having no link.
_ANY, _NOVEL, _UNLINKED = 0.001, 0.1, 0.02
_ROUNDS = 6


def small_shard(
    pairs: Sequence[tuple[Pair, int]], files: tuple[str, ...], trained: Shard, analyzers: Sequence[Analyzer]
) -> Shard:
    shard = Shard.of(Assembler(analyzers).add(pairs).finish(), files)
    every = np.arange(len(shard))
    (starts, lengths), (target_starts, target_lengths) = shard.source.extents(every), shard.target.extents(every)
    lengths = lengths * (np.maximum(lengths, target_lengths) <= _LONGEST)
    # A cell is a source token and a target token of one pair.
    sizes = lengths * target_lengths
    pair = np.repeat(every, sizes)
    i, j = np.divmod(ranges(0 * sizes, sizes), target_lengths[pair])
    at, to = starts[pair] + i, target_starts[pair] + j
    if not len(pair):
        return shard

    (forward, novel), (backward, target_novel) = (
        _learned(shard, trained, at, to),
        _learned(shard.reversed(), trained.reversed(), to, at),
    )
    evidence = (forward + backward) / 2 + _ANY + _NOVEL * novel * target_novel
    evidence += _word_hashes(shard.source)[at] == _word_hashes(shard.target)[to]
    evidence /= 1 + 4 * abs((i + 0.5) / lengths[pair] - (j + 0.5) / target_lengths[pair])
    # Words compete for partners: each side's totals are scaled towards one, in turn.
    free = np.ones(len(shard.target.tokens))
    for _ in range(_ROUNDS):
        source_free = 1 / (np.bincount(at, evidence * free[to], len(shard.source.tokens)) + _UNLINKED)
        free = 1 / (np.bincount(to, evidence * source_free[at], len(free)) + _UNLINKED)
    belief = evidence * source_free[at] * free[to]
    _keep_best(shard.source.links, at, j, belief)
    _keep_best(shard.target.links, to, i, belief)
    return shard


def _word_hashes(side: Side) -> Array:
    result: Array = np.array([hash(word) for word in side.words.all()])[side.form_word[side.tokens]]
    return result


def _learned(shard: Shard, trained: Shard, at: Array, to: Array) -> tuple[Array, Array]:
    """By cell: how often the trained shard links the source key to the target key, and how new the source key is."""
    keys, target_keys = (
        np.array([theirs.keys.find(key) for key in own.keys.all()])
        for own, theirs in ((shard.source, trained.source), (shard.target, trained.target))
    )
    known = lexicon.sampled(trained, keys, _OCCURRENCES)
    rows = shard.source.form_key[shard.source.tokens[at]].astype(np.int64)
    codes = rows << 32 | target_keys[shard.target.form_key[shard.target.tokens[to]]]
    shares = np.append(known.shares, 0)[places_in(known.rows << 32 | known.keys, codes)]
    content = shard.source.form_traits[shard.source.tokens[at]] & (Trait.FUNCTION | Trait.PUNCTUATION) == 0
    # Even a well-known word may have a translation that is new.
    return shares * (known.seen / (known.seen + 0.5))[rows], content * (0.1 + 1 / (1 + known.seen[rows]))


def _keep_best(links: Array, positions: Array, places: Array, belief: Array) -> None:
    weights = np.rint(belief * FULL_WEIGHT).clip(0, FULL_WEIGHT).astype(np.int64)
    order = np.flatnonzero(weights)
    order = order[np.lexsort((-weights[order], positions[order]))]
    slots = np.arange(len(order)) - offsets(np.bincount(positions[order]))[positions[order]]
    order, slots = order[slots < SLOTS], slots[slots < SLOTS]
    links[positions[order], slots] = places[order] << WEIGHT_BITS | weights[order]
