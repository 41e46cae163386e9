"""One pass of the aligner over a batch of pairs, both directions at once.

The directions are trained by agreement (Liang, Taskar and Klein 2006): both count the links that both believe.
A pair is aligned without its own counts, so that a rare word cannot vouch for itself and collect its neighbours.
"""

from typing import NamedTuple

import numpy as np

from transpot.base.arrays import Array
from transpot.index.alignment.counts import FrozenCounts, counts_of, kernel
from transpot.index.alignment.hmm import forward_backward
from transpot.index.links import FULL_WEIGHT, SLOTS, WEIGHT_BITS

# Mixes the product of two beliefs (0) with its root (1). The root keeps doubtful links alive for longer.
_SOFTNESS = 0.2
# How strongly Model 1 prefers links near the diagonal. It helps like word orders and harms unlike ones.
_DIAGONAL = 4.0
# Words that share more than this part of their letter pairs get up to one link as a gift.
_ALIKE = 0.45
# Model 1 counts below this are dropped. Lower costs memory.
_PRUNED = 0.01
# How much a word resists a second link. It stands in for a model of fertility.
_CROWDING = 6.0
# How much a link gains from the other direction's belief in the last pass.
_ECHO = 2.0


class SideModel(NamedTuple):
    """One side of the text, and the model of how its words arise from the other side's."""

    # Segment p has the words `units[starts[p] : starts[p + 1] - 1]`, and each of them has a row of `links`.
    units: Array
    starts: Array
    links: Array
    classes: Array
    # By word: its letter pairs as 128 bits and their number, the weight of all its links, its probability of
    # arising with no link, and how readily it takes links compared with the average word.
    spelling: Array
    linked: Array
    unlinked: Array
    propensity: Array
    # By class: see `forward_backward`.
    jumps: Array


@kernel
def _bits(value: int) -> int:
    value -= (value >> 1) & 0x5555555555555555
    value = (value & 0x3333333333333333) + ((value >> 2) & 0x3333333333333333)
    return (((value + (value >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56) & 0xFF


@kernel
def _first_places(units: Array) -> Array:
    first = np.empty(len(units), np.int64)
    for n in range(len(units)):
        at = 0
        while units[at] != units[n]:
            at += 1
        first[n] = at
    return first


@kernel
def _repeat(counts: Array, own_e: Array, first_e: Array, own_f: Array, first_f: Array) -> None:
    """Gives a word that comes again what it has in its first place."""
    for j in range(len(first_f)):
        if first_f[j] != j:
            own_f[j] = own_f[first_f[j]]
            for i in range(len(first_e)):
                counts[i, j] = counts[i, first_f[j]]
    for i in range(len(first_e)):
        if first_e[i] != i:
            own_e[i] = own_e[first_e[i]]
            for j in range(len(first_f)):
                counts[i, j] = counts[first_e[i], j]


@kernel
def _transposed(matrix: Array) -> Array:
    rows, columns = matrix.shape
    result = np.empty((columns, rows), np.float32)
    for row in range(rows):
        for column in range(columns):
            result[column, row] = matrix[row, column]
    return result


@kernel
def _add_likeness(evidence: Array, source_spelling: Array, es: Array, target_spelling: Array, fs: Array) -> None:
    """Raises what is below zero, and adds the gift of words that are spelled alike."""
    lows = np.empty(len(fs), np.int64)
    highs = np.empty(len(fs), np.int64)
    sizes = np.empty(len(fs), np.float32)
    for j in range(len(fs)):
        lows[j] = target_spelling[fs[j], 0]
        highs[j] = target_spelling[fs[j], 1]
        sizes[j] = target_spelling[fs[j], 2]
    zero = np.float32(0)
    least = np.float32(_ALIKE)
    for i in range(len(es)):
        low = source_spelling[es[i], 0]
        high = source_spelling[es[i], 1]
        size = np.float32(source_spelling[es[i], 2])
        for j in range(len(fs)):
            shared = np.float32(np.int32(2 * (_bits(low & lows[j]) + _bits(high & highs[j]))))
            gift = max(shared / (size + sizes[j]) - least, zero) / np.float32(1 - _ALIKE)
            evidence[i, j] = max(evidence[i, j], zero) + gift * gift


@kernel
def keep_best(posterior: Array, links: Array) -> None:
    """Packs each row's likeliest links."""
    for row in range(posterior.shape[0]):
        for slot in range(SLOTS):
            links[row, slot] = 0
        for place in range(posterior.shape[1]):
            if posterior[row, place] < np.float32(0.49 / FULL_WEIGHT):
                continue
            weight = min(int(posterior[row, place] * FULL_WEIGHT + 0.5), FULL_WEIGHT)
            if weight > links[row, SLOTS - 1] & FULL_WEIGHT:
                slot = SLOTS - 1
                while slot and weight > links[row, slot - 1] & FULL_WEIGHT:
                    links[row, slot] = links[row, slot - 1]
                    slot -= 1
                links[row, slot] = place << WEIGHT_BITS | weight


@kernel
def _agreed(source_links: Array, target_links: Array, agreed: Array, weights: Array) -> int:
    """Lists the links (i, j) that both directions hold, each weighed by their agreement."""
    count = 0
    for j in range(len(target_links)):
        for slot in range(SLOTS):
            weight = target_links[j, slot] & FULL_WEIGHT
            i = target_links[j, slot] >> WEIGHT_BITS
            for back in range(SLOTS if weight else 0):
                if source_links[i, back] and source_links[i, back] >> WEIGHT_BITS == j:
                    agreed[count, 0] = i
                    agreed[count, 1] = j
                    product = weight * (source_links[i, back] & FULL_WEIGHT) / FULL_WEIGHT**2
                    weights[count] = product + _SOFTNESS * (np.sqrt(product) - product)
                    count += 1
    return count


@kernel
def _recall(emission: Array, links: Array, other_links: Array, others: Array, propensity: Array) -> None:
    """Weighs emissions by the last pass: against words that others have taken, for links held the other way."""
    count, places = emission.shape
    load = np.ones(places, np.float32)
    room = np.empty(places, np.float32)
    for j in range(count):
        for slot in range(SLOTS):
            load[links[j, slot] >> WEIGHT_BITS] += _CROWDING * (links[j, slot] & FULL_WEIGHT) / FULL_WEIGHT
    for i in range(places):
        room[i] = propensity[others[i]] / load[i]
    for j in range(count):
        for i in range(places):
            emission[j, i] *= room[i]
        for slot in range(SLOTS):
            i = links[j, slot] >> WEIGHT_BITS
            emission[j, i] *= load[i] / (load[i] - _CROWDING * (links[j, slot] & FULL_WEIGHT) / FULL_WEIGHT)
    for i in range(places):
        for slot in range(SLOTS):
            link = other_links[i, slot]
            emission[link >> WEIGHT_BITS, i] *= 1 + _ECHO * (link & FULL_WEIGHT) / FULL_WEIGHT


@kernel
def _posterior(
    evidence: Array, pair_share: Array, model: SideModel, other: SideModel, pair: int, ordered: bool
) -> Array:
    """Link probabilities [j, i] for the words of `model`, by the HMM if `ordered`, else by Model 1.

    `evidence` holds the word pairs' counts, and is used up. `pair_share` is this pair's part of `other.linked`.
    """
    count, places = evidence.shape
    at = model.starts[pair]
    other_at = other.starts[pair]
    others = other.units[other_at : other_at + places]
    share = np.empty(places, np.float32)
    unlinked = np.empty(count, np.float32)
    novel = np.float32(1 / len(model.linked))
    for i in range(places):
        share[i] = 1 / (max(other.linked[others[i]] - pair_share[i], 0) + 1)
    for j in range(count):
        unlinked[j] = model.unlinked[model.units[at + j]]
        for i in range(places):
            evidence[j, i] = (evidence[j, i] + novel) * share[i]
    if ordered:
        _recall(evidence, model.links[at : at + count], other.links[other_at:], others, other.propensity)
        return forward_backward(evidence, unlinked, model.jumps, model.classes[at : at + count])
    for j in range(count):
        total = unlinked[j] * places
        for i in range(places):
            evidence[j, i] *= 2 / (1 + _DIAGONAL * abs((i + 0.5) / places - (j + 0.5) / count))
            total += evidence[j, i]
        for i in range(places):
            evidence[j, i] /= total
    return evidence


@kernel
def align(
    source: SideModel, target: SideModel, table: FrozenCounts, pairs: Array, ordered: bool, out: tuple[Array, Array]
) -> int:
    """Aligns pairs by a table of counts, writes new codes and counts to `out`, and returns how many there are."""
    out_codes, out_weights = out
    written = 0
    for pair in pairs:
        s = source.starts[pair]
        t = target.starts[pair]
        es = source.units[s : source.starts[pair + 1] - 1]
        fs = target.units[t : target.starts[pair + 1] - 1]
        source_links = source.links[s : s + len(es)]
        target_links = target.links[t : t + len(fs)]
        first_e = _first_places(es)
        first_f = _first_places(fs)
        agreed = np.empty((SLOTS * len(fs), 2), np.int64)
        weights = np.empty(SLOTS * len(fs), np.float32)
        backward = counts_of(table, es, fs)
        own_e = np.zeros(len(es), np.float32)
        own_f = np.zeros(len(fs), np.float32)
        for n in range(_agreed(source_links, target_links, agreed, weights)):
            i = first_e[agreed[n, 0]]
            j = first_f[agreed[n, 1]]
            backward[i, j] -= weights[n]
            own_e[i] += weights[n]
            own_f[j] += weights[n]
        _repeat(backward, own_e, first_e, own_f, first_f)
        _add_likeness(backward, source.spelling, es, target.spelling, fs)
        forward = _transposed(backward)
        forward = _posterior(forward, own_e, target, source, pair, ordered)
        backward = _posterior(backward, own_f, source, target, pair, ordered)
        if ordered:
            keep_best(forward, target_links)
            keep_best(backward, source_links)
            for n in range(_agreed(source_links, target_links, agreed, weights)):
                out_codes[written] = np.int64(es[agreed[n, 0]]) << 32 | fs[agreed[n, 1]]
                out_weights[written] = weights[n]
                written += 1
        else:
            for j in range(len(fs)):
                for i in range(len(es)):
                    out_codes[written] = np.int64(es[i]) << 32 | fs[j]
                    out_weights[written] = np.sqrt(forward[j, i] * backward[i, j])
                    written += out_weights[written] > _PRUNED
    return written
