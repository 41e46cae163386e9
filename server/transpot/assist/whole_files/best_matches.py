"""The best match of each segment of a document."""

from functools import lru_cache

from transpot.assist.matching.match import Matcher
from transpot.assist.matching.own_pairs import OwnPairs, own_pairs
from transpot.index.memory import Memory
from transpot.results import Match
from transpot.segment import Segment

_REMEMBERED = 10_000


class BestMatches:
    def __init__(self, memory: Memory, least: float) -> None:
        self._memory = memory
        self._least = least
        self._remembered = lru_cache(_REMEMBERED)(self._best)

    def of(self, segment: Segment) -> Match | None:
        """What was saved from the segment itself does not count."""
        return self._remembered(
            segment.untranslated(), own_pairs(self._memory, segment) if segment.file else frozenset()
        )

    def _best(self, original: Segment, own: OwnPairs) -> Match | None:
        return next(iter(Matcher(self._memory.without(own), original).best(1, self._least)), None)
