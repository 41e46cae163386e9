"""Finds short segments that are spelled like a text, though they may share no word with it.

A signature has 128 bits, one set for each pair of neighbouring letters in the segment's words.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from operator import or_

import numpy as np

from transpot.base.arrays import Array, offsets, ranges, top
from transpot.index.side import Side

# Longer segments set too many bits, and are found by their words.
LONGEST = 64
_BATCH = 50_000


def _signature(word: str) -> int:
    bits = 0
    previous = 32
    for letter in map(ord, word + " "):
        bits |= 1 << (previous * 0x9E3779B1 + letter) * 0x85EBCA6B % 2**32 // 2**25
        previous = letter
    return bits


def _halves(signatures: Iterable[int]) -> Array:
    return np.array([(bits % 2**64, bits >> 64) for bits in signatures], np.uint64).reshape(-1, 2)


def of_short_segments(side: Mapping[str, Array], words: Sequence[str]) -> dict[str, Array]:
    """The short pairs by length, where each length starts among them, and their signatures."""
    characters = side["characters"]
    starts = side["starts"].astype(np.int64)
    pairs = np.flatnonzero(characters <= LONGEST)
    pairs = pairs[np.argsort(characters[pairs], kind="stable")]
    by_form = _halves(0 if not n else _signature(word[:LONGEST]) for n, word in enumerate(words))[side["form_word"]]
    signatures = np.zeros((2, len(pairs)), np.uint64)
    for at in range(0, len(pairs), _BATCH):
        batch = pairs[at : at + _BATCH]
        lengths = starts[batch + 1] - starts[batch]
        bits = by_form[side["tokens"][ranges(starts[batch], lengths)]]
        signatures[:, at : at + _BATCH] = np.bitwise_or.reduceat(bits, offsets(lengths)[:-1]).T
    bounds = offsets(np.bincount(characters[pairs], minlength=LONGEST + 1))
    return {"short_pairs": pairs.astype(np.uint32), "short_bounds": bounds, "signatures": signatures}


def nearest(side: Side, words: Sequence[str], lengths: range, most: int) -> Array:
    """Of the short pairs whose length is in `lengths`, those with the signatures most like these words'."""
    start = side.short_bounds[min(lengths.start, LONGEST + 1)]
    stop = side.short_bounds[min(lengths.stop, LONGEST + 1)]
    wanted = _halves([reduce(or_, map(_signature, words), 0)])[0]
    low, high = side.signatures[:, start:stop]
    differing = np.bitwise_count(low ^ wanted[0]) + np.bitwise_count(high ^ wanted[1])
    # Counting finds the cut much faster than sorting does.
    cut = np.cumsum(np.bincount(differing)).searchsorted(most)
    near = np.flatnonzero(differing <= cut)
    result: Array = side.short_pairs[start + near[top(-differing[near].astype(np.int16), most)]]
    return result.astype(np.int64)
