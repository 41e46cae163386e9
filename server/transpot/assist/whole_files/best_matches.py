"""The best match of each segment of a document."""

from functools import lru_cache

from transpot.assist.matching.match import Matcher
from transpot.assist.matching.own_pairs import OwnPairs, own_pairs
from transpot.files.documents.segment import EditedEntry, Original
from transpot.files.documents.tasks import Task
from transpot.index.memory import Memory
from transpot.results import Match

_REMEMBERED = 10_000


class BestMatches:
    def __init__(self, memory: Memory, least: float) -> None:
        self._memory = memory
        self._least = least
        self._remembered = lru_cache(_REMEMBERED)(self._best)

    def of(self, task: Task, file: str, drift: int) -> Match | None:
        """What was saved from the segment itself does not count."""
        editing = EditedEntry(task.original, file, task.line, drift)
        return self._remembered(task.original, own_pairs(self._memory, editing) if task.entry else frozenset())

    def _best(self, original: Original, own: OwnPairs) -> Match | None:
        return next(iter(Matcher(self._memory.without(own), original).best(1, self._least)), None)
