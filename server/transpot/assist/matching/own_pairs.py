"""The pairs that were saved from the entry being edited. They are no evidence of how to translate it."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from transpot.assist.matching.stored import with_keys_of
from transpot.base.arrays import Array
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.segment import Segment

# Each pair comes after its shard's number.
OwnPairs: TypeAlias = frozenset[tuple[int, int]]


def own_pairs(memory: Memory, editing: Segment) -> OwnPairs:
    """Of those with its file and its source, the nearest to its line."""
    numbers = {id(shard): number for number, shard in enumerate(memory.shards)}
    candidates = _of_entry(memory, editing) if editing.shows_codes else _of_passage(memory, editing)
    distances = {(numbers[id(shard)], pair): abs(shard.place(pair)[1] - editing.line) for shard, pair in candidates}
    nearest = min([editing.drift, *distances.values()])
    return frozenset(pair for pair, distance in distances.items() if distance == nearest)


def _in_the_file(shard: Shard, pairs: Array, editing: Segment) -> list[int]:
    pairs = pairs[abs(shard.pair_line[pairs] - editing.line) <= editing.drift]
    numbers = shard.numbers_of(editing.file) if len(pairs) else []
    result: list[int] = pairs[np.isin(shard.pair_file[pairs], numbers)].tolist()
    return result


def _of_entry(memory: Memory, editing: Segment) -> Iterator[tuple[Shard, int]]:
    source = editing.source.strip()
    for shard, pairs in with_keys_of(memory, source) if source else ():
        for pair in _in_the_file(shard, pairs, editing):
            # One with no key may be a neighbour that lacks this entry's context.
            keys = (editing.key, "") if shard.place(pair)[1] == editing.line else (editing.key,)
            if shard.source.text(pair) == source and shard.details(pair).key in keys:
                yield from ((shard, other) for other in _with_the_same_target(shard, pair))


def _with_the_same_target(shard: Shard, pair: int) -> list[int]:
    """A language's only plural form is stored with the singular too."""
    details = shard.details(pair)
    beside = shard.living(np.arange(max(pair - 1, 0), min(pair + 2, len(shard)))).tolist() if details.form else [pair]
    return [other for other in beside if shard.place(other) == shard.place(pair) and shard.details(other) == details]


def _of_passage(memory: Memory, editing: Segment) -> Iterator[tuple[Shard, int]]:
    """Running text is stored by sentences, which may be shorter or longer than a paragraph or a cue."""
    source = " ".join(editing.source.split())
    for shard in memory.shards if source else ():
        for pair in _in_the_file(shard, np.arange(len(shard)), editing):
            stored = " ".join(shard.source.text(pair).split())
            if stored in source or source in stored:
                yield shard, pair
