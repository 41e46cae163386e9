"""The stored pairs that bear on one source: those like it, and those that hold its words and phrases.

Each of their target tokens is tied, through its link, to a *place* in the new source. The last place is the end.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from transpot.assist.completion.vocabulary import Vocabulary
from transpot.assist.matching.shortlist import sharing_words
from transpot.base.arrays import Array, evenly, offsets, ranges
from transpot.index.links import FULL_WEIGHT, LONGEST_ALIGNED, WEIGHT_BITS
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.text.analyzer import Reading, Trait

_SIMILAR = 30
_POSTINGS = 6_000
# The largest shard shows how words are used. Another large one gives only so many similar pairs, from so many postings.
_LARGE, _FEW = 50_000, (3, 1_500)
# Occurrences taken of each source word, and of each longer phrase. More predicts better, and is slower.
_OF_A_WORD, _OF_A_FUNCTION_WORD, _OF_A_PHRASE = 16, 3, 6
_LONGEST_PHRASE = 3
# Source tokens of all neighbours together.
_MOST_TOKENS = 9_000
NOWHERE = -1


@dataclass(frozen=True)
class Neighbours:
    """By target token, with a boundary after each segment."""

    words: Array
    forms: Array
    shards: Array
    positions: Array
    # How like the new source the pair's is, from 0 to 1.
    likeness: Array
    # The place whose word the token translates, how likely that link is, and how well that word's setting agrees.
    places: Array
    links: Array
    agreement: Array
    # The place that a token without a link leads up to, or else its own.
    serves: Array
    # The place that the token stands for in the sentence, also where the new source has another word there.
    slots: Array


def weight(agreement: Array, likeness: Array) -> Array:
    """How much one stored use of a word says about its use in the new source."""
    result: Array = agreement * (1 + 8 * likeness**2)
    return result


def neighbours(
    memory: Memory, vocabulary: Vocabulary, source: Sequence[Reading], length: int
) -> tuple[Neighbours, Array]:
    """The neighbours, and by place the total `weight` of the uses of its word."""
    found = [
        _in_shard(
            number,
            shard,
            vocabulary,
            source,
            _pairs(shard, source, length, shard is memory.main or len(shard) < _LARGE),
        )
        for number, shard in enumerate(memory.shards)
    ]
    joined = [np.concatenate([getattr(some, field.name) for some, _ in found]) for field in fields(Neighbours)]
    return Neighbours(*joined), np.sum([uses for _, uses in found], axis=0)


def _pairs(shard: Shard, source: Sequence[Reading], length: int, fully: bool) -> Array:
    side = shard.source
    keys = [side.keys.find(reading.key) for reading in source]
    positions = [np.zeros(0, np.uint32)]
    seen = set()
    for start, reading in enumerate(source if fully else ()):
        found = range(0)
        for depth, key in enumerate(keys[start : start + _LONGEST_PHRASE]):
            if not (found := side.narrow(found, depth, key)):
                break
            if (found, depth) not in seen:
                seen.add((found, depth))
                word = _OF_A_FUNCTION_WORD if reading.traits & (Trait.FUNCTION | Trait.PUNCTUATION) else _OF_A_WORD
                positions.append(evenly(side.suffixes[found.start : found.stop], _OF_A_PHRASE if depth else word))
    # Round by round, so that a cut for size takes from each phrase alike.
    rounds = np.concatenate([np.arange(len(some)) for some in positions])
    holding = side.pairs_at(np.concatenate(positions)[np.argsort(rounds, kind="stable")])
    pairs = np.append(sharing_words(side, keys, length, *((_SIMILAR, _POSTINGS) if fully else _FEW)), holding)
    pairs = shard.living(pairs[np.sort(np.unique(pairs, return_index=True)[1])])
    sizes = np.maximum(side.extents(pairs)[1], shard.target.extents(pairs)[1])
    pairs, sizes = pairs[sizes <= LONGEST_ALIGNED], sizes[sizes <= LONGEST_ALIGNED]
    result: Array = pairs[np.cumsum(sizes) <= _MOST_TOKENS]
    return result


def _placed(shard: Shard, positions: Array, source: Sequence[Reading], keys: Array) -> tuple[Array, Array]:
    """For stored source tokens: the place with the same key and the most like setting, and how many words agree."""
    side = shard.source
    forms = side.tokens[positions]
    stored = side.form_key[forms]
    tokens, places = np.nonzero(stored[:, None] == keys)
    # Two boundaries on each side, so that settings can be compared without running off an end.
    padded, own = (np.concatenate([[0, 0], some, [0, 0]]) for some in (stored, keys))
    agreeing = np.zeros(len(tokens))
    for step in (-1, 1):
        near = padded[tokens + 2 + step] == own[places + 2 + step]
        agreeing += near * (1 + 0.7 * (padded[tokens + 2 + 2 * step] == own[places + 2 + 2 * step]))
    words = np.array([side.words.find(reading.word) for reading in source] + [0])
    agreeing += side.form_word[forms[tokens]] == words[places]
    order = np.argsort(agreeing, kind="stable")
    best, agreement = np.full(len(positions), NOWHERE), np.zeros(len(positions))
    best[tokens[order]], agreement[tokens[order]] = places[order], agreeing[order]
    return best, agreement


def _in_shard(
    number: int, shard: Shard, vocabulary: Vocabulary, source: Sequence[Reading], pairs: Array
) -> tuple[Neighbours, Array]:
    side, target = shard.source, shard.target
    keys = np.array([*(side.keys.find(reading.key) for reading in source), 0])
    starts, lengths = side.extents(pairs)
    positions, bounds = ranges(starts, lengths + 1), offsets(lengths + 1)
    rows = np.repeat(np.arange(len(pairs)), lengths + 1)
    places, agreeing = _placed(shard, positions, source, keys)

    rarity, own = (
        np.log(2 + len(shard) / side.frequencies(k)) for k in (side.form_key[side.tokens[positions]], keys.clip(0))
    )
    own[keys < 0] = np.log(2 + len(shard))
    shared = np.bincount(rows, rarity * (places >= 0) * np.minimum(0.4 + agreeing / 5, 1), len(pairs))
    likeness = np.minimum(shared, own.sum()) * 2 / (np.bincount(rows, rarity, len(pairs)) + own.sum())
    agreement = 2.5**agreeing / 2.5 * (places >= 0)
    uses = np.bincount(places.clip(0), weight(agreement, likeness[rows]), len(keys))
    # A word that the new source lacks takes the place between its neighbours.
    slots, before, after = places.copy(), np.roll(places, 1), np.roll(places, -1)
    slots[places < 0] = np.where(after > 0, after - 1, np.where(before >= 0, (before + 1) % len(keys), NOWHERE))[
        places < 0
    ]

    target_starts, target_lengths = target.extents(pairs)
    at = ranges(target_starts, target_lengths + 1)
    row = np.repeat(np.arange(len(pairs)), target_lengths + 1)
    forms, packed = target.tokens[at].astype(np.int64), target.links[at, 0]
    partners = np.where(forms == 0, bounds[row + 1] - 1, bounds[row] + (packed >> WEIGHT_BITS))
    links = np.where(forms == 0, 1, (packed & FULL_WEIGHT) / FULL_WEIGHT)
    anchors = np.flatnonzero(
        (links > 0.5) & ((places[partners] >= 0) | (target.form_traits[forms] & Trait.FUNCTION == 0))
    )
    served = partners[anchors[anchors.searchsorted(np.arange(len(at)))]]
    return Neighbours(
        vocabulary.numbers(target, forms),
        forms,
        np.full(len(at), number),
        at,
        likeness[row],
        places[partners],
        links,
        agreement[served],
        places[served],
        slots[partners],
    ), uses
