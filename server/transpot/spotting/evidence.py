"""What speaks for and against each target token as part of a query's translation."""

from dataclasses import dataclass

import numpy as np

from transpot.arrays import Array, offsets, ranges
from transpot.links import FULL_WEIGHT, WEIGHT_BITS
from transpot.spotting.occurrences import Occurrences
from transpot.spotting.spots import traits_at
from transpot.text.analyzer import Trait

_NO_CONTENT = Trait.FUNCTION | Trait.PUNCTUATION


@dataclass(frozen=True)
class Evidence:
    """The target tokens of all occurrences, end to end. Occurrence n has `bounds[n]` to `bounds[n + 1]`."""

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
    source, target = found.part.source, found.part.target
    source_starts, source_lengths = source.extents(found.pairs)
    starts, lengths = target.extents(found.pairs)
    positions, bounds = ranges(starts, lengths), offsets(lengths)
    rows = np.repeat(np.arange(len(found)), lengths)

    # Each source token is in the query (0), other content (1) or other grammar (2).
    source_positions, source_bounds = ranges(source_starts, source_lengths), offsets(source_lengths)
    kinds = 1 + (traits_at(source, source_positions) & _NO_CONTENT != 0)
    kinds[ranges(source_bounds[:-1] + found.first - source_starts, found.last - found.first)] = 0

    tokens, places, weights = _links(target.links, positions)
    towards = _summed(kinds[source_bounds[rows[tokens]] + places], tokens, weights, len(positions))
    tokens, places, weights = _links(source.links, source_positions)
    arriving = _summed(kinds[tokens], np.repeat(bounds[:-1], source_lengths)[tokens] + places, weights, len(positions))

    keys = target.form_key[target.tokens[positions]]
    belonging = (towards[0] + arriving[0]) / 2
    elsewhere = np.maximum(np.bincount(keys, belonging)[keys] - belonging, 0)
    present = np.bincount(keys)[keys]
    together = np.minimum(present, len(found)) * (total / len(found))
    dice = np.minimum(2 * together / (total + target.frequencies(keys)), 1)
    usual = np.minimum(elsewhere / len(found), 1)
    traits = traits_at(target, positions)
    return Evidence(positions, bounds, rows, traits, *towards, *arriving, usual, elsewhere / present, dice)  # type: ignore[call-arg]


def _links(links: Array, positions: Array) -> tuple[Array, Array, Array]:
    """Each link of these tokens: the token's place among them, its partner's place, and the weight."""
    packed = links.take(positions, axis=0).ravel()
    filled = np.flatnonzero(packed)
    packed = packed[filled]
    return filled // links.shape[1], packed >> WEIGHT_BITS, (packed & FULL_WEIGHT) / FULL_WEIGHT


def _summed(kinds: Array, tokens: Array, weights: Array, count: int) -> Array:
    return np.minimum(np.bincount(kinds * count + tokens, weights, 3 * count), 1).reshape(3, count)
