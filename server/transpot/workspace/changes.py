"""Brings a trained index up to date with its files, without training.

Pairs that are still there keep their links, under their new file and line. The others die. New pairs form an overlay.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from transpot.base.arrays import Array, offsets
from transpot.files.discovery.choosing import Input
from transpot.files.discovery.warnings import Capped
from transpot.files.formats.interface import Pair, Piece
from transpot.index.building.overlay import small_part
from transpot.index.building.records import Record
from transpot.index.shard import DEAD, Part
from transpot.text.analyzer import Analyzer

# Larger changes are left to a new training.
_MOST_BYTES, _MOST_COMPARED, _MOST_ADDED = 80 * 2**20, 300_000, 5_000
# Training is due once this share of the pairs has changed, or this many pairs, or this many files.
_DUE_SHARE, _DUE_PAIRS, _DUE_FILES = 0.05, 2_000, 100


@dataclass(frozen=True)
class Base:
    signature: str
    parts: tuple[Part, ...]
    records: tuple[Record, ...]


@dataclass(frozen=True)
class Update:
    parts: tuple[Part, ...]
    warnings: list[str]
    training_is_due: bool


class _Places:
    """The files and lines of the base's pairs, which are numbered through all parts. A part is copied to be changed."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self._parts, self._bounds = parts, offsets(np.array([len(part) for part in parts]))
        self._changed: dict[int, tuple[Array, Array]] = {}

    def move(self, first: int, count: int, file: int, shift: int = 0) -> None:
        for number, part in enumerate(self._parts):
            start = first - self._bounds[number]
            if count and start < len(part) and start + count > 0:
                if number not in self._changed:
                    self._changed[number] = part.pair_file.copy(), part.pair_line.copy()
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
            part = self._parts[number]
            for few in np.array_split(some[::-1], len(some) // 5000 + 1):
                for pair, source, target in zip(
                    few.tolist(), part.source.texts(few), part.target.texts(few), strict=True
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

    def parts(self, files: tuple[str, ...]) -> list[Part]:
        parts = [replace(part, files=files) for part in self._parts]
        for number, (pair_file, pair_line) in self._changed.items():
            dead = int((pair_file == DEAD).sum())
            parts[number] = replace(parts[number], pair_file=pair_file, pair_line=pair_line, dead=dead)
        return parts


def update(base: Base, inputs: Sequence[Input], analyzers: Sequence[Analyzer]) -> Update:
    records, present = {record.path: record for record in base.records}, {str(file.path) for file in inputs}
    changed = [f for f in inputs if not (record := records.get(str(f.path))) or record.signature != f.signature()]
    removed = [record for record in base.records if record.path not in present]
    files = tuple(dict.fromkeys([*records, *(str(file.path) for file in changed)]))
    same = present - {str(file.path) for file in changed}
    warnings = [warning for record in base.records if record.path in same for warning in record.warnings]

    places = _Places(base.parts)
    readable = sum(file.size() for file in changed) <= _MOST_BYTES
    for record in base.records:
        if record.path not in (same if readable else present):
            places.move(record.first, record.count, DEAD)
    added: list[tuple[Pair, int]] = []
    for file in changed if readable else ():
        # A new file as large as one that has gone is most likely that one, renamed.
        renamed = (removed.pop(n) for n, record in enumerate(removed) if record.size == file.size())
        warn = Capped(file.path)
        added += _reread(
            file, files.index(str(file.path)), records.get(str(file.path)) or next(renamed, None), places, warn
        )
        warnings += warn.messages()
    added = places.revive(added)

    parts = places.parts(files)
    if added:
        parts.append(small_part(added[:_MOST_ADDED], files, max(base.parts, key=len), analyzers))
    count = len(added) + sum(part.dead for part in parts)
    enough = count > min(_DUE_PAIRS, _DUE_SHARE * sum(map(len, base.parts))) or len(changed) > _DUE_FILES
    return Update(tuple(parts), warnings, enough or not readable)


def _reread(file: Input, number: int, old: Record | None, places: _Places, warn: Capped) -> list[tuple[Pair, int]]:
    """The pairs of the pieces that are new. Those of the others are moved."""
    pieces = old.pieces if old and old.swapped == file.swapped else []
    ends = [*(first for _, first in pieces[1:]), old.first + old.count if old else 0]
    stretches = {id(piece): (first, end - first) for (piece, first), end in zip(pieces, ends, strict=False)}

    def on_known(piece: Piece, line: int) -> None:
        places.move(*stretches[id(piece)], number, line - piece.line)

    return [(pair, number) for pair in file.pairs(warn, known=[piece for piece, _ in pieces], on_known=on_known)]
