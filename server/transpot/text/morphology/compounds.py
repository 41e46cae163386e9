"""Splits compounds into known words, preferring frequent ones, after Koehn and Knight (2003)."""

import math
from collections.abc import Callable, Collection, Mapping
from functools import cache

from transpot.text.morphology.analysis import Part

_SHORTEST_PART = 3
# A first part shorter than this must be a word of the memory, since dictionaries list prefixes and abbreviations.
_SURE_LENGTH = 4
_LONGEST_WORD = 60


class Splitter:
    def __init__(
        self,
        base_of: Callable[[str], str | None],
        counts: Mapping[str, int],
        links: Collection[tuple[str, str]],
        no_parts: Collection[str],
    ) -> None:
        """`base_of` knows the language's words, and `counts` goes by base. All are in lower case."""
        self._base_of = cache(base_of)
        self._counts = counts
        self._links = links
        self._no_parts = no_parts
        self._first_base = cache(self._find_first_base)

    def parts(self, word: str) -> tuple[Part, ...]:
        """Empty for a word that is no compound."""
        return self._split(word, self._base_of) if len(word) <= _LONGEST_WORD else ()

    def _split(self, word: str, last_base: Callable[[str], str | None]) -> tuple[Part, ...]:
        best: tuple[Part, ...] = ()
        best_merit = 0.0
        for cut in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1):
            first = self._first_base(word[:cut])
            if first is None:
                continue
            last = last_base(word[cut:])
            others = (Part(word[cut:], last),) if last else self._split(word[cut:], last_base)
            if not others or others[-1].base in self._no_parts or len(others[-1].base) < _SHORTEST_PART:
                continue
            parts = (Part(word[:cut], first), *others)
            merit = self._merit(parts)
            if merit > best_merit:
                best = parts
                best_merit = merit
        return best

    def _merit(self, parts: tuple[Part, ...]) -> float:
        """Few parts, frequent ones, and no very short one."""
        frequency = sum(math.log(self._counts.get(part.base, 0) + 2) for part in parts) / len(parts)
        shortest = min(len(part.text) for part in parts)
        return (frequency + min(shortest, 5)) / len(parts)

    def _find_first_base(self, text: str) -> str | None:
        if text in self._no_parts:
            return None
        words = [text.removesuffix(link) + ending for link, ending in self._links if text.endswith(link)]
        bases = [base for base in map(self._base_of, words) if base and len(base) >= _SHORTEST_PART]
        base = max(bases, key=lambda base: self._counts.get(base, 0), default=None)
        return base if len(text) >= _SURE_LENGTH or base in self._counts else None
