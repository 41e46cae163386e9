"""The format and the twins of an open document. They go by its name and content, never by the editor's language id."""

import re
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from transpot.errors import TranspotError
from transpot.files import registry
from transpot.files.core import decoding
from transpot.files.core.file import File
from transpot.files.core.format import Declared, Format
from transpot.files.core.twins import Family, Resolver, Twins
from transpot.files.discovery.directions import reading
from transpot.files.parallel.prose_twins import ProseTwins
from transpot.text.languages import UNKNOWN, Languages
from transpot.text.rope import Rope

# The disk is looked at again after so long, since twins may have come or gone.
_SECONDS_KEPT = 2
# A twin, or a file in which a reference is pinned down, is read only up to this size.
_LARGEST_READ = 20 * 2**20


@dataclass(frozen=True)
class Kin:
    path: Path
    format: Twins
    family: Family
    # Of the whole family.
    languages: Declared

    def declared(self) -> Declared:
        """Of this file. A source names no target."""
        code = self.family.codes[self.path]
        target = code if code in self.languages.targets else UNKNOWN
        return Declared(self.languages.source, (target,), self.languages.usual_source)

    def sides(self, languages: Languages) -> tuple[Path | None, Path | None]:
        """The files of the source and the target."""
        how = reading(self.languages, languages)
        if how is None or how.is_assumed:
            return self.family.path_of(self.languages.source), None
        return self.family.path_of(how.source), self.family.path_of(how.target)


def kin_of(path: Path) -> Kin | None:
    return _kin_of(path, int(time.monotonic() / _SECONDS_KEPT))


@lru_cache(64)
def _kin_of(path: Path, moment: int) -> Kin | None:
    for format_ in registry.candidates(path.name):
        if isinstance(format_, Twins) and format_.suffixes:
            family = Resolver().family(format_, path, may_be_source=True)
            try:
                declared = family and format_.declared_by(family, File(path))
            except (OSError, TranspotError):
                continue
            if family and declared and not declared.objection:
                return Kin(path, format_, family, declared)
    return None


@lru_cache(16)
def identified(path: Path, head: str) -> tuple[Format, Declared] | None:
    """Finds the format of a file that holds its own sources, and its languages, from the start of its text."""
    formats = list(registry.candidates(path.name))
    # The text of a page or a message may well show a piece of PO or XLIFF.
    if path.suffix.lower() == ".xml" or not any(isinstance(format_, Twins) and format_.suffixes for format_ in formats):
        formats += [format_ for format_ in registry.FORMATS if format_.sign and re.search(format_.sign, head, re.M)]
    for format_ in formats:
        if (
            format_.has_entries
            and not isinstance(format_, Twins)
            and (declared := format_.declared(File(path, text=Rope(head))))
        ):
            return format_, declared
    return None


def prose_format(path: Path) -> ProseTwins | None:
    """Finds the format of running text that has more structure than plain text."""
    return next((format_ for format_ in registry.candidates(path.name) if isinstance(format_, ProseTwins)), None)


def saved_text(path: Path) -> str | None:
    """None if there is no such file, or it cannot be read."""
    with suppress(OSError, ValueError, TranspotError):
        status = path.stat()
        if path.is_file() and status.st_size <= _LARGEST_READ:
            return _text(path, status.st_mtime_ns)
    return None


@lru_cache(4)
def _text(path: Path, modified: int) -> str:
    return "".join(decoding.blocks(File(path)))
