"""Keyword-in-context lines for a CQL query."""

import re

import numpy as np

from transpot.base.arrays import Array
from transpot.tools.sketch import cql
from transpot.tools.sketch.cql_matcher import Matcher
from transpot.tools.sketch.results import Line
from transpot.tools.sketch.tagged_text import Body, Volume

SORTS = ("text", "left", "right")
# Lines are sorted by this many words of context.
_DEPTH = 3


def query_of(text: str) -> cql.Group:
    """Plain words stand for themselves and for their inflections."""
    if not re.search(r'["\[(]', text):
        text = " ".join(f'[lemma="{word}"%c | word="{word}"%c]' for word in map(re.escape, text.split()))
    return cql.parsed(text)


def stretches(body: Body, query: cql.Group, files: str = "") -> list[Array]:
    """For each volume: rows of a first place and the one after the last."""
    found = (Matcher(volume.layer).stretches(query) for volume in body.volumes)
    return [
        rows[chosen[volume.layer.sentences(rows[:, 0])]]
        for rows, volume, chosen in zip(found, body.volumes, body.chosen(files), strict=True)
    ]


def lines(body: Body, found: list[Array], sort: str, start: int, limit: int) -> list[Line]:
    volumes, rows = np.repeat(np.arange(len(found)), [len(some) for some in found]), np.vstack(found)
    order = np.arange(len(rows))
    if sort != "text":
        names = [[name.casefold() for name in volume.layer.names["word"]] for volume in body.volumes]
        ranks = {name: rank for rank, name in enumerate(sorted(set().union(*names)))}
        keys = []
        for volume, own, some in zip(body.volumes, names, found, strict=True):
            places = some[:, 1:] + np.arange(_DEPTH) if sort == "right" else some[:, :1] - 1 - np.arange(_DEPTH)
            words = volume.layer.words.take(places, mode="clip")
            # Nothing past the sentence's edge counts.
            keys.append(np.array([ranks[name] for name in own])[words] * np.cumprod(words > 0, axis=1))
        order = np.lexsort(np.vstack(keys).T[::-1])
    return [_line(body.volumes[volumes[n]], *rows[n].tolist()) for n in order[start : start + limit].tolist()]


def located(volume: Volume, first: int, last: int) -> tuple[int, tuple[int, int]]:
    """The sentence of some words, and their span in it."""
    layer = volume.layer
    sentence = int(layer.sentences(np.array([first]))[0])
    (starts, ends), origin = layer.side.offsets(sentence), int(layer.side.starts[sentence])
    return sentence, (starts[int(layer.tokens[first]) - origin], ends[int(layer.tokens[last]) - origin - 1])


def _line(volume: Volume, first: int, last: int) -> Line:
    sentence, (start, end) = located(volume, first, last)
    text = volume.layer.side.text(sentence)
    return Line(text[:start], text[start:end], text[end:], *volume.place(sentence))
