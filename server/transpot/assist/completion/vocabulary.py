"""Target words as numbers: those of the largest shard, then any others that one segment brings."""

from bisect import bisect_left

import numpy as np

from transpot.base.arrays import Array, top
from transpot.index.side import Side
from transpot.text.analyzer import Analyzer
from transpot.text.folding import unaccented

# The number of the boundary, which as a next word means that the target ends.
END = 0
# The commonest words that start with the typed letters are always considered.
_COMMONEST = 12


class Vocabulary:
    def __init__(self, side: Side, analyzer: Analyzer) -> None:
        self.side = side
        self.analyzer = analyzer
        self.known = len(side.words)
        self._numbers: dict[str, int] = {}
        # The first form seen of each word that `side` lacks.
        self._others: list[str] = []

    def number(self, form: str) -> int:
        word = self.analyzer.read(form).word
        if word not in self._numbers:
            number = self.side.words.find(word)
            if number < 0:
                number = self.known + len(self._others)
                self._others.append(form)
            self._numbers[word] = number
        return self._numbers[word]

    def numbers(self, side: Side, forms: Array) -> Array:
        """The words of any side's forms."""
        if side is self.side:
            return np.asarray(side.form_word[forms], np.int64)
        distinct, places = np.unique(forms, return_inverse=True)
        words = [self.number(side.forms[form]) if form else END for form in distinct.tolist()]
        return np.array(words, np.int64)[places]

    def form(self, number: int) -> str:
        """The word as it is usually written."""
        if number < self.known:
            return self.side.forms[self.side.word_form[number]]
        return self._others[number - self.known]

    def keys(self, numbers: Array) -> Array:
        """Each word's key, or for a word that the side lacks a number that no key has."""
        keys = self.side.form_key[self.side.word_form.take(numbers, mode="clip")]
        return np.where(numbers < self.known, keys, -numbers)

    def traits(self, numbers: Array) -> Array:
        traits: Array = self.side.form_traits[self.side.word_form.take(numbers, mode="clip")]
        for at in np.flatnonzero(numbers >= self.known).tolist():
            traits[at] = self.analyzer.read(self.form(numbers[at])).traits
        return traits

    def counts(self, numbers: Array) -> Array:
        return np.where(numbers < self.known, self.side.word_count.take(numbers, mode="clip"), 0)

    def starting(self, letters: str) -> "WordsWithPrefix":
        letters = unaccented(letters)
        side = self.side

        def place(text: str) -> int:
            return bisect_left(side.word_order, text, key=lambda word: unaccented(side.words[word]))

        words = (self.analyzer.read(form).word for form in self._others)
        others = [self.known + n for n, word in enumerate(words) if unaccented(word).startswith(letters)]
        return WordsWithPrefix(side, range(max(place(letters), 1), place(letters + "\U0010ffff")), others)


class WordsWithPrefix:
    """The words that start with some letters, accents aside."""

    def __init__(self, side: Side, ranks: range, others: list[int]) -> None:
        self._side = side
        self._ranks = ranks
        self._others = np.array(others, np.int64)

    def holds(self, numbers: Array) -> Array:
        ranks = self._side.word_rank.take(numbers, mode="clip")
        known = (numbers < len(self._side.words)) & (ranks >= self._ranks.start) & (ranks < self._ranks.stop)
        result: Array = known | (numbers[:, None] == self._others).any(1)
        return result

    def commonest(self) -> Array:
        words = self._side.word_order[self._ranks.start : self._ranks.stop]
        return words[top(self._side.word_count[words], _COMMONEST)]
