"""A list of strings in two flat arrays, so that it can be memory-mapped."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from transpot.base.arrays import Array, offsets, ranges

_REMEMBERED = 10_000


class Strings:
    def __init__(self, data: Array, bounds: Array) -> None:
        self.data = data
        self.bounds = bounds
        self._data = data.data
        self._bounds = bounds.data
        self.find = lru_cache(_REMEMBERED)(self._find)

    @classmethod
    def of(cls, strings: Sequence[str]) -> "Strings":
        encoded = [string.encode() for string in strings]
        lengths = np.fromiter(map(len, encoded), np.int64, len(encoded))
        return cls(np.frombuffer(b"".join(encoded), np.uint8), offsets(lengths))

    @classmethod
    def named(cls, arrays: Mapping[str, Array], name: str) -> "Strings":
        """Reads the strings whose `arrays` were stored under a name."""
        return cls(arrays[name], arrays[f"{name}_bounds"])

    def arrays(self, name: str) -> dict[str, Array]:
        return {name: self.data, f"{name}_bounds": self.bounds}

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def __getitem__(self, number: int) -> str:
        return str(self._data[self._bounds[number] : self._bounds[number + 1]], "utf-8")

    def all(self) -> list[str]:
        return [self[number] for number in range(len(self))]

    def joined(self, numbers: Array) -> str:
        starts = self.bounds[numbers]
        return self.data[ranges(starts, self.bounds[numbers + 1] - starts)].tobytes().decode()

    def _find(self, string: str) -> int:
        """The number of a string in a sorted list, or -1."""
        at = bisect_left(self, string)
        return at if at < len(self) and self[at] == string else -1
