"""Splits Chinese words by the impurity of their translation (Bai, Chen and Chang 2008, section 5)."""

import numpy as np

from transpot.base.arrays import Array
from transpot.index.links import FULL_WEIGHT, LONGEST_ALIGNED, WEIGHT_BITS
from transpot.index.shard import Shard
from transpot.spotting.published.models import Words
from transpot.spotting.published.tables import dense, model1

THRESHOLD = 0.3


def impurity(probabilities: Array) -> float:
    """Of a word whose character c arises from foreign word e with `probabilities[c, e]`."""
    fractions = probabilities.sum(0) / probabilities.sum()
    return float(-fractions @ np.log2(fractions))


def splits(probabilities: Array) -> list[int]:
    """Section 5.3: the characters before which a word is broken, each time where the information gain is highest."""
    if len(probabilities) < 2:
        return []
    whole = impurity(probabilities)
    if whole <= THRESHOLD:
        return []
    gain, at = max(
        (whole - impurity(probabilities[:at]) / 2 - impurity(probabilities[at:]) / 2, at)
        for at in range(1, len(probabilities))
    )
    if gain <= 1e-9:
        return []
    return [*splits(probabilities[:at]), at, *(at + later for later in splits(probabilities[at:]))]


def cuts(shard: Shard, words: Words, foreign: Words) -> list[int]:
    """Positions in the shard's source, which is Chinese. Only words that several foreign words link to are tried."""
    side, other = shard.source, shard.target
    characters = side.form_key[side.tokens]
    starts = side.starts.astype(np.int64)
    table = model1(foreign.numbers, foreign.starts, characters, starts)
    linked = np.flatnonzero(other.links[:, 0] & FULL_WEIGHT > FULL_WEIGHT // 3)
    partners = words.places(starts[other.pairs_at(linked)] + (other.links[linked, 0] >> WEIGHT_BITS))
    places = np.flatnonzero(np.bincount(partners) > 1)
    first = words.positions(places)
    last = words.positions(places + 1)
    result = []
    for start, end, pair in zip(first.tolist(), last.tolist(), side.pairs_at(first).tolist(), strict=True):
        if 1 < end - start <= LONGEST_ALIGNED:
            result += [start + at for at in splits(dense(table, foreign.segment(pair), characters[start:end])[:, :-1])]
    return result
