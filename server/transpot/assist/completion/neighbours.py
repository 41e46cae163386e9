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
from transpot.index.side import Side
from transpot.text.analyzer import Reading, Trait

_SIMILAR = 30
_POSTINGS = 6_000
# The largest shard shows how words are used. Another large one gives only so many similar pairs, from so many postings.
_LARGE = 50_000
_FEW_SIMILAR = 3
_FEW_POSTINGS = 1_500
# Occurrences taken of each source word, and of each longer phrase. More predicts better, and is slower.
_OF_A_WORD = 16
_OF_A_FUNCTION_WORD = 3
_OF_A_PHRASE = 6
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
    by_shard = []
    uses_by_shard = []
    for number, shard in enumerate(memory.shards):
        pairs = _pairs(shard, source, length, fully=shard is memory.main or len(shard) < _LARGE)
        sources = _compared(shard, source, pairs)
        by_shard.append(_targets(number, shard, vocabulary, pairs, sources))
        uses_by_shard.append(sources.uses)
    columns = [np.concatenate([getattr(near, field.name) for near in by_shard]) for field in fields(Neighbours)]
    return Neighbours(*columns), np.sum(uses_by_shard, axis=0)


def _pairs(shard: Shard, source: Sequence[Reading], length: int, fully: bool) -> Array:
    """Those most like the source and then, if `fully`, some that hold each of its words and phrases."""
    side = shard.source
    keys = side.keys_of(source)
    if fully:
        pairs = np.append(sharing_words(side, keys, length, _SIMILAR, _POSTINGS), _holding_phrases(side, source, keys))
    else:
        pairs = sharing_words(side, keys, length, _FEW_SIMILAR, _FEW_POSTINGS)
    _, first_places = np.unique(pairs, return_index=True)
    pairs = shard.living(pairs[np.sort(first_places)])
    sizes = np.maximum(side.extents(pairs)[1], shard.target.extents(pairs)[1])
    has_links = sizes <= LONGEST_ALIGNED
    result: Array = pairs[has_links][np.cumsum(sizes[has_links]) <= _MOST_TOKENS]
    return result


def _holding_phrases(side: Side, source: Sequence[Reading], keys: Sequence[int]) -> Array:
    samples = [np.zeros(0, np.uint32)]
    seen = set()
    for start, reading in enumerate(source):
        of_the_word = _OF_A_FUNCTION_WORD if reading.traits & Trait.NO_CONTENT else _OF_A_WORD
        suffixes = range(0)
        for depth, key in enumerate(keys[start : start + _LONGEST_PHRASE]):
            suffixes = side.narrow(suffixes, depth, key)
            if not suffixes:
                break
            if (suffixes, depth) not in seen:
                seen.add((suffixes, depth))
                most = _OF_A_PHRASE if depth else of_the_word
                samples.append(evenly(side.positions(suffixes), most))
    # Round by round, so that a cut for size takes from each phrase alike.
    rounds = np.concatenate([np.arange(len(sample)) for sample in samples])
    return side.pairs_at(np.concatenate(samples)[np.argsort(rounds, kind="stable")])


@dataclass(frozen=True)
class _Sources:
    """The stored sources, compared with the new one. Their tokens lie end to end, with a boundary after each."""

    # By pair.
    bounds: Array
    likeness: Array
    # By token. See `Neighbours`.
    places: Array
    agreement: Array
    slots: Array
    # By place.
    uses: Array


def _compared(shard: Shard, source: Sequence[Reading], pairs: Array) -> _Sources:
    side = shard.source
    keys = np.array([*side.keys_of(source), 0])
    starts, lengths = side.extents(pairs)
    positions = ranges(starts, lengths + 1)
    rows = np.repeat(np.arange(len(pairs)), lengths + 1)
    places, agreeing = _placed(side, positions, source, keys)
    is_placed = places >= 0

    # Likeness is Dice's coefficient, in which rare words and words in a like setting count most.
    stored_rarity = np.log(2 + len(shard) / side.frequencies(side.form_key[side.tokens[positions]]))
    new_rarity = np.log(2 + len(shard) / side.frequencies(keys.clip(0)))
    new_rarity[keys < 0] = np.log(2 + len(shard))
    new_total = new_rarity.sum()
    shared = np.bincount(rows, stored_rarity * is_placed * np.minimum(0.4 + agreeing / 5, 1), len(pairs))
    likeness = np.minimum(shared, new_total) * 2 / (np.bincount(rows, stored_rarity, len(pairs)) + new_total)
    agreement = 2.5**agreeing / 2.5 * is_placed
    uses = np.bincount(places.clip(0), weight(agreement, likeness[rows]), len(keys))

    # A word that the new source lacks takes the place between its neighbours.
    before = np.roll(places, 1)
    after = np.roll(places, -1)
    behind_the_last = np.where(before >= 0, (before + 1) % len(keys), NOWHERE)
    between = np.where(after > 0, after - 1, behind_the_last)
    slots = np.where(is_placed, places, between)
    return _Sources(offsets(lengths + 1), likeness, places, agreement, slots, uses)


def _placed(side: Side, positions: Array, source: Sequence[Reading], keys: Array) -> tuple[Array, Array]:
    """For stored source tokens: the place with the same key and the most like setting, and how many words agree."""
    forms = side.tokens[positions]
    stored_keys = side.form_key[forms]
    tokens, places = np.nonzero(stored_keys[:, None] == keys)
    # Two boundaries on each side, so that settings can be compared without running off an end.
    stored = np.concatenate([[0, 0], stored_keys, [0, 0]])
    new = np.concatenate([[0, 0], keys, [0, 0]])

    def agrees(step: int) -> Array:
        result: Array = stored[tokens + 2 + step] == new[places + 2 + step]
        return result

    agreeing = agrees(-1) * (1 + 0.7 * agrees(-2)) + agrees(1) * (1 + 0.7 * agrees(2))
    words = np.array([*(side.words.find(reading.word) for reading in source), 0])
    agreeing += side.form_word[forms[tokens]] == words[places]
    # Each token's best place is written last, and so stays.
    order = np.argsort(agreeing, kind="stable")
    best_places = np.full(len(positions), NOWHERE)
    best_places[tokens[order]] = places[order]
    best_agreeing = np.zeros(len(positions))
    best_agreeing[tokens[order]] = agreeing[order]
    return best_places, best_agreeing


def _targets(number: int, shard: Shard, vocabulary: Vocabulary, pairs: Array, sources: _Sources) -> Neighbours:
    side = shard.target
    starts, lengths = side.extents(pairs)
    positions = ranges(starts, lengths + 1)
    rows = np.repeat(np.arange(len(pairs)), lengths + 1)
    forms = side.tokens[positions].astype(np.int64)
    # A target's end is linked to its source's end.
    is_end = forms == 0
    packed = side.links[positions, 0]
    partners = np.where(is_end, sources.bounds[rows + 1] - 1, sources.bounds[rows] + (packed >> WEIGHT_BITS))
    links = np.where(is_end, 1, (packed & FULL_WEIGHT) / FULL_WEIGHT)
    # Each token serves what the next surely linked one translates.
    is_telling = (sources.places[partners] >= 0) | (side.form_traits[forms] & Trait.FUNCTION == 0)
    anchors = np.flatnonzero((links > 0.5) & is_telling)
    served = partners[anchors[anchors.searchsorted(np.arange(len(positions)))]]
    return Neighbours(
        words=vocabulary.numbers(side, forms),
        forms=forms,
        shards=np.full(len(positions), number),
        positions=positions,
        likeness=sources.likeness[rows],
        places=sources.places[partners],
        links=links,
        agreement=sources.agreement[served],
        serves=sources.places[served],
        slots=sources.slots[partners],
    )
