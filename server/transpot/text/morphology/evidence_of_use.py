"""What a memory shows of its words: how often each is used, and what it translates."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

# A word used fewer times may well translate something else than its forms do.
_TELLING_COUNT = 2


@dataclass(frozen=True)
class WordUses:
    counts: Mapping[str, int]
    # The words of the other language, as numbers, that each is often linked to.
    meanings: Mapping[str, frozenset[int]]
    # The words that the other language's side has too.
    shared: Collection[str] = ()

    def is_copied(self, word: str) -> bool:
        return word.casefold() in self.shared

    def agree(self, word: str, base: str) -> bool:
        """Whether both are in the memory, and translate the same."""
        return not self.meanings.get(word, frozenset()).isdisjoint(self.meanings.get(base, ()))

    def differ(self, word: str, base: str) -> bool:
        """Whether the memory shows that they are two words, as French "vue" and "vu" are."""
        is_telling = all(self.counts.get(one, 0) >= _TELLING_COUNT and one in self.meanings for one in (word, base))
        return is_telling and not self.agree(word, base)
