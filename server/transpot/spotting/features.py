"""The features by which the default method scores a span. Each has one weight, under its name, in weights.json."""

from dataclasses import dataclass

import numpy as np

from transpot.base.arrays import Array
from transpot.index import bonds
from transpot.index.side import Side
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
        "linked to a rare query": linked / np.float32(np.sqrt(len(occurrences))),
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
    opening |= _neighbour(evidence, -1)
    closing |= _neighbour(evidence, 1)
    if len(target.bonds):
        inside |= _in_bonded_text(evidence, linked)
        opening |= _bonds_cut(target, evidence, -1)
        closing |= _bonds_cut(target, evidence, 1)
    return Features(inside, shared | opening, shared | closing)


def barred(occurrences: Occurrences, evidence: Evidence) -> tuple[Array, Array, Array]:
    """By token: whether no span may hold it, open with it, and close with it."""
    source, target = occurrences.shard.source, occurrences.shard.target
    asked = source.form_traits[source.tokens[occurrences.first[0] : occurrences.last[0]]]
    # What the query has, its translation may have.
    foreign = ~np.bitwise_or.reduce(asked)
    is_markup = evidence.traits & foreign & Trait.MARKUP != 0
    is_bracket = evidence.traits & (Trait.OPENING | Trait.CLOSING) != 0
    # An aside in brackets is no part of a term. An ending, as in "fichier(s)", is lost with it.
    is_aside = is_bracket & bool(foreign & Trait.PUNCTUATION)
    continues = evidence.traits & Trait.GLUED != 0
    is_continued = target.form_traits.take(target.tokens.take(evidence.positions + 1)) & Trait.GLUED != 0
    return is_aside, is_markup | continues, is_markup | is_continued


def _in_bonded_text(evidence: Evidence, linked: Array) -> dict[str, Array]:
    """Where a term is mostly several words, and a word several tokens."""
    opens_a_word = evidence.traits & Trait.GLUED == 0
    foreign = evidence.to_content + evidence.from_content
    return {
        "word": opens_a_word,
        "word linked": opens_a_word * linked,
        "word foreign": opens_a_word * foreign,
        "word grammar": opens_a_word & (evidence.traits & Trait.NO_CONTENT != 0),
        "bonded linked": linked,
        "bonded foreign": foreign,
        "bonded dice": np.sqrt(evidence.dice),
    }


def _neighbour(evidence: Evidence, step: int) -> dict[str, Array]:
    """Of each token's neighbour outside the span, which is `step` places on."""
    is_word = np.roll(evidence.traits, -step) & Trait.NO_CONTENT == 0
    is_free = _is_free(evidence, step)
    paired = evidence.paired if step > 0 else np.roll(evidence.paired, 1)
    # As "de nommage" goes on from "espace".
    beyond = np.minimum(paired, np.roll(paired, -step)) * np.roll(is_free, -step) * ~is_word
    return {
        "cuts a habit that a function word joins": beyond,
        "cuts a habit": paired * is_word,
        "cuts a habit with a free word": paired * is_free,
        "leaves a free word before" if step < 0 else "leaves a free word after": is_free,
    }


def _bonds_cut(side: Side, evidence: Evidence, step: int) -> dict[str, Array]:
    """How firmly each token holds to that neighbour, and the neighbour to it."""
    is_word = evidence.traits & Trait.NO_CONTENT == 0
    # A particle follows any noun, and makes no term with it.
    cut = side.bonds.take(evidence.positions + max(step, 0)) * (is_word & np.roll(is_word, -step))
    from_inside, from_outside = np.sqrt([bonds.forward(cut), bonds.backward(cut)])[::step]
    is_free = _is_free(evidence, step)
    return {
        "cuts its bond": from_inside,
        "cuts a neighbour's bond": from_outside,
        "cuts its bond to a free word": from_inside * is_free,
        "cuts a free word's bond": from_outside * is_free,
        "cuts a bonded habit": evidence.paired if step > 0 else np.roll(evidence.paired, 1),
        "leaves a free bonded word": is_free,
    }


def _is_free(evidence: Evidence, step: int) -> Array:
    """How far the neighbour is a word that translates nothing else, and so likely a piece of the same term."""
    is_word = evidence.traits & Trait.NO_CONTENT == 0
    freedom = is_word * (1 - np.maximum(evidence.to_content, evidence.from_content))
    result: Array = np.roll(freedom, -step) * (np.roll(evidence.rows, -step) == evidence.rows)
    return result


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
        "cuts a hyphen": right & Trait.HYPHENATED != 0,
        "cuts a name": left & right & Trait.CAPITAL != 0,
        "at punctuation": outside & Trait.PUNCTUATION != 0,
        "at the end": ends,
    }
