"""What speaks for and against each target token as part of a query's translation."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from transpot.base.arrays import Array, offsets, ranges
from transpot.index.links import FULL_WEIGHT, LONGEST_ALIGNED, SLOTS, WEIGHT_BITS
from transpot.index.side import Side
from transpot.spotting.occurrences import Occurrences
from transpot.spotting.spots import traits_at
from transpot.text.analyzer import Trait

# A spot is sought among the tokens that have this much to do with the query, and this many words on each side.
_NOTICED = 0.03
_MARGIN = 2
# Any large odd numbers will do.
_MIXERS = np.array([0x9E3779B1, 0x85EBCA6B], np.uint32)
_HASH_BITS = 16


@dataclass(frozen=True)
class Evidence:
    """The target tokens worth considering, end to end. Occurrence n has those from `bounds[n]` to `bounds[n + 1]`."""

    positions: Array
    bounds: Array
    rows: Array
    traits: Array
    # The weight of the token's links to the query, to other content words, and to other words.
    to_query: Array
    to_content: Array
    to_grammar: Array
    # The same for links that lead to the token.
    from_query: Array
    from_content: Array
    from_grammar: Array
    # In the other occurrences: how often the token's key translates the query, and how often if it is present.
    usual: Array
    faithful: Array
    # Dice's coefficient of the key and the query.
    dice: Array
    # The share of the other occurrences that have this token and the next one together.
    paired: Array


class _Links(NamedTuple):
    """By link: its token's place among those that were read, its partner's place in its segment, and its weight."""

    tokens: Array
    places: Array
    weights: Array


class _Segments:
    """One side of the occurrences' pairs, end to end. An *index* counts these tokens."""

    def __init__(self, side: Side, pairs: Array) -> None:
        self.side = side
        self.starts, self.lengths = side.extents(pairs)
        self.positions = ranges(self.starts, self.lengths)
        self.bounds = offsets(self.lengths)

    def links_into(self, first: Array, width: Array) -> _Links:
        """Each segment's links that lead to `width` places of the other side, from its `first` on."""
        packed = self.side.links.take(self.positions, axis=0).ravel()
        lowest = self._by_link(first)
        # A link below the lowest wraps round to a large number.
        return _unpacked(packed, (packed - lowest < self._by_link(width)) & (packed != 0))

    def _by_link(self, places: Array) -> Array:
        packed = (places.clip(0, LONGEST_ALIGNED) << WEIGHT_BITS).astype(np.uint16)
        return np.repeat(packed, SLOTS * self.lengths)


def gather(occurrences: Occurrences, total: int) -> Evidence:
    """`total` is the number of occurrences that these stand for."""
    count = len(occurrences)
    target = occurrences.shard.target
    sources = _Segments(occurrences.shard.source, occurrences.pairs)
    targets = _Segments(target, occurrences.pairs)

    # Over the whole targets: how much each token belongs to the query, and so each key.
    belonging = _belonging(occurrences, sources, targets)
    keys = target.form_key.take(target.tokens.take(targets.positions))
    linked = np.flatnonzero(belonging > 0)
    key_belonging = np.bincount(keys[linked], belonging[linked], keys.max() + 1)
    key_counts = np.bincount(keys)

    # A token with no link may still be what the other occurrences choose.
    is_usual_key = key_belonging > 0.3 * np.maximum(key_counts, count / 3)
    lacks_links = np.add.reduceat(belonging, targets.bounds[:-1]) < 0.5
    is_habitual = is_usual_key.take(keys) & np.repeat(lacks_links, targets.lengths)
    first, last = _windows((belonging > _NOTICED) | is_habitual, targets)

    # From here on, only the tokens of the windows.
    widths = last - first
    kept = ranges(first, widths)
    bounds = offsets(widths)
    rows = np.repeat(np.arange(count), widths)
    positions = targets.positions[kept]
    keys = keys[kept]

    leaving = _links_of(target, positions)
    leaving_rows = rows[leaving.tokens]
    partners = sources.starts[leaving_rows] + leaving.places
    to_kinds = _summed(occurrences, leaving_rows, partners, leaving.tokens, leaving.weights, len(kept))

    window_places = first - targets.bounds[:-1]
    arriving = sources.links_into(window_places, widths)
    arriving_rows = np.repeat(np.arange(count), sources.lengths)[arriving.tokens]
    reached = (bounds[:-1] - window_places)[arriving_rows] + arriving.places
    origins = sources.positions[arriving.tokens]
    from_kinds = _summed(occurrences, arriving_rows, origins, reached, arriving.weights, len(kept))

    elsewhere = np.maximum(key_belonging[keys] - belonging[kept], 0)
    usual = np.minimum(elsewhere / count, 1)
    faithful = elsewhere / key_counts[keys]
    together = np.minimum(key_counts[keys], count) * (total / count)
    dice = np.minimum(2 * together / (total + target.frequencies(keys)), 1)
    paired = _paired(keys, count)
    traits = traits_at(target, positions)
    return Evidence(positions, bounds, rows, traits, *to_kinds, *from_kinds, usual, faithful, dice, paired)


def _belonging(occurrences: Occurrences, sources: _Segments, targets: _Segments) -> Array:
    """By index of the targets: the mean weight of its links with the query, in both directions."""
    query_lengths = occurrences.last - occurrences.first
    to_query = targets.links_into(occurrences.first - sources.starts, query_lengths)
    from_query = _links_of(sources.side, ranges(occurrences.first, query_lengths))
    reached = np.repeat(targets.bounds[:-1], query_lengths)[from_query.tokens] + from_query.places
    weights = np.append(to_query.weights, from_query.weights) / 2
    return np.bincount(np.append(to_query.tokens, reached), weights, len(targets.positions)).clip(0, 1)


def _windows(is_noticed: Array, targets: _Segments) -> tuple[Array, Array]:
    """For each target: the first index and the one after the last of its noticed tokens, with a margin."""
    starts = targets.bounds[:-1]
    ends = targets.bounds[1:]
    noticed = np.append(np.flatnonzero(is_noticed), len(is_noticed))
    first = noticed[noticed.searchsorted(starts)].clip(None, ends - 1)
    last = noticed[noticed.searchsorted(ends) - 1].clip(first, ends - 1)
    side = targets.side
    if not side.has_glue():
        return np.maximum(first - _MARGIN, starts), np.minimum(last + 1 + _MARGIN, ends)
    opens_a_word = ~side.has(targets.positions, Trait.GLUED)
    word_starts = np.append(np.flatnonzero(opens_a_word), len(is_noticed))
    first = word_starts.take(word_starts.searchsorted(first, "right") - 1 - _MARGIN, mode="clip")
    last = word_starts.take(word_starts.searchsorted(last, "right") + _MARGIN, mode="clip")
    return np.maximum(first, starts), np.minimum(last, ends)


def _paired(keys: Array, count: int) -> Array:
    """Pairs are counted by a short hash, which is quicker than sorting them and seldom joins two."""
    codes = keys.astype(np.uint32) * _MIXERS[0]
    codes[:-1] += keys[1:].astype(np.uint32) * _MIXERS[1]
    codes >>= 32 - _HASH_BITS
    result: Array = np.minimum((np.bincount(codes).take(codes) - 1) / np.float32(count), 1)
    return result


def _links_of(side: Side, positions: Array) -> _Links:
    packed = side.links.take(positions, axis=0).ravel()
    return _unpacked(packed, packed != 0)


def _unpacked(packed: Array, chosen: Array) -> _Links:
    slots = np.flatnonzero(chosen)
    packed = packed[slots]
    return _Links(slots // SLOTS, packed >> WEIGHT_BITS, (packed & FULL_WEIGHT) / FULL_WEIGHT)


def _summed(
    occurrences: Occurrences, rows: Array, sources: Array, tokens: Array, weights: Array, count: int
) -> tuple[Array, Array, Array]:
    """By target token, the weight of its links with the query, with other content words, and with other words.

    Each link has an occurrence in `rows`, a position in `sources`, and one of `count` target tokens.
    """
    is_grammar = occurrences.shard.source.has(sources, Trait.NO_CONTENT)
    is_query = (sources >= occurrences.first[rows]) & (sources < occurrences.last[rows])
    kinds = 1 + is_grammar
    kinds[is_query] = 0
    if len(occurrences.gaps):
        # What fills a gap speaks neither for a token nor against it.
        weights = weights * ~(is_query & np.isin(sources, occurrences.gaps))
    sums = np.bincount(kinds * count + tokens, weights, 3 * count).clip(0, 1)
    query, content, grammar = sums.astype(np.float32).reshape(3, count)
    return query, content, grammar
