"""Formats with one file for each language."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from transpot.files.formats.interface import File, Format
from transpot.text.languages import Languages, best_match


class Twins(Format):
    @abstractmethod
    def place(self, path: Path) -> tuple[str, str] | None:
        """What the path shares with its twins, and its own language."""

    @abstractmethod
    def others(self, path: Path) -> Iterator[Path]:
        """Where its twins may be."""

    def claims(self, path: Path) -> bool:
        return self.place(path) is not None

    def family(self, path: Path) -> dict[str, Path]:
        """The file and its twins, by language. The file comes first."""
        by_language: dict[str, Path] = {}
        if shared := self.place(path):
            for other in (path, *self.others(path)):
                place = self.place(other)
                if place and place[0] == shared[0]:
                    by_language.setdefault(place[1], other)
        return by_language

    def paths(self, file: File) -> list[Path]:
        family = self.family(file.path)
        source = best_match(file.languages.source, file.languages.target, family)
        target = best_match(file.languages.target, file.languages.source, family)
        return [family[code] for code in (source, target) if code]

    def sides(self, file: File) -> list[File]:
        codes = file.languages.source, file.languages.target
        paths = self.paths(file)
        if len(paths) < 2:
            raise file.error(None, f"its twin in {file.languages.target} is missing. Put it beside this file.")
        return [replace(file, path=path, languages=Languages(c, c)) for path, c in zip(paths, codes, strict=True)]
