"""Word links by an encoder, and how they are weighed against the statistical ones."""

import numpy as np

from transpot.base.arrays import Array
from transpot.index.alignment.passes import keep_best
from transpot.index.links import FULL_WEIGHT, SLOTS, WEIGHT_BITS

# Of the soft-max over cosines. Lower makes the nearest piece count for more.
TEMPERATURE = 0.04
# The encoder's share in a link between rare words, and the count at which a word's statistics halve that share.
SHARE = 0.7
HALVED = 100.0
# The weight of the encoder's other direction.
BACKWARD = 0.4
# How far a function word's links follow the encoder, beside a content word's.
GRAMMAR = 0.7


def packed(beliefs: Array) -> Array:
    links = np.zeros((len(beliefs), SLOTS), np.uint16)
    keep_best(np.ascontiguousarray(beliefs, np.float32), links)
    return links


def unpacked(links: Array, places: int) -> Array:
    beliefs = np.zeros((len(links), places))
    for slot in reversed(links.T):
        beliefs[np.arange(len(links)), slot >> WEIGHT_BITS] += (slot & FULL_WEIGHT) / FULL_WEIGHT
    return beliefs


def overlaps(tokens: tuple[list[int], list[int]], pieces: Array) -> Array:
    """By token and piece: the share of the piece that lies in the token."""
    starts, ends = (np.array(edges)[:, None] for edges in tokens)
    shared = (np.minimum(ends, pieces[:, 1]) - np.maximum(starts, pieces[:, 0])).clip(0)
    return np.asarray(shared / np.maximum(shared.sum(0), 1))


def by_encoder(cosines: Array, source: Array, target: Array) -> list[Array]:
    """Each side's links, from the cosines of the pieces and each side's `overlaps`."""
    odds = np.exp((cosines.astype(float) - 1) / TEMPERATURE)
    links = []
    for table, shares, other in ((odds, source, target), (odds.T, target, source)):
        # A piece that is nearest to nothing in return says little of its word.
        beliefs = table / table.sum(1, keepdims=True)
        weights = shares * (0.05 + (beliefs * table / table.sum(0)).sum(1))
        links.append(packed(weights / np.maximum(weights.sum(1, keepdims=True), 1e-9) @ beliefs @ other.T))
    return links


def combined(
    statistical: list[Array], encoded: list[Array], counts: list[Array], grammar: list[Array], trust: float
) -> list[Array]:
    """Each side's links. `counts` says how often each token's word occurs, and `grammar` which are function words.

    `trust` scales the encoder's share.
    """
    sizes = [len(side_links) for side_links in statistical]
    old = [unpacked(statistical[n], sizes[1 - n]) for n in (0, 1)]
    new = [unpacked(encoded[n], sizes[1 - n]) for n in (0, 1)]
    blended = []
    for n in (0, 1):
        share = trust * SHARE * HALVED / (HALVED + counts[n][:, None]) * np.where(grammar[n], GRAMMAR, 1)[:, None]
        # Where the pieces of a text are cut off, the encoder says nothing.
        share = share * new[n].any(1, keepdims=True)
        belief = new[n] ** (1 - BACKWARD) * (new[1 - n].T + 0.02) ** BACKWARD
        blended.append(packed((1 - share) * old[n] + share * belief))
    return blended
