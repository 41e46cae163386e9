"""How often two words are linked: a sparse table that compiled code can read."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple, ParamSpec, TypeVar, cast

import numba
import numpy as np

from transpot.base.arrays import Array, offsets

P = ParamSpec("P")
R = TypeVar("R")

# A frozen table has so many entries to a row on average, of at most `_WAYS`. More saves memory, and loses weak counts.
_WAYS = 4
_ROW_LOAD = 1.2
# A small table gets up to this many rows, down to this load, and so loses none.
_LEAST_ROW_LOAD = 1 / 8
_ROOMY_ROWS = 2**18


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Compiles on first use, once per installation. A kernel releases the GIL, so threads use all cores."""
    compiled = numba.njit(nogil=True, fastmath=True, error_model="numpy")(function)
    with suppress(RuntimeError):  # No folder can be written, so each run compiles again.
        compiled.enable_caching()
    return cast(Callable[P, R], compiled)


@kernel
def _slot_of(codes: Array, code: int) -> int:
    """Where a code is, or belongs, in an open-addressed table whose size is a power of two."""
    mask = len(codes) - 1
    slot = (code * 0x2545F4914F6CDD1D >> 32) & mask
    while codes[slot] != code and codes[slot] != 0:
        slot = (slot + 1) & mask
    return slot


@kernel
def _add(codes: Array, counts: Array, new_codes: Array, weights: Array) -> int:
    added = 0
    for n in range(len(new_codes)):
        slot = _slot_of(codes, new_codes[n])
        added += codes[slot] == 0
        codes[slot] = new_codes[n]
        counts[slot] += weights[n]
    return added


class Counts:
    """Weights summed by code. The code of two words is `source << 32 | target`; word numbers start at 1."""

    def __init__(self) -> None:
        self._clear(2**10)

    def _clear(self, size: int) -> None:
        self.codes: Array = np.zeros(size, np.int64)
        self.counts: Array = np.zeros(size, np.float32)
        self._used = 0

    def add(self, codes: Array, weights: Array) -> None:
        needed = self._used + len(codes)
        if 3 * needed > 2 * len(self.codes):
            old = self.entries()
            self._clear(1 << (2 * needed).bit_length())
            self._used = _add(self.codes, self.counts, *old)
        self._used += _add(self.codes, self.counts, codes, weights)

    def entries(self) -> tuple[Array, Array]:
        filled = self.codes != 0
        return self.codes[filled], self.counts[filled]


class FrozenCounts(NamedTuple):
    """Counts that are read with no branch. Each source word has rows of its own, so a pair reads few parts of memory.

    A row holds `_WAYS` target words, then the bits of their counts. A full row loses its lowest count.
    """

    table: Array
    # By source word, and one more: its first row.
    bounds: Array

    @classmethod
    def of(cls, codes: Array, counts: Array, words: int) -> "FrozenCounts":
        """`words` is the number of source words."""
        entries = np.bincount(codes >> 32, minlength=words)
        load = np.clip(len(codes) / _ROOMY_ROWS, _LEAST_ROW_LOAD, _ROW_LOAD)
        bounds = offsets(np.where(entries > _WAYS, np.ceil(entries / load), 1).astype(np.int64))
        frozen = cls(np.zeros((bounds[-1], 2 * _WAYS), np.uint32), bounds.astype(np.uint64))
        _fill(frozen, codes, counts)
        return frozen


@kernel
def _hashed(target: int) -> np.uint64:
    return np.uint64(np.uint32(target * 0x9E3779B1))


@kernel
def _row(first: np.uint64, end: np.uint64, hashed: np.uint64) -> np.uint64:
    return first + (hashed * (end - first) >> np.uint64(32))


@kernel
def _fill(frozen: FrozenCounts, codes: Array, counts: Array) -> None:
    table, bounds = frozen
    stored = table.view(np.float32)
    for n in range(len(codes)):
        source = codes[n] >> 32
        target = codes[n] & 0xFFFFFFFF
        row = _row(bounds[source], bounds[source + 1], _hashed(target))
        lowest = 0
        for way in range(1, _WAYS):
            if stored[row, _WAYS + way] < stored[row, _WAYS + lowest]:
                lowest = way
        if counts[n] > stored[row, _WAYS + lowest]:
            table[row, lowest] = target
            stored[row, _WAYS + lowest] = counts[n]


@kernel
def counts_of(frozen: FrozenCounts, sources: Array, targets: Array) -> Array:
    """As a matrix [source, target]."""
    table, bounds = frozen
    cells = table.reshape(-1)
    hashes = np.empty(len(targets), np.uint64)
    for j in range(len(targets)):
        hashes[j] = _hashed(targets[j])
    matrix = np.empty((len(sources), len(targets)), np.uint32)
    for i in range(len(sources)):
        first = bounds[sources[i]]
        end = bounds[sources[i] + 1]
        for j in range(len(targets)):
            at = _row(first, end, hashes[j]) * np.uint64(2 * _WAYS)
            bits = np.uint32(0)
            for way in range(_WAYS):
                mask = np.uint32(-np.uint32(cells[at + np.uint64(way)] == np.uint32(targets[j])))
                bits |= cells[at + np.uint64(_WAYS + way)] & mask
            matrix[i, j] = bits
    return matrix.view(np.float32)
