"""Brings a trained index up to date with its files, without training.

Pairs that are still there keep their links, under their new file, line and date. The others die. New pairs form an
overlay.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from transpot.base.arrays import Array, offsets
from transpot.files.discovery.inputs import Input
from transpot.files.discovery.warnings import CappedWarnings
from transpot.files.formats.interface import FileChunk, Pair
from transpot.index import details
from transpot.index.building.overlay import small_shard, with_analyses
from transpot.index.building.records import FileRecord
from transpot.index.shard import DEAD, Shard
from transpot.text.analyzer import Analyzer

# Larger changes are left to a new training.
_MOST_BYTES = 80 * 2**20
_MOST_COMPARED = 300_000
_MOST_ADDED = 5_000
# Training is due once this share of the pairs has changed, or this many pairs, or this many files.
_DUE_SHARE = 0.05
_DUE_PAIRS = 2_000
_DUE_FILES = 100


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
    """The files, lines and dates of the trained pairs, numbered through all shards. A shard is copied to be changed."""

    def __init__(self, shards: Sequence[Shard]) -> None:
        self._shards = shards
        self._bounds = offsets(np.array([len(shard) for shard in shards]))
        self._changed: dict[int, tuple[Array, Array, Array]] = {}

    def move(self, first: int, count: int, file: int, shift: int = 0) -> None:
        for number, shard in enumerate(self._shards):
            start = first - self._bounds[number]
            if count and start < len(shard) and start + count > 0:
                if number not in self._changed:
                    self._changed[number] = shard.pair_file.copy(), shard.pair_line.copy(), shard.pair_date.copy()
                files, lines, _ = self._changed[number]
                files[max(start, 0) : start + count] = file
                lines[max(start, 0) : start + count] += shift

    def revive(self, pairs: list[tuple[Pair, int]]) -> list[tuple[Pair, int]]:
        """Gives dead pairs the places of equal new ones, and returns the other new ones."""
        dead = {number: np.flatnonzero(files == DEAD) for number, (files, _, _) in self._changed.items()}
        if not pairs or sum(map(len, dead.values())) > _MOST_COMPARED:
            return pairs
        by_text: dict[tuple[str, str, int, bytes], list[tuple[int, int]]] = defaultdict(list)
        for number, dead_pairs in dead.items():
            shard = self._shards[number]
            for batch in np.array_split(dead_pairs[::-1], len(dead_pairs) // 5000 + 1):
                provenances = shard.pair_provenance[batch].tolist()
                packed = map(shard.pair_details.packed, batch.tolist())
                contents = zip(shard.source.texts(batch), shard.target.texts(batch), provenances, packed, strict=True)
                for pair, content in zip(batch.tolist(), contents, strict=True):
                    by_text[content].append((number, pair))
        others = []
        for new, file in pairs:
            equal = by_text.get((new.source, new.target, new.provenance, details.packed(new)))
            if not equal:
                others.append((new, file))
                continue
            number, pair = equal.pop()
            files, lines, dates = self._changed[number]
            files[pair] = file
            lines[pair] = new.line
            dates[pair] = new.date
        return others

    def shards(self, files: tuple[str, ...]) -> list[Shard]:
        shards = [replace(shard, files=files) for shard in self._shards]
        for number, (pair_file, lines, dates) in self._changed.items():
            dead = int((pair_file == DEAD).sum())
            shards[number] = replace(shards[number], pair_file=pair_file, pair_line=lines, pair_date=dates, dead=dead)
        return shards


def update(trained: TrainedIndex, inputs: Sequence[Input], analyzers: Sequence[Analyzer]) -> Update:
    records = {record.path: record for record in trained.records}
    changed = [file for file in inputs if not _is_as_recorded(file, records.get(str(file.path)))]
    present_paths = {str(file.path) for file in inputs}
    same_paths = present_paths - {str(file.path) for file in changed}
    removed = [record for record in trained.records if record.path not in present_paths]
    files = tuple(dict.fromkeys([*records, *(str(file.path) for file in changed)]))
    warnings = [warning for record in trained.records if record.path in same_paths for warning in record.warnings]

    # Changes too large to read here keep their old pairs until the next training.
    is_too_large = sum(file.size() for file in changed) > _MOST_BYTES
    kept_paths = present_paths if is_too_large else same_paths
    places = _Places(trained.shards)
    for record in trained.records:
        if record.path not in kept_paths:
            places.move(record.first, record.count, DEAD)
    added: list[tuple[Pair, int]] = []
    if not is_too_large:
        for file in changed:
            old = records.get(str(file.path)) or _take_renamed(file, removed)
            warn = CappedWarnings(file.path)
            added += _reread(file, files.index(str(file.path)), old, places, warn)
            warnings += warn.messages()
    added = places.revive(added)

    shards = places.shards(files)
    if added:
        main = max(trained.shards, key=len)
        shards.append(with_analyses(small_shard(added[:_MOST_ADDED], files, main, analyzers), main))
    changed_pairs = len(added) + sum(shard.dead for shard in shards)
    most_pairs = min(_DUE_PAIRS, _DUE_SHARE * sum(map(len, trained.shards)))
    return Update(tuple(shards), warnings, is_too_large or changed_pairs > most_pairs or len(changed) > _DUE_FILES)


def _is_as_recorded(file: Input, record: FileRecord | None) -> bool:
    return record is not None and record.signature == file.signature()


def _take_renamed(file: Input, removed: list[FileRecord]) -> FileRecord | None:
    """A new file as large as one that has gone is most likely that one, renamed."""
    for number, record in enumerate(removed):
        if record.size == file.size():
            return removed.pop(number)
    return None


def _reread(
    file: Input, number: int, old: FileRecord | None, places: _Places, warn: CappedWarnings
) -> list[tuple[Pair, int]]:
    """The pairs of the chunks that are new. Those of the others are moved."""
    chunks = old.chunks if old and old.manner == file.manner() else []
    # By chunk: its first pair, and how many it has.
    stretches = {}
    end = old.first + old.count if old else 0
    for chunk, first in reversed(chunks):
        stretches[id(chunk)] = first, end - first
        end = first

    def on_known(chunk: FileChunk, line: int) -> None:
        places.move(*stretches[id(chunk)], number, line - chunk.line)

    pairs = file.pairs(warn, known=[chunk for chunk, _ in chunks], on_known=on_known)
    return [(pair, number) for pair in pairs]
