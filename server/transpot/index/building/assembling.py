"""Gathers pairs into the arrays of a `Shard`, all but the links."""

from array import array
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from transpot.base.arrays import Array
from transpot.index.building.encoding import SideEncoder
from transpot.index.details import DetailsEncoder
from transpot.index.shard import SIDES
from transpot.index.store import prefixed
from transpot.segment import Segment
from transpot.text.analyzer import Analyzer


class Assembler:
    def __init__(self, analyzers: Sequence[Analyzer]) -> None:
        self._encoders = [SideEncoder(analyzer) for analyzer in analyzers]
        self._files = array("i")
        self._lines = array("i")
        self._provenances = array("B")
        self._dates = array("q")
        self._details = DetailsEncoder()

    def add(self, pairs: Sequence[tuple[Segment, int]], of_many: bool = False) -> "Assembler":
        """Each pair comes with its file's number. `of_many` is for a large memory, which repays compiled code."""
        add = SideEncoder.add_many if of_many else SideEncoder.add
        add(self._encoders[0], [pair.source for pair, _ in pairs])
        add(self._encoders[1], [pair.target for pair, _ in pairs])
        self._files.extend([file for _, file in pairs])
        self._lines.extend([pair.line for pair, _ in pairs])
        self._provenances.extend([pair.provenance for pair, _ in pairs])
        self._dates.extend([pair.date for pair, _ in pairs])
        for pair, _ in pairs:
            self._details.add(pair)
        return self

    def tokens(self) -> int:
        return sum(map(len, self._encoders))

    def finish(self, threads: int = 2) -> dict[str, Array]:
        arrays = {"pair_file": np.array(self._files, np.int32), "pair_line": np.array(self._lines, np.int32)}
        arrays["pair_provenance"] = np.array(self._provenances, np.uint8)
        arrays["pair_date"] = np.array(self._dates, np.int64)
        arrays |= self._details.finish()
        with ThreadPoolExecutor(threads) as pool:
            for name, side in zip(SIDES, pool.map(SideEncoder.finish, self._encoders), strict=True):
                arrays |= prefixed(side, name)
        return arrays
