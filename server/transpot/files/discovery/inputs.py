"""A file of the memory, and how to read it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

from transpot.base import stamps
from transpot.errors import TranspotError
from transpot.files import registry
from transpot.files.core import archives, omegat
from transpot.files.core.blocks import Block
from transpot.files.core.file import File
from transpot.files.core.format import Format
from transpot.files.discovery import labels
from transpot.files.discovery.found_file import Use
from transpot.files.discovery.listing import unreadable
from transpot.segment import MACHINE_OUTPUT, Provenance, Segment
from transpot.text.languages import UNKNOWN, Languages

# Guesses at the size of a file inside an archive, and at how much a packed one grows.
_MEMBER_BYTES = 2**18
_PACKING_RATIO = 5


@dataclass(frozen=True)
class Input:
    path: Path
    format: Format
    languages: Languages
    # Whether the file runs against `languages`.
    swapped: bool = False
    use: Use = Use.MEMORY
    # The next four are as in `File` and `FoundFile`.
    twin: Path | None = None
    excluded: frozenset[str] = frozenset()
    has_terms: bool = False
    source_label: str | None = None
    remark: str = ""
    # Its own codes for the two sides of `languages`.
    locales: Languages = field(default=Languages(UNKNOWN, UNKNOWN))
    # As in `Declared`.
    is_unreviewed: bool = False

    def file(self, warn: Callable[[str], None] = lambda message: None, **hooks: Any) -> File:
        """In its own direction. `hooks` are those of `File`."""
        languages = self._own_languages()
        languages = replace(languages, source=self.source_label or languages.source)
        twin = File(self.twin, languages, warn) if self.twin else None
        return File(self.path, languages, warn, excluded=self.excluded, twin=twin, has_terms=self.has_terms, **hooks)

    def pairs(self, warn: Callable[[str], None], **hooks: Any) -> Iterator[Segment]:
        """What can be read. A fault ends the file with a warning."""
        file = self.file(warn, **hooks)
        if self.remark:
            file.warn(None, self.remark)
        sources: list[str] = []
        try:
            for pair in registry.read(self.format, file, self.swapped):
                if len(sources) < labels.SAMPLE_PAIRS:
                    sources.append(pair.target if self.swapped else pair.source)
                    if len(sources) == labels.SAMPLE_PAIRS:
                        self._check_label(file, sources)
                yield self._with_provenance(pair) if self.provenance else pair
        except (OSError, TranspotError) as error:
            warn(unreadable(self.path, error))
        if len(sources) < labels.SAMPLE_PAIRS:
            self._check_label(file, sources)

    def pairs_in(self, block: Block) -> list[Segment]:
        """Gives those of one block of an editor's text. Lines count from 0, at the block's start."""
        file = self.file()
        pairs = filter(None, (registry.usable_pair(pair, file, self.swapped) for pair in block.pairs(0)))
        return [self._with_provenance(pair) if self.provenance else pair for pair in pairs]

    @cached_property
    def provenance(self) -> Provenance:
        """What the file's use, kind and place say of all its pairs."""
        provenance = omegat.provenance_of(self.path)
        if self.use is Use.REFERENCE:
            provenance |= Provenance.REFERENCE
        if self.format.is_prose:
            provenance |= Provenance.ALIGNED
        return provenance | MACHINE_OUTPUT if self.is_unreviewed else provenance

    def first_pairs(self, warn: Callable[[str], None]) -> list[Segment]:
        """Enough to show whether the file is what it says."""
        return list(islice(self.pairs(warn), labels.SAMPLE_PAIRS))

    def paths(self) -> list[Path]:
        return [self.path, self.twin] if self.twin else [self.path]

    def signature(self) -> str:
        """Changes whenever the pairs may have."""
        return f"{self.manner()} {archives.signature(self.paths())}"

    def manner(self) -> str:
        """How it is read. The same text, read in the same manner, gives the same pairs."""
        return f"{self.swapped} {self.provenance} {sorted(self.excluded)} {self.has_terms} {self.source_label}"

    def size(self) -> int:
        """In bytes, guessed where the file is packed."""
        total = 0
        for path in self.paths():
            stamp = stamps.stamp(path)
            size = stamp[0] if stamp else _MEMBER_BYTES
            is_packed = archives.plain(path) != path
            total += _PACKING_RATIO * size if is_packed else size
        return total

    def _with_provenance(self, pair: Segment) -> Segment:
        return pair._replace(provenance=pair.provenance | self.provenance)

    def _own_languages(self) -> Languages:
        return self.languages.reversed() if self.swapped else self.languages

    def _check_label(self, file: File, sources: list[str]) -> None:
        if doubt := labels.doubt(sources, self._own_languages().source):
            file.warn(None, doubt)
