"""Spots in pairs that the memory need not hold, such as the one being edited."""

from collections.abc import Sequence

import numpy as np

from transpot.index.building.overlay import small_shard
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.results import Span
from transpot.segment import Segment
from transpot.spotting import best
from transpot.spotting.merging import core_span
from transpot.spotting.occurrences import Occurrences
from transpot.text.analyzer import Reading


def linked(memory: Memory, pairs: Sequence[tuple[str, str]]) -> Shard:
    """The texts must be as readers give them."""
    return small_shard([(Segment(*pair, 0), 0) for pair in pairs], ("",), memory.main, (memory.source, memory.target))


def counterpart(shard: Shard, pair: int, first: int, query: Sequence[Reading]) -> tuple[Span | None, float]:
    """Where the source's tokens from `first` on, which read as `query`, are translated, and how surely."""
    start = np.array([int(shard.source.starts[pair]) + first])
    spots = best.spot(Occurrences(shard, np.array([pair]), start, start + len(query), np.array([True])), 1)
    return core_span(spots, query), float(spots.confidence[0])
