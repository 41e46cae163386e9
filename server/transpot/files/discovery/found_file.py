"""A file that holds translations, or a family of twins."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path

from transpot.files.core.format import Declared, Format


class Use(Enum):
    MEMORY = "memory"
    REFERENCE = "reference"
    GLOSSARY = "glossary"


@dataclass(frozen=True)
class FoundFile:
    path: Path
    format: Format
    declared: Declared
    # Whether the user named this very file, rather than a folder or a pattern.
    named: bool
    use: Use
    has_terms: bool
    # Of twins: the file of each code in `declared`. A source that lies in the translations has none.
    twins: Mapping[str, Path] = field(default_factory=dict)
    # What the file calls its source language, where the user and its text agree on another.
    source_label: str | None = None

    def paths(self) -> list[Path]:
        return list(self.twins.values()) or [self.path]
