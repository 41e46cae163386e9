"""Where in a translation something goes that stands at a place in its source."""

from functools import cached_property

from transpot.assist.matching.stored import readings_of
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.results import Span
from transpot.spotting.counterpart import counterpart, linked
from transpot.text.analyzer import Trait
from transpot.text.paragraph_parts import sentence_spans
from transpot.text.tokens import Token

# Of a longer stretch, only so many tokens at each end are looked for.
_MOST_TOKENS = 6
_CLOSING_SIGNS = ".:…?!。：？！ \u00a0\u202f"


class PlaceFinder:
    """Neither text has white space at its ends. An offset may lie outside a text, as that of a code may."""

    def __init__(self, memory: Memory, source: str, target: str) -> None:
        self._memory = memory
        self._source = source
        self._target = target

    def sure(self, offset: int) -> int | None:
        """For the start or the end of the whole, or of a sentence."""
        if offset <= 0:
            return offset
        if offset >= len(self._source):
            return len(self._target) + offset - len(self._source)
        return self._sentence_bounds.get(offset)

    def around(self, start: int, end: int) -> Span:
        """The translation of a stretch. If none is found, an empty stretch at the end."""
        first = self.sure(start)
        last = self.sure(end)
        if first is None or last is None:
            spot = self._spot(start, end) or (len(self._target), len(self._target))
            first = spot[0] if first is None else first
            last = spot[1] if last is None else last
        return first, max(first, last)

    def beside(self, start: int, end: int) -> tuple[int, str, str]:
        """A place for what fills a stretch, and the space that it needs there on either side."""
        words = self._words
        following = next((token for _, token in words if token.start >= end), None)
        preceding = next((token for _, token in reversed(words) if token.end <= start), None)
        space_before = self._space(preceding.end if preceding else 0, start)
        space_after = self._space(end, following.start if following else end)
        # Before the signs that close the target.
        last = len(self._target.rstrip(_CLOSING_SIGNS))
        if preceding is None:
            return 0, "", space_after
        if following is None:
            return last, space_before, ""
        next_spot = self._spot(following.start, following.end)
        # What clings to the word before it stays with that word.
        last_spot = None if next_spot and space_before else self._spot(preceding.start, preceding.end)
        if next_spot and not last_spot:
            return next_spot[0], "", space_after
        return last_spot[1] if last_spot else last, space_before, ""

    def _space(self, start: int, end: int) -> str:
        return " " if any(map(str.isspace, self._source[max(start, 0) : end])) else ""

    def _spot(self, start: int, end: int) -> Span | None:
        text = self._source[max(start, 0) : end].strip()
        if text and self._target.count(text) == 1 and len(text) > 2:
            return self._target.index(text), self._target.index(text) + len(text)
        inside = [place for place, token in self._words if start <= token.start and token.end <= end]
        if not inside:
            return None
        first, last = inside[0], inside[-1] + 1
        ends = {(first, min(first + _MOST_TOKENS, last)), (max(last - _MOST_TOKENS, first), last)}
        readings = readings_of(self._memory.source, self._source)
        spots = [spot for head, tail in ends if (spot := counterpart(self._linked, 0, head, readings[head:tail])[0])]
        return (min(spots)[0], max(end for _, end in spots)) if spots else None

    @cached_property
    def _words(self) -> list[tuple[int, Token]]:
        """The source's tokens that are neither signs nor markup, with their places."""
        analyzer = self._memory.source
        tokens = enumerate(analyzer.tokens(self._source))
        return [item for item in tokens if not analyzer.read(item[1].form).traits & (Trait.PUNCTUATION | Trait.MARKUP)]

    @cached_property
    def _linked(self) -> Shard:
        return linked(self._memory, [(self._source, self._target)])

    @cached_property
    def _sentence_bounds(self) -> dict[int, int]:
        sources = sentence_spans(self._source, self._memory.languages.source)
        targets = sentence_spans(self._target, self._memory.languages.target)
        if len(sources) != len(targets):
            return {}
        return {source[side]: target[side] for side in (0, 1) for source, target in zip(sources, targets, strict=True)}
