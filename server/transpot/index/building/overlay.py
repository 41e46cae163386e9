"""Makes a small shard at once and in this process, linking its words by what a trained shard has learned."""

from collections.abc import Sequence

import numpy as np

from transpot.base.arrays import Array, offsets, places_in, ranges
from transpot.index import lexicon
from transpot.index.analyses import Analyses
from transpot.index.building.analysing import borrowed
from transpot.index.building.assembling import Assembler
from transpot.index.links import FULL_WEIGHT, SLOTS, WEIGHT_BITS
from transpot.index.shard import Shard
from transpot.index.side import Side
from transpot.segment import Segment
from transpot.text.analyzer import Analyzer, Trait

# A pair with a longer segment waits for the next training.
_LONGEST = 200
_OCCURRENCES = 20
# Evidence for any link, for one between two words that the trained shard lacks, and for having no link.
_ANY = 0.001
_NOVEL = 0.1
_UNLINKED = 0.02
_ROUNDS = 6


def small_shard(
    pairs: Sequence[tuple[Segment, int]], files: tuple[str, ...], trained: Shard, analyzers: Sequence[Analyzer]
) -> Shard:
    shard = Shard.of(Assembler(analyzers).add(pairs).finish(), files)
    every = np.arange(len(shard))
    source_starts, source_lengths = shard.source.extents(every)
    target_starts, target_lengths = shard.target.extents(every)
    # A cell is a source token and a target token of one pair.
    is_short = np.maximum(source_lengths, target_lengths) <= _LONGEST
    sizes = np.where(is_short, source_lengths * target_lengths, 0)
    pair = np.repeat(every, sizes)
    if not len(pair):
        return shard
    source_places, target_places = np.divmod(ranges(np.zeros_like(sizes), sizes), target_lengths[pair])
    sources = source_starts[pair] + source_places
    targets = target_starts[pair] + target_places

    forward, source_novelty = _learned(shard, trained, sources, targets)
    backward, target_novelty = _learned(shard.reversed(), trained.reversed(), targets, sources)
    evidence = (forward + backward) / 2 + _ANY + _NOVEL * source_novelty * target_novelty
    evidence += _word_hashes(shard.source)[sources] == _word_hashes(shard.target)[targets]
    off_diagonal = abs((source_places + 0.5) / source_lengths[pair] - (target_places + 0.5) / target_lengths[pair])
    evidence /= 1 + 4 * off_diagonal

    # Words compete for partners: each side's totals are scaled towards one, in turn.
    target_scale = np.ones(len(shard.target.tokens))
    for _ in range(_ROUNDS):
        source_totals = np.bincount(sources, evidence * target_scale[targets], len(shard.source.tokens))
        source_scale = 1 / (source_totals + _UNLINKED)
        target_totals = np.bincount(targets, evidence * source_scale[sources], len(shard.target.tokens))
        target_scale = 1 / (target_totals + _UNLINKED)
    belief = evidence * source_scale[sources] * target_scale[targets]
    _keep_best(shard.source.links, sources, target_places, belief)
    _keep_best(shard.target.links, targets, source_places, belief)
    return shard


def with_analyses(shard: Shard, trained: Shard) -> Shard:
    """For one that look-ups will search."""
    shard.source.analyses = Analyses(borrowed(shard.source, trained.source))
    shard.target.analyses = Analyses(borrowed(shard.target, trained.target))
    return shard


def _word_hashes(side: Side) -> Array:
    result: Array = np.array([hash(word) for word in side.words.all()])[side.form_word[side.tokens]]
    return result


def _trained_keys(side: Side, trained: Side) -> Array:
    """By key of a side: its number in the trained one, or -1."""
    return np.array([trained.keys.find(key) for key in side.keys.all()])


def _learned(shard: Shard, trained: Shard, sources: Array, targets: Array) -> tuple[Array, Array]:
    """By cell: how often the trained shard links the source key to the target key, and how new the source key is."""
    known = lexicon.sampled(trained, _trained_keys(shard.source, trained.source), _OCCURRENCES)
    source_forms = shard.source.tokens[sources]
    rows = shard.source.form_key[source_forms].astype(np.int64)
    target_keys = _trained_keys(shard.target, trained.target)[shard.target.form_key[shard.target.tokens[targets]]]
    entries = places_in(known.rows << 32 | known.keys, rows << 32 | target_keys)
    shares = np.append(known.shares, 0)[entries]
    content = shard.source.form_traits[source_forms] & Trait.NO_CONTENT == 0
    # Even a well-known word may have a translation that is new.
    return shares * (known.seen / (known.seen + 0.5))[rows], content * (0.1 + 1 / (1 + known.seen[rows]))


def _keep_best(links: Array, positions: Array, places: Array, belief: Array) -> None:
    weights = np.rint(belief * FULL_WEIGHT).clip(0, FULL_WEIGHT).astype(np.int64)
    order = np.flatnonzero(weights)
    order = order[np.lexsort((-weights[order], positions[order]))]
    slots = np.arange(len(order)) - offsets(np.bincount(positions[order]))[positions[order]]
    order = order[slots < SLOTS]
    slots = slots[slots < SLOTS]
    links[positions[order], slots] = places[order] << WEIGHT_BITS | weights[order]
