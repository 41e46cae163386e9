"""Brings a trained index up to date with its files, without training.

Pairs that are still there keep their links, under their new file, line and date. The others die. New pairs form an
overlay.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from transpot.base.arrays import Array, offsets
from transpot.documents.document import Document
from transpot.files.core.blocks import Block
from transpot.files.core.file import FileChunk
from transpot.files.discovery.inputs import Input
from transpot.files.discovery.warnings import CappedWarnings
from transpot.index import details
from transpot.index.building.overlay import small_shard, with_analyses
from transpot.index.building.records import FileRecord
from transpot.index.shard import DEAD, Shard
from transpot.segment import Segment
from transpot.text.analyzer import Analyzer

# Larger changes are left to a new training.
_MOST_BYTES = 80 * 2**20
_MOST_COMPARED = 300_000
_MOST_ADDED = 5_000
# Training is due once this share of the pairs has changed, or this many pairs, or this many files.
_DUE_SHARE = 0.05
_DUE_PAIRS = 2_000
_DUE_FILES = 100


# All that makes two pairs the same, wherever they stand.
_Content: TypeAlias = tuple[str, str, int, bytes]


@dataclass(frozen=True)
class TrainedIndex:
    signature: str
    shards: tuple[Shard, ...]
    records: tuple[FileRecord, ...]
    # By file that is open in an editor.
    claims: dict[str, "_Claims"] = field(default_factory=dict)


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
                files, lines, _ = self._copied(number)
                files[max(start, 0) : start + count] = file
                lines[max(start, 0) : start + count] += shift

    def put(self, places: Array) -> None:
        """Takes a row for each pair: its number, its file, its line and its date."""
        for number, (start, end) in enumerate(pairwise(self._bounds)):
            own = places[(places[:, 0] >= start) & (places[:, 0] < end)]
            for column, values in zip(self._copied(number), own[:, 1:].T, strict=True) if len(own) else ():
                column[own[:, 0] - start] = values

    def by_content(self, numbers: Array) -> dict[_Content, list[int]]:
        """Lists some pairs, the last first."""
        by_content: dict[_Content, list[int]] = defaultdict(list)
        for shard, start in reversed(list(zip(self._shards, self._bounds, strict=False))):
            own = numbers[(numbers >= start) & (numbers < start + len(shard))][::-1] - start
            for batch in np.array_split(own, len(own) // 5000 + 1) if len(own) else ():
                provenances = shard.pair_provenance[batch].tolist()
                packed = map(shard.pair_details.packed, batch.tolist())
                contents = zip(shard.source.texts(batch), shard.target.texts(batch), provenances, packed, strict=True)
                for number, content in zip((batch + start).tolist(), contents, strict=True):
                    by_content[content].append(number)
        return by_content

    def revive(self, pairs: list[tuple[Segment, int]]) -> list[tuple[Segment, int]]:
        """Gives dead pairs the places of equal new ones, and returns the other new ones."""
        dead = [np.flatnonzero(files == DEAD) + self._bounds[n] for n, (files, _, _) in self._changed.items()]
        if not (pairs and dead) or sum(map(len, dead)) > _MOST_COMPARED:
            return pairs
        places, others = _claimed(pairs, self.by_content(np.concatenate(dead)))
        self.put(places)
        return others

    def shards(self, files: tuple[str, ...]) -> list[Shard]:
        shards = [replace(shard, files=files) for shard in self._shards]
        for number, (pair_file, lines, dates) in self._changed.items():
            dead = int((pair_file == DEAD).sum())
            shards[number] = replace(shards[number], pair_file=pair_file, pair_line=lines, pair_date=dates, dead=dead)
        return shards

    def _copied(self, number: int) -> tuple[Array, Array, Array]:
        if number not in self._changed:
            shard = self._shards[number]
            self._changed[number] = shard.pair_file.copy(), shard.pair_line.copy(), shard.pair_date.copy()
        return self._changed[number]


def _content(pair: Segment) -> _Content:
    return pair.source, pair.target, pair.provenance, details.packed(pair)


def _claimed(
    pairs: Iterable[tuple[Segment, int]], free: dict[_Content, list[int]]
) -> tuple[Array, list[tuple[Segment, int]]]:
    """Takes an equal trained pair out of the `free` ones for each. It gives rows for `put`, and the other pairs."""
    places, others = [], []
    for pair, file in pairs:
        if equal := free.get(_content(pair)):
            places.append((equal.pop(), file, pair.line, pair.date))
        else:
            others.append((pair, file))
    return np.array(places, np.int64).reshape(-1, 4), others


class _Claims:
    """Which of a file's trained pairs each block of its open document still has. Only a new block is read."""

    def __init__(self, places: _Places, record: FileRecord | None) -> None:
        self._free = places.by_content(np.arange(record.first, record.first + record.count)) if record else {}
        self._contents = {number: content for content, numbers in self._free.items() for number in numbers}
        self._by_block: dict[Block, tuple[Array, list[tuple[Segment, int]]]] = {}

    def follow(self, file: Input, number: int, document: Document, places: _Places) -> list[tuple[Segment, int]]:
        """Puts the trained pairs where the document has them, and returns its other pairs."""
        assert document.parse
        starts = {block: start for block, start in document.parse.readable() if block.text}
        for block in self._by_block.keys() - starts.keys():
            for pair in self._by_block.pop(block)[0][::-1, 0].tolist():
                self._free[self._contents[pair]].append(pair)
        for block in (block for block in starts if block not in self._by_block):
            self._by_block[block] = _claimed(((pair, number) for pair in file.pairs_in(block)), self._free)
        claims = [self._by_block[block] for block in starts]
        lines = document.buffer.starts.searchsorted(list(starts.values()), "right")
        kept = np.concatenate([np.zeros((0, 4), np.int64), *(rows for rows, _ in claims)])
        kept[:, 1] = number
        kept[:, 2] += np.repeat(lines, [len(rows) for rows, _ in claims])
        places.put(kept)
        by_line = zip(lines.tolist(), claims, strict=True)
        return [(pair._replace(line=line + pair.line), number) for line, (_, others) in by_line for pair, _ in others]


def update(
    trained: TrainedIndex, inputs: Sequence[tuple[Input, Document | None]], analyzers: Sequence[Analyzer]
) -> Update:
    """A file that comes with a document is read from that."""
    records = {record.path: record for record in trained.records}
    documents = {str(file.path): document for file, document in inputs if document and document.parse}
    for path in trained.claims.keys() - documents.keys():
        del trained.claims[path]
    present_paths = {str(file.path) for file, _ in inputs}
    changed = [
        file
        for file, _ in inputs
        if str(file.path) in documents or not _is_as_recorded(file, records.get(str(file.path)))
    ]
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
    added: list[tuple[Segment, int]] = []
    if not is_too_large:
        for file in changed:
            path = str(file.path)
            if path in documents:
                claims = trained.claims[path] = trained.claims.get(path) or _Claims(places, records.get(path))
                added += claims.follow(file, files.index(path), documents[path], places)
            else:
                warn = CappedWarnings(file.path)
                added += _reread(
                    file, files.index(path), records.get(path) or _take_renamed(file, removed), places, warn
                )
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
) -> list[tuple[Segment, int]]:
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

    pairs = file.pairs(warn, known=[chunk for chunk, _ in chunks if not chunk.has_a_warning], on_known=on_known)
    return [(pair, number) for pair in pairs]
