"""Tells whether files have changed."""

import os
from pathlib import Path
from typing import TypeAlias

# Size and times. Empty for what does not exist.
Stamp: TypeAlias = tuple[int, ...]


def stamp(path: Path | str) -> Stamp:
    try:
        status = os.stat(path)  # noqa: PTH116 - much faster
    except (OSError, ValueError):
        return ()
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


class WatchedPaths:
    """Files and folders as they were just before they were read."""

    def __init__(self) -> None:
        self._stamps: dict[str, Stamp] = {}
        # Set when the stamps are no longer to be trusted, so that all must be looked at again.
        self.is_stale = False

    def add(self, path: Path) -> Stamp:
        name = str(path)
        if name not in self._stamps:
            self._stamps[name] = stamp(name)
        return self._stamps[name]

    def has_changed(self) -> bool:
        return any(stamp(name) != old for name, old in self._stamps.items())

    def take_changes(self) -> list[Path]:
        """What has changed. It then counts as it is now."""
        now = zip(self._stamps.items(), map(stamp, self._stamps), strict=True)
        changed = {name: new for (name, old), new in now if new != old}
        self._stamps.update(changed)
        return [Path(name) for name in changed]
