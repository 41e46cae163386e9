"""Where a query stands in the memory."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from transpot.base.arrays import Array, evenly
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.text.analyzer import Reading, Trait

# Up to this many occurrences are all examined.
MOST_EXAMINED = 1000
# Exact forms are looked for among so many times that, until there are enough. More finds rarer ones, and is slower.
_SCANNED = (2, 6, 20)


@dataclass(frozen=True)
class Occurrences:
    """Those in one shard, in the order of the text. `first` and `last` are source positions, `last` exclusive."""

    shard: Shard
    pairs: Array
    first: Array
    last: Array
    # Whether the words are the query's own, not inflections of them or pieces of other words.
    exact: Array
    # The source positions, in order, that lie in a gap of the query.
    gaps: Array = field(default_factory=lambda: np.zeros(0, np.int64))

    def __len__(self) -> int:
        return len(self.pairs)

    def some(self, rows: Array) -> "Occurrences":
        return Occurrences(self.shard, self.pairs[rows], self.first[rows], self.last[rows], self.exact[rows], self.gaps)

    def asked(self, row: int) -> Array:
        """The positions of one occurrence's own tokens."""
        positions = np.arange(self.first[row], self.last[row])
        return positions[~np.isin(positions, self.gaps)] if len(self.gaps) else positions


def find(memory: Memory, query: Sequence[Reading], most: int = MOST_EXAMINED) -> tuple[list[Occurrences], int]:
    """Up to `most` occurrences, exact forms first, and how many there are in all."""
    for times in _SCANNED:
        found = [_scanned(shard, query, most * times) for shard in memory.shards]
        total = sum(count for _, _, count in found)
        if all(len(exact) == count or np.count_nonzero(exact) >= most for _, exact, count in found):
            break
    if not total:
        return [], 0
    # A shard that was only sampled stands for more occurrences than were scanned, and gets more places.
    shares = np.array([count * (exact.mean() if count else 0) for _, exact, count in found])
    wanted = _shared_out(shares, most)
    others = _shared_out(np.array([count for _, _, count in found]) - shares, most - int(wanted.sum()))
    result = []
    for shard, (positions, exact, _), exacts, inexacts in zip(memory.shards, found, wanted, others, strict=True):
        kept = np.append(evenly(np.flatnonzero(exact), exacts), evenly(np.flatnonzero(~exact), inexacts))
        kept = kept[positions[kept].argsort()]
        if len(first := positions[kept]):
            result.append(Occurrences(shard, shard.source.pairs_at(first), first, first + len(query), exact[kept]))
    return result, total


def _shared_out(counts: Array, places: int) -> Array:
    """Whole numbers in proportion to the counts, `places` at most in all. The later shards are rounded up."""
    bounds = np.cumsum(counts) * min(1, places / max(counts.sum(), 1))
    return np.asarray(np.diff(np.floor(bounds + 1e-6), prepend=0), np.int64)


def _scanned(shard: Shard, query: Sequence[Reading], most: int) -> tuple[Array, Array, int]:
    side = shard.source
    found = side.search([side.keys.find(reading.key) for reading in query])
    positions = evenly(side.suffixes[found.start : found.stop], most).astype(np.int64)
    scanned, positions = len(positions), shard.living_at(side, positions)
    exact = np.ones(len(positions), bool)
    for depth, reading in enumerate(query if found else ()):
        exact &= side.form_word[side.tokens[positions + depth]] == side.words.find(reading.word)
    for depth, reading in ((0, query[0]), (len(query), query[-1])) if found else ():
        if reading.traits & Trait.CHARACTER:
            exact &= side.form_traits[side.tokens[positions + depth]] & Trait.GLUED == 0
    return positions, exact, len(found) * len(positions) // max(scanned, 1)
