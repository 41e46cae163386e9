"""What speaks for and against each target token as part of a query's translation."""

from dataclasses import dataclass

import numpy as np

from transpot.base.arrays import Array, offsets, ranges
from transpot.index.links import FULL_WEIGHT, LONGEST_ALIGNED, SLOTS, WEIGHT_BITS
from transpot.spotting.occurrences import Occurrences
from transpot.spotting.spots import traits_at
from transpot.text.analyzer import Trait

_NO_CONTENT = Trait.FUNCTION | Trait.PUNCTUATION
# A spot is sought among the tokens that have this much to do with the query, and this many on each side.
_NOTICED, _MARGIN = 0.03, 2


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


def gather(found: Occurrences, total: int) -> Evidence:
    """`total` is the number of occurrences that `found` stands for."""
    source, target, count = found.shard.source, found.shard.target, len(found)
    source_starts, source_lengths = source.extents(found.pairs)
    starts, lengths = target.extents(found.pairs)
    everywhere, origins = ranges(starts, lengths), offsets(lengths)

    # How much each token of the whole targets belongs to the query, by the links of both directions.
    to_query, _, weights = _links_into(
        target.links, everywhere, lengths, found.first - source_starts, found.last - found.first
    )
    tokens, places, from_query = _links(source.links, ranges(found.first, found.last - found.first))
    linked = np.append(to_query, np.repeat(origins[:-1], found.last - found.first)[tokens] + places)
    weights = np.append(weights, from_query) / 2
    belonging = np.bincount(linked, weights, len(everywhere)).clip(0, 1)
    keys = target.form_key.take(target.tokens.take(everywhere))
    linked = np.flatnonzero(belonging > 0)
    by_key, present = np.bincount(keys[linked], belonging[linked], keys.max() + 1), np.bincount(keys)

    # A token with no link may still be what the other occurrences choose.
    habitual = (by_key > 0.3 * np.maximum(present, count / 3)).take(keys) & np.repeat(
        np.add.reduceat(belonging, origins[:-1]) < 0.5, lengths
    )
    noticed = np.append(np.flatnonzero((belonging > _NOTICED) | habitual), len(everywhere))
    first = noticed[noticed.searchsorted(origins[:-1])].clip(None, origins[1:] - 1)
    last = noticed[noticed.searchsorted(origins[1:]) - 1].clip(first, origins[1:] - 1)
    first, last = np.maximum(first - _MARGIN, origins[:-1]), np.minimum(last + 1 + _MARGIN, origins[1:])
    kept, bounds, rows = ranges(first, last - first), offsets(last - first), np.repeat(np.arange(count), last - first)
    positions, keys = everywhere[kept], keys[kept]

    tokens, places, weights = _links(target.links, positions)
    towards = _summed(found, rows[tokens], source_starts[rows[tokens]] + places, tokens, weights, len(kept))

    sources = ranges(source_starts, source_lengths)
    tokens, places, weights = _links_into(source.links, sources, source_lengths, first - origins[:-1], last - first)
    row = np.repeat(np.arange(count), source_lengths)[tokens]
    arriving = _summed(
        found, row, sources[tokens], (bounds[:-1] - first + origins[:-1])[row] + places, weights, len(kept)
    )

    elsewhere = np.maximum(by_key[keys] - belonging[kept], 0)
    together = np.minimum(present[keys], count) * (total / count)
    dice = np.minimum(2 * together / (total + target.frequencies(keys)), 1)
    habits = np.minimum(elsewhere / count, 1), elsewhere / present[keys], dice
    return Evidence(positions, bounds, rows, traits_at(target, positions), *towards, *arriving, *habits)


def _links(links: Array, positions: Array) -> tuple[Array, Array, Array]:
    """Each link of these tokens: the token's place among them, its partner's place, and the weight."""
    packed = links.take(positions, axis=0).ravel()
    return _unpacked(packed, packed != 0)


def _links_into(
    links: Array, positions: Array, lengths: Array, first: Array, width: Array
) -> tuple[Array, Array, Array]:
    """As `_links`, for rows of these lengths, and only the links to `width` places from each row's `first`."""
    packed = links.take(positions, axis=0).ravel()
    lowest, span = (
        np.repeat((places.clip(0, LONGEST_ALIGNED) << WEIGHT_BITS).astype(np.uint16), SLOTS * lengths)
        for places in (first, width)
    )
    # A link below the lowest wraps round to a large number.
    return _unpacked(packed, (packed - lowest < span) & (packed != 0))


def _unpacked(packed: Array, chosen: Array) -> tuple[Array, Array, Array]:
    slots = np.flatnonzero(chosen)
    packed = packed[slots]
    return slots // SLOTS, packed >> WEIGHT_BITS, (packed & FULL_WEIGHT) / FULL_WEIGHT


def _summed(
    found: Occurrences, rows: Array, sources: Array, tokens: Array, weights: Array, count: int
) -> tuple[Array, Array, Array]:
    """By target token, the weight of its links with the query, with other content words, and with other words."""
    side = found.shard.source
    kinds = 1 + (side.form_traits.take(side.tokens.take(sources)) & _NO_CONTENT != 0)
    kinds[own := (sources >= found.first[rows]) & (sources < found.last[rows])] = 0
    if len(found.gaps):
        # What fills a gap speaks neither for a token nor against it.
        weights = weights * ~(own & np.isin(sources, found.gaps))
    query, content, grammar = (
        np.bincount(kinds * count + tokens, weights, 3 * count).clip(0, 1).astype(np.float32).reshape(3, count)
    )
    return query, content, grammar
