"""A list of completions in which no row is nearly another."""

from transpot.assist.matching.differences import words_of
from transpot.results import Completion
from transpot.text.analyzer import Analyzer, Trait
from transpot.text.morphology.word_ends import shared_length
from transpot.text.tokens import is_unspaced

# Rows that start alike must differ by more words than this.
_LAST_WORDS = 2


class RowList:
    def __init__(self, analyzer: Analyzer, prefix: str, limit: int) -> None:
        self._analyzer = analyzer
        self._prefix = prefix
        self._limit = limit
        self.rows: list[Completion] = []

    def room(self) -> int:
        return self._limit - len(self.rows)

    def takes(self, start: int, text: str) -> bool:
        """Whether there is room for a row, and it is unlike the others."""
        return self.room() > 0 and not any(self._are_alike(start, text, row) for row in self.rows)

    def add(self, completion: Completion) -> None:
        if self.takes(completion.start, completion.text):
            self.rows.append(completion)

    def _are_alike(self, start: int, text: str, row: Completion) -> bool:
        first = min(start, row.start)
        # With no space to wait for, rows repeat the last character typed. That does not make them alike.
        typed = len(self._prefix) - first if is_unspaced(self._prefix[-1:]) else 0
        one = self._words_of((self._prefix[first:start] + text)[typed:])
        other = self._words_of((self._prefix[first : row.start] + row.text)[typed:])
        shared = shared_length(one, other)
        return one == other or (shared > 0 and max(len(one), len(other)) - shared <= _LAST_WORDS)

    def _words_of(self, text: str) -> list[str]:
        """As a reader counts them: what spaces part, or the words of a script without spaces. Signs do not count."""
        words: list[str] = []
        is_open = False
        for word in words_of(self._analyzer, text):
            is_open = is_open and not word.traits & (Trait.SPACED | Trait.CHARACTER)
            if not word.traits & Trait.PUNCTUATION:
                words.append(words.pop() + word.folded if is_open else word.folded)
                is_open = True
        return words
