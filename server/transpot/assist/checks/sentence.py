"""One side of a pair, and the terms in it."""

import re
from collections.abc import Sequence
from functools import cached_property

from transpot.results import Span
from transpot.text.analyzer import Analyzer, Reading, Trait
from transpot.text.folding import unaccented

# Code, addresses and placeholders are not translated.
_CODE = re.compile(
    r"``.+?``|(?::[\w:]+:)`[^`<]*`|:[\w:]+:(?=`)|(?<![`:])`[^`\s]+`(?![`_])|<[^<>]*>|\w+://\S+|\{\w+\}|%\(\w+\)|\*\w+\*",
    re.S,
)
# Terms are looked for among this many tokens.
MOST_TOKENS = 300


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
        keys = [r.key for r in self.readings]
        wanted = [r.key for r in term]
        return [(n, n + len(wanted)) for n in range(len(keys)) if wanted and keys[n : n + len(wanted)] == wanted]

    @cached_property
    def _code(self) -> list[Span]:
        return [match.span() for match in _CODE.finditer(self.text)]


def related(one: Reading, other: Reading) -> bool:
    """Stemmers miss many inflections, and compounds hide words, so a long shared start or a word inside counts."""
    word = unaccented(one.word)
    longer = unaccented(other.word)
    if one.key == other.key or word == longer or (len(word) >= 5 and word in longer):
        return True
    start = max(4, min(len(word) - 3, 7)) if len(word) > 4 else max(len(word) - 1, 3)
    return word[:start] == longer[:start] and len(longer) <= len(word) + 4
