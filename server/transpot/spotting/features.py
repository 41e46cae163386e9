"""The features by which the default method scores a span. Each has one weight, under its name, in weights.json."""

from dataclasses import dataclass

import numpy as np

from transpot.base.arrays import Array
from transpot.spotting.evidence import Evidence
from transpot.spotting.occurrences import Occurrences
from transpot.spotting.spots import joins, traits_at
from transpot.text.analyzer import Trait


@dataclass(frozen=True)
class Features:
    """By token: for being inside a span, for opening it and for closing it."""

    inside: dict[str, Array]
    opening: dict[str, Array]
    closing: dict[str, Array]


def features(found: Occurrences, e: Evidence) -> Features:
    source, target = found.shard.source, found.shard.target
    linked = np.sqrt(np.maximum(e.to_query, e.from_query))
    grammar, character = e.traits & (Trait.FUNCTION | Trait.PUNCTUATION) != 0, e.traits & Trait.CHARACTER != 0
    usual, dice, foreign = np.sqrt(e.usual), np.sqrt(e.dice), e.to_content + e.from_content
    inside = {
        "token": np.ones(len(e.rows), np.float32),
        "character": character,
        "grammar": grammar,
        "preposition": e.traits & Trait.PREPOSITION != 0,
        "punctuation": e.traits & Trait.PUNCTUATION != 0,
        "to query": e.to_query,
        "from query": e.from_query,
        "linked": linked,
        "to content": e.to_content,
        "from content": e.from_content,
        "to grammar": e.to_grammar,
        "from grammar": e.from_grammar,
        "usual": usual,
        "faithful": e.faithful,
        "dice": dice,
        "grammar to query": grammar * e.to_query,
        "grammar from query": grammar * e.from_query,
        "grammar dice": grammar * dice,
        "character from query": character * e.from_query,
    }
    shared = {
        "edge to query": e.to_query,
        "edge from query": e.from_query,
        "edge linked": linked,
        "edge foreign": foreign,
        "edge faithful": e.faithful,
        "edge dice": dice,
    }
    before, after = (target.tokens.take(e.positions + step) for step in (-1, 1))
    traits_before, traits_after = target.form_traits.take(before), target.form_traits.take(after)
    first, last = (traits_at(source, at)[e.rows] for at in (found.first, found.last - 1))
    opening = _edge("opens", e.traits, first) | _cut(traits_before, e.traits, traits_before, before == 0)
    closing = _edge("closes", e.traits, last) | _cut(e.traits, traits_after, traits_after, after == 0)
    # A dot inside a name, as in SUM.IF, binds as a hyphen does, unless the query is itself a piece of such a name.
    is_whole = ~(joins(source, found.first - 1) | joins(source, found.last))[e.rows]
    for edge, step in ((opening, -1), (closing, 1)):
        edge["cuts a hyphen"] |= is_whole & joins(target, e.positions + step)
    return Features(inside, shared | opening, shared | closing)


def _edge(verb: str, traits: Array, query: Array) -> dict[str, Array]:
    """The kind of token at an edge, against the kind that the query has there."""
    stray = traits & ~query
    return {
        f"stray determiner {verb}": stray & Trait.DETERMINER != 0,
        f"stray preposition {verb}": stray & Trait.PREPOSITION != 0,
        "stray function word": stray & Trait.GRAMMAR == Trait.FUNCTION,
        "stray punctuation": stray & Trait.PUNCTUATION != 0,
        "like grammar": traits & query & (Trait.DETERMINER | Trait.PREPOSITION) != 0,
    }


def _cut(left: Array, right: Array, outside: Array, ends: Array) -> dict[str, Array]:
    """What an edge cuts through."""
    return {
        "cuts a word": right & Trait.GLUED != 0,
        "cuts a hyphen": right & Trait.HYPHENATED != 0,
        "cuts a name": left & right & Trait.CAPITAL != 0,
        "at punctuation": outside & Trait.PUNCTUATION != 0,
        "at the end": ends,
    }
