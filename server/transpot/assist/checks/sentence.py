"""One side of a pair, and the terms in it."""

import re
from collections.abc import Sequence
from functools import cached_property, lru_cache

from transpot.results import Span
from transpot.text.analyzer import Analyzer, Reading, Trait
from transpot.text.folding import unaccented
from transpot.text.word_edges import may_end, may_start

# Code, addresses and placeholders are not translated.
CODE = re.compile(
    r"``.+?``|(?::[\w:]+:)`[^`<]*`|:[\w:]+:(?=`)|(?<![`:])`[^`\s]+`(?![`_])|<[^<>]*>|\w+://\S+|\{\w+\}|%\(\w+\)|\*\w+\*",
    re.S,
)
_JOINED_BEFORE = re.compile(r"[A-Za-z\u00c0-\u052f\d][-‐‑_.]\Z")
_JOINED_AFTER = re.compile(r"[-‐‑_][A-Za-z\u00c0-\u052f\d]|\.[a-z]")
# Terms are looked for among this many tokens.
MOST_TOKENS = 300
_unaccented = lru_cache(50_000)(unaccented)


class Sentence:
    def __init__(self, text: str, analyzer: Analyzer) -> None:
        self.text = text
        self.tokens = analyzer.tokens(text)
        self.readings = [analyzer.read(token.form) for token in self.tokens]

    def span(self, first: int, last: int) -> Span:
        return self.tokens[first].start, self.tokens[last - 1].end

    def slice(self, first: int, last: int) -> str:
        return self.text[slice(*self.span(first, last))]

    def is_code(self, first: int, last: int) -> bool:
        start, end = self.span(first, last)
        return any(a < end and start < b for a, b in self._code)

    def has(self, term: Sequence[Reading]) -> bool:
        """In any inflection and any order."""
        content = [reading for reading in term if not reading.traits & Trait.NO_CONTENT] or term
        return all(any(related(reading, word) for word in self.readings) for reading in content)

    def places_of(self, term: Sequence[Reading]) -> list[tuple[int, int]]:
        """Where it stands as whole words."""
        keys = [reading.key for reading in self.readings]
        wanted = [reading.key for reading in term]
        places = ((n, n + len(wanted)) for n in range(len(keys)) if wanted and keys[n : n + len(wanted)] == wanted)
        return [
            (first, last)
            for first, last in places
            if may_start(self.readings, first) and may_end(self.readings, first, last)
        ]

    def is_part_of_a_word(self, first: int, last: int) -> bool:
        """As "mail" is of "e-mail", and "file" of "file.txt"."""
        start, end = self.span(first, last)
        return bool(_JOINED_BEFORE.search(self.text, max(start - 2, 0), start) or _JOINED_AFTER.match(self.text, end))

    @cached_property
    def _code(self) -> list[Span]:
        return [match.span() for match in CODE.finditer(self.text)]


def related(one: Reading, other: Reading) -> bool:
    """Stemmers miss many inflections, and compounds hide words, so a long shared start or a word inside counts."""
    word = _unaccented(one.word)
    longer = _unaccented(other.word)
    if one.key == other.key or word == longer or (len(word) >= 5 and word in longer):
        return True
    start = max(4, min(len(word) - 3, 7)) if len(word) > 4 else max(len(word) - 1, 3)
    return word[:start] == longer[:start] and len(longer) <= len(word) + 4
