"""How often two words are linked: a sparse table that compiled code can read."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple, ParamSpec, TypeVar, cast

import numba
import numpy as np

from transpot.base.arrays import Array

P = ParamSpec("P")
R = TypeVar("R")

# A frozen table has so many entries to a row on average, of at most `_WAYS`. More saves memory, and loses weak counts.
_WAYS = 4
_ROW_LOAD = 1.2
# A small table gets up to this many rows, and so loses none.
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
    """Counts that are read with no branch, so that the processor waits for many of them at once.

    Both arrays are one table. A row holds `_WAYS` fingerprints, then their counts. A full row loses its lowest count.
    """

    prints: Array
    counts: Array

    @classmethod
    def of(cls, codes: Array, counts: Array) -> "FrozenCounts":
        rows = max(int(len(codes) / _ROW_LOAD), min(8 * len(codes), _ROOMY_ROWS), 1)
        table = np.zeros((rows, 2 * _WAYS), np.uint32)
        frozen = cls(table, table.view(np.float32))
        _fill(frozen, codes, counts)
        return frozen


@kernel
def _hashed(code: int, rows: int) -> tuple[np.uint64, np.uint32]:
    """A code's row and fingerprint."""
    mixed = np.uint64(code) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ mixed >> np.uint64(32)) * np.uint64(0x2545F4914F6CDD1D)
    return (mixed >> np.uint64(32)) * np.uint64(rows) >> np.uint64(32), np.uint32(mixed)


@kernel
def _fill(table: FrozenCounts, codes: Array, counts: Array) -> None:
    for n in range(len(codes)):
        row, fingerprint = _hashed(codes[n], len(table.prints))
        lowest = 0
        for way in range(1, _WAYS):
            if table.counts[row, _WAYS + way] < table.counts[row, _WAYS + lowest]:
                lowest = way
        if counts[n] > table.counts[row, _WAYS + lowest]:
            table.prints[row, lowest] = fingerprint
            table.counts[row, _WAYS + lowest] = counts[n]


@kernel
def counts_of(table: FrozenCounts, sources: Array, targets: Array) -> Array:
    """As a matrix [target, source]."""
    prints, counts = table
    matrix = np.empty((len(targets), len(sources)), np.float32)
    for j in range(len(targets)):
        for i in range(len(sources)):
            row, fingerprint = _hashed(np.int64(sources[i]) << 32 | targets[j], len(prints))
            count = np.float32(0)
            for way in range(_WAYS):
                count += counts[row, _WAYS + way] * np.float32(prints[row, way] == fingerprint)
            matrix[j, i] = count
    return matrix
