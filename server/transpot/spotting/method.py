"""The interface of spotting methods."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from transpot.base.arrays import Array
from transpot.index.memory import Memory
from transpot.spotting import occurrences
from transpot.spotting.merging import Cores
from transpot.spotting.occurrences import MOST_EXAMINED, Occurrences
from transpot.spotting.spots import Spots
from transpot.text.analyzer import Reading, Trait


@dataclass(frozen=True)
class Search:
    """A query's examined occurrences, by shard. They stand for `total`."""

    memory: Memory
    query: Sequence[Reading]
    by_shard: Sequence[Occurrences]
    total: int

    @classmethod
    def of(
        cls, memory: Memory, query: Sequence[Reading], most: int = MOST_EXAMINED, in_compounds: bool = False
    ) -> "Search":
        """For a literal query."""
        return cls(memory, query, *occurrences.find(memory, query, most, in_compounds))

    def examined(self) -> int:
        return sum(map(len, self.by_shard))

    def content_words(self) -> int:
        """How many the query has."""
        return sum(not reading.traits & (Trait.NO_CONTENT | Trait.GLUED) for reading in self.query)


@dataclass(frozen=True)
class SpottingResult:
    """What a method makes of a search, by shard."""

    spots: Sequence[Spots]
    cores: Sequence[Cores]
    # By occurrence, through all shards: its translation's score. With none, translations go by their spots' weight.
    scores: Array | None = None
    # Gives other readings of the same occurrences.
    runners_up: Callable[[], Sequence[Spots]] = tuple


Method: TypeAlias = Callable[[Search], SpottingResult]
