"""Term pairs, found whole and in any inflection."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from transpot.base.arrays import Array
from transpot.index.shard import Shard
from transpot.index.strings import Strings
from transpot.text.analyzer import Reading, Trait

_MOST_TRANSLATIONS = 50


@dataclass(frozen=True)
class Entry:
    source: str
    target: str
    note: str
    # Of the target.
    deprecated: bool


@dataclass(frozen=True)
class Hit:
    """A glossary term in a text's tokens, end exclusive."""

    first: int
    last: int
    entries: tuple[Entry, ...]


@dataclass(frozen=True)
class Glossary:
    shard: Shard
    notes: Strings
    # By pair: whether its source and its target are deprecated.
    deprecated: Array

    @classmethod
    def of(cls, arrays: Mapping[str, Array], files: tuple[str, ...]) -> "Glossary":
        return cls(Shard.of(arrays, files), Strings(arrays["notes"], arrays["notes_bounds"]), arrays["deprecated"])

    def __len__(self) -> int:
        return len(self.shard)

    def reversed(self) -> "Glossary":
        return replace(self, shard=self.shard.reversed(), deprecated=self.deprecated[:, ::-1])

    def entries(self, term: Sequence[Reading]) -> tuple[Entry, ...]:
        """In the order of the files. Where the term is there as it is written, its inflections are left out."""
        side = self.shard.source
        found = side.search([0, *(side.keys.find(reading.key) for reading in term), 0]) if len(self) and term else None
        if not found:
            return ()
        pairs = side.pairs_at(np.sort(side.suffixes[found.start : found.stop])[:_MOST_TRANSLATIONS] + 1).tolist()
        words = [side.words.find(reading.word) for reading in term]
        exact = [pair for pair in pairs if side.form_word[side.segment(pair)].tolist() == words]
        return tuple(
            Entry(side.text(pair), self.shard.target.text(pair), self.notes[pair], bool(self.deprecated[pair, 1]))
            for pair in exact or pairs
        )

    def hits(self, text: Sequence[Reading]) -> Iterator[Hit]:
        """The terms of a text, but for those that lie inside a longer one."""
        side, reach = self.shard.source, 0
        keys = [side.keys.find(reading.key) for reading in text] if len(self) else []
        for first in range(len(keys)):
            found, longest = side.search([0]), 0
            for depth, key in enumerate(keys[first:] if not text[first].traits & Trait.GLUED else (), 1):
                if not (found := side.narrow(found, depth, key)):
                    break
                inside_a_word = first + depth < len(text) and text[first + depth].traits & Trait.GLUED
                if not inside_a_word and side.narrow(found, depth + 1, 0):
                    longest = depth
            if longest and first + longest > reach:
                yield Hit(first, reach := first + longest, self.entries(text[first : first + longest]))

    def pairs(self) -> list[tuple[str, str]]:
        every = np.arange(len(self))
        return list(zip(self.shard.source.texts(every), self.shard.target.texts(every), strict=True))
