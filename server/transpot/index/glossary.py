"""Term pairs, found whole and in any inflection."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from transpot.base.arrays import Array
from transpot.index.shard import Shard
from transpot.index.strings import Strings
from transpot.text import word_edges
from transpot.text.analyzer import Reading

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
        return cls(Shard.of(arrays, files), Strings.named(arrays, "notes"), arrays["deprecated"])

    def __len__(self) -> int:
        return len(self.shard)

    def reversed(self) -> "Glossary":
        return replace(self, shard=self.shard.reversed(), deprecated=self.deprecated[:, ::-1])

    def entries(self, term: Sequence[Reading]) -> tuple[Entry, ...]:
        """In the order of the files. Where the term is there as it is written, its inflections are left out."""
        if not len(self) or not term:
            return ()
        side = self.shard.source
        starts = side.whole_segments(side.keys_of(term))
        if not len(starts):
            return ()
        pairs = side.pairs_at(starts[:_MOST_TRANSLATIONS]).tolist()
        words = [side.words.find(reading.word) for reading in term]
        exact = [pair for pair in pairs if side.form_word[side.segment(pair)].tolist() == words]
        return tuple(
            Entry(side.text(pair), self.shard.target.text(pair), self.notes[pair], bool(self.deprecated[pair, 1]))
            for pair in exact or pairs
        )

    def entries_in_text(self, term: Sequence[Reading]) -> tuple[Entry, ...]:
        """A word in capitals, such as IT or SHIFT, is not the ordinary word that is spelled alike."""
        entries = self.entries(term)
        if len(term) > 1 or term[0].is_in_capitals:
            return entries
        return tuple(entry for entry in entries if not (entry.source.isupper() and len(entry.source) > 1))

    def hits(self, text: Sequence[Reading]) -> Iterator[Hit]:
        """The terms of a text, but for those that lie inside a longer one."""
        if not len(self):
            return
        keys = self.shard.source.keys_of(text)
        reach = 0
        for first in range(len(text)):
            if not word_edges.may_start(text, first):
                continue
            last = self._end_of_longest_term(text, keys, first)
            if last > max(first, reach) and (entries := self.entries_in_text(text[first:last])):
                reach = last
                yield Hit(first, last, entries)

    def _end_of_longest_term(self, text: Sequence[Reading], keys: list[int], first: int) -> int:
        """`first` itself if no term starts there."""
        side = self.shard.source
        suffixes = side.search([0])
        longest = first
        for depth, key in enumerate(keys[first:], 1):
            suffixes = side.narrow(suffixes, depth, key)
            if not suffixes:
                break
            last = first + depth
            if side.narrow(suffixes, depth + 1, 0) and word_edges.may_end(text, first, last):
                longest = last
        return longest

    def pairs(self) -> list[tuple[str, str]]:
        every = np.arange(len(self))
        return list(zip(self.shard.source.texts(every), self.shard.target.texts(every), strict=True))
