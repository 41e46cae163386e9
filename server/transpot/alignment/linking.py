"""Links the tokens of two sides by averaging the models of two views."""

from collections.abc import Callable

import numpy as np

from transpot.alignment.counts import kernel
from transpot.alignment.passes import keep_best
from transpot.alignment.training import train
from transpot.alignment.views import T, view
from transpot.arrays import Array
from transpot.index.side import Side
from transpot.links import FULL_WEIGHT, LONGEST_ALIGNED, SLOTS, WEIGHT_BITS
from transpot.text.analyzer import Analyzer


def link(sides: tuple[Side, Side], analyzers: tuple[Analyzer, Analyzer], report: Callable[[float], None]) -> list[Array]:
    longest = np.maximum(*(np.diff(side.starts) - 1 for side in sides))
    pairs = np.flatnonzero(longest <= LONGEST_ALIGNED)
    links = [np.zeros((len(side.tokens), SLOTS), np.uint16) for side in sides]
    starts = [side.starts.astype(np.int64) for side in sides]
    for done, fine in enumerate({2: (False, True), 0: (False,), 1: (True,)}[int(T("VIEWS", 2))] if len(pairs) else ()):
        views = [view(side, analyzer, fine) for side, analyzer in zip(sides, analyzers, strict=True)]
        learned = train(views[0], views[1], pairs, report)
        for a, b in ((0, 1), (1, 0)):
            _blend(links[a], starts[a], starts[b], learned[a], views[a].starts, views[a].tokens, views[b].starts, views[b].tokens, pairs, 1 / (done + 1))
    return links


@kernel
def _blend(links: Array, starts: Array, other_starts: Array, new: Array, unit_starts: Array, unit_tokens: Array, other_unit_starts: Array, other_unit_tokens: Array, pairs: Array, share: float) -> None:
    """Mixes a view's links into the tokens' links. The tokens of a unit split the links that lead to it."""
    for pair in pairs:
        start, other_start = starts[pair], other_starts[pair]
        rows = links[start : starts[pair + 1] - 1]
        mixed = np.zeros((len(rows), other_starts[pair + 1] - 1 - other_start), np.float32)
        for unit in range(unit_starts[pair], unit_starts[pair + 1] - 1):
            first, last = (unit_tokens[unit], unit_tokens[unit + 1]) if len(unit_tokens) else (unit, unit + 1)
            for slot in range(SLOTS):
                partner = other_unit_starts[pair] + (new[unit, slot] >> WEIGHT_BITS)
                low, high = partner, partner + 1
                if len(other_unit_tokens):
                    low, high = other_unit_tokens[partner], other_unit_tokens[partner + 1]
                for token in range(first, last):
                    old = links[token, slot]
                    mixed[token - start, old >> WEIGHT_BITS] += (1 - share) * (old & FULL_WEIGHT) / FULL_WEIGHT
                    for place in range(low - other_start, high - other_start):
                        mixed[token - start, place] += share * (new[unit, slot] & FULL_WEIGHT) / FULL_WEIGHT / (high - low)
        keep_best(mixed, rows)
