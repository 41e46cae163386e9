"""Tells whether files have changed."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

from transpot.files.formats import archives

# Size and times. Empty for what does not exist.
Stamp: TypeAlias = tuple[int, ...]


def stamp(path: Path | str) -> Stamp:
    try:
        status = os.stat(path)  # noqa: PTH116 - much faster
    except (OSError, ValueError):
        return ()
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def signature(paths: Iterable[Path]) -> str:
    return ascii([(str(path), stamp(archives.holder(path))) for path in paths])


class WatchedPaths:
    """Files and folders as they were just before they were read."""

    def __init__(self) -> None:
        self._stamps: dict[str, Stamp] = {}

    def add(self, path: Path) -> Stamp:
        name = str(path)
        if name not in self._stamps:
            self._stamps[name] = stamp(name)
        return self._stamps[name]

    def has_changed(self) -> bool:
        return any(stamp(name) != old for name, old in self._stamps.items())
