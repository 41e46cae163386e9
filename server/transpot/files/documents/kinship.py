"""The family of an open document whose format has one file for each language."""

import time
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from transpot.errors import TranspotError
from transpot.files import registry
from transpot.files.discovery.directions import reading
from transpot.files.formats.interface import Declared, File
from transpot.files.formats.twins import Family, Resolver, Twins
from transpot.text.languages import UNKNOWN, Languages

# The disk is looked at again after so long, since twins may have come or gone.
_SECONDS_KEPT = 2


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
