"""A language model of the target side, read off its suffix array."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from transpot.base.arrays import Array, places_in, top
from transpot.index.shard import Shard

LONGEST_CONTEXT = 3
# A context's followers are counted in a sample of this size. More is more exact, and slower.
_SAMPLE = 1000
_CONTEXTS_REMEMBERED = 2000
_LIKELIEST = 8


@dataclass(frozen=True)
class Followers:
    """The words seen after one context, in order. `counts` has a zero more, for all other words."""

    words: Array
    counts: Array
    total: int
    # By word: the form that it mostly had here.
    forms: Array
    likeliest: Array

    def counts_of(self, words: Array) -> Array:
        return self.counts[places_in(self.words, words)]


class Ngrams:
    def __init__(self, shard: Shard) -> None:
        self._shard = shard
        self._side = shard.target
        self.after = lru_cache(_CONTEXTS_REMEMBERED)(self._after)
        self._stretch = lru_cache(_CONTEXTS_REMEMBERED)(self._search)

    def _search(self, context: tuple[int, ...]) -> range:
        """The suffixes that start with the keys of these words."""
        side = self._side
        word = context[-1]
        shorter = self._stretch(context[:-1]) if len(context) > 1 else range(1)
        if not shorter or word >= len(side.words):
            return range(0)
        return side.narrow(shorter, len(context) - 1, int(side.form_key[side.word_form[word]]))

    def _after(self, context: tuple[int, ...]) -> Followers:
        side = self._side
        suffixes = self._stretch(context)
        if not suffixes:
            return _NONE
        positions = side.sample(suffixes, _SAMPLE)
        # A context that opens with the boundary belongs to the pair after it.
        shift = int(context[0] == 0)
        positions = self._shard.living_at(side, positions + shift) - shift
        for depth, word in enumerate(context):
            positions = positions[side.form_word[side.tokens[positions + depth]] == word]
        forms, counts = np.unique(side.tokens.take(positions + len(context), mode="clip"), return_counts=True)
        if not len(forms):
            return _NONE
        order = np.lexsort((-counts, side.form_word[forms]))
        words = side.form_word[forms[order]].astype(np.int64)
        firsts = np.flatnonzero(np.append(True, words[1:] != words[:-1]))
        sums = np.add.reduceat(counts[order], firsts)
        words = words[firsts]
        padded = np.append(sums, 0).astype(np.float32)
        return Followers(words, padded, len(positions), forms[order[firsts]], words[top(sums, _LIKELIEST)])


_NOTHING = np.zeros(0, np.int64)
_NONE = Followers(_NOTHING, np.zeros(1, np.float32), 0, _NOTHING, _NOTHING)
