"""Lists the files under a folder, passing over what is not the translator's own."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path

from pathspec import GitIgnoreSpec

from transpot.files.discovery.stamps import WatchedPaths
from transpot.files.formats import omegat

_DEPENDENCY_FOLDERS = frozenset(
    {"node_modules", "bower_components", "site-packages", "dist-packages", "__pycache__", "vendor", "venv", "Pods"}
)
# A folder that holds one of these is a Python environment or a cache, whatever its name.
_MARKERS = frozenset({"pyvenv.cfg", "conda-meta", "CACHEDIR.TAG"})
_WINDOWS_HIDDEN = 0x2


def is_passed_over(name: str) -> bool:
    """Hidden names, the lock files of office programs, and dependency folders."""
    return name.startswith((".", "~$")) or name in _DEPENDENCY_FOLDERS or name == "__MACOSX"


def walk(root: Path, warn: Callable[[str], None], watched: WatchedPaths) -> Iterator[Path]:
    """Files in a fixed order. Links are followed, and no folder is entered twice."""
    seen: set[str] = set()
    waiting: list[tuple[Path, list[tuple[Path, GitIgnoreSpec]]]] = [(root, [])]
    while waiting:
        folder, rules = waiting.pop()
        real = os.path.realpath(folder)
        if real in seen:
            continue
        seen.add(real)
        watched.add(folder)
        try:
            entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
        except OSError as error:
            warn(f"{folder}: this folder cannot be read ({error.strerror}). It is skipped.")
            continue
        names = {entry.name for entry in entries}
        if folder != root and names & _MARKERS:
            continue
        if omegat.PROJECT_FILE in names:
            saved, *others = omegat.contents(folder)
            watched.add(saved.parent)
            if saved.is_file():
                yield saved
            waiting += [(other, []) for other in reversed(others) if other.is_dir()]
            continue
        ignoring = [folder / name for name in (".gitignore", ".ignore") if name in names]
        rules = rules + [(folder, _rules(path)) for path in ignoring if watched.add(path)]
        folders = []
        for entry in entries:
            is_folder = _kind(entry)
            if is_folder is None:
                continue
            path = folder / entry.name
            if _ignored(path, is_folder, rules):
                continue
            if is_folder:
                folders.append((path, rules))
            else:
                yield path
        waiting += reversed(folders)


def _kind(entry: os.DirEntry[str]) -> bool | None:
    """True for a folder, False for a file, and None for what is hidden, special or a broken link."""
    try:
        hidden = os.name == "nt" and getattr(entry.stat(), "st_file_attributes", 0) & _WINDOWS_HIDDEN
        if hidden or is_passed_over(entry.name):
            return None
        return True if entry.is_dir() else False if entry.is_file() else None
    except OSError:
        return None


def _rules(path: Path) -> GitIgnoreSpec:
    try:
        return GitIgnoreSpec.from_lines(path.read_text("utf-8-sig", "replace").splitlines())
    except (OSError, ValueError):
        return GitIgnoreSpec.from_lines([])


def _ignored(path: Path, is_folder: bool, rules: list[tuple[Path, GitIgnoreSpec]]) -> bool:
    for folder, spec in reversed(rules):
        name = path.relative_to(folder).as_posix()
        is_ignored = spec.check_file(name + "/" if is_folder else name).include
        if is_ignored is not None:
            return is_ignored
    return False
