"""Occurrences as the published methods see them: two rows of words."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from transpot.base.arrays import Array, offsets, ranges
from transpot.index.side import Side
from transpot.spotting.method import Search
from transpot.spotting.published.models import Models, Words, models_of
from transpot.spotting.spots import Spots, traits_at
from transpot.text.analyzer import Trait

# Some of a target's words, by their places in it, in order.
Spot: TypeAlias = tuple[int, ...]
# The dynamic programs cost the cube of a segment's length. A longer one gets no spot.
LONGEST = 300


@dataclass(frozen=True)
class Case:
    forward: Models
    backward: Models
    pair: int
    # Word numbers, which hold within one shard.
    source: Array
    target: Array
    # By source word: whether it belongs to the query.
    asked: Array
    source_traits: Array
    traits: Array
    # By target word: a number that is the same in every shard.
    names: tuple[int, ...]

    def is_grammar(self) -> Array:
        """By target word."""
        return np.asarray(self.traits & Trait.NO_CONTENT != 0)

    def named(self, spot: Sequence[int]) -> tuple[int, ...]:
        return tuple(self.names[j] for j in spot)

    def place_of(self, names: tuple[int, ...]) -> Spot:
        """Where these words stand in a row, if they do."""
        starts = (j for j, name in enumerate(self.names) if name == names[0])
        return next((tuple(range(j, j + len(names))) for j in starts if self.names[j : j + len(names)] == names), ())


def cases_of(search: Search) -> list[Case]:
    cases = []
    for occurrences in search.by_shard:
        forward, backward = models_of(search.memory, occurrences.shard)
        shard = occurrences.shard
        for row, pair in enumerate(occurrences.pairs.tolist()):
            source = forward.source.segment(pair)
            target = forward.target.segment(pair)
            if max(len(source), len(target)) > LONGEST:
                target = target[:0]
            asked = np.zeros(len(source), bool)
            asked[forward.source.places(occurrences.asked(row)) - forward.source.starts[pair]] = True
            source_traits = traits_at(shard.source, _edges(forward.source, pair, len(source))[:-1])
            edges = _edges(forward.target, pair, len(target))
            traits = traits_at(shard.target, edges[:-1])
            names = _names(shard.target, edges)
            cases.append(Case(forward, backward, pair, source, target, asked, source_traits, traits, names))
    return cases


def _edges(words: Words, pair: int, count: int) -> Array:
    return words.positions(words.starts[pair] + np.arange(count + 1))


def _names(side: Side, edges: Array) -> tuple[int, ...]:
    if len(edges) < 2:
        return ()
    positions = np.arange(edges[0], edges[-1])
    depths = (positions - np.repeat(edges[:-1], np.diff(edges))).astype(np.uint64)
    hashes = side.key_hash[side.form_key[side.tokens[positions]]] * (2 * depths + 1)
    return tuple(np.add.reduceat(hashes, edges[:-1] - edges[0]).tolist())


def as_tokens(search: Search, cases: Sequence[Case], spots: Sequence[Spot]) -> list[Spots]:
    result = []
    done = 0
    for occurrences in search.by_shard:
        words = cases[done].forward.target
        shard_spots = spots[done : done + len(occurrences)]
        done += len(occurrences)
        sizes = np.array([len(spot) for spot in shard_spots])
        places = np.repeat(words.starts[occurrences.pairs], sizes) + np.array(
            [j for spot in shard_spots for j in spot], np.int64
        )
        starts = words.positions(places)
        widths = words.positions(places + 1) - words.positions(places)
        result.append(
            Spots(occurrences, ranges(starts, widths), offsets(widths)[offsets(sizes)], np.ones(len(occurrences)))
        )
    return result


def as_words(cases: Sequence[Case], spots: Sequence[Spots]) -> list[Spot]:
    rows = (row for in_shard in spots for row in np.split(in_shard.positions, in_shard.bounds[1:-1]))
    return [
        tuple(np.unique(case.forward.target.places(row) - case.forward.target.starts[case.pair]).tolist())
        if len(case.target)
        else ()
        for case, row in zip(cases, rows, strict=True)
    ]


def frequency(case: Case, spot: Spot) -> int:
    """How many targets of the case's shard hold all of a spot's words."""
    return case.forward.target.pairs_holding(frozenset(case.target[list(spot)].tolist()))
