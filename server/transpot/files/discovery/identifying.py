"""Reads files' languages, and remembers them for as long as the files stay as they are."""

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from transpot.base import stamps
from transpot.base.stamps import Stamp, WatchedPaths
from transpot.errors import TranspotError
from transpot.files.core import archives
from transpot.files.core.file import File
from transpot.files.core.format import Declared, Format
from transpot.files.core.twins import Family, Twins
from transpot.files.discovery import labels
from transpot.files.discovery.inputs import Input
from transpot.files.discovery.listing import unreadable
from transpot.text.languages import UNKNOWN, Languages, primary


@dataclass(frozen=True)
class Candidate:
    """A file that may have a format. For twins, it stands for its family."""

    path: Path
    format: Format
    has_terms: bool
    members: tuple[Path, ...]
    family: Family | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Identity:
    # None if the file has not the format, or cannot be read.
    declared: Declared | None = None
    fault: str = ""
    # Whether its source is in the language that the user gave, though it says otherwise.
    is_mislabelled: bool = False


class Identifier:
    def __init__(self, hint: Languages) -> None:
        """`hint` holds the languages that the user gave."""
        self._hint = hint
        self._known: dict[Candidate, tuple[list[Stamp], Identity]] = {}
        self._by_holder: dict[Path, set[Candidate]] = defaultdict(set)

    def identity(self, candidate: Candidate) -> Identity:
        now = [stamps.stamp(archives.holder(path)) for path in candidate.members]
        then, identity = self._known.get(candidate, (None, None))
        if identity is None or then != now:
            identity = self._read(candidate)
            self._known[candidate] = now, identity
        return identity

    def watch(self, candidate: Candidate, watched: WatchedPaths) -> None:
        for holder in map(archives.holder, candidate.members):
            watched.add(holder)
            self._by_holder[holder].add(candidate)

    def watches(self, path: Path) -> bool:
        return archives.holder(path) in self._by_holder

    def watch_nothing(self) -> None:
        self._by_holder.clear()

    def is_as_before(self, path: Path) -> bool:
        """Whether this is a file that is watched, and its change has left its languages as they were."""
        if path not in self._by_holder or archives.is_archive(path.name) or not archives.is_file(path):
            return False
        return all(self._known[candidate][1] == self.identity(candidate) for candidate in self._by_holder[path])

    def _read(self, candidate: Candidate) -> Identity:
        file = File(candidate.path, self._hint, has_terms=candidate.has_terms)
        try:
            if isinstance(candidate.format, Twins) and candidate.family:
                return Identity(candidate.format.declared_by(candidate.family, file))
            declared = candidate.format.declared(file)
        except (OSError, TranspotError) as error:
            return Identity(fault=unreadable(Path(getattr(error, "filename", None) or candidate.path), error))
        return Identity(declared, is_mislabelled=declared is not None and self._is_mislabelled(candidate, declared))

    def _is_mislabelled(self, candidate: Candidate, declared: Declared) -> bool:
        asked = primary(self._hint.source)
        if UNKNOWN in (asked, declared.source) or asked in map(primary, declared.codes()):
            return False
        file = Input(candidate.path, candidate.format, Languages(declared.source, declared.targets[0]))
        sources = [pair.source for pair in file.first_pairs(lambda message: None)]
        return labels.language_of(sources, declared.source) == asked
