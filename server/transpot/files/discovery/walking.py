"""Lists the files under a folder, passing over what is not the translator's own."""

import os
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from pathspec import GitIgnoreSpec

from transpot.base.limits import IGNORE_RULE_STARS, SETTINGS_BYTES
from transpot.base.stamps import Stamp, WatchedPaths
from transpot.files.core import omegat

_IGNORE_FILES = (".gitignore", ".ignore")
_STARS = re.compile(r"\*+")

_DEPENDENCY_FOLDERS = frozenset(
    {"node_modules", "bower_components", "site-packages", "dist-packages", "__pycache__", "vendor", "venv", "Pods"}
)
# A folder that holds one of these is a Python environment or a cache, whatever its name.
_MARKERS = frozenset({"pyvenv.cfg", "conda-meta", "CACHEDIR.TAG"})
_TELLING = frozenset({*_MARKERS, *_IGNORE_FILES, omegat.PROJECT_FILE})
_WINDOWS_HIDDEN = 0x2
_DEPENDENCIES = "it holds dependencies or a cache"


@dataclass(frozen=True)
class _IgnoreRules:
    """What one `.gitignore` or `.ignore` file leaves out, for all below a folder."""

    folder: str
    file: Path
    stamp: Stamp
    spec: GitIgnoreSpec = field(compare=False)


def _rules_of(folder: Path, file: Path, watched: WatchedPaths) -> _IgnoreRules:
    stamp = watched.add(file)
    return _IgnoreRules(os.path.join(folder, ""), file, stamp, _spec(file, stamp))  # noqa: PTH118 - keeps the separator


def _rules_above(root: Path, watched: WatchedPaths) -> tuple[_IgnoreRules, ...]:
    """Those of the repository that a folder lies in. None if they ignore the folder, which was asked for."""
    folders = [root, *root.parents]
    top = next((folder for folder in folders if os.path.exists(folder / ".git")), None)  # noqa: PTH110 - never raises
    if top is None:
        return ()
    between = reversed(folders[1 : folders.index(top) + 1])
    files = [(top, top / ".git" / "info" / "exclude"), *((folder, folder / ".gitignore") for folder in between)]
    rules = tuple(_rules_of(folder, file, watched) for folder, file in files)
    return () if root != top and _ignoring_file(str(root), True, rules) else rules


def _ignoring_file(path: str, is_folder: bool, rules: tuple[_IgnoreRules, ...]) -> Path | None:
    """The file whose rule leaves a path out, if any does."""
    for rule in reversed(rules):
        name = path.removeprefix(rule.folder).replace(os.sep, "/")
        is_ignored = rule.spec.check_file(name + "/" if is_folder else name).include
        if is_ignored is not None:
            return rule.file if is_ignored else None
    return None


@lru_cache(1024)
def _spec(file: Path, stamp: Stamp) -> GitIgnoreSpec:
    """A rule that cannot be used costs no other."""
    text = ""
    with suppress(OSError, ValueError), file.open(encoding="utf-8-sig", errors="replace") as stream:
        text = stream.read(SETTINGS_BYTES)
    usable: list[Any] = []
    for line in text.splitlines():
        if len(_STARS.findall(line)) <= IGNORE_RULE_STARS:
            with suppress(ValueError, re.error), warnings.catch_warnings(action="ignore"):
                usable.extend(GitIgnoreSpec.from_lines([line]).patterns)
    return GitIgnoreSpec(usable)


def is_passed_over(name: str) -> bool:
    """Hidden names, the lock files of office programs, and dependency folders."""
    return _is_hidden(name) or name in _DEPENDENCY_FOLDERS


def _may_be_a_folder(path: Path) -> bool:
    """Also one that cannot be reached, so that the walk says why."""
    try:
        return path.is_dir()
    except OSError:
        return True


def _is_hidden(name: str) -> bool:
    return name.startswith((".", "~$")) or name == "__MACOSX"


@dataclass(frozen=True)
class _Names:
    """What a folder holds that bears on a walk."""

    files: tuple[str, ...]
    folders: tuple[str, ...]
    # Those that say how to walk it.
    telling: frozenset[str]


@dataclass(frozen=True)
class _Visit:
    stamp: Stamp
    names: _Names
    rules: tuple[_IgnoreRules, ...]
    real_path: str
    files: list[Path]
    folders: list[Path]
    skipped: list[tuple[Path, str]]


class Walker:
    """Remembers each folder, and reads one again only if it has changed. `keeps` chooses files by name."""

    def __init__(self, keeps: Callable[[str], bool] = lambda name: True) -> None:
        self._keeps = keeps
        self._visits: dict[Path, _Visit] = {}
        # What the walks have left out, and why. Hidden files are not listed.
        self.skipped: list[tuple[Path, str]] = []

    def walk(self, root: Path, warn: Callable[[str], None], watched: WatchedPaths) -> Iterator[Path]:
        """Files in a fixed order. Links are followed, and no folder is entered twice."""
        seen: set[str] = set()
        waiting = [(root, _rules_above(root, watched))]
        while waiting:
            folder, rules = waiting.pop()
            try:
                visit = self._visit(folder, rules, watched)
            except OSError as error:
                warn(f"{folder}: this folder cannot be read ({error.strerror}). It is skipped.")
                continue
            if visit.real_path in seen:
                continue
            seen.add(visit.real_path)
            if folder != root and visit.names.telling & _MARKERS:
                self.skipped.append((folder, _DEPENDENCIES))
            elif omegat.PROJECT_FILE in visit.names.telling:
                saved, *others = omegat.contents(folder)
                watched.add(saved.parent)
                if os.path.isfile(saved):  # noqa: PTH113 - it never raises
                    yield saved
                waiting += [(other, ()) for other in reversed(others) if _may_be_a_folder(other)]
            else:
                yield from visit.files
                self.skipped += visit.skipped
                waiting += [(inner, visit.rules) for inner in reversed(visit.folders)]

    def holds_the_same(self, folder: Path) -> bool:
        """Whether this is a folder that was walked, and no name that matters has come or gone in it."""
        try:
            return folder in self._visits and self._visits[folder].names == self._names_in(folder)
        except OSError:
            return False

    def _visit(self, folder: Path, rules: tuple[_IgnoreRules, ...], watched: WatchedPaths) -> _Visit:
        stamp = watched.add(folder)
        last = self._visits.get(folder)
        names = last.names if last and last.stamp == stamp else self._names_in(folder)
        rules += tuple(_rules_of(folder, folder / name, watched) for name in _IGNORE_FILES if name in names.telling)
        if last and (last.stamp, last.rules) == (stamp, rules):
            return last
        visit = _Visit(stamp, names, rules, os.path.realpath(folder), [], [], [])
        for kept, of_a_kind, is_folder in ((visit.files, names.files, False), (visit.folders, names.folders, True)):
            for name in of_a_kind:
                path = folder / name
                if is_folder and name in _DEPENDENCY_FOLDERS:
                    visit.skipped.append((path, _DEPENDENCIES))
                elif file := _ignoring_file(str(path), is_folder, rules):
                    visit.skipped.append((path, f"{file.name} leaves it out"))
                else:
                    kept.append(path)
        self._visits[folder] = visit
        return visit

    def _names_in(self, folder: Path) -> _Names:
        with os.scandir(folder) as listing:
            entries = sorted(listing, key=lambda entry: entry.name)
        kinds = {entry.name: _kind(entry) for entry in entries}
        files = tuple(name for name, is_folder in kinds.items() if is_folder is False and self._keeps(name))
        folders = tuple(name for name, is_folder in kinds.items() if is_folder and name != "__pycache__")
        return _Names(files, folders, _TELLING.intersection(kinds))


def _kind(entry: os.DirEntry[str]) -> bool | None:
    """True for a folder, False for a file, and None for what is hidden, special or a broken link."""
    try:
        hidden = os.name == "nt" and getattr(entry.stat(), "st_file_attributes", 0) & _WINDOWS_HIDDEN
        if hidden or _is_hidden(entry.name):
            return None
        return True if entry.is_dir() else False if entry.is_file() else None
    except OSError:
        return None
