"""An unchanging view of the whole memory, in one direction."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from transpot.index.part import Part
from transpot.languages import Languages, primary
from transpot.text.analyzer import Analyzer, Trait


@dataclass(frozen=True)
class Memory:
    parts: tuple[Part, ...]
    languages: Languages
    source: Analyzer
    target: Analyzer
    # Files under this folder are named relative to it.
    root: Path

    @classmethod
    def of(cls, parts: Sequence[Part], languages: Languages, root: Path) -> "Memory":
        source, target = (Analyzer(primary(code)) for code in (languages.source, languages.target))
        return cls(tuple(parts), languages, source, target, root)

    def __len__(self) -> int:
        return sum(map(len, self.parts))

    @cached_property
    def reversed(self) -> "Memory":
        parts = tuple(part.reversed() for part in self.parts)
        return Memory(parts, self.languages.reversed(), self.target, self.source, self.root)

    def size(self) -> int:
        """The number of source tokens."""
        return sum(len(part.source.tokens) - len(part) - 1 for part in self.parts)

    def counts(self, keys: Sequence[str]) -> list[int]:
        """How often the first key occurs in the sources, how often the first two, and so on."""
        counts = [0] * len(keys)
        for part in self.parts:
            found = range(0)
            for depth, key in enumerate(keys):
                if not (found := part.source.narrow(found, depth, part.source.keys.find(key))):
                    break
                counts[depth] += len(found)
        return counts

    def familiarity(self, text: str) -> float:
        """The mean log frequency, in the sources, of a text's words."""
        keys = [r.key for r in self.source.readings(text) if not r.traits & (Trait.PUNCTUATION | Trait.LITERAL)]
        return sum(math.log(self.counts([key])[0] + 0.1) for key in keys) / max(len(keys), 1)

    def place(self, part: Part, pair: int) -> tuple[str, int]:
        """A pair's file, as users know it, and its line."""
        file, line = part.place(pair)
        root = str(self.root / "_")[:-1]
        return file.removeprefix(root), line
