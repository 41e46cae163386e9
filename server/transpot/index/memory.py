"""An unchanging view of the whole memory, in one direction."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from transpot.index import lexicon
from transpot.index.glossary import Glossary
from transpot.index.shard import DEAD, Shard
from transpot.settings import known_as
from transpot.text.analyzer import Analyzer, Reading, Trait, analyzers_for
from transpot.text.languages import UNKNOWN, Languages

# A word pair of the memory is known if it is linked this often, in this share of each word's occurrences.
_KNOWN_COUNT = 2
_KNOWN_SHARE = 0.4
# So many occurrences of a phrase's keys in a shard are searched for its very words.
_SEARCHED = 2_000

_LINKS_SAMPLED = 10_000


@dataclass(frozen=True, eq=False)
class Memory:
    shards: tuple[Shard, ...]
    glossary: Glossary
    languages: Languages
    source: Analyzer
    target: Analyzer
    # Files under this folder are named relative to it.
    root: Path
    # Whether the first build is still at work, so that pairs or links are missing.
    provisional: bool = False
    # By file: its own codes for the two languages, which may name other regions than `languages` do.
    locales: Mapping[str, Languages] = field(default_factory=dict)
    # By file: a text that changes whenever its pairs may have. The empty name has that of all glossaries.
    versions: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, shards: Sequence[Shard], glossary: Glossary, languages: Languages, root: Path) -> "Memory":
        return cls(tuple(shards), glossary, languages, *analyzers_for(languages), root)

    def __len__(self) -> int:
        return sum(len(shard) - shard.dead for shard in self.shards)

    def __bool__(self) -> bool:
        return True

    @cached_property
    def main(self) -> Shard:
        return max(self.shards, key=len)

    @cached_property
    def is_linked(self) -> bool:
        """False while the first build has only the text to show."""
        return not self.provisional or bool(self.main.source.links[:_LINKS_SAMPLED].any())

    @cached_property
    def files(self) -> set[str]:
        """Those that give a pair."""
        files: set[str] = set()
        for shard in self.shards:
            run_starts = np.flatnonzero(np.diff(shard.pair_file, prepend=DEAD))
            files.update(shard.files[number] for number in shard.pair_file[run_starts].tolist() if number != DEAD)
        return files

    @cached_property
    def reversed(self) -> "Memory":
        shards = tuple(shard.reversed() for shard in self.shards)
        return replace(
            self,
            shards=shards,
            glossary=self.glossary.reversed(),
            languages=self.languages.reversed(),
            locales={file: locales.reversed() for file, locales in self.locales.items()},
            source=self.target,
            target=self.source,
        )

    def without(self, pairs: Collection[tuple[int, int]]) -> "Memory":
        """Each pair comes after its shard's number."""
        if not pairs:
            return self
        shards = (shard.without([pair for n, pair in pairs if n == number]) for number, shard in enumerate(self.shards))
        return replace(self, shards=tuple(shards))

    def target_places(
        self, readings: Sequence[Reading], opens: bool = False, closes: bool = False
    ) -> Iterator[tuple[Shard, int]]:
        """Shards, and positions in their targets, where some words stand in just these inflections.

        If `opens` they must start a target, and if `closes` end it.
        """
        for shard in self.shards:
            side = shard.target
            keys = side.keys_of(readings)
            keys = [0, *keys] if opens else keys
            positions = side.sample(side.search([*keys, 0] if closes else keys), _SEARCHED) + int(opens)
            positions = positions[side.are_exact(positions, readings)]
            yield from ((shard, position) for position in shard.living_at(side, positions).tolist())

    def size(self) -> int:
        """The number of source tokens."""
        return sum(len(shard.source.tokens) - len(shard) - 1 for shard in self.shards)

    def count(self, phrase: Sequence[Reading]) -> int:
        """Counts a phrase in the sources, in any inflection."""
        return sum(len(shard.source.find(phrase)) for shard in self.shards)

    def counts(self, keys: Sequence[str]) -> list[int]:
        """How often the first key occurs in the sources, how often the first two, and so on."""
        counts = [0] * len(keys)
        for shard in self.shards:
            suffixes = range(0)
            for depth, key in enumerate(keys):
                suffixes = shard.source.narrow(suffixes, depth, shard.source.keys.find(key))
                if not suffixes:
                    break
                counts[depth] += len(suffixes)
        return counts

    def known_pairs(self) -> list[tuple[str, str]]:
        """The glossary's term pairs, and the word pairs that the memory links reliably."""
        shard = self.main
        listed = self.glossary.shard.source.derived("pairs", self.glossary.pairs)
        reliable = shard.source.derived("reliable", lambda: lexicon.reliable(shard, _KNOWN_COUNT, _KNOWN_SHARE))
        return [*listed, *reliable]

    def familiarity(self, text: str) -> float:
        """The mean log frequency, in the sources, of a text's words."""
        total = 0.0
        words = [word for word in self.source.readings(text) if not word.traits & (Trait.PUNCTUATION | Trait.LITERAL)]
        for word in words:
            count = self.count([word])
            if self.glossary.shard.source.keys.find(word.key) >= 0:
                count += 1
            total += math.log(count + 0.1)
        return total / max(len(words), 1)

    def place(self, shard: Shard, pair: int) -> tuple[str, int]:
        """A pair's file, as users know it, and its line."""
        file, line = shard.place(pair)
        return known_as(file, self.root), line

    def locale_of(self, shard: Shard, pair: int) -> str:
        """Gives the locale of a pair's target. A file that names none is taken to have the memory's."""
        stated = self.locales.get(shard.place(pair)[0], self.languages).target
        return self.languages.target if stated == UNKNOWN else stated
