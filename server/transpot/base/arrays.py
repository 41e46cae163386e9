"""Helpers for ragged data kept in flat arrays."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]


def offsets(lengths: Array) -> Array:
    """Where each run starts when runs of these lengths lie end to end, then where the last one ends."""
    result = np.zeros(len(lengths) + 1, np.int64)
    np.add.accumulate(lengths, dtype=np.int64, out=result[1:])
    return result


def ranges(starts: Array, lengths: Array) -> Array:
    """`range(start, start + length)` for each start and length, end to end."""
    bounds = offsets(lengths)
    result: Array = (starts - bounds[:-1]).repeat(lengths)
    result += np.arange(len(result))
    return result


def evenly(values: Array, most: int) -> Array:
    """At most `most` of the values, evenly spread and always the same."""
    if len(values) <= most:
        return values
    return values[(2 * np.arange(most) + 1) * len(values) // (2 * most)] if most else values[:0]


def pieces(values: Array) -> list[Array]:
    """The values in slices small enough that work on one needs little memory."""
    return [values[start : start + 2**20] for start in range(0, len(values), 2**20)]


def top(values: Array, most: int) -> Array:
    """The places of the `most` highest values, in no order."""
    return np.argpartition(values, -most)[-most:] if len(values) > most else np.arange(len(values))


def places_in(ordered: Array, values: Array) -> Array:
    """Each value's place in a sorted array, or the array's length where it is absent."""
    if not len(ordered):
        return np.zeros(len(values), np.int64)
    places = ordered.searchsorted(values)
    return np.where(ordered.take(places, mode="clip") == values, places, len(ordered))
