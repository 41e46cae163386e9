"""How one side of the memory uses its words, for choosing their dictionary forms."""

from collections import Counter
from functools import lru_cache

import numpy as np

from transpot.index.side import Side
from transpot.text.analyzer import Analyzer, Trait

_SAMPLE = 200
_REMEMBERED = 10_000


class SideUsage:
    def __init__(self, side: Side, analyzer: Analyzer) -> None:
        self._side = side
        self._analyzer = analyzer
        self.count = lru_cache(_REMEMBERED)(self._count)

    @classmethod
    def of(cls, side: Side, analyzer: Analyzer) -> "SideUsage":
        return side.derived("usage", lambda: cls(side, analyzer))

    def words_before(self, word: str) -> Counter[str]:
        side = self._side
        phrase = [self._analyzer.read(" " + word)]
        positions = side.sample(side.find(phrase), _SAMPLE)
        positions = positions[side.are_exact(positions, phrase)]
        # One word that is no function word, as an adjective, is looked past.
        is_content = ~side.has(positions - 1, Trait.NO_CONTENT | Trait.NAME)
        before = side.form_word[side.tokens[positions - 1 - is_content]]
        return Counter({side.words[number]: count for number, count in Counter(before.tolist()).items()})

    def _count(self, text: str) -> int:
        side = self._side
        readings = self._analyzer.readings(text)
        if len(readings) != 1:
            starts = side.sample(side.find(readings), _SAMPLE)
            if self._analyzer.language == "ja":
                return len(starts)
            is_spaced = side.has(starts[:, None] + np.arange(len(readings)), Trait.SPACED)
            return int(np.count_nonzero(is_spaced[:, 0] & ~is_spaced[:, 1:].any(axis=1)))
        word = side.words.find(readings[0].word)
        return int(side.word_count[word]) if word >= 0 else 0
