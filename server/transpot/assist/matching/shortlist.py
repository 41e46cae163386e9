"""The few pairs worth comparing with a segment in full."""

import itertools
from collections.abc import Sequence

import numpy as np

from transpot.base.arrays import Array, top
from transpot.index.side import Side

_MOST_TOKENS = 300
# Enough to number the words and word pairs of that many tokens.
_PHRASE_BITS = 10
_PHRASE_MASK = 2**_PHRASE_BITS - 1


def sharing_words(side: Side, keys: Sequence[int], length: int, most: int, postings: int) -> Array:
    """The pairs that share the most with a segment of these keys and `length` characters, best first."""
    return of_like_length(side, *shared_weights(side, keys, postings), length, most)


def shared_weights(side: Side, keys: Sequence[int], postings: int) -> tuple[Array, Array]:
    """Pairs that hold some of a segment's words and word pairs, and for each the weight of those.

    About `postings` occurrences of the rarest are read. More is surer, and slower.
    """
    keys = [0, *keys[:_MOST_TOKENS], 0]
    phrases = {(key,) for key in keys if key > 0} | {both for both in itertools.pairwise(keys) if min(both) >= 0}
    by_rarity = sorted(((side.search(phrase), phrase) for phrase in phrases), key=lambda item: (len(item[0]), item[1]))
    # A hit is one number: a position, and in the low bits the phrase that stands there.
    hits: list[Array] = []
    weights = []
    read = 0
    for number, (suffixes, phrase) in enumerate(by_rarity):
        if read and read + len(suffixes) > postings:
            break
        positions = side.sample(suffixes, postings)
        if phrase[0] == 0:
            # A phrase that opens with the boundary belongs to the pair after it.
            positions += 1
        hits.append(positions << _PHRASE_BITS | number)
        weights.append(1 + np.log(1 + len(side.characters) / max(len(suffixes), 1)) / 4)
        read += len(suffixes)
    if not read:
        return np.zeros(0, np.int64), np.zeros(0)

    # Positions in order are quicker to place. Each then gives way to its pair, in which a phrase counts once.
    by_position = np.sort(np.concatenate(hits))
    hit_pairs = side.pairs_at(by_position >> _PHRASE_BITS)
    by_pair = np.sort(hit_pairs << _PHRASE_BITS | by_position & _PHRASE_MASK, kind="stable")
    distinct = by_pair[np.diff(by_pair, prepend=-1) > 0]
    firsts = np.flatnonzero(np.diff(distinct >> _PHRASE_BITS, prepend=-1))
    return distinct[firsts] >> _PHRASE_BITS, np.add.reduceat(np.take(weights, distinct & _PHRASE_MASK), firsts)


def of_like_length(side: Side, pairs: Array, shared: Array, length: int, most: int) -> Array:
    """The best of `shared_weights`, for a segment of `length` characters."""
    lengths = side.characters[pairs]
    likeness = shared * np.minimum(lengths, length) / np.maximum(lengths, length)
    best = top(likeness, most)
    result: Array = pairs[best[np.lexsort((best, -likeness[best]))]]
    return result
