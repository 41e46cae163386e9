"""The few pairs worth comparing with a segment in full."""

import itertools
from collections.abc import Sequence

import numpy as np

from transpot.base.arrays import Array, evenly, top
from transpot.index.side import Side

_MOST_TOKENS = 300
# Enough to number the words and word pairs of that many tokens.
_PHRASE_BITS = 10


def sharing_words(side: Side, keys: Sequence[int], length: int, most: int, postings: int) -> Array:
    """The pairs that share the most with a segment of these keys and `length` characters, best first.

    About `postings` occurrences of its rarest words and word pairs are read. More is surer, and slower.
    """
    keys = [0, *keys[:_MOST_TOKENS], 0]
    phrases = {(key,) for key in keys if key > 0} | {both for both in itertools.pairwise(keys) if min(both) >= 0}
    by_rarity = sorted(((side.search(phrase), phrase) for phrase in phrases), key=lambda item: (len(item[0]), item[1]))
    hits: list[Array] = []
    weights = []
    read = 0
    for stretch, phrase in by_rarity:
        if read and read + len(stretch) > postings:
            break
        # A phrase that opens with the boundary belongs to the pair after it.
        positions = evenly(side.suffixes[stretch.start : stretch.stop], postings) + (phrase[0] == 0)
        hits.append(positions.astype(np.int64) << _PHRASE_BITS | len(hits))
        weights.append(1 + np.log(1 + len(side.characters) / max(len(stretch), 1)) / 4)
        read += len(stretch)
    if not read:
        return np.zeros(0, np.int64)
    # Positions in order are quicker to place.
    packed = np.sort(np.concatenate(hits))
    phrases_met = packed & (1 << _PHRASE_BITS) - 1
    packed = np.sort(side.pairs_at(packed >> _PHRASE_BITS) << _PHRASE_BITS | phrases_met, kind="stable")
    packed = packed[np.diff(packed, prepend=-1) > 0]
    firsts = np.flatnonzero(np.diff(packed >> _PHRASE_BITS, prepend=-1))
    pairs = packed[firsts] >> _PHRASE_BITS
    shared = np.add.reduceat(np.take(weights, packed & (1 << _PHRASE_BITS) - 1), firsts)
    lengths = side.characters[pairs]
    likeness = shared * np.minimum(lengths, length) / np.maximum(lengths, length)
    best = top(likeness, most)
    result: Array = pairs[best[np.lexsort((best, -likeness[best]))]]
    return result
