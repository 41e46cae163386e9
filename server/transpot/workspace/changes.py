"""Brings a trained index up to date with its files, without training.

Pairs that are still there keep their links, under their new file and line. The others die. New pairs form an overlay.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from transpot.base.arrays import Array, offsets
from transpot.files.discovery.choosing import Input
from transpot.files.discovery.warnings import CappedWarnings
from transpot.files.formats.interface import FileChunk, Pair
from transpot.index.building.overlay import small_shard
from transpot.index.building.records import FileRecord
from transpot.index.shard import DEAD, Shard
from transpot.text.analyzer import Analyzer

# Larger changes are left to a new training.
_MOST_BYTES, _MOST_COMPARED, _MOST_ADDED = 80 * 2**20, 300_000, 5_000
# Training is due once this share of the pairs has changed, or this many pairs, or this many files.
_DUE_SHARE, _DUE_PAIRS, _DUE_FILES = 0.05, 2_000, 100


@dataclass(frozen=True)
class TrainedIndex:
    signature: str
    shards: tuple[Shard, ...]
    records: tuple[FileRecord, ...]


@dataclass(frozen=True)
class Update:
    shards: tuple[Shard, ...]
    warnings: list[str]
    training_is_due: bool


class _Places:
    """The files and lines of the trained pairs, numbered through all shards. A shard is copied to be changed."""

    def __init__(self, shards: Sequence[Shard]) -> None:
        self._shards, self._bounds = shards, offsets(np.array([len(shard) for shard in shards]))
        self._changed: dict[int, tuple[Array, Array]] = {}

    def move(self, first: int, count: int, file: int, shift: int = 0) -> None:
        for number, shard in enumerate(self._shards):
            start = first - self._bounds[number]
            if count and start < len(shard) and start + count > 0:
                if number not in self._changed:
                    self._changed[number] = shard.pair_file.copy(), shard.pair_line.copy()
                files, lines = self._changed[number]
                files[max(start, 0) : start + count] = file
                lines[max(start, 0) : start + count] += shift

    def revive(self, pairs: list[tuple[Pair, int]]) -> list[tuple[Pair, int]]:
        """Gives dead pairs the places of equal new ones, and returns the other new ones."""
        dead = {number: np.flatnonzero(files == DEAD) for number, (files, _) in self._changed.items()}
        if not pairs or sum(map(len, dead.values())) > _MOST_COMPARED:
            return pairs
        by_text: dict[tuple[str, str], list[tuple[int, int]]] = defaultdict(list)
        for number, some in dead.items():
            shard = self._shards[number]
            for few in np.array_split(some[::-1], len(some) // 5000 + 1):
                for pair, source, target in zip(
                    few.tolist(), shard.source.texts(few), shard.target.texts(few), strict=True
                ):
                    by_text[source, target].append((number, pair))
        others = []
        for new, file in pairs:
            if equal := by_text.get((new.source, new.target)):
                number, pair = equal.pop()
                self._changed[number][0][pair], self._changed[number][1][pair] = file, new.line
            else:
                others.append((new, file))
        return others

    def shards(self, files: tuple[str, ...]) -> list[Shard]:
        shards = [replace(shard, files=files) for shard in self._shards]
        for number, (pair_file, pair_line) in self._changed.items():
            dead = int((pair_file == DEAD).sum())
            shards[number] = replace(shards[number], pair_file=pair_file, pair_line=pair_line, dead=dead)
        return shards


def update(base: TrainedIndex, inputs: Sequence[Input], analyzers: Sequence[Analyzer]) -> Update:
    records, present = {record.path: record for record in base.records}, {str(file.path) for file in inputs}
    changed = [f for f in inputs if not (record := records.get(str(f.path))) or record.signature != f.signature()]
    removed = [record for record in base.records if record.path not in present]
    files = tuple(dict.fromkeys([*records, *(str(file.path) for file in changed)]))
    same = present - {str(file.path) for file in changed}
    warnings = [warning for record in base.records if record.path in same for warning in record.warnings]

    places = _Places(base.shards)
    readable = sum(file.size() for file in changed) <= _MOST_BYTES
    for record in base.records:
        if record.path not in (same if readable else present):
            places.move(record.first, record.count, DEAD)
    added: list[tuple[Pair, int]] = []
    for file in changed if readable else ():
        # A new file as large as one that has gone is most likely that one, renamed.
        renamed = (removed.pop(n) for n, record in enumerate(removed) if record.size == file.size())
        warn = CappedWarnings(file.path)
        added += _reread(
            file, files.index(str(file.path)), records.get(str(file.path)) or next(renamed, None), places, warn
        )
        warnings += warn.messages()
    added = places.revive(added)

    shards = places.shards(files)
    if added:
        shards.append(small_shard(added[:_MOST_ADDED], files, max(base.shards, key=len), analyzers))
    count = len(added) + sum(shard.dead for shard in shards)
    enough = count > min(_DUE_PAIRS, _DUE_SHARE * sum(map(len, base.shards))) or len(changed) > _DUE_FILES
    return Update(tuple(shards), warnings, enough or not readable)


def _reread(
    file: Input, number: int, old: FileRecord | None, places: _Places, warn: CappedWarnings
) -> list[tuple[Pair, int]]:
    """The pairs of the chunks that are new. Those of the others are moved."""
    chunks = old.chunks if old and old.swapped == file.swapped else []
    ends = [*(first for _, first in chunks[1:]), old.first + old.count if old else 0]
    stretches = {id(chunk): (first, end - first) for (chunk, first), end in zip(chunks, ends, strict=False)}

    def on_known(chunk: FileChunk, line: int) -> None:
        places.move(*stretches[id(chunk)], number, line - chunk.line)

    return [(pair, number) for pair in file.pairs(warn, known=[chunk for chunk, _ in chunks], on_known=on_known)]
