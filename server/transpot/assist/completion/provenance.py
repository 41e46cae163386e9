"""The pair that shows where a predicted text comes from."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from transpot.assist.completion.source_model import SourceModel
from transpot.index.memory import Memory
from transpot.results import Example
from transpot.spotting.examples import marked
from transpot.text.analyzer import Reading

# So many places of a text's words are tried for its very spelling.
_TRIED = 30


def example_of(memory: Memory, model: SourceModel, words: tuple[int, ...], text: str) -> Example | None:
    """A pair that holds the text as it stands, or else its start, with that and its source words marked."""
    nearest = _among_neighbours(memory, model, words)
    if nearest and text in nearest.target:
        return nearest
    readings = [memory.target.read(model.vocabulary.form(word)) for word in words]
    return _anywhere(memory, readings, text) or nearest or _anywhere(memory, readings[:1], "")


def _among_neighbours(memory: Memory, model: SourceModel, words: tuple[int, ...]) -> Example | None:
    """The closest pair of those that hold the longest start of the words."""
    near = model.near
    tokens = np.flatnonzero(near.words == words[0])
    if not len(tokens):
        return None
    length = 1
    for word in words[1:]:
        longer = tokens[near.words.take(tokens + length, mode="clip") == word]
        if not len(longer):
            break
        tokens = longer
        length += 1
    token = tokens[np.argmax(near.likeness[tokens])]
    return marked(memory, memory.shards[near.shards[token]], int(near.positions[token]), length)


def _anywhere(memory: Memory, readings: Sequence[Reading], spelling: str) -> Example | None:
    for shard, position in islice(memory.target_places(readings), _TRIED):
        if spelling in shard.target.text(int(shard.target.pairs_at(np.array([position]))[0])):
            return marked(memory, shard, position, len(readings))
    return None
