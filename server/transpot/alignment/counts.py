"""How often two words are linked: a sparse table that compiled code can read."""

from collections.abc import Callable
from contextlib import suppress
from typing import ParamSpec, TypeVar, cast

import numba
import numpy as np

from transpot.arrays import Array

P = ParamSpec("P")
R = TypeVar("R")


def kernel(function: Callable[P, R]) -> Callable[P, R]:
    """Compiles on first use, once per installation. A kernel releases the GIL, so threads use all cores."""
    compiled = numba.njit(nogil=True, fastmath=True, error_model="numpy")(function)
    with suppress(RuntimeError):  # No folder can be written, so each run compiles again.
        compiled.enable_caching()
    return cast(Callable[P, R], compiled)


@kernel
def slot_of(codes: Array, code: int) -> int:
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
        slot = slot_of(codes, new_codes[n])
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
