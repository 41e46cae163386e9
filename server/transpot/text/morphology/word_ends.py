"""The patterns of a `Grammar`, applied to words."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache


def ends_with(pattern: str, word: str) -> bool:
    return bool(pattern) and _at_the_end(pattern).search(word) is not None


def rewritten(rules: Iterable[tuple[str, str]], word: str) -> Iterator[str]:
    """What each rule that fits makes of a word's end."""
    for pattern, replacement in rules:
        result, changes = _at_the_end(pattern).subn(replacement, word)
        if changes:
            yield result


def shared_length(word: Sequence[str], other: Sequence[str]) -> int:
    """Counts the letters, or the words, with which both open."""
    differences = (n for n, (a, b) in enumerate(zip(word, other, strict=False)) if a != b)
    return next(differences, min(len(word), len(other)))


@cache
def _at_the_end(pattern: str) -> re.Pattern[str]:
    return re.compile(f"(?:{pattern})$")
