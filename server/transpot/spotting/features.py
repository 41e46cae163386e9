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


def features(occurrences: Occurrences, evidence: Evidence) -> Features:
    source, target = occurrences.shard.source, occurrences.shard.target
    linked = np.sqrt(np.maximum(evidence.to_query, evidence.from_query))
    grammar = evidence.traits & Trait.NO_CONTENT != 0
    character = evidence.traits & Trait.CHARACTER != 0
    usual = np.sqrt(evidence.usual)
    dice = np.sqrt(evidence.dice)
    foreign = evidence.to_content + evidence.from_content
    inside = {
        "token": np.ones(len(evidence.rows), np.float32),
        "character": character,
        "grammar": grammar,
        "preposition": evidence.traits & Trait.PREPOSITION != 0,
        "punctuation": evidence.traits & Trait.PUNCTUATION != 0,
        "to query": evidence.to_query,
        "from query": evidence.from_query,
        "linked": linked,
        "to content": evidence.to_content,
        "from content": evidence.from_content,
        "to grammar": evidence.to_grammar,
        "from grammar": evidence.from_grammar,
        "usual": usual,
        "faithful": evidence.faithful,
        "dice": dice,
        "grammar to query": grammar * evidence.to_query,
        "grammar from query": grammar * evidence.from_query,
        "grammar dice": grammar * dice,
        "character from query": character * evidence.from_query,
    }
    shared = {
        "edge to query": evidence.to_query,
        "edge from query": evidence.from_query,
        "edge linked": linked,
        "edge foreign": foreign,
        "edge faithful": evidence.faithful,
        "edge dice": dice,
    }
    before = target.tokens.take(evidence.positions - 1)
    after = target.tokens.take(evidence.positions + 1)
    traits_before = target.form_traits.take(before)
    traits_after = target.form_traits.take(after)
    query_opening = traits_at(source, occurrences.first)[evidence.rows]
    query_closing = traits_at(source, occurrences.last - 1)[evidence.rows]
    opening = _edge("opens", evidence.traits, query_opening) | _cut(
        traits_before, evidence.traits, traits_before, before == 0
    )
    closing = _edge("closes", evidence.traits, query_closing) | _cut(
        evidence.traits, traits_after, traits_after, after == 0
    )
    # A dot inside a name, as in SUM.IF, binds as a hyphen does, unless the query is itself a piece of such a name.
    is_whole = ~(joins(source, occurrences.first - 1) | joins(source, occurrences.last))[evidence.rows]
    opening["cuts a hyphen"] |= is_whole & joins(target, evidence.positions - 1)
    closing["cuts a hyphen"] |= is_whole & joins(target, evidence.positions + 1)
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
