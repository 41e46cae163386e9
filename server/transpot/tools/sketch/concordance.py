"""Keyword-in-context lines for a CQL query."""

import re

import numpy as np

from transpot.base.arrays import Array
from transpot.results import Line
from transpot.tools.sketch import cql
from transpot.tools.sketch.cql_matcher import Matcher
from transpot.tools.sketch.tagged_text import TaggedShard, TaggedText

SORTS = ("text", "left", "right")
# Lines are sorted by this many words of context.
_DEPTH = 3


def query_of(text: str) -> cql.Group:
    """Plain words stand for themselves and for their inflections."""
    if not re.search(r'["\[(]', text):
        text = " ".join(f'[lemma="{word}"%c | word="{word}"%c]' for word in map(re.escape, text.split()))
    return cql.parsed(text)


def stretches(tagged_text: TaggedText, query: cql.Group, files: str = "") -> list[Array]:
    """For each shard: rows of a first place and the one after the last."""
    by_shard = (Matcher(shard.tagged).stretches(query) for shard in tagged_text.shards)
    return [
        rows[chosen[shard.tagged.sentences(rows[:, 0])]]
        for rows, shard, chosen in zip(by_shard, tagged_text.shards, tagged_text.chosen(files), strict=True)
    ]


def lines(tagged_text: TaggedText, by_shard: list[Array], sort: str, start: int, limit: int) -> list[Line]:
    shards = np.repeat(np.arange(len(by_shard)), [len(in_shard) for in_shard in by_shard])
    rows = np.vstack(by_shard)
    order = np.arange(len(rows))
    if sort != "text":
        names = [[name.casefold() for name in shard.tagged.names["word"]] for shard in tagged_text.shards]
        ranks = {name: rank for rank, name in enumerate(sorted(set().union(*names)))}
        keys = []
        for shard, shard_names, in_shard in zip(tagged_text.shards, names, by_shard, strict=True):
            places = in_shard[:, 1:] + np.arange(_DEPTH) if sort == "right" else in_shard[:, :1] - 1 - np.arange(_DEPTH)
            words = shard.tagged.words.take(places, mode="clip")
            # Nothing past the sentence's edge counts.
            keys.append(np.array([ranks[name] for name in shard_names])[words] * np.cumprod(words > 0, axis=1))
        order = np.lexsort(np.vstack(keys).T[::-1])
    return [_line(tagged_text.shards[shards[n]], *rows[n].tolist()) for n in order[start : start + limit].tolist()]


def located(shard: TaggedShard, first: int, last: int) -> tuple[int, tuple[int, int]]:
    """The sentence of some words, and their span in it."""
    tagged = shard.tagged
    sentence = int(tagged.sentences(np.array([first]))[0])
    return sentence, tagged.side.span(sentence, int(tagged.tokens[first]), int(tagged.tokens[last]))


def _line(shard: TaggedShard, first: int, last: int) -> Line:
    sentence, (start, end) = located(shard, first, last)
    text = shard.tagged.side.text(sentence)
    return Line(text[:start], text[start:end], text[end:], *shard.place(sentence))
