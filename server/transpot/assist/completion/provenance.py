"""The pair that shows where a predicted text comes from."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from transpot.assist.completion.source_model import SourceModel
from transpot.index.memory import Memory
from transpot.results import Example
from transpot.spotting.examples import marked

# So many places of a text's words are tried for its very spelling.
_TRIED = 8


def example_of(memory: Memory, model: SourceModel, words: tuple[int, ...], text: str) -> Example | None:
    """A pair that holds the text as it stands, or else its start, with that and its source words marked."""
    nearest = _among_neighbours(memory, model, words)
    if nearest and text in nearest.target:
        return nearest
    whole = next((example for example in _anywhere(memory, text) if text in example.target), None)
    return whole or nearest or next(_anywhere(memory, model.vocabulary.form(words[0])), None)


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


def _anywhere(memory: Memory, text: str) -> Iterator[Example]:
    length = len(memory.target.tokens(text))
    return (marked(memory, *place, length) for place in islice(memory.target_places(text), _TRIED))
