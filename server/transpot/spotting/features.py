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
    # How far each token is a word that translates nothing else, and so likely a piece of the same term.
    freedom = ~grammar * (1 - np.maximum(evidence.to_content, evidence.from_content))
    left = _Neighbours(evidence, ~grammar, freedom, -1)
    right = _Neighbours(evidence, ~grammar, freedom, 1)
    opening |= left.habits_cut()
    closing |= right.habits_cut()
    if len(target.bonds):
        inside |= _in_bonded_text(evidence, linked, foreign, dice)
        opening |= left.bonds_cut(target)
        closing |= right.bonds_cut(target)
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
    is_continued = target.has(evidence.positions + 1, Trait.GLUED)
    return is_aside, is_markup | continues, is_markup | is_continued


def _in_bonded_text(evidence: Evidence, linked: Array, foreign: Array, dice: Array) -> dict[str, Array]:
    """Where a term is mostly several words, and a word several tokens."""
    opens_a_word = evidence.traits & Trait.GLUED == 0
    return {
        "word": opens_a_word,
        "word linked": opens_a_word * linked,
        "word foreign": opens_a_word * foreign,
        "word grammar": opens_a_word & (evidence.traits & Trait.NO_CONTENT != 0),
        "bonded linked": linked,
        "bonded foreign": foreign,
        "bonded dice": dice,
    }


class _Neighbours:
    """Each token's neighbour outside the span, which is `step` places on."""

    def __init__(self, evidence: Evidence, is_word: Array, freedom: Array, step: int) -> None:
        self._positions = evidence.positions
        self._step = step
        self._is_beside_a_word = is_word
        self._is_word = _moved(is_word, step)
        self._freedom = _moved(freedom, step) * (_moved(evidence.rows, step) == evidence.rows)
        self._paired = evidence.paired if step > 0 else _moved(evidence.paired, step)

    def habits_cut(self) -> dict[str, Array]:
        # As "de nommage" goes on from "espace".
        paired_beyond = np.minimum(self._paired, _moved(self._paired, self._step))
        is_free_beyond = _moved(self._freedom, self._step) * ~self._is_word
        return {
            "cuts a habit": self._paired * self._is_word,
            "cuts a habit with a free word": self._paired * self._freedom,
            "cuts a habit that a function word joins": paired_beyond * is_free_beyond,
            "leaves a free word before" if self._step < 0 else "leaves a free word after": self._freedom,
        }

    def bonds_cut(self, side: Side) -> dict[str, Array]:
        """How firmly each token holds to the neighbour, and the neighbour to it."""
        # A particle follows any noun, and makes no term with it.
        cut = side.bonds.take(self._positions + max(self._step, 0)) * (self._is_beside_a_word & self._is_word)
        from_inside, from_outside = np.sqrt([bonds.forward(cut), bonds.backward(cut)])[:: self._step]
        return {
            "cuts its bond": from_inside,
            "cuts a neighbour's bond": from_outside,
            "cuts its bond to a free word": from_inside * self._freedom,
            "cuts a free word's bond": from_outside * self._freedom,
            "cuts a bonded habit": self._paired,
            "leaves a free bonded word": self._freedom,
        }


def _moved(values: Array, step: int) -> Array:
    """For each place, the value `step` places on, going round."""
    return np.concatenate([values[step:], values[:step]])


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
