"""Where a query stands in the memory."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from transpot.base.arrays import Array, evenly, ranges
from transpot.index.memory import Memory
from transpot.index.shard import Shard
from transpot.index.side import Side
from transpot.results import Place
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

    def subset(self, rows: Array) -> "Occurrences":
        return Occurrences(self.shard, self.pairs[rows], self.first[rows], self.last[rows], self.exact[rows], self.gaps)

    def asked(self, row: int) -> Array:
        """The positions of one occurrence's own tokens."""
        positions = np.arange(self.first[row], self.last[row])
        return positions[~np.isin(positions, self.gaps)] if len(self.gaps) else positions


@dataclass(frozen=True)
class _Scan:
    """An even sample of a query's occurrences in one shard. It stands for `total`."""

    positions: Array
    exact: Array
    total: int

    def is_enough(self, most: int) -> bool:
        return len(self.positions) == self.total or int(np.count_nonzero(self.exact)) >= most

    def exact_total(self) -> float:
        return float(self.total * self.exact.mean()) if self.total else 0


def find(
    memory: Memory, query: Sequence[Reading], most: int = MOST_EXAMINED, in_compounds: bool = False
) -> tuple[list[Occurrences], int]:
    """Up to `most` occurrences, exact forms first, and how many there are in all.

    If `in_compounds`, the compounds that hold a query of one word count too, as inexact occurrences.
    """
    if not query:
        return [], 0
    for times in _SCANNED:
        scans = [_scan(shard, query, most * times, in_compounds) for shard in memory.shards]
        if all(scan.is_enough(most) for scan in scans):
            break
    total = sum(scan.total for scan in scans)
    if not total:
        return [], 0

    # A shard that was only sampled stands for more occurrences than were scanned, and gets more places.
    exact_totals = np.array([scan.exact_total() for scan in scans])
    inexact_totals = np.array([scan.total for scan in scans]) - exact_totals
    exact_places = _shared_out(exact_totals, most)
    inexact_places = _shared_out(inexact_totals, most - int(exact_places.sum()))
    by_shard = []
    for number, (shard, scan) in enumerate(zip(memory.shards, scans, strict=True)):
        exact_rows = np.flatnonzero(scan.exact)
        exact = _sample(shard, exact_rows, scan.positions[exact_rows], exact_places[number])
        inexact = evenly(np.flatnonzero(~scan.exact), inexact_places[number])
        kept = np.append(exact, inexact)
        kept = kept[scan.positions[kept].argsort()]
        if len(kept):
            first = scan.positions[kept]
            by_shard.append(
                Occurrences(shard, shard.source.pairs_at(first), first, first + len(query), scan.exact[kept])
            )
    return by_shard, total


def places(memory: Memory, text: str) -> list[Place]:
    """Where the occurrences are that a look-up examines."""
    by_shard, _ = find(memory, memory.source.readings(text), in_compounds=True)
    result = []
    for occurrences in by_shard:
        shard = occurrences.shard
        texts = shard.source.stretches(occurrences.first, occurrences.last - occurrences.first)
        for pair, written in zip(occurrences.pairs.tolist(), texts, strict=True):
            result.append(Place(*shard.place(pair), written.strip()))
    return result


def _sample(shard: Shard, items: Array, positions: Array, most: int) -> Array:
    """An even one. Beside a reference memory, which may be far larger, the project's own get up to half the places."""
    if shard.first_reference is None or len(items) <= most:
        return evenly(items, most)
    is_own = positions < shard.source.starts[shard.first_reference]
    of_references = items[~is_own]
    of_project = evenly(items[is_own], max(most // 2, most - len(of_references)))
    return np.append(of_project, evenly(of_references, most - len(of_project)))


def _shared_out(counts: Array, places: int) -> Array:
    """Whole numbers in proportion to the counts, `places` at most in all. The later shards are rounded up."""
    bounds = np.cumsum(counts) * min(1, places / max(counts.sum(), 1))
    return np.asarray(np.diff(np.floor(bounds + 1e-6), prepend=0), np.int64)


def _scan(shard: Shard, query: Sequence[Reading], most: int, in_compounds: bool) -> _Scan:
    side = shard.source
    starts = side.positions(side.find(query))
    if in_compounds and len(query) == 1 and not query[0].traits & Trait.NO_CONTENT:
        starts = _with_compounds(side, query[0], starts)
    if not len(starts):
        return _Scan(np.zeros(0, np.int64), np.zeros(0, bool), 0)
    sample = _sample(shard, starts, starts, most).astype(np.int64)
    positions = shard.living_at(side, sample)
    exact = side.are_exact(positions, query)
    # In a script without spaces, no word may run on across either edge.
    for depth, reading in ((0, query[0]), (len(query), query[-1])):
        if reading.traits & Trait.CHARACTER:
            exact &= ~side.has(positions + depth, Trait.GLUED)
    return _Scan(positions, exact, len(starts) * len(positions) // max(len(sample), 1))


def _with_compounds(side: Side, reading: Reading, starts: Array) -> Array:
    """With the positions of the compounds that hold a word."""
    if side.analyses is None or not side.analyses.has_compounds:
        return starts
    forms = side.analyses.compounds_with(reading.word)
    keys = np.setdiff1d(side.form_key[forms], side.keys.find(reading.key))
    return np.append(starts, side.suffixes[ranges(side.key_bounds[keys], side.frequencies(keys))])
