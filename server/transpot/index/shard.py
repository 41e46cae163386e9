"""One stored index: pairs as two sides, and where each pair came from."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from transpot.base.arrays import Array
from transpot.index.details import Details, PairDetails
from transpot.index.side import Side
from transpot.index.store import named
from transpot.segment import Provenance

SIDES = ("source", "target")
# The file of a pair that is no longer in any file.
DEAD = -1


def _is_same_file(one: str, other: str) -> bool:
    return os.path.normcase(os.path.realpath(one)) == os.path.normcase(os.path.realpath(other))


@dataclass(frozen=True)
class Shard:
    source: Side
    target: Side
    files: tuple[str, ...]
    # By pair: its file's place in `files`, and its line there.
    pair_file: Array
    pair_line: Array
    # By pair: its `Provenance`.
    pair_provenance: Array
    # By pair: its date, as in `Segment`.
    pair_date: Array
    pair_details: PairDetails
    # Where it is stored, if it is.
    path: Path | None = None
    dead: int = 0

    @classmethod
    def of(cls, arrays: Mapping[str, Array], files: tuple[str, ...], path: Path | None = None) -> "Shard":
        source, target = (Side(named(arrays, side), side) for side in SIDES)
        file, line, provenance, date = (arrays[f"pair_{name}"] for name in ("file", "line", "provenance", "date"))
        return cls(source, target, files, file, line, provenance, date, PairDetails.of(arrays), path)

    def __len__(self) -> int:
        return len(self.pair_file)

    def reversed(self) -> "Shard":
        return replace(self, source=self.target, target=self.source)

    def place(self, pair: int) -> tuple[str, int]:
        return self.files[self.pair_file[pair]], int(self.pair_line[pair])

    def standing(self, pairs: Array) -> Array:
        """Ranks pairs by what counts against them: 0 for nothing, then a reference, then a draft, then both."""
        return self.pair_provenance[pairs] & (Provenance.REFERENCE | Provenance.UNCONFIRMED).value

    def numbers_of(self, file: str) -> list[int]:
        """A file's places in `files`, under any name that leads to it."""
        name = os.path.normcase(Path(file).name)
        alike = (number for number, other in enumerate(self.files) if os.path.normcase(other).endswith(name))
        return [number for number in alike if self.files[number] == file or _is_same_file(self.files[number], file)]

    def details(self, pair: int) -> Details:
        details = self.pair_details[pair]
        return details if self.source.name == SIDES[0] else details.reversed()

    def without(self, pairs: Sequence[int]) -> "Shard":
        """With some living pairs dead."""
        if not pairs:
            return self
        pair_file = self.pair_file.copy()
        pair_file[list(pairs)] = DEAD
        return replace(self, pair_file=pair_file, dead=self.dead + len(pairs))

    def living(self, pairs: Array) -> Array:
        return pairs[self.pair_file[pairs] != DEAD] if self.dead else pairs

    def living_at(self, side: Side, positions: Array) -> Array:
        if not self.dead:
            return positions
        result: Array = positions[side.starts[self._dead_runs].searchsorted(positions, "right") % 2 == 0]
        return result

    @cached_property
    def first_reference(self) -> int | None:
        """The first pair of a reference memory. The project's own are read before those."""
        references = np.flatnonzero(self.pair_provenance & Provenance.REFERENCE.value)
        return int(references[0]) if len(references) else None

    @cached_property
    def _dead_runs(self) -> Array:
        """The first pair of each run of dead ones, and the pair after it."""
        return np.flatnonzero(np.diff(self.pair_file == DEAD, prepend=False, append=False))
