"""The features by which the default method scores a span. `weights` has a table for each."""

from dataclasses import dataclass

import numpy as np

from transpot.arrays import Array
from transpot.spotting.evidence import Evidence
from transpot.spotting.occurrences import Occurrences
from transpot.spotting.spots import traits_at
from transpot.text.analyzer import Trait

# The kinds of token. A token has the last kind whose trait it bears.
KINDS = ("word", "character", "function", "preposition", "determiner", "punctuation")
_KIND_TRAITS = (Trait.CHARACTER, Trait.FUNCTION, Trait.PREPOSITION, Trait.DETERMINER, Trait.PUNCTUATION)
_KIND = np.zeros(2**14, np.int64)
for _number, _trait in enumerate(_KIND_TRAITS, 1):
    _KIND[np.arange(len(_KIND)) & _trait != 0] = _number

# What an edge of a span cuts through.
CUTS = ("space", "word", "hyphen", "name", "segment's end", "punctuation")


@dataclass(frozen=True)
class Edges:
    """By token, for a span that opens or closes there."""

    # The kind of the query's token on that side, and what the edge cuts.
    query_kinds: Array
    cuts: Array


@dataclass(frozen=True)
class Features:
    kinds: Array
    # Tokens by measures. Each kind of token weighs them in its own way.
    measures: Array
    opening: Edges
    closing: Edges


def features(found: Occurrences, evidence: Evidence) -> Features:
    e = evidence
    measures = np.stack(
        [
            np.ones(len(e.rows)),
            e.to_query,
            e.from_query,
            np.sqrt(np.maximum(e.to_query, e.from_query)),
            e.to_content,
            e.from_content,
            e.to_grammar,
            e.from_grammar,
            np.sqrt(e.usual),
            e.faithful,
            np.sqrt(e.dice),
        ],
        dtype=np.float32,
    ).T
    source, target = found.part.source, found.part.target
    before, after = (target.tokens[e.positions + step] for step in (-1, 1))
    traits_before, traits_after = target.form_traits[before], target.form_traits[after]
    opening = _cuts(traits_before, e.traits, traits_before, before == 0)
    closing = _cuts(e.traits, traits_after, traits_after, after == 0)
    query_first, query_last = (_KIND[traits_at(source, at)][e.rows] for at in (found.first, found.last - 1))
    return Features(_KIND[e.traits], measures, Edges(query_first, opening), Edges(query_last, closing))


def _cuts(left: Array, right: Array, outside: Array, ends: Array) -> Array:
    cuts: Array = 3 * (left & right & Trait.CAPITAL != 0)
    cuts[outside & Trait.PUNCTUATION != 0] = 5
    cuts[right & Trait.HYPHENATED != 0] = 2
    cuts[right & Trait.GLUED != 0] = 1
    cuts[ends] = 4
    return cuts
