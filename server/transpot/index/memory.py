"""An unchanging view of the whole memory, in one direction."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from transpot.index.glossary import Glossary
from transpot.index.shard import DEAD, Part
from transpot.text.analyzer import Analyzer, Trait, analyzers_for
from transpot.text.languages import Languages


@dataclass(frozen=True, eq=False)
class Memory:
    parts: tuple[Part, ...]
    glossary: Glossary
    languages: Languages
    source: Analyzer
    target: Analyzer
    # Files under this folder are named relative to it.
    root: Path
    # Whether the first build is still at work, so that pairs or links are missing.
    provisional: bool = False

    @classmethod
    def of(cls, parts: Sequence[Part], glossary: Glossary, languages: Languages, root: Path) -> "Memory":
        return cls(tuple(parts), glossary, languages, *analyzers_for(languages), root)

    def __len__(self) -> int:
        return sum(len(part) - part.dead for part in self.parts)

    def __bool__(self) -> bool:
        return True

    @cached_property
    def main(self) -> Part:
        return max(self.parts, key=len)

    @cached_property
    def file_count(self) -> int:
        """Of those that give a pair."""
        return len(
            {
                n
                for part in self.parts
                for n in part.pair_file[np.flatnonzero(np.diff(part.pair_file, prepend=DEAD))].tolist()
            }
            - {DEAD}
        )

    @cached_property
    def reversed(self) -> "Memory":
        parts = tuple(part.reversed() for part in self.parts)
        return replace(
            self,
            parts=parts,
            glossary=self.glossary.reversed(),
            languages=self.languages.reversed(),
            source=self.target,
            target=self.source,
        )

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
        terms = self.glossary.part.source.keys
        return sum(math.log(self.counts([key])[0] + (terms.find(key) >= 0) + 0.1) for key in keys) / max(len(keys), 1)

    def place(self, part: Part, pair: int) -> tuple[str, int]:
        """A pair's file, as users know it, and its line."""
        file, line = part.place(pair)
        return known_as(file, self.root), line


def known_as(file: str, root: Path) -> str:
    """Relative to the root, if it is under it."""
    return file.removeprefix(str(root).rstrip(os.sep) + os.sep)
