"""Links the tokens of two sides by averaging the models of two views."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from transpot.base.arrays import Array
from transpot.index.alignment.counts import kernel
from transpot.index.alignment.passes import keep_best
from transpot.index.alignment.training import train
from transpot.index.alignment.views import view
from transpot.index.links import FULL_WEIGHT, LONGEST_ALIGNED, SLOTS, WEIGHT_BITS
from transpot.index.side import Side
from transpot.text.analyzer import Analyzer, Trait

# For up to so many word pairs: the HMM passes of each view. A large memory learns enough in fewer.
_SCHEDULES = ((10_000_000, (5, 5)), (100_000_000, (3, 3)), (float("inf"), (2,)))
# Past so many word pairs the second view helps only scripts without spaces, whose words it cuts in another way.
_ONE_VIEW = 30_000_000


class _Layout(NamedTuple):
    """How one view's units lie over a side's tokens. See `View`."""

    token_starts: Array
    unit_starts: Array
    unit_tokens: Array


def link(
    sides: Sequence[Side],
    analyzers: Sequence[Analyzer],
    report: Callable[[float], None],
    terms: Sequence[tuple[str, str]] = (),
    words_only: bool = False,
) -> list[Array]:
    """Each side's links. `report` is told the share that is done. `terms` are known to translate each other."""
    starts = [side.starts.astype(np.int64) for side in sides]
    lengths = [np.diff(side_starts) - 1 for side_starts in starts]
    pairs = np.flatnonzero((np.maximum(*lengths) <= LONGEST_ALIGNED) & (np.minimum(*lengths) > 0))
    links = [np.zeros((len(side.tokens), SLOTS), np.uint16) for side in sides]
    if not len(pairs):
        return links
    cells = (lengths[0] * lengths[1])[pairs].sum()
    schedule = next(passes for most, passes in _SCHEDULES if cells <= most)
    if words_only or (cells > _ONE_VIEW and all(map(_is_spaced, sides))):
        schedule = schedule[:1]
    for done, passes in enumerate(schedule):

        def advance(share: float, done: int = done) -> None:
            report((done + share) / len(schedule))

        views = [view(side, analyzer, fine=done > 0) for side, analyzer in zip(sides, analyzers, strict=True)]
        learned = train(views[0], views[1], pairs, passes, advance, terms)
        if len(schedule) == 1 and not any(len(units.tokens) for units in views):
            return learned
        source = _Layout(starts[0], views[0].starts, views[0].tokens)
        target = _Layout(starts[1], views[1].starts, views[1].tokens)
        share = 1 / (done + 1)
        _blend(links[0], learned[0], source, target, pairs, share)
        _blend(links[1], learned[1], target, source, pairs, share)
    return links


def _is_spaced(side: Side) -> bool:
    characters = side.form_word[side.form_traits & Trait.CHARACTER != 0]
    return bool(side.word_count[characters].sum() <= len(side.tokens) / 10)


@kernel
def _tokens_of(layout: _Layout, unit: int) -> tuple[int, int]:
    if len(layout.unit_tokens):
        return layout.unit_tokens[unit], layout.unit_tokens[unit + 1]
    return unit, unit + 1


@kernel
def _blend(links: Array, new: Array, side: _Layout, other: _Layout, pairs: Array, share: float) -> None:
    """Mixes a view's links into the tokens' links. The tokens of a unit split the links that lead to it."""
    for pair in pairs:
        start = side.token_starts[pair]
        other_start = other.token_starts[pair]
        rows = links[start : side.token_starts[pair + 1] - 1]
        mixed = np.zeros((len(rows), other.token_starts[pair + 1] - 1 - other_start), np.float32)
        for unit in range(side.unit_starts[pair], side.unit_starts[pair + 1] - 1):
            first, last = _tokens_of(side, unit)
            for slot in range(SLOTS):
                low, high = _tokens_of(other, other.unit_starts[pair] + (new[unit, slot] >> WEIGHT_BITS))
                weight = share * (new[unit, slot] & FULL_WEIGHT) / FULL_WEIGHT / (high - low)
                for token in range(first, last):
                    old = links[token, slot]
                    mixed[token - start, old >> WEIGHT_BITS] += (1 - share) * (old & FULL_WEIGHT) / FULL_WEIGHT
                    for place in range(low - other_start, high - other_start):
                        mixed[token - start, place] += weight
        keep_best(mixed, rows)
